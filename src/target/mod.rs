//! The canonical regions. Each is a short description for the one solver, and a normalisation of what it returns.

mod analytic;
mod crowding;
mod image;
mod parallel;
mod plan;
mod rectangle;
mod round;
mod spike;

pub(crate) use analytic::{Analytic, Form};
pub(crate) use image::{Image, Track};
pub(crate) use plan::{Plan, Request};
pub use plan::{Role, Side, Slits, Target};
pub(crate) use rectangle::elongation;
