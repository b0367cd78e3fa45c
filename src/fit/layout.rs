//! What a fit refines: cells along the boundary with one dipole each, and a cluster at each singularity.
//!
//! A row of dipoles at the depth d and spacing h is the trapezoidal rule for a Cauchy integral, with the error
//! exp(−2π·d/h). So d/h is a little over ln(1/tolerance)/2π, and h must shrink wherever d has to: where the exterior is
//! thin, or F has a singularity close behind the wall. See Trefethen and Weideman (2014) for the rule, and Barnett and
//! Betcke (2008) for the singularities; `docs/references.md` gives both in full.

use super::census;
use super::problem::Problem;
use super::singularity::{self, Singularity};
use super::spacing::Spacing;
use super::thin_body;
use super::wedge::{self, Wedge};
use crate::control::Control;
use crate::dipoles::SqrtVariable;
use crate::error::Result;
use crate::geometry::{BoxTree, C, Domain, I, Parameter, Piece, Setting, abs, cross, unit};
use crate::tuning::cells::{
    CELLS_PER_LOG, CRAMPED, DEPTH_MARGIN, FAINT, MISJUDGED_LOG, NECK, SHORT_OF_AXIS, SHORT_OF_SINGULARITY,
};
use std::f64::consts::TAU;

#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    pub start: Parameter,
    pub width: f64,
    /// The middle, and the outward normal there.
    pub param: Parameter,
    pub z: C,
    pub normal: C,
    /// How far out its plain dipole stands, and its dipole in a wedge's square-root variable; zero for none.
    pub depth: f64,
    pub opened: f64,
    /// Whether it is narrower, or its dipoles deeper, than those of the round before. Otherwise it has at most shifted.
    pub is_refined: bool,
}

#[derive(Clone)]
pub(super) struct Layout<'a> {
    pub setting: &'a Setting,
    pub domain: &'a Domain,
    pub singularities: Vec<Singularity>,
    pub wedges: Vec<Wedge>,
    /// Where each of their arms begins, in order, with its wedge.
    arms: Vec<(Parameter, usize)>,
    /// In order, boundary by boundary, each from its first sharp singularity.
    pub cells: Vec<Cell>,
    pub spacings: Vec<Spacing>,
    /// ln(1/tolerance).
    pub log_accuracy: f64,
    /// Depth over spacing: a row of dipoles looks continuous to exp(−2π·ratio).
    pub ratio: f64,
    /// The spacings and the ratio for which the cells were last cut.
    pub settled: Option<(Vec<Spacing>, f64)>,
    pub samples_per_cell: f64,
    sources: (Vec<C>, BoxTree),
}

impl<'a> Layout<'a> {
    pub fn new(problem: &Problem<'a>, tolerance: f64, control: &Control) -> Result<Self> {
        let (setting, domain, sources) = (problem.setting, &problem.setting.domain, problem.sources.clone());
        let tree = BoxTree::of_points(&sources);
        let log_accuracy = -tolerance.min(1e-4).ln();
        let mut singularities = singularity::find(problem, tolerance);
        census::corners(setting, &singularities, log_accuracy, control)?;
        let mut wedges = wedge::open(setting, &mut singularities, control)?;
        thin_body::open(setting, &mut wedges, log_accuracy, control)?;
        let mut arms: Vec<(Parameter, usize)> =
            (0..2 * wedges.len()).map(|k| (wedges[k / 2].arms[k % 2].first(domain), k / 2)).collect();
        arms.sort_by(|a, b| a.0.order(&b.0));
        let spacings = domain
            .loops
            .iter()
            .map(|one| Spacing::new(one.length, one.length / (CELLS_PER_LOG * log_accuracy)))
            .collect();
        let ratio = DEPTH_MARGIN * log_accuracy / TAU;
        let mut layout = Self {
            setting,
            domain,
            singularities,
            wedges,
            arms,
            cells: Vec::new(),
            spacings,
            log_accuracy,
            ratio,
            settled: None,
            samples_per_cell: problem.samples_per_cell,
            sources: (sources, tree),
        };
        for j in 0..layout.singularities.len() {
            let singular = &layout.singularities[j];
            if singular.sharp || singular.inner_radius < FAINT * singular.gap {
                layout.request(singular.param(), singular.gap * 0.5);
            }
        }
        for &(param, distance) in &problem.analytic_within {
            layout.request(param, distance / ratio);
        }
        let necks = control.map(layout.singularities.len(), 64, |j| layout.neck(&layout.singularities[j]))?;
        necks.into_iter().flatten().flatten().for_each(|(param, spacing)| layout.request(param, spacing));
        Ok(layout)
    }

    /// Deepens the dipoles if the residual must be far below the tolerance, as in a long channel.
    pub fn tighten(&mut self, residual: f64) {
        if -residual.ln() > self.log_accuracy + MISJUDGED_LOG {
            self.log_accuracy = -residual.ln();
            self.ratio = self.ratio.max(DEPTH_MARGIN * self.log_accuracy / TAU);
        }
    }

    /// The spacing for both sides of a neck, where a re-entrant corner points at a wall from nearer than its own arms
    /// are long. The wall mirrors the corner's singularity to just behind itself.
    fn neck(&self, singular: &Singularity) -> Option<[(Parameter, f64); 2]> {
        let domain = self.domain;
        let is_across = |piece: usize| {
            let Piece { start, end, .. } = domain.pieces[piece];
            piece != singular.vertex
                && domain.next(piece) != singular.vertex
                && cross(end - start, singular.z - start) > 0.0
        };
        let closest = (singular.sharp && (singular.exponent < 1.0 || singular.is_junction))
            .then(|| domain.closest_among(singular.z, NECK * singular.gap, is_across))??;
        let depth = SHORT_OF_SINGULARITY * closest.distance;
        let is_own_arm = domain.loop_of(closest.param.piece) == domain.loop_of(singular.vertex)
            && domain.span(closest.param, singular.param()).min(domain.span(singular.param(), closest.param))
                < singular.gap;
        (closest.inside && !is_own_arm).then_some([(closest.param, depth / self.ratio), (singular.param(), depth)])
    }

    pub fn variables(&self) -> Vec<SqrtVariable> {
        self.wedges.iter().map(|wedge| wedge.variable).collect()
    }

    pub fn request(&mut self, param: Parameter, spacing: f64) {
        self.spacings[self.domain.loop_of(param.piece)].request(self.domain.arc_length(param), spacing);
    }

    pub fn spacing(&self, param: Parameter) -> f64 {
        self.spacings[self.domain.loop_of(param.piece)].at(self.domain.arc_length(param))
    }

    /// Where the cells are narrowest.
    pub fn narrowest(&self) -> Parameter {
        self.cells.iter().min_by(|a, b| a.width.total_cmp(&b.width)).map_or(Parameter::vertex(0), |cell| cell.param)
    }

    pub fn singularities_of(&self, boundary: usize) -> &[Singularity] {
        let pieces = &self.domain.loops[boundary].pieces;
        let [first, last] = [pieces.start, pieces.end]
            .map(|piece| self.singularities.partition_point(|singular| singular.vertex < piece));
        &self.singularities[first..last]
    }

    /// The singularities before and after a point, each with the length of boundary to it.
    pub fn singularities_beside(&self, param: Parameter) -> impl Iterator<Item = (usize, f64)> + use<> {
        let own = self.singularities_of(self.domain.loop_of(param.piece));
        let first = own
            .first()
            .map_or(0, |first| self.singularities.partition_point(|singular| singular.vertex < first.vertex));
        let next = own.partition_point(|singular| singular.vertex <= param.piece);
        let sides = (!own.is_empty()).then(|| {
            let (before, after) = ((next + own.len() - 1) % own.len(), next % own.len());
            [
                (first + before, self.domain.span(own[before].param(), param)),
                (first + after, self.domain.span(param, own[after].param())),
            ]
        });
        sides.into_iter().flatten()
    }

    /// The wedge on whose arms a point lies, and how far along.
    pub fn wedge_at(&self, param: Parameter) -> Option<(usize, f64)> {
        let next = self.arms.partition_point(|arm| arm.0 <= param);
        let pieces = &self.domain.loops[self.domain.loop_of(param.piece)].pieces;
        let [first, end] = [pieces.start, pieces.end].map(|piece| self.arms.partition_point(|arm| arm.0.piece < piece));
        let wedge = self.arms.get(if next > first { next } else { end }.wrapping_sub(1))?.1;
        Some((wedge, self.wedges[wedge].along(self.domain, param)?))
    }

    /// How far, up to `wanted`, a dipole can go from `z` in a direction along which its clearance grows by `opening`.
    /// In a wedge's square-root variable only its own arm is in the way.
    pub fn room(&self, z: C, direction: C, opening: f64, wanted: f64, wedge: Option<(usize, f64)>) -> f64 {
        let domain = self.domain;
        let in_the_way = |piece: usize| wedge.is_none_or(|(j, along)| self.wedges[j].shares_arm(domain, along, piece));
        let is_clear = |depth: f64| {
            let probe = depth / SHORT_OF_AXIS;
            let radius = 0.9 * probe * opening;
            // A probe that has gone right through a thin body is far from the boundary, but in the domain. All of its disk
            // is on one side, and the point that is nearest to `z` tells which the soonest.
            let is_through =
                |rim: f64| domain.closest_within(z + direction * rim, 1.001 * rim).is_some_and(|at| at.inside);
            !domain.comes_within(z + direction * probe, radius, in_the_way)
                && (wedge.is_some() || !is_through(probe - radius))
        };
        let to_source = self.sources.1.nearest(z, f64::INFINITY, |j, _| abs(self.sources.0[j] - z));
        let ends = wedge.into_iter().flat_map(|(j, _)| self.wedges[j].open_ends());
        let mut depth = wanted.min(SHORT_OF_SINGULARITY * ends.fold(to_source, |least, end| least.min(abs(end - z))));
        if is_clear(depth) {
            return depth;
        }
        while depth > 1e-6 * wanted {
            depth /= 2.0;
            if is_clear(depth) {
                return [0.5, 0.25, 0.125].iter().fold(depth, |depth, &power| {
                    Some(depth * 2f64.powf(power)).filter(|&further| is_clear(further)).unwrap_or(depth)
                });
            }
        }
        0.0
    }

    /// The spacing to ask for where dipoles `width` apart have only `depth` behind them, if that is too little.
    fn narrower(&self, width: f64, depth: f64) -> Option<f64> {
        (depth < CRAMPED * self.ratio * width && width > 1e-12).then(|| depth / (1.2 * CRAMPED * self.ratio))
    }

    /// Where a singularity's cluster starts, which is where the cells' dipoles meet its bisector, and any spacing that it needs.
    pub fn outer_radius(&self, singular: &Singularity) -> (f64, Option<f64>) {
        let (width, opening) = (self.spacing(singular.param()), singular.opening());
        let wanted = self.ratio * width / opening;
        if !singular.stands_alone(width) || (!singular.sharp && wanted <= singular.inner_radius) {
            return (0.0, None);
        }
        // At a tip, neither arm is in the way of the second sheet.
        let wedge = singular.opens.map(|j| (j, 0.0)).or_else(|| self.wedge_at(singular.param()));
        let outer_radius = self.room(singular.z, singular.direction, opening, wanted, wedge);
        (outer_radius, self.narrower(width, outer_radius * opening).filter(|_| singular.sharp))
    }

    /// How far behind a point, up to `wanted`, F stays analytic for all that other boundaries do. A hole of radius r
    /// across a gap g is mirrored to a singularity about √(g² + 2gr) behind.
    fn to_mirror_image(&self, param: Parameter, z: C, wanted: f64) -> f64 {
        let (domain, own) = (self.domain, self.domain.loop_of(param.piece));
        let is_other = |piece: usize| domain.loop_of(piece) != own;
        let Some(closest) = (domain.loops.len() > 1).then(|| domain.closest_among(z, wanted, is_other)).flatten()
        else {
            return wanted;
        };
        let other = &domain.loops[domain.loop_of(closest.param.piece)];
        wanted.min((closest.distance * (closest.distance + 4.0 * other.area.abs() / other.length)).sqrt())
    }

    /// A cell, and the spacing that it asks for if it lacks room.
    pub fn cell(&self, start: Parameter, width: f64) -> (Cell, Option<f64>) {
        let domain = self.domain;
        let param = domain.advance(start, width / 2.0);
        let (z, chord) =
            (domain.point(param), domain.point(domain.advance(start, width * (1.0 - 1e-9))) - domain.point(start));
        let normal = -I * unit(chord);
        let (wedge, wanted) = (self.wedge_at(param), self.ratio * width);
        // The last stretch of an arm has dipoles of both kinds.
        let plain = wedge.is_none_or(|(j, along)| self.wedges[j].hands_over(along));
        let shadowed = self.singularities_beside(param).any(|(j, distance)| distance < self.singularities[j].shadow());
        let (free, mut request) = (self.to_mirror_image(param, z, wanted), None::<f64>);
        let mut depth = |wedge: Option<(usize, f64)>| {
            let depth = self.room(z, normal, 1.0, free, wedge);
            match self.narrower(width, depth) {
                Some(_) if shadowed => 0.0,
                narrower => {
                    request = request.into_iter().chain(narrower).reduce(f64::min);
                    depth
                }
            }
        };
        let (depth, opened) = (if plain { depth(None) } else { 0.0 }, if wedge.is_some() { depth(wedge) } else { 0.0 });
        let is_refined = self.settled.as_ref().is_none_or(|(spacings, ratio)| {
            self.ratio != *ratio
                || self.spacing(param) < spacings[domain.loop_of(param.piece)].at(domain.arc_length(param))
        });
        (Cell { start, width, param, z, normal, depth, opened, is_refined }, request)
    }
}
