//! Closed loops with the domain on their left, indexed for nearest-point and inside tests.

use super::boundary::arms;
use super::curve::TINY;
use super::piece::{Joint, Piece};
use super::plane::{Bounds, C, EPS, Frame, ZERO, abs, cross, unit};
use super::tree::BoxTree;
use crate::control::available;
use crate::error::Result;
use std::f64::consts::{FRAC_PI_2, PI};
use std::ops::Range;

/// The boundary parameter: a piece, and s in \[0, 1\] along it. It names a point of a boundary, and the side too where
/// two points coincide.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Parameter {
    pub piece: usize,
    pub s: f64,
}

impl Parameter {
    /// The start of a piece.
    pub fn vertex(piece: usize) -> Self {
        Self { piece, s: 0.0 }
    }

    pub fn order(&self, other: &Self) -> std::cmp::Ordering {
        self.piece.cmp(&other.piece).then(self.s.total_cmp(&other.s))
    }
}

/// The boundary point nearest to some point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ClosestPoint {
    pub param: Parameter,
    pub distance: f64,
    /// Whether that point lies on the domain's side.
    pub inside: bool,
}

impl ClosestPoint {
    /// The distance, negative outside.
    pub fn depth(&self) -> f64 {
        if self.inside { self.distance } else { -self.distance }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Loop {
    pub pieces: Range<usize>,
    pub length: f64,
    /// Negative for a hole.
    pub area: f64,
    /// ∫ z over the area.
    pub moment: C,
    pub bounds: Bounds,
}

#[derive(Clone, Debug)]
pub(crate) struct Domain {
    pub pieces: Vec<Piece>,
    pub loops: Vec<Loop>,
    pub bounds: Bounds,
    /// For each piece, its loop and the length of that loop before it.
    arc_lengths: Vec<(usize, f64)>,
    pub(super) tree: BoxTree,
    /// Whether the domain holds the points far away.
    is_exterior: bool,
    /// The size of coordinate below which points are no more exact.
    grain: f64,
}

/// The area of a closed chain, positive if it runs anticlockwise, and its first moment.
pub(super) fn moments(pieces: &[Piece]) -> (f64, C) {
    let origin = pieces[0].start;
    let parts = pieces.iter().map(|piece| piece.moments(origin));
    let (area, moment) = parts.fold((0.0, ZERO), |sum, part| (sum.0 + part.0, sum.1 + part.1));
    (area, moment + origin * area)
}

/// A chain as a polyline fit for drawing, with every corner, in the caller's coordinates.
pub(crate) fn polyline(chain: &[Piece], frame: Frame) -> Result<Vec<C>> {
    let allowed = 2e-5 * Bounds::of(chain.iter().map(|piece| piece.start)).diagonal();
    let steps = |piece: &Piece| (piece.bulge / allowed).sqrt().ceil().max(1.0) as usize;
    let count: usize = chain.iter().map(steps).sum();
    available((count + 1) * size_of::<C>(), "the outline")?;
    let mut points = Vec::with_capacity(count + 1);
    for piece in chain {
        let steps = steps(piece);
        points.extend((0..steps).map(|j| frame.outward(piece.point(j as f64 / steps as f64))));
    }
    let last = chain[chain.len() - 1].end;
    points.extend((last != chain[0].start).then(|| frame.outward(last)));
    Ok(points)
}

impl Domain {
    /// No chain is empty. Lengths wrap round, and areas hold, only on those that are closed.
    pub fn new(chains: Vec<Vec<Piece>>) -> Self {
        let (mut pieces, mut loops, mut arc_lengths) = (Vec::new(), Vec::<Loop>::new(), Vec::new());
        for chain in chains {
            let mut length = 0.0;
            for piece in &chain {
                arc_lengths.push((loops.len(), length));
                length += piece.length;
            }
            let (area, moment) = moments(&chain);
            let bounds = chain.iter().fold(Bounds::EMPTY, |all, piece| all.with(piece.sampled_bounds()));
            loops.push(Loop { pieces: pieces.len()..pieces.len() + chain.len(), length, area, moment, bounds });
            pieces.extend(chain);
        }
        let tree = BoxTree::of_pieces(&pieces);
        let bounds = loops.iter().fold(Bounds::EMPTY, |all, one| all.with(one.bounds));
        let is_exterior = loops.iter().map(|one| one.area).sum::<f64>() < 0.0;
        Self { pieces, loops, bounds, arc_lengths, tree, is_exterior, grain: 0.0 }.within(bounds)
    }

    /// The domain whose size is that of `bounds`, although rays or copies go further.
    pub fn within(self, bounds: Bounds) -> Self {
        Self { bounds, grain: 0.25 * bounds.extent().l1_norm(), ..self }
    }

    /// The domain as the exponential of another, whose points are exact relative to their own size.
    pub fn rolled_up(self) -> Self {
        Self { grain: self.pieces.iter().map(|piece| abs(piece.start)).fold(self.grain, f64::min), ..self }
    }

    /// The diagonal of the box around the boundaries.
    pub fn size(&self) -> f64 {
        self.bounds.diagonal()
    }

    /// One rounding of a point of the boundary near `z`.
    pub fn rounding(&self, z: C) -> f64 {
        EPS * z.re.abs().max(z.im.abs()).max(self.grain)
    }

    pub fn loop_of(&self, piece: usize) -> usize {
        self.arc_lengths[piece].0
    }

    pub fn next(&self, piece: usize) -> usize {
        let range = &self.loops[self.loop_of(piece)].pieces;
        if piece + 1 == range.end { range.start } else { piece + 1 }
    }

    pub fn previous(&self, piece: usize) -> usize {
        let range = &self.loops[self.loop_of(piece)].pieces;
        if piece == range.start { range.end - 1 } else { piece - 1 }
    }

    pub fn point(&self, param: Parameter) -> C {
        self.pieces[param.piece].point(param.s)
    }

    pub fn tangent(&self, param: Parameter) -> C {
        unit(self.pieces[param.piece].velocity(param.s))
    }

    /// The length of a point's loop up to it.
    pub fn arc_length(&self, param: Parameter) -> f64 {
        self.arc_lengths[param.piece].1 + param.s * self.pieces[param.piece].length
    }

    /// The point at a length along a loop, which wraps round.
    pub fn param_at_length(&self, boundary: usize, arc_length: f64) -> Parameter {
        let Loop { pieces, length, .. } = &self.loops[boundary];
        let arc_length = arc_length.rem_euclid(*length);
        let piece = pieces.start + self.arc_lengths[pieces.clone()].partition_point(|s| s.1 <= arc_length).max(1) - 1;
        Parameter { piece, s: ((arc_length - self.arc_lengths[piece].1) / self.pieces[piece].length).min(1.0) }
    }

    /// The point at a length beyond `from`, or before it if negative. Short steps keep their full precision.
    pub fn advance(&self, from: Parameter, length: f64) -> Parameter {
        let (mut piece, mut left) = (from.piece, length + from.s * self.pieces[from.piece].length);
        for _ in 0..32 {
            if left < 0.0 {
                piece = self.previous(piece);
                left += self.pieces[piece].length;
            } else if left >= self.pieces[piece].length {
                left -= self.pieces[piece].length;
                piece = self.next(piece);
            } else {
                return Parameter { piece, s: left / self.pieces[piece].length };
            }
        }
        self.param_at_length(self.loop_of(piece), self.arc_length(from) + length)
    }

    /// The length from `a` onward to `b` on the same loop.
    pub fn span(&self, a: Parameter, b: Parameter) -> f64 {
        if a.piece == b.piece && a.s <= b.s {
            return (b.s - a.s) * self.pieces[a.piece].length;
        }
        let next = self.next(a.piece);
        let between = self.arc_lengths[b.piece].1 - self.arc_lengths[next].1;
        let wrap = if b.piece < next { self.loops[self.loop_of(next)].length } else { 0.0 };
        (1.0 - a.s) * self.pieces[a.piece].length + (between + wrap) + b.s * self.pieces[b.piece].length
    }

    /// The point of the caller's parameter `t` in \[0, 1\].
    pub fn param_of_t(&self, boundary: usize, t: f64) -> Parameter {
        let range = self.loops[boundary].pieces.clone();
        let pieces = &self.pieces[range.clone()];
        let rising = pieces[0].t[0] < pieces[pieces.len() - 1].t[1];
        let passed = pieces.partition_point(|piece| if rising { piece.t[1] <= t } else { piece.t[1] >= t });
        let Some(piece) = pieces.get(passed) else { return Parameter::vertex(range.start) };
        Parameter { piece: range.start + passed, s: ((t - piece.t[0]) / (piece.t[1] - piece.t[0])).clamp(0.0, 1.0) }
    }

    /// The unit vectors along which the boundary leaves a vertex, behind and ahead.
    pub fn arms(&self, vertex: usize) -> [C; 2] {
        let range = self.loops[self.loop_of(vertex)].pieces.clone();
        let trusted = if self.pieces[vertex].between.is_some() { 0.0 } else { TINY };
        arms(&self.pieces[range.clone()], vertex - range.start, trusted)
    }

    /// The nearest point, if nearer than `within`, of the pieces that are `wanted`.
    pub fn closest_among(&self, z: C, within: f64, wanted: impl Fn(usize) -> bool) -> Option<ClosestPoint> {
        let mut nearest = None;
        let distance = self.tree.nearest(z, within, |piece, least| {
            let found = if wanted(piece) { self.pieces[piece].nearest(z, least) } else { None };
            found.map_or(least, |(s, distance)| {
                nearest = Some(Parameter { piece, s });
                distance
            })
        });
        nearest.map(|param| ClosestPoint {
            param,
            distance,
            inside: distance == 0.0 || self.is_left(z, param, distance),
        })
    }

    /// Whether any of the pieces that are `wanted` is nearer than `radius`.
    pub fn comes_within(&self, z: C, radius: f64, wanted: impl Fn(usize) -> bool) -> bool {
        let is_near = |piece: usize| wanted(piece) && self.pieces[piece].comes_within(z, radius);
        self.tree.nearest(z, radius, |piece, least| if least > 0.0 && is_near(piece) { 0.0 } else { least }) < radius
    }

    pub fn closest_within(&self, z: C, within: f64) -> Option<ClosestPoint> {
        self.closest_among(z, within, |_| true)
    }

    /// The nearest point. One that is not finite lies outside, infinitely far away.
    pub fn closest(&self, z: C) -> ClosestPoint {
        let lost = ClosestPoint { param: Parameter::vertex(0), distance: f64::INFINITY, inside: false };
        let Some(closest) = self.closest_within(z, f64::INFINITY) else { return lost };
        // From far away all of the boundary, or all of one loop, is equally near, up to rounding.
        let own = &self.loops[self.loop_of(closest.param.piece)];
        match closest.distance {
            distance if distance > self.size() => ClosestPoint { inside: self.is_exterior, ..closest },
            distance if distance > own.length => ClosestPoint { inside: own.area < 0.0, ..closest },
            _ => closest,
        }
    }

    /// The nearest point of the closed domain.
    pub fn clamp(&self, z: C) -> C {
        let closest = self.closest(z);
        if closest.inside { z } else { self.point(closest.param) }
    }

    /// Whether `z` lies on the domain's side of its nearest point.
    pub(super) fn is_left(&self, z: C, param: Parameter, distance: f64) -> bool {
        let closest = self.point(param);
        // Near a sharp corner rounding may have picked the wrong arm, but the corner itself knows the side.
        let (mut behind, mut ahead) = (param.piece, self.next(param.piece));
        for _ in 0..64 {
            let gaps = [behind, ahead].map(|vertex| abs(self.pieces[vertex].start - closest));
            if gaps[0].min(gaps[1]) > (1e-3 * distance).max(1e-7) {
                break;
            }
            let (vertex, gap) = if gaps[0] <= gaps[1] { (behind, gaps[0]) } else { (ahead, gaps[1]) };
            let turn = self.pieces[vertex].joint.turn();
            if turn.abs() > FRAC_PI_2 && (gap <= 1e-3 * distance || PI - turn.abs() < 1e-3) {
                return turn < 0.0;
            }
            if gap <= 1e-9 * distance && self.pieces[vertex].joint != Joint::Smooth {
                let [back, on] = self.arms(vertex);
                return cross(on - back, z - closest) >= 0.0;
            }
            if gaps[0] <= gaps[1] { behind = self.previous(behind) } else { ahead = self.next(ahead) }
        }
        cross(self.pieces[param.piece].velocity(param.s), z - closest) >= 0.0
    }

    pub fn memory(&self) -> usize {
        let pieces: usize = self.pieces.iter().map(|piece| size_of::<Piece>() + size_of_val(&*piece.terms)).sum();
        pieces + size_of_val(&self.arc_lengths[..]) + size_of_val(&self.loops[..]) + self.tree.memory()
    }
}
