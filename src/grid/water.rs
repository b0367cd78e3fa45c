//! Masks a grid's land, and measures the water that is left.

use super::geography::Water;
use super::mesh::COAST;
use super::structured::{Grid, SlitSide};
use super::support::filled;
use crate::Complex64;
use crate::error::Result;

impl Grid {
    /// What the coast has left of the grid, if it was given one.
    pub fn water(&self) -> Option<Water> {
        self.geography.water
    }

    /// Whether a cell, by its place in the mask, lies inside the outline and is masked as land. Its nodes are finite.
    pub(crate) fn is_land(&self, cell: usize) -> bool {
        self.land.get(cell) == Some(&true)
    }

    /// Whether a cell has a corner on a slit, which it sees from the high side.
    pub(crate) fn is_above_slit(&self, cell: [usize; 2]) -> bool {
        self.corners(cell).iter().any(|&(index, side)| side == SlitSide::High && self.on_slit(index).is_some())
    }

    /// Takes out of the mask each cell whose middle is not wet, in the collars too.
    pub(crate) fn mask_land(&mut self, is_wet: &impl Fn(Complex64) -> Result<bool>) -> Result<()> {
        self.collars.iter_mut().try_for_each(|collar| collar.mask_land(is_wet))?;
        let columns = self.size()[0] - 1;
        let mut land = filled(self.mask.len(), false)?;
        for (k, dry) in land.iter_mut().enumerate() {
            let corners = self.corner_points([k % columns, k / columns]);
            *dry = self.is_land(k) || (self.mask[k] && !is_wet(corners.iter().sum::<Complex64>() / 4.0)?);
        }
        self.mask.iter_mut().zip(&land).for_each(|(inside, dry)| *inside &= !dry);
        (self.land, self.quality) = (land, Default::default());
        Ok(())
    }

    /// The counts of [`Water`], which depend on the mask alone.
    pub(crate) fn count_water(&self) -> Result<Water> {
        let mesh = self.mesh()?;
        let faces = mesh.faces()?;
        // Each cell points to a lower one of its body, or to itself.
        let mut lower = filled(mesh.cells().count(), 0)?;
        lower.iter_mut().enumerate().for_each(|(cell, lower)| *lower = cell);
        let lowest = |lower: &mut [usize], mut cell: usize| {
            while lower[cell] != cell {
                lower[cell] = lower[lower[cell]];
                cell = lower[cell];
            }
            cell
        };
        for (face, neighbour) in &faces.inner {
            let [a, b] = [face.owner, *neighbour].map(|cell| lowest(&mut lower, cell as usize));
            lower[a.max(b)] = a.min(b);
        }
        let mut sizes = filled(lower.len(), 0_usize)?;
        (0..lower.len()).for_each(|cell| sizes[lowest(&mut lower, cell)] += 1);
        Ok(Water {
            land_cells: self.parts().flat_map(|part| &part.land).filter(|&&dry| dry).count(),
            ponds: sizes.iter().filter(|&&size| size > 0).count().saturating_sub(1),
            pond_cells: lower.len() - sizes.iter().max().unwrap_or(&0),
            open_edges: mesh.edges().filter(|edge| edge.0 != COAST).count(),
            ..Water::default()
        })
    }
}
