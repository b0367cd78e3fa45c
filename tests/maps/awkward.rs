//! Inputs of the kinds that break other tools.

use crate::common::*;
use crate::{near, round_trip};
use std::f64::consts::{PI, TAU};

/// Builds both ways, and holds the map against one a hundred times tighter.
pub fn maps_well(region: &Region, target: Target, tol: f64) -> Map {
    let maps = both(region, target, &tolerance(tol));
    let finer = Map::forward(region, target, tolerance(tol / 100.0).tiles(false)).unwrap();
    let boundary = (0..3000).map(|j| region.point(j % region.boundary_count(), j as f64 / 3000.0).unwrap());
    let miss = largest(boundary.map(|z| (maps.0.at(z).unwrap() - finer.at(z).unwrap()).norm()));
    assert!(miss <= maps.0.error() + finer.error(), "{miss:e} against {:e}", maps.0.error());
    near(round_trip(region, &maps, 1000), 0.0, 2.0);
    maps.0
}

#[test]
fn a_clockwise_triangle() {
    let vertices = [0.0, -1.0, -2.0].map(|k| C::cis(TAU * k / 3.0));
    let map = maps_well(&polygon(&vertices), Target::Disk, 1e-8);
    near(largest(vertices.map(|z| (map.at(z).unwrap() - z).norm())), 0.0, 1e-8);
}

#[test]
fn a_zigzag_with_four_marked_corners() {
    let z = points(&[(0.0, 0.0), (2.0, 2.0), (4.0, 0.0), (6.0, 2.0), (6.0, 3.0), (4.0, 1.0), (2.0, 3.0), (0.0, 1.0)]);
    let map = maps_well(&marked(polygon(&z), &[z[0], z[3], z[4], z[7]]), Target::Rectangle, 1e-6);
    // Each of the three legs is the mirror image of the next.
    near((map.at(z[1]).unwrap() - map.modulus().unwrap() / 3.0).norm(), 0.0, 2e-6);
}

#[test]
fn a_body_far_from_the_origin() {
    let (place, mut wing) = (c(500_000.0, 4_100_000.0), Region::new());
    let square: Vec<C> = crate::corners::square(5.0).iter().map(|z| z + place).collect();
    near(maps_well(&polygon(&square), Target::Exterior, 1e-6).capacity().unwrap(), 5.901702995080481, 6e-6);
    wing.add_curve(|t| Some(place + 300.0 * C::cis(TAU * t) + 100.0 * C::cis(-TAU * t)), &[]).unwrap();
    near(Map::forward(&wing, Target::Exterior, &Options::new()).unwrap().capacity().unwrap(), 300.0, 3e-8);
}

#[test]
fn ends_that_miss_each_other_by_rounding() {
    let mut square = points(&[(0.0, 0.0), (2.0, 0.0), (2.0, 2.0), (0.0, 2.0), (1e-16, -1e-16)]);
    square.insert(2, c(2.0, 4e-16));
    near(1.0 / derivative(&maps_well(&polygon(&square), Target::Disk, 1e-8), c(1.0, 1.0)).re, 1.0787052023767587, 1e-8);
    let mut wing = naca(0.0, 0.4, 0.12, true, 60);
    (wing[0], wing[60]) = (c(1.0, -1e-16), c(1.0, 1e-16));
    let mut region = Region::new();
    region.add_airfoil(&wing).unwrap();
    near((maps_well(&region, Target::Exterior, 1e-6).at(c(1.0, 0.0)).unwrap() - 1.0).norm(), 0.0, 1e-6);
}

#[test]
fn an_ellipse_of_twenty_to_one() {
    let map = maps_well(&curve(|u| c(20.0 * u.re, u.im), &[]), Target::Disk, 1e-10);
    // f′(0) = θ₂θ₃/c for the nome ((a − b)/(a + b))².
    let theta = |shift: f64| (-99..=99).map(|n| (19f64 / 21.0).powf(2.0 * (f64::from(n) + shift).powi(2))).sum::<f64>();
    near(derivative(&map, c(0.0, 0.0)).re, theta(0.5) * theta(0.0) / 399f64.sqrt(), 1e-10);
    assert!(map.crowding().0 > 1e8);
}

#[test]
fn holes_a_thousandth_of_their_radius_apart() {
    let mut region = curve(|u| 4.0 * u, &[]);
    add_circle(&mut region, c(-1.0005, 0.0), 1.0);
    add_circle(&mut region, c(1.0005, 0.0), 1.0);
    maps_well(&region, Target::Annulus, 1e-9);
    let mut lopsided = curve(|u| u, &[]);
    add_circle(&mut lopsided, c(0.4995, 0.0), 0.5);
    near(maps_well(&lopsided, Target::Annulus, 1e-9).modulus().unwrap().ln(), (1.25 - 0.4995f64.powi(2)).acosh(), 1e-9);
}

#[test]
fn neighbouring_edges_far_apart_in_length() {
    for short in [1e-3, 1e-7] {
        maps_well(
            &polygon(&points(&[
                (0.0, 0.0),
                (1.0, 0.0),
                (1.0, 1.0),
                (0.5, 1.0),
                (0.5, 1.0 + short),
                (0.0, 1.0 + short),
            ])),
            Target::Disk,
            1e-6,
        );
    }
}

#[test]
fn a_narrow_fjord_of_water_and_one_of_land() {
    for depth in [0.8, -0.8] {
        let z = [
            (0.0, 0.0),
            (1.0, 0.0),
            (1.0, 1.0),
            (0.505, 1.0),
            (0.505, 1.0 + depth),
            (0.495, 1.0 + depth),
            (0.495, 1.0),
            (0.0, 1.0),
        ];
        maps_well(&polygon(&points(&z)), Target::Disk, 1e-6);
    }
}

#[test]
fn a_spiral_of_two_turns() {
    // exp of a tilted rectangle, so the modulus is known.
    let (tilt, width) = (c(0.1, 1.0), 0.45);
    let corners = points(&[(0.0, 0.0), (4.0 * PI, 0.0), (4.0 * PI, width), (0.0, width)]);
    let side = |t: f64| {
        corners[(4.0 * t) as usize % 4] * (1.0 - (4.0 * t).fract())
            + corners[((4.0 * t) as usize + 1) % 4] * (4.0 * t).fract()
    };
    let mut region = Region::new();
    region.add_curve(|t| Some((tilt * side(t)).exp()), &[0.0, 0.25, 0.5, 0.75]).unwrap();
    assert!(maps_well(&region, Target::Disk, 1e-6).crowding().0 > 1e5);
    let region = marked(region, &corners.iter().map(|w| (tilt * w).exp()).collect::<Vec<_>>());
    near(maps_well(&region, Target::Rectangle, 1e-6).modulus().unwrap(), 4.0 * PI / width, 1e-6);
}

#[test]
fn a_centre_next_to_the_boundary_and_a_tiny_hole() {
    let a = 1.0 - 1e-5;
    let map = Map::forward(&curve(|u| u, &[]), Target::Disk, &centred(1e-8, c(a, 0.0))).unwrap();
    near(
        largest(
            (0..200).map(|j| C::cis(0.9f64.powi(j))).map(|z| (map.at(z).unwrap() - (z - a) / (1.0 - a * z)).norm()),
        ),
        0.0,
        1e-8,
    );
    let mut pierced = curve(|u| u, &[]);
    add_circle(&mut pierced, c(0.0, 0.0), 1e-7);
    near(maps_well(&pierced, Target::Annulus, 1e-8).modulus().unwrap(), 1e7, 0.1);
}

#[test]
fn a_polygon_of_a_hundred_thousand_points() {
    let z: Vec<C> = (0..100_000).map(|j| cassini(1.1, 1.0, C::cis(TAU * f64::from(j) / 1e5))).collect();
    let map = Map::forward(&polygon(&z), Target::Disk, &Options::new()).unwrap();
    assert!(map.dipole_count() < 500);
    near(largest(z.iter().step_by(13).map(|&z| (map.at(z).unwrap() - cassini_forward(1.1, 1.0, z)).norm())), 0.0, 1e-6);
}

#[test]
fn a_crowded_backward_map_stays_in_its_region() {
    let mut region = polygon(&points(&[(0.0, 0.0), (8.0, 0.0), (8.0, 1.0), (0.0, 1.0)]));
    add_circle(&mut region, c(7.0, 0.5), 0.2);
    add_circle(&mut region, c(1.0, 0.5), 0.3);
    near(round_trip(&region, &both(&region, Target::Disk, &centred(1e-3, c(4.0, 0.5))), 10_000), 0.0, 2.0);
}

#[test]
fn outlines_given_to_a_few_digits() {
    let rounded = |n: u32, digits: i32| -> Vec<C> {
        let exact = (0..n)
            .map(|j| C::cis(TAU * f64::from(j) / f64::from(n)))
            .map(|u| u * (1.0 + 0.2 * u.powi(3).re) * 10f64.powi(digits));
        exact.map(|z| c(z.re.round(), z.im.round()) / 10f64.powi(digits)).collect()
    };
    let (mut spline, mut samples) = (Region::new(), Region::new());
    spline.add_spline(&rounded(1000, 4), &[]).unwrap();
    samples.add_samples(&rounded(500, 3)).unwrap();
    maps_well(&spline, Target::Disk, 1e-4);
    maps_well(&samples, Target::Disk, 1e-3);
}

#[test]
fn a_callback_that_interpolates_a_table() {
    let (n, mut region) = (2000, Region::new());
    let side = |t: f64| {
        let (k, share) = ((t * f64::from(n)).floor(), (t * f64::from(n)).fract());
        C::cis(TAU * k / f64::from(n)) * (1.0 - share) + C::cis(TAU * (k + 1.0) / f64::from(n)) * share
    };
    region.add_curve(|t| Some(side(t)), &[]).unwrap();
    let map = Map::forward(&region, Target::Disk, Options::new().tiles(false)).unwrap();
    // A regular polygon's conformal radius is 1 − π²/3n², up to a term in 1/n³.
    near(derivative(&map, c(0.0, 0.0)).re, 1.0 + PI * PI / 3.0 / 4e6, 1e-6);
}

#[test]
fn an_image_past_the_largest_number_is_no_success() {
    let map = Map::forward(&curve(|u| u / 100.0, &[]), Target::Exterior, &Options::new()).unwrap();
    near(map.at(c(1e305, 0.0)).unwrap().re / 1e307, 1.0, 1e-10);
    crate::refused(map.at(c(0.0, 1e307)), ErrorKind::Outside, &["overflows"]);
}

#[test]
fn corners_rounded_off_near_the_limit_of_resolution() {
    for radius in [1e-11, 1e-10, 1e-9, 1e-8, 1e-6] {
        let outline = |t: f64| {
            let (side, share) = (C::i().powi((4.0 * t) as i32), 2.0 * (4.0 * t).fract());
            let corner = c(1.0 - radius, 1.0 - radius);
            let straight = corner + c(-2.0 * (share - 1.0) * corner.re, radius);
            Some(side * if share < 1.0 { corner + C::from_polar(radius, share * PI / 2.0) } else { straight })
        };
        let mut region = Region::new();
        region.add_curve(outline, &[]).unwrap();
        let map = Map::forward(&region, Target::Disk, tolerance(1e-6).tiles(false)).unwrap();
        near(1.0 / derivative(&map, c(0.0, 0.0)).re, 1.0787052023767587, 2e-6);
    }
}

#[test]
fn a_cusp_computed_in_single_precision() {
    let section = Section { centre: c(-0.1, 0.1), degrees: 0.0 };
    let narrow = |z: C| c((z.re as f32).into(), (z.im as f32).into());
    let region = curve(|u| narrow(section.at(u * section.edge())), &[0.0]);
    let map = Map::forward(&region, Target::Exterior, &tolerance(1e-3)).unwrap();
    near(map.capacity().unwrap(), section.radius(), 1e-3);
    assert!(map.dipole_count() < 500);
}
