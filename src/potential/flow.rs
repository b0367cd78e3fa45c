//! The complex potential of a unit stream S = exp(−iα)·z past bodies: S + iW, where Re W + Im S is constant on each.
//!
//! So each body is a conductor, and its charge is its circulation. At a trailing edge of angle βπ the potential has a term
//! A·ζ^(1/β), whose velocity is infinite. The Kutta condition A = 0 is one row, a [`Mode`], in place of the total flux.

use super::charges::Form;
use super::conditions::Location;
use super::edge::trailing_edge;
use super::handle::Potential;
use super::laplace::setting;
use super::posing::Posing;
use super::record::Record;
use super::runs::add;
use super::solution::{Relative, Solution, transformed};
use super::statement::{Closure, Given, Hold, Statement};
use super::stretch::snapped;
use crate::error::{Result, fail};
use crate::fit::{Mode, Problem};
use crate::geometry::{Bounds, C, Frame, I, Joint, Parameter, Region, Setting, ZERO, cross, dot, unit};
use crate::map::Options;
use crate::solve::Row;
use crate::tuning::data::EDGE_ROUNDING;
use std::f64::consts::TAU;

/// The sine of the angle within which a wall runs along the stream.
const ALONG: f64 = 1e-12;

/// Refuses a wall that does not run along the stream far away.
fn check_walls(setting: &Setting, stream: C) -> Result<()> {
    let Some(original) = setting.unfolding.as_ref().map(|unfolding| &unfolding.original) else { return Ok(()) };
    for wall in original.walls() {
        let ways = original.chains[wall].rays.or(original.lattice.map(|cell| [unit(cell.period); 2]));
        if let Some(way) = ways.into_iter().flatten().find(|&way| cross(stream, way).abs() > ALONG) {
            fail!(
                Geometry,
                "the stream meets the wall of boundary {wall} at {} degrees far away; keep the stream along the walls, and turn the bodies",
                cross(stream, way).abs().asin().to_degrees() as f32
            );
        }
    }
    Ok(())
}

/// The Kutta condition at a vertex, for a stream that is `slope` times z.
fn kutta(posing: &Posing, vertex: usize, slope: C) -> Row {
    let (setting, domain, charges) = (posing.setting(), &posing.setting().domain, &posing.charges);
    let (weights, edge) = (Mode::round_edge(domain, vertex).weights(domain, C::ONE), domain.pieces[vertex].start);
    let (cuts, start) =
        (charges.cuts(Bounds::of(weights.iter().map(|weight| weight.0).chain([edge]))), setting.close(edge).0);
    let (mut row, mut turns, mut last) = (Row::default(), Form::new(), (edge, start));
    for (v, weight) in weights {
        let z = setting.close(v).0;
        let z = setting.lattice().map_or(z, |cell| z + cell.whole(last.1 - z));
        cuts.iter().for_each(|(unknown, cut)| add(&mut turns, (*unknown, cut.crossings(last.0, v))));
        let terms =
            charges.terms_at(z, v).zip(charges.terms_at(start, edge)).map(|(here, there)| (here.0, here.1 - there.1));
        for (unknown, term) in terms.chain(turns.iter().map(|&(unknown, count)| (unknown, I * TAU * count))) {
            add(&mut row.unknowns, (unknown, (I * weight * term).re));
        }
        row.points.push((v, I * weight));
        row.value -= (weight * slope * (z - start)).re;
        last = (v, z);
    }
    row.points.push((edge, -row.points.iter().map(|point| point.1).sum::<C>()));
    row
}

impl Potential {
    /// The complex potential of a unit stream past the bodies, at an angle in radians to the x axis.
    ///
    /// u is the velocity potential, v the stream function, and the derivative the conjugate of the velocity. The Kutta
    /// condition holds at each [trailing edge](Self::trailing_edge): the middle of a short base at a body's first point,
    /// that point if it is pointed, or else its most pointed corner. A body with none has no circulation. An airfoil
    /// always has one at its first point or its base, however blunt that is.
    ///
    /// In a cascade the stream is the mean of those far before and behind. Walls must run along the stream far away, and
    /// between two the speed is 1 upstream, or on average over a period.
    pub fn flow(region: &Region, radians: f64, options: &Options) -> Result<Self> {
        if !radians.is_finite() {
            fail!(Argument, "the angle {radians} is not finite");
        }
        let (control, stream) = (options.control(), C::cis(radians));
        let setting = setting(region, Location::Outside, options, &control)?;
        check_walls(&setting, stream)?;
        let (frame, count) = (setting.frame, region.boundary_count());
        let walls: Vec<Option<[C; 2]>> = (0..count).map(|boundary| setting.wall(boundary)).collect();
        let edge = |boundary: usize| {
            trailing_edge(setting.own(), boundary, region.is_airfoil(boundary)).filter(|_| walls[boundary].is_none())
        };
        let edges: Vec<Option<Parameter>> = (0..count).map(edge).collect();
        let has_traced_edge = edges.iter().flatten().any(|edge| setting.own().pieces[edge.piece].between.is_none());
        let points = edges.iter().map(|edge| edge.map(|edge| setting.own().point(edge))).collect();
        let mut cuts =
            Vec::from_iter(edges.iter().flatten().map(|&edge| snapped(&setting.domain, setting.unfolded(edge))));
        cuts.sort_by(Parameter::order);

        // The walls with ends, or the first of a periodic region, set the constant. All else floats.
        let has_ends = setting.lattice().is_none() && setting.outer.is_some();
        let (mut holds, mut conductors) = (Vec::new(), Vec::new());
        for (boundary, edge) in edges.iter().enumerate() {
            let is_fixed = Some(setting.loop_for(boundary)) == setting.outer;
            holds.push(if is_fixed { Hold::Value } else { Hold::Level(conductors.len()) });
            conductors.extend((!is_fixed).then_some(edge.map_or(Closure::Total(0.0), |_| Closure::Kutta)));
        }
        let mut statement = Statement::by_boundary(
            setting,
            |boundary| Given { hold: holds[boundary], constant: 0.0, varies: true },
            conductors,
        );
        let vertices = statement.cut(&cuts);
        let edges = Vec::from_iter(vertices.into_iter().map(|vertex| statement.setting.domain.pieces[vertex].start));
        let mut values = |boundary: usize, t: f64, z: C| {
            Some(match walls[boundary].filter(|_| has_ends) {
                // A ray is along the stream only to rounding, which far out would show.
                Some(ends @ [first, last]) => {
                    let z = if t == 0.0 || t == 1.0 { ends[t as usize] } else { frame.inward(z) };
                    cross(stream, if dot(stream, last - first) > 0.0 { first } else { last } - z)
                }
                None => -cross(stream, frame.inward(z)),
            })
        };
        let mut posing = Posing::new(statement, &mut values, options, &control)?;
        let size = posing.setting().own().size() / posing.scale;
        posing.features.leak += if has_traced_edge { EDGE_ROUNDING * size } else { 0.0 };
        let (domain, slope) = (&posing.setting().domain, stream.conj() / posing.scale);
        let is_edge = |&vertex: &usize| {
            matches!(domain.pieces[vertex].joint, Joint::Corner(_)) && edges.contains(&domain.pieces[vertex].start)
        };
        let rows = Vec::from_iter((0..domain.pieces.len()).filter(is_edge).map(|vertex| kutta(&posing, vertex, slope)));
        let pose = || {
            let problem = posing.problem();
            Problem { constraints: [&problem.constraints[..], &rows].concat(), ..problem }
        };
        let Solution { function, error, .. } = posing.solve(pose, Relative::To(size), options, &control)?;
        let Posing { statement: Statement { setting, .. }, tolerance, scale, .. } = posing;
        let mut function = transformed(function, &setting, I, ZERO, &control)?;
        function.leading.slope += slope;
        let output = Frame { shift: stream.conj() * frame.shift, unit: scale * frame.unit };
        let record = Record { output, size, edges: points, ..Record::new(setting, function, scale, error, tolerance) };
        Self::assemble(record, options.tiles.unwrap_or(true), &control)
    }
}
