//! A conformal projection of longitude and latitude, so that a grid's right angles are right angles on the ground.

use crate::error::{Result, fail};
use crate::geometry::wrapped;
use crate::{Complex64, limits};

/// WGS 84's equatorial radius in metres.
const RADIUS: f64 = 6_378_137.0;
/// WGS 84's eccentricity, from its flattening of 1/298.257223563.
const ECCENTRICITY: f64 = 0.081_819_190_842_621_5;
/// Each step towards the latitude gains a factor e², so these reach rounding.
const LATITUDE_STEPS: usize = 8;
/// The image grows without bound towards the antipode; this is 2 degrees short of it.
const FURTHEST: f64 = 57.0;

/// The stereographic projection of the WGS 84 ellipsoid: x east and y north of an origin, in metres.
///
/// Points are longitude + i·latitude in degrees. The scale is 1 at the origin and 1.0015 at 500 km from it.
#[derive(Clone, Copy, Debug)]
pub struct Projection {
    origin: Complex64,
    /// -1 for an origin in the south, which is mirrored so that its pole is no special case.
    hemisphere: f64,
    /// The origin's distance from the pole in the polar projection.
    polar: f64,
    scale: f64,
}

impl Projection {
    /// The projection about this origin.
    pub fn new(origin: Complex64) -> Result<Self> {
        check(origin)?;
        let latitude = origin.im.abs().to_radians();
        let (sine, polar) = (latitude.sin(), from_pole(latitude));
        let normal = RADIUS / (1.0 - (ECCENTRICITY * sine).powi(2)).sqrt();
        let scale = (1.0 + polar * polar) * normal * (1.0 + sine) / flattening(latitude);
        Ok(Self { origin, hemisphere: 1.0_f64.copysign(origin.im), polar, scale })
    }

    /// The projection about the middle of these points, which may lie across the date line.
    pub fn about(points: &[Complex64]) -> Result<Self> {
        let Some(&first) = points.first() else {
            fail!(Argument, "a projection needs at least one point to lie about")
        };
        points.iter().try_for_each(|&point| check(point))?;
        let middle = |coordinate: &dyn Fn(&Complex64) -> f64| {
            let values = || points.iter().map(coordinate);
            values().fold(f64::MAX, f64::min).midpoint(values().fold(f64::MIN, f64::max))
        };
        let east = middle(&|point| wrapped(point.re - first.re, 360.0));
        let longitude = first.re + east;
        Self::new(Complex64::new(
            if longitude.abs() > 360.0 { longitude % 360.0 } else { longitude },
            middle(&|point| point.im),
        ))
    }

    /// The longitude and latitude that go to 0.
    pub fn origin(&self) -> Complex64 {
        self.origin
    }

    /// Metres east and north, from longitude and latitude.
    pub fn to_plane(&self, point: Complex64) -> Result<Complex64> {
        check(point)?;
        let distance = from_pole(self.hemisphere * point.im.to_radians());
        let polar = Complex64::from_polar(distance, (point.re - self.origin.re).to_radians());
        // A rotation of the sphere, which brings the origin to the pole.
        let (above, below) = (polar - self.polar, 1.0 + self.polar * polar);
        if above.norm() > FURTHEST * below.norm() {
            fail!(
                Argument,
                "({}, {}) is on the far side of the Earth from the projection's origin; move the origin",
                point.re,
                point.im
            );
        }
        let turned = above / below * self.scale;
        Ok(Complex64::new(turned.im, -self.hemisphere * turned.re))
    }

    /// Longitude and latitude, from metres east and north. The longitude is within 180° of the origin's.
    pub fn to_globe(&self, point: Complex64) -> Result<Complex64> {
        if !(point.is_finite() && point.l1_norm() <= limits::COORDINATE) {
            fail!(Argument, "({}, {}) is not finite or is beyond 1e100", point.re, point.im);
        }
        let turned = Complex64::new(-self.hemisphere * point.im, point.re) / self.scale;
        let (above, below) = (turned + self.polar, 1.0 - self.polar * turned);
        let step =
            |latitude, _| std::f64::consts::FRAC_PI_2 - 2.0 * above.norm().atan2(below.norm() * flattening(latitude));
        let latitude = (0..LATITUDE_STEPS).fold(0.0, step);
        Ok(Complex64::new(
            self.origin.re + (above * below.conj()).arg().to_degrees(),
            self.hemisphere * latitude.to_degrees(),
        ))
    }
}

/// The multiple of 360° that is nearest to an angle.
pub(super) fn turns(degrees: f64) -> f64 {
    360.0 * (degrees / 360.0).round()
}

/// Whether a point is within the range of a longitude and a latitude.
pub(super) fn could_be_degrees(point: Complex64) -> bool {
    point.re.abs() <= 360.0 && point.im.abs() <= 90.0
}

fn check(point: Complex64) -> Result<()> {
    if !could_be_degrees(point) {
        fail!(
            Argument,
            "({}, {}) is not a longitude and a latitude in degrees; is it already projected, or are the two swapped?",
            point.re,
            point.im
        );
    }
    Ok(())
}

/// exp(−ψ) for the isometric latitude ψ.
fn from_pole(latitude: f64) -> f64 {
    (std::f64::consts::FRAC_PI_4 - latitude / 2.0).tan() * flattening(latitude)
}

/// The ellipsoid's factor in exp(−ψ); a sphere has 1.
fn flattening(latitude: f64) -> f64 {
    (ECCENTRICITY * (ECCENTRICITY * latitude.sin()).atanh()).exp()
}
