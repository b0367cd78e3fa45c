//! The error of a fit at each check point: margin·|r| for the residual's short waves, the [correction](super::correction)
//! for its long waves, and the effect of the boundary's own rounding or noise, which no refinement can lower.

use super::correction::{Correction, Corrector, Defect, Rows};
use super::layout::Layout;
use super::problem::{ErrorAt, Fit, Problem};
use super::residual::{Measured, measure};
use super::sampling::{Checks, Sample, gaps, half_wave};
use crate::control::Control;
use crate::dipoles::Field;
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::{Domain, Parameter, abs};
use crate::solve::{Factorisation, Keep, Pole, System};
use crate::tuning::estimate::{
    ANCHOR_SHARE, CORRECTION_MARGIN, CORRECTION_RIDGE, JUNCTION_MARGIN, LEAN_FROM, LOOSE_RIDGE, NEGLIGIBLE,
    NOISELESS_GAP, OWN_ROUNDING, PASSES, SCREEN_EXCESS, SCREEN_MARGIN, SCREEN_PASSES, SHIFT_ANYWHERE, UNFOLDED_MARGIN,
};

/// A fitted function, with the samples that resolve it.
pub(super) struct Candidate {
    pub field: Field,
    pub unknowns: Vec<f64>,
    /// One for each of its dipoles.
    pub poles: Vec<Pole>,
    pub samples: Vec<Sample>,
}

/// A candidate's residual, from which its error is estimated.
pub(super) struct Examined {
    pub candidate: Candidate,
    checks: Checks,
    pub measured: Measured,
    /// As in [`Fit`].
    pub variants: Vec<Vec<f64>>,
}

pub(super) struct Estimate {
    pub errors: Vec<ErrorAt>,
    /// As in [`Fit`].
    pub ripples: Vec<f64>,
    /// The part of the largest error that refining can remove.
    pub removable: f64,
    /// The part that it cannot.
    pub floor: f64,
}

impl Estimate {
    pub fn largest(&self) -> f64 {
        largest(&self.errors)
    }

    /// Scales the errors up, if need be, until the largest is this.
    pub fn raise_to(&mut self, least: f64) {
        let factor = (least / self.largest()).max(1.0);
        self.errors.iter_mut().for_each(|at| at.error *= factor);
    }
}

fn largest(errors: &[ErrorAt]) -> f64 {
    errors.iter().map(|at| at.error).fold(0.0, f64::max)
}

impl Examined {
    pub fn new(problem: &mut Problem, candidate: Candidate, control: &Control) -> Result<Self> {
        let params: Vec<Parameter> = candidate.samples.iter().map(|sample| sample.param).collect();
        let checks = Checks::new(&problem.setting.domain, &params, &problem.probes);
        let measured = measure(problem, (&candidate.field, &candidate.poles), &candidate.unknowns, &checks, control)?;
        Ok(Self { candidate, checks, measured, variants: Vec::new() })
    }

    /// Counts a further residual at each sample.
    pub fn raise(&mut self, residuals: &[f64]) {
        for (sample, &residual) in self.candidate.samples.iter().zip(residuals) {
            let at = &mut self.measured.residuals[self.checks.params.partition_point(|&param| param < sample.param)];
            at.error = at.error.max(residual);
        }
    }

    /// The largest residual.
    pub fn residual(&self) -> f64 {
        largest(&self.measured.residuals)
    }

    /// Whether the residual meets a target, or has halved since the `last` fit, or misses at half as many points.
    pub fn gains_on(&self, last: &Self, target: f64) -> bool {
        let misses = |fit: &Self| fit.measured.residuals.iter().filter(|at| at.error > target).count();
        self.residual() <= target.max(last.residual() / 2.0) || 2 * misses(self) < misses(last)
    }

    pub fn memory(&self) -> usize {
        let Candidate { field, poles, samples, .. } = &self.candidate;
        let lists = size_of_val(&poles[..]) + size_of_val(&samples[..]) + size_of_val(&self.measured.misfits[..]);
        field.memory() + lists + 2 * size_of_val(&self.measured.residuals[..])
    }

    /// The error with no correction, which is all of it unless the fit is a map.
    pub fn uncorrected(&self, problem: &Problem) -> Estimate {
        let zeros = vec![0.0; self.checks.params.len()];
        self.combined(problem, &Correction { long_waves: zeros.clone(), shifted: zeros }, |short, _| short)
    }

    /// The whole error. The factors that the fit left behind are tried first. With few samples and a faint ridge they
    /// are quick but follow rough data only roughly, so a correction that matters is solved for again: at twice as many
    /// samples, and with a firm ridge. For a large fit that solve has only the [lean](super::lean) part of the `layout`.
    pub fn estimate(
        &self,
        problem: &mut Problem,
        layout: Option<&Layout>,
        left: &mut Option<Corrector>,
        wanted: f64,
        control: &Control,
    ) -> Result<Estimate> {
        let (plain, domain) = (self.uncorrected(problem), &problem.setting.domain);
        if problem.normalisation.is_none() || !plain.largest().is_finite() {
            return Ok(plain);
        }
        let Candidate { field, unknowns, poles, samples } = &self.candidate;
        let defect = |passes: [usize; 2]| Defect {
            field,
            unknowns,
            checks: &self.checks,
            misfits: &self.measured.misfits,
            passes,
        };
        if let Some(Corrector { rows, factors }) = left {
            let solve = |sides: [&[f64]; 5]| factors.solve(sides, control);
            let rough = self.combined(
                problem,
                &rows.correct(problem, &defect(SCREEN_PASSES), &factors.system.poles, solve)?,
                |short, long| short + SCREEN_MARGIN * long,
            );
            if rough.largest() <= wanted.min((SCREEN_EXCESS * plain.largest()).max(NEGLIGIBLE)) {
                return Ok(rough);
            }
        }
        *left = None;
        // This correction holds some of the short waves as well, which must not count twice.
        let join = |short: f64, long: f64| short.hypot(CORRECTION_MARGIN * long);
        let mut afresh = |poles: &[Pole], samples: Vec<Sample>, passes: [usize; 2], ridge: f64| {
            let mut system = System::new(poles.to_vec(), field.expansion.variables.clone(), problem.unknowns())
                .with_links(&problem.links);
            let rows = Rows::new(problem, &mut system, samples, &[])?.0;
            let solve =
                |sides: [&[f64]; 5]| Ok(Factorisation::least_squares(system, ridge, sides, Keep::Values, control)?.0);
            let correction = rows.correct(problem, &defect(passes), poles, solve)?;
            Ok::<_, Error>(self.combined(problem, &correction, join))
        };
        let lean = layout.filter(|_| poles.len() >= LEAN_FROM).map(|layout| layout.lean(control)).transpose()?;
        let (poles, samples) = lean.as_ref().map_or((poles, samples), |lean| (&lean.0, &lean.1));
        match afresh(poles, doubled(domain, samples), PASSES, CORRECTION_RIDGE) {
            // A budget that held the fit holds a correction of the fit's size.
            Err(error) if error.kind() == ErrorKind::Limit => {
                afresh(poles, samples.clone(), SCREEN_PASSES, LOOSE_RIDGE)
            }
            other => other,
        }
    }

    fn combined(&self, problem: &Problem, correction: &Correction, join: impl Fn(f64, f64) -> f64) -> Estimate {
        let (setting, scale, margin) = (problem.setting, (problem.scale)(&self.candidate.unknowns), problem.margin());
        let Measured { misfits, residuals, carried, .. } = &self.measured;
        let near = |j: usize| half_wave(j, residuals.len());
        let at_anchor = |anchor| largest(&residuals[near(self.checks.params.partition_point(|&param| param < anchor))]);
        let carried = (problem.anchor.map_or(0.0, at_anchor) * ANCHOR_SHARE).max(*carried);
        let own_rounding = if problem.normalisation.is_some() { OWN_ROUNDING } else { 0.0 };
        let spread = if problem.corners.iter().any(|corner| corner.is_junction) { JUNCTION_MARGIN } else { 1.0 };
        let spread = if setting.unfolding.is_some() { spread.max(UNFOLDED_MARGIN) } else { spread };
        let anywhere = SHIFT_ANYWHERE * correction.shifted.iter().copied().fold(0.0, f64::max);
        let (mut removable, mut floor, mut errors) = (0.0f64, 0.0f64, Vec::with_capacity(residuals.len()));
        for (j, (&param, gap)) in self.checks.params.iter().zip(&self.checks.gaps).enumerate() {
            let of_fit = join(margin * (spread * largest(&residuals[near(j)])).max(carried), correction.long_waves[j]);
            let noise = if gap.length > NOISELESS_GAP && gap.ends.iter().all(|&k| self.candidate.samples[k].trust > 0.0)
            {
                setting.noise[setting.domain.loop_of(param.piece)]
            } else {
                0.0
            };
            let of_boundary =
                (spread * correction.shifted[j].max(anywhere)).max(margin * noise * abs(misfits[j].derivative) / scale);
            let of_boundary = of_boundary + own_rounding;
            (removable, floor) = (removable.max(of_fit), floor.max(of_boundary));
            let error = of_fit + of_boundary;
            errors.push(ErrorAt { param, error: if error.is_nan() { f64::INFINITY } else { error } });
        }
        let shown: Vec<f64> =
            misfits.iter().zip(residuals).map(|(misfit, all)| all.error.min(abs(misfit.seen) / scale)).collect();
        let ripple = |j: usize| margin * (shown[near(j)].iter().copied().fold(carried, f64::max) - carried);
        let ripples = (0..shown.len()).map(ripple).collect();
        Estimate { errors, ripples, removable, floor }
    }

    pub fn into_fit(self, estimate: Estimate) -> Fit {
        Fit {
            field: self.candidate.field,
            unknowns: self.candidate.unknowns,
            variants: self.variants,
            errors: estimate.errors,
            ripples: estimate.ripples,
            floor: estimate.floor,
        }
    }
}

/// The samples and the points halfway between them, all with the weight 1.
fn doubled(domain: &Domain, samples: &[Sample]) -> Vec<Sample> {
    let params: Vec<Parameter> = samples.iter().map(|sample| sample.param).collect();
    let middle = |((from, length), sample): ((Parameter, f64), &Sample)| Sample {
        param: domain.advance(from, length / 2.0),
        ..*sample
    };
    let middles = gaps(domain, &params).into_iter().zip(samples).map(middle);
    let mut all: Vec<Sample> =
        samples.iter().copied().chain(middles).map(|sample| Sample { weight: 1.0, ..sample }).collect();
    all.sort_by(|a, b| a.param.order(&b.param));
    all.dedup_by_key(|sample| sample.param);
    all
}
