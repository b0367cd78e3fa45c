//! Open lines: slits, walls, and cracks, which are slits that start on another boundary.

use super::boundary::{Boundary, Course, Kind, ON_BOUNDARY, period_between, tame};
use super::domain::{Domain, Parameter};
use super::label::Label;
use super::piece::{Joint, Piece};
use super::plane::{C, EPS, abs, dot, unit};
use super::points::{BYTES_PER_PIECE, Points};
use super::spline::{self, Ends};
use super::twins::Twins;
use crate::control::available;
use crate::error::{Result, fail};
use std::f64::consts::PI;

/// A crack that leaves its wall at less than this angle lies along it.
const GRAZING: f64 = 1e-6;

/// How the points of an open line are joined.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Line {
    /// By straight edges.
    #[default]
    Polygon,
    /// By a cubic spline in chord length.
    Spline,
}

/// The pieces from the first point to the last, over t in \[0, 1\]. Without `ends`, the line repeats.
fn open(points: &Points, line: Line, ends: Option<Ends>, name: &Label) -> Result<Vec<Piece>> {
    let mut pieces = if line == Line::Spline && points.z.len() > 2 {
        let terms = spline::open(&points.z, ends);
        let whole = points.pieces(|j| if terms[j].iter().all(|&a| abs(a) == 0.0) { &[] } else { &terms[j] });
        tame(whole, points, name)?.0
    } else {
        points.edges()
    };
    if ends.is_some() {
        pieces[0].joint = if pieces[0].is_line() { Joint::Smooth } else { Joint::Corner(0.0) };
    }
    Ok(pieces)
}

/// A line and then its reverse, whose tips turn by `tip`.
fn out_and_back(mut pieces: Vec<Piece>, tip: f64) -> Vec<Piece> {
    let back = |j: usize| Piece {
        joint: pieces.get(j + 1).map_or(Joint::Corner(tip), |next| next.joint.reversed()),
        ..pieces[j].part(1.0, 0.0)
    };
    let back: Vec<Piece> = (0..pieces.len()).rev().map(back).collect();
    pieces[0].joint = Joint::Corner(tip);
    pieces.extend(back);
    pieces
}

fn one_way(z: &[C], line: Line, name: &Label) -> Result<(Vec<Piece>, Points)> {
    let points = Points::open(z, name)?;
    let pieces = open(&points, line, Some(Ends::NotAKnot), name)?;
    if let Some(piece) = pieces.iter().find(|piece| piece.joint.turn().abs() == PI) {
        fail!(
            Geometry,
            "the slit {name} turns back along itself at {}; give each branch as a slit that starts on the first",
            name.show(points.frame.outward(piece.start))
        );
    }
    Ok((pieces, points))
}

fn kind(line: Line) -> Kind {
    if line == Line::Spline { Kind::Piecewise } else { Kind::Polygon }
}

impl Boundary {
    /// Anticlockwise around a line of no thickness.
    pub fn slit(z: &[C], line: Line, name: &Label) -> Result<Self> {
        let (pieces, points) = one_way(z, line, name)?;
        let (count, mut pieces) = (pieces.len(), out_and_back(pieces, PI));
        for (j, piece) in pieces.iter_mut().enumerate() {
            piece.t = piece.t.map(|t| if j < count { t / 2.0 } else { 1.0 - t / 2.0 });
        }
        Ok(Self { pieces, frame: points.frame, kind: kind(line), noise: 0.0, course: Course::Slit, has_sides: true })
    }

    pub fn wall(z: &[C], line: Line, period: Option<C>, name: &Label) -> Result<Self> {
        let mut points = Points::open(z, name)?;
        if let Some(period) = period {
            let last = points.z.len() - 1;
            let shift = period_between([z[0], z[z.len() - 1]], period, name)?;
            points.z[last] = points.z[0] + shift / points.frame.unit;
        }
        if line == Line::Polygon {
            points.match_sides();
        }
        let pieces = open(&points, line, period.is_none().then_some(Ends::AlongChords), name)?;
        Ok(Self {
            pieces,
            frame: points.frame,
            kind: kind(line),
            noise: 0.0,
            course: Course::Wall,
            has_sides: line == Line::Polygon,
        })
    }

    /// This boundary with a crack along the points `z`, if the first of them or a translate lies on it.
    pub fn cracked(&self, z: &[C], line: Line, period: Option<C>, [own, name]: [&Label; 2]) -> Result<Option<Self>> {
        let bounds = self.bounds();
        let reach = ON_BOUNDARY * bounds.diagonal() + 64.0 * EPS * bounds.magnitude().max(z[0].l1_norm());
        let reach = reach + 8.0 * self.noise * self.frame.unit;
        let has_rays = self.course == Course::Wall && period.is_none();
        let shifts: Vec<C> = period.map_or(vec![C::ZERO], |period| {
            let (middle, half) = (((bounds.centre() - z[0]) / period).re.round(), bounds.diagonal() / abs(period));
            let half = half.min(crate::limits::PERIODS).ceil() as i32;
            (-half..=half).map(|k| period * (middle + f64::from(k))).collect()
        });
        let is_near = |shift: &C| has_rays || bounds.distance_squared(z[0] + shift).sqrt() <= reach;
        for shift in shifts.into_iter().filter(is_near) {
            available((self.pieces.len() + 2 * z.len()) * BYTES_PER_PIECE, &format!("boundary {own}"))?;
            let (root, reach) = (self.frame.inward(z[0] + shift), reach / self.frame.unit);
            let host = Domain::new(vec![if has_rays {
                self.reaching(root)
            } else {
                self.without_false_cracks(self.pieces.clone())
            }]);
            let Some(closest) = host.closest_within(root, reach) else { continue };
            let (crack, points) = one_way(z, line, name)?;
            let (scale, offset) = (points.frame.unit / self.frame.unit, self.frame.inward(points.frame.shift + shift));
            let crack = crack.iter().map(|piece| piece.moved(scale, offset)).collect();
            let Some(pieces) = splice(cut_at(host, closest.param, reach), root, reach, crack) else {
                fail!(
                    Geometry,
                    "the crack from {} runs along boundary {own}, on which it starts; it must leave at an angle",
                    name.show(z[0])
                );
            };
            let kind = if self.kind == Kind::Analytic || line == Line::Spline { Kind::Piecewise } else { self.kind };
            return Ok(Some(Self { pieces, kind, has_sides: true, ..*self }));
        }
        Ok(None)
    }

    /// The pieces of a wall, with as much of its rays as comes abreast of `z`.
    fn reaching(&self, z: C) -> Vec<Piece> {
        let (mut pieces, last) = (self.pieces.clone(), &self.pieces[self.pieces.len() - 1]);
        let further = |piece: &Piece, end: C, velocity: C, t: f64| {
            let along = dot(unit(velocity), z - end);
            let ray = Piece::new(end, end + unit(velocity) * (2.0 * along + piece.length), &[], [t; 2]);
            (along > -1e-6 * piece.length).then_some(Piece { between: piece.between, ..ray })
        };
        let joint = if last.is_line() { Joint::Smooth } else { Joint::Corner(0.0) };
        pieces.extend(further(last, last.end, last.velocity(1.0), 1.0).map(|ray| Piece { joint, ..ray }));
        let before = further(&pieces[0], pieces[0].start, -pieces[0].velocity(0.0), 0.0);
        before.map(|ray| ray.part(1.0, 0.0)).into_iter().chain(pieces).collect()
    }
}

/// The chain with a vertex at `param`, on both sides if it has two, unless there is one within `reach`.
fn cut_at(host: Domain, param: Parameter, reach: f64) -> Vec<Piece> {
    let (piece, twin) = (host.pieces[param.piece].clone(), Twins::new(&host).of(param.piece));
    let (z, mut pieces) = (piece.point(param.s), host.pieces);
    if abs(z - piece.start).min(abs(z - piece.end)) <= reach {
        return pieces;
    }
    let parts = [piece.part(0.0, param.s), piece.part(param.s, 1.0)];
    let mut cuts = vec![(param.piece, parts.clone())];
    cuts.extend(twin.map(|twin| {
        let (other, [first, second]) = (&pieces[twin.other], parts.map(|part| part.part(1.0, 0.0)));
        let middle = other.t_at(1.0 - param.s);
        let second = Piece { joint: other.joint, t: [other.t[0], middle], between: other.between, ..second };
        (twin.other, [second, Piece { t: [middle, other.t[1]], between: other.between, ..first }])
    }));
    cuts.sort_by_key(|cut| std::cmp::Reverse(cut.0));
    for (at, parts) in cuts {
        pieces.splice(at..=at, parts);
    }
    pieces
}

/// The chain with a crack at its vertex within `reach` of `root`, unless the crack lies along it there.
fn splice(mut chain: Vec<Piece>, root: C, reach: f64, mut crack: Vec<Piece>) -> Option<Vec<Piece>> {
    let (count, out) = (chain.len(), crack[0].velocity(0.0));
    // Where the chain passes the root more than once, the crack belongs on the side that its other tips turn round.
    let other_tip = chain.iter().map(|piece| piece.joint.turn()).find(|turn| turn.abs() == PI);
    let passes = |&j: &usize| abs(chain[j].end - root) <= 2.0 * reach;
    let turns = |j: usize| {
        let after = &chain[(j + 1) % count];
        let turns = [(out / chain[j].velocity(1.0)).arg(), (after.velocity(0.0) / -out).arg()];
        (j, turns, PI.copysign(after.joint.turn() - turns[0] - turns[1]))
    };
    let mut found: Vec<(usize, [f64; 2], f64)> = (0..count).filter(passes).map(turns).collect();
    // The start of a periodic wall is the end of the period before.
    let seam = (abs(chain[0].start - root) <= 2.0 * reach && found.is_empty()).then(|| turns(count - 1));
    if found.iter().chain(&seam).flat_map(|found| found.1).any(|turn| PI - turn.abs() < GRAZING) {
        return None;
    }
    if let Some(seam) = seam {
        crack = crack.iter().map(|piece| piece.moved(1.0, chain[count - 1].end - chain[0].start)).collect();
        found.push(seam);
    }
    let &(j, turns, tip) = found.iter().find(|found| Some(found.2) == other_tip).or(found.first())?;
    crack[0] = crack[0].between_points(chain[j].end, crack[0].end);
    let mut crack = out_and_back(crack, tip);
    crack.iter_mut().for_each(|piece| (piece.t, piece.between) = ([chain[j].t[1]; 2], chain[j].between));
    (crack[0].joint, chain[(j + 1) % count].joint) = (Joint::Corner(turns[0]), Joint::Corner(turns[1]));
    chain.splice(j + 1..j + 1, crack);
    Some(chain)
}
