//! Turns a layout into dipoles, each one checked to lie outside the domain.

use super::layout::{Cell, Layout};
use super::singularity::Singularity;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{C, abs};
use crate::solve::Pole;
use crate::tuning::cells::{FAN_DENSITY, FAR_WALL};
use std::f64::consts::PI;

impl Layout<'_> {
    /// All the dipoles, and the same without those of cells that have only shifted since the last round.
    pub fn poles(&self, control: &Control) -> Result<[Vec<Pole>; 2]> {
        let cells = control.map(self.cells.len(), 128, |j| self.cell_poles(&self.cells[j]))?;
        let singularities =
            control.map(self.singularities.len(), 16, |j| self.cluster_poles(&self.singularities[j]))?;
        let closing = self.wedges.iter().enumerate().flat_map(|(j, wedge)| wedge.closing_poles(j, self.log_accuracy));
        let closing = closing.filter(|pole| self.is_hidden(pole, 0.0));
        let others: Vec<Pole> = singularities.into_iter().flatten().chain(closing).collect();
        Ok([false, true].map(|only_refined| {
            let cells = cells.iter().zip(&self.cells).filter(|(_, cell)| !only_refined || cell.is_refined);
            cells.flat_map(|(poles, _)| poles).flatten().chain(&others).copied().collect()
        }))
    }

    fn cell_poles(&self, cell: &Cell) -> [Option<Pole>; 2] {
        let opened = self.wedge_at(cell.param).map(|(j, _)| self.opened(j, cell.z, cell.normal * cell.opened, 1.0));
        [self.plain(cell.z, cell.normal * cell.depth), opened.flatten()]
    }

    /// The cluster, and around a convex corner a fan that joins the dipoles of its two arms.
    fn cluster_poles(&self, singular: &Singularity) -> Vec<Pole> {
        let wedge = singular.opens.map(|j| (j, 0.0)).or_else(|| self.wedge_at(singular.param()));
        let mut offsets: Vec<C> = singular.radii(self.domain).iter().map(|&r| singular.direction * r).collect();
        let sweep = 2.0 * singular.angle - PI - if singular.opens.is_some() { PI } else { 0.0 };
        if singular.sharp && sweep > 0.0 {
            let count = (FAN_DENSITY * sweep * self.ratio).round();
            offsets.extend((0..count as u32).map(|j| {
                let direction = singular.direction * C::cis(sweep * ((f64::from(j) + 0.5) / count - 0.5));
                direction * self.room(singular.z, direction, 1.0, self.ratio * self.spacing(singular.param()), wedge)
            }));
        }
        let pole = |offset: C| match wedge {
            Some((j, _)) if singular.opens.is_some() => {
                let position = -self.wedges[j].variable.open(singular.z + offset);
                (position.re < 0.0).then_some(Pole {
                    position,
                    variable: Some(j),
                    clearance: -position.re,
                    site: singular.z,
                })
            }
            Some((j, _)) => self.opened(j, singular.z, offset, singular.opening()),
            None => self.plain(singular.z, offset),
        };
        offsets.into_iter().filter_map(pole).collect()
    }

    /// A dipole inside the domain would give a small residual and a wrong map, so none is made.
    fn plain(&self, site: C, offset: C) -> Option<Pole> {
        let position = site + offset;
        let clearance = -self.domain.closest_within(position, 2.0 * abs(offset))?.depth();
        (clearance > 2.0 * self.domain.rounding(site)).then_some(Pole { position, variable: None, clearance, site })
    }

    fn opened(&self, wedge: usize, site: C, offset: C, opening: f64) -> Option<Pole> {
        let variable = &self.wedges[wedge].variable;
        let position = variable.open_from(site + offset, site);
        let pole =
            Pole { position, variable: Some(wedge), clearance: opening * abs(position - variable.open(site)), site };
        (pole.clearance > 0.0 && self.is_hidden(&pole, FAR_WALL * opening * abs(offset))).then_some(pole)
    }

    /// Whether a pole of a square-root variable lies on the second sheet, or on the first but this far outside the domain.
    fn is_hidden(&self, pole: &Pole, depth: f64) -> bool {
        let under = |j: usize| self.wedges[j].variable.close(pole.position);
        let is_outside = |z: C| -self.domain.closest(z).depth() > depth.max(2.0 * self.domain.rounding(z));
        pole.position.re < 0.0 || pole.variable.map(under).is_some_and(is_outside)
    }
}
