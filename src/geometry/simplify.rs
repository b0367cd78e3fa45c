//! Thins out polygons within a distance, and keeps them from crossing.
//!
//! Douglas and Peucker's rule (1973) replaces a run of vertices by its chord if all lie within the distance, and otherwise
//! splits it at the furthest. Chords that then meet another edge, or pass on the wrong side of a ring, are split again.

use super::piece::nearest_on_segment;
use super::plane::{Bounds, C, abs};
use super::rings::{Budget, Edges, Ring, check, dedup, doubles_back, encloses};
use super::tree::BoxTree;
use crate::error::Result;

/// From this depth on a run is split in its middle half, so that a spiral or a zigzag does not take quadratic time.
const DEPTH: usize = 32;
/// Two chords that make a sharper corner than this, in radians, all but lie on each other.
const SHARPEST: f64 = 1e-3;

/// Leaves out vertices so that each lies within `distance` of the edge that takes its place. A ring's first vertex stays,
/// and so do those that are `fixed`.
pub(crate) fn simplify<T: Copy>(rings: &mut [Ring<T>], distance: f64, fixed: impl Fn(&(C, T)) -> bool) -> Result<()> {
    check(rings)?;
    rings.iter_mut().for_each(dedup);
    let mut thinned: Vec<Thinned> = rings.iter().map(|ring| Thinned::new(ring, distance, &fixed)).collect();
    let firsts: Vec<C> = rings.iter().map(|ring| ring[0].0).collect();
    let tree = BoxTree::of_points(&firsts);
    let mut budget = Budget::new(10 * rings.iter().map(Vec::len).sum::<usize>());
    for round in 0.. {
        let coarse: Vec<Ring<usize>> = thinned.iter().map(Thinned::ring).collect();
        let mut wrong: Vec<_> = Edges::new(&coarse)?.meetings()?.iter().flat_map(|meeting| meeting.edges).collect();
        for (r, ring) in coarse.iter().enumerate() {
            let vertex = |k: usize| ring[k % ring.len()];
            for k in 0..ring.len() {
                let run = thinned[r].run(vertex(k).1, vertex(k + 1).1);
                if doubles_back([k, k + 1, k + 2].map(|k| vertex(k).0), SHARPEST).is_some() {
                    wrong.extend([(r, k), (r, (k + 1) % ring.len())]);
                }
                // What lies between a run and its chord changes sides: another ring, or the rest of this one.
                let (bounds, mut others) = (Bounds::of(run.iter().copied()), vec![vertex(k + 2).0]);
                if run.len() > 2 {
                    tree.search(|other| other.meets(&bounds), |s| others.extend((s != r).then_some(firsts[s])));
                    budget.spend(others.len() * run.len())?;
                    wrong.extend(others.iter().any(|&z| encloses(run.iter().copied(), z)).then_some((r, k)));
                }
            }
        }
        wrong.sort_unstable();
        wrong.dedup();
        // An edge that meets another and has nothing to give back is the outline's own fault.
        let mut is_done = true;
        for (r, k) in wrong {
            let [from, to] = [k, (k + 1) % coarse[r].len()].map(|k| coarse[r][k].1);
            is_done &= !thinned[r].split(from, to, round, true);
        }
        if is_done {
            break;
        }
    }
    for (ring, thinned) in rings.iter_mut().zip(thinned) {
        let mut kept = thinned.kept.into_iter();
        ring.retain(|_| kept.next() == Some(true));
    }
    Ok(())
}

/// One ring, and the vertices that it keeps so far.
struct Thinned {
    /// The first comes again at the end.
    points: Vec<C>,
    kept: Vec<bool>,
    distance: f64,
}

impl Thinned {
    fn new<T>(ring: &Ring<T>, distance: f64, fixed: impl Fn(&(C, T)) -> bool) -> Self {
        let points: Vec<C> = ring.iter().chain(&ring[..1]).map(|vertex| vertex.0).collect();
        let mut kept: Vec<bool> = ring.iter().map(fixed).collect();
        kept[0] = true;
        let mut thinned = Self { points, kept, distance };
        // The second and third rounds see to it that a small ring keeps a triangle.
        for round in 0..3 {
            let kept: Vec<usize> = thinned.ring().iter().map(|vertex| vertex.1).collect();
            for (k, &from) in kept.iter().enumerate().filter(|_| round == 0 || kept.len() < 3) {
                thinned.split(from, kept[(k + 1) % kept.len()], 0, round > 0);
            }
        }
        thinned
    }

    fn ring(&self) -> Ring<usize> {
        (0..self.kept.len()).filter(|&j| self.kept[j]).map(|j| (self.points[j], j)).collect()
    }

    /// The points from one kept vertex to the next.
    fn run(&self, from: usize, to: usize) -> &[C] {
        &self.points[from..=if to == 0 { self.kept.len() } else { to }]
    }

    /// Keeps vertices of a run until it is within the distance, and at least one if `forced`. Says whether it kept any.
    fn split(&mut self, from: usize, to: usize, depth: usize, forced: bool) -> bool {
        let run = self.run(from, to);
        let (last, ends) = (run.len() - 1, [run[0], run[run.len() - 1]]);
        let off = |j: usize| {
            if ends[0] == ends[1] { abs(run[j] - ends[0]) } else { nearest_on_segment(ends[0], ends[1], run[j]).1 }
        };
        let furthest =
            |margin: usize| (1 + margin..last - margin).map(|j| (off(j), j)).max_by(|a, b| a.0.total_cmp(&b.0));
        let Some(worst) = furthest(0).filter(|worst| forced || worst.0 > self.distance) else { return false };
        let at = from + if depth < DEPTH { worst } else { furthest(last / 4).unwrap_or(worst) }.1;
        self.kept[at] = true;
        self.split(from, at, depth + 1, false);
        self.split(at, to, depth + 1, false);
        true
    }
}
