//! Fits a posed problem, judges its error, and puts its function together.

use super::charges::sum;
use super::function::{Function, Leading};
use super::posing::Posing;
use crate::control::Control;
use crate::dipoles::Field;
use crate::error::{Error, ErrorKind, Result};
use crate::fit::{ErrorAt, Fit, Goal, Problem, automatic};
use crate::geometry::{C, I, Parameter, Setting, ZERO};
use crate::limits;
use crate::map::{Options, ROUNDING, Shortfall, TILE_SHARE, missed};
use crate::tuning::data::MIXED_MARGIN;

/// The share of its allowance that a fit aims at, since the size of u is known only after it.
const AIM: f64 = 0.97;

/// What the errors of a problem are relative to, for data of size 1.
#[derive(Clone, Copy)]
pub(super) enum Relative {
    To(f64),
    /// The largest |u|.
    ToPotential,
}

pub(super) struct Solution {
    pub function: Function,
    pub unknowns: Vec<f64>,
    pub variants: Vec<Vec<f64>>,
    /// Without that of any tiles, and relative to `size`.
    pub error: f64,
    pub size: f64,
}

/// The goal of a fit whose result, with its tiles, is to be within a tolerance.
pub(super) fn goal(tolerance: f64, options: &Options) -> Goal {
    let error = (tolerance - ROUNDING) / (1.0 + TILE_SHARE);
    Goal { error, best_effort: options.best_effort, most_dipoles: limits::DIPOLES, restarts: true }
}

/// An error with what tiles may add to it.
pub(super) fn with_tiles(error: f64) -> f64 {
    error * (1.0 + TILE_SHARE) + ROUNDING
}

/// Refuses an error that is above the tolerance, unless the best effort is wanted.
pub(super) fn judge(setting: &Setting, worst: ErrorAt, floor: f64, tolerance: f64, options: &Options) -> Result<()> {
    let (error, goal) = (with_tiles(worst.error), goal(tolerance, options));
    if error.is_finite() && (error <= tolerance || options.best_effort) {
        return Ok(());
    }
    let cause = match floor {
        _ if goal.is_hopeless() => Shortfall::CutShort,
        floor if floor > goal.error / 2.0 => Shortfall::Boundary,
        _ => Shortfall::Stalled,
    };
    Err(missed(setting, tolerance, ErrorAt { error, ..worst }, cause))
}

/// The point of the region at which v is zero, or none for infinity: the caller's centre if the region holds that.
fn centre(setting: &Setting, options: &Options) -> Option<C> {
    let given = options.given_centre().map(|centre| setting.frame.inward(centre));
    let is_inside = |&z: &C| setting.locate(setting.reduce(z)).depth > 0.0;
    given.filter(is_inside).or(setting.outer.map(|_| setting.middle()))
}

/// Subtracts from W its value at the centre, or `only_v` of it.
pub(super) fn centred(
    function: Function,
    setting: &Setting,
    only_v: bool,
    options: &Options,
    control: &Control,
) -> Result<Function> {
    let at_centre = centre(setting, options).and_then(|centre| function.at(setting, centre, f64::INFINITY));
    let there = at_centre.map_or(function.field.expansion.at_infinity(), |found| found.0);
    transformed(function, setting, C::ONE, -if only_v { I * there.im } else { there }, control)
}

/// factor·W + shift.
pub(super) fn transformed(
    function: Function,
    setting: &Setting,
    factor: C,
    shift: C,
    control: &Control,
) -> Result<Function> {
    let (mut expansion, mut leading) = (function.field.expansion, function.leading);
    leading.transform(&mut expansion, factor, shift);
    Ok(Function { field: Field::new(expansion, setting.domain.bounds, control)?, leading })
}

impl Posing {
    fn function(&self, fit: &Fit, options: &Options, control: &Control) -> Result<Function> {
        let (setting, domain, mut expansion) = (self.setting(), &self.setting().domain, fit.field.expansion.clone());
        expansion.constant -= fit.unknowns[0];
        expansion.links.extend(&self.jumps.field.expansion.links);
        let field = Field::new(expansion, domain.bounds, control)?;
        let mut function = Function { field, leading: Leading::of(&self.charges, &fit.unknowns) };
        let held = |piece: usize, s: f64| {
            self.value(Parameter { piece, s }).map(|(form, data)| sum(&form, &fit.unknowns) + data)
        };
        for end in 0..setting.unfolding.as_ref().map_or(0, |unfolding| unfolding.ends.len()) {
            let cap = |piece: usize| setting.cap_of(piece) == Some(end);
            let mut pieces = (0..domain.pieces.len()).filter(|&piece| cap(piece));
            let first = pieces.clone().find(|&piece| !cap(domain.previous(piece))).unwrap_or(0);
            let last = pieces.find(|&piece| !cap(domain.next(piece))).unwrap_or(0);
            let sides = held(domain.previous(first), 1.0).zip(held(domain.next(last), 0.0));
            let rise =
                sides.map(|(before, after)| after - before).filter(|rise| rise.abs() > 2.0 * self.profile.accuracy);
            let v = domain.pieces[first].start;
            let start = function.uncut::<false>(v, v).0 + function.to_principal(v);
            function.leading.ends.push((start, rise.map_or(ZERO, |rise| -I * rise)));
        }
        centred(function, setting, !self.is_adrift(), options, control)
    }

    /// Fits the problem that `pose` gives.
    pub fn solve<'a>(
        &'a self,
        pose: impl Fn() -> Problem<'a>,
        relative: Relative,
        options: &Options,
        control: &Control,
    ) -> Result<Solution> {
        let (setting, whole) = (self.setting(), goal(self.tolerance, options));
        let mut expected = if let Relative::To(size) = relative { size } else { 1.0 };
        // With nothing to fix its constant, u has the error of the centre as well.
        let spread = if self.is_adrift() { 2.0 } else { 1.0 };
        let spread = spread * if self.statement.is_mixed() { MIXED_MARGIN } else { 1.0 };
        let fixed = self.profile.error + self.features.leak;
        for is_last in [false, true] {
            let allowed = AIM * expected * whole.error / spread;
            let goal = Goal { error: if fixed < allowed { allowed - fixed } else { fixed.max(allowed) }, ..whole };
            let fit = automatic(&mut pose(), goal, control)?.0;
            let _held = control.hold(fit.memory());
            let (function, worst) = (self.function(&fit, options, control)?, fit.worst());
            let size = match relative {
                Relative::To(size) => size,
                Relative::ToPotential => {
                    let free = |j: usize| {
                        Some(fit.errors[j].param).filter(|&param| self.value(param).is_none_or(|held| held.0[0].0 != 0))
                    };
                    let at = |j: usize| free(j).map_or(0.0, |param| function.on_boundary(setting, param).re.abs());
                    let largest =
                        control.map(fit.errors.len(), 256, at)?.into_iter().fold(self.profile.largest, f64::max);
                    if largest > 0.0 { largest } else { 1.0 }
                }
            };
            let error = spread * (worst.error + fixed) / size;
            // A fit that missed its goal may not have had its error corrected, so a larger u does not excuse it.
            let is_settled = worst.error <= goal.error && error <= whole.error;
            if !is_last && !is_settled && (size / expected - 1.0).abs() > 1.0 - AIM {
                expected = size;
                continue;
            }
            judge(setting, ErrorAt { error, ..worst }, fit.floor / size, self.tolerance, options)
                .map_err(|error| self.explained(error))?;
            return Ok(Solution { function, unknowns: fit.unknowns, variants: fit.variants, error, size });
        }
        unreachable!("the last try returns")
    }

    /// Adds to the message of a missed tolerance what the data have to do with it.
    fn explained(&self, error: Error) -> Error {
        let cause = match &self.profile.noisy {
            Some(place) => format!(
                "The data are noisy on {place}, to about {:.0e} of their size; they must be continuous but for up to {} jumps",
                self.profile.error,
                limits::BREAKS
            ),
            None if self.features.leak > self.tolerance / 8.0 => format!(
                "Rounding alone leaves {:.0e} at a trailing edge, or where a value meets a flux at a re-entrant corner",
                self.features.leak
            ),
            None => return error,
        };
        Error::new(ErrorKind::Accuracy, format!("{error}. {cause}"))
    }
}
