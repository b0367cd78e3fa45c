//! The singularities that a tile must keep clear of.

use super::expansion::Expansion;
use crate::geometry::{BoxTree, C, abs};

/// Where a sum of dipoles is singular, as seen from its domain.
pub(crate) struct Obstacles {
    points: Vec<C>,
    tree: BoxTree,
}

impl Obstacles {
    /// Those of the dipoles, and some `others`.
    pub fn new(expansion: &Expansion, others: impl IntoIterator<Item = C>) -> Self {
        let poles = expansion.dipoles.iter().filter_map(|dipole| match dipole.variable {
            None => Some(dipole.position),
            Some(variable) => (dipole.position.re > 0.0).then(|| expansion.variables[variable].close(dipole.position)),
        });
        let points: Vec<C> = poles
            .chain(expansion.variables.iter().flat_map(|variable| [variable.tip, variable.root]))
            .chain(others)
            .collect();
        Self { tree: BoxTree::of_points(&points), points }
    }

    pub fn within(&self, centre: C, radius: f64) -> bool {
        self.tree.nearest(centre, radius, |j, _| abs(self.points[j] - centre)) < radius
    }
}
