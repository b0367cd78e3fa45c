//! How closely the edge of a grid follows the region's true boundary.

use super::structured::Grid;
use crate::Complex64;
use crate::geometry::{Bounds, BoxTree, nearest_on_segment, rings};

/// Level lines along which areas are summed. They resolve the cover to a few parts in ten thousand.
const SCANS: usize = 2048;

type Edge = [Complex64; 2];

impl Grid {
    /// The edge of the grid with its collars, with the cells on its left.
    fn edge(&self) -> impl Iterator<Item = Edge> {
        let edges = self.parts().flat_map(|part| part.patch_edges().map(move |edge| (part, edge.1)));
        edges.map(|(part, edge)| edge.map(|(index, side)| part.value(index, side).0))
    }

    /// The periods by which a part of a boundary may have been moved: a hole may lie across the periodic sides.
    fn turns(&self, outline: &[Complex64]) -> &'static [f64] {
        let is_hole = || rings::signed_area(outline.iter().copied()) <= 0.0;
        if self.period().is_some() && self.chart.is_periodic() && is_hole() { &[0.0, -1.0] } else { &[0.0] }
    }

    /// The area that is inside both the region and the grid's edge, over the region's.
    pub(super) fn cover(&self) -> f64 {
        if self.is_exterior() {
            return 1.0;
        }
        let Bounds { low, high } = Bounds::of(self.outlines.iter().flatten().copied());
        let scan = |z: Complex64| (z.im - low.im) / (high.im - low.im) * SCANS as f64 - 0.5;
        // Each crossing of a level line: its x, and the change in the winding number of the region and of the grid.
        let mut crossings: Vec<Vec<(f64, [i32; 2])>> = vec![Vec::new(); SCANS];
        let copies =
            self.outlines.iter().flat_map(|outline| self.turns(outline).iter().map(move |&turns| (outline, turns)));
        let of_region = copies.flat_map(|(outline, turns)| {
            rings::edges(outline.iter().copied()).map(move |edge| (edge.map(|z| self.chart.moved(z, turns)), [1, 0]))
        });
        for ([a, b], which) in of_region.chain(self.edge().map(|edge| (edge, [0, 1]))) {
            let (from, to) = (scan(a), scan(b));
            let crossed = from.min(to).ceil() as usize..to.max(from).ceil() as usize;
            for (k, crossings) in crossings.iter_mut().enumerate().take(crossed.end).skip(crossed.start) {
                let x = a.re + (b.re - a.re) * (k as f64 - from) / (to - from);
                crossings.push((x, which.map(|change| if to < from { change } else { -change })));
            }
        }
        let (mut whole, mut covered) = (0.0, 0.0);
        for crossings in &mut crossings {
            crossings.sort_by(|a, b| a.0.total_cmp(&b.0));
            let mut winding = [0, 0];
            for pair in crossings.windows(2) {
                winding = [0, 1].map(|k| winding[k] + pair[0].1[k]);
                let length = if winding[0] > 0 { pair[1].0 - pair[0].0 } else { 0.0 };
                (whole, covered) = (whole + length, covered + if winding[1] > 0 { length } else { 0.0 });
            }
        }
        covered / whole
    }

    /// The greatest distance from a point of an outline to the grid's edge, and that point.
    pub(super) fn widest_gap(&self) -> (f64, Complex64) {
        let edges: Vec<Edge> = self.edge().collect();
        let tree = BoxTree::new(&edges.iter().map(|&edge| Bounds::of(edge)).collect::<Vec<_>>());
        let gap =
            |z: Complex64| tree.nearest(z, f64::INFINITY, |k, _| nearest_on_segment(edges[k][0], edges[k][1], z).1);
        let least = |z: Complex64, turns: &[f64]| {
            (turns.iter().map(|&turns| gap(self.chart.moved(z, turns))).fold(f64::INFINITY, f64::min), z)
        };
        let kept = self.outlines.iter().enumerate().filter(|(boundary, _)| !self.left_out.contains(boundary));
        let gaps = kept.flat_map(|(_, outline)| {
            let turns = self.turns(outline);
            outline.iter().map(move |&z| least(z, turns))
        });
        gaps.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default()
    }
}
