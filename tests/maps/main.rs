//! The numerics, against exact maps and published values.

#[path = "../common/mod.rs"]
mod common;

mod airfoils;
mod arcs;
mod awkward;
mod circles;
mod corners;
mod cracks;
mod evaluation;
mod independent;
mod inverse;
mod lakes;
mod paper;
mod periodic;
mod properties;
mod random;
mod random_kinds;
mod rectangle;
mod refusals;
mod rivers;
mod saved;
mod slits;
mod smooth;
mod thin;
mod walls;

use common::{C, Map, Region, largest, near, refused};

/// The true forward and backward errors, as the interface defines them, on pairs (z, w) of an exact map.
fn true_errors(forward: &Map, backward: &Map, size: f64, pairs: &[(C, C)]) -> [f64; 2] {
    let errors = pairs.iter().map(|&(z, w)| {
        let slope = common::derivative(forward, z).norm();
        // The error is that of some point within a few roundings, which are no finer than the region's own.
        let miss = (forward.at(z).unwrap() - w).norm() - 4.0 * f64::EPSILON * z.norm().max(size / 4.0) * slope;
        let (back, scale) = ((backward.at(w).unwrap() - z).norm(), (w.norm() - 1.0).max(1.0));
        let scale = if forward.target() == dsm::Target::Exterior { scale } else { 1.0 };
        let in_image = (forward.at(backward.at(w).unwrap()).unwrap() - w).norm() + miss.max(0.0);
        (miss / scale, (back / size).min(in_image) / scale)
    });
    let (ahead, back): (Vec<f64>, Vec<f64>) = errors.unzip();
    [largest(ahead), largest(back)]
}

/// `error()` is at most the tolerance, no less than the true error, and within 10 times it.
fn keeps_promise(maps: &(Map, Map), region: &Region, tolerance: f64, pairs: &[(C, C)]) {
    for (map, truth) in [&maps.0, &maps.1].into_iter().zip(true_errors(&maps.0, &maps.1, common::size(region), pairs)) {
        let (stated, way) = (map.error(), if map.is_backward() { "backward" } else { "forward" });
        assert!(
            truth <= stated && stated <= tolerance,
            "{way}: true {truth:e}, stated {stated:e}, tolerance {tolerance:e}"
        );
        assert!(stated <= 10.0 * truth || stated < 1e-13, "{way}: true {truth:e}, but stated {stated:e}");
    }
}

/// Builds both maps of a region with no known map, checks the forward one on its own, and the other against that.
fn checked(region: &Region, target: dsm::Target, options: &dsm::Options) -> (Map, Map) {
    let maps = common::both(region, target, options);
    independent::is_conformal(region, &maps.0);
    assert!(round_trip(region, &maps, 1000) < 2.0);
    maps
}

/// The largest |f(g(w)) − w| over the images of boundary and inner points, in errors of the forward map.
fn round_trip(region: &Region, (forward, backward): &(Map, Map), count: usize) -> f64 {
    let (mut random, bounds) = (common::random::Random(7), common::bounds(region));
    let mut z: Vec<C> = (0..count).map(|j| region.point(j % region.boundary_count(), random.unit()).unwrap()).collect();
    z.extend((0..count).map(|_| random.within(bounds)).filter(|&z| forward.at(z).is_ok()));
    let scale = |w: C| {
        if common::keeps_size(forward) { (bounds[1] - bounds[0]).norm() } else { w.norm().max(1.0) }
    };
    let miss = |z: &C| {
        let w = forward.at(*z).unwrap();
        (forward.at(backward.at(w).unwrap()).unwrap() - w).norm() / scale(w)
    };
    largest(z.iter().map(miss)) / forward.error()
}
