//! The automatic fit: place dipoles, solve, measure, refine.
//!
//! 1. A [`Layout`] is made for the residual that the goal allows.
//! 2. An [`Iteration`] solves for the strengths by least squares, and measures the residual between the samples.
//! 3. Once that is small enough, the error is estimated. If a channel magnifies it, the residual's target is lowered by the
//!    factor measured.
//! 4. Cells are narrowed and clusters deepened where the residual is over its target, and the fit goes back to step 2.

use super::aim::{Aim, Goal};
use super::estimate::{Estimate, Examined};
use super::iteration::Iteration;
use super::layout::Layout;
use super::problem::{Fit, Problem};
use super::refine::Pace;
use crate::control::Control;
use crate::error::{ErrorKind, Result};
use crate::geometry::Joint;
use crate::tuning::rounds::{
    ABOVE_FLOOR, DEEPEN, FEW_DETAILS, FLOOR, FUTILE_GROWTH, NEAR_MISS, PATIENCE, PLAUSIBLE, RELAPSE, RESTART, ROUGH,
};

/// The result of one round.
struct Iterate {
    examined: Examined,
    estimate: Option<Estimate>,
    /// From the estimate, or else foretold from the residual.
    error: f64,
}

/// The best fit reached, which the caller must judge. Also the number of rounds.
///
/// Refinement can stall where the first layout of a tighter tolerance would have met this one. So a fit that stalls near
/// its goal starts again from such layouts, and a looser tolerance does not fail where a tighter one succeeds.
pub(crate) fn automatic(problem: &mut Problem, goal: Goal, control: &Control) -> Result<(Fit, usize)> {
    let goal = Goal { error: goal.error.min(problem.loosest), ..goal };
    let mut aim = goal.error / problem.margin();
    let mut best = refine(problem, goal, aim, control)?;
    let (mut rounds, mut is_stalled) = (best.rounds, best.is_stalled);
    while goal.restarts && is_stalled && best.fit.worst().error < NEAR_MISS * goal.error && aim > FLOOR {
        aim *= RESTART;
        let _held = control.hold(best.fit.memory());
        let next = match refine(problem, goal, aim, control) {
            Err(error) if error.kind() == ErrorKind::Limit => break,
            other => other?,
        };
        (rounds, is_stalled) =
            (rounds + next.rounds, next.is_stalled && next.fit.worst().error < RELAPSE * best.fit.worst().error);
        if next.fit.worst().error < best.fit.worst().error {
            best = next;
        }
    }
    Ok((best.fit, rounds))
}

struct Refined {
    fit: Fit,
    rounds: usize,
    /// Whether it missed its goal for no reason of rounding, noise or room.
    is_stalled: bool,
}

/// Rounds of refinement, from the layout for the residual `first`.
fn refine(problem: &mut Problem, goal: Goal, first: f64, control: &Control) -> Result<Refined> {
    let domain = &problem.setting.domain;
    let details = domain.loops.len() + domain.pieces.iter().filter(|piece| piece.joint != Joint::Smooth).count();
    // A hopeless goal still gets an error to report: from two rounds, or where those are dear, from one rough round.
    let (target, most_rounds) = match goal.is_hopeless() {
        false => (first.max(FLOOR), usize::MAX),
        true if details <= FEW_DETAILS => (FLOOR, 2),
        true => (ROUGH, 1),
    };
    let mut aim = Aim::new(problem, goal, target);
    let mut layout = Layout::new(problem, aim.of_walls(), control)?;
    // The best round, and the last one if that was worse.
    let (mut best, mut worse, mut corrector): (Option<Iterate>, Option<Iterate>, _) = (None, None, None);
    // Until the cells are finer than the detail of the boundary and its data, more of them need not help yet.
    let detail = 8 * domain.pieces.len() + problem.probes.len() / 8;
    // The round, dipoles and residual at which the residual last halved.
    let (mut rounds, mut progress) = (0, (0, 0, f64::INFINITY));
    // The largest estimate of a round whose residual was only rounding.
    let mut drawn = 0.0f64;
    loop {
        rounds += 1;
        let _held = control.hold(best.iter().chain(&worse).map(|iterate| iterate.examined.memory()).sum());
        let (last, pairs_walls) = (worse.as_ref().or(best.as_ref()).map(|last| &last.examined), aim.pairs_walls());
        let round = layout.settle(control).and_then(|()| {
            let (layout, accuracy) = (&layout, aim.of_rows());
            let examined = Iteration { problem, layout, accuracy, pairs_walls, corrector: &mut corrector, control }
                .run(last, aim.target)?;
            let is_due = aim.calls_for_estimate(problem, &examined);
            let estimate = is_due
                .then(|| examined.estimate(problem, Some(layout), &mut corrector, aim.wanted, control))
                .transpose()?;
            Ok((examined, estimate))
        });
        let (examined, estimate) = match round {
            Err(error) if error.kind() == ErrorKind::Limit && goal.best_effort && best.is_some() => break,
            other => other?,
        };
        let (dipoles, residual) = (examined.candidate.poles.len(), examined.residual());
        let error = aim.learn(problem, goal, &examined, estimate.as_ref());
        control.report(dipoles, error)?;
        if estimate.is_some() && residual * (problem.scale)(&examined.candidate.unknowns) <= FLOOR {
            drawn = drawn.max(error);
        }
        if residual < progress.2 / 2.0 {
            progress = (rounds, dipoles, residual);
        } else if rounds > progress.0 + 1 {
            layout.ratio *= DEEPEN;
        }
        let stalled = rounds >= progress.0 + PATIENCE
            || (rounds > progress.0 + 1
                && (dipoles > (FUTILE_GROWTH * progress.1).max(detail) || residual > RELAPSE * progress.2));
        let pace = match problem.setting.smooth {
            _ if rounds > progress.0 && dipoles < detail => Pace::Stuck,
            true => Pace::Exponential,
            false => Pace::Algebraic,
        };
        let go_on = error > aim.wanted && !stalled && rounds < most_rounds && dipoles < goal.most_dipoles;
        // An error that pairing the walls will remove must not draw cells into the channel.
        let starts_pairing = pairs_walls.is_none() && aim.pairs_walls().is_some();
        let go_on =
            go_on && (starts_pairing || layout.refine(&examined.measured.residuals, aim.target, pace, control)?);
        if residual < PLAUSIBLE {
            layout.tighten(aim.of_walls());
        }
        let iterate = Iterate { examined, estimate, error };
        if best.as_ref().is_none_or(|best| error < best.error || (best.estimate.is_none() && error <= aim.wanted)) {
            (best, worse) = (Some(iterate), None);
        } else {
            worse = Some(iterate);
        }
        if !go_on {
            break;
        }
    }
    let Iterate { examined, estimate, .. } = best.expect("the first round gives a fit or an error");
    let mut estimate = match estimate {
        Some(estimate) => estimate,
        // A fit that will be refused for its residual alone is not worth a correction.
        None if !goal.best_effort && aim.can_reach(goal) && examined.uncorrected(problem).largest() > goal.error => {
            examined.uncorrected(problem)
        }
        None => examined.estimate(
            problem,
            Some(&layout),
            &mut corrector.filter(|_| worse.is_none()),
            f64::INFINITY,
            control,
        )?,
    };
    // Later rounds only draw that rounding again, and end with the first estimate that is low enough, perhaps by chance.
    estimate.raise_to(drawn.min(ABOVE_FLOOR * goal.error));
    let is_stalled = estimate.largest() > goal.error && aim.can_reach(goal) && !goal.is_hopeless();
    Ok(Refined { fit: examined.into_fit(estimate), rounds, is_stalled })
}
