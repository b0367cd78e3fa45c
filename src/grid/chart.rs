//! A grid's coordinates (u, v) in the image plane.

use std::f64::consts::TAU;

use crate::Complex64;

/// How (u, v) gives w. Each keeps the orientation. `seam` is the argument of w at u = 0.
#[derive(Clone, Copy, Debug)]
pub(super) enum Chart {
    Plane,
    Disk {
        seam: f64,
    },
    Annulus {
        seam: f64,
    },
    Exterior {
        seam: f64,
    },
    /// A C-grid's: u + iv = √w + 1/√w. Far out, w is turned by `twist`, which points the wake.
    Wake {
        seam: f64,
        twist: f64,
    },
}

impl Chart {
    /// Whether u is an angle, so that the last column repeats the first.
    pub(super) fn is_periodic(self) -> bool {
        !matches!(self, Self::Plane | Self::Wake { .. })
    }

    pub(super) fn is_exterior(self) -> bool {
        matches!(self, Self::Exterior { .. } | Self::Wake { .. })
    }

    pub(super) fn point(self, [u, v]: [f64; 2]) -> Complex64 {
        match self {
            Self::Plane => Complex64::new(u, v),
            Self::Disk { seam } => Complex64::from_polar(1.0 - v, seam + u),
            Self::Annulus { seam } => Complex64::from_polar((-v).exp(), seam + u),
            Self::Exterior { seam } => Complex64::from_polar(v.exp(), seam - u),
            Self::Wake { seam, twist } => {
                let sigma = Complex64::new(u, v);
                let w = ((sigma + (sigma - 2.0).sqrt() * (sigma + 2.0).sqrt()) / 2.0).powi(2);
                w * Complex64::cis(seam + twist * (1.0 - w.norm().recip()).powi(2))
            }
        }
    }

    /// ∂w/∂u and ∂w/∂v.
    pub(super) fn tangents(self, at: [f64; 2]) -> [Complex64; 2] {
        let (w, i) = (self.point(at), Complex64::I);
        match self {
            Self::Plane => [Complex64::ONE, i],
            Self::Disk { .. } => [i * w, -self.point([at[0], 0.0])],
            Self::Annulus { .. } => [i * w, -w],
            Self::Exterior { .. } => [-i * w, w],
            Self::Wake { .. } => unreachable!("a C-grid takes its metric terms from its nodes"),
        }
    }

    /// The (u, v) of w, with an angle in [0, 2π].
    pub(super) fn locate(self, w: Complex64) -> [f64; 2] {
        match self {
            Self::Plane => [w.re, w.im],
            Self::Disk { seam } => [(w.arg() - seam).rem_euclid(TAU), 1.0 - w.norm()],
            Self::Annulus { seam } => [(w.arg() - seam).rem_euclid(TAU), -w.norm().ln()],
            Self::Exterior { seam } => [(seam - w.arg()).rem_euclid(TAU), w.norm().ln()],
            Self::Wake { .. } => unreachable!("no point is sought in a C-grid's chart"),
        }
    }
}
