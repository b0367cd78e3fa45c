//! Outlines in longitude and latitude: the cut at the antimeridian, and edges that projection bends.

use super::checks::{afford, check_points};
use super::contents::{Contents, Course, Place, Ring, Space, Vertex};
use crate::Complex64;
use crate::error::Result;
use crate::geometry::Bounds;
use crate::geometry::rings::{self, dedup, dissolve, key};
use crate::io::projection::{Projection, could_be_degrees, turns};

/// Published outlines are cut this many degrees or less from the antimeridian.
const CUT: f64 = 1e-5;
/// No edge is meant to span more degrees of longitude than this.
const LEAP: f64 = 300.0;
/// A projected edge is followed to this share of the outline's size.
const SAG: f64 = 2e-5;
/// Halvings of one edge: enough to follow a whole circle of latitude.
const HALVINGS: u32 = 10;

/// Whether an edge goes from 179 to −179, say, and so is meant to go the short way.
pub(super) fn leaps(a: Complex64, b: Complex64) -> bool {
    (b.re - a.re).abs() > LEAP && a.im.abs().max(b.im.abs()) < 90.0 - CUT
}

fn is_on_cut(z: Complex64) -> bool {
    (z.re.abs() - 180.0).abs() <= CUT
}

/// Whether a ring has an edge along the cut, in the east (1) or in the west (−1).
fn runs_along_cut(ring: &Ring, side: f64) -> bool {
    ring.points
        .windows(2)
        .any(|ends| ends[0].im != ends[1].im && ends.iter().all(|&z| is_on_cut(z) && z.re * side > 0.0))
}

/// Joins the polygons that were cut at the antimeridian (RFC 7946, 3.1.9). Longitudes then run on past 180.
pub(super) fn join_at_antimeridian(contents: &mut Contents) -> Result<()> {
    let is_cut =
        |side: f64| contents.rings.iter().any(|ring| runs_along_cut(ring, side) && !runs_along_cut(ring, -side));
    if !(is_cut(1.0) && is_cut(-1.0) && contents.points().all(could_be_degrees)) {
        return Ok(());
    }
    // Whatever lies further west than the eastern halves reach goes round with the western halves.
    let west = |ring: &Ring| ring.points.iter().map(|z| z.re).fold(f64::MAX, f64::min);
    let reach = contents.rings.iter().filter(|ring| runs_along_cut(ring, 1.0)).map(west).fold(0.0, f64::min);
    let moved = |ring: &Ring| {
        let shift = if runs_along_cut(ring, -1.0) || Bounds::of(ring.points.iter().copied()).centre().re < reach {
            360.0
        } else {
            0.0
        };
        let onto =
            |z: Complex64| Complex64::new(if is_on_cut(z) { 180.0_f64.copysign(z.re) } else { z.re } + shift, z.im);
        ring.vertices().map(|(z, place)| (onto(z), place)).collect()
    };
    let mut joined: Vec<Vec<Vertex>> = contents.rings.iter().map(moved).collect();
    if close_cut(&mut joined)? {
        contents.rings = joined.into_iter().map(|ring| Ring::of(ring.iter().chain(&ring[..1]).copied())).collect();
        contents
            .notices
            .push("the polygons that were cut at the antimeridian are joined; longitudes run on past 180".into());
    }
    Ok(())
}

/// Takes out the stretches of the cut that have the region on both sides, and says whether there were any.
fn close_cut(rings: &mut Vec<Vec<Vertex>>) -> Result<bool> {
    rings::check(rings)?;
    let mut stations: Vec<f64> =
        rings.iter().flatten().filter(|vertex| is_on_cut(vertex.0)).map(|vertex| vertex.0.im).collect();
    stations.sort_by(f64::total_cmp);
    stations.dedup();
    let mut count = 0;
    for ring in rings.iter_mut() {
        dedup(ring);
        if rings::signed_area(ring.iter().map(|vertex| vertex.0)) < 0.0 {
            ring.reverse();
        }
        // The two sides need not have their vertices at the same latitudes, so each gets the other's.
        let mut divided = Vec::new();
        for (&(a, place), &(b, _)) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            let (from, low, high) = (divided.len() + 1, a.im.min(b.im), a.im.max(b.im));
            divided.push((a, place));
            if is_on_cut(a) && is_on_cut(b) && low < high {
                let between = stations.partition_point(|&y| y <= low)..stations.partition_point(|&y| y < high);
                count += between.len();
                check_points(count)?;
                divided.extend(stations[between].iter().map(|&y| (Complex64::new(a.re, y), place)));
                if a.im > b.im {
                    divided[from..].reverse();
                }
            }
        }
        *ring = divided;
    }
    rings::check(rings)?;
    Ok(!dissolve(rings, |z| is_on_cut(z).then(|| key(Complex64::new(180.0, z.im)))).is_empty() && !rings.is_empty())
}

/// The contents in metres.
pub(super) fn project(contents: &Contents, projection: &Projection) -> Result<Contents> {
    let mut bounds = Bounds::EMPTY;
    for z in contents.points() {
        bounds = bounds.with(Bounds::around(projection.to_plane(z)?, 0.0));
    }
    afford(4 * size_of::<Vertex>() * contents.points().count())?;
    let mut projected = Contents { rings: Vec::new(), doubts: Vec::new(), space: Space::Lengths, ..contents.clone() };
    let mut count = 0;
    for ring in &contents.rings {
        let mut edges = Follower { projection, sag: SAG * bounds.diagonal(), vertices: Vec::new() };
        let vertices = round_a_pole(ring).unwrap_or_else(|| ring.vertices().collect());
        // An open line has no edge from its last point.
        let after = if contents.course == Course::Closed { vertices.first() } else { vertices.last() };
        for (&(a, place), &(b, _)) in vertices.iter().zip(vertices.iter().skip(1).chain(after)) {
            edges.vertices.push((projection.to_plane(a)?, place));
            if contents.space == Space::Gis {
                let end = if leaps(a, b) { b - turns(b.re - a.re) } else { b };
                edges.follow([a, end], Place { is_added: true, ..place }, HALVINGS)?;
                check_points(count + edges.vertices.len())?;
            }
        }
        count += edges.vertices.len();
        projected.rings.push(Ring { part: ring.part, ..Ring::of(edges.vertices) });
    }
    for z in projected.marks.iter_mut().map(|mark| &mut mark.0).chain(&mut projected.centre) {
        *z = projection.to_plane(*z)?;
    }
    Ok(projected)
}

/// The shore of a ring that goes round the globe, without its way along the cut to the pole and back.
fn round_a_pole(ring: &Ring) -> Option<Vec<Vertex>> {
    let has_pole = ring.points.iter().any(|z| z.im.abs() >= 90.0 - CUT);
    if !(has_pole && runs_along_cut(ring, 1.0) && runs_along_cut(ring, -1.0)) {
        return None;
    }
    let mut shore: Vec<Vertex> = ring.vertices().filter(|vertex| vertex.0.im.abs() < 90.0 - CUT).collect();
    dedup(&mut shore);
    let is_inland = |k: usize| [shore.len() - 1, 0, 1].iter().all(|step| is_on_cut(shore[(k + step) % shore.len()].0));
    let mut kept: Vec<Vertex> = (0..shore.len()).filter(|&k| !is_inland(k)).map(|k| shore[k]).collect();
    if kept.is_empty() {
        // A cap is bounded by one circle of latitude.
        let &(z, place) = shore.iter().min_by(|a, b| a.0.im.abs().total_cmp(&b.0.im.abs()))?;
        kept = [-180.0, -60.0, 60.0, 179.0].map(|longitude| (Complex64::new(longitude, z.im), place)).into();
    }
    Some(kept)
}

/// Gathers the points in metres that follow edges which are straight in degrees.
struct Follower<'a> {
    projection: &'a Projection,
    sag: f64,
    vertices: Vec<Vertex>,
}

impl Follower<'_> {
    /// Adds the points strictly between the ends.
    fn follow(&mut self, [a, b]: [Complex64; 2], place: Place, halvings: u32) -> Result<()> {
        let at = |share: f64| {
            let z = a + (b - a) * share;
            self.projection.to_plane(Complex64::new(z.re % 360.0, z.im.clamp(-90.0, 90.0)))
        };
        let (start, middle, end) = (at(0.0)?, at(0.5)?, at(1.0)?);
        // An edge across the equator is an S, which its middle alone does not show.
        let sag = |z: Complex64| ((z - start) * (end - start).conj()).im.abs() / (end - start).norm();
        if halvings > 0 && sag(middle).max(sag(at(0.25)?)) > self.sag && (end - start).norm() > self.sag {
            self.follow([a, (a + b) / 2.0], place, halvings - 1)?;
            self.vertices.push((middle, place));
            self.follow([(a + b) / 2.0, b], place, halvings - 1)?;
        }
        Ok(())
    }
}
