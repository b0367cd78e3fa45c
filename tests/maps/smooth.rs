//! Automatic mode on smooth regions.

use crate::common::*;
use crate::{keeps_promise, near, round_trip};
use std::f64::consts::TAU;

/// 1/ρ of the unit disk less the disk of radius 1/4 at 1/2.
const ECCENTRIC: f64 = 2.90586884574495;

type Pairs = Vec<(C, C)>;

fn pairs(inner: f64, backward: impl Fn(C) -> C) -> Vec<(C, C)> {
    ring_points(inner, 1.0, 700).into_iter().map(|w| (backward(w), w)).collect()
}

/// The map of the ellipse with semi-axes 2 and 1, as a ratio of theta functions of nome 1/9.
fn ellipse_forward(z: C) -> C {
    let u = (z / 3f64.sqrt()).asin();
    let term = |n: i32, shift: f64| (-1f64).powi(n) * (1.0 / 9f64).powf((f64::from(n) + shift).powi(2));
    let odd: C = (0..8).map(|n| 2.0 * term(n, 0.5) * (u * f64::from(2 * n + 1)).sin()).sum();
    odd / (-8..=8).map(|n| term(n, 0.0) * (u * f64::from(2 * n)).cos()).sum::<C>()
}

/// Each region with its target, centre and pairs of its exact map.
fn exact_maps() -> Vec<(Region, Target, C, Pairs)> {
    let (zero, ellipse) = (c(0.0, 0.0), |u: C| c(2.0 * u.re, u.im));
    let mut eccentric = curve(|u| u, &[]);
    add_circle(&mut eccentric, c(0.5, 0.0), 0.25);
    // The point inside the hole that is symmetric in both circles.
    let a = (19.0 - 105f64.sqrt()) / 16.0;
    vec![
        (curve(|u| u, &[]), Target::Disk, c(0.5, 0.0), pairs(0.0, |w| (w + 0.5) / (1.0 + 0.5 * w))),
        (oval(1.1), Target::Disk, zero, pairs(0.0, |w| cassini_backward(1.1, 1.0, w))),
        (frame(), Target::Annulus, zero, pairs(FRAME.0 / 14.0, |w| cassini_backward(FRAME.0, FRAME.1, w))),
        (
            curve(ellipse, &[]),
            Target::Disk,
            zero,
            ring_points(0.0, 1.0, 700).into_iter().map(ellipse).map(|z| (z, ellipse_forward(z))).collect(),
        ),
        (eccentric, Target::Annulus, c(0.5, 0.0), pairs(1.0 / ECCENTRIC, |w| (w + a) / (1.0 + a * w))),
    ]
}

#[test]
fn the_error_keeps_its_promise_from_1e_3_to_1e_12() {
    for (region, target, centre, pairs) in exact_maps() {
        for tol in (3..=12).map(|digits| 0.1f64.powi(digits)) {
            keeps_promise(&both(&region, target, &centred(tol, centre)), &region, tol, &pairs);
        }
    }
}

#[test]
fn moduli_and_derivatives_match_their_closed_forms() {
    let maps: Vec<Map> =
        exact_maps().iter().map(|case| Map::forward(&case.0, case.1, &centred(1e-12, case.2)).unwrap()).collect();
    near(maps[2].modulus().unwrap(), 14.0 / FRAME.0, 1e-12);
    near(derivative(&maps[3], c(0.0, 0.0)).re, 0.8250815240157915, 1e-12);
    near(maps[4].modulus().unwrap(), ECCENTRIC, 3e-12);
}

#[test]
fn the_ring_between_two_ellipses_has_chebfuns_radius() {
    let ellipse = |u: C| c(u.re, 0.6 * u.im);
    let mut ring = curve(|u| C::cis(0.5) * ellipse(u), &[]);
    ring.add_curve(|t| Some(3.0 * ellipse(C::cis(-TAU * t)) - 1.0), &[]).unwrap();
    let maps = both(&ring, Target::Annulus, &Options::new());
    near(maps.0.radius(0).unwrap(), 0.409705344001634, 1e-10);
    near((maps.0.at(c(2.0, 0.0)).unwrap() - 1.0).norm(), 0.0, 1e-10);
    assert!(round_trip(&ring, &maps, 2000) < 2.0);
}

#[test]
fn a_pinched_oval_matches_its_formula() {
    let region = oval(1.01);
    let sides = (0..4000)
        .map(|j| cassini(1.01, 1.0, C::cis(TAU * f64::from(j) / 4000.0)))
        .map(|z| (z, cassini_forward(1.01, 1.0, z)));
    let pairs: Vec<(C, C)> = sides.chain(pairs(0.0, |w| cassini_backward(1.01, 1.0, w))).collect();
    keeps_promise(&both(&region, Target::Disk, &centred(1e-10, c(0.0, 0.0))), &region, 1e-10, &pairs);
}

#[test]
fn five_armed_stars_map_both_ways() {
    let polynomial = |w: C| w + 0.17 * w.powi(6) * 0.9;
    let region = curve(polynomial, &[]);
    keeps_promise(&both(&region, Target::Disk, &Options::new()), &region, 1e-10, &pairs(0.0, polynomial));
    let star = curve(|u| u * (1.0 + 0.3 * u.powi(5).re), &[]);
    let maps = both(&star, Target::Disk, &Options::new());
    for arm in 0..10 {
        let turn = C::cis(TAU * f64::from(arm) / 10.0);
        near((maps.0.at(turn * if arm % 2 == 0 { 1.3 } else { 0.7 }).unwrap() - turn).norm(), 0.0, 1e-10);
    }
    assert!(round_trip(&star, &maps, 2000) < 2.0);
}

#[test]
fn samples_give_their_trigonometric_interpolant() {
    let polynomial = |w: C| w + 0.2 * w * w + c(0.0, 0.05) * w.powi(3);
    for n in [7, 8, 50, 1009] {
        let mut z: Vec<C> = (0..=n).map(|j| polynomial(C::cis(TAU * f64::from(j) / f64::from(n)))).collect();
        z.truncate(z.len() - n as usize % 2);
        let mut region = Region::new();
        region.add_samples(&z).unwrap();
        keeps_promise(
            &both(&region, Target::Disk, &centred(1e-12, c(0.0, 0.0))),
            &region,
            1e-12,
            &pairs(0.0, polynomial),
        );
    }
}

#[test]
fn splines_converge_to_the_curve_that_they_sample() {
    // A cubic spline is within 5h⁴/384 of the circle, periodic or, with a few times that at its ends, not-a-knot.
    for (n, corners, factor) in [(16, &[][..], 1.0), (64, &[], 1.0), (64, &[0, 20], 3.0)] {
        let (mut region, step) = (Region::new(), TAU / f64::from(n));
        region.add_spline(&(0..n).map(|j| C::cis(step * f64::from(j))).collect::<Vec<_>>(), corners).unwrap();
        let stray = largest((0..1000).map(|j| (region.point(0, f64::from(j) / 1000.0).unwrap().norm() - 1.0).abs()));
        assert!(stray < factor * 5.0 * step.powi(4) / 384.0 && stray > 0.5 * step.powi(4) / 384.0, "{n}: {stray:e}");
    }
}

#[test]
fn a_noisy_callback_counts_in_the_error() {
    let rounded = curve(|u| c(f64::from(u.re as f32), f64::from(u.im as f32)), &[]);
    let map = Map::forward(&rounded, Target::Disk, &centred(1e-5, c(0.0, 0.0))).unwrap();
    let truth = largest(ring_points(0.0, 1.0, 500).into_iter().map(|z| (map.at(z).unwrap() - z).norm()));
    assert!(truth <= map.error() && (1e-8..1e-6).contains(&map.error()), "{truth:e} {:e}", map.error());
    crate::refused(Map::forward(&rounded, Target::Disk, &Options::new()), ErrorKind::Accuracy, &["noise"]);
}

#[test]
fn the_formula_read_out_is_the_map() {
    let moved = |region: fn(C) -> C| curve(move |u| c(5e3, -7e3) + 40.0 * region(u), &[]);
    let (gentle, section) = (
        both(&moved(|u| u + 0.1 * u * u), Target::Disk, &Options::new()),
        Section { centre: c(-0.1, 0.1), degrees: 5.0 },
    );
    let opened = Map::forward(&section.region(), Target::ParallelSlits, &Options::new()).unwrap();
    assert_eq!(opened.formula().unwrap().wedges.len(), 1);
    for (map, z) in [(&gentle.0, c(5010.0, -7020.0)), (&gentle.1, c(0.3, 0.8)), (&opened, c(1.9, 0.2))] {
        let formula = map.formula().unwrap();
        let variable = |k: usize| {
            formula.wedge_of[k]
                .map(|j| formula.wedges[j])
                .map_or(z, |dsm::Wedge { tip, root, spin, .. }| (spin * (z - tip) / (z - root)).sqrt())
        };
        let sum = formula.constant
            + (0..map.dipole_count()).map(|k| formula.strengths[k] / (variable(k) - formula.positions[k])).sum::<C>();
        let value = if formula.exponential { (z - formula.base) * sum.exp() } else { formula.base * z + sum };
        near((value / map.at(z).unwrap() - 1.0).norm(), 0.0, map.error() + 1e-12);
    }
}

#[test]
fn a_backward_map_can_be_tighter_than_its_forward_map() {
    let forward = Map::forward(&oval(1.1), Target::Disk, &centred(1e-3, c(0.0, 0.0))).unwrap();
    let backward = forward.backward(&tolerance(1e-11)).unwrap();
    near((backward.at(c(0.0, 1.0)).unwrap() - cassini_backward(1.1, 1.0, c(0.0, 1.0))).norm(), 0.0, 3.2e-11);
    // It accepts all that the looser map returns.
    for j in 0..2000 {
        backward.at(forward.at(cassini(1.1, 1.0, C::cis(f64::from(j))) * 1.0005).unwrap()).unwrap();
    }
}

#[test]
fn a_circle_is_a_circle_however_unevenly_it_is_traced() {
    let graph = |t: f64| {
        let x = (4.0 * t - 2.0).abs() - 1.0;
        c(x, (1.0 - x * x).sqrt().copysign(0.5 - t))
    };
    let tracings: [&dyn Fn(f64) -> C; 4] = [
        &|t| C::cis(TAU * t * t * (3.0 - 2.0 * t)),
        &|t| C::cis(TAU * t - (TAU * t).sin()),
        &|t| C::cis(TAU * (3.0 * t - 1.0).clamp(0.0, 1.0)),
        &graph,
    ];
    for tracing in tracings {
        let mut region = Region::new();
        region.add_curve(|t| Some(tracing(t)), &[]).unwrap();
        let map = Map::forward(&region, Target::Disk, &centred(1e-11, c(0.3, 0.0))).unwrap();
        near(
            largest(
                ring_points(0.0, 1.0, 300)
                    .into_iter()
                    .map(|z| (map.at(z).unwrap() - (z - 0.3) / (1.0 - 0.3 * z)).norm()),
            ),
            0.0,
            1e-11,
        );
    }
}
