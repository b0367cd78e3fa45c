//! A closed boundary of circular arcs and straight edges, given as in DXF by vertices and bulges.
//!
//! An edge from a to b with the bulge β turns anticlockwise by φ = 4·atan β, and for u in \[0, 1\] it is
//!
//! z(u) = a + (b − a)·exp(iφ(u − 1)/2)·sin(φu/2)/sin(φ/2).
//!
//! This needs no centre, and so loses nothing on a nearly straight arc. Each piece is its Taylor series, to rounding.

use super::boundary::{Boundary, Kind, measure_turn};
use super::label::Label;
use super::piece::{ARC, Joint, Piece};
use super::plane::{Bounds, C, EPS, Frame, I, abs, in_range, wrapped};
use super::points::{BYTES_PER_PIECE, check_coordinates, repeat_distance, without_area};
use crate::control::available;
use crate::error::{Result, fail};
use crate::limits;
use std::f64::consts::{PI, TAU};

/// However short its edges, a joint that turns by more than this is a corner.
const WIDEST_BLUR: f64 = 1e-6;

struct Edge {
    from: C,
    chord: C,
    /// φ, and the length over the chord's.
    angle: f64,
    stretch: f64,
    between: [u32; 2],
}

fn sinc(x: f64) -> f64 {
    if x == 0.0 { 1.0 } else { x.sin() / x }
}

impl Edge {
    fn new(from: C, to: C, bulge: f64, between: [u32; 2]) -> Self {
        let bulge = if bulge.abs() < EPS { 0.0 } else { bulge };
        let stretch = if bulge == 0.0 { 1.0 } else { bulge.atan() * (bulge + 1.0 / bulge) };
        Self { from, chord: to - from, angle: 4.0 * bulge.atan(), stretch, between }
    }

    fn length(&self) -> f64 {
        abs(self.chord) * self.stretch
    }

    fn curvature(&self) -> f64 {
        self.angle / self.length()
    }

    /// z(u) − a.
    fn offset(&self, u: f64) -> C {
        self.chord * C::from_polar(self.stretch * u * sinc(self.angle * u / 2.0), self.angle * (u - 1.0) / 2.0)
    }

    fn velocity(&self, u: f64) -> C {
        self.chord * C::from_polar(self.stretch, self.angle * (u - 0.5))
    }

    /// An arc has at least two pieces, so that no two pieces meet at both ends.
    fn count(&self) -> usize {
        if self.angle == 0.0 { 1 } else { ((self.angle.abs() / ARC).ceil() as usize).max(2) }
    }

    fn bounds(&self) -> Bounds {
        let count = self.count();
        Bounds::of((0..=count).map(|k| self.from + self.offset(k as f64 / count as f64)))
    }

    /// The pieces up to the point `to`, over which the boundary's parameter covers `t`.
    fn pieces(&self, to: C, frame: Frame, t: [f64; 2]) -> impl Iterator<Item = Piece> {
        let (count, from, to) = (self.count(), frame.inward(self.from), frame.inward(to));
        let step = 1.0 / count as f64;
        let node = move |k: usize| match k as f64 * step {
            _ if k == count => (to, t[1]),
            u => (from + self.offset(u) / frame.unit, t[0] + u * (t[1] - t[0])),
        };
        (0..count).map(move |k| {
            let first = self.velocity(k as f64 * step) * step / frame.unit;
            let series = (2..).scan(first, |term, power| {
                *term *= I * self.angle * step / f64::from(power);
                Some(*term)
            });
            let higher: Vec<C> = series.take_while(|&term| abs(term) > EPS / 16.0 * abs(first)).collect();
            let (start, end) = (node(k), node(k + 1));
            Piece { between: Some(self.between), ..Piece::new(start.0, end.0, &higher, [start.1, end.1]) }
        })
    }
}

/// The edges that have a length.
fn edges(z: &[C], bulges: &[f64], name: &Label) -> Result<Vec<Edge>> {
    if bulges.len() != z.len() {
        fail!(Argument, "boundary {name} has {} points and {} bulges; give one each", z.len(), bulges.len());
    }
    let repeat = repeat_distance(check_coordinates(z, name)?).max(1.0 / limits::COORDINATE);
    let mut edges = Vec::with_capacity(z.len());
    for (j, &bulge) in bulges.iter().enumerate() {
        let next = (j + 1) % z.len();
        let place = || format!("the bulge of boundary {name} between points {j} and {next}");
        if !(-limits::BULGE..=limits::BULGE).contains(&bulge) {
            fail!(
                Argument,
                "{}, {bulge:e}, is not finite or is beyond {:e}; give the tangent of a quarter of the arc's angle, and a full circle as two arcs",
                place(),
                limits::BULGE
            );
        }
        if abs(z[next] - z[j]) > repeat {
            edges.push(Edge::new(z[j], z[next], bulge, [j as u32, next as u32]));
        } else if bulge != 0.0 {
            fail!(
                Geometry,
                "{} is {bulge}, but its arc ends where it starts, at {}; give a full circle as two points with the bulge 1",
                place(),
                name.show(z[j])
            );
        }
    }
    if edges.len() < 2 {
        return Err(without_area(name, "has too few distinct points to enclose anything; give at least 2".into()));
    }
    Ok(edges)
}

pub(super) fn boundary(z: &[C], bulges: &[f64], name: &Label) -> Result<Boundary> {
    let edges = edges(z, bulges, name)?;
    let (n, count) = (edges.len(), edges.iter().map(Edge::count).sum::<usize>());
    if count > limits::POINTS {
        fail!(
            Limit,
            "the arcs of boundary {name} take {count} pieces, past the limit of {}; thin them out",
            limits::POINTS
        );
    }
    available(2 * count * BYTES_PER_PIECE, &format!("boundary {name}"))?;
    let bounds = edges.iter().fold(Bounds::EMPTY, |all, edge| all.with(edge.bounds()));
    if !(in_range(bounds.low) && in_range(bounds.high)) {
        fail!(Argument, "the arcs of boundary {name} reach beyond 1e100; scale the region down");
    }
    let (frame, total) = (Frame::fitting(bounds), edges.iter().map(Edge::length).sum::<f64>());
    let (mut pieces, mut firsts, mut covered) = (Vec::with_capacity(count), Vec::with_capacity(n), 0.0);
    for (j, edge) in edges.iter().enumerate() {
        firsts.push(pieces.len());
        let t = [covered / total, (covered + edge.length()) / total];
        pieces.extend(edge.pieces(edges[(j + 1) % n].from, frame, t));
        covered += edge.length();
    }
    if let Some(piece) = pieces.iter().find(|piece| !piece.is_tame()) {
        fail!(
            Geometry,
            "the arc of boundary {name} {} is too short to tell from rounding; leave it out",
            name.place(piece, 0.0)
        );
    }
    for (j, &first) in firsts.iter().enumerate() {
        let (before, after) = (&edges[(j + n - 1) % n], &edges[j]);
        // The angle by which rounding the vertices can turn an edge.
        let blur = (repeat_distance(bounds) / abs(before.chord).min(abs(after.chord))).min(WIDEST_BLUR);
        let bends_as = |curvature: f64| {
            (after.curvature() - curvature).abs() <= blur * curvature.abs().max(after.curvature().abs())
        };
        let turn = wrapped(after.velocity(0.0).arg() - before.velocity(1.0).arg(), TAU);
        pieces[first].joint = match turn.abs() {
            angle if angle <= blur && bends_as(before.curvature()) => Joint::Smooth,
            angle if angle <= blur => Joint::Corner(0.0),
            angle if PI - angle <= blur && bends_as(-before.curvature()) => fail!(
                Geometry,
                "boundary {name} turns back on itself at {}, {}, and encloses no area there; check the bulges on both sides",
                name.point(after.between[0]),
                name.show(after.from)
            ),
            angle if PI - angle <= WIDEST_BLUR => Joint::Corner(measure_turn(&pieces, first, 0.0)),
            _ => Joint::Corner(turn),
        };
    }
    let is_circle = pieces.iter().all(|piece| piece.joint == Joint::Smooth);
    Ok(Boundary::closed(pieces, frame, if is_circle { Kind::Analytic } else { Kind::Polygon }, 0.0))
}
