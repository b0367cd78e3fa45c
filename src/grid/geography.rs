//! What a grid knows of the Earth under it.

use crate::Complex64;

/// What a coast leaves of a grid.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Water {
    /// Cells inside the outline that are masked as land.
    pub land_cells: usize,
    /// Bodies of water, besides the largest, that share no side of a cell with it.
    pub ponds: usize,
    /// The cells of those.
    pub pond_cells: usize,
    /// Sides of wet cells that lie on the outline, where a model needs an open boundary or a wall.
    pub open_edges: usize,
    /// The share of the area of the coast's water that lies outside the outline, from 0 to 1.
    pub outside: f64,
    /// A point of that water, in the coast's coordinates, or 0 if there is none.
    pub place: Complex64,
}

/// What the files need to know beyond the nodes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Geography {
    /// The longitude and latitude that the plane is projected about.
    pub origin: Option<Complex64>,
    pub depth: Option<f64>,
    /// The coast's rings in the plane, for a picture.
    pub shores: Vec<Vec<Complex64>>,
    pub water: Option<Water>,
}
