//! Cuts blocks until they meet face to whole face, and says what lies beyond each face.
//!
//! Two faces are joined where they have the same point numbers, so a seam, a wake cut and the border of two blocks are
//! one case. A block is cut wherever a face stops meeting one and the same face, and each cut runs on through its joins.

use std::collections::{BTreeSet, HashMap};
use std::ops::RangeInclusive;

use crate::control::available;
use crate::error::{Result, fail};

/// Bytes allowed for an edge of a block in the tables here, with the slack of a hash map.
const EDGE_BYTES: usize = 160;

/// One of a block's four faces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Flank {
    /// The direction that it runs in: 0 for i and 1 for j.
    pub along: usize,
    /// Whether the other index has its last value there, and not its first.
    pub last: bool,
}

impl Flank {
    fn all() -> impl Iterator<Item = Self> {
        [0, 1].into_iter().flat_map(|along| [false, true].map(|last| Self { along, last }))
    }

    /// Whether the block is on the left of one who walks the way that the index rises.
    fn rises(self) -> bool {
        (self.along == 0) != self.last
    }
}

/// Nodes along a face of a panel, counted from 0 within the panel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Stretch {
    pub panel: usize,
    pub flank: Flank,
    pub nodes: [usize; 2],
}

/// What lies beyond a stretch.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Beyond<'a> {
    /// The same points, in the same order.
    Join(Stretch),
    Boundary(&'a str),
    /// Nothing: the stretch is a single point.
    Pole,
}

/// The point number of node (i, j) of a block.
type Numbering<'a> = &'a dyn Fn(usize, [usize; 2]) -> u32;

/// A rectangle of a block's nodes.
#[derive(Clone, Debug)]
pub(crate) struct Panel {
    pub block: usize,
    pub nodes: [RangeInclusive<usize>; 2],
}

impl Panel {
    pub(crate) fn size(&self) -> [usize; 2] {
        self.nodes.clone().map(Iterator::count)
    }

    /// The point numbers of edge `k` of a face, with the panel on the left.
    fn edge(&self, number: Numbering, flank: Flank, k: usize) -> [u32; 2] {
        let across = &self.nodes[1 - flank.along];
        (if flank.rises() { [k, k + 1] } else { [k + 1, k] }).map(|k| {
            let mut at = [*if flank.last { across.end() } else { across.start() }; 2];
            at[flank.along] = self.nodes[flank.along].start() + k;
            number(self.block, at)
        })
    }
}

/// Panels, and where each edge of their faces is.
pub(crate) struct Joins<'a> {
    number: Numbering<'a>,
    pub panels: Vec<Panel>,
    edges: HashMap<[u32; 2], (usize, Flank, usize)>,
}

impl<'a> Joins<'a> {
    /// Cuts right-handed blocks with these nodes into panels, of which each face meets one whole face or none.
    pub(crate) fn new(blocks: impl Iterator<Item = [RangeInclusive<usize>; 2]>, number: Numbering<'a>) -> Result<Self> {
        let whole = Self::of(number, blocks.enumerate().map(|(block, nodes)| Panel { block, nodes }).collect())?;
        let cuts = whole.cuts();
        let count: usize = cuts.iter().map(|[i, j]| (i.len() - 1) * (j.len() - 1)).sum();
        available(count * size_of::<Panel>(), "the list of the grid's blocks")?;
        let mut panels = Vec::with_capacity(count);
        for (panel, cuts) in whole.panels.iter().zip(&cuts) {
            let spans = |along: usize| {
                let lines = cuts[along].iter().map(move |k| panel.nodes[along].start() + k);
                lines.clone().zip(lines.skip(1)).map(|(from, to)| from..=to)
            };
            panels.extend(spans(1).flat_map(|j| spans(0).map(move |i| Panel { nodes: [i, j.clone()], ..*panel })));
        }
        Self::of(number, panels)
    }

    fn of(number: Numbering<'a>, panels: Vec<Panel>) -> Result<Self> {
        let count: usize = panels.iter().flat_map(Panel::size).map(|nodes| 2 * (nodes - 1)).sum();
        available(count * EDGE_BYTES, "the list of the joins of the grid's blocks")?;
        let mut joins = Self { number, panels, edges: HashMap::with_capacity(count) };
        for (p, panel) in joins.panels.iter().enumerate() {
            for flank in Flank::all() {
                let edges = (0..panel.size()[flank.along] - 1).map(|k| (panel.edge(number, flank, k), (p, flank, k)));
                joins.edges.extend(edges.filter(|([a, b], _)| a != b));
            }
        }
        Ok(joins)
    }

    /// The edge that is the same as edge `k` of a face, with its nodes in the same order.
    fn partner(&self, panel: usize, flank: Flank, k: usize) -> Option<Stretch> {
        let [a, b] = self.panels[panel].edge(self.number, flank, k);
        let &(panel, other, k) = self.edges.get(&[b, a])?;
        Some(Stretch {
            panel,
            flank: other,
            nodes: if other.rises() == flank.rises() { [k + 1, k] } else { [k, k + 1] },
        })
    }

    /// For each panel, the values of i and of j to cut at, its ends among them.
    fn cuts(&self) -> Vec<[BTreeSet<usize>; 2]> {
        let mut waiting = Vec::new();
        for (panel, size) in self.panels.iter().map(Panel::size).enumerate() {
            for flank in Flank::all() {
                for k in 1..size[flank.along] - 1 {
                    let place = |edge, end: usize| {
                        self.partner(panel, flank, edge).map(|other| (other.panel, other.flank, other.nodes[end]))
                    };
                    // A face that doubles back on itself at a node meets itself there.
                    if place(k - 1, 1) != place(k, 0) || place(k, 0) == Some((panel, flank, k)) {
                        waiting.push((panel, flank.along, k));
                    }
                }
            }
        }
        let mut cuts: Vec<_> =
            self.panels.iter().map(|panel| panel.size().map(|n| BTreeSet::from([0, n - 1]))).collect();
        while let Some((panel, along, k)) = waiting.pop() {
            if cuts[panel][along].insert(k) {
                for last in [false, true] {
                    let met = self.partner(panel, Flank { along, last }, k);
                    waiting.extend(met.map(|other| (other.panel, other.flank.along, other.nodes[0])));
                }
            }
        }
        cuts
    }

    /// Every face of every panel, in stretches that each have one thing beyond them. A join is listed from both sides.
    pub(crate) fn stretches<'b>(
        &self,
        boundary: impl Iterator<Item = (&'b str, [u32; 2])>,
    ) -> Result<Vec<(Stretch, Beyond<'b>)>> {
        available(self.edges.len() * EDGE_BYTES, "the list of the grid's boundary conditions")?;
        let names: HashMap<_, _> = boundary.map(|(name, points)| (points, name)).collect();
        let mut all: Vec<(Stretch, Beyond)> = Vec::new();
        for (panel, flank) in (0..self.panels.len()).flat_map(|panel| Flank::all().map(move |flank| (panel, flank))) {
            for k in 0..self.panels[panel].size()[flank.along] - 1 {
                let points = self.panels[panel].edge(self.number, flank, k);
                let beyond = match (self.partner(panel, flank, k), names.get(&points)) {
                    (Some(other), _) => Beyond::Join(other),
                    (_, Some(name)) => Beyond::Boundary(name),
                    _ if points[0] == points[1] => Beyond::Pole,
                    _ => fail!(Internal, "a face of block {} is neither joined nor on a boundary", panel + 1),
                };
                match (all.last_mut().filter(|_| k > 0), beyond) {
                    (Some((own, Beyond::Join(other))), Beyond::Join(next)) => {
                        (own.nodes[1], other.nodes[1]) = (k + 1, next.nodes[1]);
                    }
                    (Some((own, before)), _) if *before == beyond => own.nodes[1] = k + 1,
                    _ => all.push((Stretch { panel, flank, nodes: [k, k + 1] }, beyond)),
                }
            }
        }
        Ok(all)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The size of each panel, and the number of joins, each of which has the same points on two whole faces.
    fn joined(blocks: &[[usize; 2]], number: Numbering, named: &[Vec<u32>]) -> (Vec<[usize; 2]>, usize) {
        let joins = Joins::new(blocks.iter().map(|size| size.map(|n| 0..=n - 1)), number).unwrap();
        let points = |stretch: Stretch| {
            let (panel, [from, to]) = (&joins.panels[stretch.panel], stretch.nodes);
            assert_eq!(from.abs_diff(to) + 1, panel.size()[stretch.flank.along]);
            let edges = (from.min(to)..from.max(to)).map(|k| panel.edge(number, stretch.flank, k));
            let mut points: Vec<_> =
                edges.flat_map(|[a, b]| if stretch.flank.rises() { [a, b] } else { [b, a] }).collect();
            if from > to {
                points.reverse();
            }
            points
        };
        let edges = named.iter().flat_map(|line| line.windows(2)).map(|edge| ("wall", [edge[0], edge[1]]));
        let mut count = 0;
        for (own, beyond) in joins.stretches(edges).unwrap() {
            if let Beyond::Join(other) = beyond {
                assert_ne!((own.panel, own.flank), (other.panel, other.flank));
                assert_eq!(points(own), points(other));
                count += 1;
            }
        }
        (joins.panels.iter().map(Panel::size).collect(), count / 2)
    }

    #[test]
    fn a_wake_cut_parts_a_c_grid_in_three() {
        let number = |_, [i, j]: [usize; 2]| (if j == 0 && i >= 6 { 8 - i } else { i + 9 * j }) as u32;
        let outside = [0, 17].into_iter().chain((18..27).rev()).chain([9, 0]).collect();
        assert_eq!(joined(&[[9, 3]], &number, &[vec![2, 3, 4, 5, 2], outside]), (vec![[3, 3], [5, 3], [3, 3]], 3));
    }

    #[test]
    fn a_collar_is_cut_at_the_tips_of_its_slit() {
        // Blocks 0 and 1 meet on a row of five nodes, and part at its middle one. The collar starts at that one.
        const SLIT: [u32; 5] = [7, 8, 99, 6, 7];
        let number = |block, [i, j]: [usize; 2]| match (block, i, j) {
            (1, 2, 0) => 99,
            (2, _, 0) => 50 + (4 - i as u32) % 4,
            (2, _, _) => SLIT[4 - i],
            _ => (i + 5 * (j + block)) as u32,
        };
        let outside = vec![0, 1, 2, 3, 4, 9, 14, 13, 12, 11, 10, 5, 0];
        let (panels, joins) = joined(&[[5, 2], [5, 2], [5, 2]], &number, &[outside, vec![50, 53, 52, 51, 50]]);
        assert_eq!((panels.len(), joins), (4 + 3 + 3, 3 + 2 + 3 + 2 + 3));
    }
}
