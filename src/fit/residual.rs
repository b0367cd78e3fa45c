//! The residual r of a fit along the boundary, and the error that its short waves stand for.
//!
//! A wave of r has a conjugate of its own size, except in a [channel](super::channel) that is narrower than the wave.

use super::channel::across;
use super::problem::{Conditions, ErrorAt, Problem};
use super::sampling::Checks;
use crate::control::Control;
use crate::dipoles::Field;
use crate::error::Result;
use crate::geometry::{C, EPS, Parameter, ZERO, abs, dot};
use crate::solve::Pole;
use crate::tuning::estimate::{ALIGNED, BLUNT, FIELD_ROUNDINGS, ROUNDINGS, SWING, VERY_CLOSE};

/// A fitted function at one point of the boundary.
pub(super) struct Misfit {
    /// The value and the derivative, with those of the leading term.
    pub value: C,
    pub derivative: C,
    /// Of each condition, times the conjugate of its direction: the part of F's error that the boundary shows.
    pub seen: C,
    /// The part of `seen` that a very close wall has too. It is not magnified, but its quadrature error would be.
    pub shared: C,
    /// Of the condition, or zero if there are two.
    pub direction: C,
    /// How much of `seen` may be due to rounding the point.
    pub rounding: f64,
}

pub(super) struct Measured {
    pub misfits: Vec<Misfit>,
    /// The size of F's error in short waves, relative to the problem's scale.
    pub residuals: Vec<ErrorAt>,
    /// By how much narrow channels raise the largest of those.
    pub gain: f64,
    /// The largest part of one that only a channel accounts for. Each such wave leaves a step behind it, which the
    /// correction's quadrature may miss, so it counts at every point.
    pub carried: f64,
}

/// The residual at each checked point.
pub(super) fn measure(
    problem: &mut Problem,
    (field, poles): (&Field, &[Pole]),
    unknowns: &[f64],
    Checks { params, gaps, .. }: &Checks,
    control: &Control,
) -> Result<Measured> {
    let (domain, scale) = (&problem.setting.domain, (problem.scale)(unknowns));
    let swing = |j: usize| SWING * gaps[j].length.max(gaps[j.saturating_sub(1)].length);
    let opposite = control.map(params.len(), 256, |j| across(domain, params[j], swing(j)))?;
    let all: Vec<Parameter> = params.iter().copied().chain(opposite.iter().flatten().map(|across| across.0)).collect();
    let mut misfits = misfits(problem, field, unknowns, &all, control)?;
    let mut others = misfits.split_off(params.len()).into_iter();
    let (mut seen, mut inferred, mut carried) = (0.0f64, 0.0f64, 0.0f64);
    let squares: f64 = field
        .expansion
        .dipoles
        .iter()
        .zip(poles)
        .map(|(dipole, pole)| dipole.strength.norm_sqr() / pole.clearance.powi(2))
        .sum();
    let sum_rounding = FIELD_ROUNDINGS * EPS * squares.sqrt().max(1.0);
    let mut residuals = Vec::with_capacity(params.len());
    for (j, (&param, own)) in params.iter().zip(&mut misfits).enumerate() {
        if gaps[j].length / 2.0 < BLUNT.0 * domain.rounding(domain.point(param)) {
            own.rounding *= BLUNT.1 / ROUNDINGS;
        }
        let shown = abs(own.seen) - own.rounding;
        let mut error = shown;
        seen = seen.max(shown);
        if let Some(((across, width), other)) = opposite[j].and_then(|across| Some((across, others.next()?)))
            && dot(own.direction, other.direction).abs() > ALIGNED
        {
            let (mean, plain) = ((own.seen + other.seen) / 2.0, own.seen - other.seen);
            let (change, doubt) = change_across(own, &other, domain.point(param) - domain.point(across));
            let rounding = 2.0 * own.rounding + sum_rounding;
            let is_dead_end = problem.normalisation.is_some() && doubt.max(abs(change - plain) / 2.0) < sum_rounding;
            let (difference, doubt) = if is_dead_end { (change, doubt) } else { (plain, rounding) };
            own.seen += (difference - plain) / 2.0;
            own.shared = mean * (1.0 - VERY_CLOSE * width / swing(j)).max(0.0);
            error = error.max((abs(difference) - doubt) * swing(j) / width);
        }
        inferred = inferred.max(error);
        carried = carried.max((error - shown.max(0.0)) * problem.weight_at(param) / scale);
        error *= problem.weight_at(param);
        let error = if error.is_finite() && scale > 0.0 { error.max(0.0) / scale } else { f64::INFINITY };
        residuals.push(ErrorAt { param, error });
    }
    Ok(Measured { misfits, residuals, gain: (inferred / seen).max(1.0), carried })
}

/// The change of the map's conditioned part over the `step` between two walls, by the trapezoidal rule, and how far that may
/// be off. In a dead end the exact map has none, so this is the difference of the residuals. Deep in a cusp that is below
/// the rounding of either and yet counts many times over, and only the derivative gives it without cancelling.
fn change_across(own: &Misfit, other: &Misfit, step: C) -> (C, f64) {
    let change = (own.direction * (own.derivative + other.derivative) * step).re / 2.0;
    (own.direction.conj() * change, abs((own.derivative - other.derivative) * step))
}

fn misfits(
    problem: &mut Problem,
    field: &Field,
    unknowns: &[f64],
    params: &[Parameter],
    control: &Control,
) -> Result<Vec<Misfit>> {
    let setting = problem.setting;
    let values = control.map(params.len(), 256, |j| {
        // Near a cusp both arms may lie on one side of the cut, and the sum on its other side would go unchecked.
        let (z, anchor) = setting.anchored_if(field.expansion.has_cuts(), params[j]);
        (z, field.at::<true>(z, anchor))
    })?;
    let mut misfits = Vec::with_capacity(params.len());
    for (&param, (z, (value, derivative))) in params.iter().zip(values) {
        let conditions: Conditions = (problem.conditions)(param, z)?;
        let (mut seen, mut direction) = (ZERO, ZERO);
        for condition in conditions.into_iter().flatten() {
            seen += condition.direction.conj() * problem.misfit(condition, (param, z), value, unknowns);
            direction = if direction == ZERO { condition.direction } else { ZERO };
        }
        let leading = (problem.leading)(param, z);
        let (value, derivative) = (value + leading.0, derivative + leading.1);
        let rounding = ROUNDINGS * setting.domain.rounding(z) * abs(derivative);
        misfits.push(Misfit { value, derivative, seen, shared: ZERO, direction, rounding });
    }
    Ok(misfits)
}
