//! Grids against maps that are known in closed form.

use std::f64::consts::{PI, TAU};

use dsm::Direction::{I, J};
use dsm::SlitSide::{High, Low};
use dsm::{Complex64, ErrorKind, Grid, GridFormat, GridOptions, Map, Node, Options, Region, Slits, Spacing, Target};

fn c(re: f64, im: f64) -> Complex64 {
    Complex64::new(re, im)
}

fn circle(centre: Complex64, radius: f64) -> impl Fn(f64) -> Complex64 {
    move |t| centre + Complex64::from_polar(radius, TAU * t)
}

fn curves(curves: &[&dyn Fn(f64) -> Complex64]) -> Region {
    let mut region = Region::new();
    curves.iter().for_each(|curve| region.add_curve(|t| Some(curve(t)), &[]).unwrap());
    region
}

fn marked(polygon: &[Complex64], turns: Option<&[i32]>) -> Region {
    let mut region = Region::new();
    region.add_polygon(polygon).unwrap();
    region.mark_corners(polygon, turns).unwrap();
    region
}

fn backward_with(region: &Region, target: Target, options: &Options) -> Map {
    Map::forward(region, target, options).unwrap().backward(options).unwrap()
}

fn backward(region: &Region, target: Target) -> Map {
    backward_with(region, target, &Options::new())
}

fn sized(ni: usize, nj: usize) -> GridOptions {
    GridOptions::new().size(ni, nj).unwrap().clone()
}

/// Checks every node against `exact`, which gives z, z_u and z_v at (u, v).
fn assert_nodes(grid: &Grid, tolerance: f64, exact: impl Fn(f64, f64) -> [Complex64; 3]) {
    for (j, &v) in grid.lines(J).iter().enumerate() {
        for (i, &u) in grid.lines(I).iter().enumerate() {
            let (Node { z, z_u, z_v, .. }, exact) = (grid.node(i, j, Low).unwrap(), exact(u, v));
            let scale = tolerance * exact[0].norm().max(1.0);
            assert!((z - exact[0]).norm() < scale, "node {i}, {j}");
            assert!((z_u - exact[1]).norm().max((z_v - exact[2]).norm()) < 1e3 * scale, "metrics {i}, {j}");
        }
    }
    assert_eq!(grid.quality().folded, 0);
}

/// The nodes with two positions, as (i, j, low, high).
fn doubled(grid: &Grid) -> Vec<(usize, usize, Complex64, Complex64)> {
    let [ni, nj] = grid.size();
    let both = |k| Some((k % ni, k / ni, grid.node(k % ni, k / ni, Low)?.z, grid.node(k % ni, k / ni, High)?.z));
    (0..ni * nj).filter_map(both).filter(|node| node.2 != node.3).collect()
}

fn ellipse() -> Map {
    backward(&curves(&[&|t| c(1.5 * (TAU * t).cos(), 0.5 * (TAU * t).sin())]), Target::Exterior)
}

#[test]
fn a_polar_grid_is_the_image_of_circles_and_rays() {
    let g = |w: Complex64| w + 0.2 * w * w;
    let mut options = Options::new();
    options.centre(c(0.0, 0.0)).unwrap();
    let map = backward_with(&curves(&[&|t| g(Complex64::cis(TAU * t + 1.0))]), Target::Disk, &options);
    let grid = Grid::new(&map, &sized(25, 7)).unwrap();
    assert_nodes(&grid, 1e-8, |u, v| {
        let (ray, w) = (Complex64::cis(u + 1.0), Complex64::from_polar(1.0 - v, u + 1.0));
        [g(w), (1.0 + 0.4 * w) * Complex64::I * w, -(1.0 + 0.4 * w) * ray]
    });
    assert!((0..7).all(|j| grid.node(0, j, Low).unwrap().z == grid.node(24, j, Low).unwrap().z));
}

#[test]
fn the_suggested_size_gives_square_cells_of_known_quality() {
    let map = backward(&curves(&[&circle(c(0.0, 0.0), 1.0), &circle(c(0.0, 0.0), (-PI / 4.0).exp())]), Target::Annulus);
    assert_eq!(Grid::suggested_size(&map, &sized(0, 9)).unwrap(), [65, 9]);
    let grid = Grid::new(&map, &GridOptions::new()).unwrap();
    assert_eq!(grid.size(), [129, 17]);
    assert_nodes(&grid, 1e-8, |u, v| [c(1.0, 0.0), Complex64::I, c(-1.0, 0.0)].map(|factor| factor * c(-v, u).exp()));
    // Each cell is a trapezium between two rays and two rings.
    let (step, inner, quality) = (TAU / 128.0, (-PI / 4.0).exp(), grid.quality());
    assert_eq!(quality.cells, 128 * 16);
    assert!(quality.worst_skew < 1e-5);
    assert!((quality.worst_aspect - (step / 2.0).tan() / (step / 2.0).tanh()).abs() < 1e-6);
    assert!((quality.smallest_area - inner * inner * (2.0 * step).exp_m1() * step.sin() / 2.0).abs() < 1e-9);
    assert!((quality.shortest_side - 2.0 * inner * (step / 2.0).sin()).abs() < 1e-8);
}

#[test]
fn an_o_grid_meets_its_far_field_and_first_cell() {
    let mut options = sized(33, 0);
    options.far_field(50.0).unwrap().spacing(J, Spacing::FirstCell(1e-4)).unwrap();
    let grid = Grid::new(&ellipse(), &options).unwrap();
    assert_nodes(&grid, 1e-8, |u, v| {
        let w = c(v, -u).exp();
        [w + 0.5 / w, -Complex64::I * (w - 0.5 / w), w - 0.5 / w]
    });
    let v = grid.lines(J);
    assert!((v[v.len() - 1].exp() - 50.0).abs() < 1e-6);
    let height = |i| (grid.node(i, 1, Low).unwrap().z - grid.node(i, 0, Low).unwrap().z).norm();
    assert!(((0..33).map(height).fold(0.0, f64::max) / 1e-4 - 1.0).abs() < 1e-5);
    assert!(v.windows(3).all(|v| (1.0..1.16).contains(&((v[2] - v[1]) / (v[1] - v[0])))));
}

#[test]
fn a_first_cell_is_measured_beside_corners_and_not_at_them() {
    let square = marked(&[c(-1.0, -1.0), c(1.0, -1.0), c(1.0, 1.0), c(-1.0, 1.0)], None);
    let grid = Grid::new(&backward(&square, Target::Disk), sized(129, 0).spacing(J, Spacing::FirstCell(1e-5)).unwrap());
    let grid = grid.unwrap();
    let height = |i| (grid.node(i, 1, Low).unwrap().z - grid.node(i, 0, Low).unwrap().z).norm();
    // By Schwarz and Christoffel, the height goes like 1/√|sin 2u|, with u from a corner.
    for i in (0..129).filter(|i| i % 32 != 0) {
        let exact = 1e-5 * ((TAU / 64.0).sin() / (TAU * i as f64 / 64.0).sin().abs()).sqrt();
        assert!((height(i) / exact - 1.0).abs() < 1e-3, "{i}");
    }
    assert_eq!(grid.quality().folded, 0);
}

#[test]
fn a_masked_grid_has_lines_through_its_corners() {
    // A polygon with level and upright sides is its own image.
    let corners = [c(0.0, 0.0), c(1.0, 0.0), c(1.0, 0.43), c(0.57, 0.43), c(0.57, 1.0), c(0.0, 1.0)];
    let map = backward(&marked(&corners, Some(&[1, 1, 1, -1, 1, 1])), Target::Rectangle);
    let grid = Grid::new(&map, &sized(11, 11)).unwrap();
    assert!((grid.node(6, 4, Low).unwrap().z - corners[3]).norm() < 1e-5);
    assert!((0..100).all(|k| grid.mask()[k] == (k % 10 < 6 || k / 10 < 4)));
    assert!((0..121).all(|k| grid.node(k % 11, k / 11, Low).is_some() == (k % 11 <= 6 || k / 11 <= 4)));
    let given = vec![0.0, 0.1, 0.5, 0.9, 1.0];
    let grid = Grid::new(&map, GridOptions::new().spacing(I, Spacing::Given(given)).unwrap()).unwrap();
    assert!(grid.lines(I).iter().zip([0.0, 0.1, 0.57, 0.9, 1.0]).all(|(u, expected)| (u - expected).abs() < 1e-5));
    assert!(Grid::new(&map, &sized(2, 9)).unwrap_err().to_string().contains("at least 3"));
}

#[test]
fn sides_at_almost_one_level_share_a_line_and_keep_their_places() {
    let turns = [1, 1, 1, 1, -1, -1, 1, 1];
    let u_shape = |right: f64, floor: f64| {
        let corners =
            [(0.0, 0.0), (1.0, 0.0), (1.0, right), (0.7, right), (0.7, floor), (0.3, floor), (0.3, 1.0), (0.0, 1.0)];
        let map = backward(&marked(&corners.map(|(x, y)| c(x, y)), Some(&turns)), Target::Rectangle);
        Grid::new(&map, &sized(11, 11)).unwrap()
    };
    let grid = u_shape(0.996, 0.5);
    assert!(grid.quality().worst_aspect < 1.05);
    for (i, top) in [(0, 1.0), (2, 1.0), (7, 0.996), (8, 0.996), (10, 0.996)] {
        assert!((grid.node(i, 10, Low).unwrap().z - c(i as f64 / 10.0, top)).norm() < 1e-5);
    }
    // Two levels that a short side joins each keep a line.
    assert!(u_shape(0.504, 0.5).lines(J).windows(2).any(|v| (v[1] - v[0] - 0.004).abs() < 1e-5));
}

#[test]
fn stretched_steps_have_the_ratio_asked_for() {
    let map = backward(&marked(&[c(0.0, 0.0), c(15.0, 0.0), c(15.0, 10.0), c(0.0, 10.0)], None), Target::Rectangle);
    let mut options = sized(5, 6);
    options.spacing(I, Spacing::Geometric(8.0)).unwrap().spacing(J, Spacing::BothEnds(4.0)).unwrap();
    let grid = Grid::new(&map, &options).unwrap();
    for (i, x) in [0.0, 1.0, 3.0, 7.0, 15.0].into_iter().enumerate() {
        for (j, y) in [0.0, 1.0, 3.0, 7.0, 9.0, 10.0].into_iter().enumerate() {
            assert!((grid.node(i, j, Low).unwrap().z - c(x, y)).norm() < 1e-4);
        }
    }
}

#[test]
fn an_island_in_a_channel_has_both_shores() {
    let mut region = marked(&[c(-2.0, -1.0), c(2.0, -1.0), c(2.0, 1.0), c(-2.0, 1.0)], None);
    region.add_curve(|t| Some(circle(c(0.0, 0.0), 0.4)(t)), &[]).unwrap();
    let map = backward(&region, Target::Rectangle);
    for size in [[41, 20], [5, 3]] {
        let grid = Grid::new(&map, &sized(size[0], size[1])).unwrap();
        let shores = doubled(&grid);
        assert!(!shores.is_empty() && grid.quality().folded == 0);
        for &(_, _, low, high) in &shores {
            assert!((high.norm() - 0.4).abs() < 1e-5 && high.im > 0.0 && (low - high.conj()).norm() < 1e-5);
        }
        let (i, j, ..) = shores[0];
        assert!((grid.node(i - 1, j, Low).unwrap().z + 0.4).norm() < 1e-2);
    }
}

#[test]
fn slits_are_opened_on_and_off_the_seam() {
    for (slits, at) in
        [Slits::Circular, Slits::Radial].into_iter().flat_map(|slits| [c(0.6, 0.0), c(-0.3, 0.5)].map(|at| (slits, at)))
    {
        let mut options = Options::new();
        options.tolerance(1e-7).unwrap().centre(c(0.0, 0.0)).unwrap().slits(slits);
        let (hole, body) = (circle(at, 0.15), circle(4.0 * at, 0.6));
        let unit = circle(c(0.0, 0.0), 1.0);
        for (target, other, centre, radius) in
            [(Target::Disk, &hole, at, 0.15), (Target::Exterior, &body, 4.0 * at, 0.6)]
        {
            let grid = Grid::new(&backward_with(&curves(&[&unit, other]), target, &options), &sized(65, 33)).unwrap();
            let shores = doubled(&grid);
            assert!(shores.len() > 2 && grid.quality().folded == 0, "{slits:?} {target:?} {at}");
            assert!(
                shores.iter().flat_map(|node| [node.2, node.3]).all(|z| ((z - centre).norm() - radius).abs() < 1e-5)
            );
        }
    }
}

#[test]
fn folded_cells_are_counted() {
    // One cell over three quarters of a ring: its two ends run opposite ways round, so its sides cross.
    let arc = |radius| (0..=6).map(move |k| Complex64::from_polar(radius, f64::from(k) * PI / 4.0));
    let outline: Vec<_> = arc(2.0).chain(arc(1.0).rev()).collect();
    let mut region = Region::new();
    region.add_polygon(&outline).unwrap();
    region.mark_corners(&[0, 6, 7, 13].map(|k| outline[k]), None).unwrap();
    let map = backward_with(&region, Target::Rectangle, Options::new().tolerance(1e-4).unwrap());
    assert_eq!(Grid::new(&map, &sized(2, 2)).unwrap().quality().folded, 1);
    assert_eq!(Grid::new(&map, &sized(40, 6)).unwrap().quality().folded, 0);
}

#[test]
fn bad_requests_are_refused_by_name() {
    let map = ellipse();
    let refused = |map: &Map, options: &GridOptions| Grid::new(map, options).unwrap_err().to_string();
    let disk = Map::forward(&curves(&[&circle(c(0.0, 0.0), 1.0)]), Target::Disk, &Options::new()).unwrap();
    assert!(refused(&disk, &sized(9, 9)).contains("backward map"));
    assert!(
        refused(&disk.backward(&Options::new()).unwrap(), sized(9, 9).far_field(9.0).unwrap()).contains("far field")
    );
    assert!(refused(&map, sized(9, 9).far_field(0.9).unwrap()).contains("does not clear"));
    assert!(refused(&map, &sized(3, 9)).contains("at least 4"));
    assert!(refused(&map, sized(9, 9).spacing(J, Spacing::Given(vec![0.0, 1.0])).unwrap()).contains("make them agree"));
    assert!(refused(&map, sized(9, 2).spacing(J, Spacing::FirstCell(1e-3)).unwrap()).contains("too few"));
    assert_eq!(Grid::new(&map, &sized(1_000_000, 0)).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(GridOptions::new().size(usize::MAX, 2).unwrap_err().kind(), ErrorKind::Limit);
    for spacing in [
        Spacing::Geometric(f64::NAN),
        Spacing::BothEnds(0.0),
        Spacing::FirstCell(-1.0),
        Spacing::Given(vec![0.0, 0.6, 0.5, 1.0]),
    ] {
        assert_eq!(GridOptions::new().spacing(J, spacing).unwrap_err().kind(), ErrorKind::Argument);
    }
}

#[test]
fn a_failed_write_leaves_the_old_file_and_nothing_else() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("failed_write");
    let _ = std::fs::remove_dir_all(&folder);
    std::fs::create_dir_all(&folder).unwrap();
    let path = folder.join("grid.vtk");
    std::fs::write(&path, "old").unwrap();
    let grid = Grid::new(&ellipse(), &sized(9, 3)).unwrap();
    for nowhere in [folder.join("missing/grid.vtk"), folder.clone()] {
        assert_eq!(grid.write(nowhere, GridFormat::Vtk, "").unwrap_err().kind(), ErrorKind::Io);
    }
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "old");
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 1);
}
