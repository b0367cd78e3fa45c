//! How good the straight-sided cells are that a solver sees.

use crate::Complex64;

/// Measures of a grid's cells, taken with straight sides.
///
/// Skew is the departure from a right angle, in degrees, of the lines that join the middles of opposite sides.
/// The aspect ratio is the longer of those lines over the shorter.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Quality {
    /// Cells in the region.
    pub cells: usize,
    /// Cells that are inside out, whose sides cross, or that have no area.
    pub folded: usize,
    /// The greatest skew.
    pub worst_skew: f64,
    /// The mean skew.
    pub mean_skew: f64,
    /// The greatest aspect ratio.
    pub worst_aspect: f64,
    /// The mean aspect ratio.
    pub mean_aspect: f64,
    /// The smallest area, which is negative for a cell that is inside out.
    pub smallest_area: f64,
    /// The shortest side, leaving out those that meet at a disk's centre as one point.
    pub shortest_side: f64,
    /// The share of the region's area that lies in cells, land included: of an endless region, between the grid's open
    /// sides. It is 1 for an exterior.
    pub cover: f64,
    /// The greatest distance of a wall from the edge of the grid.
    pub widest_gap: f64,
    /// The point of the wall that is so far from it.
    pub gap_place: Complex64,
    /// The least height of the cells on the walls that run along i; infinite if land covers them all.
    pub least_first_cell: f64,
    /// The greatest such height.
    pub greatest_first_cell: f64,
    /// The greatest ratio of two neighbouring steps on a line that leaves those walls.
    pub growth_across: f64,
    /// The greatest ratio of two neighbouring steps along those walls.
    pub growth_along: f64,
}

/// The measures, and the places that warnings name.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Survey {
    pub quality: Quality,
    pub fold: Complex64,
    /// Of the greatest growth along the walls, and across.
    pub growth: [Complex64; 2],
    /// The largest ratio by which a step on any line is shorter than both its neighbours, and its place.
    pub sliver: (f64, Complex64),
}
