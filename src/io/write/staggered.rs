//! A rectangular grid as an Arakawa C-grid: its cells' middles, sides and corners, and their measures on the ground.
//!
//! Points are counted in half steps: node (i, j) is point (2i, 2j), and the middle of cell (i, j) is (2i + 1, 2j + 1).
//! A cell's spans are the lines that join the middles of its opposite sides. Only the nodes are used, so the measures
//! are those of the cells that a model sees, however the nodes were placed.

use std::collections::VecDeque;

use crate::{Complex64, Grid, Projection, Result, SlitSide};

pub(super) struct Staggered {
    /// The numbers of cells.
    pub size: [usize; 2],
    /// The points in the plane, and in degrees if there is a projection.
    pub plane: Vec<Complex64>,
    pub globe: Option<Vec<Complex64>>,
    pub wet: Vec<bool>,
    /// Each cell's spans along i and along j, in metres east and north.
    pub spans: Vec<[Complex64; 2]>,
}

impl Staggered {
    pub fn new(grid: &Grid, projection: Option<Projection>) -> Result<Self> {
        let [ni, nj] = grid.size();
        let (nodes, width) = (every_node(grid), 2 * ni - 1);
        let point = |k: usize| {
            let [i, j] = [k % width, k / width].map(|half| [half / 2, half.div_ceil(2)]);
            let [low, high] = j.map(|j| (nodes[i[0] + j * ni] + nodes[i[1] + j * ni]) / 2.0);
            (low + high) / 2.0
        };
        let plane: Vec<_> = (0..width * (2 * nj - 1)).map(point).collect();
        let globe: Option<Vec<_>> =
            projection.map(|projection| plane.iter().map(|&point| projection.to_globe(point)).collect()).transpose()?;
        let cell = |k: usize| [k % (ni - 1), k / (ni - 1)];
        let spans = |k: usize| {
            let middle = 2 * cell(k)[0] + 1 + (2 * cell(k)[1] + 1) * width;
            let Some(globe) = &globe else {
                return Ok([1, width].map(|step| plane[middle + step] - plane[middle - step]));
            };
            // The projection about the middle has true north, and lengthens a span d by only d²/48R² of itself.
            let middle_longitude = globe[middle].re;
            let local = Projection::new(Complex64::new(0.0, globe[middle].im))?;
            let metres = |k: usize| local.to_plane(globe[k] - middle_longitude);
            Ok([metres(middle + 1)? - metres(middle - 1)?, metres(middle + width)? - metres(middle - width)?])
        };
        let cells = 0..grid.mask().len();
        let mut spans: Vec<_> = cells.clone().map(spans).collect::<Result<_>>()?;
        // A hole has no width in i and j. The cells above its slit reach over it to the other shore, and are its land.
        let is_true = |k: usize| (grid.mask()[k] || grid.is_land(k)) && !grid.is_above_slit(cell(k));
        // Cells that were made up may have any size, and must not be the ones that limit a model's time step.
        for way in [0, 1] {
            let lengths = cells.clone().filter(|&k| is_true(k)).map(|k| spans[k][way].norm());
            let least = lengths.min_by(f64::total_cmp).unwrap_or(0.0);
            for k in cells.clone().filter(|&k| !is_true(k)) {
                if spans[k][way].norm() < least {
                    spans[k][way] = Complex64::from_polar(least, spans[k][way].arg());
                }
            }
        }
        let wet = cells.map(|k| grid.mask()[k] && is_true(k)).collect();
        Ok(Self { size: [ni - 1, nj - 1], plane, globe, wet, spans })
    }

    /// The place in `plane` and `globe` of a point, from its half steps.
    pub fn index(&self, [i, j]: [usize; 2]) -> usize {
        i + j * (2 * self.size[0] + 1)
    }
}

/// The nodes from the low side. One outside the region is the fourth corner of a parallelogram on three known ones,
/// which fills the whole rectangle from the concave corners outwards.
fn every_node(grid: &Grid) -> Vec<Complex64> {
    let [ni, nj] = grid.size();
    let node = |k: usize| grid.node(k % ni, k / ni, SlitSide::Low).map_or(f64::NAN.into(), |node| node.z);
    let mut nodes: Vec<Complex64> = (0..ni * nj).map(node).collect();
    let is_cell = |low: &usize| low % ni < ni - 1 && low / ni < nj - 1;
    let mut waiting: VecDeque<_> = (0..ni * nj).filter(is_cell).collect();
    while let Some(low) = waiting.pop_front() {
        let corners = [low, low + 1, low + ni + 1, low + ni];
        let mut missing = (0..4).filter(|&k| !nodes[corners[k]].is_finite());
        if let (Some(k), None) = (missing.next(), missing.next()) {
            let [next, opposite, before] = [1, 2, 3].map(|step| nodes[corners[(k + step) % 4]]);
            nodes[corners[k]] = next + before - opposite;
            waiting.extend([0, 1, ni, ni + 1].iter().filter_map(|&back| corners[k].checked_sub(back)).filter(is_cell));
        }
    }
    nodes
}
