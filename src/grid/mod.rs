//! Grids: the images of straight lines or of circles and rays under a backward map, and grids that it fits to the walls.

mod band;
mod chart;
mod cover;
mod extent;
mod faces;
mod fitted;
mod geography;
mod joins;
mod measure;
mod mesh;
mod metrics;
mod nodes;
mod options;
mod passage;
mod plan;
mod quality;
mod rim;
mod spacing;
mod structured;
mod support;
mod warnings;
mod water;

pub(crate) use faces::{Face, Faces};
pub use geography::Water;
pub(crate) use joins::{Beyond, Joins, Panel, Stretch};
pub(crate) use mesh::{Block, COAST, Mesh};
pub use options::{Direction, GridOptions, Spacing};
pub use quality::Quality;
pub use structured::{Grid, Node, SlitSide};
pub(crate) use structured::{HOLE, PERIODIC};
