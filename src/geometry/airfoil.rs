//! The spline of a wing section: where it has corners, and how it ends so that its surfaces do not cross.
//!
//! A table has no way to mark a corner, so they are found from the turn θⱼ of the polygon at each point. Where the curve is
//! smooth, θⱼ is like its neighbours. Only a coarse nose turns much more than they do and is round all the same.

use super::boundary::{Boundary, Kind};
use super::crossing::Contact;
use super::domain::Domain;
use super::label::Label;
use super::plane::{C, abs};
use super::points::Points;
use super::spline::Ends;
use super::twist::self_contact;
use crate::error::Result;
use std::f64::consts::PI;

/// The least turn of a corner, in radians. No smooth section of the UIUC collection turns so much aft of its nose.
const BEND: f64 = 0.8;
/// A corner turns this many times as much as a neighbour.
const ABRUPT: f64 = 4.0;
/// A lesser turn is a corner from this many radians on, if the points round it turn by less than this share of it.
const RIDGE: (f64, f64) = (0.04, 0.01);
/// The share of the chord that counts as the nose.
const NOSE: f64 = 0.1;
/// At a nose it takes this many times, for each radian of the wedge; or the second number, however it is shaped.
/// The roundest coarse noses of that collection reach 17 and 19.
const ABRUPT_NOSE: (f64, f64) = (18.0, 25.0);
/// The `growth` of a sharp nose is above this.
const WEDGE_GROWTH: f64 = 0.6;
/// The two corners of a blunt lip turn by this much together. Those of a coarse nose above a hollow side reach 2.5.
const BLUNT_LIP: f64 = 2.7;
/// Rounds of straightening the spans that cross.
const STRAIGHTENINGS: usize = 32;

/// The boundary, with a notice for each thing that is not as the plain spline has it.
pub(super) fn section(z: &[C], label: &Label, notices: &mut Vec<String>) -> Result<Boundary> {
    let points = Points::new(z, label)?;
    let mut corners = if points.closed { vec![0] } else { vec![0, points.z.len() - 1] };
    let found: Vec<usize> = find_corners(&points.z).filter(|j| !corners.contains(j)).collect();
    if let Some(&first) = found.first() {
        let more = if found.len() > 1 { format!(", and {} more", found.len() - 1) } else { String::new() };
        let (place, near) = (label.point(points.index[first]), label.show(points.frame.outward(points.z[first])));
        notices.push(format!("the airfoil that is boundary {label} is given a corner at {place}, {near}{more}"));
    }
    corners.extend(found);
    let attempt = |corners: &[usize], ends| {
        let boundary = Boundary { kind: Kind::Airfoil, ..Boundary::through(&points, corners.to_vec(), ends, label)? };
        let crossing = crossing_spans(&boundary, &points)?;
        Ok((boundary, crossing))
    };
    let (plain, crossing) = attempt(&corners, Ends::NotAKnot)?;
    let Some(mut spans) = crossing else { return Ok(plain) };
    // Where the points themselves cross, no curve through them helps, and their polygon shows where.
    let Ok(polygon) = Boundary::polygon(z, label) else { return Ok(plain) };
    if polygon.has_sides {
        // Its surfaces were rounded onto each other, which a polygon would take for a crack.
        return Ok(plain);
    }
    if crossing_spans(&polygon, &points)?.is_some() {
        return Ok(Boundary { kind: Kind::Airfoil, ..polygon });
    }
    let place = label.point(points.index[spans[0]]);
    for round in 0..2 + STRAIGHTENINGS {
        if round >= 2 {
            corners.extend(spans.iter().flat_map(|&j| [j, (j + 1) % points.z.len()]));
        }
        let (boundary, crossing) = attempt(&corners, if round == 0 { Ends::Natural } else { Ends::AlongChords })?;
        let Some(next) = crossing else {
            let change =
                ["has ends without curvature", "ends along its last chords", "is straight there"][round.min(2)];
            notices.push(format!(
                "the usual spline of boundary {label} would cross itself near {place}, so this one {change}; it goes through the same points"
            ));
            return Ok(boundary);
        };
        spans = next;
    }
    Ok(plain)
}

/// Two spans that meet, each by the point that it starts at.
fn crossing_spans(boundary: &Boundary, points: &Points) -> Result<Option<[usize; 2]>> {
    let alone = Domain::new(vec![boundary.pieces.clone()]);
    let span = |piece: usize| points.position(alone.pieces[piece].between.map_or(0, |ends| ends[0] as usize));
    Ok(self_contact(&alone, None, Some(0.0))?.map(|Contact { params, .. }| params.map(|param| span(param.piece))))
}

/// The corners of a base, a sharp nose, and the lip and the corners of a cove. The loop starts at its trailing edge.
fn find_corners(z: &[C]) -> impl Iterator<Item = usize> {
    let n = z.len();
    let at = move |j: usize, step: isize| (j + 2 * n).wrapping_add_signed(step) % n;
    let mut turns: Vec<f64> = (0..n).map(|j| ((z[at(j, 1)] - z[j]) / (z[j] - z[at(j, -1)])).arg()).collect();
    if turns.iter().sum::<f64>() < 0.0 {
        turns.iter_mut().for_each(|turn| *turn = -*turn);
    }
    let chord = z.iter().map(|&point| abs(point - z[0])).fold(0.0, f64::max);
    (1..n).filter(move |&j| {
        let turn = turns[j].abs();
        // Positive for a neighbour that turns the same way.
        let beside = |step: isize| turns[at(j, step)] * turns[j].signum();
        let stands_out = |side: isize| turn > ABRUPT * beside(side);
        if turn < BEND {
            // The ridge of a double wedge, between two straight lines.
            return turn > RIDGE.0 && [-2, -1, 1, 2].iter().all(|&step| beside(step).abs() < RIDGE.1 * turn);
        }
        if abs(z[j] - z[0]) < (1.0 - NOSE) * chord {
            return stands_out(-1) || stands_out(1);
        }
        // A slat's lip may lie as far forward as its nose, but has the hollow cove on one side.
        let is_hollow = |side: isize, from: isize| (from..from + 3).all(|k| beside(k * side) < 0.0);
        let is_blunt = |side: isize| beside(side) > BEND && turn + beside(side) > BLUNT_LIP;
        let is_lip = |side: isize| {
            (is_hollow(side, 1) && (is_blunt(-side) || (turn > PI / 2.0 && stands_out(-side))))
                || (is_hollow(side, 2) && is_blunt(side))
        };
        let ratio = turn / beside(-1).abs().max(beside(1).abs());
        let is_wedge = growth([-2, -1, 0, 1, 2].map(|step| z[at(j, step)])) > WEDGE_GROWTH;
        let is_sharp = ratio > ABRUPT_NOSE.1 && turn > PI / 2.0;
        is_sharp || (is_wedge && ratio > ABRUPT.max(ABRUPT_NOSE.0 * (PI - turn))) || is_lip(-1) || is_lip(1)
    })
}

/// The power of the width with which a nose's radius seems to grow, from the nearest points to the next nearest.
/// A parabola of radius r has r = w·tan α at every half-width w and half-angle α, and so gives 0; a wedge gives 1.
fn growth(z: [C; 5]) -> f64 {
    let [near, far] = [1, 2].map(|k| {
        let (behind, ahead) = (z[2 - k] - z[2], z[2 + k] - z[2]);
        let angle = (ahead / behind).arg().abs() / 2.0;
        let width = (abs(behind) * abs(ahead)).sqrt() * angle.sin();
        (width * angle.tan(), width)
    });
    (far.0 / near.0).ln() / (far.1 / near.1).ln()
}
