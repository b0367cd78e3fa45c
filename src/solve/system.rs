//! The left-hand side of a least-squares problem for complex dipole strengths qₖ and a few real unknowns uⱼ.
//!
//! Each row is Σ Re(weight·F(z)) + Σ factor·uⱼ, with F(z) = Σ qₖ/(v − ζₖ), so the matrix is a few real combinations of the
//! rows of a Cauchy matrix. F may also hold links, which are compressed as poles are. Two further rows make the strength
//! of each a real number, and one of the unknowns.

use crate::dipoles::{Link, SqrtVariable};
use crate::geometry::{C, abs};
use crate::tuning::solver::SKETCH_FROM;
use std::ops::Range;

/// A dipole whose strength is sought.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pole {
    /// In z, or in the variable of its square-root variable.
    pub position: C,
    pub variable: Option<usize>,
    /// Its distance from the boundary in the same variable. Columns are scaled by it, to a largest entry near 1.
    pub clearance: f64,
    /// The point that it stands out from.
    pub site: C,
}

impl Pole {
    /// The z at which it stands, on whichever sheet.
    pub fn under(&self, variables: &[SqrtVariable]) -> C {
        self.variable.map_or(self.position, |variable| variables[variable].close(self.position))
    }
}

/// Σ Re(weight·F(z)) + Σ factor·unknown = value.
#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    /// Each z with its weight.
    pub points: Vec<(C, C)>,
    /// Each unknown with its factor.
    pub unknowns: Vec<(usize, f64)>,
    pub value: f64,
}

pub(super) struct Packed {
    pub points: Range<usize>,
    pub unknowns: Range<usize>,
    pub weight: f64,
}

pub(crate) struct System {
    /// The last ones stand for the links.
    pub poles: Vec<Pole>,
    pub variables: Vec<SqrtVariable>,
    /// Whether its blocks may be tall enough for [sketches](super::sketch) to pay.
    pub is_sketched: bool,
    links: Vec<Link>,
    pub(super) rows: Vec<Packed>,
    pub(super) points: Vec<(C, C)>,
    pub(super) factors: Vec<(usize, f64)>,
    pub(super) unknowns: usize,
}

#[derive(Clone)]
pub(crate) struct Solution {
    pub strengths: Vec<C>,
    pub unknowns: Vec<f64>,
    /// F at the first point of each row, if that was asked for.
    pub values: Vec<C>,
}

impl System {
    pub fn new(poles: Vec<Pole>, variables: Vec<SqrtVariable>, unknowns: usize) -> Self {
        Self {
            is_sketched: poles.len() >= SKETCH_FROM,
            poles,
            variables,
            links: Vec::new(),
            rows: Vec::new(),
            points: Vec::new(),
            factors: Vec::new(),
            unknowns,
        }
    }

    /// The same with links, whose strengths are the last of the unknowns.
    pub fn with_links(mut self, links: &[Link]) -> Self {
        let pole = |site: C| Pole { position: site, variable: None, clearance: 1.0, site };
        self.poles.extend(links.iter().map(|link| pole(link.bounds().centre())));
        Self { links: links.to_vec(), ..self }
    }

    /// The link that a pole stands for, with the unknown that is its strength.
    pub(super) fn link(&self, pole: usize) -> Option<(Link, usize)> {
        let index = (pole + self.links.len()).checked_sub(self.poles.len())?;
        Some((self.links[index], self.unknowns - self.links.len() + index))
    }

    /// The weighted left-hand side of a row with one point.
    pub fn left_side(&self, row: usize, solution: &Solution) -> f64 {
        let Packed { points, unknowns, .. } = &self.rows[row];
        let rest: f64 = self.factors[unknowns.clone()].iter().map(|&(j, factor)| factor * solution.unknowns[j]).sum();
        (self.points[points.start].1 * solution.values[row]).re + rest
    }

    /// Adds the left-hand side of a row, times a weight.
    pub fn push(
        &mut self,
        weight: f64,
        points: impl IntoIterator<Item = (C, C)>,
        unknowns: impl IntoIterator<Item = (usize, f64)>,
    ) {
        let first = (self.points.len(), self.factors.len());
        self.points.extend(points.into_iter().map(|(z, w)| (z, w * weight)));
        self.factors.extend(unknowns.into_iter().map(|(j, factor)| (j, factor * weight)));
        let (points, unknowns) = (first.0..self.points.len(), first.1..self.factors.len());
        self.rows.push(Packed { points, unknowns, weight });
    }

    pub(super) fn points_of(&self, rows: &[usize]) -> Vec<C> {
        rows.iter().flat_map(|&i| &self.points[self.rows[i].points.clone()]).map(|point| point.0).collect()
    }

    /// The rows that hold unknowns alone.
    pub(super) fn pointless_rows(&self) -> impl Iterator<Item = usize> {
        (0..self.rows.len()).filter(|&i| self.rows[i].points.is_empty())
    }

    /// A disk outside which a pole's term is analytic.
    pub(super) fn support(&self, pole: usize) -> (C, f64) {
        let Pole { position, variable, .. } = self.poles[pole];
        if let Some((link, _)) = self.link(pole) {
            return (position, abs(link.head - position));
        }
        variable.map_or((position, 0.0), |variable| self.variables[variable].support(position))
    }
}
