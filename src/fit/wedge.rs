//! Finds the thin wedges of the exterior, such as trailing edges, and a square-root variable that opens each.
//!
//! In a wedge of half angle θ a cluster needs about ln²(1/tolerance)/θ dipoles. The variable u = √(spin·(z − tip)/(z − root))
//! halves the domain's angle at the tip, so in u the cluster has the half angle (π + θ)/2 to stand in.

use super::singularity::Singularity;
use crate::control::Control;
use crate::dipoles::SqrtVariable;
use crate::error::Result;
use crate::geometry::{C, Domain, Parameter, Setting, abs};
use crate::solve::Pole;
use crate::tuning::wedges::{CLOSING_POLES_PER_LOG, FLARE, THIN};
use std::f64::consts::{PI, TAU};

/// One side of a wedge, from beside the square-root variable's tip to beside its root.
#[derive(Clone, Copy)]
pub(super) struct Arm {
    pub start: Parameter,
    /// Negative on the side that runs against the boundary's direction.
    pub length: f64,
}

impl Arm {
    /// The length of boundary from the start to a point, going the arm's way.
    fn to(&self, domain: &Domain, param: Parameter) -> f64 {
        if self.length > 0.0 { domain.span(self.start, param) } else { domain.span(param, self.start) }
    }

    /// The end that the boundary comes to first.
    pub fn first(&self, domain: &Domain) -> Parameter {
        domain.advance(self.start, self.length.min(0.0))
    }
}

#[derive(Clone)]
pub(super) struct Wedge {
    pub variable: SqrtVariable,
    /// Ahead, and behind.
    pub arms: [Arm; 2],
    /// The distance from the tip to the boundary, which is zero at a corner, and from the root.
    pub widths: [f64; 2],
}

/// Opens what wedges it can, and moves the clusters of their tips to the second sheet.
pub(super) fn open(setting: &Setting, singularities: &mut [Singularity], control: &Control) -> Result<Vec<Wedge>> {
    let domain = &setting.domain;
    let tips: Vec<usize> = (0..singularities.len()).filter(|&j| singularities[j].angle < THIN).collect();
    let loop_of = |j: usize| domain.loop_of(singularities[j].vertex);
    let mut arms = Vec::new();
    for run in tips.chunk_by(|&a, &b| loop_of(a) == loop_of(b)) {
        for (k, &tip) in run.iter().enumerate() {
            let param = |step: usize| singularities[run[(k + step) % run.len()]].param();
            let free = match run.len() {
                1 => domain.loops[loop_of(tip)].length,
                n => domain.span(param(n - 1), param(0)).min(domain.span(param(0), param(1))),
            };
            arms.push((tip, 0.5 * free));
        }
    }
    let open = |j: usize| {
        Some((arms[j].0, Wedge::new(domain, &singularities[arms[j].0], arms[j].1, setting.noise[loop_of(arms[j].0)])?))
    };
    let found: Vec<(usize, Wedge)> = control.map(arms.len(), 4, open)?.into_iter().flatten().collect();
    for (index, &(tip, _)) in found.iter().enumerate() {
        let singular = &mut singularities[tip];
        // In u the leading power is nearly 1, and the singularity is only as strong as the wedge is wide.
        singular.share = (TAU * singular.exponent).sin().abs().max(1e-4);
        singular.inner_radius /= singular.share.powf(1.0 / singular.exponent);
        (singular.opens, singular.direction, singular.angle) = (Some(index), -singular.direction, singular.angle + PI);
    }
    Ok(found.into_iter().map(|found| found.1).collect())
}

/// The dipoles of a singularity's shield, if it is the tip of a thin wedge. One that cannot be opened takes more.
pub(super) fn least_dipoles(singular: &Singularity, log_accuracy: f64) -> Option<usize> {
    (singular.angle < THIN).then_some((3.0 * CLOSING_POLES_PER_LOG * log_accuracy) as usize)
}

impl Wedge {
    /// Walks up the middle of the wedge, and takes the roomiest root whose cut stays between the arms.
    fn new(domain: &Domain, singular: &Singularity, longest: f64, noise: f64) -> Option<Self> {
        // Next to the tip, the arms of a cusp cannot be told apart.
        let (tip, blur) = (singular.param(), 1e-10 + 30.0 * noise);
        let mut roots: Vec<Self> = Vec::new();
        let (mut reached, mut stride) = (0.0, (1e-3 * singular.gap).min(1e-3 * longest));
        let mut has_overshot = false;
        loop {
            let length = reached + stride;
            // Equal lengths along the arms are not exactly opposite, which matters in a cusp.
            let [behind, ahead] = [-length, length].map(|step| domain.point(domain.advance(tip, step)));
            let is_behind = |piece: usize| {
                domain.loop_of(piece) == domain.loop_of(tip.piece)
                    && domain.span(Parameter { piece, s: 1.0 }, tip)
                        < (1.2 * length).min(domain.span(tip, Parameter::vertex(piece)))
            };
            let behind = domain
                .closest_among(ahead, abs(ahead - behind), is_behind)
                .map_or(behind, |closest| domain.point(closest.param));
            let (root, half) = ((behind + ahead) / 2.0, abs(ahead - behind) / 2.0);
            let width = -domain.closest(root).depth();
            if length >= longest || (half > blur && (width < 0.6 * half || half > FLARE * abs(root - singular.z))) {
                // What is left of a thin wedge takes plain dipoles, as many as it is longer than wide.
                if roots.last().is_none_or(|last| stride < 4.0 * last.widths[1]) {
                    break;
                }
                has_overshot = true;
            } else {
                reached = length;
                roots.extend((half > blur).then(|| Self {
                    variable: SqrtVariable::new(singular.z, root, singular.direction),
                    arms: [length, -length].map(|length| Arm { start: tip, length }),
                    widths: [0.0, width],
                }));
            }
            stride = if has_overshot { stride / 2.0 } else { 0.1 * reached };
        }
        roots.sort_by(|a, b| b.widths[1].total_cmp(&a.widths[1]));
        roots.into_iter().find(|wedge| wedge.cut_is_clear(domain, noise))
    }

    /// Whether each arm keeps to its own side of the cut, which is less than a half circle.
    pub fn cut_is_clear(&self, domain: &Domain, noise: f64) -> bool {
        let is_clear = |arm: &Arm| {
            let blur = 8.0 * (domain.rounding(self.variable.tip) + noise) / arm.length.abs();
            let keeps_side = |step: f64| {
                let square = self.variable.square(domain.point(domain.advance(arm.start, step * arm.length.signum())));
                // Within rounding of the tip its direction is only known to about 1e-7.
                let slack = if step < 1e-7 { 1e-6 * abs(square) + blur } else { blur };
                square.re > 0.0 || square.im * arm.length.signum() < slack
            };
            let graded = (0..150).map(|j| 0.9f64.powi(j));
            let shares = graded.chain((1..200).map(|j| f64::from(j) / 200.0));
            // A polygon strays furthest at its vertices.
            let onward = std::iter::successors(Some(arm.first(domain).piece), |&j| Some(domain.next(j))).skip(1);
            let vertices = onward.take(domain.loops[domain.loop_of(arm.start.piece)].pieces.len());
            let vertices =
                vertices.map(|j| arm.to(domain, Parameter::vertex(j))).take_while(|&step| step < arm.length.abs());
            shares.map(|share| share * arm.length.abs()).chain(vertices).all(keeps_side)
        };
        self.variable.spin.re > 0.3 && self.arms.iter().all(is_clear)
    }

    /// Whether the arms of two wedges on one boundary share a stretch of it.
    pub fn meets(&self, domain: &Domain, other: &Self) -> bool {
        let covers = |a: &Arm, b: &Arm| domain.span(a.first(domain), b.first(domain)) < a.length.abs();
        self.arms.iter().any(|a| other.arms.iter().any(|b| covers(a, b) || covers(b, a)))
    }

    /// How far a point lies along an arm: positive ahead of the tip, negative behind, none beyond the arms.
    pub fn along(&self, domain: &Domain, param: Parameter) -> Option<f64> {
        if domain.loop_of(param.piece) != domain.loop_of(self.arms[0].start.piece) {
            return None;
        }
        let on = |arm: &Arm| {
            Some(arm.to(domain, param)).filter(|&to| to < arm.length.abs()).map(|to| to.copysign(arm.length))
        };
        self.arms.iter().find_map(on)
    }

    /// Whether some of a piece is on the same arm as the point that lies `along`. The tip of a corner is on neither.
    pub fn shares_arm(&self, domain: &Domain, along: f64, piece: usize) -> bool {
        let arm = &self.arms[usize::from(along < 0.0)];
        if along == 0.0 || domain.loop_of(piece) != domain.loop_of(arm.start.piece) {
            return false;
        }
        let (to, half) = (arm.to(domain, Parameter { piece, s: 0.5 }), domain.pieces[piece].length / 2.0);
        to - half < arm.length.abs() || (piece == arm.start.piece && self.widths[0] > 0.0)
    }

    /// Whether a point on an arm is so near an open end that it has plain dipoles too.
    pub fn hands_over(&self, along: f64) -> bool {
        along.abs() < self.widths[0] || along.abs() > self.arms[usize::from(along < 0.0)].length.abs() - self.widths[1]
    }

    /// The ends of the cut that lie inside the body.
    pub fn open_ends(&self) -> impl Iterator<Item = C> {
        [(self.widths[0] > 0.0).then_some(self.variable.tip), Some(self.variable.root)].into_iter().flatten()
    }

    /// Dipoles that close the contour around each open end, where the arms' dipoles hand over to plain ones.
    pub fn closing_poles(&self, index: usize, log_accuracy: f64) -> Vec<Pole> {
        let count = (CLOSING_POLES_PER_LOG * log_accuracy).ceil() as i32;
        // Around the root, whose boundary comes no nearer than `width`, and so stays within this |u|.
        let around = |width: f64| {
            let bound = (abs(self.variable.root - self.variable.tip) / width + 1.0).sqrt();
            let ray = (0..count).map(move |j| bound * 0.4 * 8f64.powf(f64::from(j) / f64::from(count - 1)));
            let rays = ray.flat_map(|radius| [-2.3, 2.3].map(|angle| (C::from_polar(radius, angle), 0.66 * radius)));
            let ring = (0..count).map(move |j| C::from_polar(5.0 * bound, TAU * f64::from(j) / f64::from(count)));
            rays.chain(ring.map(move |u| (u, 4.0 * bound)))
        };
        let pole = |site: C, position: C, clearance: f64| Pole { position, variable: Some(index), clearance, site };
        let mut poles: Vec<Pole> = around(self.widths[1]).map(|(u, gap)| pole(self.variable.root, u, gap)).collect();
        if self.widths[0] > 0.0 {
            // 1/u swaps the two ends.
            poles.extend(around(self.widths[0]).map(|(u, gap)| pole(self.variable.tip, u.inv(), gap / u.norm_sqr())));
        }
        poles
    }
}
