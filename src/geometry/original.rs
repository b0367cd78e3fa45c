//! A region in its own plane, where boundaries may be two-sided, open or periodic: its closest points and inside test.

use super::domain::{ClosestPoint, Domain, Parameter};
use super::lattice::Lattice;
use super::piece::{Joint, Piece};
use super::plane::{Bounds, C, EPS, I, ZERO, abs, cross, dot};
use super::twins::Twins;
use std::ops::Range;

/// The ends of the pieces that stand for a ray, in sizes. Each is as exact as its own coordinates.
const RAY: [f64; 5] = [0.0, 1.0, 4.0, 16.0, 64.0];
/// Within this many sizes, no closest point lies past those pieces.
const NEAR: f64 = 24.0;
/// A point within this many roundings of a slit is on it.
const ON_SLIT: f64 = 16.0;
/// Rounding may put the inverse of a point this many sizes across a slit.
const BESIDE: f64 = 1e-9;
/// Periods beside the cell whose boundaries may be the closest to it, or come into a tile over it.
const MARGIN: f64 = 1.5;

/// A chain with the region on its left.
#[derive(Clone, Debug)]
pub(crate) struct Chain {
    pub pieces: Vec<Piece>,
    pub is_wall: bool,
    /// The outward directions of the rays before and after a wall that is not periodic.
    pub rays: Option<[C; 2]>,
}

impl Chain {
    pub fn closed(pieces: Vec<Piece>) -> Self {
        Self { pieces, is_wall: false, rays: None }
    }

    /// Its first and last points.
    pub fn ends(&self) -> [C; 2] {
        [self.pieces[0].start, self.pieces[self.pieces.len() - 1].end]
    }

    fn with_rays(&self, size: f64) -> Vec<Piece> {
        let (Some(rays), ends) = (self.rays, self.ends()) else { return self.pieces.clone() };
        let ray = |end: usize| {
            let at = move |j: usize| ends[end] + rays[end] * (RAY[j] * size);
            let between = self.pieces[end * (self.pieces.len() - 1)].between;
            (1..RAY.len()).map(move |j| Piece { between, ..Piece::new(at(j - 1), at(j), &[], [end as f64; 2]) })
        };
        let mut pieces: Vec<Piece> = ray(0).rev().map(|piece| piece.part(1.0, 0.0)).collect();
        pieces.extend(self.pieces.iter().cloned().chain(ray(1)));
        // A spline's curvature jumps where the ray begins.
        let last = &self.pieces[self.pieces.len() - 1];
        pieces[RAY.len() - 1 + self.pieces.len()].joint =
            if last.is_line() { Joint::Smooth } else { Joint::Corner(0.0) };
        pieces
    }
}

/// The closest point of the boundary.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Foot {
    /// Among the pieces of one period. Far along a ray, it is the ray's nearest piece.
    pub param: Parameter,
    pub point: C,
    /// The distance, negative outside.
    pub depth: f64,
}

impl Foot {
    pub(super) fn of(domain: &Domain, closest: ClosestPoint) -> Self {
        Self { param: closest.param, point: domain.point(closest.param), depth: closest.depth() }
    }
}

/// Some translates of every boundary, with each wall's joined into one chain.
#[derive(Debug)]
struct Copies {
    domain: Domain,
    twins: Twins,
    /// For each piece, the one that it is a copy of.
    models: Vec<usize>,
}

#[derive(Debug)]
pub(crate) struct Original {
    pub chains: Vec<Chain>,
    /// Loop b is chain b with its rays. Its bounds are those of the chains alone.
    pub domain: Domain,
    pub twins: Twins,
    pub lattice: Option<Lattice>,
    copies: Option<Copies>,
}

fn points(pieces: &[Piece]) -> impl Iterator<Item = C> + Clone {
    pieces.iter().flat_map(|piece| [0.0, 0.25, 0.5, 0.75, 1.0].map(|s| piece.point(s)))
}

impl Original {
    /// The cell that holds some periodic chains.
    pub fn cell(chains: &[Chain], period: C) -> Lattice {
        Lattice::new(period, chains.iter().flat_map(|chain| points(&chain.pieces)))
    }

    /// The translates of a chain that come near the cell, in the order in which a wall runs through them.
    pub fn translates(chain: &Chain, lattice: &Lattice) -> impl Iterator<Item = C> + use<> {
        let along = Bounds::of(points(&chain.pieces).map(|z| lattice.coordinates(z)));
        let (first, last) = ((-0.5 - MARGIN - along.high.re).floor(), (0.5 + MARGIN - along.low.re).ceil());
        let ([start, end], period) = (chain.ends(), lattice.period);
        let is_against = dot(end - start, period) < 0.0;
        (0..=(last - first) as u32).map(f64::from).map(move |k| period * if is_against { last - k } else { first + k })
    }

    pub fn new(chains: Vec<Chain>, period: Option<C>) -> Self {
        let bounds = chains
            .iter()
            .flat_map(|chain| &chain.pieces)
            .fold(Bounds::EMPTY, |all, piece| all.with(piece.sampled_bounds()));
        let domain =
            Domain::new(chains.iter().map(|chain| chain.with_rays(bounds.diagonal())).collect()).within(bounds);
        let lattice = period.map(|period| Self::cell(&chains, period));
        let copies = lattice.map(|lattice| {
            let (mut all, mut models) = (Vec::<Vec<Piece>>::new(), Vec::new());
            for (chain, one) in chains.iter().zip(&domain.loops) {
                for (k, shift) in Self::translates(chain, &lattice).enumerate() {
                    all.extend((k == 0 || !chain.is_wall).then(Vec::new));
                    let last = all.len() - 1;
                    all[last].extend(chain.pieces.iter().map(|piece| piece.moved(1.0, shift)));
                    models.extend(one.pieces.clone());
                }
            }
            let domain = Domain::new(all).within(bounds);
            Copies { twins: Twins::new(&domain), domain, models }
        });
        Self { twins: Twins::new(&domain), chains, domain, lattice, copies }
    }

    /// The same point in the cell, if there is a period.
    pub fn reduce(&self, z: C) -> C {
        self.lattice.map_or(z, |cell| cell.reduce(z))
    }

    pub fn size(&self) -> f64 {
        self.domain.size()
    }

    pub fn walls(&self) -> impl Iterator<Item = usize> {
        (0..self.chains.len()).filter(|&b| self.chains[b].is_wall)
    }

    /// The pieces of a boundary without its rays.
    pub fn given(&self, boundary: usize) -> Range<usize> {
        let (all, own) = (&self.domain.loops[boundary].pieces, self.chains[boundary].pieces.len());
        let first = all.start + (all.len() - own) / 2;
        first..first + own
    }

    /// All the boundary that comes near the cell, or near the given points, with its twins.
    pub fn unrolled(&self) -> (&Domain, &Twins) {
        self.copies.as_ref().map_or((&self.domain, &self.twins), |copies| (&copies.domain, &copies.twins))
    }

    /// The point of one period for a point of the unrolled boundary.
    pub fn model(&self, param: Parameter) -> Parameter {
        self.copies.as_ref().map_or(param, |copies| Parameter { piece: copies.models[param.piece], ..param })
    }

    /// A point of the unrolled boundary as its own closest point.
    pub fn foot_at(&self, param: Parameter) -> Foot {
        Foot { param: self.model(param), point: self.unrolled().0.point(param), depth: 0.0 }
    }

    /// The closest point to `z`, which lies in or near the cell if there is one. A point on a slit is on its left side,
    /// given that the caller's coordinates are rounded to `remoteness` of our units.
    pub fn closest(&self, z: C, remoteness: f64) -> Foot {
        self.closest_among(z, remoteness, |_| true)
    }

    /// The same among the boundaries that are `wanted`.
    pub fn closest_among(&self, z: C, remoteness: f64, wanted: impl Fn(usize) -> bool) -> Foot {
        let (centre, size) = (self.domain.bounds.centre(), self.size());
        let (distance, blur) = (abs(z - centre), ON_SLIT * (self.domain.rounding(z) + EPS * remoteness));
        if self.lattice.is_some() || distance <= NEAR * size {
            return self.nearest(z, blur, &wanted);
        }
        let on_ray = self.on_rays(z, blur, &wanted).filter(|foot| foot.depth.abs() < distance / 4.0);
        on_ray.unwrap_or_else(|| {
            // From far away all of the boundary is equally near, up to rounding. No ray lies between these two points.
            let foot = self.nearest(centre + (z - centre) * (NEAR * size / distance), 0.0, &wanted);
            Foot { depth: abs(z - foot.point).copysign(foot.depth), ..foot }
        })
    }

    fn nearest(&self, z: C, blur: f64, wanted: &impl Fn(usize) -> bool) -> Foot {
        let (domain, twins) = self.unrolled();
        let found = domain.closest_among(z, f64::INFINITY, |piece| {
            wanted(self.domain.loop_of(self.model(Parameter::vertex(piece)).piece))
        });
        let Some(ClosestPoint { param, distance, inside }) = found else {
            return Foot { param: Parameter::vertex(0), point: ZERO, depth: f64::NEG_INFINITY };
        };
        let foot = |param: Parameter, inside: bool| Foot {
            depth: if inside { distance } else { -distance },
            ..self.foot_at(param)
        };
        // The pieces that meet at a junction are all equally near it, and at most one of them has `z` on its left.
        let junction = [(param.piece, param.s == 0.0), (domain.next(param.piece), param.s == 1.0)];
        let junction = junction.into_iter().find(|&(vertex, is_at)| is_at && twins.is_shared(domain, vertex));
        if let Some((vertex, _)) = junction.filter(|_| distance > blur) {
            let onward = std::iter::successors(Some(vertex), |&k| Some(domain.next(twins.of(k)?.other)));
            let back = std::iter::successors(Some(vertex), |&k| Some(twins.of(domain.previous(k))?.other));
            let holds = |&k: &usize| domain.is_left(z, Parameter::vertex(k), distance);
            return onward
                .take(8)
                .chain(back.take(8))
                .find(holds)
                .map_or(foot(param, false), |k| foot(Parameter::vertex(k), true));
        }
        // A slit has no inside for a tip to hide, so along a piece its own tangent tells the side.
        let is_along = twins.of(param.piece).is_some() && 0.0 < param.s && param.s < 1.0;
        let inside = if is_along { cross(domain.tangent(param), z - domain.point(param)) >= 0.0 } else { inside };
        match twins.of(param.piece) {
            Some(twin) if if distance <= blur { !twin.is_outward } else { !inside } => {
                foot(Parameter { piece: twin.other, s: 1.0 - param.s }, true)
            }
            twin => foot(param, inside || twin.is_some()),
        }
    }

    fn on_rays(&self, z: C, blur: f64, wanted: &impl Fn(usize) -> bool) -> Option<Foot> {
        let ray = |b: usize, end: usize| {
            let (from, direction, given) = (self.chains[b].ends()[end], self.chains[b].rays?[end], self.given(b));
            let (along, left) = (dot(direction, z - from), cross(direction, z - from));
            let param = [Parameter::vertex(given.start - 1), Parameter { piece: given.end, s: 1.0 }][end];
            let foot = Foot { param, point: from + direction * along, depth: [-left, left][end] };
            (along > 0.0).then_some((foot, -left.signum() * cross(direction, from)))
        };
        // Parallel rays are equally near up to rounding, but their own places tell. The two sides of a plate are one ray.
        let nearer = |a: &(Foot, f64), b: &(Foot, f64)| match a.0.depth.abs() - b.0.depth.abs() {
            gap if gap.abs() > blur => gap.total_cmp(&0.0),
            _ if a.1 != b.1 && a.0.depth.abs() > blur => a.1.total_cmp(&b.1),
            _ => b.0.depth.total_cmp(&a.0.depth),
        };
        let feet = self.walls().filter(|&b| wanted(b)).flat_map(|b| [ray(b, 0), ray(b, 1)]).flatten();
        feet.min_by(nearer).map(|found| found.0)
    }

    /// A point that belongs beside this piece, or that `is_on` it. If rounding has put it on or across a slit, it is moved back off that.
    pub fn onto_side(&self, z: C, piece: usize, is_on: bool, remoteness: f64) -> C {
        let near = self.reduce(z);
        let (foot, blur) = (self.closest(near, remoteness), ON_SLIT * (self.domain.rounding(z) + EPS * remoteness));
        let within = if is_on { BESIDE * self.size() } else { blur };
        if self.twins.of(piece).is_none_or(|twin| twin.other != foot.param.piece) || foot.depth > within {
            return z;
        }
        z + (foot.point - near) - I * self.domain.tangent(foot.param) * (1.25 * blur)
    }

    /// The point of the caller's parameter `t` in \[0, 1\].
    pub fn param_of_t(&self, boundary: usize, t: f64) -> Parameter {
        let pieces = &self.domain.pieces;
        let last = self.given(boundary).rfind(|&j| pieces[j].t[0] < pieces[j].t[1]);
        match last.filter(|_| self.chains[boundary].is_wall && t >= 1.0) {
            Some(piece) => Parameter { piece, s: 1.0 },
            None => self.domain.param_of_t(boundary, t),
        }
    }

    pub fn memory(&self) -> usize {
        2 * self.domain.memory() + self.copies.as_ref().map_or(0, |copies| copies.domain.memory())
    }
}
