//! How messages name a boundary and the places on it: by the caller's numbers, or as the file that it came from has them.

use super::piece::Piece;
use super::plane::{C, show};
use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

/// What is wrong with a region, as far as a remedy cares.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fault {
    /// A spike, a touch, or a boundary without area.
    Blemish,
    Crossing,
    /// A boundary that lies beside the outer one, or in a hole.
    Apart,
    /// Marked corners whose turns do not add up.
    Turns,
}

/// What the reader of a file knows about one boundary.
pub(crate) trait Legend: fmt::Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    /// The file's name, if there is one for the whole boundary.
    fn file(&self) -> Option<&str>;
    /// Where the file has a point, as in "line 3".
    fn point(&self, index: u32) -> String;
    /// The same for the ends of an edge, as in "lines 3 and 4".
    fn edge(&self, ends: [u32; 2]) -> String;
    /// A point in the file's own coordinates.
    fn restore(&self, z: C) -> C;
    /// What the reader can say or do about a fault.
    fn remedy(&self, fault: Fault) -> Option<&str>;
}

/// Prints as the boundary's number.
#[derive(Clone, Debug, Default)]
pub(crate) struct Label {
    pub number: usize,
    pub legend: Option<Arc<dyn Legend>>,
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.number.fmt(f)
    }
}

impl Label {
    /// A boundary that came from no file.
    pub fn plain(number: usize) -> Self {
        Self { number, legend: None }
    }

    /// The boundary among those of other files.
    pub fn in_full(&self) -> String {
        let file = self.legend.as_ref().and_then(|legend| legend.file());
        format!("boundary {self}{}", file.map_or(String::new(), |file| format!(" ({file})")))
    }

    /// The boundary as a whole, with the place where its file starts it.
    pub fn with_start(&self) -> String {
        let start = self.legend.as_ref().map_or(String::new(), |legend| format!(", from {},", legend.point(0)));
        format!("boundary {self}{start}")
    }

    pub fn point(&self, index: u32) -> String {
        self.legend.as_ref().map_or_else(|| format!("point {index}"), |legend| legend.point(index))
    }

    /// A place on a piece.
    pub fn place(&self, piece: &Piece, s: f64) -> String {
        match (piece.between, &self.legend) {
            (Some(ends), Some(legend)) => format!("between {}", legend.edge(ends)),
            (Some([a, b]), None) => format!("between points {a} and {b}"),
            (None, _) => format!("at t = {:.6}", piece.t_at(s)),
        }
    }

    /// A point of the caller's plane.
    pub fn show(&self, z: C) -> String {
        show(self.legend.as_ref().map_or(z, |legend| legend.restore(z)))
    }

    /// A clause to end a message with, or nothing.
    pub fn remedy(&self, fault: Fault) -> String {
        self.legend.as_ref().and_then(|legend| legend.remedy(fault)).map_or(String::new(), |words| format!("; {words}"))
    }
}
