//! Closed polygons that are not yet known to bound anything: their areas, their nesting, and where their edges meet.

use super::crossing::separation;
use super::piece::Piece;
use super::plane::{Bounds, C, EPS, Frame, abs, cross, in_range, show};
use super::tree::BoxTree;
use crate::control::available;
use crate::error::{Result, fail};
use std::collections::HashMap;

/// What a vertex takes while its rings are searched, with its copies and its share of the tree.
const BYTES_PER_VERTEX: usize = 500;
/// A search gives up after this many pairs of edges, which take a second or two, and this many more an edge.
const PAIRS: (usize, usize) = (30_000_000, 100);
/// Edges this many roundings apart touch.
const TOUCH: f64 = 8.0;

/// A polygon's vertices, each with whatever the caller wants to know of it afterwards. The first is not repeated.
pub(crate) type Ring<T> = Vec<(C, T)>;

/// A point as a key, the same for both zeros.
pub(crate) fn key(z: C) -> [u64; 2] {
    [z.re + 0.0, z.im + 0.0].map(f64::to_bits)
}

/// The edges of a closed polygon.
pub(crate) fn edges(points: impl Iterator<Item = C> + Clone) -> impl Iterator<Item = [C; 2]> {
    points.clone().zip(points.cycle().skip(1)).map(|(a, b)| [a, b])
}

/// Positive for a polygon that runs anticlockwise.
pub(crate) fn signed_area(points: impl Iterator<Item = C> + Clone) -> f64 {
    let origin = points.clone().next().unwrap_or_default();
    edges(points).map(|[a, b]| cross(a - origin, b - origin)).sum::<f64>() / 2.0
}

/// Whether the edge crosses the ray that runs to the right from `z`.
fn crosses_ray(a: C, b: C, z: C) -> bool {
    (a.im > z.im) != (b.im > z.im) && (cross(b - a, z - a) > 0.0) == (b.im > a.im)
}

pub(crate) fn encloses(points: impl Iterator<Item = C> + Clone, z: C) -> bool {
    edges(points).filter(|&[a, b]| crosses_ray(a, b, z)).count() % 2 == 1
}

/// Checks that the rings can be worked on, and returns their box.
pub(crate) fn check<T>(rings: &[Ring<T>]) -> Result<Bounds> {
    let points = || rings.iter().flatten().map(|vertex| vertex.0);
    if let Some(z) = points().find(|&z| !in_range(z)) {
        fail!(Argument, "the point {} is beyond 1e100", show(z));
    }
    available(BYTES_PER_VERTEX * points().count(), "working on the outline")?;
    Ok(Bounds::of(points()))
}

/// Leaves out each vertex that repeats the one before it.
pub(crate) fn dedup<T>(ring: &mut Ring<T>) {
    ring.dedup_by_key(|vertex| vertex.0);
    if ring.len() > 1 && ring[0].0 == ring[ring.len() - 1].0 {
        ring.pop();
    }
}

/// Takes out every pair of edges that run opposite ways between the same two places, and joins what is left into rings.
/// Polygons that share an edge become one, and a hole that hung from its shore becomes an island. Returns a vertex of each pair.
pub(crate) fn dissolve<T: Copy>(rings: &mut Vec<Ring<T>>, place: impl Fn(C) -> Option<[u64; 2]>) -> Vec<(C, T)> {
    let (vertices, mut next) = (rings.concat(), Vec::new());
    for ring in rings.iter() {
        let first = next.len();
        next.extend((1..=ring.len()).map(|k| first + k % ring.len()));
    }
    let (mut open, mut pairs) = (HashMap::new(), Vec::new());
    for j in 0..vertices.len() {
        let Some((a, b)) = place(vertices[j].0).zip(place(vertices[next[j]].0)).filter(|(a, b)| a != b) else {
            continue;
        };
        if let Some(i) = open.remove(&(b, a)) {
            // Both edges shrink to nothing.
            next.swap(i, j);
            pairs.push(vertices[i]);
        } else {
            open.insert((a, b), j);
        }
    }
    if !pairs.is_empty() {
        rings.clear();
        let mut seen = vec![false; vertices.len()];
        for first in 0..vertices.len() {
            let onward = std::iter::successors(Some(first), |&j| Some(next[j]));
            let mut ring: Ring<T> =
                onward.take_while(|&j| !std::mem::replace(&mut seen[j], true)).map(|j| vertices[j]).collect();
            ring.dedup_by(|a, b| place(a.0).is_some() && place(a.0) == place(b.0));
            dedup(&mut ring);
            rings.extend((ring.len() >= 3).then_some(ring));
        }
    }
    pairs
}

/// An edge: its ring, and the vertex that it starts at.
pub(super) type Edge = (usize, usize);

/// Two edges that are not neighbours, and the share of the way along each at which they cross or touch.
pub(super) struct Meeting {
    pub edges: [Edge; 2],
    pub at: [f64; 2],
}

/// The edges of some rings, indexed for searching.
pub(crate) struct Edges {
    pieces: Vec<Piece>,
    names: Vec<Edge>,
    lengths: Vec<usize>,
    tree: BoxTree,
    frame: Frame,
    /// The distance within which two points are the same, in the caller's units.
    pub(super) rounding: f64,
}

impl Edges {
    pub fn new<T>(rings: &[Ring<T>]) -> Result<Self> {
        let bounds = check(rings)?;
        let frame = if bounds.diagonal().is_normal() { Frame::fitting(bounds) } else { Frame::IDENTITY };
        let (mut pieces, mut names) = (Vec::new(), Vec::new());
        for (r, ring) in rings.iter().enumerate() {
            for (k, [a, b]) in edges(ring.iter().map(|vertex| frame.inward(vertex.0))).enumerate() {
                pieces.push(Piece::new(a, b, &[], [0.0, 1.0]));
                names.push((r, k));
            }
        }
        let (tree, lengths) = (BoxTree::of_pieces(&pieces), rings.iter().map(Vec::len).collect());
        Ok(Self { pieces, names, lengths, tree, frame, rounding: TOUCH * EPS * bounds.magnitude() })
    }

    /// Every place where two edges meet, other than at the vertex between neighbours.
    pub(super) fn meetings(&self) -> Result<Vec<Meeting>> {
        let (gap, mut budget) = (self.rounding / self.frame.unit, Budget::new(self.pieces.len()));
        let (mut found, mut near) = (Vec::new(), Vec::new());
        for (i, a) in self.pieces.iter().enumerate() {
            self.tree.search_along(a, gap, |j| near.push(j));
            budget.spend(near.len())?;
            for j in near.drain(..).filter(|&j| j > i) {
                let (edges @ [(r, k), (s, l)], b) = ([self.names[i], self.names[j]], &self.pieces[j]);
                let (distance, at) = separation([a.start, a.end], [b.start, b.end]);
                if distance <= gap && !(r == s && (l - k == 1 || l - k + 1 == self.lengths[r])) {
                    found.push(Meeting { edges, at });
                }
            }
            if found.len() > 4 * self.pieces.len() {
                return Err(budget.spent());
            }
        }
        Ok(found)
    }

    /// The distance from `z` to the nearest edge that does not pass through it, or `within` if that is less.
    pub(super) fn clearance(&self, z: C, within: f64) -> f64 {
        let (z, unit) = (self.frame.inward(z), self.frame.unit);
        let distance = |j: usize, least: f64| {
            let found = self.pieces[j].nearest(z, least).map(|(_, distance)| distance);
            found.filter(|&distance| distance * unit > self.rounding).unwrap_or(least)
        };
        self.tree.nearest(z, within / unit, distance) * unit
    }

    /// For each ring, the one that is its shore: itself, unless it is a hole.
    pub fn shores(&self) -> Result<Vec<usize>> {
        let (mut budget, mut first) = (Budget::new(self.pieces.len()), 0);
        let mut around = Vec::new();
        for (r, &length) in self.lengths.iter().enumerate() {
            // A ring may touch another at a vertex, but hardly halfway along its longest edge.
            let longest = self.pieces[first..first + length].iter().max_by(|a, b| a.length.total_cmp(&b.length));
            let z = longest.map_or(C::ZERO, |piece| piece.point(0.5));
            let mut crossed = Vec::new();
            self.tree.search(
                |bounds| bounds.low.im <= z.im && z.im <= bounds.high.im && z.re <= bounds.high.re,
                |j| crossed.push(j),
            );
            budget.spend(crossed.len())?;
            crossed.retain(|&j| self.names[j].0 != r && crosses_ray(self.pieces[j].start, self.pieces[j].end, z));
            crossed.iter_mut().for_each(|j| *j = self.names[*j].0);
            crossed.sort_unstable();
            let odd = crossed.chunk_by(|a, b| a == b).filter(|same| same.len() % 2 == 1);
            around.push(odd.map(|same| same[0]).collect::<Vec<_>>());
            first += length;
        }
        let shore = |r: usize| {
            let nearest = around[r].iter().copied().find(|&other| around[other].len() + 1 == around[r].len());
            nearest.filter(|_| around[r].len() % 2 == 1).unwrap_or(r)
        };
        Ok((0..around.len()).map(shore).collect())
    }
}

/// The work that a search may still do.
pub(super) struct Budget(usize);

impl Budget {
    pub fn new(edges: usize) -> Self {
        Self(PAIRS.0 + PAIRS.1 * edges)
    }

    pub fn spend(&mut self, pairs: usize) -> Result<()> {
        self.0 = self.0.checked_sub(pairs).ok_or_else(|| self.spent())?;
        Ok(())
    }

    fn spent(&self) -> crate::Error {
        let message = "the outline is too tangled to search within the limit on work; check the order of its points";
        crate::Error::new(crate::ErrorKind::Limit, message)
    }
}

/// Whether the way from `a` through `b` to `c` comes back within this angle, and how far apart the two ways then get.
pub(super) fn doubles_back([a, b, c]: [C; 3], angle: f64) -> Option<f64> {
    let (behind, ahead) = (a - b, c - b);
    let opening = (ahead * behind.conj()).arg().abs();
    (opening <= angle).then(|| opening * abs(behind).min(abs(ahead)))
}
