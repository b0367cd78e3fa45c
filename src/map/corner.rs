//! The map close to a corner, as one series in place of ever smaller tiles.
//!
//! With the angle θ at the vertex, let u = (ζ/a)^(π/θ), where ζ [straightens](super::arms) the arms and a points along the
//! bisector. It is so short that what the arms keep of their curves moves the map by far less than its error. So the arms lie
//! on the imaginary axis and go to one circle or line, and by Schwarz's reflection the exact map is analytic around u = 0.
//! Its series comes from the fit's values on the half circle |u| = 1 and their reflections. By Cauchy's formula, that series
//! is off at |u| = ρ by at most 1/(1 − ρ) times the fit's error, which the share left to the tiles covers. The backward map's
//! series gives u from w.

use super::arms::{Arms, straightened};
use super::forward::Forward;
use super::start::raised;
use crate::correspondence::ImageCurve;
use crate::geometry::{C, EPS, Parameter, ZERO, abs};
use crate::tuning::corners::{
    AGREEMENT, INVERSE_CIRCLE, INVERSE_REACH, REACH, SAMPLED, SHORTEST, STRAY, UNIVALENT, ZONE,
};
use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

const TERMS: usize = 16;
const POINTS: usize = 2 * TERMS;

/// Around the unit circle from −i. The first half has Re u > 0, and the last point is the reflection of the first.
static RING: LazyLock<[C; POINTS]> =
    LazyLock::new(|| std::array::from_fn(|j| C::cis(TAU * (j as f64 + 0.5) / POINTS as f64 - PI / 2.0)));

/// The Taylor coefficients of the function with these values on the ring.
fn modes(values: [C; POINTS]) -> [C; POINTS] {
    let (first, ring) = (values[0], &*RING);
    let mut terms = values.map(|value| (value - first) / POINTS as f64);
    let mut modes = [(); POINTS].map(|()| {
        let mode: C = terms.iter().sum();
        terms.iter_mut().zip(ring).for_each(|(term, u)| *term *= u.conj());
        mode
    });
    modes[0] += first;
    modes
}

/// The value and the first two derivatives of a polynomial.
fn jet(terms: &[C; TERMS], x: C) -> [C; 3] {
    let step = |[value, first, half]: [C; 3], term: &C| [value * x + term, first * x + value, half * x + first];
    // Very close to the corner, the later terms are below rounding.
    let count = if x.norm_sqr() < 1e-4 { TERMS / 2 } else { TERMS };
    let [value, first, half] = terms[..count].iter().rev().fold([ZERO; 3], step);
    [value, first, 2.0 * half]
}

/// The chain rule, for a value and two derivatives.
fn chained(outer: [C; 3], inner: [C; 3]) -> [C; 3] {
    [outer[0], outer[1] * inner[1], outer[2] * inner[1] * inner[1] + outer[1] * inner[2]]
}

fn reflected(curve: ImageCurve, w: C) -> Option<C> {
    match curve {
        ImageCurve::Circle { centre, radius } => Some(centre + radius * radius / (w - centre).conj()),
        ImageCurve::Line { direction, .. } => {
            Some(curve.point(0.0) + direction * direction * (w - curve.point(0.0)).conj())
        }
        ImageCurve::Catenary { .. } => None,
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Corner {
    /// The disk in which the series serves: around the vertex, or for the backward map its image.
    pub centre: C,
    pub reach: f64,
    vertex: C,
    /// a, the arms' bend, and π/θ.
    arm: C,
    bend: C,
    exponent: f64,
    /// Of w in u; or for the backward map, of u in (w − centre)·scale.
    terms: [C; TERMS],
    scale: C,
    /// The fit's own value at the vertex, which lies off the image's boundary by its residual.
    fitted: C,
    /// How far outside the arms a point is taken to be on them.
    margin: f64,
}

impl Corner {
    /// The forward map at the start of a piece, if that is a corner of this kind.
    pub fn forward(forward: &Forward, piece: usize) -> Option<Self> {
        let (domain, param) = (&forward.plan.setting.domain, Parameter::vertex(piece));
        let (arms, vertex, behind) = (Arms::new(domain, piece), domain.pieces[piece].start, domain.previous(piece));
        (arms.angle != PI && arms.bend.is_finite()).then_some(())?;
        let (boundary, fitted) = (domain.loop_of(piece), forward.at(param).0);
        let stretches = &forward.image.stretches[boundary];
        // The image has corners of its own where its stretches meet.
        let since = |k: usize| domain.span(stretches[k].table[0].1, param);
        let own = (0..stretches.len()).min_by(|&a, &b| since(a).total_cmp(&since(b)))?;
        (stretches.len() == 1 || since(own) > 0.0).then_some(())?;
        let clear = domain.closest_among(vertex, f64::INFINITY, |other| other != piece && other != behind)?.distance;
        let clear = forward.map.form.centre().map_or(clear, |centre| clear.min(abs(centre - vertex)));
        let (curve, exponent, bend) = (stretches[own].curve, PI / arms.angle, arms.bend);
        let (point, error) = (|zeta: C| vertex + straightened(zeta, -bend)[0], forward.worst.error);
        let (bisector, scale) = (arms.directions[0] * C::cis(arms.angle / 2.0), forward.plan.image_scale(fitted));
        // The arms may stray only so little that the map barely moves, and that a point on their lines is neither far
        // outside nor across a thin wedge.
        let is_straight = |&radius: &f64| {
            let (stray, slope) = (arms.stray(radius), || abs(forward.value(point(bisector * radius)).1));
            let allowed = || STRAY * (error * (scale / slope()).min(domain.size())).min(radius * (TAU - arms.angle));
            stray == 0.0 || stray <= allowed()
        };
        let longest = clear / (1.0 + abs(bend) * clear) * SAMPLED.powf(1.0 / exponent);
        let shorter = |radius: &f64| Some(0.7 * radius).filter(|&radius| radius > SHORTEST * domain.size());
        let arm = bisector * std::iter::successors(Some(longest), shorter).find(is_straight)?;
        let mut values = [ZERO; POINTS];
        for (j, &u) in RING[..TERMS].iter().enumerate() {
            values[j] = forward.value(point(arm * raised(u, (1.0 / exponent).into()))).0;
            values[POINTS - 1 - j] = reflected(curve, values[j])?;
        }
        // The last modes of an analytic function hold only the fit's error.
        let (modes, error) = (modes(values), error * scale);
        modes[POINTS - 6..].iter().all(|&mode| abs(mode) <= error).then_some(())?;
        let mut terms: [C; TERMS] = std::array::from_fn(|k| modes[k]);
        // Beside a convex corner the inverse magnifies the least shift, so the vertex keeps the image that callers are told.
        if exponent > 1.0 {
            terms[0] = curve.point(curve.position(fitted, 0.0));
        }
        let reach = (abs(arm) * REACH.powf(1.0 / exponent)).min(ZONE * domain.size());
        let margin = 4.0 * (domain.rounding(vertex) + EPS * forward.plan.setting.frame.remoteness());
        let (margin, reach) = (margin + arms.stray(reach), reach / (1.0 + abs(bend) * reach));
        let corner = Self { centre: vertex, reach, vertex, arm, bend, exponent, terms, scale: ZERO, fitted, margin };
        let reach = corner.agreement(forward, [behind, piece]);
        (abs(terms[0] - modes[0]) <= 2.0 * error && reach > 0.0).then_some(Self { reach, ..corner })
    }

    /// How far the series stays within the error of the fit's sum, which a caller may read out. Each is that close to the
    /// exact map, but not always to the other. Their difference is largest on the arms.
    fn agreement(&self, forward: &Forward, arms: [usize; 2]) -> f64 {
        let (domain, checked) = (&forward.plan.setting.domain, &forward.errors_at);
        let on = |piece: usize| {
            let [first, end] = [piece, piece + 1].map(|piece| checked.partition_point(|one| one.param.piece < piece));
            checked[first..end].iter().map(|one| domain.point(one.param))
        };
        let allowed = AGREEMENT * forward.worst.error * forward.plan.unit_of_image();
        let differs = |&z: &C| {
            let (w, derivative) = forward.value(z);
            let rounding = 2.0 * abs(derivative) * domain.rounding(z);
            self.value(z).is_some_and(|own| abs(own[0] - w) > allowed + rounding)
        };
        let near = arms.into_iter().flat_map(on).filter(|z| abs(z - self.vertex) <= 2.0 * self.reach);
        near.filter(differs).map(|z| abs(z - self.vertex) / 2.0).fold(self.reach, f64::min)
    }

    /// The backward map of the same corner, if the series has an inverse that its first term rules.
    pub fn inverted(self, forward: &Forward) -> Option<Self> {
        let (mut terms, linear) = (self.terms, self.terms[1]);
        let (centre, length) = (std::mem::take(&mut terms[0]), forward.plan.image_scale(self.fitted));
        let higher: f64 = (2..TERMS).map(|k| k as f64 * abs(terms[k]) * UNIVALENT.powi(k as i32 - 1)).sum();
        (higher < 0.5 * abs(linear)).then_some(())?;
        let root = |x: C| {
            let step = |u: C| {
                let [value, derivative, _] = jet(&terms, u);
                u + (x * linear - value) / derivative
            };
            (0..5).fold(x, |u, _| step(u))
        };
        let (modes, error) = (modes(RING.map(|x| root(x * INVERSE_CIRCLE))), forward.worst.error * length);
        let reach = (INVERSE_REACH * abs(linear)).min(ZONE * forward.image.domain.size());
        let share = reach / (INVERSE_CIRCLE * abs(linear));
        let tail: f64 = (TERMS..POINTS).map(|k| abs(modes[k]) * share.powi(k as i32)).sum();
        let terms = std::array::from_fn(|k| if k == 0 { ZERO } else { modes[k] });
        let inverse = Self { centre, reach, terms, scale: (linear * INVERSE_CIRCLE).inv(), margin: error, ..self };
        (tail * abs(linear) <= 0.01 * error && reach > 10.0 * error).then_some(inverse)
    }

    /// f and its derivatives, unless `z` is outside.
    pub fn value(&self, z: C) -> Option<[C; 3]> {
        if z == self.vertex {
            // A corner that is not convex is blunt within rounding, and its image is the fit's.
            return (self.exponent > 1.0).then(|| [self.terms[0], self.terms[1] / self.arm * EPS, ZERO]);
        }
        let (inner, widest) = (self.bent(z - self.vertex, 1.0), PI / 2.0 / self.exponent);
        let x = inner[0] / self.arm;
        let (angle, size) = (x.arg(), abs(x));
        ((angle.abs() - widest) * size * abs(self.arm) <= self.margin && size > 0.0).then_some(())?;
        let u = C::from_polar((self.exponent * size.ln()).exp(), self.exponent * angle.clamp(-widest, widest));
        let ([w, first, second], inverse) = (jet(&self.terms, u), inner[0].inv());
        let slope = self.exponent * u * inverse;
        Some(chained([w, first * slope, (second * slope + first * inverse * (self.exponent - 1.0)) * slope], inner))
    }

    /// ζ from z − vertex, or the other `way`, with its derivatives.
    fn bent(&self, x: C, way: f64) -> [C; 3] {
        if self.bend == ZERO { [x, C::ONE, ZERO] } else { straightened(x, way * self.bend) }
    }

    /// g and its derivatives, unless `w` is outside.
    pub fn preimage(&self, w: C) -> Option<[C; 3]> {
        let ([u, first, second], power) = (jet(&self.terms, (w - self.centre) * self.scale), 1.0 / self.exponent);
        (-u.re * abs(self.scale.inv()) <= INVERSE_CIRCLE * self.margin).then_some(())?;
        let u = C::new(u.re.max(0.0), u.im);
        // As near as Newton's method would come.
        if u.norm_sqr() == 0.0 || [self.centre, self.fitted].iter().any(|&image| abs(w - image) <= 0.02 * self.margin) {
            let steep = if self.exponent > 1.0 { 1.0 / EPS } else { EPS };
            return Some([self.vertex, self.arm * self.scale * steep, ZERO]);
        }
        let (offset, rate) = (self.arm * raised(u, power.into()), self.scale * u.inv());
        let (slope, growth) = (power * offset * rate, first * rate);
        let inner = [offset, slope * first, slope * (second * self.scale + (power - 1.0) * first * growth)];
        let [x, first, second] = chained(self.bent(offset, -1.0), inner);
        Some([self.vertex + x, first, second])
    }
}
