//! The trailing edge of a body, at which a flow meets the Kutta condition.

use crate::geometry::{Domain, Parameter};
use crate::tuning::data::{BASE, POINTED};

/// The first of these that a body has:
///
/// 1. the middle of a short base that holds its first point;
/// 2. its first point, if that is pointed;
/// 3. for an airfoil, the end that it starts from, however blunt that is;
/// 4. its sharpest corner, if that is pointed.
pub(super) fn trailing_edge(own: &Domain, boundary: usize, is_airfoil: bool) -> Option<Parameter> {
    let vertices = own.loops[boundary].pieces.clone();
    let first = vertices.start;
    let pointed = |vertex: usize| (sharpness(own, vertex) >= POINTED).then(|| Parameter::vertex(vertex));
    let sharpest = || vertices.rev().max_by(|&a, &b| sharpness(own, a).total_cmp(&sharpness(own, b)));
    middle_of_base(own, boundary)
        .or_else(|| pointed(first))
        .or_else(|| is_airfoil.then(|| blunt_end(own, first)))
        .or_else(|| pointed(sharpest()?))
}

/// The turn at a vertex, which is positive where the body is convex.
fn sharpness(own: &Domain, vertex: usize) -> f64 {
    -own.pieces[vertex].joint.turn()
}

/// A base is a short stretch between two corners that are pointed together. Of two at the first point, the shorter counts.
fn middle_of_base(own: &Domain, boundary: usize) -> Option<Parameter> {
    let one = &own.loops[boundary];
    let corners = Vec::from_iter(one.pieces.clone().filter(|&vertex| sharpness(own, vertex) > POINTED / 4.0));
    let [first, .., last] = corners[..] else { return None };
    // The stretch from the last corner to the first holds the first point. If that is a corner, so does the next one.
    let stretches = std::iter::once([last, first]).chain((first == one.pieces.start).then(|| [first, corners[1]]));
    let bases = stretches.filter_map(|[from, to]| {
        let length = own.span(Parameter::vertex(from), Parameter::vertex(to));
        let is_base = length <= BASE * one.bounds.diagonal() && sharpness(own, from) + sharpness(own, to) >= POINTED;
        is_base.then(|| (length, own.advance(Parameter::vertex(from), length / 2.0)))
    });
    bases.min_by(|a, b| a.0.total_cmp(&b.0)).map(|base| base.1)
}

/// The middle of a straight piece beside an airfoil's first vertex, or else that vertex.
fn blunt_end(own: &Domain, first: usize) -> Parameter {
    let straight = [own.previous(first), first].into_iter().find(|&piece| own.pieces[piece].is_line());
    straight.map_or(Parameter::vertex(first), |piece| Parameter { piece, s: 0.5 })
}
