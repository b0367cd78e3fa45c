//! The cluster of dipoles that resolves the term r^α at a corner or a knot.
//!
//! r^α is a Cauchy integral along the exterior bisector, and the cluster is the trapezoidal rule for it in log r. It ends
//! at the inner radius where the term falls below the tolerance. Gopal and Trefethen (2019) introduce such clusters, and
//! Trefethen, Nakatsukasa and Weideman (2021) their steps, which lengthen towards the corner.

use super::corner::{Corner, gaps};
use super::problem::Problem;
use crate::geometry::{C, Domain, EPS, I, Parameter, unit};
use crate::tuning::clusters::{
    ALONE, CUSP_DEPTH, HIGHEST_EXPONENT, JUNCTION_DEPTH, LEAST_CLEARANCE, LONGEST_STEP, MANY, MANY_SHARE, NEAREST,
    SPARE_LOG, STEP_SHARE,
};
use crate::tuning::wedges::THIN;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// A singularity like r^exponent, resolved by a cluster of dipoles on the exterior bisector.
#[derive(Clone, Debug)]
pub(super) struct Singularity {
    pub vertex: usize,
    pub z: C,
    pub exponent: f64,
    /// The direction of the cluster, and the angle between it and the boundary.
    pub direction: C,
    pub angle: f64,
    pub sharp: bool,
    pub is_junction: bool,
    /// The wedge whose tip this is: its cluster lies on the second sheet.
    pub opens: Option<usize>,
    /// The share of the term that is left to the cluster: less than all of it where the wedge is opened.
    pub share: f64,
    /// The length of boundary to the nearest other singularity.
    pub gap: f64,
    /// Below this distance the singular term is within the tolerance.
    pub inner_radius: f64,
    /// How far out the cluster starts.
    pub outer_radius: f64,
    /// The share of that within which a map's term is below rounding. In an acute corner, dipoles that are any nearer
    /// would turn the rounding of the rows into a spike along the boundary.
    pub flat_share: f64,
}

/// The singularity at each corner, with a first guess at its inner radius.
pub(super) fn find(problem: &Problem, tolerance: f64) -> Vec<Singularity> {
    let (domain, corners) = (&problem.setting.domain, &problem.corners);
    let gaps = gaps(domain, &corners.iter().map(|corner| corner.vertex).collect::<Vec<_>>());
    let tolerance = if corners.len() < MANY { tolerance } else { MANY_SHARE * tolerance };
    let at = |(&corner, gap): (&Corner, f64)| {
        let is_flat = problem.normalisation.is_some() && corner.exponent > HIGHEST_EXPONENT;
        let flat_share = if is_flat { EPS.powf(1.0 / corner.exponent).min(CUSP_DEPTH) } else { 0.0 };
        Singularity { flat_share, ..Singularity::new(domain, corner, gap, tolerance) }
    };
    corners.iter().zip(gaps).map(at).collect()
}

impl Singularity {
    fn new(domain: &Domain, corner: Corner, gap: f64, tolerance: f64) -> Self {
        let Corner { vertex, exponent, strength, sharp, is_junction } = corner;
        let (after, turn) = (&domain.pieces[vertex], domain.pieces[vertex].joint.turn());
        // A derivative r^(α − 1) integrates to r^α/α.
        let amplitude = strength * gap.powf(exponent.min(1.0)) / exponent.min(1.0);
        let exponent = exponent.min(HIGHEST_EXPONENT);
        let deepest = if is_junction { JUNCTION_DEPTH } else { f64::INFINITY };
        let [behind, ahead] = domain.arms(vertex);
        let direction = if turn.abs() < FRAC_PI_2 { -I * (ahead - behind) } else { (ahead + behind) * -turn.signum() };
        Self {
            vertex,
            z: after.start,
            exponent,
            direction: unit(direction),
            angle: (PI + turn) / 2.0,
            sharp,
            is_junction,
            opens: None,
            share: 1.0,
            gap,
            inner_radius: gap * (tolerance / amplitude.max(1e-30)).powf(1.0 / exponent).min(deepest),
            outer_radius: 0.0,
            flat_share: 0.0,
        }
    }

    pub fn param(&self) -> Parameter {
        Parameter::vertex(self.vertex)
    }

    /// Whether cells of this width tell the singularity from its neighbours.
    pub fn stands_alone(&self, width: f64) -> bool {
        self.sharp || width <= ALONE * self.gap
    }

    /// Whether a smaller inner radius could help.
    pub fn can_deepen(&self) -> bool {
        self.inner_radius > self.flat_share * self.outer_radius
    }

    /// The clearance of a point of the cluster, as a share of its distance.
    pub fn opening(&self) -> f64 {
        self.angle.min(FRAC_PI_2).sin().max(1e-3)
    }

    /// How far along the arms of a re-entrant corner the cluster stands in for the cells' own dipoles.
    pub fn shadow(&self) -> f64 {
        if self.sharp && self.angle < FRAC_PI_2 { self.outer_radius * self.angle.cos() } else { 0.0 }
    }

    /// The nearest that a dipole may come. Closer, rounding would blur which side it is on, and would move the data by
    /// more than the term that the dipole is for. Dipoles that fit such noise at a cusp act as if its tip had moved.
    pub fn closest(&self, domain: &Domain) -> f64 {
        let roundings = if self.opens.is_none() && self.angle >= THIN {
            (LEAST_CLEARANCE / self.opening()).max(NEAREST)
        } else {
            NEAREST / (self.opening() * self.share)
        };
        roundings * domain.rounding(self.z)
    }

    /// The distances of the cluster's dipoles, from the outside in.
    ///
    /// They discretise an integral along the bisector in log r. The trapezoidal rule's error is exp(−2π·angle/step),
    /// and at r it needs only the accuracy (inner_radius/r)^exponent, so the steps lengthen inward.
    pub fn radii(&self, domain: &Domain) -> Vec<f64> {
        let (mut radii, closest) = (Vec::new(), self.closest(domain).max(self.flat_share * self.outer_radius));
        let width = STEP_SHARE * TAU * self.angle.clamp(1e-3, 2.5);
        let step =
            |r: f64| (width / (self.exponent * (r / self.inner_radius).ln().max(0.0) + SPARE_LOG)).min(LONGEST_STEP);
        let mut r = self.outer_radius * (-step(self.outer_radius) / 2.0).exp();
        if self.outer_radius <= self.inner_radius && self.shadow() == 0.0 {
            return radii;
        }
        while r > closest {
            radii.push(r);
            if r < self.inner_radius {
                break;
            }
            r *= (-step(r)).exp();
        }
        radii
    }
}
