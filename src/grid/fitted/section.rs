//! The parts of an airfoil, and the steps that are fixed there.

use std::f64::consts::FRAC_PI_4;

use super::steps::{Fixed, Path};
use crate::error::{Result, fail};
use crate::geometry::wrapped;
use crate::grid::options::Fitting;
use crate::map::Wall;
use crate::tuning::data::POINTED;
use crate::tuning::grids::{BASE_CELLS, LONGEST_BASE, POINTED_STEP};

/// Lengths are those of the wall.
pub(super) struct Section {
    /// The trailing edge, or the middle of the base.
    pub tail: f64,
    /// The width of the base, or 0.
    pub base: f64,
    /// The turn at a sharp trailing edge, or 0.
    turn: f64,
    /// The point furthest from the tail.
    pub nose: f64,
    pub chord: f64,
}

impl Section {
    /// The tail is at the wall's first point if that is an edge or there is none, and otherwise at the sharpest edge.
    pub fn of(wall: &Wall) -> Self {
        let edges: Vec<(f64, f64)> = wall.corners().into_iter().filter(|corner| corner.1 < -FRAC_PI_4).collect();
        let sharpest = edges.iter().min_by(|a, b| a.1.total_cmp(&b.1));
        let (edge, turn) = *edges.first().filter(|edge| edge.0 == 0.0).or(sharpest).unwrap_or(&(0.0, 0.0));
        let offset = |other: &(f64, f64)| wrapped(other.0 - edge, wall.length);
        let others = edges.iter().filter(|other| other.0 != edge && turn > -POINTED).map(offset);
        let base = others.min_by(|a, b| a.abs().total_cmp(&b.abs()));
        let base = base.filter(|base| base.abs() < LONGEST_BASE * wall.length).unwrap_or(0.0);
        let tail = edge + base / 2.0;
        let nose = Self::furthest(wall, tail, &edges);
        let chord = (wall.point(nose) - wall.point(tail)).norm();
        Self { tail, base: base.abs(), turn: if base == 0.0 { turn } else { 0.0 }, nose, chord }
    }

    /// The length at the point that is furthest from another, which may be one of these edges.
    pub fn furthest(wall: &Wall, from: f64, edges: &[(f64, f64)]) -> f64 {
        let reach = |length: f64| (wall.point(length) - wall.point(from)).norm();
        let probes = (0..4096).map(|k| wall.length * f64::from(k) / 4096.0).chain(edges.iter().map(|edge| edge.0));
        probes.max_by(|&a, &b| reach(a).total_cmp(&reach(b))).unwrap_or(0.0)
    }

    /// Whether the tail is an edge or a base.
    pub fn has_edge(&self) -> bool {
        self.base > 0.0 || self.turn != 0.0
    }

    /// The steps to fix on a path round the section.
    ///
    /// Where an O-grid closes round a pointed edge, the two cells that meet there lie almost back to back. A solver finds
    /// their common face far off the line between their centres unless they are about as short as they are high, so for
    /// an O-grid `first_cell` is given.
    pub fn steps(&self, path: Path, fitting: &Fitting, first_cell: Option<f64>) -> Result<Vec<Fixed>> {
        if let Some(step) = [fitting.nose, fitting.tail].into_iter().flatten().find(|&step| step > self.chord / 4.0) {
            fail!(
                Argument,
                "a step of {step} is too long for a chord of {:.4}; give it in the region's units",
                self.chord
            );
        }
        let at = |length: f64, step: f64| Fixed { range: [path.along(length); 2], step };
        let mut fixed: Vec<Fixed> = fitting.nose.map(|step| at(self.nose, step)).into_iter().collect();
        let pointed = first_cell.filter(|_| self.turn < -POINTED).map(|height| POINTED_STEP * height);
        if self.base == 0.0 {
            if fitting.base_cells.is_some() {
                fail!(Argument, "this section has no blunt base; leave the cells across it unset");
            }
            let pointed = pointed.filter(|&step| step < self.chord / 1000.0);
            fixed.extend(fitting.tail.or(pointed).map(|step| at(self.tail, step)));
            return Ok(fixed);
        }
        let from_tail = fitting.tail.map(|step| (self.base / step).round().max(2.0));
        let cells = fitting.base_cells.map(|cells| cells as f64).or(from_tail);
        let step = cells.map_or((self.base / BASE_CELLS).min(self.chord / 200.0), |cells| self.base / cells);
        // The path starts or ends on the base, so each half is a range of its own.
        for side in [-1.0, 1.0] {
            let middle = path.along(self.tail + side * self.base / 4.0);
            let range = [(middle - self.base / 4.0).max(0.0), (middle + self.base / 4.0).min(path.length)];
            fixed.push(Fixed { range, step });
        }
        Ok(fixed)
    }
}
