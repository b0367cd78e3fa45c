//! From the caller's list of boundaries to a [`Setting`]: one frame, the region on the left, marks placed, and unfolded.

use super::apart::Boundaries;
use super::boundary::{Course, Kind, without_points};
use super::domain::{Domain, Parameter, moments};
use super::label::Fault;
use super::original::{Chain, Original};
use super::piece::{Joint, Piece};
use super::plane::{Bounds, C, EPS, Frame, cross, dot, unit};
use super::points::BYTES_PER_PIECE;
use super::region::Region;
use super::setting::{Extent, Mark, Setting};
use super::unfold::{Draft, MAP_DECAY, MIXED_DECAY, Source, opening};
use crate::control::Control;
use crate::error::{Result, fail};
use crate::limits;
use std::f64::consts::PI;

/// Rays are parallel if their edges are, within this many roundings of a point.
const PARALLEL: f64 = 16.0;
/// The narrowest corner that can be an end. The channel that it becomes is 34/angle times as long as wide.
const NARROWEST_END: f64 = 1e-3;

enum Checked {
    Plain(Domain),
    Folded(Box<Original>),
}

impl Region {
    /// Whether every boundary is a closed loop with one side.
    pub(crate) fn is_plain(&self) -> bool {
        self.period.is_none() && self.boundaries.iter().all(|one| one.course == Course::Closed && one.tips() == 0)
    }

    fn stays_plain(&self, extent: Extent) -> bool {
        self.is_plain() && !matches!(extent, Extent::HalfPlane | Extent::Strip | Extent::Walled)
    }

    /// Whether there are several boundaries and none lies in another, so that only their outside is a region.
    pub fn is_side_by_side(&self) -> bool {
        let (outside, control) = (Extent::Outside { may_repeat: true }, Control::unlimited());
        let is_apart = |(chains, frame, _): (Vec<Vec<Piece>>, Frame, _)| {
            self.checked(chains, frame, None, self.is_plain(), &control).map(drop)
        };
        self.boundaries.len() > 1 && self.chains(outside, &control).and_then(is_apart).is_ok()
    }

    /// The kind of region that this is for a potential, inside its largest boundary or else outside them all. Walls and
    /// periods leave no choice.
    pub(crate) fn extent_of_field(&self, is_inside: bool) -> Extent {
        match () {
            () if self.boundaries.iter().any(|one| one.course == Course::Wall) => Extent::Walled,
            () if is_inside && self.period.is_none() => Extent::Inside { is_marked: false },
            () => Extent::Outside { may_repeat: true },
        }
    }

    /// Whether no boundary encloses anything.
    pub(crate) fn has_no_inside(&self) -> bool {
        self.boundaries.iter().all(|one| one.course == Course::Slit)
    }

    pub(crate) fn setting(&self, extent: Extent, control: &Control) -> Result<Setting> {
        let (mut chains, frame, outer) = self.chains(extent, control)?;
        let marks = match outer {
            Some(outer) if extent != (Extent::Inside { is_marked: false }) => {
                self.check_marks(extent, outer)?;
                self.place_marks(&mut chains, outer, frame)?
            }
            _ => Vec::new(),
        };
        let smooth = marks.is_empty() && self.boundaries.iter().all(|one| one.kind == Kind::Analytic);
        let noise: Vec<f64> = self.boundaries.iter().map(|one| one.noise * one.frame.unit / frame.unit).collect();
        let labels = self.labels.clone();
        let is_plain = self.stays_plain(extent);
        let original = match self.checked(chains, frame, outer, is_plain, control)? {
            Checked::Plain(domain) => {
                return Ok(Setting { domain, frame, outer, marks, smooth, noise, labels, unfolding: None });
            }
            Checked::Folded(original) => *original,
        };
        let outer = outer.or(original.walls().next());
        let (unfolding, domain) = self.draft(original, extent, &marks, frame, control)?.finish()?;
        let own = &unfolding.original.domain;
        let stretched = |b: usize| {
            (unfolding.loop_for(b), noise[b] * domain.loops[unfolding.loop_for(b)].length / own.loops[b].length)
        };
        let mut noise = vec![0.0f64; domain.loops.len()];
        (0..own.loops.len()).map(stretched).for_each(|(one, level)| noise[one] = noise[one].max(level));
        let first = |source: Source| unfolding.sources.iter().position(|&other| other == source).unwrap_or(0);
        let past =
            |source: Source| domain.next(unfolding.sources.iter().rposition(|&other| other == source).unwrap_or(0));
        let marks: Vec<Mark> = if unfolding.ends.len() < 2 {
            marks.iter().map(|mark| Mark { vertex: first(Source::Piece(mark.vertex)), ..*mark }).collect()
        } else {
            let [right, left] = [0, 1].map(Source::Cap);
            [past(left), first(right), past(right), first(left)].map(|vertex| Mark { vertex, turn: 1 }).to_vec()
        };
        let (mut domain, outer) = (domain, outer.map(|outer| unfolding.loop_for(outer)));
        for mark in &marks {
            let piece = &mut domain.pieces[mark.vertex];
            piece.joint = Joint::Corner(piece.joint.turn());
        }
        if let Some(one) = (0..domain.loops.len()).find(|&one| (domain.loops[one].area > 0.0) != (outer == Some(one))) {
            fail!(
                Geometry,
                "loop {one} of the region does not bound it; check that each wall has the region on its left"
            );
        }
        Ok(Setting { domain, frame, outer, marks, smooth, noise, labels, unfolding: Some(Box::new(unfolding)) })
    }

    /// Refuses walls and periods that a target has no use for. Says whether the region lies inside one of its boundaries.
    fn is_enclosed(&self, extent: Extent) -> Result<bool> {
        let walls = self.boundaries.iter().filter(|one| one.course == Course::Wall).count();
        let (has, suits) = match (walls, self.period) {
            (0, None) => return Ok(!matches!(extent, Extent::Outside { .. })),
            (1.., _) if extent == Extent::Walled => return Ok(false),
            (0, Some(_)) => ("is periodic and has no wall", "map it onto parallel slits"),
            (1, _) => ("lies beside one wall", "map it onto the half-plane"),
            _ => ("lies between two walls", "map it onto the strip"),
        };
        if extent != [Extent::Outside { may_repeat: true }, Extent::HalfPlane, Extent::Strip][walls.min(2)] {
            fail!(Geometry, "the region {has}, which does not suit this target; {suits}");
        }
        Ok(false)
    }

    /// Each boundary with the region on its left, their frame, and the one that holds the others.
    fn chains(&self, extent: Extent, control: &Control) -> Result<(Vec<Vec<Piece>>, Frame, Option<usize>)> {
        if self.boundaries.is_empty() {
            fail!(Geometry, "the region has no boundary; add one first");
        }
        let (is_enclosed, is_plain) = (self.is_enclosed(extent)?, self.stays_plain(extent));
        if is_enclosed && self.has_no_inside() {
            fail!(
                Geometry,
                "the region has only slits, which enclose nothing; add a boundary round them, or map their outside"
            );
        }
        let pieces: usize = self.boundaries.iter().map(|one| one.pieces.len()).sum();
        control.afford(pieces * BYTES_PER_PIECE, "checking the region")?;
        let frame =
            Frame::fitting(self.boundaries.iter().fold(Bounds::EMPTY, |all, one| all.with(one.sampled_bounds())));
        let mut chains = Vec::new();
        for (name, one) in self.boundaries.iter().enumerate() {
            let (scale, shift) = (one.frame.unit / frame.unit, frame.inward(one.frame.shift));
            if scale < 1e-11 {
                fail!(
                    Geometry,
                    "{} is under 1e-11 of the region's size, too small to resolve; leave it out",
                    self.labels[name].with_start()
                );
            }
            let chain = without_points(one.pieces.iter().map(|piece| piece.moved(scale, shift)));
            chains.push(if is_plain { chain } else { one.without_false_cracks(chain) });
        }
        let area = |(b, chain): (usize, &Vec<Piece>)| match self.boundaries[b].course {
            Course::Closed => moments(chain).0,
            Course::Slit => f64::MIN_POSITIVE,
            Course::Wall => 0.0,
        };
        let areas: Vec<f64> = chains.iter().enumerate().map(area).collect();
        let outer = (0..areas.len()).max_by(|&a, &b| areas[a].abs().total_cmp(&areas[b].abs())).filter(|_| is_enclosed);
        for (name, chain) in chains.iter_mut().enumerate() {
            if (areas[name] > 0.0) != (outer == Some(name)) {
                *chain = reversed(chain);
            }
        }
        Ok((chains, frame, outer))
    }

    /// The checked boundaries: as a domain if they need no unfolding.
    fn checked(
        &self,
        chains: Vec<Vec<Piece>>,
        frame: Frame,
        outer: Option<usize>,
        is_plain: bool,
        control: &Control,
    ) -> Result<Checked> {
        let labels = &self.labels;
        if is_plain {
            let domain = Domain::new(chains);
            Boundaries { domain: &domain, original: None, frame, outer, labels }.check(control)?;
            return Ok(Checked::Plain(domain));
        }
        let chain = |(b, pieces): (usize, Vec<Piece>)| Chain {
            is_wall: self.boundaries[b].course == Course::Wall,
            ..Chain::closed(pieces)
        };
        let (mut chains, period): (Vec<Chain>, _) =
            (chains.into_iter().enumerate().map(chain).collect(), self.period.map(|period| period / frame.unit));
        match period {
            Some(period) => check_periods(&chains, period, control)?,
            None => give_rays(&mut chains, frame),
        }
        let original = Original::new(chains, period);
        Boundaries { domain: &original.domain, original: Some(&original), frame, outer, labels }.check(control)?;
        self.check_tips(&original, frame)?;
        Ok(Checked::Folded(Box::new(original)))
    }

    /// Refuses a crack that goes out of the region.
    fn check_tips(&self, Original { domain, twins, .. }: &Original, frame: Frame) -> Result<()> {
        // A wall's own points do not say which way its tips turn. But the two turns at the root of a crack on the left
        // make half a turn more than the wall's own.
        let leaves_right = |&root: &usize| {
            let Some(twin) = twins.of(root).filter(|_| twins.of(domain.previous(root)).is_none()) else { return false };
            let [before, out, after] =
                [domain.previous(root), root, domain.next(twin.other)].map(|j| &domain.pieces[j]);
            let turns = out.joint.turn() + after.joint.turn() - (after.velocity(0.0) / before.velocity(1.0)).arg();
            self.boundaries[domain.loop_of(root)].course == Course::Wall && turns < 0.0
        };
        let behind = (0..domain.pieces.len()).find(leaves_right).unwrap_or(usize::MAX);
        let is_behind = |&tip: &usize| domain.pieces[tip].joint.turn() > 0.0 || tip > behind;
        let Some(tip) = twins.tips(domain).find(is_behind) else { return Ok(()) };
        let (label, piece) = (&self.labels[domain.loop_of(tip)], &domain.pieces[tip]);
        let is_drawn = piece.t[0] != piece.t[1];
        let ends = piece.between.filter(|_| is_drawn).map(|ends| ends[usize::from(piece.t[0] > piece.t[1])]);
        fail!(
            Geometry,
            "boundary {label} turns back on itself at {}{}, and encloses no area there; a crack must run into the region, so remove the spike{}",
            ends.map_or(String::new(), |index| format!("{}, ", label.point(index))),
            label.show(frame.outward(piece.start)),
            label.remedy(Fault::Blemish)
        )
    }

    /// The region with its ends closed or its period rolled up.
    fn draft<'a>(
        &self,
        original: Original,
        extent: Extent,
        marks: &[Mark],
        frame: Frame,
        control: &'a Control,
    ) -> Result<Draft<'a>> {
        let (walls, lattice): (Vec<usize>, _) = (original.walls().collect(), original.lattice);
        let [first, last] = [0.0, 1.0].map(|t| walls.first().map(|&wall| original.param_of_t(wall, t)));
        let ends = match (extent, &walls[..]) {
            (Extent::HalfPlane, []) => vec![marks[0].vertex, marks[2].vertex],
            (Extent::Strip, []) => vec![marks[0].vertex, marks[1].vertex],
            (Extent::HalfPlane, _) if lattice.is_none() => first.iter().map(|first| first.piece).collect(),
            _ => Vec::new(),
        };
        for &vertex in &ends {
            let (piece, domain) = (&original.domain.pieces[vertex], &original.domain);
            let at = self.labels[domain.loop_of(vertex)].show(frame.outward(piece.start));
            if original.twins.is_shared(domain, vertex) {
                fail!(
                    Geometry,
                    "the wall's first point, {at}, is to go to 0 but has two sides; start the wall at a point off the crack or plate"
                );
            }
            if PI - piece.joint.turn() < NARROWEST_END {
                fail!(
                    Geometry,
                    "the corner at {at} is a cusp, too narrow to go to 0 or to infinity; choose a corner of over {NARROWEST_END} radians"
                );
            }
        }
        let along = walls.first().map(|&wall| original.chains[wall].ends()).map(|[start, end]| end - start);
        let rays = walls.first().and_then(|&wall| original.chains[wall].rays);
        let mut draft = Draft::new(original, if extent == Extent::Walled { MIXED_DECAY } else { MAP_DECAY }, control);
        match (lattice, &walls[..], &ends[..]) {
            (Some(cell), ..) => {
                draft.roll_up(cell, along.map_or(1.0, |along| dot(along, cell.period).signum()))?;
                draft.origin = first;
            }
            (_, &[lower, upper], _) => {
                draft.between_walls([lower, upper])?;
                draft.origin = first;
            }
            (_, &[wall], []) => draft.along_wall(wall)?,
            (_, &[wall], &[vertex]) => {
                draft.beside_wall(wall, vertex)?;
                draft.origin =
                    last.filter(|_| rays.is_some_and(|[back, on]| opening((C::ZERO, on), (C::ZERO, back)) != PI));
            }
            (.., &[from, to]) => {
                draft.between_corners([from, to])?;
                draft.origin = (extent == Extent::HalfPlane).then(|| Parameter::vertex(marks[1].vertex));
            }
            _ => {}
        }
        Ok(draft)
    }
}

/// Gives each wall its rays. Those that part by no more than rounding are made exactly parallel.
fn give_rays(chains: &mut [Chain], frame: Frame) {
    let walls: Vec<usize> = (0..chains.len()).filter(|&b| chains[b].is_wall).collect();
    let ray = |piece: &Piece, s: f64| {
        let blur = PARALLEL * EPS * (piece.start.l1_norm().max(1.0) + frame.remoteness()) / piece.length;
        (unit(piece.velocity(s)) * (2.0 * s - 1.0), blur)
    };
    let own = |b: usize| [ray(&chains[b].pieces[0], 0.0), ray(&chains[b].pieces[chains[b].pieces.len() - 1], 1.0)];
    let rays: Vec<[(C, f64); 2]> = walls.iter().map(|&b| own(b)).collect();
    for (k, &wall) in walls.iter().enumerate() {
        let ((back, blur), (facing, more)) = (rays[k][0], rays[(k + walls.len() - 1) % walls.len()][1]);
        let is_parallel = cross(facing, back).abs() <= (blur + more).min(1e-9);
        let back = if is_parallel { facing * dot(facing, back).signum() } else { back };
        // The two sides of a plate are one ray.
        let is_plate = chains[wall].ends()[0] == chains[wall].ends()[1];
        chains[wall].rays = Some([back, if is_plate { back } else { rays[k][1].0 }]);
    }
}

/// Refuses boundaries that reach too many periods along or across.
fn check_periods(chains: &[Chain], period: C, control: &Control) -> Result<()> {
    let cell = Original::cell(chains, period);
    let along = Bounds::of(chains.iter().flat_map(|chain| &chain.pieces).map(|piece| piece.start / period)).extent().re;
    if cell.depth() > limits::PERIODS_ACROSS {
        fail!(
            Limit,
            "the boundaries reach {:.1} periods across, past the limit of {}; those over 6 periods apart do not feel each other, so map them one at a time",
            cell.depth(),
            limits::PERIODS_ACROSS
        );
    }
    let depth = |b: usize| (b, Original::cell(&chains[b..=b], period).depth());
    if let Some((b, depth)) = (0..chains.len()).map(depth).find(|found| found.1 > limits::PERIODS_ACROSS_ONE) {
        fail!(
            Limit,
            "boundary {b} reaches {depth:.1} periods across, past the limit of {}; take two or more periods as one, with a copy of each boundary in each",
            limits::PERIODS_ACROSS_ONE
        );
    }
    if along > limits::PERIODS {
        fail!(
            Limit,
            "the boundaries reach {along:.0} periods along, past the limit of {}; give them all near one period",
            limits::PERIODS
        );
    }
    let copies = |chain: &Chain| chain.pieces.len() * Original::translates(chain, &cell).count();
    control.afford(chains.iter().map(copies).sum::<usize>() * BYTES_PER_PIECE, "repeating the region")
}

/// The same closed chain from the same first point, the other way round.
fn reversed(chain: &[Piece]) -> Vec<Piece> {
    let reverse = |j: usize| Piece { joint: chain[(j + 1) % chain.len()].joint.reversed(), ..chain[j].part(1.0, 0.0) };
    (0..chain.len()).rev().map(reverse).collect()
}
