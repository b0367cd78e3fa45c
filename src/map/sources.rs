//! The two ways in which a map gives its values to the tiles: as a sum of dipoles, or by inverting one.

use super::forward::Forward;
use super::handle::Map;
use crate::geometry::{Bounds, BoxTree, C, Domain, Place, ZERO, abs};
use crate::target::Analytic;
use crate::tiles::{Circle, Source};

/// A tile's circle keeps this many radii from any dipole. Nearer ones would fail on their tail anyway.
const BERTH: f64 = 1.15;
/// Starts tried for a tile's centre. A tile that fails is only split, so a hopeless map must fail quickly.
const TRIES: usize = 4;

/// Where a sum of dipoles is singular, as seen from its domain.
struct Singularities {
    points: Vec<C>,
    tree: BoxTree,
}

impl Singularities {
    fn new(map: &Analytic) -> Self {
        let expansion = &map.field.expansion;
        let poles = expansion.dipoles.iter().filter_map(|dipole| match dipole.chart {
            None => Some(dipole.position),
            Some(chart) => (dipole.position.re > 0.0).then(|| expansion.charts[chart].close(dipole.position)),
        });
        let points: Vec<C> = poles.chain(expansion.charts.iter().flat_map(|chart| [chart.tip, chart.root])).collect();
        Self { tree: BoxTree::new(&points.iter().map(|&z| Bounds::round(z, 0.0)).collect::<Vec<_>>()), points }
    }

    fn within(&self, centre: C, radius: f64) -> bool {
        self.tree.nearest(centre, radius, |j, _| abs(self.points[j] - centre)) < radius
    }
}

pub(super) struct Sampler<'a> {
    map: &'a Map,
    forward: &'a Forward,
    singularities: Singularities,
    /// What the tiles may add to the error.
    allowance: f64,
}

impl<'a> Sampler<'a> {
    pub fn new(map: &'a Map) -> Self {
        let forward = &*map.forward;
        let singularities = Singularities::new(map.sum().unwrap_or(&forward.map));
        Self { map, forward, singularities, allowance: forward.tile_error(map.untiled_error()) }
    }

    /// Newton's method on the forward map's continuation, from a near guess: z and f′ at about z.
    fn follow(&self, w: C, mut z: C, anchor: C, radius: f64) -> Option<(C, C)> {
        // The error left after a step is about its square over the radius.
        let small = (0.02 * self.allowance * radius * self.forward.plan.image_scale(&self.forward.setting, ZERO))
            .sqrt()
            .min(1e-3 * radius);
        for _ in 0..8 {
            let (value, slope) = self.forward.map.at::<true>(z, anchor);
            z += (w - value) / slope;
            if abs(w - value) <= small {
                return Some((z, slope));
            }
        }
        None
    }

    fn inverse_round(&self, circle: Circle, from: Option<Place>, points: &[C], values: &mut [C]) -> Option<()> {
        let Circle { centre, radius } = circle;
        let anchor = match from {
            Some(place) => self.forward.setting.domain.point(self.forward.preimage(place)),
            None => self.forward.invert(centre, self.forward.image.foot(centre), TRIES)?.0,
        };
        let (known, slope) = self.forward.map.at::<true>(anchor, anchor);
        let (middle, slope) = self.follow(centre, anchor + (centre - known) / slope, anchor, radius)?;
        let linear = radius / abs(slope);
        if abs(middle - anchor) > 2.0 * linear || self.singularities.within(middle, BERTH * linear) {
            return None;
        }
        let (mut last, mut bend) = ((centre, middle, slope.inv()), ZERO);
        for (value, &w) in values.iter_mut().zip(points) {
            let step = w - last.0;
            let (z, slope) = self.follow(w, last.1 + (last.2 + bend * step) * step, anchor, radius)?;
            if abs(z - middle) > 2.0 * linear {
                return None;
            }
            bend = (slope.inv() - last.2) / (2.0 * step);
            (last, *value) = ((w, z, slope.inv()), z);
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
        self.map.foot(z).depth()
    }

    fn value(&self, z: C) -> Option<C> {
        self.map.exact(z).map(|found| found.0)
    }

    fn round(&self, circle: Circle, from: Option<Place>, points: &[C], values: &mut [C]) -> Option<()> {
        let Some(sum) = self.map.sum() else { return self.inverse_round(circle, from, points, values) };
        let anchor = from.map_or(circle.centre, |place| self.domain().point(place));
        let is_blocked = self.singularities.within(circle.centre, BERTH * circle.radius);
        (!is_blocked).then(|| values.iter_mut().zip(points).for_each(|(w, &z)| *w = sum.at::<false>(z, anchor).0))
    }

    fn tolerance(&self, value: C, slope: f64) -> f64 {
        let (plan, setting) = (&self.forward.plan, &*self.forward.setting);
        if self.map.is_backward() {
            // Small in f(g(w)) as well as in g(w), so that a round trip holds.
            self.allowance * slope * plan.image_scale(setting, ZERO)
        } else {
            self.allowance * plan.image_scale(setting, value)
        }
    }

    fn overhang(&self, slope: f64) -> f64 {
        // What comes out must be accepted by the map in the other direction.
        let (image, region) =
            (self.forward.plan.image_scale(&self.forward.setting, ZERO), self.forward.setting.domain.size());
        let error = self.forward.error();
        match (self.map.is_backward(), self.map.sum()) {
            (false, _) => self.map.slack.min(2.0 * error * image / slope),
            (true, Some(_)) => self.map.slack.min(2.0 * error * region / slope),
            (true, None) => self.map.slack.min(8.0 * error * region / slope - 1.2 * error * image),
        }
    }
}
