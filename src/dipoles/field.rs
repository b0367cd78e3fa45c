//! Evaluates an expansion at a cost that does not grow with its dipoles.
//!
//! A quadtree replaces the dipoles far from each square by equivalent sources on a circle of radius R around it, so every
//! leaf is one short sum. The n sources match the first n terms of the far field's Taylor series, which leaves (r/R)ⁿ of it
//! at the radius r. The idea is that of Ying, Biros and Zorin (2004).

use super::expansion::Expansion;
use super::sqrt_variable::SqrtVariable;
use super::sum::Sum;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, C, ZERO, abs};
use crate::tuning::evaluation::{DIRECT, NEAR, NEAR_LINKS, NEAR_VARIABLES};
use pulp::{Arch, Simd, WithSimd};
use rustfft::algorithm::butterflies::Butterfly32;
use rustfft::{Fft, FftDirection};
use std::f64::consts::{SQRT_2, TAU};
use std::sync::LazyLock;

/// Dipoles on a ring, and its distance in radii of the square: 3^−32 is rounding.
const SOURCES: usize = 32;
const SEPARATION: f64 = 3.0;
const CHAINS: usize = 4;
/// Squares stop shrinking at rounding.
const DEPTH: usize = 48;

/// The roots of unity at which a ring has its sources.
static ROOTS: LazyLock<[C; SOURCES]> =
    LazyLock::new(|| std::array::from_fn(|j| C::cis(TAU * j as f64 / SOURCES as f64)));

#[derive(Debug)]
struct Opened {
    variable: SqrtVariable,
    sum: Sum,
    centre: C,
    radius: f64,
}

#[derive(Debug, Default)]
struct Leaf {
    constant: C,
    sum: Sum,
    variables: Vec<usize>,
    links: Vec<usize>,
}

#[derive(Debug)]
enum Node {
    Leaf(Leaf),
    /// The first of four children.
    Split(usize),
}

/// A square while the tree grows.
struct Square {
    centre: C,
    half: f64,
    constant: C,
    terms: Vec<(C, C)>,
    variables: Vec<usize>,
    links: Vec<usize>,
}

#[derive(Debug)]
pub(crate) struct Field {
    pub expansion: Expansion,
    opened: Vec<Opened>,
    /// Every dipole, for points beyond the tree.
    whole: Leaf,
    centre: C,
    half: f64,
    nodes: Vec<Node>,
}

impl Field {
    /// Quick in and well around `bounds`, and right everywhere.
    pub fn new(expansion: Expansion, bounds: Bounds, control: &Control) -> Result<Self> {
        let mut groups = vec![Vec::new(); expansion.variables.len() + 1];
        for dipole in &expansion.dipoles {
            groups[dipole.variable.map_or(0, |variable| variable + 1)].push((dipole.position, dipole.strength));
        }
        let open = |(variable, terms): (&SqrtVariable, &Vec<(C, C)>)| {
            let (centre, cut) = variable.support(ZERO);
            let radius = terms.iter().map(|term| variable.support(term.0).1).fold(cut, f64::max);
            Opened { variable: *variable, sum: Sum::new(terms), centre, radius }
        };
        let opened: Vec<Opened> = expansion.variables.iter().zip(&groups[1..]).map(open).collect();
        let (constant, terms, variables) = (expansion.constant, groups.swap_remove(0), Vec::from_iter(0..opened.len()));
        let links = Vec::from_iter(0..expansion.links.len());
        let whole = Leaf { constant, sum: Sum::new(&terms), variables: variables.clone(), links: links.clone() };
        let (centre, half) = (bounds.centre(), 16.0 * bounds.diagonal());
        let mut field = Self { expansion, opened, whole, centre, half, nodes: Vec::new() };
        if terms.len() > DIRECT || variables.len() > NEAR_VARIABLES || links.len() > NEAR_LINKS {
            field.grow(Square { centre, half, constant, terms, variables, links }, control)?;
        }
        Ok(field)
    }

    fn grow(&mut self, root: Square, control: &Control) -> Result<()> {
        self.nodes.push(Node::Split(1));
        let (mut parents, mut bytes) = (vec![root], 0);
        for depth in 1..=DEPTH {
            let children = control.map(4 * parents.len(), 8, |j| {
                let square = self.child(&parents[j / 4], j % 4);
                // No smaller square gets away from a square-root variable or a link that is larger than this one.
                let small_variables = square.variables.iter().filter(|&&j| self.opened[j].radius < 2.0 * square.half);
                let is_short = |&&j: &&usize| self.expansion.links[j].0.bounds().diagonal() < 4.0 * square.half;
                let crowded = square.terms.len() > NEAR + SOURCES
                    || small_variables.count() > NEAR_VARIABLES
                    || square.links.iter().filter(is_short).count() > NEAR_LINKS;
                if crowded && depth < DEPTH {
                    return Err(square);
                }
                let Square { constant, terms, variables, links, .. } = square;
                Ok(Leaf { constant, sum: Sum::new(&terms), variables, links })
            })?;
            let next_level = self.nodes.len() + children.len();
            parents.clear();
            for child in children {
                match child {
                    Ok(leaf) => {
                        bytes += leaf.sum.memory();
                        self.nodes.push(Node::Leaf(leaf));
                    }
                    Err(square) => {
                        self.nodes.push(Node::Split(next_level + 4 * parents.len()));
                        parents.push(square);
                    }
                }
            }
            if parents.is_empty() {
                break;
            }
            let ahead: usize = parents.iter().map(|square| 5 * size_of_val(&square.terms[..])).sum();
            control.afford(bytes + ahead, "summing the dipoles")?;
        }
        Ok(())
    }

    fn child(&self, parent: &Square, quadrant: usize) -> Square {
        let half = parent.half / 2.0;
        let centre = step(parent.centre, half, quadrant);
        let (radius, roots) = (SQRT_2 * half, &*ROOTS);
        let separation = SEPARATION * radius;
        // The Taylor series of all that is far, in (z − centre)/separation. The near terms are set aside on the way.
        let mut terms = Vec::with_capacity(parent.terms.len().min(NEAR) + 2 * SOURCES);
        let far = parent.terms.iter().copied().filter(|term| {
            let is_far = (term.0 - centre).norm_sqr() >= separation * separation;
            if !is_far {
                terms.push(*term);
            }
            is_far
        });
        let mut series = Arch::new().dispatch(Taylor { terms: far, centre, separation });
        let is_near = |&j: &usize| abs(self.opened[j].centre - centre) < self.opened[j].radius + separation;
        let (variables, distant): (Vec<usize>, Vec<usize>) = parent.variables.iter().copied().partition(is_near);
        if !distant.is_empty() {
            let at = |z: C| distant.iter().map(|&j| self.opened[j].at::<false>(z, z).0).sum::<C>();
            let values = roots.map(|root| at(centre + root * radius));
            let modes = means(&values);
            for (k, coefficient) in series.iter_mut().enumerate() {
                *coefficient += modes[(SOURCES - k) % SOURCES] * SEPARATION.powi(k as i32);
            }
        }
        let (links, distant): (Vec<usize>, Vec<usize>) =
            parent.links.iter().partition(|&&j| self.expansion.links[j].0.distance(centre) < separation);
        self.add_links(&distant, centre, separation, &mut series);
        // The constant stays out of the ring, or its rounding would swamp the derivative in a tiny square.
        let constant = parent.constant + std::mem::take(&mut series[0]);
        terms.extend(
            roots
                .iter()
                .zip(means(&series))
                .map(|(root, mean)| (centre + root * separation, -mean * root * separation)),
        );
        Square { centre, half, constant, terms, variables, links }
    }

    /// Adds the series of some far links in x = (z − centre)/separation, from log(1 − rx) = −Σ (rx)ᵏ/k.
    fn add_links(&self, links: &[usize], centre: C, separation: f64, series: &mut [C; SOURCES]) {
        if links.is_empty() {
            return;
        }
        let mut ends = Vec::with_capacity(2 * links.len());
        for &(link, strength) in links.iter().map(|&j| &self.expansion.links[j]) {
            series[0] += strength * link.at(centre).0;
            ends.extend([(link.head, strength * (link.head - centre)), (link.tail, strength * (centre - link.tail))]);
        }
        let sums = Arch::new().dispatch(Taylor { terms: ends.into_iter(), centre, separation });
        (1..SOURCES).for_each(|k| series[k] += sums[k] / k as f64);
    }

    /// The leaf of a point, and the centre and half side of a square all of which it serves.
    fn leaf(&self, z: C) -> (&Leaf, C, f64) {
        let (mut centre, mut half, mut index) = (self.centre, self.half, 0);
        if self.nodes.is_empty() || (z - centre).l1_norm() >= half {
            return (&self.whole, centre, if self.nodes.is_empty() { f64::INFINITY } else { 0.0 });
        }
        loop {
            match &self.nodes[index] {
                Node::Leaf(leaf) => return (leaf, centre, half),
                Node::Split(first) => {
                    let quadrant = usize::from(z.re >= centre.re) + 2 * usize::from(z.im >= centre.im);
                    half /= 2.0;
                    (centre, index) = (step(centre, half, quadrant), first + quadrant);
                }
            }
        }
    }

    /// The value, and the derivative if `DERIVATIVE`, continued from `anchor`: a point of the domain at or near `z`.
    /// Links are not continued across their cuts.
    pub fn at<const DERIVATIVE: bool>(&self, z: C, anchor: C) -> (C, C) {
        self.in_leaf::<DERIVATIVE>(self.leaf(z).0, z, anchor)
    }

    /// Writes the values at points that are close together, continued likewise.
    pub fn values(&self, points: &[C], anchor: C, values: &mut [C]) {
        let (mut leaf, mut centre, mut half) = (&self.whole, ZERO, 0.0);
        for (value, &z) in values.iter_mut().zip(points) {
            if !((z.re - centre.re).abs() < half && (z.im - centre.im).abs() < half) {
                (leaf, centre, half) = self.leaf(z);
            }
            *value = self.in_leaf::<false>(leaf, z, anchor).0;
        }
    }

    /// The second derivative of the dipoles, continued likewise. A map has no links.
    pub fn second(&self, z: C, anchor: C) -> C {
        let leaf = self.leaf(z).0;
        leaf.sum.second(z) + leaf.variables.iter().map(|&j| self.opened[j].second(z, anchor)).sum::<C>()
    }

    #[inline]
    fn in_leaf<const DERIVATIVE: bool>(&self, leaf: &Leaf, z: C, anchor: C) -> (C, C) {
        let (mut value, mut derivative) = leaf.sum.at::<DERIVATIVE>(z);
        for &j in &leaf.variables {
            let part = self.opened[j].at::<DERIVATIVE>(z, anchor);
            (value, derivative) = (value + part.0, derivative + part.1);
        }
        for &j in &leaf.links {
            let (link, strength) = self.expansion.links[j];
            let part = link.at(z);
            (value, derivative) = (value + strength * part.0, derivative + strength * part.1);
        }
        (value + leaf.constant, derivative)
    }

    /// The value at a point of the domain, or with none at infinity.
    pub fn value(&self, z: Option<C>) -> C {
        z.map_or_else(|| self.expansion.at_infinity(), |z| self.at::<false>(z, z).0)
    }

    pub fn memory(&self) -> usize {
        let leaves = self.nodes.iter().map(|node| if let Node::Leaf(leaf) = node { leaf.sum.memory() } else { 0 });
        let sums = leaves.chain(self.opened.iter().map(|opened| opened.sum.memory())).sum::<usize>();
        sums + self.whole.sum.memory() + size_of_val(&self.nodes[..]) + size_of_val(&self.expansion.dipoles[..])
    }
}

impl Opened {
    fn at<const DERIVATIVE: bool>(&self, z: C, anchor: C) -> (C, C) {
        let u = self.variable.open_from(z, anchor);
        let (value, derivative) = self.sum.at::<DERIVATIVE>(u);
        (value, if DERIVATIVE { derivative * self.variable.derivative(z, u) } else { ZERO })
    }

    /// With u″/u′ = −2/(z − root) − u′/u.
    fn second(&self, z: C, anchor: C) -> C {
        let u = self.variable.open_from(z, anchor);
        let first = self.variable.derivative(z, u);
        (self.sum.second(u) * first - self.sum.at::<true>(u).1 * (2.0 / (z - self.variable.root) + first / u)) * first
    }
}

fn step(centre: C, half: f64, quadrant: usize) -> C {
    // A lookup, where a branch would be mispredicted.
    centre + C::new([-half, half][quadrant & 1], [-half, half][quadrant >> 1 & 1])
}

/// The series in x = (z − centre)/separation of some terms (ζ, q): q/(z − ζ) = −(q/d)·Σ (x·separation/d)ᵏ, with d = ζ − centre.
struct Taylor<T> {
    terms: T,
    centre: C,
    separation: f64,
}

impl<T: Iterator<Item = (C, C)>> WithSimd for Taylor<T> {
    type Output = [C; SOURCES];

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, s: S) -> [C; SOURCES] {
        let (mut sums, mut series) = ([[s.splat_f64s(0.0); 2]; SOURCES], [ZERO; SOURCES]);
        let (one, separation) = (s.splat_f64s(1.0), s.splat_f64s(self.separation));
        // Each power waits for the last, so several vectors go side by side.
        let mut count = CHAINS * S::F64_LANES;
        while count == CHAINS * S::F64_LANES {
            let mut parts = [0.0, 0.0, self.separation, 0.0].map(|padding| [s.splat_f64s(padding); CHAINS]);
            let [re, im, a, b] = parts.each_mut().map(|part| pulp::bytemuck::cast_slice_mut::<_, f64>(part));
            count = 0;
            while count < CHAINS * S::F64_LANES
                && let Some((position, strength)) = self.terms.next()
            {
                let offset = position - self.centre;
                [re[count], im[count], a[count], b[count]] = [-strength.re, -strength.im, offset.re, -offset.im];
                count += 1;
            }
            let [mut re, mut im, mut a, mut b] = parts;
            for k in 0..CHAINS {
                let factor = s.div_f64s(one, s.mul_add_e_f64s(a[k], a[k], s.mul_f64s(b[k], b[k])));
                let inverse = [s.mul_f64s(a[k], factor), s.mul_f64s(b[k], factor)];
                [re[k], im[k]] = times(s, [re[k], im[k]], inverse);
                [a[k], b[k]] = [s.mul_f64s(inverse[0], separation), s.mul_f64s(inverse[1], separation)];
            }
            for sum in &mut sums {
                for k in 0..CHAINS {
                    *sum = [s.add_f64s(sum[0], re[k]), s.add_f64s(sum[1], im[k])];
                    [re[k], im[k]] = times(s, [re[k], im[k]], [a[k], b[k]]);
                }
            }
        }
        for (term, [re, im]) in series.iter_mut().zip(sums) {
            *term = C::new(s.reduce_sum_f64s(re), s.reduce_sum_f64s(im));
        }
        series
    }
}

#[inline(always)]
fn times<S: Simd>(s: S, [x, y]: [S::f64s; 2], [a, b]: [S::f64s; 2]) -> [S::f64s; 2] {
    [s.negate_mul_add_e_f64s(y, b, s.mul_f64s(x, a)), s.mul_add_e_f64s(x, b, s.mul_f64s(y, a))]
}

/// For each k, the mean of values\[j\]·exp(2πijk/SOURCES).
fn means(values: &[C; SOURCES]) -> [C; SOURCES] {
    static TRANSFORM: LazyLock<Butterfly32<f64>> = LazyLock::new(|| Butterfly32::new(FftDirection::Inverse));
    let mut means = values.map(|value| value / SOURCES as f64);
    TRANSFORM.process_with_scratch(&mut means, &mut []);
    means
}
