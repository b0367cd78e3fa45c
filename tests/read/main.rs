//! Outline files: every spelling gives the clean file's points, and every ambiguity a message.

#[path = "../common/mod.rs"]
mod common;

mod airfoils;
mod amend;
mod doubts;
mod formats;
mod geojson;
mod projection;
mod real_files;
mod splines;
mod tables;

use dsm::{Complex64, ErrorKind, Outline, ReadAs, Region};

fn c(re: f64, im: f64) -> Complex64 {
    Complex64::new(re, im)
}

fn parse(text: impl AsRef<[u8]>) -> Outline {
    let bytes = text.as_ref();
    Outline::parse(bytes, None).unwrap_or_else(|error| panic!("{error}\n{}", String::from_utf8_lossy(bytes)))
}

fn rings(text: impl AsRef<[u8]>) -> Vec<Vec<Complex64>> {
    parse(text).boundaries().map(<[_]>::to_vec).collect()
}

#[track_caller]
fn assert_refused(text: impl AsRef<[u8]>, kind: ErrorKind, words: &str) {
    let error = Outline::parse(text.as_ref(), None).expect_err(words);
    assert!(error.kind() == kind && error.to_string().contains(words), "{error:?} should say {words:?}");
}

/// A file with a line for each part between bars.
fn rows(text: &str) -> String {
    text.replace('|', "\n") + "\n"
}

fn notices(outline: &Outline) -> String {
    outline.notices().collect::<Vec<_>>().join("\n")
}

fn region(outline: &Outline) -> dsm::Result<Region> {
    let mut region = Region::new();
    outline.add_to(&mut region, ReadAs::Detected).map(|()| region)
}

fn edges(polygon: &[Complex64]) -> impl Iterator<Item = (Complex64, Complex64)> {
    polygon.iter().copied().zip(polygon.iter().copied().cycle().skip(1))
}

/// The area of the largest boundary, less the others.
fn area(outline: &Outline) -> f64 {
    let areas =
        || outline.boundaries().map(|ring| edges(ring).map(|(a, b)| (a.conj() * b).im).sum::<f64>().abs() / 2.0);
    2.0 * areas().fold(0.0, f64::max) - areas().sum::<f64>()
}

fn distance_to(polygon: &[Complex64], z: Complex64) -> f64 {
    let to_edge = |(a, b): (Complex64, Complex64)| (a + (b - a) * ((z - a) / (b - a)).re.clamp(0.0, 1.0) - z).norm();
    edges(polygon).map(to_edge).fold(f64::MAX, f64::min)
}

/// One line a point, spelt by `row` from the point's index, x and y.
fn lines(points: &[Complex64], row: impl Fn(usize, f64, f64) -> String) -> String {
    points.iter().enumerate().map(|(k, z)| row(k, z.re, z.im) + "\n").collect()
}

fn plain(points: &[Complex64]) -> String {
    lines(points, |_, x, y| format!("{x} {y}"))
}
