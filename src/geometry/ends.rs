//! Chooses four corners at the two ends of a long region.
//!
//! The ends are the two points of the outer boundary that are furthest apart by a path inside it. Round each, the pair
//! of points is taken that looks most like the end of a channel: two right angles, a half turn in all, and a length between them near
//! the mean width, which is the area over that path's length.

use std::f64::consts::{FRAC_PI_2, PI};

use super::domain::{Domain, Parameter};
use super::plane::{C, abs, cross, wrapped};
use super::region::Region;
use super::setting::Extent;
use crate::control::Control;
use crate::error::{Result, fail};

/// Even points between which paths are sought. As many of the sharpest vertices join them.
const POINTS: usize = 200;
/// Even points among which the corners of one end are chosen, each way from it.
const CANDIDATES: i32 = 120;
/// An end is sought within this many mean widths, and a corner's turn is measured over this share of one.
const END: f64 = 4.0;
const CORNER: f64 = 0.12;
/// What a length that is e times too large or too small costs, in right angles.
const WIDTH_COST: f64 = 0.6;

impl Region {
    /// Four points of the outer boundary, two at each end of the region, for [`mark_corners`](Self::mark_corners).
    /// They go anticlockwise, and the first two span a long side.
    pub fn ends(&self) -> Result<[C; 4]> {
        let setting = self.setting(Extent::Inside { is_marked: false }, &Control::unlimited())?;
        let (domain, outer) = (setting.own(), setting.outermost());
        let whole = domain.loops[outer].length;
        let mut vertices: Vec<usize> = domain.loops[outer].pieces.clone().collect();
        vertices.sort_by(|&a, &b| domain.pieces[b].joint.turn().abs().total_cmp(&domain.pieces[a].joint.turn().abs()));
        let length_of = |&vertex: &usize| domain.arc_length(Parameter::vertex(vertex));
        let vertices: Vec<f64> = vertices.iter().take(POINTS).map(length_of).collect();
        let mut lengths: Vec<f64> =
            (0..POINTS).map(|k| whole * k as f64 / POINTS as f64).chain(vertices.clone()).collect();
        lengths.sort_by(f64::total_cmp);
        lengths.dedup_by(|later, kept| *later - *kept < 1e-9 * whole);
        let points: Vec<C> =
            lengths.iter().map(|&length| domain.point(domain.param_at_length(outer, length))).collect();
        let (mut ends, path) = furthest_apart(&points);
        ends.sort_by(|&a, &b| points[a].re.total_cmp(&points[b].re));
        let [near, far] = ends.map(|k| lengths[k]);
        let end = End { domain, outer, width: domain.loops[outer].area / path, vertices };
        let onward = |from: f64, to: f64| (to - from).rem_euclid(whole);
        let first = end.corners(near, [onward(far, near), onward(near, far)]);
        let second = end.corners(far, [onward(first[1], far), onward(far, first[0])]);
        if [first, second].iter().any(|pair| pair[0] == pair[1]) {
            fail!(Geometry, "this region has no two ends to put corners at; mark four yourself");
        }
        Ok([first[1], second[0], second[1], first[0]].map(|length| setting.frame.outward(end.point(length))))
    }
}

/// The two vertices of an anticlockwise polygon that are furthest apart inside it, by two sweeps, and that distance.
fn furthest_apart(points: &[C]) -> ([usize; 2], f64) {
    let n = points.len();
    let side = |a: usize, b: usize, k: usize| cross(points[b] - points[a], points[k % n] - points[a]);
    let sees = |a: usize, b: usize| {
        let [ahead, behind] = [side(a, (a + 1) % n, b) >= 0.0, side((a + n - 1) % n, a, b) >= 0.0];
        let leaves_inward = if side((a + n - 1) % n, a, a + 1) > 0.0 { ahead && behind } else { ahead || behind };
        let crosses = |k: usize| {
            side(a, b, k) * side(a, b, k + 1) < 0.0 && side(k, (k + 1) % n, a) * side(k, (k + 1) % n, b) < 0.0
        };
        (a + 1) % n == b || (b + 1) % n == a || (leaves_inward && !(0..n).any(crosses))
    };
    let furthest = |from: usize| {
        let (mut distances, mut open) = (vec![f64::INFINITY; n], Vec::from_iter(0..n));
        distances[from] = 0.0;
        let mut last = from;
        while let Some(k) = (0..open.len()).min_by(|&a, &b| distances[open[a]].total_cmp(&distances[open[b]])) {
            last = open.swap_remove(k);
            for &next in &open {
                let through = distances[last] + abs(points[next] - points[last]);
                if through < distances[next] && sees(last, next) {
                    distances[next] = through;
                }
            }
        }
        (last, distances[last])
    };
    let first = furthest(0).0;
    let (second, distance) = furthest(first);
    ([first, second], distance)
}

/// A length from the tip, and the chords before and after its point.
type Candidate = (f64, [C; 2]);

struct End<'a> {
    domain: &'a Domain,
    outer: usize,
    width: f64,
    /// The lengths at the sharpest vertices.
    vertices: Vec<f64>,
}

impl End<'_> {
    fn point(&self, length: f64) -> C {
        self.domain.point(self.domain.param_at_length(self.outer, length))
    }

    /// The best pair of lengths on the two sides of `tip`, short of the `room` behind it and ahead.
    fn corners(&self, tip: f64, room: [f64; 2]) -> [f64; 2] {
        let whole = self.domain.loops[self.outer].length;
        let [behind, ahead] = room.map(|room| (END * self.width).min(0.9 * room));
        let even = (-CANDIDATES..=CANDIDATES)
            .map(|k| f64::from(k) / f64::from(CANDIDATES) * if k < 0 { behind } else { ahead });
        let sharp = self.vertices.iter().map(|vertex| wrapped(vertex - tip, whole));
        let chords = |offset: f64| {
            let [before, own, after] = [-1.0, 0.0, 1.0].map(|way| self.point(tip + offset + way * CORNER * self.width));
            (offset, [own - before, after - own])
        };
        let all: Vec<_> = sharp.filter(|offset| (-behind..=ahead).contains(offset)).chain(even).map(chords).collect();
        let turn = |[before, after]: [C; 2]| (after / before).arg();
        // Within rounding of the tip, a vertex lies on both sides of it.
        let sides = [-1.0, 1.0].map(|way| all.iter().filter(move |one| way * one.0 > -1e-9 * whole));
        let pairs = sides[0].clone().flat_map(|p| sides[1].clone().map(move |q| (p, q)));
        let score = |(p, q): (&Candidate, &Candidate)| {
            let sharpness = [p, q].map(|one| turn(one.1).min(FRAC_PI_2));
            let misses =
                PI - turn([p.1[0], q.1[1]]).abs() + FRAC_PI_2 * WIDTH_COST * ((q.0 - p.0) / self.width).ln().abs();
            (sharpness[0] + sharpness[1] - misses, [p.0, q.0])
        };
        let apart = pairs.filter(|(p, q)| q.0 - p.0 > 2.0 * CORNER * self.width).map(score);
        apart
            .reduce(|best, next| if next.0 > best.0 { next } else { best })
            .map_or([tip; 2], |best| best.1.map(|offset| tip + offset))
    }
}
