//! Targets with slits.

use crate::common::*;
use crate::{near, round_trip};
use dsm::{Role, Side, Slits};

fn along(region: &Region, boundary: usize) -> impl Iterator<Item = (f64, C)> {
    (0..997).map(|j| f64::from(j) / 997.0).map(move |t| (t, region.point(boundary, t).unwrap()))
}

#[test]
fn a_circle_goes_to_a_slit_at_any_angle_by_joukowskis_formula() {
    let (centre, mut region) = (c(300.0, -40.0), Region::new());
    add_circle(&mut region, centre, 2.0);
    for angle in [0.0, 0.7, -2.0, 1e3] {
        let (forward, backward) = both(&region, Target::ParallelSlits, tolerance(1e-11).angle(angle).unwrap());
        let way = C::cis(angle);
        for x in ring_points(2.0, 30.0, 50) {
            near((forward.at(centre + x).unwrap() - (centre + x + 4.0 * way * way / x)).norm(), 0.0, 6e-11);
        }
        let ends = forward.slit(0).unwrap();
        near((ends[0] - (centre - 4.0 * way)).norm() + (ends[1] - (centre + 4.0 * way)).norm(), 0.0, 1e-10);
        let (middle, left) = ((ends[0] + ends[1]) / 2.0, C::i() * way);
        near((backward.at(middle).unwrap() - (centre + 2.0 * left)).norm(), 0.0, 1e-10);
        near((backward.at(middle - 1e-9 * left).unwrap() - (centre - 2.0 * left)).norm(), 0.0, 1e-9);
        let (z, slope) = backward.slit_side(0, middle, Side::Right).unwrap();
        near((z - (centre - 2.0 * left)).norm() + (slope - 0.5).norm(), 0.0, 1e-8);
    }
}

/// A map that is analytic, normalised and takes each boundary onto its circle or slit is the only one that does.
#[test]
fn nine_holes_land_on_their_circles_and_slits_of_either_kind() {
    let (holed, mut bodies) = (perforated(9), polygon(&l_vertices()));
    add_circle(&mut bodies, c(2.0, 2.0), 0.5);
    add_circle(&mut bodies, c(-3.0, 1.0), 0.2);
    for (region, target, tol) in
        [(&holed, Target::Disk, 1e-10), (&holed, Target::Annulus, 1e-10), (&bodies, Target::Exterior, 1e-7)]
    {
        for slits in [Slits::Circular, Slits::Radial] {
            let maps = both(region, target, tolerance(tol).slits(slits));
            for b in 0..region.boundary_count() {
                check_boundary(region, &maps, b, slits);
            }
            assert!(round_trip(region, &maps, 3000) < 2.0);
        }
    }
}

fn check_boundary(region: &Region, (forward, backward): &(Map, Map), b: usize, slits: Slits) {
    let is_slit = forward.boundary_role(b).unwrap() == Role::Slit;
    let images: Vec<C> = along(region, b).map(|(_, z)| forward.at(z).unwrap()).collect();
    let allowed = forward.error() * images[0].norm().max(1.0);
    if !is_slit || slits == Slits::Circular {
        assert!(largest(images.iter().map(|w| (w.norm() - forward.radius(b).unwrap()).abs())) <= allowed);
    }
    if !is_slit {
        return;
    }
    let ends = forward.slit(b).unwrap();
    // In log w both kinds are straight, and run from 0 to `span`.
    let span = (ends[1] / ends[0]).ln();
    let shares: Vec<C> = images.iter().map(|w| (w / ends[0]).ln() / span).collect();
    near(if slits == Slits::Radial { span.im } else { span.re }, 0.0, 1e-14);
    assert!(
        span.re + span.im > 0.0
            && largest(shares.iter().map(|share| share.im.abs())) * span.norm() * ends[0].norm() <= 2.0 * allowed
    );
    near(largest(shares.iter().map(|share| share.re)), 1.0, 1e-4);
    near(largest(shares.iter().map(|share| 1.0 - share.re)), 1.0, 1e-4);
    for (t, z) in along(region, b).step_by(37) {
        let (w, side) = forward.boundary_image(b, t).unwrap();
        near((forward.boundary_preimage(b, w, side).unwrap().1 - z).norm(), 0.0, 1e-6);
        let left = forward.slit_side(b, w, Side::Left).unwrap().0;
        near((backward.at(w).unwrap() - left).norm(), 0.0, 1e-6);
        assert_eq!((left - z).norm() < 1e-6, side == Side::Left);
    }
}

#[test]
fn the_inner_circle_is_the_hole_with_the_centre_or_else_the_largest() {
    let mut region = Region::new();
    for (x, radius) in [(0.5, 0.1), (0.0, 1.0), (-0.4, 0.2)] {
        add_circle(&mut region, c(x, 0.0), radius);
    }
    let roles = |options: &Options| {
        let map = Map::forward(&region, Target::Annulus, options).unwrap();
        [0, 1, 2].map(|b| map.boundary_role(b).unwrap())
    };
    assert_eq!(roles(&Options::new()), [Role::Slit, Role::Outer, Role::Inner]);
    assert_eq!(roles(&centred(1e-10, c(0.5999, 0.0))), [Role::Inner, Role::Outer, Role::Slit]);
}

#[test]
fn a_point_on_a_slit_far_from_the_origin_takes_the_left_side() {
    let (centre, mut region) = (c(1000.0, 1000.0), Region::new());
    add_circle(&mut region, centre, 1.0);
    let backward = both(&region, Target::ParallelSlits, Options::new().angle(2.5).unwrap()).1;
    let ends = backward.slit(0).unwrap();
    for share in (1..100).map(|j| f64::from(j) / 100.0) {
        assert!(((backward.at(ends[0] + (ends[1] - ends[0]) * share).unwrap() - centre) * C::cis(-2.5)).im > 0.1);
    }
}

#[test]
fn a_radial_slit_of_ten_powers_of_ten_inverts_at_its_near_end() {
    let mut region = Region::new();
    add_circle(&mut region, c(2.0, 1.5), 0.3);
    region
        .add_polygon(&points(&[
            (0.0, 0.0),
            (5.0, 0.0),
            (5.0, 1.0),
            (1.0, 1.0),
            (1.0, 2.0),
            (5.0, 2.0),
            (5.0, 3.0),
            (0.0, 3.0),
        ]))
        .unwrap();
    let maps = both(&region, Target::Exterior, tolerance(1e-9).slits(Slits::Radial));
    assert!(maps.0.slit(1).unwrap()[1].norm() > 1e10);
    near(round_trip(&region, &maps, 2000), 0.0, 2.0);
}

#[test]
fn a_crowded_slit_on_the_rim_does_not_hide_the_rim() {
    let mut region = polygon(&points(&[(0.0, 0.0), (12.0, 0.0), (12.0, 1.0), (0.0, 1.0)]));
    add_circle(&mut region, c(5.0, 0.5), 0.2);
    region.add_polygon(&crate::corners::square(0.2).iter().map(|z| z + c(10.0, 0.5)).collect::<Vec<_>>()).unwrap();
    for tol in [1e-2, 1e-4, 1e-6] {
        let (forward, backward) = both(&region, Target::Annulus, centred(tol, c(5.0, 0.5)).slits(Slits::Radial));
        let (mut random, end) = (random::Random(4), forward.slit(2).unwrap()[1]);
        for _ in 0..500 {
            let w = C::from_polar(1.0 + 0.9 * tol * random.unit(), end.arg() + tol * random.between(-1.0, 1.0));
            near((forward.at(backward.at(w).unwrap()).unwrap() - w).norm(), 0.0, 3.0 * tol);
        }
    }
}

#[test]
fn so_many_holes_that_the_tiles_are_packed() {
    let (shift, scale, mut region) = (c(3e40, -1e40), 1e39, Region::new());
    (0..210)
        .for_each(|j| add_circle(&mut region, shift + scale * c(f64::from(j % 15), f64::from(j / 15)), 0.2 * scale));
    let maps = both(&region, Target::ParallelSlits, &tolerance(1e-8));
    let plain = [&maps.0, &maps.1].map(|map| Map::load(&map.save().unwrap(), Options::new().tiles(false)).unwrap());
    let (mut random, allowed) = (random::Random(4), maps.0.error() * size(&region));
    // Each circle goes to a level slit.
    for b in 0..210 {
        near(maps.0.at(region.point(b, random.unit()).unwrap()).unwrap().im, maps.0.slit(b).unwrap()[0].im, allowed);
    }
    let within = bounds(&region);
    let z: Vec<C> = (0..8000).map(|_| random.within(within)).filter(|&z| plain[0].at(z).is_ok()).collect();
    for (tiled, plain) in [&maps.0, &maps.1].into_iter().zip(&plain) {
        let (mut w, mut slopes) = (z.clone(), z.clone());
        tiled.eval_derivative(&z, &mut w, &mut slopes).unwrap();
        for ((&z, w), slope) in z.iter().zip(w).zip(slopes) {
            assert_eq!(tiled.at(z), Ok(w));
            near((plain.at(z).unwrap() - w).norm(), 0.0, allowed * slope.norm().max(1.0));
            near((derivative(plain, z) / slope - 1.0).norm(), 0.0, 1e-4);
        }
    }
}
