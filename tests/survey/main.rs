//! The survey of exact maps: no map may be over its stated error, in either direction.
//!
//! `DSM_CASES=5600` runs that many seeds in place of the quick few, `DSM_FIRST` picks the first seed, `DSM_FAMILY` keeps
//! one family, and `DSM_THREADS` shares the work. `DSM_EACH=1` prints a line for every map.

#[path = "../common/mod.rs"]
mod common;

mod circles;
mod exact;
mod families;
mod known;
mod schwarz_christoffel;
mod search;
mod unfolded;

use common::random::Random;
use common::*;
use families::FAMILIES;
use std::sync::atomic::{AtomicU64, Ordering};

/// Below this both figures are rounding, and their ratio says nothing.
const ROUNDING: f64 = 1e-13;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap())
}

struct Outcome {
    family: &'static str,
    label: String,
    /// The stated and the true error, forward and backward; or the refusal.
    errors: dsm::Result<[[f64; 2]; 2]>,
    is_cdsm: bool,
}

fn is_wanted(family: &str) -> bool {
    std::env::var("DSM_FAMILY").map_or(true, |wanted| wanted == family)
}

/// A case at a tolerance from 1e-3 to 1e-12, and whether it is tiled.
fn draw<T>(seed: u64, make: fn(&mut Random) -> T) -> (f64, T, bool) {
    let mut random = Random(seed);
    (0.1f64.powi(random.between(3.0, 13.0) as i32), make(&mut random), random.unit() < 0.5)
}

/// A seed picks one of the first so many `families`.
fn run(seed: u64, families: usize) -> Option<Outcome> {
    let (family, make) = Some(FAMILIES[seed as usize % families]).filter(|family| is_wanted(family.0))?;
    let (tol, mut exact, is_tiled) = draw(seed, make);
    let label = format!("seed {seed}, {family}: {} onto {:?} at {tol:.0e}", exact.name, exact.target);
    let forward = Map::forward(&exact.region, exact.target, exact.options.tolerance(tol).unwrap().tiles(is_tiled));
    let truth = |forward: &Map, backward: &Map| search::true_errors(&exact, forward, backward);
    Some(measure((family, label), exact.refusal.clone().map_or(forward, Err), (tol, is_tiled), truth))
}

fn run_unfolded(seed: u64) -> Option<Outcome> {
    let families = unfolded::FAMILIES;
    let (family, make) = Some(families[seed as usize % families.len()]).filter(|family| is_wanted(family.0))?;
    let (tol, mut exact, is_tiled) = draw(seed, make);
    let label = format!("seed {seed}, {family}: {} onto {:?} at {tol:.0e}", exact.name, exact.target);
    let forward = Map::forward(&exact.region, exact.target, exact.options.tolerance(tol).unwrap().tiles(is_tiled));
    Some(measure((family, label), forward, (tol, is_tiled), |forward, backward| exact.true_errors(forward, backward)))
}

fn measure(
    (family, label): (&'static str, String),
    forward: dsm::Result<Map>,
    (tol, is_tiled): (f64, bool),
    truth: impl Fn(&Map, &Map) -> [f64; 2],
) -> Outcome {
    let (mut is_cdsm, mut dipoles) = (false, [0; 2]);
    let errors = forward.and_then(|forward| {
        let backward = forward.backward(Options::new().tiles(is_tiled))?;
        assert!(forward.error().max(backward.error()) <= tol, "{label}");
        (is_cdsm, dipoles) = (backward.formula().is_ok(), [forward.dipole_count(), backward.dipole_count()]);
        let truth = truth(&forward, &backward);
        Ok([[forward.error(), truth[0]], [backward.error(), truth[1]]])
    });
    if setting("DSM_EACH", 0) > 0 {
        let figures = errors.iter().flatten().map(|[stated, truth]| format!("stated {stated:.1e} true {truth:.1e}, "));
        println!("{label}: {}{dipoles:?} dipoles", String::from_iter(figures));
    }
    Outcome { family, label, errors, is_cdsm }
}

/// A table's row: the counts, and the least, median, 95th percentile and greatest of stated over true.
fn row(name: &str, outcomes: &[&Outcome]) {
    let built: Vec<[[f64; 2]; 2]> = outcomes.iter().filter_map(|outcome| outcome.errors.clone().ok()).collect();
    let spread = |way: usize| {
        let telling = built.iter().map(|errors| errors[way]).filter(|&[stated, _]| stated > ROUNDING);
        let mut ratios: Vec<f64> = telling.map(|[stated, truth]| stated / truth.max(f64::EPSILON)).collect();
        ratios.sort_by(f64::total_cmp);
        let at = |share: f64| ratios.get((share * (ratios.len() as f64 - 1.0)) as usize).copied().unwrap_or(f64::NAN);
        format!("{:.2}, {:.1}, {:.1}, {:.0}", at(0.0), at(0.5), at(0.95), at(1.0))
    };
    let (count, sums) = (outcomes.len(), outcomes.iter().filter(|outcome| outcome.is_cdsm).count());
    println!("| {name} | {count} | {} | {sums} | {} | {} |", count - built.len(), spread(0), spread(1));
}

/// Rounding at a cusp, either side of a thin section's slit, a sharp wedge, thin arms, and a ring turned by its first point.
#[test]
fn the_seeds_that_try_each_part_of_the_estimate() {
    for Outcome { label, errors, .. } in
        [1298, 2972, 3835, 2734, 3768, 4605, 2004, 4810, 991, 3219, 4717].into_iter().filter_map(|seed| run(seed, 9))
    {
        assert!(errors.unwrap().iter().all(|[stated, truth]| truth <= stated), "{label}");
    }
}

/// Lenses with edges of about 40°, whose clusters go down to rounding.
#[test]
fn a_sharp_corner_is_blunt_within_a_few_roundings_only() {
    for Outcome { label, errors, .. } in [1999, 3299, 4979].into_iter().filter_map(|seed| run(seed, 10)) {
        assert!(errors.unwrap().iter().all(|[stated, truth]| truth <= stated), "{label}");
    }
}

/// A cusp whose last pieces are each other's reverse, and tiles whose modes are level without being noise.
#[test]
fn the_seeds_that_are_decided_by_rounding() {
    for Outcome { label, errors, .. } in [32, 5459].into_iter().filter_map(|seed| run(seed, 10)) {
        assert!(errors.unwrap().iter().all(|[stated, truth]| truth <= stated), "{label}");
    }
}

/// Thin arms at 1e-12, whose second round has the same residual as the first and by chance half its estimate.
#[test]
fn a_round_that_only_draws_the_rounding_again_is_not_believed() {
    let Outcome { label, errors, .. } = run(4296, 10).unwrap();
    assert!(errors.unwrap().iter().all(|[stated, truth]| truth <= stated), "{label}");
}

/// A corner of 55° with no cluster, at whose vertex the residuals of the two arms add up.
#[test]
fn an_acute_corner_magnifies_as_a_channel_does() {
    let Outcome { label, errors, .. } = run(3127, 10).unwrap();
    assert!(errors.unwrap().iter().all(|[stated, truth]| truth <= stated), "{label}");
}

/// For 1e-8 from the tip of this cusp, rounding puts both arms on one side of the cut.
#[test]
fn both_sides_of_a_cusp_are_checked() {
    match run(1322, 10).unwrap().errors {
        Ok(errors) => assert!(errors.iter().all(|[stated, truth]| truth <= stated), "{errors:?}"),
        Err(error) => assert_eq!(error.kind(), ErrorKind::Accuracy),
    }
}

#[test]
fn no_exact_map_is_over_its_stated_error() {
    survey(&FAMILIES.map(|family| family.0), |seed| run(seed, FAMILIES.len()));
}

#[test]
fn no_unfolded_map_is_over_its_stated_error() {
    survey(&unfolded::FAMILIES.map(|family| family.0), run_unfolded);
}

fn survey(families: &[&str], run: fn(u64) -> Option<Outcome>) {
    let (first, cases) = (setting("DSM_FIRST", 0), setting("DSM_CASES", 10 * families.len() as u64));
    let next = AtomicU64::new(first);
    let seeds = || std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed)).take_while(|&j| j < first + cases);
    let outcomes: Vec<Outcome> = std::thread::scope(|scope| {
        let work = || seeds().filter_map(run).collect::<Vec<_>>();
        let threads: Vec<_> = (0..setting("DSM_THREADS", 1)).map(|_| scope.spawn(work)).collect();
        threads.into_iter().flat_map(|thread| thread.join().unwrap()).collect()
    });
    let mut wrong = 0;
    for Outcome { label, errors, .. } in &outcomes {
        match errors {
            Ok(errors) if errors.iter().all(|[stated, truth]| truth <= stated) => {}
            Ok([[a, b], [c, d]]) => {
                println!("OVER {label}: forward {b:.1e} against {a:.1e}, backward {d:.1e} against {c:.1e}");
                wrong += 1;
            }
            Err(error) => {
                println!("refused {label}: {error}");
                // A cusp that was not declared can be taken for a crossing.
                assert!(error.kind() == ErrorKind::Accuracy || label.contains(" 0 declared"));
            }
        }
    }
    println!("\n| family | maps | refused | CDSM backward | forward | backward |\n|---|---|---|---|---|---|");
    for &family in families {
        row(family, &outcomes.iter().filter(|outcome| outcome.family == family).collect::<Vec<_>>());
    }
    row("all", &outcomes.iter().collect::<Vec<_>>());
    assert_eq!(wrong, 0);
    // Refusing everything would pass the rest.
    assert!(5 * outcomes.iter().filter(|outcome| outcome.errors.is_err()).count() <= outcomes.len().max(20));
}
