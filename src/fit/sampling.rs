//! Chooses the boundary points that are fitted, and those between them that check the fit.
//!
//! A dipole at the distance d from the boundary makes a bump about 2d wide, so no gap between samples may be wider than d.

use super::layout::Layout;
use super::singularity::Singularity;
use crate::control::Control;
use crate::dipoles::SqrtVariable;
use crate::error::Result;
use crate::geometry::{Bounds, BoxTree, C, Domain, Parameter, ZERO, abs};
use crate::solve::Pole;
use crate::tuning::samples::{HALF_WAVE, WIDEST_GAP, WIDEST_STEP};
use std::ops::Range;

/// A sample that is fitted.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub param: Parameter,
    /// Of its row.
    pub weight: f64,
    /// From 1 down to 0 at a corner where f′ is infinite. There, a shift of the boundary acts as rounding z does.
    pub trust: f64,
}

impl Layout<'_> {
    /// Points close enough together that no sum of these poles can swing unseen between them, in order, for a fit whose
    /// residual is to be as long as `accuracy`.
    pub fn samples(&self, poles: &[Pole], accuracy: f64, control: &Control) -> Result<Vec<Sample>> {
        let domain = self.domain;
        let in_cells = self.cells.iter().zip(0..).flat_map(|(cell, j): (_, u32)| {
            // The samples are numbered through all the cells, since a cell may have a fraction of one.
            let before = f64::from(j) * self.samples_per_cell;
            let own = (before - 0.5).ceil() as u64..(before + self.samples_per_cell - 0.5).ceil() as u64;
            own.map(move |k| domain.advance(cell.start, cell.width * (k as f64 + 0.5 - before) / self.samples_per_cell))
        });
        let mut params: Vec<Parameter> =
            in_cells.chain(self.singularities.iter().flat_map(|singular| self.cluster_samples(singular))).collect();
        tidy(&mut params);
        let params = resolve(domain, params, poles, &self.variables(), control)?;
        control.map(params.len(), 1024, |j| self.sample(params[j], accuracy))
    }

    /// A row weighs less than 1 so near a corner that rounding the point moves F by more than the accuracy.
    fn sample(&self, param: Parameter, accuracy: f64) -> Sample {
        let (mut noise, mut trust) = (0.0f64, 1.0f64);
        for (j, distance) in self.singularities_beside(param) {
            let singular = &self.singularities[j];
            if singular.exponent < 1.0 - 1e-6 && singular.sharp {
                let rounding = self.domain.rounding(singular.z);
                noise = noise.max(rounding * distance.max(rounding).powf(singular.exponent - 1.0));
                trust *= 1.0 - (-(distance / self.spacing(singular.param())).powi(2)).exp();
            }
        }
        Sample { param, weight: 1.0 / (1.0 + noise / accuracy), trust }
    }

    /// Points on both arms, clustered as the singularity's dipoles are.
    fn cluster_samples(&self, singular: &Singularity) -> Vec<Parameter> {
        let domain = self.domain;
        let mut radii = singular.radii(domain);
        if radii.is_empty() && !singular.sharp {
            return Vec::new();
        }
        radii.insert(0, singular.outer_radius.max(singular.closest(domain)));
        // In a square-root variable, distances are square roots, and the last dipole is felt much further in.
        let (longest, beyond) = if singular.opens.is_some() { (1.2, 30.0) } else { (WIDEST_STEP, 3.0) };
        radii.push(radii[radii.len() - 1] / beyond);
        // Further out, the cells' own samples are the closer.
        let cells_suffice = self.spacing(singular.param()).max(singular.shadow());
        let mut params = vec![Parameter { piece: domain.previous(singular.vertex), s: 1.0 }, singular.param()];
        for pair in radii.windows(2) {
            let step = (pair[0] / pair[1]).ln();
            let count = (step / longest).ceil().max(2.0);
            let distances = (0..count as u32).map(|j| pair[0] * (-step * (f64::from(j) + 0.5) / count).exp());
            let distances = distances.filter(|&r| r < cells_suffice);
            params.extend(distances.flat_map(|r| [-r, r].map(|r| domain.advance(singular.param(), r))));
        }
        params
    }
}

/// Adds to some ordered points until each gap is shorter than its distance from every pole, as measured in that pole's
/// own variable. A pole may stand well behind one wall and still be close to another.
pub(super) fn resolve(
    domain: &Domain,
    mut params: Vec<Parameter>,
    poles: &[Pole],
    variables: &[SqrtVariable],
    control: &Control,
) -> Result<Vec<Parameter>> {
    let mut groups = vec![Vec::new(); variables.len() + 1];
    poles.iter().for_each(|pole| groups[pole.variable.map_or(0, |j| j + 1)].push(pole.position));
    let trees: Vec<BoxTree> = groups.iter().map(|group| BoxTree::of_points(group)).collect();
    let is_near = |group: usize, v: C, length: f64| {
        let safe = length / WIDEST_GAP;
        trees[group].nearest(v, safe, |k, _| abs(groups[group][k] - v)) < safe
    };
    let support = |(variable, group): (&SqrtVariable, &Vec<C>)| {
        let (centre, cut) = variable.support(ZERO);
        Bounds::around(centre, 2.0 * group.iter().map(|&u| variable.support(u).1).fold(cut, f64::max))
    };
    let supports = BoxTree::new(&variables.iter().zip(&groups[1..]).map(support).collect::<Vec<_>>());
    let mut gaps = gaps(domain, &params);
    while !gaps.is_empty() {
        let middles = control.map(gaps.len(), 256, |j| {
            let (from, length) = gaps[j];
            let middle = domain.advance(from, length / 2.0);
            let z = domain.point(middle);
            let mut is_wide = is_near(0, z, length);
            supports.search(
                |support| support.distance_squared(z) <= length * length,
                |k| {
                    let u = variables[k].open(z);
                    is_wide = is_wide || is_near(k + 1, u, length * abs(variables[k].derivative(z, u)));
                },
            );
            (is_wide && length > 4.0 * domain.rounding(z)).then_some([(from, length / 2.0), (middle, length / 2.0)])
        })?;
        gaps = middles.into_iter().flatten().inspect(|halves| params.push(halves[1].0)).flatten().collect();
    }
    tidy(&mut params);
    Ok(params)
}

/// The gap between two neighbouring samples that holds a point.
#[derive(Clone, Copy)]
pub(super) struct Gap {
    pub ends: [usize; 2],
    pub length: f64,
    /// How far along it the point lies, from 0 to 1.
    pub share: f64,
}

/// For each of some ordered points, its gap among ordered samples, which every boundary has.
pub(super) fn locate(domain: &Domain, samples: &[Parameter], params: &[Parameter]) -> Vec<Gap> {
    let same_loop = |a: &Parameter, b: &Parameter| domain.loop_of(a.piece) == domain.loop_of(b.piece);
    let (mut found, mut first) = (Vec::with_capacity(params.len()), 0);
    for (run, params) in samples.chunk_by(same_loop).zip(params.chunk_by(same_loop)) {
        let mut passed = 0;
        for &param in params {
            passed += run[passed..].iter().take_while(|&&sample| sample <= param).count();
            let [from, to] = [passed + run.len() - 1, passed].map(|k| k % run.len());
            let length = domain.span(run[from], run[to]);
            let share = if length > 0.0 { (domain.span(run[from], param) / length).min(1.0) } else { 0.0 };
            found.push(Gap { ends: [first + from, first + to], length, share });
        }
        first += run.len();
    }
    found
}

/// The points at which a fit is checked, in order: the samples, the probes and the start of every piece however short,
/// and the points halfway between all of those.
pub(super) struct Checks {
    pub params: Vec<Parameter>,
    /// The weights of Simpson's rule in arc length. No panel has a vertex inside it.
    pub weights: Vec<f64>,
    /// For each, its gap between the samples. That tells the length of the residual's waves, which more points on the
    /// boundary do not shorten.
    pub gaps: Vec<Gap>,
}

impl Checks {
    pub fn new(domain: &Domain, samples: &[Parameter], probes: &[Parameter]) -> Self {
        let mut nodes: Vec<Parameter> = (0..domain.pieces.len()).map(Parameter::vertex).collect();
        nodes.extend(samples.iter().chain(probes));
        tidy(&mut nodes);
        let (mut params, mut weights) = (Vec::new(), Vec::new());
        for run in nodes.chunk_by(|a, b| domain.loop_of(a.piece) == domain.loop_of(b.piece)) {
            let (first, mut carried) = (params.len(), 0.0);
            for (k, &node) in run.iter().enumerate() {
                let end = run.get(k + 1).filter(|next| next.piece == node.piece).map_or(1.0, |next| next.s);
                let sixth = |s: f64| abs(domain.pieces[node.piece].velocity(s)) * (end - node.s) / 6.0;
                params.push(node);
                weights.push(carried + sixth(node.s));
                let s = (node.s + end) / 2.0;
                if node.s < s && s < end {
                    params.push(Parameter { s, ..node });
                    weights.push(4.0 * sixth(s));
                }
                carried = sixth(end);
            }
            weights[first] += carried;
        }
        Self { gaps: locate(domain, samples, &params), params, weights }
    }
}

/// The check points, out of `count`, that lie within half a wave of the residual from number `j`.
pub(crate) fn half_wave(j: usize, count: usize) -> Range<usize> {
    j.saturating_sub(HALF_WAVE)..count.min(j + HALF_WAVE + 1)
}

fn tidy(params: &mut Vec<Parameter>) {
    params.sort_unstable_by(Parameter::order);
    params.dedup();
}

/// Each of some ordered points, with the length to the next one around its boundary.
pub(super) fn gaps(domain: &Domain, params: &[Parameter]) -> Vec<(Parameter, f64)> {
    let loops = params.chunk_by(|a, b| domain.loop_of(a.piece) == domain.loop_of(b.piece));
    loops.flat_map(|run| (0..run.len()).map(|j| (run[j], domain.span(run[j], run[(j + 1) % run.len()])))).collect()
}
