//! Grows the tree of tiles, level by level, until what is left is too small to matter.

use super::guard::{Guard, Strand};
use super::lookup::{BITS, Code, Face, Tiles, Window};
use super::polynomial::{Circle, Polynomial, SAMPLES, Series, instruction_set};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, C, Domain, EPS, Frame, Place, ZERO, abs};
use std::f64::consts::SQRT_2;

/// Tiles shrink towards a corner down to this share of the size, where even a clustered grid has few nodes.
const SMALLEST: f64 = 2e-6;
/// Up to this many polynomials (under 2 MB), and this many more a dipole, every level is worth having.
const CHEAP: usize = 5000;
const CHEAP_PER_DIPOLE: usize = 1;
/// Past that, levels are added while this share of the area is still left to the slow, exact evaluation.
const HARD_SHARE: f64 = 1e-3;
/// And never past this many times as many squares.
const MOST: usize = 40;

/// Dipoles that cancel each other leave up to this many times the rounding of their sum.
const NOISE: f64 = 1e3;

/// A map to be tiled, in our coordinates.
pub(crate) trait Source: Sync {
    fn domain(&self) -> &Domain;
    /// Whether a piece of the boundary has the domain on both sides.
    fn is_slit(&self, piece: usize) -> bool;
    /// The distance from the boundary, negative outside.
    fn depth(&self, z: C) -> f64;
    /// The value at a point well inside the domain.
    fn value(&self, z: C) -> Option<C>;
    /// The values round a circle, continued from a place of the boundary inside it, or else from the centre.
    /// Nothing if the map is known to be singular inside.
    fn round(&self, circle: Circle, from: Option<Place>) -> Option<[C; SAMPLES]>;
    /// The error allowed in a value, given the least size of the derivative there.
    fn tolerance(&self, value: C, slope: f64) -> f64;
    /// How far outside, or inside if negative, a polynomial may serve, given the largest size of the derivative.
    fn overhang(&self, slope: f64) -> f64;
}

/// What the tiles must know beside the map itself.
pub(crate) struct Survey {
    pub input: Frame,
    pub output: Frame,
    pub bounded: bool,
    /// How far outside a point is still accepted.
    pub slack: f64,
    pub dipoles: usize,
}

struct Square {
    centre: C,
    /// The pieces of boundary that may come into its circle.
    pieces: Vec<usize>,
}

enum Verdict {
    Plain(Code),
    Inner(Box<Polynomial>),
    Edge(Vec<(Guard, Polynomial)>),
    Split(Square),
}

struct Builder<'a, S> {
    source: &'a S,
    survey: &'a Survey,
}

impl Tiles {
    pub fn new(source: &impl Source, survey: &Survey, control: &Control) -> Result<Self> {
        let (builder, domain, input) = (Builder { source, survey }, source.domain(), survey.input);
        let far = if survey.bounded { None } else { builder.far_field() };
        let window = match far {
            Some((_, radius)) => Bounds::round(domain.bounds.centre(), radius),
            None if survey.bounded => {
                domain.pieces.iter().fold(domain.bounds, |all, piece| all.with(piece.bounds())).grown(survey.slack)
            }
            None => Bounds::round(domain.bounds.centre(), 4.0 * domain.size()),
        };
        let outward =
            |bounds: Bounds| Window::new(Bounds { low: input.outward(bounds.low), high: input.outward(bounds.high) });
        // The odd margin keeps round coordinates off the tiles' edges, and covers the rounding of the caller's.
        let root = window.grown(0.00137 * window.diagonal() + 4.0 * EPS * input.remoteness());
        let side = root.extent().re.max(root.extent().im);
        let reach = Bounds::round(ZERO, if far.is_some() { 1e40 } else { 0.0 });
        let mut tiles = Self {
            arch: instruction_set(),
            window: outward(window),
            shift: input.shift,
            scale: 1.0 / input.unit,
            origin: root.low,
            resolution: (1u64 << BITS) as f64 / side,
            table: Vec::new(),
            columns: 0,
            table_shift: BITS,
            codes: vec![Code::HARD],
            faces: Vec::new(),
            polynomials: Vec::new(),
            far: (!survey.bounded)
                .then(|| (far.map_or(Polynomial::ZERO, |far| far.0), outward(reach), survey.output.shift)),
        };
        tiles.grow(&builder, side, control)?;
        tiles.flatten(root.extent() / side);
        Ok(tiles)
    }

    fn grow<S: Source>(&mut self, builder: &Builder<S>, side: f64, control: &Control) -> Result<()> {
        let domain = builder.source.domain();
        let root =
            Square { centre: self.origin + C::new(side, side) / 2.0, pieces: (0..domain.pieces.len()).collect() };
        let (mut parents, mut half, mut covered) = (vec![(0, root)], side / 2.0, 0.0);
        let (cheap, extent) = (CHEAP + CHEAP_PER_DIPOLE * builder.survey.dipoles, domain.bounds.extent());
        let smallest = (SMALLEST * domain.size().min(4.0)).max(1e-13 * side);
        while !parents.is_empty() && half > smallest {
            let left = parents.len() as f64 * 4.0 * half * half;
            let worthwhile = self.polynomials.len() + 2 * parents.len() < cheap
                || left > HARD_SHARE * f64::min(covered, extent.norm_sqr());
            let bytes = 2 * (self.memory() + 4 * parents.len() * size_of::<Polynomial>());
            if !worthwhile || self.codes.len() + 4 * parents.len() > MOST * cheap || bytes > control.room() {
                break;
            }
            control.afford(bytes, "tiling the map")?;
            half /= 2.0;
            let verdicts = control.map(4 * parents.len(), 16, |j| {
                let (parent, sign) = (&parents[j / 4].1, |bit: usize| if j & bit == 0 { -half } else { half });
                builder.examine(parent.centre + C::new(sign(1), sign(2)), half, &parent.pieces)
            })?;
            for (k, (code, _)) in parents.drain(..).enumerate() {
                self.codes[code] = Code::split(self.codes.len() + 4 * k);
            }
            for verdict in verdicts {
                covered += if matches!(verdict, Verdict::Inner(_)) { 4.0 * half * half } else { 0.0 };
                let code = match verdict {
                    Verdict::Plain(code) => code,
                    Verdict::Inner(polynomial) => Code::inner(self.keep(*polynomial)),
                    Verdict::Edge(faces) => {
                        let (first, count) = (self.faces.len(), faces.len());
                        for (k, (guard, polynomial)) in faces.into_iter().enumerate() {
                            let polynomial = self.keep(polynomial) as u32;
                            self.faces.push(Face { guard, polynomial, twin: k + 1 < count });
                        }
                        Code::edge(first)
                    }
                    Verdict::Split(square) => {
                        parents.push((self.codes.len(), square));
                        Code::HARD
                    }
                };
                self.codes.push(code);
            }
        }
        self.polynomials.shrink_to_fit();
        self.faces.shrink_to_fit();
        self.codes.shrink_to_fit();
        Ok(())
    }

    fn keep(&mut self, polynomial: Polynomial) -> usize {
        self.polynomials.push(polynomial);
        self.polynomials.len() - 1
    }

    /// Fills the table, over the share of the root square that points can fall in.
    fn flatten(&mut self, share: C) {
        let most = (8 * self.codes.len()).clamp(1 << 15, 1 << 19);
        let counts = |level: u32| {
            [share.re, share.im].map(|share| ((share * (1u64 << level) as f64) as usize + 1).min(1 << level))
        };
        let level = (1..20).take_while(|&level| counts(level)[0] * counts(level)[1] <= most).last().unwrap_or(0);
        let [columns, rows] = counts(level);
        let descend = |x: usize, y: usize| {
            (0..level).rev().fold(self.codes[0], |code, bit| {
                code.children().map_or(code, |first| self.codes[first + (x >> bit & 1) + 2 * (y >> bit & 1)])
            })
        };
        // Most of an edge tile is well clear of its boundary, and needs no guard.
        let width = (1u64 << (BITS - level)) as f64 / self.resolution;
        let unguarded = |x: usize, y: usize| {
            let (code, centre) = (descend(x, y), self.origin + C::new(x as f64 + 0.5, y as f64 + 0.5) * width);
            let face =
                code.face().map(|face| &self.faces[face]).filter(|face| face.guard.is_clear(centre, width / SQRT_2));
            face.map_or(code, |face| Code::inner(face.polynomial as usize))
        };
        self.table = (0..rows * columns).map(|j| unguarded(j % columns, j / columns)).collect();
        (self.columns, self.table_shift) = (columns, BITS - level);
    }
}

impl<S: Source> Builder<'_, S> {
    fn examine(&self, centre: C, half: f64, candidates: &[usize]) -> Verdict {
        let (domain, circle) = (self.source.domain(), Circle { centre, radius: 1.001 * SQRT_2 * half });
        let near = |&piece: &usize| {
            domain.pieces[piece].nearest(centre, circle.radius).map(|(s, distance)| (distance, Place { piece, s }))
        };
        let mut feet: Vec<(f64, Place)> =
            candidates.iter().filter_map(near).filter(|foot| foot.0 < circle.radius).collect();
        let found = if feet.is_empty() {
            match self.source.depth(centre) {
                depth if depth > 0.0 => self.inner(circle, depth),
                depth if -depth > circle.radius + self.survey.slack => Some(Verdict::Plain(Code::OUTSIDE)),
                _ => Some(Verdict::Plain(Code::HARD)),
            }
        } else {
            feet.sort_by(|a, b| a.0.total_cmp(&b.0));
            self.edge(circle, half, &feet)
        };
        found.unwrap_or_else(|| {
            Verdict::Split(Square { centre, pieces: feet.iter().map(|foot| foot.1.piece).collect() })
        })
    }

    /// A tile with no boundary in it, whose centre is `depth` inside.
    fn inner(&self, circle: Circle, depth: f64) -> Option<Verdict> {
        let (polynomial, slope) = self.polynomial(circle, None)?;
        let margin = -self.source.overhang(slope);
        if depth - circle.radius >= margin {
            return Some(Verdict::Inner(Box::new(polynomial)));
        }
        (circle.radius < margin).then_some(Verdict::Plain(Code::HARD))
    }

    /// A tile with one strand of boundary, or two back to back.
    fn edge(&self, circle: Circle, half: f64, feet: &[(f64, Place)]) -> Option<Verdict> {
        let (domain, mut strands) = (self.source.domain(), Vec::<Strand>::new());
        for &(_, place) in feet {
            if !strands.iter().any(|strand| strand.holds(domain, place)) {
                strands.push(Strand::new(domain, place, circle.radius).filter(|_| strands.len() < 2)?);
            }
        }
        if let [a, b] = &strands[..] {
            let is_behind = |a: &Strand, b: &Strand| a.guard.height(domain.point(b.place)) < -a.band;
            let one_slit =
                self.source.is_slit(a.place.piece) && domain.loop_of(a.place.piece) == domain.loop_of(b.place.piece);
            if !(one_slit || (is_behind(a, b) && is_behind(b, a))) {
                return None;
            }
        }
        let mut faces = Vec::new();
        for strand in &strands {
            let Some((circle, from)) = strand.cover(domain, circle.centre, half) else { continue };
            let (polynomial, slope) = self.polynomial(circle, from)?;
            if -self.source.overhang(slope) > 0.2 * circle.radius {
                continue;
            }
            // Between two faces there may be no room for doubt about the side.
            let most = if strands.len() == 2 || self.source.is_slit(strand.place.piece) {
                -32.0 * EPS * (1.0 + abs(circle.centre) + self.survey.input.remoteness())
            } else {
                0.01 * circle.radius
            };
            faces.push((strand.guard.raised(strand.band - self.source.overhang(slope).min(most)), polynomial));
        }
        Some(if faces.is_empty() { Verdict::Plain(Code::HARD) } else { Verdict::Edge(faces) })
    }

    /// The polynomial of a disk if it is good enough, and a bound on its derivative.
    fn polynomial(&self, circle: Circle, from: Option<Place>) -> Option<(Polynomial, f64)> {
        let series = Series::new(&self.source.round(circle, from)?);
        let [least, most] = series.slopes().map(|slope| slope / circle.radius);
        let rounding = 4.0 * EPS * (abs(series.value()) + most * (abs(circle.centre) + circle.radius));
        let allowed = self.source.tolerance(series.value(), least) + rounding;
        let is_noise = series.tail() <= (4.0 * allowed).min(NOISE * rounding) && series.is_noise();
        (series.tail() <= allowed || is_noise).then(|| (series.polynomial(circle, self.survey.output), most))
    }

    /// The polynomial in 1/x of value/x, where x is measured from the middle, and the radius beyond which it serves.
    fn far_field(&self) -> Option<(Polynomial, f64)> {
        let (domain, output) = (self.source.domain(), Frame { shift: ZERO, ..self.survey.output });
        let centre = domain.bounds.centre();
        (0..12).map(|j| domain.size() * 1.4f64.powi(j)).find_map(|radius| {
            let inverses = Circle { centre: ZERO, radius: 1.0 / radius }.points();
            let mut values = [ZERO; SAMPLES];
            for (value, inverse) in values.iter_mut().zip(inverses) {
                *value = self.source.value(centre + inverse.inv())? * inverse;
            }
            let series = Series::new(&values);
            let allowed = self.source.tolerance(series.value() * radius, abs(series.value())) / radius
                + 8.0 * EPS * abs(series.value());
            (series.tail() <= allowed)
                .then(|| (series.polynomial(Circle { centre, radius: 1.0 / radius }, output), radius))
        })
    }
}
