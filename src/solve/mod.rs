//! Linear algebra: least squares for dipole strengths, dense or hierarchical, and the paper's square systems.

mod cluster;
mod factorisation;
mod hierarchy;
mod kernel;
mod qr;
mod skeleton;
mod sketch;
mod square;
mod system;

pub(crate) use factorisation::{Factorisation, Keep};
pub(crate) use square::{solve_square, square_bytes};
pub(crate) use system::{Pole, Row, Solution, System};
