//! Moves the nodes round cells that are folded or nearly flat.
//!
//! The lines never cross, but a long cell's straight sides can, where lines run close together round a bend or leave an
//! acute corner. Each node there is moved in turn to lower Σ (aim − sin θ)₊² + μ·ln²(length/old length) over the corners
//! and sides that it touches. P. Knupp, "Hexahedral and tetrahedral mesh untangling", Eng. Comput. 17 (2001), untangles
//! meshes with such a one-sided sum.
//!
//! Boundary nodes stay, and those next to a wall only swing round theirs, so that the first cell keeps its height.

use std::collections::BTreeSet;

use crate::Complex64;
use crate::error::Result;
use crate::geometry::{abs, cross};
use crate::grid::structured::Grid;
use crate::grid::support::filled;
use crate::tuning::grids::{FLAT, MEND_AIM, MEND_STIFFNESS, MEND_SWEEPS, MEND_VISITS};

/// Nodes move within this many of a bad cell.
const REACH: isize = 2;

/// A cell's corners, with the old lengths of the sides that follow them. The third and fourth are one at a disk's centre.
struct Cell {
    corners: [Complex64; 4],
    lengths: [f64; 4],
}

impl Cell {
    fn sides(&self) -> [Complex64; 4] {
        [0, 1, 2, 3].map(|k| self.corners[(k + 1) % 4] - self.corners[k])
    }

    /// The sines of its angles, but for those at a disk's centre.
    fn sines(&self) -> impl Iterator<Item = f64> {
        let (sides, count) = (self.sides(), if self.lengths[2] == 0.0 { 2 } else { 4 });
        let lengths = sides.map(abs);
        (0..count).map(move |k| {
            cross(sides[(k + 3) % 4], sides[k]) / (lengths[(k + 3) % 4] * lengths[k]).max(f64::MIN_POSITIVE)
        })
    }

    fn cost(&self) -> f64 {
        let of_angles: f64 = self.sines().map(|d| (MEND_AIM - d / FLAT).max(0.0).powi(2)).sum();
        // r + 1/r − 2 is ln² r near 1, and quicker.
        let stretch = |(k, side): (usize, Complex64)| {
            let ratio = abs(side) / self.lengths[k];
            if self.lengths[k] > 0.0 { MEND_STIFFNESS[k % 2] * (ratio + ratio.recip() - 2.0) } else { 0.0 }
        };
        of_angles + self.sides().into_iter().enumerate().map(stretch).sum::<f64>()
    }
}

impl Grid {
    /// `walls` is 2 if the last row is a wall as well.
    pub(super) fn mend(&mut self, walls: usize) -> Result<()> {
        let [ni, nj] = self.size();
        let mut bad: Vec<[usize; 2]> = self.cells().filter(|&cell| self.is_flat(self, cell)).collect();
        if bad.is_empty() {
            return Ok(());
        }
        crate::control::available(size_of_val(&self.z[..]) * 2, "the grid")?;
        let (old, is_held) = (self.clone(), self.held()?);
        let mut visits = 0;
        for _ in 0..MEND_SWEEPS {
            let nodes = self.free_nodes(&bad, REACH, &is_held);
            visits += nodes.len();
            if visits > MEND_VISITS {
                break;
            }
            for &[i, j] in &nodes {
                let wall = [0, nj - 1].into_iter().take(walls).find(|wall| wall.abs_diff(j) == 1);
                let cells = self.touching([i, j]).map(|cell| self.cell(&old, cell));
                let z = best_place(cells, wall.map(|wall| self.z[i + wall * ni]));
                self.move_node([i, j], z);
            }
            bad = nodes
                .into_iter()
                .flat_map(|node| self.touching(node))
                .filter(|&cell| self.is_flat(&old, cell))
                .collect();
            bad.sort_unstable();
            bad.dedup();
        }
        Ok(())
    }

    /// Whether each node is on a collar's rim.
    pub(super) fn held(&self) -> Result<Vec<bool>> {
        let mut is_held = filled(self.z.len(), false)?;
        self.collars.iter().flat_map(|collar| &collar.rim).for_each(|node| is_held[node.0] = true);
        Ok(is_held)
    }

    /// The nodes within `reach` of some cells, each once, that are neither held nor on a boundary.
    pub(super) fn free_nodes(&self, cells: &[[usize; 2]], reach: isize, is_held: &[bool]) -> Vec<[usize; 2]> {
        let ([ni, nj], is_closed) = (self.size(), self.chart.is_ring());
        let column = |i: isize| {
            if is_closed {
                Some(i.rem_euclid(ni as isize - 1) as usize)
            } else {
                usize::try_from(i).ok().filter(|i| (1..ni - 1).contains(i))
            }
        };
        let near = |&[i, j]: &[usize; 2]| {
            let offsets = (-reach..=reach + 1).flat_map(move |a| (-reach..=reach + 1).map(move |b| [a, b]));
            offsets.filter_map(move |[a, b]| {
                Some([column(i as isize + a)?, j.checked_add_signed(b).filter(|j| (1..nj - 1).contains(j))?])
            })
        };
        let nodes: BTreeSet<[usize; 2]> = cells.iter().flat_map(near).filter(|[i, j]| !is_held[i + j * ni]).collect();
        nodes.into_iter().collect()
    }

    /// The cells round a free node, which is corner k of cell k.
    pub(super) fn touching(&self, [i, j]: [usize; 2]) -> [[usize; 2]; 4] {
        let columns = self.size()[0] - 1;
        let before = (i + columns - 1) % columns;
        [[i, j], [before, j], [before, j - 1], [i, j - 1]]
    }

    /// Moves a free node, with its copy at the seam.
    pub(super) fn move_node(&mut self, [i, j]: [usize; 2], z: Complex64) {
        let ni = self.size()[0];
        self.z[i + j * ni] = z;
        if i == 0 {
            self.z[ni - 1 + j * ni] = z;
        }
    }

    fn cell(&self, old: &Self, cell: [usize; 2]) -> Cell {
        let [corners, before] = [self, old].map(|grid| grid.corner_points(cell));
        Cell { corners, lengths: [0, 1, 2, 3].map(|k| abs(before[(k + 1) % 4] - before[k])) }
    }

    fn is_flat(&self, old: &Self, cell: [usize; 2]) -> bool {
        self.cell(old, cell).sines().any(|sine| sine < FLAT)
    }
}

/// A compass search for the node that is corner k of cell k. With a `pivot` it keeps its distance from that.
fn best_place(mut cells: [Cell; 4], pivot: Option<Complex64>) -> Complex64 {
    let start = cells[0].corners[0];
    let along = (cells[0].corners[3] - cells[2].corners[1]) / 2.0;
    let width = abs(cells[0].corners[1] - cells[2].corners[3]) / 2.0;
    let steps = [along, along * Complex64::I * (width / abs(along)).min(1.0)];
    let mut cost = |z: Complex64| {
        cells.iter_mut().enumerate().for_each(|(k, cell)| cell.corners[k] = z);
        cells.iter().map(Cell::cost).sum::<f64>()
    };
    let mut best = (cost(start), start);
    for share in [0.3, 0.08, 0.02, 0.005] {
        for step in steps.into_iter().flat_map(|step| [step, -step]) {
            let z = best.1 + step * share;
            let z = pivot.map_or(z, |pivot| pivot + (z - pivot) * (abs(start - pivot) / abs(z - pivot)));
            best = Some((cost(z), z)).filter(|tried| tried.0 < best.0).unwrap_or(best);
        }
    }
    best.1
}
