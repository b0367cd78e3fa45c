//! A tokamak's equilibrium as EFIT writes it.
//!
//! A header that ends in the sizes nw and nh is followed by 20 scalars, four profiles of nw numbers, the flux on nw × nh
//! nodes and one more profile. Then come two counts, and R and Z of that many points on the separatrix and on the wall.

use super::checks::{afford, check_points, quote};
use super::contents::{Contents, FileLayout, Space};
use super::features::{Collection, Feature, Shape};
use crate::Complex64;
use crate::error::{Result, fail};
use crate::io::text::plain_text;

/// Lines that are not empty among which the header must stand, as someone may have put remarks above it.
const HEADER_REACH: usize = 5;
const SCALARS: usize = 20;
const PROFILES: usize = 5;
/// Where R of the magnetic axis stands among the scalars. Its Z is next.
const AXIS: usize = 5;
/// The names of the two curves.
const CURVES: [[&str; 2]; 2] = [["separatrix", "boundary"], ["wall", "limiter"]];

/// The separatrix and the wall, or nothing if the text is no G-EQDSK.
pub(super) fn read(text: &str) -> Option<Result<Collection>> {
    let lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
    (0..HEADER_REACH).find_map(|above| {
        let mut lines = lines.clone().skip(above);
        let (title, size) = header(lines.next()?.1)?;
        let is_scalars =
            |line: &str| words(line).take(6).filter(|word| word.contains('.') && value(word).is_some()).count() == 5;
        let is_one = lines.clone().take(SCALARS / 5).filter(|(_, line)| is_scalars(line)).count() == SCALARS / 5;
        is_one.then(|| body(title, size, lines.flat_map(|(line, text)| words(text).map(move |word| (word, line)))))
    })
}

/// The words before the last three numbers, and the last two.
fn header(line: &str) -> Option<(&str, [usize; 2])> {
    let (rest, last) = line.trim_end().rsplit_once(char::is_whitespace)?;
    let (rest, size) = match last.len() {
        // In the format 3i4, sizes from 1000 on leave no space.
        5.. => {
            let (before, height) = last.split_at_checked(last.len() - 4)?;
            (rest, [before.get(before.len().saturating_sub(4)..)?, height])
        }
        _ => {
            let (rest, width) = rest.trim_end().rsplit_once(char::is_whitespace).unwrap_or(("", rest.trim()));
            (rest, [width, last])
        }
    };
    let [width, height] = size.map(|word| word.parse().ok().filter(|size| (2..10_000).contains(size)));
    let title = rest.trim_end().rsplit_once(char::is_whitespace).filter(|(_, flag)| flag.parse::<u8>().is_ok());
    Some((title.map_or(rest, |(title, _)| title), [width?, height?]))
}

fn body<'a>(
    title: &str,
    [width, height]: [usize; 2],
    words: impl Iterator<Item = (&'a str, usize)>,
) -> Result<Collection> {
    let mut numbers = Numbers { words, line: 0 };
    let scalars = (0..SCALARS).map(|_| numbers.next("scalars")).collect::<Result<Vec<_>>>()?;
    for _ in 0..width * (PROFILES + height) {
        numbers.next("profiles and flux")?;
    }
    let counts = [numbers.count()?, numbers.count()?];
    check_points(counts[0] + counts[1])?;
    afford(4 * size_of::<(Complex64, usize)>() * (counts[0] + counts[1]))?;
    let mut features = Vec::new();
    for (names, count) in CURVES.into_iter().zip(counts) {
        let point = |_| Ok((Complex64::new(numbers.next(names[0])?, numbers.next(names[0])?), numbers.line));
        let mut points = (0..count).map(point).collect::<Result<Vec<_>>>()?;
        // Some programs fill a list up with zeros.
        while points.pop_if(|point| point.0 == Complex64::ZERO).is_some() {}
        let shapes = if points.len() < 3 { Vec::new() } else { vec![Shape::Polygon(vec![points])] };
        features
            .push((!shapes.is_empty(), Feature::new(names.map(|name| ("name".into(), name.into())).into(), shapes)));
    }
    if features.iter().all(|feature| !feature.0) {
        fail!(
            Format,
            "line {}: this G-EQDSK file lists neither a separatrix nor a wall; write it again with them",
            numbers.line
        );
    }
    let common = Contents {
        layout: FileLayout::Geqdsk,
        space: Space::Lengths,
        title: plain_text(title),
        centre: Some(Complex64::new(scalars[AXIS], scalars[AXIS + 1])).filter(|axis| axis.is_finite() && axis.re > 0.0),
        ..Contents::default()
    };
    Collection::new(features.into_iter().map(|feature| feature.1).collect(), common)
}

struct Numbers<I> {
    words: I,
    /// The line of the last word.
    line: usize,
}

impl<'a, I: Iterator<Item = (&'a str, usize)>> Numbers<I> {
    fn word(&mut self, part: &str) -> Result<&'a str> {
        let Some((word, line)) = self.words.next() else {
            fail!(
                Format,
                "line {}: this G-EQDSK file ends before the end of its {part}; check that it is not cut short",
                self.line
            )
        };
        self.line = line;
        Ok(word)
    }

    fn next(&mut self, part: &str) -> Result<f64> {
        let word = self.word(part)?;
        let Some(value) = value(word) else {
            fail!(
                Format,
                "line {}: G-EQDSK needs a number of its {part} in place of {}; correct it",
                self.line,
                quote(word)
            )
        };
        Ok(value)
    }

    fn count(&mut self) -> Result<usize> {
        let word = self.word("counts of points")?;
        let Ok(count) = word.parse::<u32>() else {
            fail!(
                Format,
                "line {}: G-EQDSK needs a count of points in place of {}; check the two sizes that end its header, and that no line is missing",
                self.line,
                quote(word)
            )
        };
        Ok(count as usize)
    }
}

/// The numbers of a line. In fixed columns a minus sign takes the space between two.
fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split_whitespace().flat_map(|mut rest| {
        std::iter::from_fn(move || {
            let bytes = rest.as_bytes();
            // A sign starts a number if a decimal point follows; otherwise it is an exponent's.
            let starts = |&at: &usize| {
                b"+-".contains(&bytes[at]) && bytes[at + 1..].iter().find(|byte| !byte.is_ascii_digit()) == Some(&b'.')
            };
            let word;
            (word, rest) = rest.split_at((1..bytes.len()).find(starts).unwrap_or(bytes.len()));
            (!word.is_empty()).then_some(word)
        })
    })
}

/// A number as Fortran writes it: the exponent may have a D, or no letter if it has three digits.
fn value(word: &str) -> Option<f64> {
    word.parse().ok().or_else(|| {
        let at = word.find(['d', 'D']).or(word.rfind(['+', '-']))?;
        format!("{}e{}", &word[..at], word[at..].trim_start_matches(['d', 'D'])).parse().ok()
    })
}
