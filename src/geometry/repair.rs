//! Mends the blemishes of digitised outlines, and leaves alone whatever is sound.
//!
//! Each pass takes out what has no area, and then does the first of these that applies: it dissolves edges that run along
//! each other, parts rings that touch, or cuts out small loops.

use super::plane::{Bounds, C, abs, cross, unit};
use super::rings::{Budget, Edge, Edges, Meeting, Ring, check, dedup, dissolve, doubles_back, key, signed_area};
use crate::error::Result;
use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::PI;

/// A spike is at most this many radians sharp. A step back has two such turns, and rounding may blunt them to the second number.
const SPIKE: (f64, f64) = (0.01, 0.2);
/// Both are at most this wide, over their ring's size.
const THIN: f64 = 1e-4;
/// A corner that touches is cut back by at most this share of its ring's size.
const GAP: f64 = 1e-3;
/// A loop is small up to this share of its ring's area, and this many vertices.
const SMALL_LOOP: (f64, usize) = (1e-3, 1000);
/// One mend seldom lays bare more than one or two others.
const PASSES: usize = 24;

/// What was done at one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Mend {
    StepBack,
    Spike,
    /// A ring without area was left out.
    Speck,
    /// Two edges that ran along each other were taken out.
    Seam,
    /// A corner was cut back from what it touched.
    Touch,
    /// A small loop was cut out.
    Loop,
}

type Mends<T> = Vec<(Mend, (C, T))>;

/// Mends what it can, and returns each mend with the vertex that it was made at. New vertices take a neighbour's tag.
pub(crate) fn repair<T: Copy>(rings: &mut Vec<Ring<T>>) -> Result<Mends<T>> {
    check(rings)?;
    let mut mends = Vec::new();
    for _ in 0..PASSES {
        rings.retain_mut(|ring| trim(ring, &mut mends));
        let edges = Edges::new(rings)?;
        let meetings = edges.meetings()?;
        if meetings.is_empty() {
            break;
        }
        if add_junctions(rings, &meetings, edges.rounding) {
            continue;
        }
        let before = mends.len();
        mends.extend(dissolve(rings, |z| Some(key(z))).into_iter().map(|vertex| (Mend::Seam, vertex)));
        if mends.len() == before {
            part(rings, &edges, &meetings, &mut mends)?;
        }
        if mends.len() == before {
            cut_loops(rings, &meetings, &mut mends)?;
        }
        if mends.len() == before {
            break;
        }
    }
    Ok(mends)
}

fn size<T>(ring: &Ring<T>) -> f64 {
    Bounds::of(ring.iter().map(|vertex| vertex.0)).diagonal()
}

/// Takes out the ring's spikes and steps back, and says whether anything is left of it.
fn trim<T: Copy>(ring: &mut Ring<T>, mends: &mut Mends<T>) -> bool {
    dedup(ring);
    let (n, thin, before) = (ring.len(), THIN * size(ring), mends.len());
    let mut links: Vec<_> = (0..n).map(|j| Some([(j + n - 1) % n, (j + 1) % n])).collect();
    // Each vertex to look at, and whether it comes up through the removal of its neighbour.
    let (mut pending, mut left): (Vec<_>, _) = ((0..n).rev().map(|j| (j, false)).collect(), n);
    while let Some((j, is_follow_up)) = pending.pop().filter(|_| left >= 3) {
        let turns_back = |j: usize, angle: f64| {
            let width = links[j].and_then(|[a, b]| doubles_back([a, j, b].map(|k| ring[k].0), angle));
            width.is_some_and(|width| width <= thin)
        };
        let Some([a, b]) = links[j] else { continue };
        let is_step = turns_back(j, SPIKE.1) && turns_back(b, SPIKE.1);
        if is_step || turns_back(j, SPIKE.0) || ring[j].0 == ring[a].0 {
            if !is_follow_up {
                mends.push((if is_step { Mend::StepBack } else { Mend::Spike }, ring[j]));
            }
            links[a] = links[a].map(|[behind, _]| [behind, b]);
            links[b] = links[b].map(|[_, ahead]| [a, ahead]);
            (links[j], left) = (None, left - 1);
            pending.extend([(a, true), (b, true)]);
        }
    }
    if left < 3 {
        mends.truncate(before);
        mends.extend(ring.first().map(|&vertex| (Mend::Speck, vertex)));
        return false;
    }
    let mut kept = links.iter();
    ring.retain(|_| kept.next().is_some_and(Option::is_some));
    true
}

fn ends<T>(rings: &[Ring<T>], (r, k): Edge) -> [C; 2] {
    [k, (k + 1) % rings[r].len()].map(|k| rings[r][k].0)
}

/// Puts new vertices in the place of old ones.
fn replace<T: Copy>(rings: &mut [Ring<T>], changes: &BTreeMap<Edge, Vec<C>>) {
    for r in changes.keys().map(|edge| edge.0).collect::<BTreeSet<_>>() {
        let mut ring = Vec::new();
        for (k, &(z, tag)) in rings[r].iter().enumerate() {
            ring.extend(changes.get(&(r, k)).map_or(&[z][..], Vec::as_slice).iter().map(|&z| (z, tag)));
        }
        rings[r] = ring;
    }
}

/// Where a vertex touches an edge, makes it a vertex of that edge too. Says whether there was such a place.
fn add_junctions<T: Copy>(rings: &mut [Ring<T>], meetings: &[Meeting], rounding: f64) -> bool {
    let mut changes = BTreeMap::new();
    for (meeting, side) in meetings.iter().flat_map(|meeting| [(meeting, 0), (meeting, 1)]) {
        let (edge, [a, b]) = (meeting.edges[side], ends(rings, meeting.edges[side]));
        for z in ends(rings, meeting.edges[1 - side]) {
            let along = (z - a) * unit(b - a).conj();
            if along.im.abs() <= rounding && along.re > rounding && along.re < abs(b - a) - rounding {
                changes.entry(edge).or_insert_with(|| vec![a]).push(z);
            }
        }
    }
    for points in changes.values_mut() {
        let start = points[0];
        points.sort_by(|&a, &b| abs(a - start).total_cmp(&abs(b - start)));
        points.dedup();
    }
    replace(rings, &changes);
    !changes.is_empty()
}

/// Where rings share a vertex, cuts off the corners that no other edge runs into.
fn part<T: Copy>(rings: &mut [Ring<T>], edges: &Edges, meetings: &[Meeting], mends: &mut Mends<T>) -> Result<()> {
    let vertex = |(r, k): Edge| rings[r][k % rings[r].len()];
    let mut shared = BTreeMap::<_, BTreeSet<Edge>>::new();
    for &Meeting { edges: [a, b], .. } in meetings.iter() {
        let (p, q) = (vertex(a).0, vertex(b).0);
        if abs(p - q) <= edges.rounding {
            shared.entry(key(p).min(key(q))).or_default().extend([a, b]);
        }
    }
    let arms = |(r, k): Edge| [k + rings[r].len() - 1, k + 1].map(|other| vertex((r, other)).0 - vertex((r, k)).0);
    let opening = |visit: Edge| (arms(visit)[0] / arms(visit)[1]).arg().abs();
    let (sizes, mut budget): (Vec<f64>, _) = (rings.iter().map(size).collect(), Budget::new(meetings.len()));
    let mut changes = BTreeMap::new();
    for visits in shared.values() {
        budget.spend(visits.len().pow(2))?;
        let is_free = |&visit: &Edge| {
            let [a, b] = arms(visit);
            let mut others = visits.iter().filter(|&&other| other != visit).flat_map(|&other| arms(other));
            let side = cross(a, b).signum();
            opening(visit) < PI - SPIKE.0
                && !others.any(|arm| side * cross(a, arm) >= 0.0 && side * cross(arm, b) >= 0.0)
        };
        let mut free: Vec<Edge> = visits.iter().copied().filter(is_free).collect();
        // One corner may stay, and a sharp one opens the widest gap.
        free.sort_by(|&a, &b| opening(a).total_cmp(&opening(b)));
        for &visit in free.iter().take(visits.len() - 1) {
            let (z, [a, b]) = (vertex(visit).0, arms(visit));
            let depth = edges.clearance(z, (3.0 * GAP * sizes[visit.0]).min(abs(a)).min(abs(b))) / 3.0;
            changes.insert(visit, vec![z + unit(a) * depth, z + unit(b) * depth]);
            mends.push((Mend::Touch, vertex(visit)));
        }
    }
    replace(rings, &changes);
    Ok(())
}

/// Where a ring crosses itself and comes round in a small loop, goes straight on from the crossing.
fn cut_loops<T: Copy>(rings: &mut [Ring<T>], meetings: &[Meeting], mends: &mut Mends<T>) -> Result<()> {
    let areas: Vec<f64> = rings.iter().map(|ring| signed_area(ring.iter().map(|vertex| vertex.0)).abs()).collect();
    let (mut changes, mut budget) = (BTreeMap::new(), Budget::new(meetings.len()));
    for &Meeting { edges: [(r, k), (s, l)], at } in meetings {
        let (ring, [a, b]) = (&rings[r], ends(rings, (r, k)));
        let crossing = a + (b - a) * at[0];
        for (from, to) in
            [(k, l), (l, k + ring.len())].into_iter().filter(|(from, to)| r == s && to - from <= SMALL_LOOP.1)
        {
            budget.spend(to - from)?;
            let inside = (from + 1..=to).map(|j| j % ring.len());
            let points = inside.clone().map(|j| ring[j].0).chain([crossing]);
            // The triangles of a fan, so that the lobes of a twisted loop do not cancel.
            let fan = points.clone().zip(points.skip(1)).map(|(p, q)| cross(p - crossing, q - crossing).abs() / 2.0);
            let is_untouched = (from..=to + 1).all(|j| !changes.contains_key(&(r, j % ring.len())));
            if is_untouched && fan.sum::<f64>() <= SMALL_LOOP.0 * areas[r] {
                changes.extend(inside.map(|j| ((r, j), Vec::new())));
                changes.insert((r, to % ring.len()), vec![crossing]);
                mends.push((Mend::Loop, (crossing, ring[(from + 1) % ring.len()].1)));
            }
        }
    }
    replace(rings, &changes);
    Ok(())
}
