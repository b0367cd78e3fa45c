//! One boundary in coordinates of its own, and its making from a list of points.

use super::label::{Fault, Label};
use super::piece::{Joint, Piece};
use super::plane::{Bounds, C, EPS, Frame, abs, cross, dot, unit};
use super::points::{BYTES_PER_PIECE, Points};
use super::sides::{self, Twin};
use super::spline::{self, Ends};
use crate::control::available;
use crate::error::{Result, fail};
use std::f64::consts::PI;

/// A point this near a boundary, as a share of its size, is meant to be on it.
pub(super) const ON_BOUNDARY: f64 = 1e-10;
/// A span of a spline needs a few parts for each halving towards its sharpest turns. With more, it is following rounding.
const PARTS: usize = 4096;

/// What a boundary is made of, as far as the default tolerance and the messages care.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Analytic,
    /// A spline, or a curve with corners.
    Piecewise,
    Airfoil,
    /// Straight edges or arcs.
    Polygon,
}

/// How a boundary runs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Course {
    Closed,
    /// Out along one side of a line, and back along the other.
    Slit,
    /// From one end to the other, or over one period.
    Wall,
}

#[derive(Clone, Debug)]
pub(crate) struct Boundary {
    pub pieces: Vec<Piece>,
    pub course: Course,
    /// Whether pieces that are each other's reverse are meant as a slit or a crack, and are not the rounding of a cusp.
    pub has_sides: bool,
    pub frame: Frame,
    pub kind: Kind,
    /// How far the pieces may lie from the caller's curve, where that is more than rounding.
    pub noise: f64,
}

impl Boundary {
    pub fn polygon(z: &[C], name: &Label) -> Result<Self> {
        let mut points = Points::new(z, name)?;
        points.match_sides();
        let mut pieces = points.edges();
        // The tips of cracks turn whichever way takes the polygon round once.
        let tips: Vec<usize> = (0..pieces.len()).filter(|&j| pieces[j].joint.turn() == -PI).collect();
        let turns =
            |pieces: &[Piece]| (pieces.iter().map(|piece| piece.joint.turn()).sum::<f64>() / (2.0 * PI)).round();
        let area = pieces.iter().map(|piece| cross(piece.start - pieces[0].start, piece.terms[0])).sum::<f64>();
        if turns(&pieces) != area.signum() {
            tips.iter().for_each(|&j| pieces[j].joint = Joint::Corner(PI));
        }
        let boundary = Self { has_sides: !tips.is_empty(), ..Self::closed(pieces, points.frame, Kind::Polygon, 0.0) };
        let is_cracked =
            area.abs() > points.rounding && turns(&boundary.pieces) == area.signum() && boundary.tips() == tips.len();
        match tips.first().filter(|_| !is_cracked) {
            Some(&j) => fail!(
                Geometry,
                "boundary {name} turns back on itself at {}, {}, and encloses no area there; remove the spike{}",
                name.point(points.index[j]),
                name.show(points.frame.outward(points.z[j])),
                name.remedy(Fault::Blemish)
            ),
            None => Ok(boundary),
        }
    }

    pub fn closed(pieces: Vec<Piece>, frame: Frame, kind: Kind, noise: f64) -> Self {
        Self { pieces, course: Course::Closed, has_sides: false, frame, kind, noise }
    }

    /// The pieces that start at the tip of a slit or a crack.
    pub fn tip_pieces(&self) -> impl Iterator<Item = &Piece> {
        let before = self.pieces.iter().cycle().skip(self.pieces.len() - 1);
        self.pieces
            .iter()
            .zip(before)
            .filter(|(piece, before)| self.has_sides && piece.is_reverse_of(before))
            .map(|pair| pair.0)
    }

    /// Pieces of this boundary without those at the tip of a cusp that rounding has laid on each other, which would be
    /// taken for a crack.
    pub fn without_false_cracks(&self, pieces: Vec<Piece>) -> Vec<Piece> {
        let twins = sides::of_chain(pieces.iter());
        let kept = |(piece, twin): (Piece, Option<Twin>)| {
            if twin.is_some() && !self.has_sides { Piece { length: 0.0, ..piece } } else { piece }
        };
        without_points(pieces.into_iter().zip(twins).map(kept))
    }

    pub fn tips(&self) -> usize {
        self.tip_pieces().count()
    }

    /// The number of slits and cracks.
    pub fn cuts(&self) -> usize {
        self.tips().saturating_sub(usize::from(self.course == Course::Slit))
    }

    pub fn spline(z: &[C], corners: &[usize], name: &Label) -> Result<Self> {
        let points = Points::new(z, name)?;
        if let Some(corner) = corners.iter().find(|&&j| j >= z.len()) {
            fail!(Argument, "corner {corner} of boundary {name} is not one of its {} points, numbered from 0", z.len());
        }
        let corners = corners.iter().map(|&j| points.position(j)).collect();
        Self::through(&points, corners, Ends::NotAKnot, name)
    }

    pub(super) fn through(points: &Points, mut corners: Vec<usize>, ends: Ends, name: &Label) -> Result<Self> {
        corners.sort_unstable();
        corners.dedup();
        let terms = spline::closed(&points.z, &corners, ends);
        let whole = points.pieces(|j| if terms[j].iter().all(|&a| abs(a) == 0.0) { &[] } else { &terms[j] });
        let (mut pieces, firsts) = tame(whole, points, name)?;
        for first in corners.into_iter().map(|corner| firsts[corner]) {
            pieces[first].joint = Joint::Corner(measure_turn(&pieces, first, 0.0));
        }
        Ok(Self::closed(pieces, points.frame, Kind::Piecewise, 0.0))
    }

    /// A box that contains the boundary, in the caller's coordinates.
    pub fn bounds(&self) -> Bounds {
        self.box_around(Piece::bounds)
    }

    /// The box that gives its size and middle, in the caller's coordinates. A curve may pass outside it.
    pub fn sampled_bounds(&self) -> Bounds {
        self.box_around(Piece::sampled_bounds)
    }

    fn box_around(&self, of_piece: fn(&Piece) -> Bounds) -> Bounds {
        let own = self.pieces.iter().fold(Bounds::EMPTY, |all, piece| all.with(of_piece(piece)));
        Bounds { low: self.frame.outward(own.low), high: self.frame.outward(own.high) }
    }
}

/// The spans of a spline in tame parts, and the number of the first part of each.
pub(super) fn tame(whole: Vec<Piece>, points: &Points, name: &Label) -> Result<(Vec<Piece>, Vec<usize>)> {
    let mut pieces = Vec::with_capacity(whole.len());
    let mut firsts = Vec::new();
    for piece in whole {
        firsts.push(pieces.len());
        let (mut parts, most) = (vec![Piece { joint: Joint::Knot, ..piece }], pieces.len() + PARTS);
        while let Some(part) = parts.pop() {
            if part.is_tame() {
                pieces.push(part);
                // Sharp turns make many more pieces than points.
                if pieces.len() >= points.z.len().max(PARTS) && pieces.len().is_power_of_two() {
                    available(2 * pieces.len() * BYTES_PER_PIECE, &format!("boundary {name}"))?;
                }
            } else if part.length > points.rounding && pieces.len() < most {
                parts.extend([part.part(0.5, 1.0), part.part(0.0, 0.5)]);
            } else {
                fail!(
                    Geometry,
                    "the spline of boundary {name} turns back on itself {}; declare a corner or add points there{}",
                    name.place(&part, 0.0),
                    name.remedy(Fault::Blemish)
                );
            }
        }
    }
    Ok((pieces, firsts))
}

/// The vector from the start of piece `vertex` to the point of the closed chain at this distance, ahead or behind.
fn chord(pieces: &[Piece], vertex: usize, distance: f64, ahead: bool) -> C {
    let (n, mut left) = (pieces.len(), distance);
    for k in 0..n {
        let piece = &pieces[if ahead { (vertex + k) % n } else { (vertex + n - 1 - k) % n }];
        if piece.length >= left {
            let s = left / piece.length;
            return piece.point(if ahead { s } else { 1.0 - s }) - pieces[vertex].start;
        }
        left -= piece.length;
    }
    pieces[vertex].terms[0]
}

/// The unit vectors along which a closed chain leaves the start of piece `vertex`, behind and ahead.
/// A piece shorter than `trusted` has a tangent made of rounding, and a chord of that length stands in for it.
pub(super) fn arms(pieces: &[Piece], vertex: usize, trusted: f64) -> [C; 2] {
    let (before, after) = (&pieces[(vertex + pieces.len() - 1) % pieces.len()], &pieces[vertex]);
    [
        if before.length > trusted { -before.velocity(1.0) } else { chord(pieces, vertex, trusted, false) },
        if after.length > trusted { after.velocity(0.0) } else { chord(pieces, vertex, trusted, true) },
    ]
    .map(unit)
}

/// The angle by which a closed chain turns left at the start of piece `vertex`.
pub(super) fn measure_turn(pieces: &[Piece], vertex: usize, trusted: f64) -> f64 {
    let [behind, ahead] = arms(pieces, vertex, trusted);
    let turn = (-ahead / behind).arg();
    if PI - turn.abs() > 1e-6 {
        return turn;
    }
    // At a cusp the tangents cannot tell left from right, but the arms part further on.
    let [behind, ahead] = [false, true].map(|ahead| chord(pieces, vertex, 1e-4, ahead));
    turn.abs().copysign(cross(ahead, behind))
}

/// The period or its negative, whichever takes the first end of a wall to the last.
pub(super) fn period_between([first, last]: [C; 2], period: C, name: &Label) -> Result<C> {
    let shift = if dot(last - first, period) < 0.0 { -period } else { period };
    if abs(last - first - shift) > ON_BOUNDARY * abs(period) + 64.0 * EPS * first.l1_norm() {
        fail!(
            Geometry,
            "the wall {name} runs from {} to {}; in a periodic region it must end one period from its start, at {}",
            name.show(first),
            name.show(last),
            name.show(first + shift)
        );
    }
    Ok(shift)
}

/// The chain without the pieces that a change of frame has rounded to a point.
pub(super) fn without_points(pieces: impl Iterator<Item = Piece>) -> Vec<Piece> {
    let (mut chain, mut turn) = (Vec::new(), 0.0);
    for mut piece in pieces {
        if piece.length == 0.0 {
            turn += piece.joint.turn();
        } else {
            if turn != 0.0 {
                piece.joint = Joint::Corner(piece.joint.turn() + std::mem::take(&mut turn));
            }
            chain.push(piece);
        }
    }
    if turn != 0.0 {
        chain[0].joint = Joint::Corner(chain[0].joint.turn() + turn);
    }
    chain
}
