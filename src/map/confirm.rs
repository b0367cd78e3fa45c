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
const TRIES_AT_ROUNDING: usize = 8;
/// Next to a corner two sound fits differ by the effect of this many roundings.
const ROUNDINGS: f64 = 48.0;
/// The boundary that is fitted acts as if it were this many roundings from the caller's, as measured on exact maps.
const POLYGON_ROUNDINGS: f64 = 0.6;
const CURVE_ROUNDINGS: f64 = 24.0;

/// Along a channel without junctions, roundings add up as a random walk does: to at most this many, times the root of its
/// length. They are those of the image's length, however the channel is turned or curled.
const WALK_ROUNDINGS: f64 = 10.0;
/// A callback's noise is smoothed into a few long pieces, so it adds up along a channel, this many times over.
const SMOOTHED: f64 = 1.5;
/// Noise or a residual of up to this many roundings is recorded as none.
const HIDDEN_ROUNDINGS: f64 = 8.0;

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
    let (mut best, mut tried) = (None::<Fit>, vec![goal.residual.max(FLOOR)]);
    // Where the budget ends the tries, a best effort is the best of those that were confirmed.
    let is_spent = |result: &Result<(Fit, usize)>| {
        goal.best_effort && result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Limit)
    };
    for turn in 1.. {
        let residual = fit.worst().error;
        if !residual.is_finite() || (residual > goal.residual && !goal.best_effort && best.is_none()) {
            break;
        }
        let _held = control.hold(fit.memory() + best.as_ref().map_or(0, Fit::memory));
        let aimed = apart((residual / FINER).max(FLOOR), &tried);
        tried.push(aimed);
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
        if error <= goal.residual {
            break;
        }
        // Fits that are down to rounding differ by chance, so another pair may agree.
        let has_hope = Unseen::new(problem, &fit).with(0.0) < MARGIN * goal.residual;
        if has_hope && reached <= residual_floor(problem, &fit) && turn < TRIES_AT_ROUNDING {
            continue;
        }
        if reached > residual / 2.0 || turn >= TRIES {
            break;
        }
        if needed < reached.min(aimed) {
            let result = automatic(problem, aim(needed, &fit), control);
            if is_spent(&result) {
                break;
            }
            let (next, more) = result?;
            (fit, rounds) = (next, rounds + more);
            tried.push(needed);
        }
    }
    Ok((best.unwrap_or(fit), rounds))
}

/// An aim near `wanted` that repeats no fit already `tried`, which would agree with itself.
fn apart(wanted: f64, tried: &[f64]) -> f64 {
    let step = |k: i32| wanted * APART.sqrt().powi(k);
    let is_new = |aim: &f64| tried.iter().all(|last| !(last / APART * 1.01..last * APART / 1.01).contains(aim));
    let (finer, coarser) = ((0..4).map(|k| step(-k)).filter(|&aim| aim >= FLOOR), (1..).map(step));
    finer.chain(coarser).find(is_new).unwrap_or(wanted)
}

/// Below this residual, one fit is not known to be better than another.
fn residual_floor(problem: &Problem, fit: &Fit) -> f64 {
    let domain = &problem.setting.domain;
    FLOOR.max(HIDDEN_ROUNDINGS * domain.rounding(domain.bounds.high) / (problem.scale)(&fit.unknowns))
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
    let floor = residual_floor(problem, finer);
    let share = ALLOWANCE * (fit.worst().error.max(floor) / finer.worst().error.max(floor)).min(1.0);
    let differences = control.map(fit.residuals.len(), 256, |j| {
        let z = domain.point(fit.residuals[j].place);
        let [(coarse, slope), (fine, fine_slope)] = maps.each_ref().map(|map| map.at::<true>(z, z));
        let difference = abs(coarse - fine) - ROUNDINGS * domain.rounding(z) * abs(slope).max(abs(fine_slope));
        if difference.is_nan() { f64::INFINITY } else { difference / plan.residual_scale(setting, coarse) }
    })?;
    let unseen = Unseen::new(problem, finer);
    for (residual, difference) in fit.residuals.iter_mut().zip(differences) {
        residual.error = residual.error.max(unseen.with(share * difference.max(0.0)) / MARGIN);
    }
    Ok(())
}

/// The error of a rectilinear image that no difference between two fits can be relied on to show.
struct Unseen {
    /// From the boundary's own error, which both fits have.
    shared: f64,
    /// From a fit's own roundings, which the other may match by chance.
    chance: f64,
}

impl Unseen {
    fn new(problem: &Problem, fit: &Fit) -> Self {
        let (setting, domain, scale) = (problem.setting, &problem.setting.domain, (problem.scale)(&fit.unknowns));
        let Some(mark) = setting.marks.first() else { return Self { shared: 0.0, chance: 0.0 } };
        let (rounding, length) = (domain.rounding(domain.bounds.high) / scale, elongation(setting, &fit.unknowns));
        let noise = setting.noise.iter().copied().fold(0.0, f64::max) / scale;
        let is_sampled = domain.pieces.iter().any(|piece| piece.between.is_none());
        if setting.marks.len() > 4 {
            let is_polygon = !is_sampled && domain.pieces.iter().all(|piece| piece.is_line());
            let roundings = if is_polygon { POLYGON_ROUNDINGS } else { CURVE_ROUNDINGS };
            return Self { shared: (roundings * rounding + SMOOTHED * noise) * length, chance: 0.0 };
        }
        let rounding = rounding.max(f64::EPSILON * domain.loops[domain.loop_of(mark.vertex)].length / 2.0 / scale);
        let drift = if is_sampled { SMOOTHED * noise.max(HIDDEN_ROUNDINGS * rounding) } else { 0.0 };
        let chance = (WALK_ROUNDINGS * length.sqrt()).min(POLYGON_ROUNDINGS * length) * rounding;
        Self { shared: drift * length, chance }
    }

    /// The whole error, given the part that is seen.
    fn with(&self, seen: f64) -> f64 {
        self.shared + self.chance.hypot(seen)
    }
}
