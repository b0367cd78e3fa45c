//! Long polygonal channels with exact maps, which are large enough to get a lean correction.

use crate::common::random::Random;
use crate::common::*;
use std::f64::consts::{FRAC_PI_2, PI};

/// The straight length at each end, over which the last bend's effect falls below rounding.
const STRAIGHT: f64 = 12.0;

/// The Schwarz–Christoffel map from the strip 0 < Im w < 1 with z′ = Π tanh(π(w − aₖ)/2)^βₖ, for some pairs (aₖ, βₖ).
/// Both banks turn by −πβₖ, at the images of aₖ and aₖ + i.
struct River(Vec<(f64, f64)>);

impl River {
    fn new(seed: u64, bends: usize) -> Self {
        let (mut random, mut place, mut heading) = (Random(seed), STRAIGHT, 0.0);
        let bend = |_| {
            let turn = random.between(-0.15, 0.15) - 0.3 * heading;
            (place, heading) = (place + random.between(0.1, 0.6), heading + turn);
            (place, turn)
        };
        Self((0..bends).map(bend).collect())
    }

    fn derivative(&self, w: C) -> C {
        let log = |a: f64| match w.re - a {
            x if x.abs() > STRAIGHT => c(0.0, if x < 0.0 { PI } else { 0.0 }),
            x => {
                let (along, (sin, cos)) = (PI * x, (FRAC_PI_2 * w.im).sin_cos());
                let square = (along / 2.0).sinh().powi(2);
                c(((square + sin * sin) / (square + cos * cos)).ln() / 2.0, (2.0 * sin * cos).atan2(along.sinh()))
            }
        };
        self.0.iter().map(|&(a, power)| power * log(a)).sum::<C>().exp()
    }

    /// z(to) − z(from) by the tanh-sinh rule, which takes a vertex at either end.
    fn step(&self, from: C, to: C) -> C {
        let term = |t: f64| {
            let u = FRAC_PI_2 * t.sinh();
            self.derivative(from + (to - from) * (0.5 + 0.5 * u.tanh())) * (FRAC_PI_2 * t.cosh() / u.cosh().powi(2))
        };
        (-36..=36).map(|j| term(f64::from(j) / 12.0)).sum::<C>() * (to - from) / 24.0
    }

    /// For the two ends and each bend, the pairs (z, w) on the lower bank, in the middle and on the upper bank.
    fn sections(&self) -> Vec<[(C, C); 3]> {
        let end = self.0[self.0.len() - 1].0 + STRAIGHT;
        let mut last = (C::ZERO, c(0.0, 0.5));
        let section = |x: f64| {
            let (from, way) = (last.1, (x - last.1.re) / (x - last.1.re).ceil().max(1.0));
            let steps = (0..(x - from.re).ceil() as i32).map(|k| from + way * f64::from(k));
            last = (last.0 + steps.map(|w| self.step(w, w + way)).sum::<C>(), c(x, 0.5));
            [0.0, 0.5, 1.0].map(|y| (last.0 + self.step(last.1, c(x, y)), c(x, y)))
        };
        [0.0].into_iter().chain(self.0.iter().map(|bend| bend.0)).chain([end]).map(section).collect()
    }
}

/// `DSM_CASES=40` tries that many rivers.
#[test]
fn a_river_of_many_bends_is_within_its_error_whether_or_not_its_factors_are_kept() {
    let cases = std::env::var("DSM_CASES").map_or(2, |text| text.parse().unwrap());
    for seed in 0..cases {
        let (sections, tol) = (River::new(seed, 300).sections(), [1e-6, 1e-5, 1e-7][seed as usize % 3]);
        let bank = |k: usize| sections.iter().map(move |section| section[k].0);
        let (first, last) = (sections[0], sections[sections.len() - 1]);
        let corners = [first[0], last[0], last[2], first[2]].map(|pair| pair.0);
        let region = marked(polygon(&Vec::from_iter(bank(0).chain(bank(2).rev()))), &corners);
        let budget = if seed % 2 == 0 { 400 << 20 } else { 4 << 30 };
        let maps = both(&region, Target::Rectangle, tolerance(tol).memory(budget).unwrap());
        let errors = crate::true_errors(&maps.0, &maps.1, size(&region), sections.as_flattened());
        let stated = [maps.0.error(), maps.1.error()];
        println!(
            "seed {seed}: {} dipoles, {} rounds, {errors:?} of {stated:?}",
            maps.0.dipole_count(),
            maps.0.rounds()
        );
        assert!(errors[0] <= stated[0] && errors[1] <= stated[1] && stated[0] <= tol, "seed {seed}");
        near(maps.0.modulus().unwrap(), last[0].1.re, stated[0]);
    }
}
