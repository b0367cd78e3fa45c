//! Forward and backward maps, their queries and their saved form.

mod arms;
mod backward;
mod boundary;
mod build;
mod cdsm;
mod continuation;
mod corner;
mod corners;
mod evaluate;
mod fixed_inverse;
mod formula;
mod forward;
mod handle;
mod newton;
mod options;
mod queries;
mod reversion;
mod saved;
mod second;
mod shortfall;
mod sources;
mod start;
mod unfolded;
mod wall;
mod window;

pub use formula::{Formula, Wedge};
pub(crate) use forward::{ROUNDING, TILE_SHARE};
pub use handle::Map;
pub use options::{Inverse, Options};
pub(crate) use shortfall::{Shortfall, missed};
pub(crate) use wall::Wall;
