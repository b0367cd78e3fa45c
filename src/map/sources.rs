//! The two ways in which a map gives its values to the tiles: as a sum of dipoles, or by inverting one.

use super::continuation::Continuation;
use super::forward::Forward;
use super::handle::Map;
use super::reversion::{Pair, revert};
use super::window;
use crate::dipoles::Obstacles;
use crate::geometry::{Bounds, C, Domain, I, Original, Parameter, ZERO, abs};
use crate::tiles::{Circle, Cover, Source, Survey};
use crate::tuning::evaluation::{LENIENT, OFF_CENTRE};

/// A point of a slit's image is moved this share of a tile into its own side.
const NUDGE: f64 = 1e-3;
/// Starts tried for a tile's centre. A tile that fails is only split, so a hopeless map must fail quickly.
const TRIES: usize = 4;

pub(super) struct Sampler<'a> {
    map: &'a Map,
    forward: &'a Forward,
    obstacles: Obstacles,
    /// What the tiles may add to the error.
    allowance: f64,
    /// The image of a region with ends or a period, for a backward map.
    image: Option<Original>,
    window: Option<Bounds>,
}

impl<'a> Sampler<'a> {
    pub fn new(map: &'a Map) -> Self {
        let forward = &*map.forward;
        let obstacles = Obstacles::new(&map.sum().unwrap_or(&forward.map).field.expansion, []);
        let (image, window) =
            match forward.plan.setting.unfolding.as_deref().filter(|unfolding| !unfolding.is_only_opened()) {
                Some(unfolding) if map.is_backward() => {
                    let (image, window) = window::of_image(forward, unfolding);
                    (Some(image), window)
                }
                unfolding => (None, unfolding.and_then(window::of_region)),
            };
        Self { map, forward, obstacles, allowance: forward.tile_error(map.untiled_error()), image, window }
    }

    pub fn survey(&self) -> Survey {
        let ([input, output], slope) = (self.map.frames(), self.forward.map.form.periodic_slope());
        let cover = match (self.original().and_then(|original| original.lattice), self.window) {
            (Some(cell), _) => Cover::Cell(cell, if self.map.is_backward() { slope.inv() } else { slope }),
            (_, Some(window)) => Cover::Window(window),
            _ if self.forward.plan.is_bounded() => Cover::Inside,
            _ => Cover::Outside,
        };
        Survey { input, output, cover, slack: self.map.slack, dipoles: self.map.dipole_count() }
    }

    /// Where the points that go in lie, unless that is the plane of the fit or of its image.
    fn original(&self) -> Option<&Original> {
        let own = self.forward.plan.setting.unfolding.as_ref().map(|unfolding| &unfolding.original);
        if self.map.is_backward() { self.image.as_ref() } else { own }
    }

    /// The forward map continued from the preimage of about a tile's centre, or of a point of the boundary in it. Also
    /// that preimage with its image.
    fn at_preimage(&self, circle: Circle, from: Option<Parameter>) -> Option<(Continuation<'a>, Pair)> {
        let (forward, setting, near) = (self.forward, &self.forward.plan.setting, OFF_CENTRE * circle.radius);
        let paired = |map: Continuation<'a>, anchor: C| (Pair::new(&map, anchor), map);
        let Some(unfolding) = &setting.unfolding else {
            let plain = |anchor: C| paired(Continuation::Plain { sum: &forward.map, anchor }, anchor);
            let (pair, map) = match from {
                Some(param) => Some(plain(setting.domain.point(forward.rough_preimage(param))))
                    .filter(|rough| abs(rough.0.w - self.domain().point(param)) <= near)
                    .unwrap_or_else(|| plain(setting.domain.point(forward.preimage(param)))),
                None => {
                    let closest = forward.image.closest(circle.centre);
                    let quick = forward.quick_preimage(circle.centre, closest, near.min(OFF_CENTRE * closest.distance));
                    plain(quick.or_else(|| forward.invert(circle.centre, closest, TRIES))?.0)
                }
            };
            return Some((map, pair));
        };
        let beside =
            |param: Parameter| self.domain().point(param) + I * self.domain().tangent(param) * (NUDGE * circle.radius);
        let found = forward.unfolded_preimage(unfolding, from.map_or(circle.centre, beside), self.map.slack, TRIES)?;
        let foot = setting.locate(unfolding.original.reduce(found.z));
        let (pair, map) = paired(Continuation::unfolded(forward, unfolding, found.z, &foot), found.z);
        Some((map, pair))
    }

    fn inverse_on_circle(&self, circle: Circle, from: Option<Parameter>, points: &[C], values: &mut [C]) -> Option<()> {
        let Circle { centre, radius } = circle;
        let (forward, anchor) = self.at_preimage(circle, from)?;
        let middle = anchor.towards(&forward, centre, OFF_CENTRE * radius)?;
        let linear = radius / abs(middle.derivative);
        if abs(middle.z - anchor.z) > 2.0 * linear || forward.is_blocked(&self.obstacles, middle.z, linear) {
            return None;
        }
        let is_patient = self.allowance * self.forward.plan.unit_of_image() > LENIENT * radius;
        revert(&forward, (middle, is_patient), circle, points, values)?;
        // Outside the domain f takes the same values again, so see that this branch passes through the anchor.
        let weights = points.iter().map(|w| (w - centre) * (w - anchor.w).inv());
        let (miss, total) = weights
            .zip(&*values)
            .fold((ZERO, ZERO), |sum, (weight, z)| (sum.0 + weight * (z - anchor.z), sum.1 + weight));
        (abs(miss / total) <= 1e-3 * linear).then_some(())
    }
}

impl Source for Sampler<'_> {
    fn domain(&self) -> &Domain {
        self.original().map_or(self.map.domain(), |original| original.unrolled().0)
    }

    fn is_slit(&self, piece: usize) -> bool {
        match self.original() {
            Some(original) => original.unrolled().1.of(piece).is_some(),
            None => self.map.is_backward() && self.forward.image.is_slit(piece),
        }
    }

    fn depth(&self, z: C) -> f64 {
        self.original().map_or_else(|| self.map.closest(z).depth(), |original| original.closest(z, 0.0).depth)
    }

    fn value(&self, z: C) -> Option<C> {
        self.map.exact(z).map(|found| found.0)
    }

    fn on_circle(&self, circle: Circle, from: Option<Parameter>, points: &[C], values: &mut [C]) -> Option<()> {
        let Some(sum) = self.map.sum() else { return self.inverse_on_circle(circle, from, points, values) };
        let anchor = from.map_or(circle.centre, |param| self.domain().point(param));
        let map = match &self.forward.plan.setting.unfolding {
            Some(unfolding) => {
                let original = &unfolding.original;
                let foot = from.map_or_else(|| original.closest(anchor, 0.0), |param| original.foot_at(param));
                Continuation::unfolded(self.forward, unfolding, anchor, &foot)
            }
            None => Continuation::Plain { sum, anchor },
        };
        let is_blocked = map.is_blocked(&self.obstacles, circle.centre, circle.radius);
        (!is_blocked).then(|| map.values(points, values))
    }

    fn tolerance(&self, value: C, derivative: f64) -> f64 {
        let plan = &self.forward.plan;
        if self.map.is_backward() {
            // Small in f(g(w)) as well as in g(w), so that a round trip holds.
            self.allowance * derivative * plan.unit_of_image()
        } else {
            self.allowance
                * if plan.is_exponentiated() { plan.unit_of_image().max(abs(value)) } else { plan.image_scale(value) }
        }
    }

    fn serves(&self, circle: Circle) -> bool {
        self.map.corners.around(circle.centre, circle.radius).is_some()
    }

    fn serves_within(&self, circle: Circle) -> bool {
        self.map.corners.any_within(circle.centre, circle.radius)
    }

    fn overhang(&self, derivative: f64) -> f64 {
        // What comes out must be accepted by the map in the other direction.
        let (image, region) = (self.forward.plan.unit_of_image(), self.forward.plan.setting.own().size());
        let error = self.forward.error();
        match (self.map.is_backward(), self.map.sum()) {
            (false, _) => self.map.slack.min(2.0 * error * image / derivative),
            (true, Some(_)) if self.forward.collocation.is_some() => {
                self.map.slack.min(2.0 * error * region / derivative)
            }
            (true, Some(_)) => self.map.slack.min(8.0 * error * region / derivative - self.map.sum_error() * image),
            // What is outside by however little is on the other side of a slit.
            (true, None)
                if self
                    .forward
                    .plan
                    .setting
                    .unfolding
                    .as_ref()
                    .is_some_and(|unfolding| unfolding.original.twins.any()) =>
            {
                -1.2 * error * image
            }
            (true, None) => self.map.slack.min(8.0 * error * region / derivative - 1.2 * error * image),
        }
    }
}
