//! The functions that every fit seeks: F(z) = c + Σ qₖ/(v − ζₖ), where v is z or a square-root variable of it.
//!
//! With qₖ = Qₖnₖ, a real strength times a unit moment, Re F is the potential of the dipole simulation method; with any
//! complex qₖ, F is its complex form. Unlike a logarithmic charge, a dipole has no branch cut and no flux around a hole.
//! K. Sakakibara, "Bidirectional numerical conformal mapping based on the dipole simulation method".

use super::link::Link;
use super::sqrt_variable::SqrtVariable;
use crate::geometry::C;

/// The term strength/(v − position), where v is z itself or the variable of a square-root variable.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Dipole {
    pub position: C,
    pub strength: C,
    pub variable: Option<usize>,
}

/// An analytic function: a constant plus dipoles, and for a potential some links.
#[derive(Clone, Debug, Default)]
pub(crate) struct Expansion {
    pub constant: C,
    pub dipoles: Vec<Dipole>,
    pub variables: Vec<SqrtVariable>,
    /// Each with its strength.
    pub links: Vec<(Link, C)>,
}

impl Expansion {
    /// Plain dipoles and no constant.
    pub fn plain(positions: &[C], strengths: impl IntoIterator<Item = C>) -> Self {
        let dipoles =
            positions.iter().zip(strengths).map(|(&position, strength)| Dipole { position, strength, variable: None });
        Self { dipoles: dipoles.collect(), ..Self::default() }
    }

    /// Whether a point of the boundary may be too close to the cut of a square-root variable to know its side.
    pub fn has_cuts(&self) -> bool {
        !self.variables.is_empty()
    }

    pub fn at_infinity(&self) -> C {
        let limit = |dipole: &Dipole| {
            Some(dipole.strength / (self.variables[dipole.variable?].at_infinity() - dipole.position))
        };
        self.constant + self.dipoles.iter().filter_map(limit).sum::<C>()
    }

    /// Becomes factor·F + shift.
    pub fn transform(&mut self, factor: C, shift: C) {
        self.constant = self.constant * factor + shift;
        self.dipoles.iter_mut().for_each(|dipole| dipole.strength *= factor);
        self.links.iter_mut().for_each(|link| link.1 *= factor);
    }
}
