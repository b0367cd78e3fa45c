//! Fits dipoles to boundary conditions: automatic placement and refinement, and the paper's fixed scheme.

mod aim;
mod automatic;
mod budget;
mod census;
mod channel;
mod corner;
mod correction;
mod estimate;
mod fixed;
mod forecast;
mod iteration;
mod layout;
mod lean;
mod patch;
mod placement;
mod problem;
mod refine;
mod residual;
mod sampling;
mod settle;
mod singular_mode;
mod singularity;
mod spacing;
mod thin_body;
mod variants;
mod wedge;

pub(crate) use aim::Goal;
pub(crate) use automatic::automatic;
pub(crate) use corner::{Corner, gaps};
pub use fixed::Arrangement;
pub(crate) use fixed::{Collocation, Scheme, Sites, check_outside, collocate, collocate_complex, interpolate};
pub(crate) use problem::{Affine, Condition, ErrorAt, Fit, Problem, Solved, holomorphic};
pub(crate) use sampling::half_wave;
pub(crate) use singular_mode::Mode;
