//! The image of a fitted map: its exact circles, slits and sides, and which boundary point goes where on them.

use super::analytic::Analytic;
use super::plan::{Plan, Role, Side, Slits, Target};
use crate::control::Control;
use crate::error::{Result, fail};
use crate::geometry::{C, Domain, EPS, Foot, I, Joint, Piece, Place, Setting, abs, cross, dot, first_contact, show};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// The angle of one piece of a circle, at which its Taylor series is good to rounding.
const ARC: f64 = 0.25;
/// A point within this many roundings of a slit is on it.
const ON_SLIT: f64 = 16.0;
/// Over less of the boundary than this, positions that turn back are the rounding next to a corner.
const SHORTEST_FOLD: f64 = 1e-6;
/// A slit may stray this many errors out of the image before the image counts as overlapping.
const STRAY: f64 = 20.0;
/// No position on a track is larger: the image's near parts would be lost in its rounding.
const FURTHEST: f64 = 1e12;

/// The circle or line on which a stretch of boundary lands. A position on it is an angle or a length.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Track {
    Circle(f64),
    Line { direction: C, level: f64 },
}

impl Track {
    pub fn point(self, position: f64) -> C {
        match self {
            Self::Circle(radius) => C::from_polar(radius, position),
            Self::Line { direction, level } => direction * C::new(position, level),
        }
    }

    /// The position of the point nearest to `w`; on a circle, within half a turn of `near`.
    pub fn position(self, w: C, near: f64) -> f64 {
        match self {
            Self::Circle(_) => w.arg() + TAU * ((near - w.arg()) / TAU).round(),
            Self::Line { direction, .. } => dot(direction, w),
        }
    }

    /// The length of a unit of position.
    pub fn stretch(self) -> f64 {
        if let Self::Circle(radius) = self { radius } else { 1.0 }
    }

    fn pieces(self, from: f64, to: f64, turn: f64) -> Vec<Piece> {
        let mut pieces: Vec<Piece> = match self {
            Self::Circle(radius) => {
                let count = ((to - from).abs() / ARC).ceil();
                let at = |j: u32| from + (to - from) * (f64::from(j) / count);
                (0..count as u32).map(|j| Piece::arc(radius, at(j), at(j + 1))).collect()
            }
            Self::Line { .. } => {
                // A radial slit can span many powers of ten, and one piece is only as exact as its far end.
                let count = if from.min(to) > 0.5 { ((to / from).ln().abs() / 2.0).ceil().max(1.0) as u32 } else { 1 };
                let at =
                    |j: u32| if j == count { to } else { from * (to / from).powf(f64::from(j) / f64::from(count)) };
                (0..count)
                    .map(|j| Piece::new(self.point(at(j)), self.point(at(j + 1)), &[], [at(j), at(j + 1)]))
                    .collect()
            }
        };
        pieces[0].joint = if turn == 0.0 { Joint::Smooth } else { Joint::Corner(turn) };
        pieces
    }
}

/// A stretch of boundary whose image runs one way along a track: a circle, a side, or one side of a slit.
#[derive(Clone, Debug)]
pub(crate) struct Bank {
    pub track: Track,
    /// Positions, which never turn back, and the places that go there.
    pub table: Vec<(f64, Place)>,
    /// The furthest that the computed positions did turn back.
    setback: f64,
}

impl Bank {
    fn new(domain: &Domain, track: Track, mut table: Vec<(f64, Place)>, [from, to]: [f64; 2]) -> Self {
        let (mut reached, mut since, mut setback) = (from, table[0].1, 0.0f64);
        for (position, place) in &mut table {
            reached = position.max(reached.min(to)).min(reached.max(to));
            if reached == *position {
                since = *place;
            } else if domain.span(since, *place) > SHORTEST_FOLD {
                setback = setback.max((reached - *position).abs() * track.stretch());
            }
            *position = reached;
        }
        let last = table.len() - 1;
        (table[0].0, table[last].0) = (from, to);
        Self { track, table, setback }
    }

    pub fn ends(&self) -> [f64; 2] {
        [self.table[0].0, self.table[self.table.len() - 1].0]
    }

    /// The two entries of the table round a position.
    pub fn bracket(&self, position: f64) -> [(f64, Place); 2] {
        let [from, to] = self.ends();
        let next = self
            .table
            .partition_point(|entry| (entry.0 - position) * (to - from) <= 0.0)
            .clamp(1, self.table.len() - 1);
        [self.table[next - 1], self.table[next]]
    }
}

#[derive(Debug)]
pub(crate) struct Image {
    /// Loop b is the image of boundary b. A slit is a loop too: out along its left side and back along its right.
    pub domain: Domain,
    pub roles: Vec<Role>,
    /// For each boundary, its banks in order.
    pub banks: Vec<Vec<Bank>>,
    /// For each piece of the image, which of its boundary's banks it belongs to.
    bank_of: Vec<usize>,
    /// How far from the origin the caller's coordinates put the image, which sets their rounding.
    remoteness: f64,
    /// The error of the map, by which a crowded slit can stick out of the image.
    error: f64,
}

impl Image {
    /// `places` are in order, and close enough together to follow the map.
    pub fn new(
        setting: &Setting,
        plan: &Plan,
        map: &Analytic,
        tracks: &[Track],
        places: &[Place],
        error: f64,
        control: &Control,
    ) -> Result<Self> {
        let domain = &setting.domain;
        let runs: Vec<&[Place]> = places.chunk_by(|a, b| domain.loop_of(a.piece) == domain.loop_of(b.piece)).collect();
        let roles: Vec<Role> = (0..runs.len()).map(|boundary| plan.role(setting, boundary)).collect();
        let walker = Walker { domain, map };
        let is_polygon = |boundary: usize| plan.request.target == Target::Rectangle && roles[boundary] == Role::Outer;
        let banks = control.map(runs.len(), 1, |b| match roles[b] {
            Role::Slit => walker.slit(tracks[b], runs[b]),
            _ if is_polygon(b) => walker.sides(setting, &tracks[runs.len()..], runs[b]),
            role => walker.circle(tracks[b], runs[b], if role == Role::Outer { TAU } else { -TAU }),
        })?;
        let (mut chains, mut bank_of) = (Vec::new(), Vec::new());
        for (boundary, banks) in banks.iter().enumerate() {
            let (mut chain, before) = (Vec::new(), bank_of.len());
            for (k, bank) in banks.iter().enumerate() {
                let [from, to] = bank.ends();
                let longest = if let Track::Circle(_) = bank.track { 4.0 * TAU } else { 1e30 };
                if roles[boundary] == Role::Slit && plan.request.slits == Slits::Radial && from.abs() >= FURTHEST {
                    fail!(
                        Accuracy,
                        "the radial slit of boundary {boundary} would reach past {FURTHEST:e}, since it shuts in the circle; use circular slits"
                    );
                }
                if !((1e-30..1e30).contains(&bank.track.stretch())
                    && from.abs() < FURTHEST
                    && (1e-300..longest).contains(&(to - from).abs()))
                {
                    fail!(
                        Accuracy,
                        "the fit is too poor to give boundary {boundary} an image; use more points or the automatic mode"
                    );
                }
                let turn = match roles[boundary] {
                    Role::Slit => -PI,
                    _ if is_polygon(boundary) => FRAC_PI_2 * f64::from(setting.marks[k].turn),
                    _ => 0.0,
                };
                chain.extend(bank.track.pieces(from, to, turn));
                bank_of.resize(before + chain.len(), k);
            }
            chains.push(chain);
        }
        Ok(Self {
            domain: Domain::new(chains),
            roles,
            banks,
            bank_of,
            remoteness: plan.image_frame(setting).remoteness(),
            error,
        })
    }

    /// Refuses a rectilinear image that is not a simple polygon with slits inside it.
    pub fn check_simple(&self, setting: &Setting, error: f64, control: &Control) -> Result<()> {
        let outer = setting.domain.loop_of(setting.marks[0].vertex);
        let mark = |k: usize| {
            show(setting.frame.outward(setting.domain.pieces[setting.marks[k % setting.marks.len()].vertex].start))
        };
        let remedy = "move the marked corners or change their turns";
        for (k, bank) in self.banks[outer].iter().enumerate() {
            let length = bank.ends()[1] - bank.ends()[0];
            if length.abs() <= 4.0 * error {
                fail!(
                    Accuracy,
                    "crowding shrinks the side between the marked corners at {} and {} to below the error, {error:.1e}; move them apart or tighten the tolerance",
                    mark(k),
                    mark(k + 1)
                );
            }
            if length < 0.0 || bank.setback > STRAY * error {
                fail!(
                    Geometry,
                    "the image overlaps itself: the side between the marked corners at {} and {} folds back; {remedy}",
                    mark(k),
                    mark(k + 1)
                );
            }
        }
        let pieces = self.domain.loops[outer].pieces.clone();
        let rim = Domain::new(vec![self.domain.pieces[pieces.clone()].to_vec()]);
        if let Some(contact) = first_contact(&rim, |_, _| true, control)? {
            let [a, b] = contact.places.map(|place| mark(self.bank_of[pieces.start + place.piece]));
            fail!(
                Geometry,
                "the image overlaps itself: the sides that follow the marked corners at {a} and {b} meet; {remedy}"
            );
        }
        for (hole, banks) in self.banks.iter().enumerate().filter(|&(hole, _)| hole != outer) {
            let is_outside = |end: f64| rim.depth_from(0, banks[0].track.point(end)) < -STRAY * error;
            if banks.iter().any(|bank| bank.setback > STRAY * error) || banks[0].ends().into_iter().any(is_outside) {
                fail!(Geometry, "the image overlaps itself at the slit of boundary {hole}; {remedy}");
            }
        }
        Ok(())
    }

    pub fn is_slit(&self, piece: usize) -> bool {
        self.roles[self.domain.loop_of(piece)] == Role::Slit
    }

    /// The bank and the position on it of a place of the image.
    pub fn bank(&self, place: Place) -> (&Bank, f64) {
        let banks = &self.banks[self.domain.loop_of(place.piece)];
        (&banks[self.bank_of[place.piece]], self.domain.pieces[place.piece].parameter(place.s))
    }

    /// The nearest point of the image's boundary: of a slit, on the side that faces `w`.
    pub fn foot(&self, w: C) -> Foot {
        let foot = self.domain.foot(w);
        if !self.is_slit(foot.place.piece) {
            return foot;
        }
        let rim = self.domain.foot_among(w, 1.001 * foot.distance + STRAY * self.error, |piece| !self.is_slit(piece));
        if let Some(rim) = rim.filter(|rim| !rim.inside) {
            return rim;
        }
        let way = if self.bank_of[foot.place.piece] == 0 { 1.0 } else { -1.0 };
        let left = way * cross(self.domain.tangent(foot.place), w - self.domain.point(foot.place));
        let side = if left >= -ON_SLIT * EPS * (abs(w).max(1.0) + self.remoteness) { Side::Left } else { Side::Right };
        Foot { place: self.on_side(foot.place, side), inside: true, ..foot }
    }

    /// The same point of a slit, on the given side.
    pub fn on_side(&self, place: Place, side: Side) -> Place {
        let pieces = &self.domain.loops[self.domain.loop_of(place.piece)].pieces;
        let opposite = Place { piece: pieces.start + pieces.end - 1 - place.piece, s: 1.0 - place.s };
        if (self.bank_of[place.piece] == 0) == (side == Side::Left) { place } else { opposite }
    }

    pub fn memory(&self) -> usize {
        self.domain.memory() + self.banks.iter().flatten().map(|bank| size_of_val(&bank.table[..])).sum::<usize>()
    }
}

/// Follows the image of a boundary.
struct Walker<'a> {
    domain: &'a Domain,
    map: &'a Analytic,
}

impl Walker<'_> {
    fn image(&self, place: Place) -> (C, C) {
        let z = self.domain.point(place);
        self.map.at::<true>(z, z)
    }

    fn follow(&self, track: Track, places: impl Iterator<Item = Place>, from: f64) -> Vec<(f64, Place)> {
        let step = |near: &mut f64, place: Place| {
            *near = track.position(self.image(place).0, *near);
            Some((if near.is_finite() { *near } else { f64::MAX }, place))
        };
        places.scan(from, step).collect()
    }

    fn circle(&self, track: Track, places: &[Place], turn: f64) -> Vec<Bank> {
        let table = self.follow(track, places.iter().chain(&places[..1]).copied(), 0.0);
        let from = table[0].0;
        vec![Bank::new(self.domain, track, table, [from, from + turn])]
    }

    fn sides(&self, setting: &Setting, tracks: &[Track], places: &[Place]) -> Vec<Bank> {
        let count = tracks.len();
        let side = |k: usize| {
            let [start, end] = [k, (k + 1) % count].map(|k| Place::vertex(setting.marks[k].vertex));
            let [first, last] = [start, end].map(|place| places.partition_point(|other| *other < place));
            let between = places.iter().cycle().skip(first).take((last + places.len() - first) % places.len());
            let table = self.follow(tracks[k], between.copied().chain([end]), 0.0);
            Bank::new(
                self.domain,
                tracks[k],
                table,
                [k + count - 1, k + 1].map(|other| tracks[k].position(tracks[other % count].point(0.0), 0.0)),
            )
        };
        (0..count).map(side).collect()
    }

    /// The left side, from the least position to the greatest, and then the right.
    fn slit(&self, track: Track, places: &[Place]) -> Vec<Bank> {
        let (table, n) = (self.follow(track, places.iter().copied(), 0.0), places.len());
        let tips = [-1.0, 1.0].map(|way| {
            let peak = (0..n).max_by(|&a, &b| (way * table[a].0).total_cmp(&(way * table[b].0))).unwrap_or(0);
            self.tip(track, &table, peak, way)
        });
        // Crowding can shrink a slit to nothing, but a piece must have a length.
        let low = tips[0].1.0;
        let high = tips[1].1.0.max(low + 64.0 * EPS * track.point(low).norm().max(1.0) / track.stretch());
        let bank = |(first, start): (usize, (f64, Place)), (last, end): (usize, (f64, Place)), ends: [f64; 2]| {
            let between = table.iter().cycle().skip(first).take((last + n - first) % n).copied();
            Bank::new(self.domain, track, std::iter::once(start).chain(between).chain([end]).collect(), ends)
        };
        vec![bank(tips[0], tips[1], [low, high]), bank(tips[1], tips[0], [high, low])]
    }

    /// Where the image turns back near entry `peak`, and the index of the entry after that.
    fn tip(&self, track: Track, table: &[(f64, Place)], peak: usize, way: f64) -> (usize, (f64, Place)) {
        let (n, domain, (near, middle)) = (table.len(), self.domain, table[peak]);
        // Two entries each way, since the next one may be the same point up to rounding.
        let mut bracket =
            [-domain.span(table[(peak + n - 2) % n].1, middle), domain.span(middle, table[(peak + 2) % n].1)];
        for _ in 0..50 {
            let step = (bracket[0] + bracket[1]) / 2.0;
            let place = domain.advance(middle, step);
            let (w, slope) = self.image(place);
            let onward = if let Track::Line { direction, .. } = track { direction } else { I * w };
            bracket[usize::from(way * dot(onward, slope * domain.tangent(place)) < 0.0)] = step;
        }
        let place = domain.advance(middle, bracket[0]);
        let position = track.position(self.image(place).0, near);
        let tip = if way * (position - near) > 0.0 { (position, place) } else { (near, middle) };
        (table.partition_point(|entry| entry.1 <= tip.1) % n, tip)
    }
}
