//! The finished grid: its nodes, its mask and its boundary patches.

use std::ops::Range;
use std::sync::OnceLock;

use super::chart::Chart;
use super::geography::Geography;
use super::options::Direction;
use super::quality::Survey;
use super::support::filled;
use crate::Complex64;
use crate::error::Result;

pub(super) const NOWHERE: Complex64 = Complex64::new(f64::NAN, f64::NAN);

/// The names of the periodic sides. Edge k of the second is edge k of the first, a period on and the other way.
pub(crate) const PERIODIC: [&str; 2] = ["periodic_0", "periodic_1"];

/// The start of the name of a hole's boundary, which the hole's number follows.
pub(crate) const HOLE: &str = "hole_";

/// The side from which a node on a slit is seen. All other nodes are the same from both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SlitSide {
    /// From the smaller j, or from the smaller i where the slits are radial.
    Low,
    /// From the greater j or i.
    High,
}

/// A node, with its metric terms: from the map's own derivative, or in a fitted grid from differences of the nodes.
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
///
/// A strip has u + iv = w, and a half-plane the same over the w of its height. If they are periodic, u + iv is 2πw over the
/// image's period, and the last column is the first moved by [`Grid::period`].
///
/// In a fitted grid u and v are i and j themselves. A C-grid's row j = 0 comes in along the wake, goes clockwise round the
/// body, and goes out along the wake again.
#[derive(Clone, Debug)]
pub struct Grid {
    pub(super) chart: Chart,
    /// The values of u and of v.
    pub(super) lines: [Vec<f64>; 2],
    /// The nodes from the low side, i running fastest; NaN outside the region.
    pub(super) z: Vec<Complex64>,
    /// dz/dw at the same nodes. A fitted grid has none.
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
    /// The cells on each side of a C-grid's cut.
    pub(super) wake: usize,
    /// The cells before the blade of a passage, and behind it.
    pub(super) passage: [usize; 2],
    /// Whether the caller chose the direction of a passage's periodic sides.
    pub(super) is_steered: bool,
    pub(super) collars: Vec<Grid>,
    /// Of a collar: the node of the main grid that each of its last row is, but for the repeated one.
    pub(super) rim: Vec<(usize, SlitSide)>,
    /// The holes that the grid passes over.
    pub(super) left_out: Vec<usize>,
    /// Why the region has no fitted grid, if it has none.
    pub(super) refusal: Option<String>,
    /// The map's crowding and its place, where the rectangle would be free of it.
    pub(super) crowding: Option<(f64, Complex64)>,
    pub(super) quality: OnceLock<Survey>,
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

impl Patch {
    /// Whether the region is on the left of one who walks the way that the index rises.
    pub(super) fn rises(&self) -> bool {
        (self.along == Direction::I) == (self.side == SlitSide::High)
    }
}

impl Grid {
    /// A grid of whole rows, whose nodes are yet to be set.
    pub(super) fn blank(chart: Chart, [ni, nj]: [usize; 2]) -> Result<Self> {
        Ok(Self {
            chart,
            lines: [ni, nj].map(|count| (0..count).map(|k| k as f64).collect()),
            z: filled(ni * nj, NOWHERE)?,
            derivative: Vec::new(),
            high: Vec::new(),
            slits: Direction::I,
            mask: filled((ni - 1) * (nj - 1), true)?,
            land: Vec::new(),
            geography: Geography::default(),
            patches: Vec::new(),
            outlines: Vec::new(),
            wake: 0,
            passage: [0; 2],
            is_steered: false,
            collars: Vec::new(),
            rim: Vec::new(),
            left_out: Vec::new(),
            refusal: None,
            crowding: None,
            quality: OnceLock::new(),
        })
    }

    pub(super) fn set_line(&mut self, i: usize, nodes: impl Iterator<Item = Complex64>) {
        self.z[i..].iter_mut().step_by(self.lines[0].len()).zip(nodes).for_each(|(z, node)| *z = node);
    }

    /// Adds a boundary on the first or the last line of a direction.
    pub(super) fn add_patch(&mut self, name: &str, along: Direction, line: usize, cells: Range<usize>) {
        let side = if line == 0 { SlitSide::High } else { SlitSide::Low };
        self.patches.push(Patch { name: name.into(), along, line, cells, side });
    }

    /// Adds the first and last columns as boundaries, if they are a period apart.
    pub(super) fn add_periodic_sides(&mut self) {
        let [ni, nj] = self.size();
        if self.chart.is_periodic() && !self.chart.is_ring() {
            PERIODIC.iter().zip([0, ni - 1]).for_each(|(name, i)| self.add_patch(name, Direction::J, i, 0..nj - 1));
        }
    }

    /// Moves a node, as it is seen from one side.
    pub(super) fn set(&mut self, (index, side): (usize, SlitSide), z: Complex64) {
        match self.on_slit(index) {
            Some(k) if side == SlitSide::High => self.high[k].1 = z,
            _ => self.z[index] = z,
        }
    }

    /// Makes the last column the first to the last bit, or that moved by the period.
    pub(super) fn close_seam(&mut self) {
        let ni = self.lines[0].len();
        if self.chart.is_periodic() {
            self.z.chunks_mut(ni).for_each(|row| row[ni - 1] = self.chart.moved(row[0], 1.0));
            self.derivative.chunks_mut(ni).for_each(|row| row[ni - 1] = row[0]);
            for k in 0..self.high.len() {
                if let (true, Some(first)) =
                    (self.high[k].0 % ni == ni - 1, self.on_slit((self.high[k].0 + 1).wrapping_sub(ni)))
                {
                    self.high[k].1 = self.chart.moved(self.high[first].1, 1.0);
                }
            }
        }
    }

    /// Whether the nodes were placed by length.
    pub(super) fn is_fitted(&self) -> bool {
        self.derivative.is_empty()
    }

    /// The cells on each side of a C-grid's wake cut, or 0. For i up to that, nodes (i, 0) and (ni − 1 − i, 0) are one.
    pub fn wake_cells(&self) -> usize {
        self.wake
    }

    /// The step from each node of the first periodic side to its partner, if the grid has such sides. They are the first and
    /// last columns, or in a blade passage the ends of the first and last rows.
    pub fn period(&self) -> Option<Complex64> {
        self.chart.period()
    }

    /// The cells along i before the blade of a passage and behind it, or zeros. Nodes (i, 0) and (i, nj − 1) are a period
    /// apart there.
    pub fn passage_cells(&self) -> [usize; 2] {
        self.passage
    }

    /// The O-grids round the further boundaries of a fitted grid. The last row of each is the two sides of a slit of this one.
    pub fn collars(&self) -> &[Grid] {
        &self.collars
    }

    /// This grid, and then its collars.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Grid> {
        std::iter::once(self).chain(&self.collars)
    }

    /// The numbers of nodes, ni and nj.
    pub fn size(&self) -> [usize; 2] {
        self.lines.each_ref().map(Vec::len)
    }

    /// The value of u at each i, or of v at each j.
    pub fn lines(&self, direction: Direction) -> &[f64] {
        &self.lines[direction as usize]
    }

    /// Whether each of the (ni − 1)(nj − 1) cells lies in the region and is not land, i running fastest.
    pub fn mask(&self) -> &[bool] {
        &self.mask
    }

    pub(crate) fn outlines(&self) -> &[Vec<Complex64>] {
        &self.outlines
    }

    pub(crate) fn is_exterior(&self) -> bool {
        self.chart.is_exterior()
    }

    pub(crate) fn is_rectangular(&self) -> bool {
        matches!(self.chart, Chart::Plane | Chart::Band { .. })
    }

    /// The place in `high` of a node, if it lies on a slit.
    pub(super) fn on_slit(&self, index: usize) -> Option<usize> {
        self.high.binary_search_by_key(&index, |node| node.0).ok()
    }

    pub(super) fn value(&self, index: usize, side: SlitSide) -> (Complex64, Complex64) {
        match self.on_slit(index) {
            Some(k) if side == SlitSide::High => (self.high[k].1, self.high[k].2),
            _ => (self.z[index], self.derivative.get(index).copied().unwrap_or(NOWHERE)),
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

    /// Each edge of a patch, with the region on its left.
    pub(super) fn patch_edges(&self) -> impl Iterator<Item = (&Patch, [(usize, SlitSide); 2])> {
        self.patches.iter().flat_map(move |patch| {
            let node = move |cell: usize, k: usize| {
                // A periodic side may cross a slit.
                let across = if k == cell { SlitSide::High } else { SlitSide::Low };
                let side = if (patch.along, self.slits) == (Direction::J, Direction::I) { across } else { patch.side };
                // A circular slit may run on over the seam.
                let last = self.lines[patch.along as usize].len() - 1;
                let k = if k > last { k - last } else { k };
                let [i, j] = patch.along.pair(k, patch.line);
                (i + j * self.lines[0].len(), side)
            };
            patch
                .cells
                .clone()
                .map(move |k| (patch, if patch.rises() { [k, k + 1] } else { [k + 1, k] }.map(|at| node(k, at))))
        })
    }

    /// The positions of a cell's corners, anticlockwise.
    pub(super) fn corner_points(&self, cell: [usize; 2]) -> [Complex64; 4] {
        self.corners(cell).map(|(index, side)| self.value(index, side).0)
    }

    /// The corners of a cell, anticlockwise.
    pub(super) fn corners(&self, [i, j]: [usize; 2]) -> [(usize, SlitSide); 4] {
        [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]].map(|at| self.seen_from([i, j], at))
    }
}
