//! Boundaries as chains of polynomial pieces, whatever they came from; validation; nearest points and inside tests.

mod airfoil;
mod apart;
mod arcs;
mod arrange;
mod boundary;
mod corridor;
mod crossing;
mod curve;
mod domain;
mod ends;
mod entry;
mod interior;
mod label;
mod lattice;
mod line;
mod marks;
mod original;
mod outside;
mod parts;
mod piece;
mod plane;
mod points;
mod region;
mod repair;
pub(crate) mod rings;
mod samples;
mod series;
mod setting;
mod sides;
mod simplify;
mod spline;
mod stray;
mod tree;
mod twins;
mod twist;
pub(crate) mod unfold;

pub(crate) use crossing::first_contact;
pub(crate) use domain::{ClosestPoint, Domain, Parameter, polyline};
pub(crate) use entry::{Entry, ON_WALL};
pub(crate) use label::{Fault, Legend};
pub(crate) use lattice::Lattice;
pub use line::Line;
pub(crate) use original::{Chain, Foot, Original};
pub(crate) use parts::Parts;
pub(crate) use piece::{ARC, GAUSS, Joint, Piece, nearest_on_segment};
pub(crate) use plane::{
    Bounds, C, EPS, Frame, I, ZERO, abs, cross, dot, fourier, in_range, root, scattered, show, unit, wrapped,
};
pub(crate) use region::Join;
pub use region::Region;
pub(crate) use repair::{Mend, repair};
pub(crate) use series::PieceSeries;
pub(crate) use setting::{Extent, Mark, Setting};
pub(crate) use simplify::simplify;
pub(crate) use tree::BoxTree;
