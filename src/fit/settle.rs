//! Cuts the boundary into cells of the wanted spacing, and narrows them until every dipole has room behind its wall.

use super::budget;
use super::layout::Layout;
use super::singularity::Singularity;
use super::spacing::Spacing;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::Parameter;
use crate::limits;
use crate::tuning::cells::NARROWING;

impl Layout<'_> {
    /// Cuts the boundary into cells, narrowing them until every dipole has room.
    pub fn settle(&mut self, control: &Control) -> Result<()> {
        self.spacings.iter_mut().for_each(Spacing::settle);
        self.sample_room(control)?;
        for _ in 0..40 {
            let mut requests = Vec::new();
            let outer_radii =
                control.map(self.singularities.len(), 64, |j| self.outer_radius(&self.singularities[j]))?;
            for (singular, (outer_radius, spacing)) in self.singularities.iter_mut().zip(outer_radii) {
                singular.outer_radius = outer_radius;
                requests.extend(spacing.map(|spacing| (singular.param(), spacing)));
            }
            let stretches = self.cut(control)?;
            budget::afford(self.setting, stretches.len() as f64, stretches[0].0, control)?;
            let cells = control.map(stretches.len(), 64, |j| self.cell(stretches[j].0, stretches[j].1))?;
            self.foresee(&cells, control)?;
            requests.extend(cells.iter().filter_map(|(cell, spacing)| Some((cell.param, (*spacing)?))));
            self.cells = cells.into_iter().map(|cell| cell.0).collect();
            if requests.is_empty() {
                break;
            }
            requests
                .into_iter()
                .for_each(|(param, spacing)| self.request(param, spacing.max(self.spacing(param) / NARROWING)));
            self.spacings.iter_mut().for_each(Spacing::settle);
        }
        self.settled = Some((self.spacings.clone(), self.ratio));
        Ok(())
    }

    /// The start and width of every cell.
    fn cut(&self, control: &Control) -> Result<Vec<(Parameter, f64)>> {
        let (domain, mut cells) = (self.domain, Vec::new());
        for (boundary, one) in domain.loops.iter().enumerate() {
            let sharp = self.singularities_of(boundary).iter().filter(|singular| singular.sharp);
            let mut ends: Vec<Parameter> = sharp.map(Singularity::param).collect();
            if ends.is_empty() {
                ends.push(Parameter::vertex(one.pieces.start));
            }
            for (k, &start) in ends.iter().enumerate() {
                let length = if ends.len() == 1 { one.length } else { domain.span(start, ends[(k + 1) % ends.len()]) };
                control.poll()?;
                let most = limits::DIPOLES.saturating_sub(cells.len());
                let cuts = self.spacings[boundary]
                    .cut(domain.arc_length(start), length, most)
                    .ok_or_else(|| budget::too_many(self.setting, start))?;
                cells.extend(cuts.windows(2).map(|cut| (domain.advance(start, cut[0]), cut[1] - cut[0])));
            }
        }
        Ok(cells)
    }
}
