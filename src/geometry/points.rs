//! The caller's list of points: checked, in a frame of its own, without repeats, and joined into pieces.

use super::label::{Fault, Label};
use super::piece::{Joint, Piece, nearest_on_segment};
use super::plane::{Bounds, C, EPS, Frame, abs, in_range, show};
use super::tree::BoxTree;
use crate::control::available;
use crate::error::{Error, ErrorKind, Result, fail};
use crate::limits;
use std::f64::consts::PI;

/// What a piece takes at the peak of its making, with its copies and its share of the search tree.
pub(super) const BYTES_PER_PIECE: usize = 900;
/// Points closer than this many roundings are one point.
const REPEAT: f64 = 8.0;

/// The caller's points without repeats, each with its index in the list given.
pub(super) struct Points {
    pub z: Vec<C>,
    pub index: Vec<u32>,
    pub frame: Frame,
    /// The distance within which two of them are the same.
    pub rounding: f64,
    /// Whether the first point came again at the end.
    pub closed: bool,
    /// Whether they make an open line, which has no edge from the last to the first.
    is_open: bool,
}

/// Checks the count and the range of some points, and returns their box.
pub(super) fn check_coordinates(z: &[C], name: &Label) -> Result<Bounds> {
    if z.len() > limits::POINTS {
        fail!(Limit, "boundary {name} has {} points, past the limit of {}; thin it out", z.len(), limits::POINTS);
    }
    if let Some(j) = z.iter().position(|&z| !in_range(z)) {
        fail!(
            Argument,
            "{} of boundary {name}, {}, is not finite or is beyond 1e100",
            name.point(j as u32),
            show(z[j])
        );
    }
    available(z.len() * BYTES_PER_PIECE, &format!("boundary {name}"))?;
    Ok(Bounds::of(z.iter().copied()))
}

/// Checks a list of points and returns its box.
pub(super) fn check_points(z: &[C], name: &Label) -> Result<Bounds> {
    check_list(z, 3, name)
}

fn check_list(z: &[C], fewest: usize, name: &Label) -> Result<Bounds> {
    let bounds = check_coordinates(z, name)?;
    let (purpose, whole) =
        if fewest < 3 { ("make a line", "a line") } else { ("enclose anything", "a closed outline") };
    if z.len() < fewest {
        return Err(without_area(
            name,
            format!("has {} points, too few to {purpose}; give at least {fewest}", z.len()),
        ));
    }
    if bounds.diagonal() <= (64.0 * EPS * bounds.magnitude()).max(1.0 / limits::COORDINATE) {
        return Err(without_area(name, format!("is a single point, {}; give {whole}", name.show(z[0]))));
    }
    Ok(bounds)
}

/// The refusal of a boundary that encloses nothing.
pub(super) fn without_area(name: &Label, words: String) -> Error {
    Error::new(ErrorKind::Geometry, format!("{} {words}{}", name.with_start(), name.remedy(Fault::Blemish)))
}

/// The distance within which two points in this box are the same.
pub(super) fn repeat_distance(bounds: Bounds) -> f64 {
    REPEAT * EPS * bounds.magnitude()
}

impl Points {
    pub fn new(given: &[C], name: &Label) -> Result<Self> {
        Self::of(given, false, name)
    }

    pub fn open(given: &[C], name: &Label) -> Result<Self> {
        Self::of(given, true, name)
    }

    fn of(given: &[C], is_open: bool, name: &Label) -> Result<Self> {
        let fewest = if is_open { 2 } else { 3 };
        let bounds = check_list(given, fewest, name)?;
        let frame = Frame::fitting(bounds);
        let rounding = repeat_distance(bounds) / frame.unit;
        let (mut z, mut index) = (Vec::<C>::new(), Vec::new());
        for (j, &point) in given.iter().enumerate() {
            let point = frame.inward(point);
            if z.last().is_none_or(|&last| abs(point - last) > rounding) {
                z.push(point);
                index.push(j as u32);
            }
        }
        let distinct = z.len();
        while !is_open && z.len() > 1 && abs(z[z.len() - 1] - z[0]) <= rounding {
            z.pop();
        }
        if z.len() < fewest {
            return Err(without_area(name, format!("has only {} distinct points; give at least {fewest}", z.len())));
        }
        Ok(Self { closed: z.len() < distinct, z, index, frame, rounding, is_open })
    }

    /// Where a point of the caller's list went.
    pub fn position(&self, given: usize) -> usize {
        let at = self.index.partition_point(|&j| j as usize <= given) - 1;
        if at < self.z.len() { at } else { 0 }
    }

    /// One piece from each point to the next, with the given terms beyond the linear one.
    pub fn pieces<'a>(&self, higher: impl Fn(usize) -> &'a [C]) -> Vec<Piece> {
        let n = self.z.len();
        let edges = n - usize::from(self.is_open);
        let chord = |j: usize| abs(self.z[(j + 1) % n] - self.z[j]);
        let (total, mut covered) = ((0..edges).map(chord).sum::<f64>(), 0.0);
        let piece = |j: usize| {
            let t = [covered / total, (covered + chord(j)) / total];
            covered += chord(j);
            let next = *self.index.get(j + 1).unwrap_or(&0);
            let last = if next > self.index[j] { next - 1 } else { self.index[j] };
            Piece { between: Some([last, next]), ..Piece::new(self.z[j], self.z[(j + 1) % n], higher(j), t) }
        };
        (0..edges).map(piece).collect()
    }

    /// The turn from one edge to the next, which is zero or a half turn to the right if it is so up to rounding.
    fn turn(&self, before: C, after: C) -> f64 {
        let (turn, blur) = ((after / before).arg(), self.rounding / abs(before).min(abs(after)) / 4.0);
        match turn.abs() {
            size if PI - size <= blur.min(1e-3) => -PI,
            size if size <= blur.min(1e-6) => 0.0,
            _ => turn,
        }
    }

    /// Straight pieces, with their corners.
    pub fn edges(&self) -> Vec<Piece> {
        let mut pieces = self.pieces(|_| &[]);
        for j in 0..pieces.len() {
            let turn = self.turn(pieces[(j + pieces.len() - 1) % pieces.len()].terms[0], pieces[j].terms[0]);
            pieces[j].joint = if turn == 0.0 { Joint::Smooth } else { Joint::Corner(turn) };
        }
        pieces
    }

    /// Where the polygon runs back along itself, gives both sides the same vertices.
    pub fn match_sides(&mut self) {
        let edges = self.edges();
        if edges.iter().all(|edge| edge.joint.turn() != -PI) {
            return;
        }
        let (tree, count, mut inserted) = (BoxTree::of_pieces(&edges), self.z.len(), Vec::new());
        for j in 0..count {
            let (z, own) = (self.z[j], [(j + edges.len() - 1) % edges.len(), j % edges.len()]);
            let mut near = Vec::new();
            tree.search(|bounds| bounds.distance_squared(z) <= self.rounding.powi(2), |k| near.push(k));
            for k in near.into_iter().filter(|k| !own.contains(k)) {
                let is_against = |&own: &usize| self.turn(edges[own].terms[0], edges[k].terms[0]) == -PI;
                let (s, distance) = nearest_on_segment(edges[k].start, edges[k].end, z);
                if distance <= self.rounding && own.iter().any(is_against) {
                    match [k, (k + 1) % count].into_iter().find(|&end| abs(self.z[end] - z) <= self.rounding) {
                        Some(end) => self.z[end] = z,
                        None => inserted.push((k, s, z)),
                    }
                }
            }
        }
        let mut all: Vec<(usize, f64, C)> =
            self.z.iter().enumerate().map(|(k, &z)| (k, 0.0, z)).chain(inserted).collect();
        all.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        all.dedup_by_key(|entry| entry.2);
        (self.z, self.index) = all.into_iter().map(|(k, _, z)| (z, self.index[k])).unzip();
    }
}
