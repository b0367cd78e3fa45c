//! Prints the tables of `docs/performance.md`. Arguments pick among `evaluation`, `builds`, `large`, `circles` and `kinds`.

mod common;

use common::cases::{case, scattered};
use common::shapes::*;
use common::{lu, numbers, output, peak_memory, quickest, time_points};
use dsm::{Grid, GridOptions};
use std::process::Command;

/// For each direction, the times of [`time_points`] at scattered points.
fn evaluate(maps: &(Map, Map), region: &Region) -> [Vec<f64>; 2] {
    [&maps.0, &maps.1].map(|map| time_points(map, &scattered(map, maps, region)))
}

fn pair(values: [f64; 2]) -> String {
    format!("{:.2} / {:.2}", values[0], values[1])
}

fn head(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

fn evaluation() {
    head(&[
        "case",
        "batch, formulas",
        "one point a call",
        "with derivative, batches",
        "build of both, LU",
        "memory, MB",
    ]);
    let mut on_oval = None;
    for name in ["oval, 1e-12", "Cassini frame, 1e-10", "L-shape, 1e-8", "RAE 2822, 1e-6"] {
        let Some((region, target, options)) = case(name) else { continue };
        let (unit, (seconds, maps)) = (lu(), quickest(|| both(&region, target, &options)));
        let times = evaluate(&maps, &region);
        let ratio = |a: usize, b: usize| pair([0, 1].map(|way| times[way][a] / times[way][b]));
        let memory = pair([&maps.0, &maps.1].map(|map| map.memory() as f64 / 1e6));
        println!("| {name} | {} | {} | {} | {:.1} | {memory} |", ratio(1, 0), ratio(2, 0), ratio(3, 1), seconds / unit);
        on_oval.get_or_insert((times, unit));
    }
    let (times, unit) = on_oval.unwrap();
    println!("\n1 formula = {:.1} ns, 1 LU = {:.1} ms.", times[0][0], unit * 1e3);
    let l = l_vertices();
    for (name, target) in [("polar", Target::Disk), ("rectangular", Target::Rectangle)] {
        let grid = || {
            Grid::new(
                &both(&marked(polygon(&l), &[l[1], l[2], l[4], l[5]]), target, &tolerance(1e-8)).1,
                GridOptions::new().size(200, 200).unwrap(),
            )
        };
        println!(
            "A 200×200 {name} grid on the L-shape at 1e-8, from vertices to nodes: {:.1} LU.",
            quickest(|| grid().unwrap()).0 / lu()
        );
    }
    let mut python = Command::new(std::env::var_os("PYTHON").unwrap_or("python3".into()));
    match output(python.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/aaa.py")).env("OPENBLAS_NUM_THREADS", "1"))
        .map(|text| numbers(&text))
    {
        Some(aaa) => println!(
            "SciPy's AAA on the oval builds in {:.1} LU and takes {} times as long a point.",
            aaa[0] / unit,
            pair([0, 1].map(|way| aaa[1 + way] / times[way][1]))
        ),
        None => println!("SciPy's AAA was skipped: it needs Python with SciPy 1.15 or later."),
    }
}

fn builds() {
    head(&["case", "dipoles", "rounds", "error", "forward, LU", "backward, LU", "both, ms"]);
    let names = "square, 1e-10; square's exterior, 1e-10; square frame, 1e-10; half disk's exterior, 1e-10; L-shape, 1e-8; \
        10×1 rectangle, 1e-10; Joukowski, 1e-8; Kármán–Trefftz, 1e-8; RAE 2822, 1e-6; S1223, 1e-6; NACA 0012, 1e-6; \
        Clark Y, 1e-6; Williams with flap, 1e-6; Lake Victoria spline, 1e-8";
    for (name, (region, target, options)) in names.split("; ").filter_map(|name| Some((name, case(name)?))) {
        let (unit, (ahead, map)) = (lu(), quickest(|| Map::forward(&region, target, &options).unwrap()));
        let back = quickest(|| map.backward(&Options::new()).unwrap()).0;
        println!(
            "| {name} | {} | {} | {:.0e} | {:.2} | {:.2} | {:.0} |",
            map.dipole_count(),
            map.rounds(),
            map.error(),
            ahead / unit,
            back / unit,
            1e3 * (ahead + back)
        );
    }
}

/// The most memory in MB that a process takes to build a forward map, on Linux.
fn peak(name: &str) -> f64 {
    output(Command::new(std::env::current_exe().unwrap()).args(["--peak", name]))
        .map_or(f64::NAN, |text| numbers(&text)[0])
}

/// A table of builds, memory and evaluation.
fn whole_costs(names: &str) {
    head(&[
        "case",
        "dipoles",
        "forward, LU",
        "backward, LU",
        "both, ms",
        "peak memory, MB",
        "batch, formulas",
        "round trip",
    ]);
    for (name, (region, target, options)) in names.split("; ").filter_map(|name| Some((name, case(name)?))) {
        let (unit, (ahead, forward)) = (lu(), quickest(|| Map::forward(&region, target, &options).unwrap()));
        let (back, backward) = quickest(|| forward.backward(&Options::new()).unwrap());
        let maps = (forward, backward);
        let times = evaluate(&maps, &region);
        let there = scattered(&maps.0, &maps, &region).into_iter().take(20_000).map(|z| maps.0.at(z).unwrap());
        let trip = largest(there.map(|w| (maps.0.at(maps.1.at(w).unwrap()).unwrap() - w).norm() / w.norm().max(1.0)));
        let speed = pair([0, 1].map(|way| times[way][1] / times[way][0]));
        println!(
            "| {name} | {} | {:.1} | {:.1} | {:.0} | {:.0} | {speed} | {trip:.0e} |",
            maps.0.dipole_count(),
            ahead / unit,
            back / unit,
            1e3 * (ahead + back),
            peak(name)
        );
    }
}

fn circles() {
    whole_costs(
        "Cassini frame onto circles, 1e-10; two squares onto circles, 1e-8; 50 polygons in a box onto circles, 1e-6; \
        50 polygons side by side onto circles, 1e-6",
    );
}

fn kinds() {
    whole_costs(
        "bent plate, 1e-8; cracked square, 1e-8; half-plane over a step, 1e-8; channel with a step, 1e-8; \
        L-shape onto the strip, 1e-8; saw-tooth surface, 1e-8; saw-tooth channel, 1e-8; RAE 2822 cascade, chord 0.5 pitches, 1e-6; \
        RAE 2822 cascade, chord 1 pitch, 1e-6; RAE 2822 cascade, chord 2 pitches, 1e-6; RAE 2822 cascade, chord 4 pitches, 1e-6",
    );
}

fn large() {
    whole_costs(
        "Lake Superior, 1e-6; gridgen_xy.0, 1e-6; ITER wall, 1e-6; WEST separatrix, 1e-6; 40 holes, 1e-8; 400 holes, 1e-8; \
        200 vertices, 1e-6; 2000 vertices, 1e-6",
    );
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    if let [flag, name] = &arguments[..]
        && flag == "--peak"
    {
        let (region, target, options) = case(name).unwrap();
        Map::forward(&region, target, &options).unwrap();
        return println!("{}", peak_memory());
    }
    for (name, table) in [
        ("evaluation", evaluation as fn()),
        ("builds", builds),
        ("large", large),
        ("circles", circles),
        ("kinds", kinds),
    ] {
        if arguments.is_empty() || arguments.iter().any(|argument| argument == name) {
            table();
        }
    }
}
