//! Orthogonal grids: the images of straight lines or of circles and rays under a backward map.

mod chart;
mod extent;
mod faces;
mod geography;
mod joins;
mod measure;
mod mesh;
mod nodes;
mod options;
mod plan;
mod quality;
mod spacing;
mod structured;
mod support;
mod water;

pub(crate) use faces::{Face, Faces};
pub use geography::Water;
pub(crate) use joins::{Beyond, Joins, Panel, Stretch};
pub(crate) use mesh::{Block, COAST, Mesh};
pub use options::{Direction, GridOptions, Spacing};
pub use quality::Quality;
pub use structured::{Grid, Node, SlitSide};
