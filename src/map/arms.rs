//! The Möbius map that straightens the two arms of a corner.
//!
//! With x = z − vertex, ζ = x/(1 − c·x) sends the second point at which the arms' circles of curvature meet to infinity,
//! and so makes lines of both. The arms themselves then leave those lines only by their change of curvature, like |ζ|³.

use crate::geometry::{C, Domain, Piece, ZERO, abs, cross, unit};
use std::f64::consts::PI;

pub(super) struct Arms {
    /// The pieces ahead and behind, both from the vertex outward, and the directions of their lines.
    pieces: [Piece; 2],
    pub directions: [C; 2],
    pub angle: f64,
    /// c, which is zero between straight arms, and not finite at a cusp.
    pub bend: C,
}

/// x/(1 − bend·x) and its first two derivatives. The opposite bend gives the inverse.
pub(super) fn straightened(x: C, bend: C) -> [C; 3] {
    let factor = (1.0 - bend * x).inv();
    [x * factor, factor * factor, 2.0 * bend * factor * factor * factor]
}

impl Arms {
    pub fn new(domain: &Domain, vertex: usize) -> Self {
        let pieces = [domain.pieces[vertex].clone(), domain.pieces[domain.previous(vertex)].part(1.0, 0.0)];
        let (angle, ahead) = (PI - pieces[0].joint.turn(), unit(pieces[0].terms[0]));
        let directions = [ahead, ahead * C::cis(angle)];
        // An arm in the direction d that has turned by k·r² to its left is straight in ζ if Im(c·d) = −k.
        let [first, second] = [0, 1].map(|k| cross(directions[k], pieces[k].bending(0.0)[0]) / 2.0);
        let bend = match first == 0.0 && second == 0.0 {
            true => ZERO,
            false => (first * directions[1] - second * directions[0]).conj() / angle.sin(),
        };
        Self { pieces, directions, angle, bend }
    }

    /// How far the arms are from their lines, out to about this |ζ|.
    pub fn stray(&self, radius: f64) -> f64 {
        if self.pieces.iter().all(Piece::is_line) {
            return 0.0;
        }
        let aside = |k: usize, share: f64| {
            let (piece, length) = (&self.pieces[k], abs(straightened(self.directions[k] * radius, -self.bend)[0]));
            let x = piece.motion((share * length / abs(piece.terms[0])).min(1.0))[0];
            cross(self.directions[k], straightened(x, self.bend)[0]).abs()
        };
        [0.3, 0.7, 1.1].into_iter().map(|share| aside(0, share).max(aside(1, share))).fold(0.0, f64::max)
    }
}
