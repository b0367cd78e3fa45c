//! Laplace's equation by the dipole simulation method: mixed problems, capacitances and flows.
//!
//! A potential is the real part of an analytic W = u + iv. A value is a condition on u. By the Cauchy–Riemann equations
//! the outward flux through a stretch is the growth of v along it, so a flux is a condition on v. Both are conditions that
//! [`fit`](crate::fit) solves for maps, in the same unfolded plane.
//!
//! | step | file |
//! |---|---|
//! | what holds on each piece of the boundary | `conditions`, `stretch`, `statement` |
//! | the data as polynomials, with their jumps and kinks found | `chebyshev`, `profile`, `features` |
//! | the terms that dipoles lack | `jumps`, `charges` |
//! | the rows, the fit and its error | `runs`, `posing`, `solution` |
//! | the problems | `laplace`, `capacitance`, `flow` with its `edge`, `sampled` |
//! | the result | `function`, `record`, `handle`, `tiling`, `flux`, `force`, `lines`, `surface`, `saved` |

mod capacitance;
mod charges;
mod chebyshev;
mod conditions;
mod edge;
mod features;
mod flow;
mod flux;
mod force;
mod function;
mod handle;
mod jumps;
mod laplace;
mod lines;
mod posing;
mod profile;
mod record;
mod runs;
mod sampled;
mod saved;
mod solution;
mod statement;
mod stretch;
mod surface;
mod tiling;

pub use capacitance::capacitance;
pub use conditions::{Conditions, Location, Prescribed};
pub use handle::Potential;
pub(crate) use lines::Sketch;
