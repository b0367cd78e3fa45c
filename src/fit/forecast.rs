//! Counts the dipoles that a fit will need before it has paid for them, so that a build past a limit is refused at once.
//!
//! Each count errs on the low side: a build that is let through is still held to its limits at every later step.

use super::layout::{Cell, Layout};
use super::spot::Spot;
use super::wedge;
use crate::control::Control;
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::{Place, Setting, scattered};
use crate::limits;

/// The least that a dipole takes in the solver, at any tolerance, with its samples.
const BYTES_PER_DIPOLE: f64 = 7000.0;
/// Spots or places that are looked at, in place of all.
const SAMPLE: usize = 500;
/// With fewer pieces than this, cutting all the cells is nearly as quick as a sample.
const MANY_PIECES: usize = 4 * SAMPLE;

/// Refuses this many dipoles if they are past the limit or the budget. The need is greatest at `place`.
pub(super) fn afford(setting: &Setting, dipoles: f64, place: Place, control: &Control) -> Result<()> {
    if dipoles > limits::DIPOLES as f64 {
        return Err(too_many(setting, place));
    }
    control.afford((dipoles * BYTES_PER_DIPOLE) as usize, &format!("fitting {dipoles:.0} dipoles or more"))
}

pub(super) fn too_many(setting: &Setting, place: Place) -> Error {
    let message = format!(
        "the region needs more than the limit of {} dipoles, many of them on {}; widen its thinnest parts, thin out its corners or raise the tolerance",
        limits::DIPOLES,
        setting.describe(place)
    );
    Error::new(ErrorKind::Limit, message)
}

/// Refuses too many sharp corners. Each has its cluster, and two cells before the next.
pub(super) fn corners(setting: &Setting, spots: &[Spot], folds: f64, control: &Control) -> Result<()> {
    let sharp: Vec<&Spot> = spots.iter().filter(|spot| spot.sharp).collect();
    if sharp.len() < SAMPLE {
        return Ok(());
    }
    let need = |spot: &Spot| {
        let cluster = || Spot { reach: spot.gap, ..spot.clone() }.radii(&setting.domain).len();
        2.0 + wedge::least_dipoles(spot, folds).unwrap_or_else(cluster) as f64
    };
    let needs: Vec<(f64, Place)> = scattered(SAMPLE)
        .map(|share| sharp[(share * sharp.len() as f64) as usize])
        .map(|spot| (need(spot), spot.place()))
        .collect();
    total(setting, needs.into_iter(), sharp.len() as f64 / SAMPLE as f64, control)
}

/// Holds `factor` times the sum of some needs against the limits.
fn total(setting: &Setting, needs: impl Iterator<Item = (f64, Place)>, factor: f64, control: &Control) -> Result<()> {
    let add = |(sum, most): (f64, (f64, Place)), need: (f64, Place)| {
        (sum + need.0, if need.0 > most.0 { need } else { most })
    };
    let (sum, most) = needs.fold((0.0, (0.0, Place::vertex(0))), add);
    afford(setting, sum * factor, most.1, control)
}

/// The spacing that a cell asks for. With no room at all, that is still a length.
fn spacing((cell, request): &(Cell, Option<f64>)) -> f64 {
    request.map_or(cell.width, |spacing| spacing.max(1e-6 * cell.width))
}

impl Layout<'_> {
    /// Refuses a long boundary that has too little room behind it at a sample of places.
    pub(super) fn sample_room(&mut self, control: &Control) -> Result<()> {
        let domain = self.domain;
        if domain.pieces.len() < MANY_PIECES {
            return Ok(());
        }
        let add = |before: &mut f64, length: f64| Some(std::mem::replace(before, *before + length));
        let starts: Vec<f64> = domain.loops.iter().map(|one| one.length).chain([0.0]).scan(0.0, add).collect();
        let length = starts[domain.loops.len()];
        let corners: Vec<Place> = self.spots.iter().filter(|spot| spot.sharp).map(Spot::place).collect();
        let density = |share: f64| {
            let boundary = starts.partition_point(|&start| start <= share * length) - 1;
            let place = domain.place(boundary, share * length - starts[boundary]);
            (1.0 / spacing(&self.cell_at(place, &corners)), place)
        };
        let mut densities: Vec<(f64, Place)> = scattered(SAMPLE).map(density).collect();
        densities.sort_by(|a, b| a.0.total_cmp(&b.0));
        // One place in a pinch says nothing of its length, so the densest tenth counts as no denser than the rest.
        // Cells are narrowed a little further than they must be, hence the 0.7.
        let most = densities[SAMPLE * 9 / 10].0;
        let capped = densities.into_iter().map(|(density, place)| (density.min(most), place));
        total(self.setting, capped, 0.7 * length / SAMPLE as f64, control)
    }

    /// A cell that holds a place, as a whole cut would make it: it ends at the next of the sharp `corners` at the latest,
    /// and lies in the shadows of the spots beside it.
    fn cell_at(&mut self, place: Place, corners: &[Place]) -> (Cell, Option<f64>) {
        let (domain, width) = (self.domain, self.spacing(place));
        let own = |corner: &&Place| domain.loop_of(corner.piece) == domain.loop_of(place.piece);
        let after = |place: Place| corners.get(corners.partition_point(|&corner| corner < place)).filter(own);
        let next =
            after(place).or_else(|| after(Place::vertex(domain.loops[domain.loop_of(place.piece)].pieces.start)));
        let end = next.filter(|&&next| domain.span(place, next) < width);
        let start = end.map_or(place, |&end| domain.advance(end, -width));
        for (j, _) in self.spots_beside(domain.advance(start, width / 2.0)) {
            self.spots[j].reach = self.reach(&self.spots[j]).0;
        }
        self.cell(start, width)
    }

    /// Refuses a boundary that is so thin for so long that narrowing these cells would end past a limit.
    pub(super) fn foresee(&self, cells: &[(Cell, Option<f64>)], control: &Control) -> Result<()> {
        let need = |run: &[(Cell, Option<f64>)]| {
            (run[1].0.width / run.iter().map(spacing).fold(0.0, f64::max), run[1].0.place)
        };
        total(self.setting, cells.windows(3).map(need), 1.0, control)
    }
}
