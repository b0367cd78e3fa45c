//! Measures a map's error against a finer fit, where its residual does not bound it.
//!
//! A thin channel's length in the image is its modulus times its width there, so a small error in that width comes back
//! further along, multiplied by length over width. That happens along a long rectangle, in the arms of a rectilinear image,
//! whose junctions share out the widths, and round a thin ring. No residual shows it.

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

/// Along a channel without junctions, roundings add up as a random walk does: to at most this many, times the root of its length.
const WALK_ROUNDINGS: f64 = 10.0;

/// The length over width of the water round a hole from which a residual is multiplied past its margin, as measured on
/// exact maps. Least squares leaves a residual of short waves, which the fixed scheme does not.
const THIN_RING: f64 = 200.0;
const THIN_RING_FIXED: f64 = 15.0;
/// The same for a rectangle, whose error is otherwise in sight of the residuals.
const LONG_RECTANGLE: f64 = 30.0;
/// Its fit is coarse with fewer dipoles than this for each width and for its ends, or where residual times length passes this.
const SPARSE: (f64, f64) = (8.0, 1000.0);
const LARGE: f64 = 0.3;
/// Places of each hole at which that is measured.
const PLACES: u32 = 32;

/// Whether the water round some hole is longer than `limit` times its width.
fn has_thin_ring(setting: &Setting, limit: f64) -> bool {
    let domain = &setting.domain;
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
    holes.any(is_ringed)
}

/// Whether the image is a long rectangle with a coarse fit. Residual waves that are shorter than its width cancel out
/// along it, unless they are large.
fn is_long_and_coarse(setting: &Setting, fit: &Fit) -> bool {
    let length = if setting.marks.len() == 4 { elongation(setting, &fit.unknowns) } else { 0.0 };
    let is_sparse = (fit.field.expansion.dipoles.len() as f64) < SPARSE.0 * length + SPARSE.1;
    length > LONG_RECTANGLE && (is_sparse || fit.worst().error * length > LARGE)
}

/// Raises the residuals of the fixed scheme to the error that an automatic fit shows, round a thin ring.
pub(super) fn confirm_fixed(plan: &Plan, problem: &mut Problem, fit: &mut Fit, control: &Control) -> Result<()> {
    if !fit.worst().error.is_finite() || !has_thin_ring(problem.setting, THIN_RING_FIXED) {
        return Ok(());
    }
    let residual = (fit.worst().error / FINER).min(1e-4);
    let goal = Goal { residual, margin: MARGIN, best_effort: true, most_dipoles: limits::DIPOLES };
    let (finer, _) = automatic(problem, goal, control)?;
    raise(fit, &finer, plan, problem, control)
}

/// As `automatic`, with residuals raised to the error that a finer fit shows, if the region has thin channels.
pub(super) fn confirmed(plan: &Plan, problem: &mut Problem, goal: Goal, control: &Control) -> Result<(Fit, usize)> {
    let (mut fit, mut rounds) = automatic(problem, goal, control)?;
    let setting = problem.setting;
    if !(setting.marks.len() > 4 || is_long_and_coarse(setting, &fit) || has_thin_ring(setting, THIN_RING)) {
        return Ok((fit, rounds));
    }
    let aim = |residual: f64, fit: &Fit| {
        // Past this growth a very fine fit is only chasing rounding.
        let growth = if residual < 1e-7 { 4 * fit.field.expansion.dipoles.len() + 1000 } else { usize::MAX };
        let most_dipoles = goal.most_dipoles.min(growth);
        Goal { residual, best_effort: true, most_dipoles, ..goal }
    };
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
        let result = automatic(problem, aim(aimed, &fit), control);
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
            let result = automatic(problem, aim(needed, &fit), control);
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
    let shared = shared_error(setting, &finer.unknowns) / (problem.scale)(&finer.unknowns);
    for (residual, difference) in fit.residuals.iter_mut().zip(differences) {
        residual.error = residual.error.max((share * difference.max(0.0) + shared) / MARGIN);
    }
    Ok(())
}

/// What the boundary's own error does to a rectilinear image with these levels. Both fits have it, so no difference shows it.
fn shared_error(setting: &Setting, levels: &[f64]) -> f64 {
    let domain = &setting.domain;
    let (rounding, noise) = (domain.rounding(domain.bounds.high), setting.noise.iter().copied().fold(0.0, f64::max));
    let is_polygon = domain.pieces.iter().all(|piece| piece.is_line() && piece.between.is_some());
    let roundings = if is_polygon { POLYGON_ROUNDINGS } else { CURVE_ROUNDINGS };
    match setting.marks.len() {
        0 => 0.0,
        4 => {
            let root = elongation(setting, levels).sqrt();
            (WALK_ROUNDINGS.min(POLYGON_ROUNDINGS * root) * rounding + noise) * root
        }
        _ => (roundings * rounding + noise) * elongation(setting, levels),
    }
}
