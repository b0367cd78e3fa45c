//! Changes to an outline that are made only when asked for. Each leaves a notice of what it did.

use super::contents::{Contents, Place, Ring, Space};
use super::{globe, legend};
use crate::error::{Result, fail};
use crate::geometry::rings::{self, Edges, dedup, key};
use crate::geometry::{self, Mend, show};
use crate::io::Projection;
use crate::{Complex64, Region};
use std::collections::{BTreeMap, HashSet};

/// Places that a notice lists for one kind of mend.
const LISTED: usize = 5;

/// A vertex's ring, and its place in the file.
type Tag = (usize, Place);

fn tagged(contents: &Contents, wanted: impl Fn(&Ring) -> bool) -> Result<Vec<rings::Ring<Tag>>> {
    super::checks::afford(2 * size_of::<(Complex64, Tag)>() * contents.points().count())?;
    let rings = contents.rings.iter().enumerate().filter(|(_, ring)| wanted(ring));
    Ok(rings.map(|(r, ring)| ring.vertices().map(|(z, place)| (z, (r, place))).collect()).collect())
}

/// A ring like the one that its first vertex came from, with that ring's number.
fn untagged(contents: &Contents, vertices: &rings::Ring<Tag>) -> (usize, Ring) {
    let r = vertices[0].1.0;
    let old = &contents.rings[r];
    let all = vertices.iter().chain(&vertices[..usize::from(old.is_closed())]);
    (r, Ring { airfoil: old.airfoil, part: old.part, ..Ring::of(all.map(|&(z, (_, place))| (z, place))) })
}

/// For each ring, the number of its polygon, counted in the file's order.
pub(super) fn parts(contents: &Contents) -> Result<Vec<usize>> {
    let names = match contents.rings.iter().map(|ring| ring.part).collect() {
        Some(given) => given,
        None if contents.rings.len() == 1 => vec![0],
        None => {
            let mut rings = tagged(contents, |_| true)?;
            rings.iter_mut().for_each(dedup);
            Edges::new(&rings)?.shores()?
        }
    };
    let mut sorted = names.clone();
    sorted.sort_unstable();
    sorted.dedup();
    Ok(names.iter().map(|name| sorted.partition_point(|other| other < name)).collect())
}

/// The numbers of the largest polygons, with their shares of the area.
pub(super) fn list_parts(contents: &Contents, parts: &[usize]) -> String {
    let mut areas = BTreeMap::<usize, f64>::new();
    for (ring, &part) in contents.rings.iter().zip(parts) {
        let area = areas.entry(part).or_default();
        *area = area.max(rings::signed_area(ring.points.iter().copied()).abs());
    }
    let (total, mut areas): (f64, Vec<_>) = (areas.values().sum(), areas.into_iter().collect());
    areas.sort_by(|a, b| b.1.total_cmp(&a.1));
    let entries =
        areas.iter().map(|(part, area)| format!("{part} has {:.1}%", 100.0 * area / total.max(f64::MIN_POSITIVE)));
    format!("of the area, part {}", some_of(entries))
}

fn some_of(entries: impl ExactSizeIterator<Item = String>) -> String {
    let more = entries.len().checked_sub(LISTED + 1).map(|more| format!("and {} more", more + 1));
    entries.take(LISTED).chain(more).collect::<Vec<_>>().join(", ")
}

pub(super) fn keep_part(contents: &mut Contents, part: usize) -> Result<()> {
    let parts = parts(contents)?;
    let count = parts.iter().max().map_or(0, |last| last + 1);
    if part >= count {
        fail!(
            Argument,
            "there is no part {part}: the outline has {count}, numbered from 0; {}",
            list_parts(contents, &parts)
        );
    }
    let mut names = parts.iter();
    contents.rings.retain(|_| names.next() == Some(&part));
    let kept: HashSet<_> =
        if contents.marks.is_empty() { HashSet::new() } else { contents.points().map(key).collect() };
    contents.marks.retain(|mark| kept.contains(&key(mark.0)));
    contents.notes.push(format!("part {part} of {count}"));
    Ok(())
}

pub(super) fn repair(contents: &mut Contents, projection: Option<Projection>) -> Result<()> {
    // A cusp is no spike.
    let is_sound_airfoil = |ring: &Ring| ring.airfoil && Region::new().add_airfoil(&ring.points).is_ok();
    // Until it is projected, such a ring has edges across the whole map.
    let in_degrees = matches!(contents.space, Space::Map | Space::Gis) && contents.seems_in_degrees();
    let leaps = |ring: &Ring| in_degrees && ring.points.windows(2).any(|ends| globe::leaps(ends[0], ends[1]));
    let mut rings = tagged(contents, |ring| !is_sound_airfoil(ring) && !leaps(ring))?;
    let touched: HashSet<usize> = rings.iter().map(|ring| ring[0].1.0).collect();
    let mut mends = geometry::repair(&mut rings)?;
    if mends.is_empty() {
        return Ok(());
    }
    let mut mended: Vec<_> = rings.iter().map(|ring| untagged(contents, ring)).collect();
    mended.extend(contents.rings.iter().cloned().enumerate().filter(|(r, _)| !touched.contains(r)));
    if mended.is_empty() {
        fail!(
            Geometry,
            "no boundary of the outline encloses any area, so a repair would leave nothing; give a closed outline"
        );
    }
    mended.sort_by_key(|ring| ring.0);
    mends.sort_by_key(|&(mend, (_, (r, place)))| (mend, r, place.file, place.index));
    for same in mends.chunk_by(|a, b| a.0 == b.0) {
        let places = same.iter().map(|&(_, (z, (r, place)))| {
            let z = projection.and_then(|projection| projection.to_globe(z).ok()).unwrap_or(z);
            let has_own_lines = legend::has_own_lines(&contents.rings[r].places);
            format!("{} {}", legend::point(place, has_own_lines, &contents.files), show(z))
        });
        let notice = format!("repair {} at {}", deed(same[0].0, same.len()), some_of(places));
        contents.notices.push(notice);
    }
    contents.rings = mended.into_iter().map(|ring| ring.1).collect();
    if mends.iter().any(|mend| mend.0 == Mend::Seam) {
        contents.rings.iter_mut().for_each(|ring| ring.part = None);
    }
    move_lost_marks(contents);
    Ok(())
}

fn deed(mend: Mend, count: usize) -> String {
    let (verb, one, several) = match mend {
        Mend::StepBack => ("took out", "a step back along an edge", "steps back along an edge"),
        Mend::Spike => ("took out", "a spike", "spikes"),
        Mend::Speck => ("left out", "a ring without area", "rings without area"),
        Mend::Seam => ("took out", "an edge that is gone along both ways", "edges that are gone along both ways"),
        Mend::Touch => ("cut back", "a corner that touched another edge", "corners that touched another edge"),
        Mend::Loop => ("cut out", "a small loop", "small loops"),
    };
    if count == 1 { format!("{verb} {one}") } else { format!("{verb} {count} {several}") }
}

/// Puts each marked corner whose vertex is gone on the nearest one that is left.
fn move_lost_marks(contents: &mut Contents) {
    let mut marks = std::mem::take(&mut contents.marks);
    for (z, _) in marks.iter_mut().take(crate::limits::MARKS) {
        let nearest =
            contents.points().min_by(|a, b| (a - *z).norm_sqr().total_cmp(&(b - *z).norm_sqr())).unwrap_or(*z);
        if nearest != *z {
            contents.notices.push(format!("repair moved the marked corner at {} to {}", show(*z), show(nearest)));
        }
        *z = nearest;
    }
    contents.marks = marks;
}

pub(super) fn simplify(contents: &mut Contents, distance: f64) -> Result<()> {
    if !(distance > 0.0 && distance.is_finite()) {
        fail!(Argument, "the distance to simplify within is {distance}; give a positive number");
    }
    let tails = contents.rings.iter().filter(|ring| ring.airfoil).filter_map(|ring| ring.points.last().copied());
    let fixed: HashSet<_> = contents.marks.iter().map(|mark| mark.0).chain(tails).map(key).collect();
    let (mut rings, before) = (tagged(contents, |_| true)?, contents.points().count());
    geometry::simplify(&mut rings, distance, |vertex| fixed.contains(&key(vertex.0)))?;
    contents.rings = rings.iter().map(|ring| untagged(contents, ring).1).collect();
    contents.rings.iter_mut().flat_map(|ring| &mut ring.places).for_each(|place| place.is_added = false);
    let after = contents.points().count();
    contents.notices.push(format!("simplified within {distance}: {after} of {before} points are left"));
    Ok(())
}
