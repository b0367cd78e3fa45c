//! The two ways in which a map gives its values to the tiles: as a sum of dipoles, or by inverting one.

use super::forward::Forward;
use super::handle::Map;
use crate::canonical::Analytic;
use crate::geometry::{Bounds, BoxTree, C, Domain, Parameter, ZERO, abs};
use crate::tiles::{Circle, Source};
use crate::tuning::evaluation::BERTH;

/// Starts tried for a tile's centre. A tile that fails is only split, so a hopeless map must fail quickly.
const TRIES: usize = 4;

/// Where a sum of dipoles is singular, as seen from its domain.
struct Obstacles {
    points: Vec<C>,
    tree: BoxTree,
}

impl Obstacles {
    fn new(map: &Analytic) -> Self {
        let expansion = &map.field.expansion;
        let poles = expansion.dipoles.iter().filter_map(|dipole| match dipole.variable {
            None => Some(dipole.position),
            Some(variable) => (dipole.position.re > 0.0).then(|| expansion.variables[variable].close(dipole.position)),
        });
        let points: Vec<C> =
            poles.chain(expansion.variables.iter().flat_map(|variable| [variable.tip, variable.root])).collect();
        Self { tree: BoxTree::new(&points.iter().map(|&z| Bounds::around(z, 0.0)).collect::<Vec<_>>()), points }
    }

    fn within(&self, centre: C, radius: f64) -> bool {
        self.tree.nearest(centre, radius, |j, _| abs(self.points[j] - centre)) < radius
    }
}

pub(super) struct Sampler<'a> {
    map: &'a Map,
    forward: &'a Forward,
    obstacles: Obstacles,
    /// What the tiles may add to the error.
    allowance: f64,
}

impl<'a> Sampler<'a> {
    pub fn new(map: &'a Map) -> Self {
        let forward = &*map.forward;
        let obstacles = Obstacles::new(map.sum().unwrap_or(&forward.map));
        Self { map, forward, obstacles, allowance: forward.tile_error(map.untiled_error()) }
    }

    /// Newton's method on the forward map's continuation, from a near guess: z and f′ at about z.
    fn follow(&self, w: C, mut z: C, anchor: C, radius: f64) -> Option<(C, C)> {
        // The error left after a step is about its square over the radius.
        let small = (0.02 * self.allowance * radius * self.forward.plan.image_scale(ZERO)).sqrt().min(1e-3 * radius);
        for _ in 0..8 {
            let (value, derivative) = self.forward.map.at::<true>(z, anchor);
            z += (w - value) / derivative;
            if abs(w - value) <= small {
                return Some((z, derivative));
            }
        }
        None
    }

    fn inverse_on_circle(&self, circle: Circle, from: Option<Parameter>, points: &[C], values: &mut [C]) -> Option<()> {
        let Circle { centre, radius } = circle;
        let anchor = match from {
            Some(param) => self.forward.plan.setting.domain.point(self.forward.preimage(param)),
            None => self.forward.invert(centre, self.forward.image.closest(centre), TRIES)?.0,
        };
        let (known, derivative) = self.forward.map.at::<true>(anchor, anchor);
        let (middle, derivative) = self.follow(centre, anchor + (centre - known) / derivative, anchor, radius)?;
        let linear = radius / abs(derivative);
        if abs(middle - anchor) > 2.0 * linear || self.obstacles.within(middle, BERTH * linear) {
            return None;
        }
        let (mut last, mut bend) = ((centre, middle, derivative.inv()), ZERO);
        for (value, &w) in values.iter_mut().zip(points) {
            let step = w - last.0;
            let (z, derivative) = self.follow(w, last.1 + (last.2 + bend * step) * step, anchor, radius)?;
            if abs(z - middle) > 2.0 * linear {
                return None;
            }
            bend = (derivative.inv() - last.2) / (2.0 * step);
            (last, *value) = ((w, z, derivative.inv()), z);
        }
        // Outside the domain f takes the same values again, so see that this branch passes through the anchor.
        let weights = points.iter().map(|w| (w - centre) / (w - known));
        let (miss, total) = weights
            .zip(&*values)
            .fold((ZERO, ZERO), |sum, (weight, z)| (sum.0 + weight * (z - anchor), sum.1 + weight));
        (abs(miss / total) <= 1e-3 * linear).then_some(())
    }
}

impl Source for Sampler<'_> {
    fn domain(&self) -> &Domain {
        self.map.domain()
    }

    fn is_slit(&self, piece: usize) -> bool {
        self.map.is_backward() && self.forward.image.is_slit(piece)
    }

    fn depth(&self, z: C) -> f64 {
        self.map.closest(z).depth()
    }

    fn value(&self, z: C) -> Option<C> {
        self.map.exact(z).map(|found| found.0)
    }

    fn on_circle(&self, circle: Circle, from: Option<Parameter>, points: &[C], values: &mut [C]) -> Option<()> {
        let Some(sum) = self.map.sum() else { return self.inverse_on_circle(circle, from, points, values) };
        let anchor = from.map_or(circle.centre, |param| self.domain().point(param));
        let is_blocked = self.obstacles.within(circle.centre, BERTH * circle.radius);
        (!is_blocked).then(|| values.iter_mut().zip(points).for_each(|(w, &z)| *w = sum.at::<false>(z, anchor).0))
    }

    fn tolerance(&self, value: C, derivative: f64) -> f64 {
        let plan = &self.forward.plan;
        if self.map.is_backward() {
            // Small in f(g(w)) as well as in g(w), so that a round trip holds.
            self.allowance * derivative * plan.image_scale(ZERO)
        } else {
            self.allowance * plan.image_scale(value)
        }
    }

    fn overhang(&self, derivative: f64) -> f64 {
        // What comes out must be accepted by the map in the other direction.
        let (image, region) = (self.forward.plan.image_scale(ZERO), self.forward.plan.setting.domain.size());
        let error = self.forward.error();
        match (self.map.is_backward(), self.map.sum()) {
            (false, _) => self.map.slack.min(2.0 * error * image / derivative),
            (true, Some(_)) if self.forward.collocation.is_some() => {
                self.map.slack.min(2.0 * error * region / derivative)
            }
            (true, Some(_)) => self.map.slack.min(8.0 * error * region / derivative - self.map.sum_error() * image),
            (true, None) => self.map.slack.min(8.0 * error * region / derivative - 1.2 * error * image),
        }
    }
}
