//! The fixed scheme and the paper's two claims. Its table is checked through the C interface.

use crate::common::*;
use crate::{near, refused};
use dsm::Arrangement;
use std::f64::consts::TAU;

fn fixed(n: usize, r: f64) -> Options {
    Options::new().centre(c(0.0, 0.0)).unwrap().collocation(n, r).unwrap().clone()
}

#[test]
fn the_conjugates_error_follows_the_real_parts() {
    let errors = [24, 32, 48, 64, 80, 96].map(|n| {
        let map = Map::forward(&oval(1.1), Target::Disk, &fixed(n, 0.06)).unwrap();
        let points = (0..3000).map(|j| cassini(1.1, 1.0, C::cis(TAU * f64::from(j) / 3000.0)));
        let misses: Vec<C> = points.map(|z| (map.at(z).unwrap() / cassini_forward(1.1, 1.0, z)).ln()).collect();
        let [real, conjugate] = [|z: &C| z.re.abs(), |z: &C| z.im.abs()].map(|part| largest(misses.iter().map(part)));
        assert!((0.4..2.0).contains(&(conjugate / real)), "{n}: {conjugate:e} against {real:e}");
        assert!((1.0..10.0).contains(&(map.error() / largest(misses.iter().map(|miss| miss.norm())))));
        real
    });
    assert!(errors[5] < 1e-6 * errors[0]);
}

#[test]
fn amanos_arrangement_is_the_linearised_conformal_one() {
    // Ψ(w) = w + 0.2/w is this ellipse's peripheral map, and Ψ″ has the size 0.4 on the circle.
    let (n, peripheral) = (64, |w: C| w + 0.2 / w);
    for step in [0.1, 0.01, 0.001] {
        let r = step / (TAU / n as f64).sin() / n as f64;
        let [amano, conformal] = [Arrangement::Amano, Arrangement::Conformal].map(|kind| {
            Map::forward(&curve(peripheral, &[]), Target::Disk, fixed(n, r).arrangement(kind).tiles(false)).unwrap()
        });
        let [amano, conformal] = [amano, conformal].map(|map| map.formula().unwrap().positions);
        for k in 0..n {
            near((conformal[k] - peripheral(C::from_polar(1.0 + step, TAU * k as f64 / n as f64))).norm(), 0.0, 1e-12);
            near((conformal[k] - amano[k]).norm() / (step * step), 0.2, 0.2 * step + 1e-6);
        }
    }
}

#[test]
fn the_callers_own_dipoles_are_used_and_checked() {
    let moments: Vec<C> = (0..40).map(|k| C::cis(TAU * f64::from(k) / 40.0)).collect();
    let build = |radius: f64| {
        let positions: Vec<C> = moments.iter().map(|u| u * radius).collect();
        Map::forward(
            &curve(|u| u, &[]),
            Target::Disk,
            fixed(40, 1.0).centre(c(0.3, 0.0)).unwrap().dipoles(&positions, &moments).unwrap(),
        )
    };
    let map = build(2.0).unwrap();
    near((map.formula().unwrap().positions[10] - c(0.0, 2.0)).norm(), 0.0, 1e-15);
    near((map.at(C::i()).unwrap() - (C::i() - 0.3) / (1.0 - 0.3 * C::i())).norm(), 0.0, 1e-10);
    refused(build(0.9), ErrorKind::Geometry, &["dipole 0", "in the domain"]);
}

#[test]
fn three_boundaries_give_the_radii_of_the_automatic_mode() {
    let mut region = curve(|u| u, &[]);
    add_circle(&mut region, c(0.0, 0.0), 0.2);
    add_circle(&mut region, c(0.55, 0.1), 0.12);
    let (paper, automatic) = (
        Map::forward(&region, Target::Annulus, &fixed(96, 0.05)).unwrap(),
        Map::forward(&region, Target::Annulus, &tolerance(1e-12)).unwrap(),
    );
    assert!(paper.error() < 1e-8);
    for b in 0..3 {
        near(paper.radius(b).unwrap(), automatic.radius(b).unwrap(), paper.error());
    }
    refused(paper.backward(&fixed(96, 0.05)), ErrorKind::Argument, &["slit"]);
    let backward = paper.backward(&Options::new()).unwrap();
    near((backward.at(automatic.at(c(0.4, 0.3)).unwrap()).unwrap() - c(0.4, 0.3)).norm(), 0.0, 3.0 * paper.error());
}

#[test]
fn the_fixed_scheme_maps_an_exterior_both_ways() {
    let ellipse = |w: C| c(0.3, 0.1) + 2.0 * w + 0.4 / w;
    let forward = Map::forward(&curve(ellipse, &[]), Target::Exterior, &fixed(96, 0.04)).unwrap();
    let backward = forward.backward(&fixed(96, 0.06)).unwrap();
    near(forward.capacity().unwrap(), 2.0, 1e-9);
    near((backward.at(c(0.0, 1.5)).unwrap() - ellipse(c(0.0, 1.5))).norm(), 0.0, 1e-9);
    refused(forward.backward(&fixed(64, 0.06)), ErrorKind::Argument, &["same 64"]);
}
