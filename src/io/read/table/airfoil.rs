//! The shape of an airfoil, and where its loop starts.

use super::row::Row;
use crate::Complex64;
use crate::geometry::Bounds;
use crate::geometry::rings::signed_area;

/// Fewer points than this are a polygon: no published section is so coarse.
const FEWEST_POINTS: usize = 12;
/// The widest base, over the chord: flatback wind-turbine sections reach 0.175.
const BASE: f64 = 0.2;
/// The greatest thickness, over the chord: root sections reach a half.
const THICKNESS: f64 = 0.55;
/// The widest trailing edge, in radians: below the right angle of a box or a separatrix's X-point.
const WEDGE: f64 = 1.25;
/// Below this thickness the edge may be blunter: Wortmann's sections close a thin base in one step.
const SLENDER: f64 = 0.25;
const BLUNT_WEDGE: f64 = 1.8;
/// The sharpest bend aft of the nose, in radians: a spline would swing wide round a sharper one.
const BEND: f64 = 0.8;
/// The share of the chord that counts as the nose, and as the tail.
const END: f64 = 0.1;
/// How much thicker the nose must be than the tail: ellipses and lenses have 1.
const TAPER: f64 = 1.1;

/// With other signs of an airfoil, this many points will do, and this thickness: a circle has 1.
const OTHERWISE: (usize, f64) = (9, 0.9);
/// How near to 0 and to the chord x must come, over the chord.
const STATION: f64 = 0.02;
/// A point that turns by less than this many radians lies on a straight base.
const STRAIGHT: f64 = 0.05;
/// The widest base with points on it, over the chord.
const POINTED_BASE: f64 = 0.35;
/// A designed curve has this many points or more, and changes the way it bends at most this often. A shore does so all the time.
const FAIR: (usize, usize) = (30, 8);

/// Whether two runs of points go side by side from one end of a body to the other.
pub(super) fn are_surfaces(upper: &[Row], lower: &[Row]) -> bool {
    let ([a, _, .., b], [c, _, .., d]) = (upper, lower) else { return false };
    let chord = (b.point() - a.point()).norm();
    let [start, end] = [(a, c), (b, d)].map(|(p, q)| (p.point() - q.point()).norm());
    // A surface may leave the leading edge to the other, and start at the next station.
    start.min(end) < chord * END / 2.0 && start.max(end) < chord * BASE && start.min(end) <= first_steps(upper, lower)
}

/// The longest step at either end of two surfaces.
fn first_steps(upper: &[Row], lower: &[Row]) -> f64 {
    let ends = [upper, lower].into_iter().flat_map(|rows| [&rows[..2], &rows[rows.len() - 2..]]);
    ends.map(|pair| (pair[1].point() - pair[0].point()).norm()).fold(0.0, f64::max) * 2.0
}

/// Two surfaces as one loop from the trailing edge round to the trailing edge, upper surface first.
pub(super) fn join_surfaces(first: &[Row], second: &[Row]) -> Vec<Row> {
    let from_tail = |upper: &[Row], lower: &[Row]| {
        let mut rows: Vec<_> = upper.iter().rev().chain(lower).copied().collect();
        rows.dedup_by_key(|row| row.point());
        rows
    };
    let [upper, lower] = [first, second].map(|rows| rows.iter().rev().copied().collect::<Vec<_>>());
    let (nose_first, tail_first) = (from_tail(first, second), from_tail(&upper, &lower));
    let leftwards = first[0].point().re > upper[0].point().re;
    let mut rows =
        match [&nose_first, &tail_first].map(|rows| is_airfoil(&rows.iter().map(Row::point).collect::<Vec<_>>())) {
            [false, true] => tail_first,
            [false, false] if leftwards => tail_first,
            _ => nose_first,
        };
    if signed_area(rows.iter().map(Row::point)) < 0.0 {
        rows.reverse();
    }
    rows
}

/// A loop without its repeated points.
struct Loop<'a> {
    points: &'a [Complex64],
    /// The points that are left, by their numbers.
    distinct: Vec<usize>,
    is_closed: bool,
}

impl<'a> Loop<'a> {
    fn new(points: &'a [Complex64]) -> Self {
        let mut distinct: Vec<usize> = (0..points.len()).collect();
        distinct.dedup_by_key(|k| points[*k]);
        let is_closed = distinct.len() > 1 && distinct.pop_if(|k| points[*k] == points[0]).is_some();
        Self { points, distinct, is_closed }
    }

    fn point(&self, k: usize) -> Complex64 {
        self.points[self.distinct[k % self.distinct.len()]]
    }

    fn turn(&self, k: usize) -> f64 {
        let before = self.point(k + self.distinct.len() - 1);
        (self.point(k + 1) - self.point(k)).fdiv(self.point(k) - before).arg()
    }

    fn run(&self, start: usize, length: usize) -> Vec<usize> {
        self.distinct.iter().cycle().skip(start).take(length).copied().collect()
    }

    fn as_given(&self) -> Vec<usize> {
        self.run(0, self.distinct.len() + usize::from(self.is_closed))
    }

    /// The loop from one corner round to the other of a straight base that has the point `on`, if there is one.
    fn off_base(&self, on: usize) -> Option<Vec<usize>> {
        let (n, chord) = (self.distinct.len(), Bounds::of(self.points.iter().copied()).diagonal());
        let is_bent = |k: &usize| self.turn(*k).abs() > STRAIGHT;
        [on + n, on + n + 1].into_iter().find_map(|from| {
            let (start, end) = ((from..from + n).find(is_bent)?, (from - n..from).rfind(is_bent)?);
            let is_base = [start, end].iter().all(|&k| self.turn(k).abs() >= BEND)
                && start - end < n / 2
                && (self.point(start) - self.point(end)).norm() < POINTED_BASE * chord;
            is_base.then(|| self.run(start, n + 1 - (start - end)))
        })
    }
}

/// The numbers of the points from trailing edge to trailing edge, if they are an airfoil that starts at either of its ends.
pub(super) fn as_airfoil(points: &[Complex64]) -> Option<Vec<usize>> {
    let ring = Loop::new(points);
    let (n, first) = (ring.distinct.len(), *points.first()?);
    let far = furthest(&(0..n).map(|k| ring.point(k)).collect::<Vec<_>>(), first)?;
    // An open trailing edge that the file closed, then the far end as a sharp edge and as either end of a base.
    let runs = [(0, n), (1, n), (far, n + 1), (far, n), (far + 1, n)]
        .into_iter()
        .map(|(start, length)| ring.run(start, length));
    let mut orders = [ring.as_given()].into_iter().chain(ring.off_base(0)).chain(runs).chain(ring.off_base(far));
    orders.find(|order| is_airfoil(&order.iter().map(|&k| points[k]).collect::<Vec<_>>()))
}

/// The same for any shape. The trailing edge is where the loop starts, if that is on the right or is sharp and not on the left;
/// and otherwise it is the rightmost point.
pub(super) fn from_tail(points: &[Complex64]) -> Vec<usize> {
    let (ring, bounds) = (Loop::new(points), Bounds::of(points.iter().copied()));
    let (n, share) = (ring.distinct.len(), (points[0].re - bounds.low.re) / bounds.extent().re);
    if share > 1.0 - END || (share > END && (ring.turn(0) + ring.turn(n - 1)).abs() > 2.0 * BEND) {
        return ring.off_base(0).unwrap_or_else(|| ring.as_given());
    }
    let right = (0..n).max_by(|&a, &b| ring.point(a).re.total_cmp(&ring.point(b).re)).unwrap_or(0);
    ring.off_base(right).unwrap_or_else(|| ring.run(right, n + 1))
}

/// Whether x runs from 1 to 0 and back, or the other way, with y near 0 at the nose. A chord may also be 100.
pub(super) fn is_chordwise(points: &[Complex64]) -> bool {
    let bounds = Bounds::of(points.iter().copied());
    let Some(chord) = [1.0, 100.0].into_iter().find(|chord| (bounds.high.re / chord - 1.0).abs() < STATION) else {
        return false;
    };
    let [first, last] = [points[0], points[points.len() - 1]].map(|z| z.re / chord);
    let travel: f64 = points.windows(2).map(|z| (z[1].re - z[0].re).abs() / chord).sum();
    bounds.low.re.abs() < STATION * chord
        && points.iter().any(|z| z.re == bounds.low.re && z.im.abs() < END * chord)
        && bounds.extent().im < OTHERWISE.1 * chord
        && (first.min(last) > 1.0 - 2.0 * END || first.max(last) < 2.0 * END)
        && (travel - 2.0).abs() < 3.0 * END
}

/// Whether the points follow a curve: many of them bend it a little, and few of them much.
pub(super) fn is_curved(points: &[Complex64]) -> bool {
    let ring = Loop::new(points);
    let (n, bends) = (ring.distinct.len(), || (0..ring.distinct.len()).map(|k| ring.turn(k).abs()));
    n >= OTHERWISE.0
        && 4 * bends().filter(|bend| (1e-4..BEND).contains(bend)).count() > n.min(100)
        && 2 * bends().filter(|&bend| bend >= BEND).count() < n
}

/// Whether the points follow a curve that someone designed.
pub(super) fn is_fair(points: &[Complex64]) -> bool {
    let ring = Loop::new(points);
    let turns = (0..ring.distinct.len()).map(|k| ring.turn(k)).filter(|turn| turn.abs() > STRAIGHT / 5.0);
    let ways: Vec<bool> = turns.map(|turn| turn > 0.0).collect();
    ring.distinct.len() >= FAIR.0 && ways.windows(2).filter(|pair| pair[0] != pair[1]).count() <= FAIR.1
}

fn furthest(points: &[Complex64], from: Complex64) -> Option<usize> {
    (0..points.len()).max_by(|&a, &b| (points[a] - from).norm_sqr().total_cmp(&(points[b] - from).norm_sqr()))
}

/// Slender, with a wedge where the list starts and ends, smooth sides and a rounder nose.
fn is_airfoil(points: &[Complex64]) -> bool {
    let n = points.len();
    if n < FEWEST_POINTS {
        return false;
    }
    let tail = (points[0] + points[n - 1]) / 2.0;
    let Some(nose) = furthest(points, tail).filter(|&nose| nose > 2 && nose < n - 3 && points[nose] != tail) else {
        return false;
    };
    // The tail is at 0 and the nose at 1.
    let z: Vec<_> = points.iter().map(|point| (point - tail).fdiv(points[nose] - tail)).collect();
    let base = z[n - 1] - z[0];
    let wedge = (z[1] - z[0]).fdiv(z[n - 2] - z[n - 1]).arg().abs();
    let bends = || z.windows(3).map(|z| (z[1].re, (z[2] - z[1]).fdiv(z[1] - z[0]).arg().abs()));
    let height = |side: &[Complex64], x: f64| {
        let [a, b] = *side.windows(2).find(|z| (z[0].re < x) != (z[1].re < x))? else { return None };
        Some(a.im + (b.im - a.im) * (x - a.re) / (b.re - a.re))
    };
    let thickness = |x| height(&z[..=nose], x).zip(height(&z[nose..], x)).map_or(f64::NAN, |(a, b)| (a - b).abs());
    let within = |limit| (1..10).all(|k| thickness(f64::from(k) / 10.0) < limit);
    base.norm() < BASE
        && ((wedge < WEDGE && within(THICKNESS)) || (wedge < BLUNT_WEDGE && within(SLENDER)))
        && bends().all(|(x, bend)| x > 1.0 - END || bend < BEND)
        && 4 * bends().filter(|&(_, bend)| bend > 1e-4).count() > n.min(100)
        && thickness(1.0 - END) > TAPER * thickness(END)
}
