//! Decides from the residuals which cells to narrow and which clusters to deepen.
//!
//! On an analytic curve ln r is proportional to 1/h, and past knots r goes like a power of h, for the spacing h. At a
//! singularity of exponent α, r goes like (inner radius)^α. Each law is solved for the value that meets the target.

use super::layout::Layout;
use super::problem::ErrorAt;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::Parameter;
use crate::tuning::refinement::{AIM, FAR_SPILL, FUTILE_LOG, KNOT_EXPONENT, NARROWEST, NEAR_MISS, OWN, SPILL, ZONE};

/// How the error falls as cells narrow.
#[derive(Clone, Copy)]
pub(super) enum Pace {
    /// On an analytic curve.
    Exponential,
    /// Past knots and corners.
    Algebraic,
    /// Not at all, until the cells are as fine as some detail.
    Stuck,
}

impl Layout<'_> {
    /// The singularity whose cluster is to blame for a residual, if it is not the cells.
    fn blamed_singularity(&self, residual: &ErrorAt) -> Option<usize> {
        let (j, distance) = self.singularities_beside(residual.param).min_by(|a, b| a.1.total_cmp(&b.1))?;
        let singular = &self.singularities[j];
        let width = self.spacing(singular.param());
        let is_near = distance < (ZONE * width).max(0.5 * singular.shadow());
        (is_near && singular.stands_alone(width) && singular.can_deepen()).then_some(j)
    }

    /// Refines where the error is above `target`, and says whether anything could be refined.
    pub fn refine(&mut self, residuals: &[ErrorAt], target: f64, pace: Pace, control: &Control) -> Result<bool> {
        let domain = self.domain;
        let mut order: Vec<usize> = (0..self.cells.len()).collect();
        order.sort_by(|&a, &b| self.cells[a].start.order(&self.cells[b].start));
        // The last cell of a boundary may wrap round to its first points.
        let cell_of = |param: Parameter| {
            let next = order.partition_point(|&j| self.cells[j].start <= param);
            let pieces = &domain.loops[domain.loop_of(param.piece)].pieces;
            let wraps = next == 0 || self.cells[order[next - 1]].start.piece < pieces.start;
            if wraps { order.partition_point(|&j| self.cells[j].start.piece < pieces.end) - 1 } else { next - 1 }
        };
        let (mut in_cells, mut at_singularities) = (vec![0.0f64; order.len()], vec![0.0f64; self.singularities.len()]);
        let mut any = in_cells.clone();
        let owners = |j: usize| (cell_of(residuals[j].param), self.blamed_singularity(&residuals[j]));
        for (residual, (cell, singular)) in residuals.iter().zip(control.map(residuals.len(), 4096, owners)?) {
            let slot = singular.map_or(&mut in_cells[cell], |singular| &mut at_singularities[singular]);
            *slot = slot.max(residual.error.min(1.0));
            any[cell] = any[cell].max(residual.error.min(1.0));
        }
        let mut first = 0;
        for run in order
            .chunk_by(|&a, &b| domain.loop_of(self.cells[a].start.piece) == domain.loop_of(self.cells[b].start.piece))
        {
            let (any, n) = (&mut any[first..first + run.len()], run.len());
            let onward = (0..2 * n).map(|j| (j % n, (j + 1) % n));
            for (from, to) in onward.clone().chain(onward.rev().map(|(a, b)| (b, a))) {
                any[to] = any[to].max(SPILL * any[from]);
            }
            first += n;
        }
        let worst = any.iter().copied().fold(0.0, f64::max);
        let bar = (NEAR_MISS * target).max(FAR_SPILL * worst);
        let aim = AIM * target;
        let singularities: Vec<usize> = (0..self.singularities.len())
            .filter(|&j| at_singularities[j] > bar.max(OWN * any[cell_of(self.singularities[j].param())]))
            .collect();
        let mut requests = Vec::new();
        for (k, &j) in order.iter().enumerate().filter(|&(k, _)| in_cells[k] > bar.max(OWN * any[k])) {
            let cell = &self.cells[j];
            let factor = match pace {
                Pace::Exponential => 1.1 * aim.ln() / in_cells[k].min(0.1).ln(),
                Pace::Algebraic => (in_cells[k] / aim).powf(KNOT_EXPONENT),
                Pace::Stuck => NARROWEST,
            };
            let spacing = cell.width / factor.clamp(1.25, NARROWEST);
            requests.extend([0.2, 0.8].map(|share| (domain.advance(cell.start, share * cell.width), spacing)));
        }
        for &j in &singularities {
            let width = self.spacing(self.singularities[j].param());
            let singular = &mut self.singularities[j];
            if singular.exponent * (width / singular.inner_radius).ln() > self.log_accuracy + FUTILE_LOG {
                requests.push((singular.param(), width / 1.5));
            }
            singular.inner_radius =
                singular.inner_radius.min(width) * (aim / at_singularities[j]).max(1e-4).powf(1.0 / singular.exponent);
        }
        let changed = !(requests.is_empty() && singularities.is_empty());
        requests.into_iter().for_each(|(param, spacing)| self.request(param, spacing));
        Ok(changed)
    }
}
