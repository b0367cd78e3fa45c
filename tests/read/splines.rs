//! Airfoil splines follow their points, and any spline that strays says so.

use dsm::{Complex64, Map, Options, ReadAs, Region, Target};

use crate::{c, distance_to, parse, region, rings, rows};

fn airfoil(points: &[Complex64]) -> Region {
    let mut region = Region::new();
    region.add_airfoil(points).unwrap();
    region
}

/// The greatest distance of boundary 0 from a polygon.
fn stray(region: &Region, points: &[Complex64]) -> f64 {
    region.outline(0).unwrap().iter().map(|&z| distance_to(points, z)).fold(0.0, f64::max)
}

#[test]
fn a_base_with_points_on_it_stays_straight() {
    let text = "1 0|1 0.002|0.8 0.027|0.6 0.046|0.4 0.058|0.2 0.057|0.1 0.047|0.025 0.026|0 0|0.025 -0.026|0.1 -0.047|0.2 -0.057|0.4 -0.058|0.6 -0.046|0.8 -0.027|1 -0.002|1 0";
    let points = dsm::parse_points(rows(text).as_bytes()).unwrap();
    let (with, without) = (airfoil(&points), airfoil(&points[1..16]));
    assert!(stray(&with, &without.outline(0).unwrap()) < 1e-12);
    assert!(with.notices().next().unwrap().contains("a corner at point 1"));
    let mut plain = Region::new();
    plain.add_spline(&points, &[0]).unwrap();
    assert!(plain.notices().next().unwrap().contains("strays"));
    assert_eq!(without.notices().count(), 0);
}

#[test]
fn a_biconvex_section_has_the_capacity_of_its_lens() {
    let text = "biconvex|1 0|0.9 0.018|0.7 0.042|0.5 0.05|0.3 0.042|0.1 0.018|0 0|0.1 -0.018|0.3 -0.042|0.5 -0.05|0.7 -0.042|0.9 -0.018|1 0";
    let map = Map::forward(&region(&parse(rows(text))).unwrap(), Target::Exterior, &Options::new()).unwrap();
    assert_eq!(map.prevertices(0).unwrap().len(), 2);
    // Two arcs of chord 1 that meet at the angle α have the capacity π/(2(2π − α)). These points lie on parabolas beside them.
    let exact = std::f64::consts::PI / (2.0 * (std::f64::consts::TAU - 4.0 * 0.1_f64.atan()));
    assert!((map.capacity().unwrap() - exact).abs() < 1e-4, "{:?}", map.capacity());
}

#[test]
fn ends_that_would_cross_at_a_coarse_cusp_do_not() {
    let text = rows(
        "thin tail|1 0|0.95 0.002|0.85 0.018|0.6 0.05|0.3 0.06|0.1 0.04|0.02 0.018|0 0|0.02 -0.015|0.1 -0.03|0.3 -0.04|0.6 -0.03|0.85 -0.005|0.95 0|1 0",
    );
    let (region, points) = (region(&parse(&text)).unwrap(), &rings(&text)[0]);
    let outline = region.outline(0).unwrap();
    assert!(points.iter().all(|&z| distance_to(&outline, z) < 1e-15));
    // The longest span, 0.3, with the curvature 0.7 at its end, explains κh²/8.
    assert!(stray(&region, points) < 0.7 * 0.09 / 8.0);
    assert!(matches!(region.notices().collect::<Vec<_>>()[..], [notice] if notice.contains("would cross itself")));
    assert!(Map::forward(&region, Target::Exterior, &Options::new()).unwrap().error() <= 1e-6);
}

#[test]
fn a_slat_beside_a_wing_is_an_airfoil_with_a_corner_at_its_lip() {
    let arc = |centre: Complex64, from: f64, to: f64| {
        (0..=16).map(move |k| centre + Complex64::from_polar(0.1, from + (to - from) * f64::from(k) / 16.0))
    };
    // A crescent between two circles, which cross at ±1.2 radians.
    let (back, cove) = (c(-0.2, 0.0), c(-0.2 + 0.2 * 1.2_f64.cos(), 0.0));
    let pi = std::f64::consts::PI;
    let mut slat: Vec<_> = arc(back, 1.2, 2.0 * pi - 1.2).chain(arc(cove, pi + 1.2, pi - 1.2).skip(1)).collect();
    slat[32] = slat[0];
    let wing = crate::common::naca(0.02, 0.4, 0.12, true, 40);
    let outline = parse(format!("{}999 999\n{}", crate::plain(&slat), crate::plain(&wing)));
    let region = region(&outline).unwrap();
    let off =
        |z: &Complex64| [back, cove].map(|centre| ((z - centre).norm() - 0.1).abs()).into_iter().fold(1.0, f64::min);
    assert!(outline.layout() == dsm::FileLayout::Selig && region.is_side_by_side());
    assert!(region.outline(0).unwrap().len() > 33 && region.outline(0).unwrap().iter().all(|z| off(z) < 2e-5));
}

#[test]
fn a_spline_along_a_long_thin_box_strays_and_a_round_one_does_not() {
    for (text, count) in [("0 0|10 0|10 1|0 1", 1), ("0 0|1 0|1 1|0 1", 0)] {
        let mut region = Region::new();
        parse(rows(text)).add_to(&mut region, ReadAs::Spline).unwrap();
        assert_eq!(
            region.notices().filter(|notice| notice.contains("strays") && notice.contains("between lines")).count(),
            count
        );
    }
}
