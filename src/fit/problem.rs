//! The one problem behind every target: an analytic F with Re(direction·F) = data + an unknown constant.

use super::corner::Corner;
use crate::dipoles::{Field, Link};
use crate::error::Result;
use crate::geometry::{C, I, Parameter, Setting};
use crate::solve::Row;
use crate::tuning::estimate::{MAP_MARGIN, PEAK_MARGIN};
use crate::tuning::samples::ROWS_PER_CELL;

/// Re(direction·F(z)) = value + factor·unknown.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Condition {
    pub direction: C,
    pub unknown: usize,
    pub factor: f64,
    pub value: f64,
}

impl Condition {
    pub fn new(direction: C, unknown: usize, value: f64) -> Self {
        Self { direction, unknown, factor: 1.0, value }
    }
}

/// What holds at one point: one real condition, or two to give all of F.
pub(crate) type Conditions = [Option<Condition>; 2];

pub(crate) type Normalisation<'a> = Box<dyn Fn(Solved) -> Affine + 'a>;
pub(crate) type Weight<'a> = Box<dyn Fn(Parameter) -> f64 + 'a>;
pub(crate) type Remainder<'a> = Box<dyn Fn(Condition, C, C, &[f64]) -> f64 + 'a>;
pub(crate) type Leading<'a> = Box<dyn Fn(Parameter, C) -> (C, C) + 'a>;
pub(crate) type Terms<'a> = Box<dyn Fn(Parameter, C) -> Vec<(usize, C)> + 'a>;
pub(crate) type Scale<'a> = Box<dyn Fn(&[f64]) -> f64 + 'a>;

/// What a normalisation may ask of a solution.
#[derive(Clone, Copy)]
pub(crate) struct Solved<'a> {
    /// F at a point, or with none at infinity.
    pub value: &'a dyn Fn(Option<C>) -> C,
    pub unknowns: &'a [f64],
}

/// The change F ↦ factor·F + shift.
#[derive(Clone, Copy)]
pub(crate) struct Affine {
    pub factor: C,
    pub shift: C,
}

impl Affine {
    pub fn shift(shift: C) -> Self {
        Self { factor: C::ONE, shift }
    }
}

pub(crate) struct Problem<'a> {
    pub setting: &'a Setting,
    /// Called on the caller's thread only.
    pub conditions: Box<dyn FnMut(Parameter, C) -> Result<Conditions> + 'a>,
    /// The number of unknown constants. The real strengths of the links are numbered after them.
    pub constants: usize,
    /// Part of F, as the dipoles are.
    pub links: Vec<Link>,
    /// What is added to F at a point of the boundary: some of the unknowns, each with its factor there.
    pub terms: Option<Terms<'a>>,
    /// If the conditions with the unknown b hold for F less a complex constant of their own, its parts are this unknown
    /// plus 2b, and the next.
    pub centres: Option<usize>,
    /// For conditions that stand for curved ones: what the misfit lacks, given z, F and the unknowns.
    pub remainder: Option<Remainder<'a>>,
    /// The fit aims at this error even if the goal allows more.
    pub loosest: f64,
    /// Further rows, which are not conditions at one point.
    pub constraints: Vec<Row>,
    /// Further problems with the same matrix, in each of which one of the constraints has the value 1 and all other
    /// rows have 0. They are fitted to the same accuracy, from the same factors.
    pub variants: Vec<usize>,
    /// Points to check besides the fit's own, since a caller's data may have detail that the boundary lacks.
    pub probes: Vec<Parameter>,
    /// Where the data, or the terms beside the dipoles, are singular.
    pub sources: Vec<C>,
    /// The leading term that the data come from: what a normalisation scales along with F, and its derivative.
    pub leading: Leading<'a>,
    /// The length against which residuals count, given the unknowns.
    pub scale: Scale<'a>,
    /// A guess at that length for the first layout.
    pub first_scale: f64,
    /// What a residual at a point is multiplied by, if not by 1.
    pub weight: Option<Weight<'a>>,
    /// A problem with two conditions a point can do with fewer than `ROWS_PER_CELL`.
    pub samples_per_cell: f64,
    /// Where F is singular, in order.
    pub corners: Vec<Corner>,
    /// Points of the boundary, each with a distance past which F is known not to continue.
    pub analytic_within: Vec<(Parameter, f64)>,
    /// Given for a map, whose error is that of all of F after this change. Otherwise only the parts of F that the
    /// conditions hold count, and the maximum principle bounds their error by the residual.
    pub normalisation: Option<Normalisation<'a>>,
    /// A point of the boundary whose value the normalisation reads, so that the error there is carried everywhere.
    pub anchor: Option<Parameter>,
}

impl<'a> Problem<'a> {
    pub fn new(
        setting: &'a Setting,
        constants: usize,
        conditions: impl FnMut(Parameter, C) -> Result<Conditions> + 'a,
    ) -> Self {
        Self {
            setting,
            conditions: Box::new(conditions),
            constants,
            links: Vec::new(),
            terms: None,
            centres: None,
            remainder: None,
            loosest: f64::INFINITY,
            constraints: Vec::new(),
            variants: Vec::new(),
            probes: Vec::new(),
            sources: Vec::new(),
            leading: Box::new(|_, _| (C::ZERO, C::ZERO)),
            weight: None,
            samples_per_cell: ROWS_PER_CELL,
            corners: Corner::all(setting),
            analytic_within: Vec::new(),
            normalisation: None,
            anchor: None,
            scale: Box::new(|_| 1.0),
            first_scale: 1.0,
        }
    }

    pub fn unknowns(&self) -> usize {
        self.constants + self.links.len()
    }

    /// The links with their strengths.
    pub fn links_with(&self, unknowns: &[f64]) -> Vec<(Link, C)> {
        self.links.iter().copied().zip(unknowns[self.constants..].iter().map(C::from)).collect()
    }

    pub fn terms_at(&self, param: Parameter, z: C) -> Vec<(usize, C)> {
        self.terms.as_ref().map_or(Vec::new(), |terms| terms(param, z))
    }

    pub fn weight_at(&self, param: Parameter) -> f64 {
        self.weight.as_ref().map_or(1.0, |weight| weight(param))
    }

    /// The error near a residual of 1.
    pub fn margin(&self) -> f64 {
        if self.normalisation.is_some() { MAP_MARGIN } else { PEAK_MARGIN }
    }

    /// By how much a value of F at `z` exceeds a condition.
    pub fn misfit(&self, condition: Condition, (param, z): (Parameter, C), value: C, unknowns: &[f64]) -> f64 {
        let rest: f64 = self.factors(condition, param, z).map(|(j, factor)| factor * unknowns[j]).sum();
        let remainder = self.remainder.as_ref().map_or(0.0, |remainder| remainder(condition, z, value, unknowns));
        (condition.direction * value).re + rest - condition.value + remainder
    }

    /// The unknowns in a condition at `z`, with their factors on the left-hand side.
    pub fn factors(&self, condition: Condition, param: Parameter, z: C) -> impl Iterator<Item = (usize, f64)> + use<> {
        let terms = self.terms_at(param, z).into_iter().map(move |(j, term)| (j, (condition.direction * term).re));
        let centre = self.centres.map(|first| first + 2 * condition.unknown);
        let centre = centre.map(|j| [(j, -condition.direction.re), (j + 1, condition.direction.im)]);
        std::iter::once((condition.unknown, -condition.factor)).chain(centre.into_iter().flatten()).chain(terms)
    }
}

/// The problem of matching all of F to given values. The two unknowns are the parts of a constant that F exceeds them by.
pub(crate) fn holomorphic<'a>(
    setting: &'a Setting,
    mut values: impl FnMut(Parameter, C) -> Result<C> + 'a,
) -> Problem<'a> {
    Problem::new(setting, 2, move |param, z| {
        let value = values(param, z)?;
        let parts = [(C::new(1.0, 0.0), 0, value.re), (-I, 1, value.im)];
        Ok(parts.map(|(direction, unknown, value)| Some(Condition::new(direction, unknown, value))))
    })
}

/// The error of F at one point of the boundary, relative to the problem's scale.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ErrorAt {
    pub param: Parameter,
    pub error: f64,
}

pub(crate) struct Fit {
    pub field: Field,
    pub unknowns: Vec<f64>,
    /// Those of each variant of the problem.
    pub variants: Vec<Vec<f64>>,
    /// The measured error, in order along the boundaries and densely enough to resolve F.
    pub errors: Vec<ErrorAt>,
    /// The part of each error that is short waves, and shows as a residual of its own size.
    pub ripples: Vec<f64>,
    /// The part of the largest error that comes from the rounding or the noise of the boundary itself.
    pub floor: f64,
}

impl Fit {
    pub fn memory(&self) -> usize {
        self.field.memory() + size_of_val(&self.errors[..])
    }

    pub fn worst(&self) -> ErrorAt {
        let worst = self.errors.iter().max_by(|a, b| a.error.total_cmp(&b.error));
        *worst.expect("every boundary has samples")
    }
}
