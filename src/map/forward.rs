//! Fits the forward map, which both directions are built on.

use super::options::Options;
use super::shortfall::{Shortfall, missed};
use crate::canonical::{Analytic, Form, Plan};
use crate::control::Control;
use crate::correspondence::{Image, ImageCurve, Shape, Tracer};
use crate::error::{Error, Result};
use crate::fit::{ErrorAt, Goal, automatic, collocate};
use crate::geometry::unfold::Unfolding;
use crate::geometry::{C, Parameter};
use crate::limits;

/// What tiles may add, as a share of the fit's error. Less for the fixed scheme, whose own error is of interest.
pub(crate) const TILE_SHARE: f64 = 0.1;
const FIXED_TILE_SHARE: f64 = 0.005;
/// Rounding in the tiles, below which no error is claimed.
pub(crate) const ROUNDING: f64 = 1e-14;

/// All that a fit decides; the rest of a map follows from it.
#[derive(Debug)]
pub(super) struct Record {
    pub plan: Plan,
    pub map: Analytic,
    pub curves: Vec<ImageCurve>,
    /// The error of F at each check point.
    pub errors_at: Vec<ErrorAt>,
    /// As in [`Fit`](crate::fit::Fit). A map from format 1 has none.
    pub ripples: Vec<f64>,
    pub rounds: usize,
    /// The points on each boundary, for the fixed scheme.
    pub collocation: Option<usize>,
}

#[derive(Debug)]
pub(super) struct Forward {
    pub record: Record,
    pub image: Image,
    /// The largest error of the sum of dipoles, and where.
    pub worst: ErrorAt,
}

impl std::ops::Deref for Forward {
    type Target = Record;

    fn deref(&self) -> &Record {
        &self.record
    }
}

impl Record {
    /// f and f′ at a point of the boundary, on that point's own side of any branch cut.
    pub fn at(&self, param: Parameter) -> (C, C) {
        let (z, from) = self.plan.setting.anchored_if(self.map.field.expansion.has_cuts(), param);
        let (w, derivative) = self.map.at::<true>(from, from);
        self.with_period((w + derivative * (z - from), derivative), |unfolding| unfolding.close_on(param.piece, z))
    }

    /// f and df/dv at a point of the fit's domain. In a periodic region, f is that of any period.
    pub fn value(&self, v: C) -> (C, C) {
        self.with_period(self.map.at::<true>(v, v), |unfolding| unfolding.close(v))
    }

    /// Adds the leading term of a periodic map, at the point z with the derivative dz/dv that `close` gives.
    fn with_period(&self, (w, derivative): (C, C), close: impl Fn(&Unfolding) -> (C, C)) -> (C, C) {
        let (Form::Periodic(slope), Some(unfolding)) = (self.map.form, &self.plan.setting.unfolding) else {
            return (w, derivative);
        };
        let (z, outward) = close(unfolding);
        (w + slope * z, derivative + slope * outward)
    }

    /// f and f′ at each checked point.
    pub fn checked(&self, control: &Control) -> Result<Vec<(C, C)>> {
        control.map(self.errors_at.len(), 256, |j| self.at(self.errors_at[j].param))
    }

    /// The error of f at a checked point with the image `w`, as a length in the image.
    pub fn error_at(&self, j: usize, w: C) -> f64 {
        self.errors_at[j].error * self.plan.error_scale(w)
    }
}

impl Forward {
    pub fn fit(plan: Plan, tolerance: f64, options: &Options, control: &Control) -> Result<Self> {
        let setting = plan.setting.clone();
        let _held = control.hold(setting.memory());
        let scheme = options.scheme()?;
        let error = (tolerance - ROUNDING) / (plan.canonical.error_growth(&setting) * (1.0 + TILE_SHARE));
        let goal = Goal { error, best_effort: options.best_effort, most_dipoles: limits::DIPOLES, restarts: true };
        let mut problem = plan.problem(goal, control)?;
        let (fit, rounds) = match &scheme {
            Some(scheme) => {
                // The paper's F has no constant term, so it matters that it fits −log|z − z₀| in the caller's units.
                let pinned = setting.outer.map(|outer| (outer, -setting.frame.unit.ln()));
                (collocate(&mut problem, scheme, pinned, |boundary| boundary, control)?, 1)
            }
            None => automatic(&mut problem, goal, control)?,
        };
        let is_cut_short = scheme.is_none() && goal.is_hopeless();
        drop(problem);
        let cause = match fit.floor {
            _ if is_cut_short => Shortfall::CutShort,
            floor if floor > goal.error / 2.0 => Shortfall::Boundary,
            _ => Shortfall::Stalled,
        };
        let unreached = |worst: ErrorAt| missed(&setting, tolerance, worst, cause);
        let must_reach = scheme.is_none() && !options.best_effort;
        if !fit.worst().error.is_finite() || (must_reach && fit.worst().error > 0.01f64.max(tolerance)) {
            return Err(unreached(fit.worst()));
        }
        // The normalised sum stands beside the fitted one, and the image lists every residual twice.
        let _held = control.hold(fit.memory() + 4 * size_of_val(&fit.errors[..]));
        let (map, curves) = plan.finish(&fit, control)?;
        let collocation = scheme.as_ref().map(|scheme| scheme.n);
        let record = Record { plan, map, curves, errors_at: fit.errors, ripples: fit.ripples, rounds, collocation };
        let forward = Self::new(record, control)?;
        if must_reach && forward.error() > tolerance {
            return Err(forward.with_crowding(unreached(ErrorAt { error: forward.error(), ..forward.worst })));
        }
        forward.plan.canonical.check_image(&forward.plan, &forward.image, forward.error(), control)?;
        Ok(forward)
    }

    pub fn new(record: Record, control: &Control) -> Result<Self> {
        let params: Vec<Parameter> = record.errors_at.iter().map(|checked| checked.param).collect();
        let checked = record.checked(control)?;
        let relative =
            checked.iter().enumerate().map(|(j, &(w, _))| record.error_at(j, w) / record.plan.image_scale(w));
        let worst = relative
            .zip(params.iter().copied())
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(error, param)| ErrorAt { param, error });
        let worst = worst.expect("every boundary has samples");
        let Record { plan, curves, .. } = &record;
        let known = |param: Parameter| params.binary_search_by(|other| other.order(&param));
        let (domain, map) =
            (&plan.setting.domain, &|param| known(param).map_or_else(|_| record.at(param), |j| checked[j]));
        let shapes: Vec<Shape> = (0..domain.loops.len()).map(|b| plan.canonical.shape(plan, curves, b)).collect();
        let cell = plan.setting.unfolding.as_ref().and_then(|unfolding| unfolding.original.lattice);
        let period = cell.map(|cell| cell.period * record.map.form.periodic_slope());
        let image =
            Image::new(&Tracer { domain, map, period }, &shapes, &params, plan.image_frame(), worst.error, control)?;
        Ok(Self { worst, record, image })
    }

    /// What tiles may add to a sum with this error.
    pub fn tile_error(&self, error: f64) -> f64 {
        ROUNDING + error * if self.collocation.is_some() { FIXED_TILE_SHARE } else { TILE_SHARE }
    }

    /// The error of the forward map, tiles included.
    pub fn error(&self) -> f64 {
        self.worst.error + self.tile_error(self.worst.error)
    }

    /// A value that rounding its point moves by `blur`. Next to a corner, that alone can throw it further out of the image
    /// than the backward map accepts.
    pub fn tamed(&self, w: C, blur: f64) -> C {
        let out = (64.0 * blur > self.error()).then(|| self.image.closest(w)).filter(|closest| !closest.inside);
        out.map_or(w, |closest| match self.image.lattice {
            Some(_) => w + self.image.wrapped(self.image.domain.point(closest.param) - w),
            None => self.image.domain.point(closest.param),
        })
    }

    /// How unevenly the boundary is spread over its image, and where. An end or a period does not crowd.
    pub fn crowding(&self) -> (f64, Parameter) {
        let setting = &self.plan.setting;
        match &setting.unfolding {
            Some(unfolding) if !unfolding.is_only_opened() => (1.0, Parameter::vertex(0)),
            _ => self.image.crowding(&setting.domain, self.error()),
        }
    }

    /// Adds to the message of a missed tolerance that the map is badly crowded, if it is.
    pub fn with_crowding(&self, error: Error) -> Error {
        let (ratio, param) = self.crowding();
        if ratio < 1e5 || self.plan.canonical.has_marks() {
            return error;
        }
        let message = format!(
            "{error}. Crowding shrinks {} by a factor of {ratio:.0e} or more; map a long region onto the rectangle",
            self.plan.setting.describe(param)
        );
        Error::new(error.kind(), message)
    }

    pub fn memory(&self) -> usize {
        self.plan.setting.memory() + self.map.field.memory() + size_of_val(&self.errors_at[..]) + self.image.memory()
    }
}
