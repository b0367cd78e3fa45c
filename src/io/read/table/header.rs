//! Column names.

use super::dialect::Separator;

use crate::io::read::contents::Space;

/// The words for x and for y, and what they say about the coordinates.
const AXES: [(&[&str], &[&str], Space); 3] = [
    (&["x", "re", "real", "xc", "xcoord"], &["y", "im", "imag", "imaginary", "yc", "ycoord"], Space::Unknown),
    (
        &[
            "lon",
            "long",
            "lng",
            "longitude",
            "longitud",
            "longitudine",
            "xlon",
            "länge",
            "laenge",
            "längengrad",
            "lengte",
            "долгота",
            "经度",
            "経度",
        ],
        &[
            "lat",
            "latitude",
            "latitud",
            "latitudine",
            "ylat",
            "breite",
            "breitengrad",
            "breedte",
            "широта",
            "纬度",
            "緯度",
        ],
        Space::Map,
    ),
    (
        &["easting", "eastings", "east", "rechtswert", "ostwert", "ost", "est", "este", "øst", "öst"],
        &["northing", "northings", "north", "hochwert", "nordwert", "nord", "norte"],
        Space::Map,
    ),
];
/// Failing those, names that are the same but for these at their start or their end, such as `rlim` and `zlim`.
const STEMS: [(&str, &str, Space); 9] = [
    ("r", "z", Space::Lengths),
    ("x", "z", Space::Unknown),
    ("x", "y", Space::Unknown),
    ("lon", "lat", Space::Map),
    ("long", "lat", Space::Map),
    ("longitude", "latitude", Space::Map),
    ("e", "n", Space::Map),
    ("o", "n", Space::Map),
    ("rw", "hw", Space::Lengths),
];
/// Characters of a name that are looked at.
const LONGEST_NAME: usize = 200;
const BETA: [&str; 4] = ["beta", "b", "β", "turn"];
const PART: [&str; 7] = ["ring", "loop", "boundary", "part", "polygon", "element", "id"];
const ANGLE: [&str; 5] = ["theta", "θ", "phi", "φ", "angle"];

/// The cells that a header names.
#[derive(Clone, Copy)]
pub(super) struct Header {
    pub(super) x: usize,
    pub(super) y: usize,
    pub(super) beta: Option<usize>,
    /// What may number the boundaries.
    pub(super) part: Option<usize>,
    /// pygridgen's column for gridgen's `*`.
    pub(super) upper_left: Option<usize>,
    pub(super) space: Space,
    /// Whether x is given over an airfoil's chord.
    pub(super) is_per_chord: bool,
}

/// What a line above the first row says about the columns.
pub(super) enum Names {
    Cartesian(Header),
    Polar,
    /// Two pairs of names could be the coordinates.
    Several,
}

/// Reads `cells` as the header of rows that are `width` cells wide.
pub(super) fn names(mut cells: Vec<&str>, separator: Separator, width: usize) -> Option<Names> {
    if separator == Separator::Spaces {
        cells.retain(|cell| !cell.starts_with(['(', '[']));
    }
    let words: Vec<Vec<String>> = cells.iter().map(|cell| words(cell)).collect();
    let all = |names: &[&str]| -> Vec<usize> {
        (0..words.len()).filter(|&k| words[k].iter().any(|word| names.contains(&word.as_str()))).collect()
    };
    let exact =
        |names: &[&str]| words.iter().position(|words| matches!(&words[..], [w] if names.contains(&w.as_str())));
    let one = |names: &[&str]| match all(names)[..] {
        [only] => Some(only),
        _ => cells.iter().position(|cell| cell.eq_ignore_ascii_case(names[0])),
    };
    let (xs, ys) = (AXES.map(|axes| axes.0).concat(), AXES.map(|axes| axes.1).concat());
    let space = |x: usize| AXES.iter().rfind(|axes| all(axes.0).contains(&x)).map_or(Space::Unknown, |axes| axes.2);
    // A cross-section's coordinates are R and Z, or x and z.
    let pairs = [(&xs[..], &ys[..], None), (&["r"], &["z"], Some(Space::Lengths)), (&xs, &["z"], None)];
    let pair =
        pairs.iter().find_map(|&(x, y, given)| one(x).zip(one(y)).map(|(x, y)| (x, y, given.unwrap_or(space(x)))));
    let aligned = cells.len() == width;
    let Some((x, y, space)) = pair.or_else(|| by_stems(&words).filter(|_| aligned)).filter(|(x, y, _)| x != y) else {
        let polar = aligned && one(&["r", "radius", "rho"]).is_some() && one(&ANGLE).is_some();
        let sides = !all(&["upper", "lower"]).is_empty();
        let several = aligned && !sides && all(&xs).len() > 1 && all(&ys).len() > 1;
        return polar.then_some(Names::Polar).or(several.then_some(Names::Several));
    };
    // Words of a title, and a header that leaves out the column of row names, do not line up with the cells.
    let fits = aligned || (x.max(y) == 1 && cells.len() > 2) || (cells.len() > width && separator != Separator::Spaces);
    let part = PART.iter().find_map(|name| one(&[name]));
    let (beta, is_per_chord) = (exact(&BETA).or(one(&BETA[..1])), words[x] == ["x", "c"]);
    let header = Header { x, y, beta, part, upper_left: exact(&["ul", "upperleft"]), space, is_per_chord };
    fits.then_some(Names::Cartesian(header))
}

/// The one pair of names that differ only in their stems.
fn by_stems(words: &[Vec<String>]) -> Option<(usize, usize, Space)> {
    let names: Vec<String> = words.iter().map(|words| words.concat()).collect();
    STEMS.iter().find_map(|&(of_x, of_y, space)| {
        let mut pairs = names.iter().enumerate().flat_map(|(x, name)| {
            let twins =
                [name.strip_prefix(of_x).map(|rest| [of_y, rest]), name.strip_suffix(of_x).map(|rest| [rest, of_y])];
            let twins = twins.map(|twin| twin.map(|twin| twin.concat()));
            (0..names.len())
                .filter(|&y| twins.iter().flatten().any(|twin| *twin == names[y]))
                .map(|y| (x, y, space))
                .collect::<Vec<_>>()
        });
        pairs.next().filter(|_| pairs.next().is_none())
    })
}

/// The words of a name in lower case, without a unit in brackets. A capital after small letters starts a word.
fn words(name: &str) -> Vec<String> {
    let name = name.split(['(', '[']).next().unwrap_or_default();
    let (mut spaced, mut small_letters) = (String::new(), 0);
    for c in name.chars().take(LONGEST_NAME) {
        spaced.extend((c.is_uppercase() && small_letters > 1).then_some(' ').into_iter().chain(c.to_lowercase()));
        small_letters = if c.is_lowercase() { small_letters + 1 } else { 0 };
    }
    spaced.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).take(8).map(str::to_owned).collect()
}
