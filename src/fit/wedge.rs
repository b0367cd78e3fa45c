//! Finds the thin wedges of the exterior, such as trailing edges, and a chart that opens each.

use super::spot::Spot;
use crate::control::Control;
use crate::dipoles::Chart;
use crate::error::Result;
use crate::geometry::{C, Domain, Place, abs};
use crate::solve::Pole;
use std::f64::consts::{PI, TAU};

/// Half the widest wedge that is opened. A wider one costs fewer dipoles on its bisector than a chart's own thirty.
const THIN: f64 = 0.3;
/// Dipoles on each of the shield's two rays and its ring, for each e-fold of accuracy.
const SHIELD_PER_FOLD: f64 = 0.5;
/// The wedge ends where it is this wide for its length.
const FLARE: f64 = 0.45;

pub(super) struct Wedge {
    pub chart: Chart,
    pub tip: Place,
    /// The length of each arm, from the tip to the side of the root.
    pub length: f64,
    /// The distance from the root to the boundary.
    pub width: f64,
}

/// Opens what wedges it can, and moves the clusters of their tips to the second sheet.
pub(super) fn open(domain: &Domain, spots: &mut [Spot], control: &Control) -> Result<Vec<Wedge>> {
    let tips: Vec<usize> = (0..spots.len()).filter(|&j| spots[j].angle < THIN).collect();
    let loop_of = |j: usize| domain.loop_of(spots[j].vertex);
    let mut arms = Vec::new();
    for run in tips.chunk_by(|&a, &b| loop_of(a) == loop_of(b)) {
        for (k, &tip) in run.iter().enumerate() {
            let place = |step: usize| spots[run[(k + step) % run.len()]].place();
            let free = match run.len() {
                1 => domain.loops[loop_of(tip)].length,
                n => domain.span(place(n - 1), place(0)).min(domain.span(place(0), place(1))),
            };
            arms.push((tip, 0.5 * free));
        }
    }
    let open = |j: usize| Some((arms[j].0, Wedge::new(domain, &spots[arms[j].0], arms[j].1)?));
    let found: Vec<(usize, Wedge)> = control.map(arms.len(), 4, open)?.into_iter().flatten().collect();
    for (index, &(tip, _)) in found.iter().enumerate() {
        let spot = &mut spots[tip];
        // In u the leading power is nearly 1, and the singularity is only as strong as the wedge is wide.
        let weakening = (TAU * spot.power).sin().abs().max(1e-4);
        spot.core /= weakening.powf(1.0 / spot.power);
        (spot.opens, spot.direction, spot.angle) = (Some(index), -spot.direction, spot.angle + PI);
    }
    Ok(found.into_iter().map(|found| found.1).collect())
}

/// The dipoles of a spot's shield, if it is the tip of a thin wedge. One that cannot be opened takes more.
pub(super) fn least_dipoles(spot: &Spot, folds: f64) -> Option<usize> {
    (spot.angle < THIN).then_some((3.0 * SHIELD_PER_FOLD * folds) as usize)
}

impl Wedge {
    /// Walks up the middle of the wedge, and takes the roomiest root whose cut stays between the arms.
    fn new(domain: &Domain, spot: &Spot, longest: f64) -> Option<Self> {
        let tip = spot.place();
        let mut roots: Vec<Self> = Vec::new();
        let (mut reached, mut stride) = (0.0, (1e-3 * spot.gap).min(1e-3 * longest));
        let mut has_overshot = false;
        loop {
            let length = reached + stride;
            // Equal lengths along the arms are not exactly opposite, which matters in a cusp.
            let [behind, ahead] = [-length, length].map(|step| domain.point(domain.advance(tip, step)));
            let is_behind = |piece: usize| {
                domain.loop_of(piece) == domain.loop_of(tip.piece)
                    && domain.span(Place { piece, s: 1.0 }, tip)
                        < (1.2 * length).min(domain.span(tip, Place::vertex(piece)))
            };
            let behind = domain
                .foot_among(ahead, abs(ahead - behind), is_behind)
                .map_or(behind, |foot| domain.point(foot.place));
            let (root, half) = ((behind + ahead) / 2.0, abs(ahead - behind) / 2.0);
            let width = -domain.foot(root).depth();
            if length >= longest || (half > 1e-10 && (width < 0.6 * half || half > FLARE * abs(root - spot.z))) {
                // What is left of a thin wedge takes plain dipoles, as many as it is longer than wide.
                if roots.last().is_none_or(|last| stride < 4.0 * last.width) {
                    break;
                }
                has_overshot = true;
            } else {
                reached = length;
                roots.extend((half > 1e-10).then(|| Self {
                    chart: Chart::new(spot.z, root, spot.direction),
                    tip,
                    length,
                    width,
                }));
            }
            stride = if has_overshot { stride / 2.0 } else { 0.1 * reached };
        }
        roots.sort_by(|a, b| b.width.total_cmp(&a.width));
        roots.into_iter().find(|wedge| wedge.cut_is_clear(domain))
    }

    /// Whether each arm keeps to its own side of the cut, which is less than a half circle.
    fn cut_is_clear(&self, domain: &Domain) -> bool {
        let blur = 8.0 * domain.rounding(self.chart.tip) / self.length;
        let keeps_side = |step: f64| {
            let square = self.chart.square(domain.point(domain.advance(self.tip, step)));
            // Within rounding of the tip its direction is only known to about 1e-7.
            let slack = if step.abs() < 1e-7 { 1e-6 * abs(square) + blur } else { blur };
            square.re > 0.0 || square.im * step.signum() < slack
        };
        let graded = (0..150).map(|j| 0.9f64.powi(j));
        let mut shares = graded.chain((1..200).map(|j| f64::from(j) / 200.0));
        self.chart.spin.re > 0.3
            && shares.all(|share| keeps_side(share * self.length) && keeps_side(-share * self.length))
    }

    /// How far a place lies along an arm: positive ahead of the tip, negative behind, none beyond the arms.
    pub fn along(&self, domain: &Domain, place: Place, margin: f64) -> Option<f64> {
        if domain.loop_of(place.piece) != domain.loop_of(self.tip.piece) {
            return None;
        }
        let (ahead, behind) = (domain.span(self.tip, place), domain.span(place, self.tip));
        (ahead.min(behind) < self.length + margin).then_some(if ahead <= behind { ahead } else { -behind })
    }

    /// Dipoles that close the contour round the root, where the arms' dipoles hand over to plain ones.
    pub fn shield(&self, index: usize, folds: f64) -> Vec<Pole> {
        // The boundary comes no nearer to the root than `width`, so it stays within this |u|.
        let bound = (abs(self.chart.root - self.chart.tip) / self.width + 1.0).sqrt();
        let pole =
            |position: C, clearance: f64| Pole { position, chart: Some(index), clearance, site: self.chart.root };
        let count = (SHIELD_PER_FOLD * folds).ceil() as i32;
        let ray = (0..count).map(|j| bound * 0.4 * 8f64.powf(f64::from(j) / f64::from(count - 1)));
        let rays = ray.flat_map(|radius| [-2.3, 2.3].map(|angle| pole(C::from_polar(radius, angle), 0.66 * radius)));
        let ring =
            (0..count).map(|j| pole(C::from_polar(5.0 * bound, TAU * f64::from(j) / f64::from(count)), 4.0 * bound));
        rays.chain(ring).collect()
    }
}
