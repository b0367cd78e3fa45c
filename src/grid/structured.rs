//! The finished grid: its nodes, its mask and its boundary patches.

use std::ops::Range;
use std::sync::OnceLock;

use super::chart::Chart;
use super::geography::Geography;
use super::options::Direction;
use super::quality::Quality;
use crate::Complex64;

/// The side from which a node on a slit is seen. All other nodes are the same from both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SlitSide {
    /// From the smaller j, or from the smaller i where the slits are radial.
    Low,
    /// From the greater j or i.
    High,
}

/// A node, with the metric terms from the map's own derivative.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Node {
    /// x + iy.
    pub z: Complex64,
    /// ∂z/∂u, where u is the coordinate along i.
    pub z_u: Complex64,
    /// ∂z/∂v, where v is the coordinate along j.
    pub z_v: Complex64,
}

/// A structured grid of ni × nj nodes. The directions i and j are right-handed.
///
/// | map | u, along i | v, along j |
/// |---|---|---|
/// | rectangle | Re w | Im w |
/// | disk | angle, anticlockwise | 1 − \|w\| |
/// | annulus | angle, anticlockwise | −ln \|w\| |
/// | exterior | angle, clockwise | ln \|w\| |
///
/// In the last three, j = 0 is the wall, i = 0 is its first point, and the last column repeats the first.
#[derive(Clone, Debug)]
pub struct Grid {
    pub(super) chart: Chart,
    /// The values of u and of v.
    pub(super) lines: [Vec<f64>; 2],
    /// The nodes from the low side, i running fastest; NaN outside the region.
    pub(super) z: Vec<Complex64>,
    /// dz/dw at the same nodes.
    pub(super) derivative: Vec<Complex64>,
    /// The index, z and dz/dw of the nodes on slits from the high side, by rising index.
    pub(super) high: Vec<(usize, Complex64, Complex64)>,
    /// The direction that slits run in.
    pub(super) slits: Direction,
    /// Which cells lie in the region, i running fastest.
    pub(super) mask: Vec<bool>,
    /// Which cells inside the outline a coast has taken out of `mask`. It is empty without a coast.
    pub(super) land: Vec<bool>,
    pub(crate) geography: Geography,
    pub(super) patches: Vec<Patch>,
    /// The region's boundaries, for a picture.
    pub(super) outlines: Vec<Vec<Complex64>>,
    pub(super) quality: OnceLock<Quality>,
}

/// A stretch of one grid line that lies on a boundary.
#[derive(Clone, Debug)]
pub(super) struct Patch {
    pub(super) name: String,
    pub(super) along: Direction,
    /// The index that stays the same.
    pub(super) line: usize,
    /// The cells that it passes.
    pub(super) cells: Range<usize>,
    /// Where the region is.
    pub(super) side: SlitSide,
}

impl Grid {
    /// The numbers of nodes, ni and nj.
    pub fn size(&self) -> [usize; 2] {
        self.lines.each_ref().map(Vec::len)
    }

    /// The value of u at each i, or of v at each j.
    pub fn lines(&self, direction: Direction) -> &[f64] {
        &self.lines[direction as usize]
    }

    /// Node (i, j), or `None` where it is outside the region or the grid.
    pub fn node(&self, i: usize, j: usize, side: SlitSide) -> Option<Node> {
        let (u, v) = (*self.lines[0].get(i)?, *self.lines[1].get(j)?);
        let (z, derivative) = self.value(i + j * self.lines[0].len(), side);
        let [w_u, w_v] = self.chart.tangents([u, v]);
        z.is_finite().then(|| Node { z, z_u: derivative * w_u, z_v: derivative * w_v })
    }

    /// Whether each of the (ni − 1)(nj − 1) cells lies in the region and is not land, i running fastest.
    pub fn mask(&self) -> &[bool] {
        &self.mask
    }

    pub(crate) fn outlines(&self) -> &[Vec<Complex64>] {
        &self.outlines
    }

    pub(crate) fn is_exterior(&self) -> bool {
        matches!(self.chart, Chart::Exterior { .. })
    }

    pub(crate) fn is_rectangular(&self) -> bool {
        matches!(self.chart, Chart::Plane)
    }

    /// The place in `high` of a node, if it lies on a slit.
    pub(super) fn on_slit(&self, index: usize) -> Option<usize> {
        self.high.binary_search_by_key(&index, |node| node.0).ok()
    }

    pub(super) fn value(&self, index: usize, side: SlitSide) -> (Complex64, Complex64) {
        match self.on_slit(index) {
            Some(k) if side == SlitSide::High => (self.high[k].1, self.high[k].2),
            _ => (self.z[index], self.derivative[index]),
        }
    }

    /// Whether node (i, j) has two positions.
    pub(crate) fn is_double(&self, i: usize, j: usize) -> bool {
        self.on_slit(i + j * self.lines[0].len()).is_some()
    }

    /// The cells in the region, by their lowest i and j.
    pub(super) fn cells(&self) -> impl Iterator<Item = [usize; 2]> {
        self.cells_of(&self.mask)
    }

    /// The cells that a mask selects.
    pub(super) fn cells_of(&self, mask: &[bool]) -> impl Iterator<Item = [usize; 2]> {
        let columns = self.lines[0].len() - 1;
        (0..mask.len()).filter(|&k| mask[k]).map(move |k| [k % columns, k / columns])
    }

    /// Node `at` as it is seen from the cell or block whose lowest node is `low`.
    pub(super) fn seen_from(&self, low: [usize; 2], at: [usize; 2]) -> (usize, SlitSide) {
        let across = self.slits.across() as usize;
        (at[0] + at[1] * self.lines[0].len(), if at[across] == low[across] { SlitSide::High } else { SlitSide::Low })
    }

    /// The corners of a cell, anticlockwise.
    pub(super) fn corners(&self, [i, j]: [usize; 2]) -> [(usize, SlitSide); 4] {
        [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]].map(|at| self.seen_from([i, j], at))
    }
}
