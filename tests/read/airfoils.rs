//! One section in every layout, and shapes that are no airfoils.

use std::f64::consts::{PI, TAU};

use dsm::{Complex64, ErrorKind, FileLayout};

use crate::{assert_refused, c, lines, parse, plain, rings};

const STATIONS: u32 = 21;

/// The surfaces of a cambered NACA section with an open trailing edge, each from the nose.
fn surfaces() -> [Vec<Complex64>; 2] {
    [1.0, -1.0].map(|side| {
        let point = |k| {
            let x: f64 = (1.0 - (PI * f64::from(k) / f64::from(STATIONS - 1)).cos()) / 2.0;
            let half =
                0.6 * (0.2969 * x.sqrt() - 0.126 * x - 0.3516 * x.powi(2) + 0.2843 * x.powi(3) - 0.1015 * x.powi(4));
            c(x, 0.08 * x * (1.0 - x) + side * half)
        };
        (0..STATIONS).map(point).collect()
    })
}

fn backwards(points: &[Complex64]) -> Vec<Complex64> {
    points.iter().rev().copied().collect()
}

fn section() -> Vec<Complex64> {
    let [upper, lower] = surfaces();
    [&backwards(&upper), &lower[1..]].concat()
}

#[test]
fn every_layout_gives_the_same_loop() {
    let [upper, lower] = surfaces();
    let (top, bottom, selig) = (plain(&upper), plain(&lower), plain(&section()));
    for (text, layout) in [
        (format!("NACA 2412\n{selig}"), FileLayout::Selig),
        (format!("2412\n{selig}"), FileLayout::Selig),
        (format!("NACA 2412\n41\n{selig}\nThickness 12.0 at 30.0\n"), FileLayout::Selig),
        (format!("{selig}\nNotes\n24 - the camber, for Re from 60,000 to\n400,000 and more\n"), FileLayout::Selig),
        (format!("NACA 2412\n-2.0 3.0 -2.5 3.5\n{selig}"), FileLayout::Selig),
        (format!("{selig}{}", plain(&section()[..1])), FileLayout::Selig),
        (format!("{}\n{bottom}", plain(&backwards(&upper))), FileLayout::Selig),
        (format!("{bottom}{}", plain(&backwards(&upper))), FileLayout::Selig),
        (format!("NACA 2412\n21. 21.\n\n{top}\n{bottom}"), FileLayout::Lednicer),
        (format!("21 20\n{top}{}", plain(&lower[1..])), FileLayout::Lednicer),
        (format!("{top}\n{bottom}"), FileLayout::Surfaces),
        (format!("{bottom}{top}"), FileLayout::Surfaces),
        (format!("Upper surface\n21\n{top}Lower surface\n21\n{bottom}"), FileLayout::Surfaces),
        (format!("{}\n{}", plain(&backwards(&upper)), plain(&backwards(&lower))), FileLayout::Surfaces),
        (
            format!("x y_upper y_lower\n{}", lines(&upper, |k, x, y| format!("{x} {y} {}", lower[k].im))),
            FileLayout::Surfaces,
        ),
        (lines(&upper, |k, x, y| format!("{x},{y},{x},{}", lower[k].im)), FileLayout::Surfaces),
        (selig, FileLayout::Selig),
    ] {
        assert_eq!(parse(&text).layout(), layout, "{text}");
        assert_eq!(rings(&text), [section()], "{text}");
    }
}

#[test]
fn wrong_lednicer_counts_are_refused() {
    let [upper, lower] = surfaces();
    assert_refused(
        format!("Cut\n21 21\n\n{}\n{}", plain(&upper), plain(&lower[..9])),
        ErrorKind::Format,
        "line 2: 21 and 21 look like counts",
    );
}

#[test]
fn elements_are_found_at_any_place_scale_and_angle() {
    let flap: Vec<_> = section().iter().map(|z| c(1.05, -0.05) + z * Complex64::from_polar(0.3, -0.6)).collect();
    for gap in ["999.0 999.0\n", "\n"] {
        let text = plain(&section()) + gap + &plain(&flap);
        assert_eq!(parse(&text).layout(), FileLayout::Selig);
        assert_eq!(rings(&text), [section(), flap.clone()]);
    }
}

#[test]
fn other_slender_shapes_stay_polygons() {
    let sampled = |shape: fn(f64) -> Complex64| (0..32).map(|k| shape(TAU * f64::from(k) / 32.0)).collect::<Vec<_>>();
    let side = |y| (0..=20).map(move |k| c(f64::from(k), y));
    for points in [
        sampled(|t| c(20.0 * t.cos(), t.sin())),
        sampled(|t| c(t.cos(), 0.1 * t.sin() * t.sin().abs())),
        side(1.0).rev().chain(side(0.0)).collect(),
        side(0.0).map(|z| c(z.re, z.re / 10.0)).chain(side(0.0).rev()).collect(),
    ] {
        assert_eq!(parse(format!("A title\n{}", plain(&points))).layout(), FileLayout::Table);
    }
}
