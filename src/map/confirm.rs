//! Measures a map's error against a finer fit, where its residual does not bound it.
//!
//! A thin channel's length in the image is its modulus times its width there, so a small error in that width comes back
//! further along, multiplied by length over width. That happens in the arms of a rectilinear image, whose junctions share
//! out the widths, and round a thin ring. No residual shows it.

use super::forward::MARGIN;
use crate::control::Control;
use crate::error::{ErrorKind, Result, fail};
use crate::fit::{FLOOR, Fit, Goal, Problem, automatic};
use crate::geometry::{Setting, abs};
use crate::limits;
use crate::target::{Plan, elongation};

/// The finer fit's residual is this many times smaller, and the difference counts this much for its own error.
const FINER: f64 = 15.0;
const ALLOWANCE: f64 = 1.3;
/// Two fits whose aims are this factor apart have no dipole in common, so even their rounding errors differ.
const APART: f64 = 3.0;
/// Fits that are tried in turn. The multiplier is a property of the region, so the second nearly always serves.
const TRIES: usize = 4;
/// Next to a corner two sound fits differ by the effect of this many roundings.
const ROUNDINGS: f64 = 48.0;
/// The boundary that is fitted acts as if it were this many roundings from the caller's, as measured on exact maps.
const POLYGON_ROUNDINGS: f64 = 0.6;
const CURVE_ROUNDINGS: f64 = 24.0;

/// The length over width of the water round a hole from which a residual is multiplied past its margin, as measured on
/// exact maps. Least squares leaves a residual of short waves, which the fixed scheme does not.
const THIN_RING: f64 = 200.0;
const THIN_RING_FIXED: f64 = 15.0;
/// Places of each hole at which that is measured.
const PLACES: u32 = 32;

/// Whether a region has channels that multiply the error.
pub(super) fn is_needed(setting: &Setting, is_fixed: bool) -> bool {
    let (domain, limit) = (&setting.domain, if is_fixed { THIN_RING_FIXED } else { THIN_RING });
    let is_ringed = |hole: usize| {
        let step = domain.loops[hole].length / f64::from(PLACES);
        let gap = |j: u32| {
            let z = domain.point(domain.place(hole, step * (f64::from(j) + 0.5)));
            domain.foot_among(z, 4.0 * step, |piece| domain.loop_of(piece) != hole)
        };
        // One place where the hole nearly touches makes no long channel.
        let mut shares: Vec<f64> = (0..PLACES).filter_map(gap).map(|foot| step / foot.distance).collect();
        shares.sort_by(f64::total_cmp);
        shares.iter().rev().skip(2).sum::<f64>() > limit
    };
    let mut holes = (0..domain.loops.len()).filter(|&b| domain.loops.len() > 1 && Some(b) != setting.outer);
    setting.marks.len() > 4 || holes.any(is_ringed)
}

/// Raises the residuals of the fixed scheme to the error that an automatic fit shows.
pub(super) fn confirm_fixed(plan: &Plan, problem: &mut Problem, fit: &mut Fit, control: &Control) -> Result<()> {
    let residual = (fit.worst().error / FINER).min(1e-4);
    let goal = Goal { residual, margin: MARGIN, best_effort: true, most_dipoles: limits::DIPOLES };
    let (finer, _) = automatic(problem, goal, control)?;
    raise(fit, &finer, plan, problem, control)
}

/// As `automatic`, with residuals raised to the error that a finer fit shows.
pub(super) fn confirmed(plan: &Plan, problem: &mut Problem, goal: Goal, control: &Control) -> Result<(Fit, usize)> {
    let (mut fit, mut rounds) = automatic(problem, goal, control)?;
    let aim = |residual: f64| Goal { residual, best_effort: true, ..goal };
    let (mut best, mut aimed) = (None::<Fit>, goal.residual.max(FLOOR));
    // Where the budget ends the tries, a best effort is the best of those that were confirmed.
    let is_spent = |result: &Result<(Fit, usize)>| {
        goal.best_effort && result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Limit)
    };
    for _ in 0..TRIES {
        let residual = fit.worst().error;
        if !residual.is_finite() || (residual > goal.residual && !goal.best_effort && best.is_none()) {
            break;
        }
        let _held = control.hold(fit.memory() + best.as_ref().map_or(0, Fit::memory));
        aimed = apart((residual / FINER).max(FLOOR), aimed);
        let result = automatic(problem, aim(aimed), control);
        if best.is_some() && is_spent(&result) {
            break;
        }
        let (finer, more) = result?;
        raise(&mut fit, &finer, plan, problem, control)?;
        let (error, reached) = (fit.worst().error, finer.worst().error);
        if best.as_ref().is_none_or(|best| error < best.worst().error) {
            best = Some(fit);
        }
        let needed = (goal.residual * residual / error / 2.0).max(FLOOR);
        fit = finer;
        rounds += more;
        if error <= goal.residual || reached > residual / 2.0 {
            break;
        }
        if needed < reached.min(aimed) {
            let result = automatic(problem, aim(needed), control);
            if is_spent(&result) {
                break;
            }
            let (next, more) = result?;
            (fit, rounds, aimed) = (next, rounds + more, needed);
        }
    }
    Ok((best.unwrap_or(fit), rounds))
}

/// An aim near `wanted` that does not repeat the fit that had the aim `last`, which would agree with itself.
fn apart(wanted: f64, last: f64) -> f64 {
    if (last / APART..last * APART).contains(&wanted) {
        if last / APART >= FLOOR { last / APART } else { last * APART }
    } else {
        wanted
    }
}

/// Raises each residual to the difference between the two maps there.
fn raise(fit: &mut Fit, finer: &Fit, plan: &Plan, problem: &Problem, control: &Control) -> Result<()> {
    let (setting, domain) = (problem.setting, &problem.setting.domain);
    if !finer.worst().error.is_finite() {
        let place = setting.describe(finer.worst().place);
        fail!(Accuracy, "the error cannot be measured, as a second fit broke down on {place}; raise the tolerance");
    }
    control.afford(2 * finer.memory() + fit.memory(), "comparing two fits")?;
    let maps = [plan.finish(setting, fit, control)?.0, plan.finish(setting, finer, control)?.0];
    // At the limit of rounding the second fit may be the worse, and then most of the difference is its own.
    let share = ALLOWANCE * (fit.worst().error.max(FLOOR) / finer.worst().error.max(FLOOR)).min(1.0);
    let differences = control.map(fit.residuals.len(), 256, |j| {
        let z = domain.point(fit.residuals[j].place);
        let [(coarse, slope), (fine, fine_slope)] = maps.each_ref().map(|map| map.at::<true>(z, z));
        let difference = abs(coarse - fine) - ROUNDINGS * domain.rounding(z) * abs(slope).max(abs(fine_slope));
        if difference.is_nan() { f64::INFINITY } else { difference / plan.residual_scale(setting, coarse) }
    })?;
    // Both fits share the boundary's own error, which junctions multiply in the same way.
    let is_polygon = domain.pieces.iter().all(|piece| piece.is_line() && piece.between.is_some());
    let blur = domain.rounding(domain.bounds.high) * if is_polygon { POLYGON_ROUNDINGS } else { CURVE_ROUNDINGS };
    let blur = blur + setting.noise.iter().copied().fold(0.0, f64::max);
    let gain = if setting.marks.len() > 4 { elongation(setting, &finer.unknowns) } else { 0.0 };
    let shared = blur * gain / (problem.scale)(&finer.unknowns);
    for (residual, difference) in fit.residuals.iter_mut().zip(differences) {
        residual.error = residual.error.max((share * difference.max(0.0) + shared) / MARGIN);
    }
    Ok(())
}
