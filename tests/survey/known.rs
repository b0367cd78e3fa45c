//! Single hard regions of the survey's kinds, each at the tolerances that matter for it.

use crate::common::*;
use crate::exact::{Exact, Shape};
use crate::families::{nearly_touching, schwarz_christoffel, section};
use crate::search::true_errors;
use std::f64::consts::PI;

/// Both maps are built, and neither is over its stated error.
fn holds(exact: &Exact, tol: f64) -> (Map, Map) {
    let maps = both(&exact.region, exact.target, exact.options.clone().tolerance(tol).unwrap());
    within_stated(exact, &maps);
    assert!(maps.0.error().max(maps.1.error()) <= tol);
    maps
}

fn within_stated(exact: &Exact, (forward, backward): &(Map, Map)) {
    let (truth, stated) = (true_errors(exact, forward, backward), [forward.error(), backward.error()]);
    assert!(truth[0] <= stated[0] && truth[1] <= stated[1], "{}: true {truth:?}, stated {stated:?}", exact.name);
}

#[test]
fn a_dipole_just_under_the_far_wall_of_a_thin_section() {
    let exact = section(c(-2e-4, 0.0), 0.0, 0.0);
    for tol in [1e-2, 1e-3, 1e-4] {
        holds(&exact, tol);
    }
}

#[test]
fn rounding_across_a_narrow_gap_counts() {
    let exact = nearly_touching(0.5, 0.5f64.powi(27), 0.0, true);
    let refusal = Map::forward(&exact.region, Target::Annulus, &tolerance(1e-10)).unwrap_err();
    assert!(refusal.kind() == ErrorKind::Accuracy && refusal.to_string().contains("rounding"), "{refusal}");
    within_stated(&exact, &both(&exact.region, Target::Annulus, tolerance(1e-10).best_effort(true)));
    holds(&exact, 1e-6);
}

#[test]
fn the_backward_map_beside_the_image_of_a_cusp() {
    let exact = section(c(-0.1, 0.1), 0.0, 0.0);
    let (_, backward) = holds(&exact, 1e-12);
    for angle in (-300..=300).map(|j| 1e-8 * f64::from(j)) {
        let (z, w, _) = exact.pair(C::cis(angle));
        assert!((backward.at(w).unwrap() - z).norm() <= backward.error() * size(&exact.region), "{angle:e}");
    }
}

#[test]
fn the_backward_error_of_a_triangle() {
    // Any three prevertices give the triangle 0, 1, 0.3 + 0.8i, up to a similarity and a choice of centre.
    let angles = [c(0.3, 0.8).arg() / PI, 1.0 - c(-0.7, 0.8).arg() / PI];
    let exponents = [angles[0] - 1.0, angles[1] - 1.0, -angles[0] - angles[1]];
    let exact = schwarz_christoffel(&[0.0, 0.32, 0.66], &exponents, Shape::Disk).unwrap();
    for tol in [1e-2, 1e-3, 1e-4, 1e-7] {
        holds(&exact, tol);
    }
}

#[test]
fn the_region_between_three_half_circles_builds_at_every_tolerance() {
    let arcs = |t: f64| match 3.0 * t {
        t if t < 1.0 => C::cis(PI * t),
        t if t < 2.0 => -0.5 - 0.5 * C::cis(-PI * (t - 1.0)),
        t => 0.5 - 0.5 * C::cis(-PI * (t - 2.0)),
    };
    let mut region = Region::new();
    region.add_curve(|t| Some(arcs(t)), &[0.0, 1.0 / 3.0, 2.0 / 3.0]).unwrap();
    // It is an ideal triangle of the upper half-plane, which a Möbius map turns by a third about this point. So the
    // images of its cusps are a third of a turn apart.
    let centre = c(0.0, 3f64.sqrt().recip());
    for tol in (30..=105).map(|tenths| 0.1f64.powf(f64::from(tenths) / 10.0)) {
        let map =
            Map::forward(&region, Target::Disk, centred(tol, centre).tiles(false)).unwrap_or_else(|e| panic!("{e}"));
        for (cusp, degrees) in [(1.0, 30.0f64), (-1.0, 150.0), (0.0, 270.0)] {
            assert!((map.at(cusp.into()).unwrap() - C::cis(degrees.to_radians())).norm() <= map.error(), "{tol:e}");
        }
    }
}
