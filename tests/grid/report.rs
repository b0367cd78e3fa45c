//! No grid misleads: what it misses is measured and said, and the remedy that it names works.

use std::f64::consts::{PI, TAU};

use crate::common::*;
use crate::fitted::{backward, fitted};
use dsm::{Grid, GridOptions};

fn bay(depth: f64) -> Region {
    let corners = points(&[(0., 0.), (10., 0.), (10., 1.), (0., 1.)]);
    let bay = points(&[(5.5, 1.), (5.5, depth), (4.5, depth), (4.5, 1.)]);
    marked(polygon(&[&corners[..3], &bay, &corners[3..]].concat()), &corners)
}

fn sized(ni: usize, nj: usize) -> GridOptions {
    GridOptions::new().size(ni, nj).unwrap().clone()
}

#[test]
fn a_polygon_in_a_circle_has_its_known_cover_and_gap() {
    let grid = Grid::new(&backward(&curve(|u| u, &[]), Target::Disk), &sized(9, 5)).unwrap();
    let quality = grid.quality();
    assert!((quality.cover - 8.0 * (TAU / 8.0).sin() / TAU).abs() < 1e-3);
    assert!(
        (quality.widest_gap - (1.0 - (PI / 8.0).cos())).abs() < 1e-3 && (quality.gap_place.norm() - 1.0).abs() < 1e-6
    );
    let measures = [quality.least_first_cell, quality.greatest_first_cell, quality.growth_across, quality.growth_along];
    assert!(measures.into_iter().zip([0.25, 0.25, 1.0, 1.0]).all(|(got, exact)| (got - exact).abs() < 1e-4));
}

#[test]
fn a_missed_bay_is_named_and_a_fitted_grid_covers_it() {
    let map = backward(&bay(7.0), Target::Rectangle);
    let grid = Grid::new(&map, &GridOptions::new()).unwrap();
    assert!(grid.quality().cover < 0.7 && grid.quality().gap_place.im == 7.0);
    assert!(grid.warnings().iter().any(|warning| warning.contains("cover only") && warning.contains("--fitted")));
    let grid = Grid::new(&map, &fitted(0, 0, None)).unwrap();
    assert!(grid.quality().cover > 0.999 && grid.quality().folded == 0);
    assert_eq!(Grid::new(&map, &fitted(385, 65, None)).unwrap().warnings(), Vec::<String>::new());
}

#[test]
fn an_island_hidden_in_a_bay_is_left_out_with_a_notice() {
    for (depth, at) in [(7.0, 3.5), (9.0, 8.0)] {
        let mut region = bay(depth);
        region.add_polygon(&points(&[(4.9, at), (5.1, at), (5.0, at + 0.2)])).unwrap();
        let map = backward(&region, Target::Rectangle);
        let grid = Grid::new(&map, &GridOptions::new()).unwrap();
        let warnings = grid.warnings().concat();
        assert!(warnings.contains("boundary 1 at (5,") && grid.quality().shortest_side > 0.01, "{warnings}");
        if at < 5.0 {
            let kept = Grid::new(&map, GridOptions::new().keep_holes(true)).unwrap();
            assert!(kept.quality().shortest_side < 1e-3 && kept.warnings().concat().contains("slivers at"));
        }
    }
}

#[test]
fn the_ends_of_a_channel_are_found_and_slits_across_it_pointed_out() {
    let corners = points(&[(0., 0.), (14., 0.), (14., 1.), (0., 1.)]);
    let mut region = polygon(&corners);
    add_circle(&mut region, c(3.0, 0.5), 0.2);
    assert!(region.ends().unwrap().iter().zip(&corners).all(|(got, exact)| (got - exact).norm() < 1e-12));
    for (first, is_across) in [(0, false), (1, true)] {
        let region = marked(region.clone(), &[&corners[first..], &corners[..first]].concat());
        let grid = Grid::new(&backward(&region, Target::Rectangle), &GridOptions::new()).unwrap();
        assert_eq!(grid.warnings().concat().contains("slits across"), is_across);
    }
    // The ends of a horseshoe lie side by side.
    let arc = |radius: f64| (0..=40).map(move |k| C::from_polar(radius, 0.15 * f64::from(k)));
    let horseshoe: Vec<C> = arc(5.0).chain(arc(4.0).rev()).collect();
    let ends = polygon(&horseshoe).ends().unwrap();
    assert!([0, 40, 41, 81].iter().all(|&k| ends.iter().any(|end| (end - horseshoe[k]).norm() < 1e-12)), "{ends:?}");
    let ends = curve(|u| c(4.0 * u.re, u.im), &[]).ends().unwrap();
    assert!(ends[0].re.max(ends[3].re) < -2.5 && ends[1].re.min(ends[2].re) > 2.5, "{ends:?}");
}
