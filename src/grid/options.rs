//! What the caller can choose about a grid.

use super::support::filled;
use crate::error::{Result, fail};
use crate::limits;

/// The strongest stretching. Past it the smallest cells drown in rounding.
const STRETCH: f64 = 1e12;

/// One of a grid's two index directions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Along the rectangle's width, or around the wall.
    I,
    /// Along the rectangle's height, or away from the wall.
    J,
}

impl Direction {
    pub(super) const BOTH: [Self; 2] = [Self::I, Self::J];

    pub(super) fn across(self) -> Self {
        Self::BOTH[1 - self as usize]
    }

    /// An index or a coordinate along this direction and one across it, in the order of i and j.
    pub(super) fn pair<T>(self, along: T, across: T) -> [T; 2] {
        if self == Self::I { [along, across] } else { [across, along] }
    }

    pub(super) fn name(self) -> char {
        ['i', 'j'][self as usize]
    }
}

/// How the lines of one direction are spaced in u or v, before they are snapped to corners and slits.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Spacing {
    /// Equal steps.
    #[default]
    Uniform,
    /// Steps that grow steadily, the last being this many times the first.
    Geometric(f64),
    /// Steps that grow from both ends, the middle one being this many times the end ones.
    BothEnds(f64),
    /// Along j only: steps that grow steadily from cells at j = 0 of at most this height, in the region's units.
    /// A line that starts at a corner is exempt: at a convex one its first step is much longer.
    FirstCell(f64),
    /// The lines themselves, as shares of the range that rise from 0 to 1. They fix the number of nodes.
    Given(Vec<f64>),
}

impl Spacing {
    /// A copy of the caller's lines, or an error where memory is short.
    pub(crate) fn given(shares: &[f64]) -> Result<Self> {
        let mut copy = filled(shares.len(), 0.0)?;
        copy.copy_from_slice(shares);
        Ok(Self::Given(copy))
    }
}

/// The size, spacing and extent of a grid. The default is uniform, with cells about square.
#[derive(Clone, Debug, Default)]
pub struct GridOptions {
    pub(super) size: [usize; 2],
    pub(super) spacing: [Spacing; 2],
    pub(super) far_field: Option<f64>,
    /// The distances of the inlet and the outlet.
    pub(super) ends: [Option<f64>; 2],
    pub(super) fitting: Fitting,
    pub(super) keeps_holes: bool,
}

/// What is asked of a fitted grid.
#[derive(Clone, Debug, Default)]
pub(super) struct Fitting {
    is_asked: bool,
    pub is_c_grid: bool,
    pub wake_angle: Option<f64>,
    pub nose: Option<f64>,
    pub tail: Option<f64>,
    pub base_cells: Option<usize>,
    /// y+ and the Reynolds number.
    pub wall_units: Option<[f64; 2]>,
}

impl Fitting {
    /// Whether anything is set that only a body has.
    pub fn needs_section(&self) -> bool {
        let steps = self.nose.or(self.tail).or(self.wake_angle);
        self.is_c_grid || steps.is_some() || self.base_cells.is_some() || self.wall_units.is_some()
    }

    pub fn is_fitted(&self) -> bool {
        self.is_asked || self.needs_section()
    }
}

impl GridOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the numbers of nodes. A 0 is chosen so that cells come out about square.
    pub fn size(&mut self, ni: usize, nj: usize) -> Result<&mut Self> {
        if ni == 1 || nj == 1 {
            fail!(
                Argument,
                "a grid of {ni} x {nj} nodes has no cells; give at least 2 each way, or 0 to have it chosen"
            );
        }
        check_size([ni, nj].map(|n| n.max(2)))?;
        self.size = [ni, nj];
        Ok(self)
    }

    /// Sets the spacing along one direction.
    pub fn spacing(&mut self, direction: Direction, spacing: Spacing) -> Result<&mut Self> {
        match spacing {
            Spacing::Geometric(ratio) | Spacing::BothEnds(ratio) if !(1.0 / STRETCH..=STRETCH).contains(&ratio) => {
                fail!(Argument, "the stretching ratio is {ratio}; give a number between 1e-12 and 1e12")
            }
            Spacing::FirstCell(_) if direction == Direction::I => {
                fail!(Argument, "a first-cell height is measured from j = 0; set it for the direction j")
            }
            Spacing::FirstCell(height) => check_length(height, "first-cell height")?,
            Spacing::Given(ref shares) => {
                check_size([shares.len(), 2])?;
                if !(matches!(shares[..], [0.0, .., 1.0]) && shares.is_sorted_by(|a, b| a < b)) {
                    fail!(Argument, "the lines given along {} must rise strictly from 0 to 1", direction.name());
                }
            }
            _ => {}
        }
        self.spacing[direction as usize] = spacing;
        Ok(self)
    }

    /// Sets the radius of an exterior grid's outer ring, in the region's units. The default is 20 times the size of
    /// the bodies. For a half-plane it is the grid's height, between the ends of its first line.
    pub fn far_field(&mut self, radius: f64) -> Result<&mut Self> {
        check_length(radius, "far-field radius")?;
        self.far_field = Some(radius);
        Ok(self)
    }

    /// Sets how far a grid starts before the given part of its walls and their holes, along the first wall, or before the
    /// blades of a cascade, square to the pitch.
    pub fn inlet(&mut self, distance: f64) -> Result<&mut Self> {
        self.end(0, distance)
    }

    /// Sets how far a grid ends behind them.
    pub fn outlet(&mut self, distance: f64) -> Result<&mut Self> {
        self.end(1, distance)
    }

    fn end(&mut self, end: usize, distance: f64) -> Result<&mut Self> {
        if !(0.0..=limits::COORDINATE).contains(&distance) {
            let name = ["inlet", "outlet"][end];
            fail!(Argument, "the {name}'s distance is {distance}; give 0 or a positive length in the region's units");
        }
        self.ends[end] = Some(distance);
        Ok(self)
    }

    /// Sets whether nodes are placed by length along the walls and away from them. [`Spacing::FirstCell`] is then the
    /// height all along every wall. Each of the options for a body, below, makes the grid fitted as well.
    pub fn fitted(&mut self, is_fitted: bool) -> &mut Self {
        self.fitting.is_asked = is_fitted;
        self
    }

    /// Sets whether the exterior of one body gets a C-grid in place of an O-grid.
    pub fn c_grid(&mut self, is_c_grid: bool) -> &mut Self {
        self.fitting.is_c_grid = is_c_grid;
        self
    }

    /// Sets the direction that a C-grid's wake tends to, anticlockwise from the x axis. The default is the chord's.
    /// For a blade passage it is that of the periodic sides, in place of the map's angle.
    pub fn wake_angle(&mut self, radians: f64) -> Result<&mut Self> {
        if !radians.is_finite() {
            fail!(Argument, "the wake's angle is {radians}; give a finite one");
        }
        self.fitting.wake_angle = Some(radians);
        Ok(self)
    }

    /// Sets the step along the wall at the leading edge of the first body, in the region's units.
    pub fn nose_step(&mut self, step: f64) -> Result<&mut Self> {
        check_length(step, "step at the nose")?;
        self.fitting.nose = Some(step);
        Ok(self)
    }

    /// Sets the step along the wall at the trailing edge of the first body, in the region's units.
    pub fn tail_step(&mut self, step: f64) -> Result<&mut Self> {
        check_length(step, "step at the tail")?;
        self.fitting.tail = Some(step);
        Ok(self)
    }

    /// Sets the number of cells across the first body's blunt base. A C-grid's cut leaves from its middle.
    pub fn base_cells(&mut self, cells: usize) -> Result<&mut Self> {
        if cells < 2 {
            fail!(Argument, "a base needs at least 2 cells across it; give more than {cells}");
        }
        if cells > limits::FITTED_LINES {
            fail!(Limit, "{cells} cells across a base are past the limit of {}; give fewer", limits::FITTED_LINES);
        }
        self.fitting.base_cells = Some(cells);
        Ok(self)
    }

    /// Sets the first cell's height in wall units, for turbulent flow at this Reynolds number of the first body's chord.
    pub fn y_plus(&mut self, y_plus: f64, reynolds: f64) -> Result<&mut Self> {
        if ![y_plus, reynolds].iter().all(|value| (1e-6..=1e15).contains(value)) {
            fail!(Argument, "y+ is {y_plus} and the Reynolds number {reynolds}; give numbers between 1e-6 and 1e15");
        }
        self.fitting.wall_units = Some([y_plus, reynolds]);
        Ok(self)
    }

    /// Sets whether a conformal grid keeps a hole that is so small in the image that its lines make slivers. By default
    /// the grid passes over it, and says so.
    pub fn keep_holes(&mut self, keeps: bool) -> &mut Self {
        self.keeps_holes = keeps;
        self
    }
}

fn check_length(length: f64, name: &str) -> Result<()> {
    if !(length > 0.0 && length <= limits::COORDINATE) {
        fail!(Argument, "the {name} is {length}; give a positive length in the region's units");
    }
    Ok(())
}

pub(super) fn check_size([ni, nj]: [usize; 2]) -> Result<()> {
    if ni.saturating_mul(nj) > limits::GRID_NODES {
        fail!(Limit, "a grid of {ni} x {nj} nodes is past the limit of {} nodes; ask for fewer", limits::GRID_NODES);
    }
    Ok(())
}
