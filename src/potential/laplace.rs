//! Laplace's equation under the caller's conditions.

use super::charges::sum;
use super::conditions::{Conditions, Location, Prescribed};
use super::handle::Potential;
use super::posing::Posing;
use super::profile::Callback;
use super::record::Record;
use super::sampled;
use super::solution::{Relative, Solution};
use super::statement::Statement;
use super::stretch::Stretch;
use crate::control::Control;
use crate::error::{Result, fail};
use crate::geometry::{C, Region, Setting};
use crate::map::Options;

/// The setting of a field, for the automatic mode.
pub(super) fn setting(region: &Region, location: Location, options: &Options, control: &Control) -> Result<Setting> {
    if options.scheme()?.is_some() {
        fail!(
            Argument,
            "the fixed scheme solves only the Dirichlet problem inside closed boundaries; leave the collocation unset"
        );
    }
    region.setting(region.extent_of_field(location == Location::Inside), control)
}

impl Potential {
    /// Solves Laplace's equation under conditions that are constant on each stretch.
    ///
    /// v is zero at the centre of the options if the region holds that, and else at the centre that a disk would have, or
    /// at infinity. If no value is given anywhere, the fluxes must add up to zero, and u is zero there too.
    pub fn laplace(region: &Region, location: Location, conditions: &Conditions, options: &Options) -> Result<Self> {
        Self::solve(region, location, conditions, None, options)
    }

    /// The same, with `values(boundary, t, z)` added to each value and flux that the conditions give. `None` cancels.
    ///
    /// The values may jump and have kinks. A feature narrower than 1/8000 of the boundary can be missed, unless a stretch
    /// starts or ends at it.
    pub fn laplace_with(
        region: &Region,
        location: Location,
        conditions: &Conditions,
        mut values: impl FnMut(usize, f64, C) -> Option<f64>,
        options: &Options,
    ) -> Result<Self> {
        Self::solve(region, location, conditions, Some(&mut values), options)
    }

    /// Solves the Dirichlet problem inside a region. `values(boundary, t, z)` gives u there, or `None` to cancel.
    ///
    /// Each hole adds a term in log(z − a), on the principal branch, so v jumps by the hole's period across the
    /// level ray to the left of a. v is zero at the centre that a disk would have.
    pub fn dirichlet(
        region: &Region,
        values: impl FnMut(usize, f64, C) -> Option<f64>,
        options: &Options,
    ) -> Result<Self> {
        if let Some(scheme) = options.scheme()? {
            return sampled::collocated(region, values, &scheme, options);
        }
        let all = (0..region.boundary_count()).map(|boundary| (Stretch::whole(boundary), Prescribed::Value(0.0)));
        Self::laplace_with(region, Location::Inside, &Conditions(all.collect()), values, options)
    }

    fn solve(
        region: &Region,
        location: Location,
        conditions: &Conditions,
        values: Option<Callback>,
        options: &Options,
    ) -> Result<Self> {
        let control = options.control();
        let statement = Statement::new(setting(region, location, options, &control)?, &conditions.0, values.is_some())?;
        let posing = match values {
            Some(values) => Posing::new(statement, values, options, &control)?,
            None => Posing::new(statement, &mut |_, _, _| Some(0.0), options, &control)?,
        };
        let Solution { function, unknowns, error, size, .. } =
            posing.solve(|| posing.problem(), Relative::ToPotential, options, &control)?;
        let shift = function.field.expansion.constant.im;
        let mut pins: Vec<(usize, f64)> =
            posing.pins().map(|(vertex, form, flux)| (vertex, sum(&form, &unknowns) + flux + shift)).collect();
        pins.sort_by_key(|pin| pin.0);
        let Posing { statement: Statement { setting, .. }, tolerance, scale, .. } = posing;
        let record = Record { size, pins, ..Record::new(setting, function, scale, error, tolerance) };
        Self::assemble(record, options.tiles.unwrap_or(true), &control)
    }
}
