//! The fixed scheme of Sakakibara's paper: as many dipoles as collocation points.
//!
//! DSM solves Σ Qₖ·Re(nₖ/(zⱼ − ζₖ)) = bⱼ for real strengths Qₖ, with the moments nₖ fixed. CDSM solves Σ Qₖ/(zⱼ − ζₖ) = bⱼ for
//! complex ones. The conformal arrangement of the ζₖ is that of Katsurada (1998).

use super::estimate::{Candidate, Examined};
use super::problem::{Fit, Problem};
use super::sampling::{Sample, resolve};
use crate::control::Control;
use crate::dipoles::{Dipole, Expansion, Field};
use crate::error::{Result, fail};
use crate::geometry::{C, Domain, Frame, I, Parameter, Setting, ZERO, abs, fourier, show, unit};
use crate::limits;
use crate::solve::{Pole, solve_square, square_bytes};
use std::f64::consts::TAU;
use std::sync::Arc;

/// Samples for each collocation point. With the checks between them they find a peak of the error to 2%.
const SAMPLES: usize = 4;

/// Where the dipoles of the fixed scheme stand.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Arrangement {
    /// Amano's rule: ζₖ = zₖ − (i·r·n/2)(zₖ₊₁ − zₖ₋₁).
    #[default]
    Amano,
    /// ζₖ = Ψ(Rωᵏ), with Ψ the Laurent series of the boundary and R − 1 = r·n·sin(2π/n).
    Conformal,
}

#[derive(Clone, Debug)]
pub(crate) enum Sites {
    Arranged(Arrangement),
    /// The caller's points and moments, boundary by boundary.
    Given(Arc<[(C, C)]>),
}

#[derive(Clone, Debug)]
pub(crate) struct Scheme {
    pub n: usize,
    pub r: f64,
    pub sites: Sites,
}

/// The collocation points of one boundary, in order with the domain on their left.
pub(crate) struct Collocation {
    pub params: Vec<Parameter>,
    pub points: Vec<C>,
}

impl Collocation {
    /// `n` points of each boundary, at t = j/n.
    pub fn all(domain: &Domain, n: usize) -> Vec<Self> {
        let nodes = |boundary: usize| {
            let mut params: Vec<Parameter> = (0..n).map(|j| domain.param_of_t(boundary, j as f64 / n as f64)).collect();
            params.sort_by(Parameter::order);
            Self { points: params.iter().map(|&param| domain.point(param)).collect(), params }
        };
        (0..domain.loops.len()).map(nodes).collect()
    }
}

/// Each point moved outward by `offset` times half the chord between its neighbours.
fn amano(points: &[C], offset: f64) -> Vec<C> {
    let n = points.len();
    (0..n).map(|k| points[k] - I * (points[(k + 1) % n] - points[(k + n - 1) % n]) * (offset / 2.0)).collect()
}

/// Ψ(Rωᵏ) and the outward normals there, where Ψ(ωᵏ) are the points.
fn peripheral(points: &[C], radius: f64) -> Vec<(C, C)> {
    let (n, modes) = (points.len(), fourier(points));
    let floor = 4.0 * f64::EPSILON * points.iter().map(|&z| abs(z)).fold(0.0, f64::max);
    let order = |j: usize| if 2 * j <= n { j as i32 } else { j as i32 - n as i32 };
    // Rounding in the high modes, and the highest mode, which has no direction, would grow by Rᵏ.
    let kept: Vec<(i32, C)> =
        (0..n).filter(|&j| abs(modes[j]) > floor && 2 * j != n).map(|j| (order(j), modes[j])).collect();
    let at = |k: usize| {
        let terms = kept
            .iter()
            .map(|&(j, mode)| (j, mode * C::from_polar(radius.powi(j), TAU * f64::from(j) * k as f64 / n as f64)));
        let (value, outward) = terms.fold((ZERO, ZERO), |sum, (j, term)| (sum.0 + term, sum.1 + term * f64::from(j)));
        (value, unit(outward))
    };
    (0..n).map(at).collect()
}

impl Scheme {
    /// The position and moment of a dipole for each point of each ring. Given ones are in the caller's `frame`.
    pub fn dipoles(&self, collocations: &[Collocation], frame: Frame) -> Result<Vec<(C, C)>> {
        let (n, offset) = (self.n, self.r * self.n as f64);
        Ok(match &self.sites {
            Sites::Arranged(Arrangement::Amano) => {
                let nodes = |nodes: &Collocation| {
                    let zeta = amano(&nodes.points, offset);
                    (0..n).map(move |k| (zeta[k], -I * unit(zeta[(k + 1) % n] - zeta[(k + n - 1) % n])))
                };
                collocations.iter().flat_map(nodes).collect()
            }
            Sites::Arranged(Arrangement::Conformal) => collocations
                .iter()
                .flat_map(|nodes| peripheral(&nodes.points, 1.0 + offset * (TAU / n as f64).sin()))
                .collect(),
            Sites::Given(given) if given.len() != n * collocations.len() => fail!(
                Argument,
                "{} dipoles were given, but {} boundaries of {n} collocation points need {}",
                given.len(),
                collocations.len(),
                n * collocations.len()
            ),
            Sites::Given(given) => given.iter().map(|&(z, moment)| (frame.inward(z), moment / moment.norm())).collect(),
        })
    }

    /// Refuses a system past the limit or the budget.
    pub fn check_size(&self, boundaries: usize, control: &Control) -> Result<()> {
        let order = self.n * boundaries;
        if order > limits::COLLOCATION {
            fail!(
                Limit,
                "{order} collocation points are past the limit of {}; use the automatic mode",
                limits::COLLOCATION
            );
        }
        control.afford(square_bytes(order + boundaries), &format!("the fixed scheme with {order} points"))
    }

    /// A solution with its error. The correction of a map has the same dipoles, but with complex strengths.
    fn measured(&self, problem: &mut Problem, field: Field, unknowns: Vec<f64>, control: &Control) -> Result<Fit> {
        let domain = &problem.setting.domain;
        let pole = |&Dipole { position, .. }: &Dipole| {
            let wall = domain.closest(position);
            Pole { position, variable: None, clearance: wall.distance, site: domain.point(wall.param) }
        };
        let poles: Vec<Pole> = field.expansion.dipoles.iter().map(pole).collect();
        let regular = Collocation::all(domain, SAMPLES * self.n).into_iter().flat_map(|nodes| nodes.params).collect();
        let samples = resolve(domain, regular, &poles, &[], control)?;
        let samples = samples.into_iter().map(|param| Sample { param, weight: 1.0, trust: 1.0 }).collect();
        let examined = Examined::new(problem, Candidate { field, unknowns, poles, samples }, control)?;
        let estimate = examined.estimate(problem, None, &mut None, f64::INFINITY, control)?;
        let fit = examined.into_fit(estimate);
        control.report(fit.field.expansion.dipoles.len(), fit.worst().error)?;
        Ok(fit)
    }
}

/// Refuses a dipole in the domain, which would give a small residual and a wrong map.
pub(crate) fn check_outside(positions: &[C], frame: Frame, is_inside: impl Fn(C) -> bool) -> Result<()> {
    if let Some(k) = positions.iter().position(|&z| !z.is_finite() || is_inside(z)) {
        fail!(
            Geometry,
            "dipole {k} of the fixed scheme, at {}, lies in the domain; use a smaller r or the automatic mode",
            show(frame.outward(positions[k]))
        );
    }
    Ok(())
}

/// The collocation points, and the positions and moments of the dipoles.
fn arrange(setting: &Setting, scheme: &Scheme, control: &Control) -> Result<(Vec<Collocation>, Vec<C>, Vec<C>)> {
    scheme.check_size(setting.domain.loops.len(), control)?;
    let collocations = Collocation::all(&setting.domain, scheme.n);
    let (positions, moments): (Vec<C>, Vec<C>) = scheme.dipoles(&collocations, setting.frame)?.into_iter().unzip();
    check_outside(&positions, setting.frame, |z| setting.domain.closest(z).inside)?;
    Ok((collocations, positions, moments))
}

fn check_solved(finite: bool) -> Result<()> {
    if !finite {
        fail!(Accuracy, "the fixed scheme's system is singular; change n or r, or use the automatic mode");
    }
    Ok(())
}

/// DSM: real strengths that meet the first condition at each collocation point.
///
/// The `pinned` unknown has the value given with it. Every other one is paid for by Σ Q = 0 over the boundary that `pays` names for it.
pub(crate) fn collocate(
    problem: &mut Problem,
    scheme: &Scheme,
    pinned: Option<(usize, f64)>,
    pays: impl Fn(usize) -> usize,
    control: &Control,
) -> Result<Fit> {
    let (domain, (collocations, positions, moments)) =
        (&problem.setting.domain, arrange(problem.setting, scheme, control)?);
    let free: Vec<usize> = (0..problem.unknowns()).filter(|&j| pinned.is_none_or(|pinned| j != pinned.0)).collect();
    let (count, mut rows, mut right) = (positions.len(), Vec::new(), Vec::new());
    for (&param, &z) in collocations.iter().flat_map(|nodes| nodes.params.iter().zip(&nodes.points)) {
        let condition = (problem.conditions)(param, z)?[0].expect("every point has a condition");
        let mut factors = vec![0.0; problem.unknowns()];
        problem.factors(condition, param, z).for_each(|(j, factor)| factors[j] += factor);
        for (factor, link) in factors[problem.constants..].iter_mut().zip(&problem.links) {
            *factor += (condition.direction * link.at(z).0).re;
        }
        right.push(condition.value - pinned.map_or(0.0, |(j, value)| factors[j] * value));
        rows.push((z, condition.direction, factors));
    }
    right.resize(count + free.len(), 0.0);
    // A boundary with a condition on Im F gets dipoles turned to match.
    let moment = |k: usize| moments[k] * rows[k].1.conj();
    let entry = |i: usize, k: usize| match (rows.get(i), k < count) {
        (Some((z, direction, _)), true) => (direction * moment(k) / (z - positions[k])).re,
        (Some((_, _, factors)), false) => factors[free[k - count]],
        (None, dipole) => f64::from(dipole && k / scheme.n == pays(free[i - count])),
    };
    let x = solve_square(entry, &right, control)?;
    check_solved(x.iter().all(|x| x.is_finite()))?;
    let mut unknowns = vec![pinned.map_or(0.0, |pinned| pinned.1); problem.unknowns()];
    free.iter().zip(&x[count..]).for_each(|(&j, &value)| unknowns[j] = value);
    let dipoles = Expansion::plain(&positions, (0..count).map(|k| moment(k) * x[k]));
    let field = Field::new(Expansion { links: problem.links_with(&unknowns), ..dipoles }, domain.bounds, control)?;
    scheme.measured(problem, field, unknowns, control)
}

/// CDSM for a `holomorphic` problem.
pub(crate) fn collocate_complex(problem: &mut Problem, scheme: &Scheme, control: &Control) -> Result<Fit> {
    let (domain, (collocations, positions, _)) = (&problem.setting.domain, arrange(problem.setting, scheme, control)?);
    let (mut points, mut values) = (Vec::new(), Vec::new());
    for (&param, &z) in collocations.iter().flat_map(|nodes| nodes.params.iter().zip(&nodes.points)) {
        let parts = (problem.conditions)(param, z)?.into_iter().flatten();
        values.push(parts.map(|part| part.direction.conj() * part.value).sum());
        points.push(z);
    }
    let (field, unknowns) =
        (Field::new(interpolate(&positions, &points, &values, control)?, domain.bounds, control)?, vec![0.0; 2]);
    scheme.measured(problem, field, unknowns, control)
}

/// CDSM: complex strengths with which the dipoles take the given values at the given points.
pub(crate) fn interpolate(positions: &[C], points: &[C], values: &[C], control: &Control) -> Result<Expansion> {
    let strengths = solve_square(|j, k| (points[j] - positions[k]).inv(), values, control)?;
    check_solved(strengths.iter().all(|q| q.is_finite()))?;
    Ok(Expansion::plain(positions, strengths))
}
