//! One short, nearly straight polynomial piece of a boundary.

use super::plane::{Bounds, C, ZERO, abs, cross, dot, unit};

/// How far the velocity of a piece may stray from its first value. Within this, the parameter stands in for length,
/// Newton's method finds nearest points, and a piece meets its neighbour again only at a sharp corner.
pub(super) const TAME: f64 = 0.35;
/// The angle of one piece of a circle, at which its Taylor series is good to rounding.
pub(crate) const ARC: f64 = 0.25;

/// How a piece meets the one before it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Joint {
    /// The same analytic curve goes on.
    Smooth,
    /// The third derivative jumps.
    Knot,
    /// The tangent turns left by this angle, which may be zero.
    Corner(f64),
}

impl Joint {
    pub fn turn(self) -> f64 {
        if let Self::Corner(turn) = self { turn } else { 0.0 }
    }

    /// The same joint, passed the other way.
    pub fn reversed(self) -> Self {
        if let Self::Corner(turn) = self { Self::Corner(-turn) } else { self }
    }
}

/// z(s) = start + Σ terms\[k\]·s^(k+1) for s in \[0, 1\].
#[derive(Clone, Debug)]
pub(crate) struct Piece {
    pub start: C,
    pub end: C,
    pub terms: Box<[C]>,
    pub joint: Joint,
    /// The caller's parameter at the two ends.
    pub t: [f64; 2],
    /// The caller's points that it lies between, if the boundary came from points.
    pub between: Option<[u32; 2]>,
    pub length: f64,
    /// A bound on the distance from the chord.
    pub bulge: f64,
}

impl Piece {
    /// The first term is adjusted so that the piece ends at `end`.
    pub fn new(start: C, end: C, higher: &[C], t: [f64; 2]) -> Self {
        let chord = end - start;
        let first = chord - higher.iter().rev().sum::<C>();
        let along = unit(chord);
        // max|z''|/8, across the chord.
        let bulge = higher.iter().zip(2..).map(|(&a, k)| cross(along, a).abs() * f64::from(k * (k - 1)) / 8.0).sum();
        let terms = std::iter::once(first).chain(higher.iter().copied()).collect();
        Self { start, end, terms, joint: Joint::Smooth, t, between: None, length: abs(chord), bulge }
    }

    /// Part of the circle |z − `centre`| = `radius`.
    pub fn arc(centre: C, radius: f64, from: f64, to: f64) -> Self {
        let (start, step) = (C::from_polar(radius, from), C::new(0.0, to - from));
        let series = (2..14).scan(start * step, |term, k| {
            *term *= step / f64::from(k);
            Some(*term)
        });
        Self::new(centre + start, centre + C::from_polar(radius, to), &series.collect::<Vec<C>>(), [from, to])
    }

    pub fn is_line(&self) -> bool {
        self.terms.len() == 1
    }

    /// Whether the two are the sides of a slit, given that both are tame and their boundary does not touch itself.
    pub fn is_reverse_of(&self, other: &Self) -> bool {
        self.start == other.end && self.end == other.start
    }

    pub fn is_tame(&self) -> bool {
        let stray: f64 = self.terms.iter().zip(1..).skip(1).map(|(&a, k)| abs(a) * f64::from(k)).sum();
        self.length > 0.0 && stray <= TAME * abs(self.terms[0])
    }

    pub fn point(&self, s: f64) -> C {
        if s >= 1.0 { self.end } else { self.start + self.terms.iter().rev().fold(ZERO, |sum, a| (sum + a) * s) }
    }

    /// z(s) − start, z′(s) and z″(s).
    pub fn motion(&self, s: f64) -> [C; 3] {
        let [mut z, mut first, mut second] = [ZERO; 3];
        for &a in self.terms.iter().rev().chain(&[ZERO]) {
            second = second * s + first;
            first = first * s + z;
            z = z * s + a;
        }
        [z, first, second * 2.0]
    }

    pub fn velocity(&self, s: f64) -> C {
        self.motion(s)[1]
    }

    /// The second and third derivatives by length, were the speed constant.
    pub fn bending(&self, s: f64) -> [C; 2] {
        let third = self.terms.iter().enumerate().skip(2).rev();
        let third = third.fold(ZERO, |sum, (k, a)| sum * s + a * ((k + 1) * k * (k - 1)) as f64);
        let [_, first, second] = self.motion(s);
        [second / first.norm_sqr(), third / abs(first).powi(3)]
    }

    pub fn t_at(&self, s: f64) -> f64 {
        self.t[0] + s * (self.t[1] - self.t[0])
    }

    /// The part from `a` to `b`, which runs backward if `b < a`.
    pub fn part(&self, a: f64, b: f64) -> Self {
        let mut terms = self.terms.to_vec();
        terms.insert(0, ZERO);
        for done in 0..self.terms.len() {
            for k in (done..self.terms.len()).rev() {
                terms[k] = terms[k] + terms[k + 1] * a;
            }
        }
        let higher: Vec<C> = terms.iter().zip(0..).skip(2).map(|(c, k)| c * (b - a).powi(k)).collect();
        let piece = Self::new(self.point(a), self.point(b), &higher, [self.t_at(a), self.t_at(b)]);
        Self { joint: if a == 0.0 { self.joint } else { Joint::Smooth }, between: self.between, ..piece }
    }

    /// The piece under z ↦ scale·z + shift.
    pub fn moved(&self, scale: f64, shift: C) -> Self {
        let higher: Vec<C> = self.terms[1..].iter().map(|a| a * scale).collect();
        let piece = Self::new(self.start * scale + shift, self.end * scale + shift, &higher, self.t);
        Self { joint: self.joint, between: self.between, ..piece }
    }

    /// The piece with its ends moved a little.
    pub fn between_points(&self, start: C, end: C) -> Self {
        Self { joint: self.joint, between: self.between, ..Self::new(start, end, &self.terms[1..], self.t) }
    }

    /// A box that contains the piece.
    pub fn bounds(&self) -> Bounds {
        Bounds::of([self.start, self.end]).grown(self.bulge)
    }

    /// The box of a few of its points. This gives sizes and middles; a curved piece may pass outside it.
    pub fn sampled_bounds(&self) -> Bounds {
        let steps = if self.is_line() { 1 } else { 8 };
        Bounds::of((0..=steps).map(|j| self.point(f64::from(j) / f64::from(steps))))
    }

    pub fn comes_within(&self, z: C, radius: f64) -> bool {
        let to_chord = nearest_on_segment(self.start, self.end, z).1;
        to_chord - self.bulge < radius && (to_chord + self.bulge < radius || self.nearest(z, radius).is_some())
    }

    /// The parameter and distance of the nearest point, if that is nearer than `within`.
    pub fn nearest(&self, z: C, within: f64) -> Option<(f64, f64)> {
        let (mut s, to_chord) = nearest_on_segment(self.start, self.end, z);
        if to_chord - self.bulge >= within {
            return None;
        }
        if self.is_line() {
            return Some((s, to_chord));
        }
        let mut best = (s, f64::INFINITY);
        for _ in 0..12 {
            let [offset, velocity, acceleration] = self.motion(s);
            let (gap, speed) = (offset - (z - self.start), velocity.norm_sqr());
            best = (s, abs(gap));
            // Near the centre of curvature the distance is flat, and Newton's step must be held back.
            let gradient = (speed + dot(gap, acceleration)).max(0.1 * speed);
            let next = (s - dot(gap, velocity) / gradient).clamp(0.0, 1.0);
            if (next - s).abs() * self.length <= 1e-9 * best.1 + 1e-17 {
                break;
            }
            s = next;
        }
        for end in [(0.0, abs(self.start - z)), (1.0, abs(self.end - z))] {
            if end.1 < best.1 {
                best = end;
            }
        }
        (best.1 < within).then_some(best)
    }

    /// ∫ z × dz / 2 and ∫ z (z × dz) / 3, with z taken from `origin`: around a loop, its area and first moment.
    pub fn moments(&self, origin: C) -> (f64, C) {
        let halves = GAUSS.iter().flat_map(|&(s, weight)| [s, s + 1.0].map(|s| (s / 2.0, weight / 2.0)));
        halves.fold((0.0, ZERO), |(area, moment), (s, weight)| {
            let z = self.point(s) - origin;
            let swept = weight * cross(z, self.velocity(s));
            (area + swept / 2.0, moment + z * swept / 3.0)
        })
    }
}

/// Gauss's five-point rule on \[0, 1\].
pub(crate) const GAUSS: [(f64, f64); 5] = [
    (0.046910077030668004, 0.11846344252809454),
    (0.23076534494715845, 0.23931433524968324),
    (0.5, 0.28444444444444444),
    (0.7692346550528415, 0.23931433524968324),
    (0.953089922969332, 0.11846344252809454),
];

/// The parameter and distance of the point between `a` and `b` that is nearest to `z`.
#[inline]
pub(crate) fn nearest_on_segment(a: C, b: C, z: C) -> (f64, f64) {
    let (chord, from) = (b - a, z - a);
    let (along, squared) = (dot(chord, from), chord.norm_sqr());
    if along <= 0.0 {
        (0.0, abs(from))
    } else if along >= squared {
        (1.0, abs(z - b))
    } else {
        (along / squared, cross(chord, from).abs() / squared.sqrt())
    }
}
