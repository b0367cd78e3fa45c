//! Smooths away folds that span several cells, which no move of a single node lessens.
//!
//! The nodes round them relax towards |z_j|²·z_ii − 2(z_i·z_j)·z_ij + |z_i|²·z_jj = 0, which makes i and j harmonic in the
//! region (A. M. Winslow, J. Comput. Phys. 1, 1966). That forgets the spacing, so the patch starts small, widens only while
//! folds remain, and leaves each wall's first cell alone.

use crate::Complex64;
use crate::error::Result;
use crate::geometry::dot;
use crate::grid::structured::Grid;
use crate::tuning::grids::{UNTANGLE_SWEEPS, UNTANGLE_VISITS, UNTANGLE_WIDENING};

impl Grid {
    /// `walls` is 2 if the last row is a wall as well. The nodes stay as they were unless fewer cells are left folded.
    pub(super) fn untangle(&mut self, walls: usize) -> Result<()> {
        let mut folded: Vec<[usize; 2]> = self.cells().filter(|&cell| self.is_folded(cell)).collect();
        if folded.is_empty() {
            return Ok(());
        }
        crate::control::available(size_of_val(&self.z[..]) * 2, "the grid")?;
        let (count, old, is_held, rows) = (folded.len(), self.z.clone(), self.held()?, 2..self.size()[1] - walls);
        let mut visits = 0;
        for sweep in 0..UNTANGLE_SWEEPS {
            let reach = 1 + sweep / UNTANGLE_WIDENING;
            visits += folded.len() * (2 * reach + 2).pow(2);
            if folded.is_empty() || visits > UNTANGLE_VISITS {
                break;
            }
            let mut nodes = self.free_nodes(&folded, reach as isize, &is_held);
            nodes.retain(|node| rows.contains(&node[1]));
            nodes.iter().for_each(|&node| self.move_node(node, self.smoothed(node)));
            folded.extend(nodes.into_iter().flat_map(|node| self.touching(node)));
            folded.retain(|&cell| self.is_folded(cell));
            folded.sort_unstable();
            folded.dedup();
        }
        if folded.len() >= count {
            self.z = old;
        }
        Ok(())
    }

    /// The place at which a node obeys the equation.
    fn smoothed(&self, node: [usize; 2]) -> Complex64 {
        let [[own, east, north_east, north], [west, _, _, north_west], [south_west, south, ..], [_, south_east, ..]] =
            self.touching(node).map(|cell| self.corner_points(cell));
        let (z_i, z_j) = ((east - west) / 2.0, (north - south) / 2.0);
        let z_ij = (north_east - north_west - south_east + south_west) / 4.0;
        let sum = z_j.norm_sqr() * (east + west) + z_i.norm_sqr() * (north + south) - 2.0 * dot(z_i, z_j) * z_ij;
        Some(sum / (2.0 * (z_i.norm_sqr() + z_j.norm_sqr()))).filter(|z| z.is_finite()).unwrap_or(own)
    }
}
