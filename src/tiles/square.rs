//! Decides what one square becomes: a tile, two faces of a boundary, or four smaller squares.

use super::lookup::Code;
use super::polynomial::{Polynomial, Tile};
use super::seam::{self, Seam};
use super::series::{Circle, Series};
use super::strand::{Cubic, Fine, Strand};
use crate::geometry::{Bounds, C, Domain, EPS, Frame, Lattice, Parameter, ZERO, abs};
use std::f64::consts::SQRT_2;

/// Dipoles that cancel each other leave up to this many times the rounding of their sum.
const NOISE: f64 = 1e3;

/// A map or a potential to be tiled, in our coordinates.
pub(crate) trait Source: Sync {
    fn domain(&self) -> &Domain;
    /// Whether a piece of the boundary has the domain on both sides.
    fn is_slit(&self, piece: usize) -> bool;
    /// The distance from the boundary, negative outside.
    fn depth(&self, z: C) -> f64;
    /// The value at a point well inside the domain.
    fn value(&self, z: C) -> Option<C>;
    /// Writes the values at points around a circle, continued from a point of the boundary inside it, or else from the
    /// centre. Nothing if the map is known to be singular inside.
    fn on_circle(&self, circle: Circle, from: Option<Parameter>, points: &[C], values: &mut [C]) -> Option<()>;
    /// The branch cuts through a circle from left to right, as `on_circle` continues the function from the left of them all.
    fn seams(&self, _circle: Circle, _from: Option<Parameter>) -> Vec<Seam> {
        Vec::new()
    }
    /// The error allowed in a value, given the least size of the derivative there.
    fn tolerance(&self, value: C, derivative: f64) -> f64;
    /// How far outside, or inside if negative, a polynomial may serve, given the largest size of the derivative.
    fn overhang(&self, derivative: f64) -> f64;
    /// Whether the map has a quick way of its own all over a disk, which then needs no tiles.
    fn serves(&self, _circle: Circle) -> bool {
        false
    }
    /// Whether a disk holds the centre of a place that it serves.
    fn serves_within(&self, _circle: Circle) -> bool {
        false
    }
}

/// What the tiles cover.
#[derive(Clone, Copy)]
pub(crate) enum Cover {
    /// All of a bounded domain.
    Inside,
    /// The surroundings of some bodies, and by one more series all that lies beyond.
    Outside,
    /// This part of a domain with ends.
    Window(Bounds),
    /// One cell of a periodic domain, whose map grows with this slope from cell to cell.
    Cell(Lattice, C),
    /// The same for a function that has another slope far across the period, where the tiles do not answer.
    Period(Lattice, C),
}

/// What the tiles must know beside the map itself.
pub(crate) struct Survey {
    pub input: Frame,
    pub output: Frame,
    pub cover: Cover,
    /// How far outside a point is still accepted.
    pub slack: f64,
    pub dipoles: usize,
}

pub(super) struct Square {
    pub centre: C,
    /// The pieces of boundary that may come into its circle.
    pub pieces: Vec<usize>,
}

pub(super) enum Verdict<T> {
    Plain(Code),
    Inner(Box<T>),
    Edge(Vec<(Cubic, Option<Fine>, T)>),
    Split(Square),
}

pub(super) struct Builder<'a, S> {
    pub source: &'a S,
    pub survey: &'a Survey,
}

impl<S: Source> Builder<'_, S> {
    pub fn examine<T: Tile>(&self, centre: C, half: f64, candidates: &[usize]) -> Verdict<T> {
        let (domain, circle) = (self.source.domain(), Circle { centre, radius: 1.001 * SQRT_2 * half });
        match self.survey.cover {
            Cover::Window(window) if !window.meets(&Bounds::around(centre, half)) => return Verdict::Plain(Code::HARD),
            Cover::Cell(cell, _) | Cover::Period(cell, _) if !cell.meets(centre, circle.radius) => {
                return Verdict::Plain(Code::HARD);
            }
            // A larger square would reach past the copies of the boundary.
            Cover::Cell(cell, _) | Cover::Period(cell, _) if circle.radius > 0.7 * abs(cell.period) => {
                return Verdict::Split(Square { centre, pieces: candidates.to_vec() });
            }
            _ if self.source.serves(circle) => return Verdict::Plain(Code::HARD),
            _ => {}
        }
        let near = |&piece: &usize| {
            domain.pieces[piece].nearest(centre, circle.radius).map(|(s, distance)| (distance, Parameter { piece, s }))
        };
        let mut nearby: Vec<(f64, Parameter)> =
            candidates.iter().filter_map(near).filter(|closest| closest.0 < circle.radius).collect();
        let found = if nearby.is_empty() {
            match self.source.depth(centre) {
                depth if depth > 0.0 => self.inner(circle, depth),
                depth if -depth > circle.radius + self.survey.slack => Some(Verdict::Plain(Code::OUTSIDE)),
                _ => Some(Verdict::Plain(Code::HARD)),
            }
        } else {
            nearby.sort_by(|a, b| a.0.total_cmp(&b.0));
            self.edge(circle, half, &nearby)
        };
        found.unwrap_or_else(|| {
            Verdict::Split(Square { centre, pieces: nearby.iter().map(|closest| closest.1.piece).collect() })
        })
    }

    /// A tile with no boundary in it, whose centre is `depth` inside.
    fn inner<T: Tile>(&self, circle: Circle, depth: f64) -> Option<Verdict<T>> {
        let (series, derivative) = self.series(circle, None)?;
        let margin = -self.source.overhang(derivative);
        if depth - circle.radius < margin {
            return (circle.radius < margin).then_some(Verdict::Plain(Code::HARD));
        }
        let (seams, output) = (self.source.seams(circle, None), self.survey.output);
        if seams.is_empty() {
            return Some(Verdict::Inner(Box::new(series.tile(circle, output))));
        }
        let faces = seam::faces(&seams, series, circle.radius)?.into_iter();
        Some(Verdict::Edge(faces.map(|(test, series)| (test, None, series.tile(circle, output))).collect()))
    }

    /// A tile with one strand of boundary, or two back to back.
    fn edge<T: Tile>(&self, circle: Circle, half: f64, nearby: &[(f64, Parameter)]) -> Option<Verdict<T>> {
        let (domain, mut strands) = (self.source.domain(), Vec::<Strand>::new());
        for &(_, param) in nearby {
            if !strands.iter().any(|strand| strand.holds(domain, param)) {
                strands.push(Strand::new(domain, param, circle.radius).filter(|_| strands.len() < 2)?);
            }
        }
        if let [a, b] = &strands[..] {
            let is_behind = |a: &Strand, b: &Strand| a.inside_test.height(domain.point(b.param)) < -a.band;
            let one_slit =
                self.source.is_slit(a.param.piece) && domain.loop_of(a.param.piece) == domain.loop_of(b.param.piece);
            if !(one_slit || (is_behind(a, b) && is_behind(b, a))) {
                return None;
            }
        }
        let mut faces = Vec::new();
        for strand in &strands {
            let Some((circle, from)) = strand.cover(domain, circle.centre, half) else { continue };
            let (series, derivative) =
                self.source.seams(circle, from).is_empty().then(|| self.series(circle, from))??;
            let polynomial = series.tile(circle, self.survey.output);
            if -self.source.overhang(derivative) > 0.2 * circle.radius {
                continue;
            }
            // Between two faces there may be no room for doubt about the side.
            let room = match &strands[..] {
                _ if self.source.is_slit(strand.param.piece) => 0.0,
                [a, b] => a.thickness(domain, b).min(b.thickness(domain, a)).max(0.0) / 8.0,
                _ => f64::INFINITY,
            };
            let rounding = 32.0 * EPS * (1.0 + abs(circle.centre) + self.survey.input.remoteness());
            let overhang = self.source.overhang(derivative).min(room - rounding).min(0.01 * circle.radius);
            let fine = (2.0 * strand.band > overhang.abs()).then(|| strand.fine(domain)).flatten();
            let fine = fine.map(|(test, band)| test.raised(band - overhang));
            faces.push((strand.inside_test.raised(strand.band - overhang), fine, polynomial));
        }
        Some(if faces.is_empty() { Verdict::Plain(Code::HARD) } else { Verdict::Edge(faces) })
    }

    /// The series of a disk if it is good enough, and a bound on its derivative.
    fn series<T: Tile>(&self, circle: Circle, from: Option<Parameter>) -> Option<(Series<T>, f64)> {
        let series = Series::<T>::new(circle, |points, values| self.source.on_circle(circle, from, points, values))?;
        let [least, most] = series.derivative_bounds().map(|derivative| derivative / circle.radius);
        let rounding = 4.0 * EPS * (abs(series.value()) + most * (abs(circle.centre) + circle.radius));
        let allowed = self.source.tolerance(series.value(), least) + rounding - series.rounding();
        let is_noise = series.tail() <= (4.0 * allowed).min(NOISE * rounding) && series.is_noise();
        (series.tail() <= allowed || is_noise).then_some((series, most))
    }

    /// The polynomial in 1/x of value/x, where x is measured from the middle, and the radius beyond which it serves.
    pub fn far_field(&self) -> Option<(Polynomial, f64)> {
        let (domain, output) = (self.source.domain(), Frame { shift: ZERO, ..self.survey.output });
        let centre = domain.bounds.centre();
        (0..12).map(|j| domain.size() * 1.4f64.powi(j)).find_map(|radius| {
            let series = Series::new(Circle { centre: ZERO, radius: 1.0 / radius }, |inverses, values| {
                for (value, inverse) in values.iter_mut().zip(inverses) {
                    *value = self.source.value(centre + inverse.inv())? * inverse;
                }
                Some(())
            })?;
            let allowed = self.source.tolerance(series.value() * radius, abs(series.value())) / radius
                + 8.0 * EPS * abs(series.value());
            (series.tail() <= allowed).then(|| (series.tile(Circle { centre, radius: 1.0 / radius }, output), radius))
        })
    }
}
