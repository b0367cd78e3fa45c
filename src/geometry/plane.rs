//! Points, boxes and changes of scale in the plane.

pub(crate) type C = num_complex::Complex64;
pub(crate) const ZERO: C = C::new(0.0, 0.0);
pub(crate) const I: C = C::new(0.0, 1.0);
pub(crate) const EPS: f64 = f64::EPSILON;

/// |z| without `hypot`'s cost: coordinates are scaled to about 1 on the way in, so squares cannot overflow.
#[inline]
pub(crate) fn abs(z: C) -> f64 {
    z.norm_sqr().sqrt()
}

/// z/|z|, and 1 for 0.
#[inline]
pub(crate) fn unit(z: C) -> C {
    let length = abs(z);
    if length > 0.0 { z / length } else { C::new(1.0, 0.0) }
}

/// The principal square root, without the trigonometry of the general one.
#[inline]
pub(crate) fn root(z: C) -> C {
    let large = ((abs(z) + z.re.abs()) / 2.0).sqrt();
    if large == 0.0 {
        return ZERO;
    }
    let small = z.im / (2.0 * large);
    if z.re >= 0.0 { C::new(large, small) } else { C::new(small.abs(), large.copysign(z.im)) }
}

#[inline]
pub(crate) fn dot(a: C, b: C) -> f64 {
    a.re * b.re + a.im * b.im
}

/// Positive when `b` points to the left of `a`.
#[inline]
pub(crate) fn cross(a: C, b: C) -> f64 {
    a.re * b.im - a.im * b.re
}

/// `x` less the whole periods that bring it within half a period of 0.
pub(crate) fn wrapped(x: f64, period: f64) -> f64 {
    (x + period / 2.0).rem_euclid(period) - period / 2.0
}

/// Whether a number of the caller's is finite and within the limit.
pub(crate) fn in_range(z: C) -> bool {
    z.re.abs() <= crate::limits::COORDINATE && z.im.abs() <= crate::limits::COORDINATE
}

/// `count` shares of a whole that are spread evenly, and in step with no pattern: multiples of the golden ratio.
pub(crate) fn scattered(count: usize) -> impl Iterator<Item = f64> {
    (1..=count).map(|j| (j as f64 * 0.618033988749895).fract())
}

/// The coefficients cₖ of values[j] = Σ cₖ exp(2πijk/n).
pub(crate) fn fourier(values: &[C]) -> Vec<C> {
    let mut modes: Vec<C> = values.iter().map(|z| z / values.len() as f64).collect();
    rustfft::FftPlanner::new().plan_fft_forward(modes.len()).process(&mut modes);
    modes
}

/// A point as messages give it.
pub(crate) fn show(z: C) -> String {
    let size = z.re.abs().max(z.im.abs());
    let digits = |x: f64| {
        let x = if x.abs() < 1e-12 * size { 0.0 } else { format!("{x:.8e}").parse().unwrap_or(x) };
        if x == 0.0 || (1e-4..1e12).contains(&x.abs()) { format!("{x}") } else { format!("{x:e}") }
    };
    format!("({}, {})", digits(z.re), digits(z.im))
}

/// An upright box.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub low: C,
    pub high: C,
}

impl Bounds {
    pub const EMPTY: Self =
        Self { low: C::new(f64::INFINITY, f64::INFINITY), high: C::new(f64::NEG_INFINITY, f64::NEG_INFINITY) };

    pub fn around(centre: C, radius: f64) -> Self {
        Self { low: centre, high: centre }.grown(radius)
    }

    pub fn of(points: impl IntoIterator<Item = C>) -> Self {
        points.into_iter().fold(Self::EMPTY, |all, z| all.with(Self { low: z, high: z }))
    }

    pub fn with(self, other: Self) -> Self {
        Self {
            low: C::new(self.low.re.min(other.low.re), self.low.im.min(other.low.im)),
            high: C::new(self.high.re.max(other.high.re), self.high.im.max(other.high.im)),
        }
    }

    pub fn grown(self, by: f64) -> Self {
        Self { low: self.low - C::new(by, by), high: self.high + C::new(by, by) }
    }

    pub fn centre(self) -> C {
        (self.low + self.high) * 0.5
    }

    pub fn extent(self) -> C {
        self.high - self.low
    }

    pub fn diagonal(self) -> f64 {
        abs(self.extent())
    }

    /// The largest size of a coordinate, which sets the rounding of every point.
    pub fn magnitude(self) -> f64 {
        self.low.re.abs().max(self.low.im.abs()).max(self.high.re.abs()).max(self.high.im.abs())
    }

    #[inline]
    pub fn distance_squared(&self, z: C) -> f64 {
        let gap = |low: f64, x: f64, high: f64| {
            let beyond = if low - x > x - high { low - x } else { x - high };
            if beyond > 0.0 { beyond } else { 0.0 }
        };
        C::new(gap(self.low.re, z.re, self.high.re), gap(self.low.im, z.im, self.high.im)).norm_sqr()
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.low.re <= other.high.re
            && other.low.re <= self.high.re
            && self.low.im <= other.high.im
            && other.low.im <= self.high.im
    }
}

/// The change from the caller's coordinates to ours, in which sizes are about 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Frame {
    pub shift: C,
    /// The caller's length of our unit: a power of two, so that scaling loses nothing.
    pub unit: f64,
}

impl Frame {
    pub const IDENTITY: Self = Self { shift: ZERO, unit: 1.0 };

    /// Shifts only a box far from the origin, where the subtraction is exact.
    pub fn fitting(bounds: Bounds) -> Self {
        let size = bounds.diagonal();
        let shift = |x: f64| if x.abs() > 2.0 * size { x } else { 0.0 };
        let centre = bounds.centre();
        Self { shift: C::new(shift(centre.re), shift(centre.im)), unit: 2f64.powi(size.log2().floor() as i32) }
    }

    /// The shift in our units: the caller's coordinates are that many times coarser than ours.
    pub fn remoteness(&self) -> f64 {
        self.shift.l1_norm() / self.unit
    }

    #[inline]
    pub fn inward(&self, z: C) -> C {
        (z - self.shift) / self.unit
    }

    #[inline]
    pub fn outward(&self, z: C) -> C {
        z * self.unit + self.shift
    }
}
