//! Chooses the boundary points that are fitted, and those between them that check the fit.

use super::layout::Layout;
use super::spot::Spot;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, BoxTree, Domain, Place, abs};
use crate::solve::Pole;

/// Samples a cell, for its two real unknowns. A fourth saves no round.
const PER_CELL: f64 = 3.0;
/// The widest gap between samples, in distances to the nearest dipole, and round a cluster in log r.
const WIDEST_GAP: f64 = 0.8;
const WIDEST_STEP: f64 = 1.0;

impl Layout<'_> {
    /// Points close enough together that no sum of these poles can swing unseen between them. In order.
    pub fn samples(&self, poles: &[Pole], control: &Control) -> Result<Vec<Place>> {
        let domain = self.domain;
        let in_cells = self.cells.iter().flat_map(|cell| {
            (0..PER_CELL as u32).map(move |j| domain.advance(cell.start, cell.width * (f64::from(j) + 0.5) / PER_CELL))
        });
        let mut places: Vec<Place> = in_cells.chain(self.spots.iter().flat_map(|spot| self.round(spot))).collect();
        tidy(&mut places);
        let plain: Vec<&Pole> = poles.iter().filter(|pole| pole.chart.is_none()).collect();
        let tree = BoxTree::new(&plain.iter().map(|pole| Bounds::round(pole.position, 0.0)).collect::<Vec<_>>());
        let mut gaps = gaps(domain, &places);
        while !gaps.is_empty() {
            let middles = control.map(gaps.len(), 256, |j| {
                let (from, length) = gaps[j];
                let middle = domain.advance(from, length / 2.0);
                let (z, safe) = (domain.point(middle), length / WIDEST_GAP);
                let is_near = tree.nearest(z, safe, |k, _| abs(plain[k].position - z)) < safe;
                (is_near && length > 4.0 * domain.rounding(z)).then_some([(from, length / 2.0), (middle, length / 2.0)])
            })?;
            gaps = middles.into_iter().flatten().inspect(|halves| places.push(halves[1].0)).flatten().collect();
        }
        tidy(&mut places);
        Ok(places)
    }

    /// Points on both arms, clustered as the spot's dipoles are.
    fn round(&self, spot: &Spot) -> Vec<Place> {
        let domain = self.domain;
        let mut radii = spot.radii(domain);
        if radii.is_empty() && !spot.sharp {
            return Vec::new();
        }
        radii.insert(0, spot.reach.max(spot.closest(domain)));
        // In a chart, distances are square roots, and the last dipole is felt much further in.
        let (longest, beyond) = if spot.opens.is_some() { (1.2, 30.0) } else { (WIDEST_STEP, 3.0) };
        radii.push(radii[radii.len() - 1] / beyond);
        // Further out, the cells' own samples are the closer.
        let cells_suffice = self.spacing(spot.place()).max(spot.shadow());
        let mut places = vec![Place { piece: domain.previous(spot.vertex), s: 1.0 }, spot.place()];
        for pair in radii.windows(2) {
            let step = (pair[0] / pair[1]).ln();
            let count = (step / longest).ceil().max(2.0);
            let distances = (0..count as u32).map(|j| pair[0] * (-step * (f64::from(j) + 0.5) / count).exp());
            let distances = distances.filter(|&r| r < cells_suffice);
            places.extend(distances.flat_map(|r| [-r, r].map(|r| domain.advance(spot.place(), r))));
        }
        places
    }
}

/// The places at which a fit is checked, in order.
pub(super) struct Checks {
    pub places: Vec<Place>,
    /// At each, the spacing of those that follow the dipoles. It tells the length of the residual's waves, which more
    /// points on the boundary do not shorten.
    pub steps: Vec<f64>,
}

impl Checks {
    /// The `regular` places, which follow the dipoles along every boundary, and some `further` ones.
    pub fn new(domain: &Domain, mut regular: Vec<Place>, further: impl Iterator<Item = Place>) -> Self {
        tidy(&mut regular);
        let gaps = gaps(domain, &regular);
        let mut places = regular;
        places.extend(further);
        tidy(&mut places);
        let step = |place: &Place| {
            let pieces = &domain.loops[domain.loop_of(place.piece)].pieces;
            let next = gaps.partition_point(|gap| gap.0 <= *place);
            let wraps = next == 0 || gaps[next - 1].0.piece < pieces.start;
            gaps[if wraps { gaps.partition_point(|gap| gap.0.piece < pieces.end) } else { next } - 1].1
        };
        Self { steps: places.iter().map(step).collect(), places }
    }

    /// The samples, the points halfway between them, the probes, and two points of every piece however short.
    pub fn between(domain: &Domain, samples: &[Place], probes: &[Place]) -> Self {
        let middles = gaps(domain, samples).into_iter().map(|(from, length)| domain.advance(from, length / 2.0));
        let pieces = (0..domain.pieces.len()).flat_map(|piece| [0.0, 0.5].map(|s| Place { piece, s }));
        Self::new(domain, samples.iter().copied().chain(middles).collect(), probes.iter().copied().chain(pieces))
    }
}

fn tidy(places: &mut Vec<Place>) {
    places.sort_unstable_by(Place::order);
    places.dedup();
}

/// Each of some ordered places, with the length to the next one round its boundary.
fn gaps(domain: &Domain, places: &[Place]) -> Vec<(Place, f64)> {
    let loops = places.chunk_by(|a, b| domain.loop_of(a.piece) == domain.loop_of(b.piece));
    loops.flat_map(|run| (0..run.len()).map(|j| (run[j], domain.span(run[j], run[(j + 1) % run.len()])))).collect()
}
