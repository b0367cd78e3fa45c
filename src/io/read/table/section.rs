//! Which loops of a table are airfoils. That decides between inside and outside, so every sign counts: the header, the title,
//! x running from 1 to 0 and back, the shape, the place, and the other loops. Where they leave doubt, a notice says so.

use super::airfoil::{as_airfoil, from_tail, is_chordwise, is_curved, is_fair};
use crate::geometry::Bounds;
use crate::geometry::rings::encloses;
use crate::io::read::contents::{Contents, FileLayout, Ring, Space};

/// How the words of a title start, if they say that it is a wing section,
const SECTIONS: [&str; 16] = [
    "naca",
    "airfoil",
    "aerofoil",
    "hydrofoil",
    "foil",
    "wing",
    "blade",
    "slat",
    "flap",
    "vane",
    "eppler",
    "wortmann",
    "selig",
    "flatback",
    "biconvex",
    "tragfl",
];
/// and the words that say that it is something else.
const OTHERS: [&str; 30] = [
    "lake",
    "lac",
    "lago",
    "loch",
    "see",
    "pond",
    "lagoon",
    "reservoir",
    "island",
    "isle",
    "bay",
    "sea",
    "river",
    "estuary",
    "harbour",
    "harbor",
    "basin",
    "coast",
    "coastline",
    "shore",
    "shoreline",
    "channel",
    "duct",
    "pipe",
    "cavity",
    "plasma",
    "separatrix",
    "ellipse",
    "circle",
    "oval",
];
/// A section lies within this many chords of 0, unless it is placed in some larger drawing.
const NEAR: f64 = 10.0;
/// The height of an element that could be a wing's, over its length.
const SLENDER: f64 = 0.25;
/// Loops that are looked at as the elements of one wing.
const ELEMENTS: usize = 16;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Verdict {
    No,
    /// No, with doubt.
    Unlikely,
    /// Yes, with doubt.
    Likely,
    Yes,
}

/// What the file says beside its points.
struct Words {
    is_for: bool,
    is_against: bool,
    has_title: bool,
}

/// Marks the airfoils, and starts each at its trailing edge.
pub(super) fn pick_out(contents: &mut Contents, says_airfoil: bool) {
    if contents.space != Space::Unknown || !contents.marks.is_empty() {
        return;
    }
    let title = contents.title.to_lowercase();
    let words = || title.split(|c: char| !c.is_alphabetic());
    let is_for = says_airfoil || words().any(|word| SECTIONS.iter().any(|start| word.starts_with(start)));
    let is_against = contents.layout != FileLayout::Table || words().any(|word| OTHERS.contains(&word));
    let words = Words { is_for: is_for && !is_against, is_against, has_title: !title.is_empty() };
    let mut verdicts: Vec<Verdict> = contents.rings.iter().map(|ring| judge(ring, &words)).collect();
    let best = verdicts.iter().fold(Verdict::No, |best, &verdict| if verdict > best { verdict } else { best });
    // What lies beside an airfoil is its slat or its flap, however a cove shapes it.
    if best >= Verdict::Likely && are_side_by_side(&contents.rings) {
        let elements =
            verdicts.iter_mut().zip(&contents.rings).filter(|(_, ring)| is_curved(&ring.points) && has_tail(ring));
        elements.for_each(|(verdict, _)| *verdict = best);
    }
    for (ring, &verdict) in contents.rings.iter_mut().zip(&verdicts).filter(|(_, verdict)| **verdict != Verdict::No) {
        let place = format!("the loop from line {}", ring.places[0].line);
        match verdict {
            Verdict::Likely => contents.doubts.push(format!(
                "{place} is taken for an airfoil by its shape alone; --as polygon or --as spline takes it for the shore of a region, and --as airfoil confirms it"
            )),
            Verdict::Unlikely => contents.doubts.push(format!(
                "{place} is taken as a polygon, though it could be an airfoil; --as airfoil gives its outside, and --as polygon confirms it"
            )),
            _ => {}
        }
        if verdict >= Verdict::Likely {
            let order = as_airfoil(&ring.points).unwrap_or_else(|| from_tail(&ring.points));
            *ring = Ring { airfoil: true, ..Ring::of(order.into_iter().map(|k| (ring.points[k], ring.places[k]))) };
        }
    }
    contents.doubts.truncate(ELEMENTS);
    if contents.rings.iter().all(|ring| ring.airfoil) {
        contents.layout = FileLayout::Selig;
    }
}

fn judge(ring: &Ring, words: &Words) -> Verdict {
    let points = &ring.points[..];
    let (has_shape, is_chordwise, bounds) =
        (as_airfoil(points).is_some(), is_chordwise(points), Bounds::of(points.iter().copied()));
    let is_near = bounds.centre().norm() < NEAR * bounds.diagonal();
    let is_slender = bounds.extent().im < SLENDER * bounds.extent().re;
    match () {
        _ if has_shape && (is_chordwise || words.is_for) => Verdict::Yes,
        _ if words.is_against => Verdict::No,
        _ if has_shape && (is_near || is_fair(points)) => Verdict::Likely,
        _ if has_shape => Verdict::Unlikely,
        _ if is_curved(points) && is_chordwise && words.has_title => Verdict::Yes,
        _ if is_curved(points) && (is_chordwise || (words.is_for && has_tail(ring))) => Verdict::Likely,
        _ if words.is_for && is_chordwise => Verdict::Unlikely,
        // A wing's main element, with the cove for its flap.
        _ if is_near && is_slender && is_fair(points) && is_curved(points) && has_tail(ring) => Verdict::Unlikely,
        _ => Verdict::No,
    }
}

/// Whether the loop turns back within a point or two of its rightmost one or of its first, as at a trailing edge.
fn has_tail(ring: &Ring) -> bool {
    let z: Vec<_> = from_tail(&ring.points).into_iter().map(|k| ring.points[k]).collect();
    matches!(z[..], [a, b, .., c, d] if ((b - a) * (c - d).conj()).re > 0.0)
}

fn are_side_by_side(rings: &[Ring]) -> bool {
    let lies_in = |inner: &Ring, outer: &Ring| {
        !std::ptr::eq(inner, outer) && encloses(outer.points.iter().copied(), inner.points[0])
    };
    rings.len() <= ELEMENTS && !rings.iter().any(|inner| rings.iter().any(|outer| lies_in(inner, outer)))
}
