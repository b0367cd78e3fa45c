//! The logarithms of a potential. Dipoles send no net flux through a hole, so each hole that may have one needs q·log(v − a).
//!
//! All but one of these come as [`Link`]s along the shortest tree through the holes, which the solver compresses. The last,
//! the root, sends its flux to the outer boundary or to infinity. The second wall of a periodic channel is a hole round
//! v = 0, whose logarithm is a multiple of z.

use crate::control::Control;
use crate::dipoles::Link;
use crate::error::Result;
use crate::geometry::unfold::Formula;
use crate::geometry::{Bounds, BoxTree, C, I, Setting, ZERO};
use std::f64::consts::TAU;

/// Σ factor·unknown.
pub(super) type Form = Vec<(usize, f64)>;

pub(super) fn sum(form: &[(usize, f64)], unknowns: &[f64]) -> f64 {
    form.iter().map(|&(j, factor)| factor * unknowns[j]).sum()
}

/// An unknown times log(v − point) + slope·z. Without a point it has no logarithm.
#[derive(Clone, Copy)]
pub(super) struct Term {
    pub unknown: usize,
    pub point: Option<C>,
    pub slope: C,
}

pub(super) struct Charges {
    /// The root and the term of a second periodic wall, as far as there are any.
    pub terms: Vec<Term>,
    /// Their strengths are the unknowns from `constants` on.
    pub links: Vec<Link>,
    pub constants: usize,
    tree: BoxTree,
    /// For each loop, the flux out of the region through it.
    pub fluxes: Vec<Form>,
    /// The point a of each hole that has a logarithm.
    pub points: Vec<C>,
}

/// The factor of z in log v, in a periodic region.
fn rate(setting: &Setting) -> C {
    let first = setting.unfolding.as_ref().and_then(|unfolding| unfolding.stages.first());
    if let Some(Formula::Exponential { rate, .. }) = first.map(|stage| stage.formula) { rate } else { ZERO }
}

/// The step in z along a loop of the fit, if that is a wall of a periodic region.
pub(super) fn period_of(setting: &Setting, one: usize) -> Option<C> {
    setting.lattice().and_then(|_| setting.wall(one)).map(|[first, last]| last - first)
}

/// The edges of the shortest tree through some points, by Prim's method.
fn shortest_tree(points: &[C], control: &Control) -> Result<Vec<[usize; 2]>> {
    let mut waiting: Vec<(f64, [usize; 2])> = (1..points.len()).map(|j| (f64::INFINITY, [j, 0])).collect();
    let (mut edges, mut last) = (Vec::new(), 0);
    while !waiting.is_empty() {
        control.poll()?;
        let mut nearest = 0;
        for k in 0..waiting.len() {
            let [own, _] = waiting[k].1;
            let distance = (points[own] - points[last]).norm_sqr();
            waiting[k] = if distance < waiting[k].0 { (distance, [own, last]) } else { waiting[k] };
            nearest = if waiting[k].0 < waiting[nearest].0 { k } else { nearest };
        }
        edges.push(waiting.swap_remove(nearest).1);
        last = edges[edges.len() - 1][0];
    }
    Ok(edges)
}

impl Charges {
    /// The logarithms of the loops that are `charged`, with unknowns from `first` on. Without an outer boundary their sum
    /// is zero, unless it `escapes` to infinity: in a cascade, half of it to each side.
    pub fn new(
        setting: &Setting,
        charged: impl Fn(usize) -> bool,
        escapes: bool,
        first: usize,
        control: &Control,
    ) -> Result<Self> {
        let domain = &setting.domain;
        let (walls, holes): (Vec<usize>, Vec<usize>) = (0..domain.loops.len())
            .filter(|&one| Some(one) != setting.outer && charged(one))
            .partition(|&one| period_of(setting, one).is_some());
        let points = control.map(holes.len(), 16, |k| domain.middle_of_hole(holes[k]))?;
        let (mut terms, mut fluxes) = (Vec::new(), vec![Form::new(); domain.loops.len()]);
        let root = holes.first().filter(|_| escapes || setting.outer.is_some());
        let shared = if setting.outer.is_none() { -rate(setting) / 2.0 } else { ZERO };
        let root = root.map(|&hole| (hole, Some(points[0]), shared));
        for (one, point, slope) in root.into_iter().chain(walls.iter().map(|&wall| (wall, None, rate(setting)))) {
            let unknown = first + terms.len();
            terms.push(Term { unknown, point, slope });
            fluxes[one].push((unknown, -TAU));
            setting.outer.inspect(|&outer| fluxes[outer].push((unknown, TAU)));
        }
        let (constants, mut links) = (first + terms.len(), Vec::new());
        for [head, tail] in shortest_tree(&points, control)? {
            fluxes[holes[head]].push((constants + links.len(), -TAU));
            fluxes[holes[tail]].push((constants + links.len(), TAU));
            links.push(Link { head: points[head], tail: points[tail] });
        }
        let tree = BoxTree::new(&Vec::from_iter(links.iter().map(Link::bounds)));
        Ok(Self { terms, links, constants, tree, fluxes, points })
    }

    /// The terms that are no links at a point, with their unknowns.
    pub fn terms_at(&self, z: C, v: C) -> impl Iterator<Item = (usize, C)> {
        self.terms
            .iter()
            .map(move |term| (term.unknown, term.slope * z + term.point.map_or(ZERO, |point| (v - point).ln())))
    }

    /// The cuts that may come into a box, each with its unknown. The term of each grows by 2πi at a crossing.
    pub fn cuts(&self, bounds: Bounds) -> Vec<(usize, Link)> {
        let mut cuts =
            Vec::from_iter(self.terms.iter().filter_map(|term| Some((term.unknown, Link::ray(term.point?)))));
        self.tree.search(|other| other.meets(&bounds), |k| cuts.push((self.constants + k, self.links[k])));
        cuts.retain(|cut| cut.1.bounds().meets(&bounds));
        cuts
    }

    /// The multiples of 2πi by which the terms fall back at the start of a loop, where a periodic wall begins again.
    pub fn turns_at_start(&self, setting: &Setting, one: usize) -> impl Iterator<Item = (usize, f64)> {
        let step = period_of(setting, one).unwrap_or(ZERO);
        self.terms.iter().map(move |term| (term.unknown, (term.slope * step / (TAU * I)).re.round()))
    }
}
