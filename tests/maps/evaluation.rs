//! Second derivatives, points on the wall, and the sameness of every way to evaluate.

use crate::common::random::{Random, distance};
use crate::common::*;
use std::f64::consts::{PI, TAU};

/// The value and both derivatives at each point.
fn jets(map: &Map, z: &[C]) -> Vec<[C; 3]> {
    let [mut w, mut first, mut second] = [(); 3].map(|()| z.to_vec());
    let _ = map.eval_second(z, &mut w, &mut first, &mut second);
    (0..z.len()).map(|j| [w[j], first[j], second[j]]).collect()
}

/// Checks f″ and g″, with tiles and without, against the exact z(w), z′ and z″ outside or inside the unit circle.
fn has_second(region: &Region, target: Target, options: &Options, images: &[C], exact: impl Fn(C) -> [C; 3]) {
    for is_tiled in [true, false] {
        let forward = Map::forward(region, target, options.clone().tiles(is_tiled)).unwrap();
        let backward = forward.backward(Options::new().tiles(is_tiled)).unwrap();
        let (wall, mut worst) = (region.outline(0).unwrap(), [0.0f64; 2]);
        for &w in images {
            let [z, first, second] = exact(w);
            let (ahead, back) = (jets(&forward, &[z])[0], jets(&backward, &[w])[0]);
            let [d, e] = [distance(&wall, z), (w.norm() - 1.0).abs()].map(|d| d.min(1.0));
            let errors = [forward.error(), backward.error() * size(region).max(first.norm())];
            let misses = [(ahead[2] + second / first.powi(3)).norm() * d * d, (back[2] - second).norm() * e * e];
            worst[0] = largest([worst[0], misses[0] / errors[0], misses[1] / errors[1]]);
            worst[1] = largest([worst[1], (ahead[1] - first.inv()).norm() * d / errors[0]]);
        }
        let bounds = if is_tiled { [1000.0, 10.0] } else { [2.0, 1.0] };
        assert!(worst[0] < bounds[0] && worst[1] < bounds[1], "{target:?}: {worst:?} errors over d² and over d");
    }
}

#[test]
fn second_derivatives_are_those_of_exact_maps() {
    let circle = |radii: &[f64]| {
        Vec::from_iter(radii.iter().flat_map(|&r| (0..997).map(move |j| C::from_polar(r, TAU * f64::from(j) / 997.0))))
    };
    let oval_back = |w: C| {
        let (root, factor) = ((1.21 - w * w).sqrt(), 0.4641f64.sqrt());
        [w / root, 1.21 / root.powi(3), 3.63 * w / root.powi(5)].map(|part| part * factor)
    };
    has_second(&oval(1.1), Target::Disk, &centred(1e-11, C::ZERO), &circle(&[0.0, 0.4, 0.6, 0.8, 0.97]), oval_back);

    // A cusp, whose dipoles stand in a square-root variable, and points beyond the tiles.
    let section = |w: C| {
        let s = 1.1 * w - 0.1;
        [s + s.inv(), 1.1 * (1.0 - s.powi(-2)), 2.42 * s.powi(-3)]
    };
    let images = circle(&[1.1, 1.3, 2.0, 4.0, 30.0, 1e6]);
    has_second(&curve(|w| section(w)[0], &[0.0]), Target::Exterior, &tolerance(1e-10), &images, section);

    let mut plate = Region::new();
    add_slit(&mut plate, &[(-2.0, 0.0), (2.0, 0.0)]);
    has_second(&plate, Target::Exterior, &tolerance(1e-10), &images, |w| {
        [w + w.inv(), 1.0 - w.powi(-2), 2.0 * w.powi(-3)]
    });
}

/// One region of each kind that is evaluated in its own way.
fn kinds() -> Vec<(Region, Target, Options)> {
    let (step, saw): (&[_], &[_]) =
        (&[(-1.0, 0.0), (0.0, 0.0), (0.0, 0.5), (1.0, 0.5)], &[(0.0, 0.0), (0.3, 0.3), (1.0, 0.0)]);
    let far = Vec::from_iter(l_vertices().iter().map(|z| z * 40.0 + c(500.0, 0.0)));
    let mut thin = Region::new();
    thin.add_airfoil(&naca(0.02, 0.4, 0.06, true, 60)).unwrap();
    let kinds = [
        (polygon(&far), Target::Disk),
        (frame(), Target::Annulus),
        (perforated(3), Target::Disk),
        (thin, Target::Exterior),
        (walled(None, &[step]), Target::HalfPlane),
        (walled(None, &[step, &[(1.0, 1.5), (0.0, 1.5), (-1.0, 2.0)]]), Target::Strip),
        (marked(polygon(&l_vertices()), &[c(2.0, 0.0), c(0.0, 2.0)]), Target::Strip),
        (walled(Some(C::ONE), &[saw]), Target::HalfPlane),
    ];
    kinds.into_iter().map(|(region, target)| (region, target, tolerance(1e-8))).collect()
}

/// Points in and far around a region, on its walls and beside its corners.
fn trial_points(region: &Region) -> Vec<C> {
    let (mut random, [low, high], size) = (Random(11), bounds(region), size(region));
    let point = |j: usize| match j % 5 {
        0 => region.point(j % region.boundary_count(), random.unit()).unwrap(),
        1 => {
            region.point(0, 0.0).unwrap() + C::from_polar(size * 0.1f64.powf(12.0 * random.unit()), TAU * random.unit())
        }
        2 => low + C::from_polar(size * 100f64.powf(random.unit()), TAU * random.unit()),
        _ => random.within([low, high]),
    };
    (0..1500).map(point).collect()
}

#[test]
fn every_kind_has_the_second_derivative_of_cauchy_s_integral() {
    for ((region, target, mut options), is_tiled) in
        [true, false].into_iter().flat_map(|is| kinds().into_iter().map(move |kind| (kind, is)))
    {
        let forward = Map::forward(&region, target, options.tiles(is_tiled)).unwrap();
        let backward = forward.backward(Options::new().tiles(is_tiled)).unwrap();
        let (radius, wall, mut checked) = (0.004 * size(&region), region.outline(0).unwrap(), 0);
        for z in trial_points(&region).into_iter().step_by(3) {
            let turns = Vec::from_iter((0..24).map(|j| C::cis(PI * f64::from(j) / 12.0)));
            let ring = |radius: f64| jets(&forward, &Vec::from_iter(turns.iter().map(|turn| z + turn * radius)));
            if distance(&wall, z) < 4.0 * radius
                || (1..=8).any(|k| ring(radius * f64::from(k)).iter().any(|jet| jet[0].is_nan()))
            {
                continue;
            }
            let [w, first, second] = jets(&forward, &[z])[0];
            let integral: C = ring(radius).iter().zip(&turns).map(|(jet, turn)| jet[1] / turn / (24.0 * radius)).sum();
            let within = 1e-3 * first.norm() / size(&region) + 1e-4 * second.norm();
            assert!((second - integral).norm() < within, "{target:?} at {z}: {second} is not {integral}");
            let of_inverse = -jets(&backward, &[w])[0][2] * first.powi(3);
            assert!((of_inverse - second).norm() < within, "{target:?} back to {z}: {of_inverse} is not {second}");
            checked += 1;
        }
        assert!(checked > 10, "{target:?}: {checked} points");
    }
}

#[test]
fn a_point_has_the_same_bits_alone_and_anywhere_in_a_batch() {
    let bits = |jet: &[C]| Vec::from_iter(jet.iter().flat_map(|z| [z.re.to_bits(), z.im.to_bits()]));
    for (region, target, options) in kinds() {
        let ((forward, backward), mut z) = (both(&region, target, &options), trial_points(&region));
        for map in [&forward, &backward] {
            // With the misses, and then with long runs that have none.
            for _ in 0..2 {
                let (all, mut values) = (jets(map, &z), z.clone());
                let _ = map.eval_in_place(&mut values);
                for (j, jet) in all.iter().enumerate() {
                    assert_eq!(bits(jet), bits(&jets(map, &z[j..=j])[0]), "{target:?} at {}", z[j]);
                    assert_eq!(bits(&jet[..1]), bits(&values[j..=j]), "{target:?} at {}", z[j]);
                    assert!(jet[0].is_nan() || jet.iter().all(|part| part.is_finite()), "{target:?} at {}", z[j]);
                }
                z.retain(|&z| map.at(z).is_ok());
            }
            map.eval_in_place(&mut z).unwrap();
        }
    }
}

#[test]
fn a_curved_wall_is_inside_and_just_beyond_it_is_not() {
    let section = Section { centre: c(-0.02, 0.05), degrees: 3.0 };
    let ellipse = |u: C| c(2.0 * u.re, u.im);
    let cases = [
        (curve(ellipse, &[]), Target::Disk, &ellipse as &dyn Fn(C) -> C, 1.0),
        (section.region(), Target::Exterior, &|u| section.at(u), -1.0),
    ];
    for (region, target, wall, way) in cases {
        let (forward, backward) = both(&region, target, &tolerance(1e-10));
        let beyond = 1.5 * 1e-10f64.max(10.0 * forward.error().max(backward.error()));
        for u in (0..5000).map(|j| C::cis(TAU * f64::from(j) / 5000.0)) {
            let (z, w) = (wall(u), forward.at(wall(u)).unwrap());
            assert!((w.norm() - 1.0).abs() <= forward.error() && forward.at(backward.at(u).unwrap()).is_ok());
            let along = wall(u * C::cis(1e-5)) - wall(u * C::cis(-1e-5));
            let outside = z - C::i() * along / along.norm() * way * beyond * size(&region);
            assert!((u - section.edge()).norm() < 0.1 || forward.at(outside).is_err(), "{outside} is accepted");
            assert!(backward.at(u * (1.0 + way * beyond)).is_err(), "beyond {u} is accepted");
        }
    }
}

#[test]
fn a_corner_s_series_is_the_map_to_within_its_error() {
    let (l, mut section) = (l_vertices(), Region::new());
    section.add_airfoil(&naca(0.04, 0.4, 0.12, false, 40)).unwrap();
    let mut leaf = Region::new();
    leaf.add_spline(&points(&[(0.0, 0.0), (0.5, -0.4), (1.2, -0.3), (1.5, 0.4), (1.0, 0.3), (0.4, 0.6)]), &[0, 3])
        .unwrap();
    let cases = [
        (section, Target::Exterior, 1e-6),
        (leaf.clone(), Target::Disk, 1e-7),
        (leaf, Target::Exterior, 1e-8),
        (polygon(&l), Target::Disk, 1e-8),
        (polygon(&l), Target::Exterior, 1e-5),
        (polygon(&points(&[(0.0, 0.0), (1.0, 0.0), (0.2, 0.3)])), Target::Disk, 1e-3),
        (marked(polygon(&l), &[l[1], l[2], l[4], l[5]]), Target::Rectangle, 1e-7),
    ];
    for (region, target, tol) in cases {
        let (forward, backward) = both(&region, target, &tolerance(tol));
        let (truth, mut random) = (Map::forward(&region, target, tolerance(1e-11).tiles(false)).unwrap(), Random(3));
        for (t, image) in forward.prevertices(0).unwrap() {
            let vertex = region.point(0, t).unwrap();
            // A loose fit loses the whole tip of a sharp corner, and curved arms leave it too short a series to invert.
            assert!(
                tol == 1e-3
                    || (tol, target) == (1e-7, Target::Disk)
                    || (backward.at(image).unwrap() - vertex).norm() <= 10.0 * tol,
                "{target:?} at {vertex}"
            );
            for _ in 0..400 {
                let step = C::from_polar(0.1f64.powf(random.between(2.0, 11.0)), TAU * random.unit());
                let ([w, first, second], exact) =
                    (jets(&forward, &[vertex + step])[0], jets(&truth, &[vertex + step])[0]);
                if exact[0].is_finite() {
                    assert!(
                        (w - exact[0]).norm() <= forward.error() + truth.error(),
                        "{target:?} at {vertex} + {step}"
                    );
                    let within = 1000.0 * forward.error() + 0.01 * (exact[0] - image).norm();
                    let misses = [(first - exact[1]) * step, (second - exact[2]) * step * step];
                    assert!(step.norm() < 1e-8 || misses.iter().all(|miss| miss.norm() <= within), "{vertex} + {step}");
                }
                let [z, slope, bend] = jets(&backward, &[image + step])[0];
                if z.is_finite()
                    && step.norm() > 1e3 * tol
                    && (z - vertex).norm() > 1e-7
                    && backward.at(image + step * C::cis(0.2)).is_ok()
                    && backward.at(image + step * C::cis(-0.2)).is_ok()
                {
                    let [w, first, second] = jets(&truth, &[z])[0];
                    assert!((w - image - step).norm() <= 2.0 * forward.error(), "{target:?} back to {z}");
                    assert!((slope * first - 1.0).norm() < 0.02, "{target:?} back to {z}");
                    assert!(((bend + second / first.powi(3)) * step * first).norm() < 0.2, "{target:?} back to {z}");
                }
            }
        }
    }
}
