//! What a potential is made of, and what is saved of it.

use super::function::Function;
use crate::geometry::{C, Frame, Setting, ZERO};

/// All that a fit decides; the rest of a potential follows from it.
#[derive(Debug)]
pub(super) struct Record {
    pub setting: Setting,
    pub function: Function,
    /// From W to the caller's values.
    pub output: Frame,
    /// Without that of the tiles, and relative to a W of this size.
    pub error: f64,
    pub size: f64,
    pub tolerance: f64,
    /// Ordered vertices, each with v there on the branch of [`Function::uncut`].
    pub pins: Vec<(usize, f64)>,
    /// For a flow, the trailing edge of each boundary that has one. Otherwise empty.
    pub edges: Vec<Option<C>>,
    /// Whether W was fitted to a holomorphic function, and so has no periods to ask for.
    pub is_holomorphic: bool,
}

impl Record {
    /// The record of a function that was fitted to data divided by `scale`, with nothing that only some problems have.
    pub fn new(setting: Setting, function: Function, scale: f64, error: f64, tolerance: f64) -> Self {
        let output = Frame { shift: ZERO, unit: scale };
        Self {
            setting,
            function,
            output,
            error,
            size: 1.0,
            tolerance,
            pins: Vec::new(),
            edges: Vec::new(),
            is_holomorphic: false,
        }
    }
}
