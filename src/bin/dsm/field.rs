//! `dsm capacitance` and `dsm flow`.

use std::io::Write;

use dsm::{Complex64, Conditions, Location, Options, Potential, Prescribed, Region};

use crate::args::Field;
use crate::report::{self, fixed, line};
use crate::source::Inputs;
use crate::terminal::{finish, warn};
use crate::{Outcome, spare};

/// The impedance of the vacuum in ohms, by CODATA 2022.
const VACUUM: f64 = 376.730313412;
/// That of the options for a polygon or a spline.
const TOLERANCE: f64 = 1e-6;

fn start(field: &Field) -> Outcome<(Inputs, Region, Options)> {
    if field.files.paths().next().is_none() {
        return Err("give an outline file, --slit or --wall".into());
    }
    for output in &field.output {
        field.files.paths().try_for_each(|input| spare(input, "an outline", output))?;
        if !["svg", "csv", "dsm"]
            .iter()
            .any(|known| output.extension().is_some_and(|given| given.eq_ignore_ascii_case(known)))
        {
            return Err(
                format!("{} names no format of a potential; end it in .svg, .csv or .dsm", output.display()).into()
            );
        }
    }
    let inputs = Inputs::read(&field.files)?;
    let region = inputs.bounded(&field.files, &field.build, &[])?;
    Ok((inputs, region, field.build.options()?))
}

fn write(field: &Field, potential: &Potential, out: &mut dyn Write) -> Outcome {
    for path in &field.output {
        let is_saved = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("dsm"));
        if is_saved { potential.save_file(path) } else { potential.write(path) }?;
        line(out, "wrote", path.display())?;
    }
    Ok(())
}

/// The digits that an error vouches for, and one more.
fn digits(error: f64) -> usize {
    (1.0 - error.log10()).clamp(3.0, 15.0) as usize
}

pub fn capacitance(field: &Field, outside: bool, live: Option<usize>, out: &mut dyn Write) -> Outcome {
    let (inputs, region, options) = start(field)?;
    let count = region.boundary_count();
    if count < 2 {
        return Err(
            "a capacitance needs two conductors, and the region has one; add a shield, a --wall or a second body"
                .into(),
        );
    }
    let live = live.unwrap_or(count - 1);
    if live >= count {
        return Err(format!("--live {live} is no boundary: the region has {count}, numbered from 0").into());
    }
    let location = if outside || region.is_side_by_side() { Location::Outside } else { Location::Inside };
    let matrix = finish(dsm::capacitance(&region, location, &options))?;
    let mut conditions = Conditions::new();
    for boundary in 0..count {
        conditions.set(boundary, 0.0, 1.0, Prescribed::Value(f64::from(boundary == live)))?;
    }
    // The matrix has no error of its own to tell, so with the best effort the field's stands for it.
    let is_wanted = field.build.best_effort || !field.output.is_empty();
    let potential =
        finish(is_wanted.then(|| Potential::laplace(&region, location, &conditions, &options)).transpose())?;
    let error = potential.iter().map(Potential::error).fold(field.build.tolerance.unwrap_or(TOLERANCE), f64::max);
    report::inputs(out, &inputs)?;
    line(out, "error", format_args!("at most {:.1e} of each row's diagonal", 2.0 * error))?;
    for (boundary, row) in matrix.chunks(count).enumerate() {
        let entries = Vec::from_iter(row.iter().map(|&entry| fixed(entry, digits(error))));
        line(out, &format!("row {boundary}"), entries.join(" "))?;
    }
    let own = matrix[live * count + live];
    if own.is_finite() && field.files.period.is_none() {
        line(
            out,
            "impedance",
            format_args!(
                "{} ohm in a vacuum, of boundary {live} against the others",
                fixed(VACUUM / own, digits(error) - 2)
            ),
        )?;
    }
    potential.map_or(Ok(()), |potential| write(field, &potential, out))
}

/// The greatest distance within an outline, which for a section is its chord.
fn chord_of(outline: &[Complex64], edge: Option<Complex64>) -> f64 {
    let furthest = |from: Complex64| {
        outline.iter().copied().max_by(|a, b| (a - from).norm().total_cmp(&(b - from).norm())).unwrap_or(from)
    };
    let end = edge.unwrap_or_else(|| furthest(outline[0]));
    (furthest(end) - end).norm()
}

/// Whether a point of an outline is nearer to its upstream end than to its downstream one.
fn is_upstream(point: Complex64, outline: &[Complex64], degrees: f64) -> bool {
    let along = outline.iter().map(|z| ((z - point) * Complex64::cis(-degrees.to_radians())).re);
    along.clone().fold(0.0, f64::max) > -along.fold(0.0, f64::min)
}

pub fn flow(field: &Field, degrees: f64, chord: Option<f64>, out: &mut dyn Write) -> Outcome {
    if let Some(chord) = chord.filter(|chord| !(chord.is_finite() && *chord > 0.0)) {
        return Err(format!("--chord {chord} is not a length; give one above 0").into());
    }
    let (inputs, region, options) = start(field)?;
    let flow = finish(Potential::flow(&region, degrees.to_radians(), &options))?;
    report::inputs(out, &inputs)?;
    line(out, "error", format_args!("{:.1e}", flow.error()))?;
    let bodies = Vec::from_iter((0..region.boundary_count()).filter(|&boundary| region.is_wall(boundary) == Ok(false)));
    let Some(&first) = bodies.first() else { return write(field, &flow, out) };
    let chord = chord.unwrap_or(chord_of(&region.outline(first)?, flow.trailing_edge(first)?));
    let (digits, mut total) = (digits(flow.error()).min(10), Complex64::ZERO);
    let length = |x: f64| fixed(x, (digits as f64 - chord.log10()).max(0.0) as usize);
    let coefficients = |force: Complex64| format!("cl {} cd {}", fixed(force.im, digits), fixed(force.re, digits));
    line(out, "chord", length(chord))?;
    for body in bodies {
        let force = flow.force(body)? * Complex64::cis(-degrees.to_radians()) * (2.0 / chord);
        let edge = flow.trailing_edge(body)?;
        if let Some(edge) = edge
            && is_upstream(edge, &region.outline(body)?, degrees)
        {
            warn(format_args!(
                "the trailing edge of boundary {body} faces the stream; start its outline at its downstream end"
            ));
        }
        let edge = edge.map(|edge| format!("{},{}", length(edge.re), length(edge.im)));
        if edge.is_none() {
            warn(format_args!(
                "boundary {body} has no sharp trailing edge, so it gets no circulation; start its outline at a sharp one"
            ));
        }
        let (circulation, edge) = (length(flow.circulation(body)?), edge.unwrap_or("none".into()));
        line(
            out,
            &format!("body {body}"),
            format_args!("{} circulation {circulation} trailing edge {edge}", coefficients(force)),
        )?;
        total += force;
    }
    line(out, "total", coefficients(total))?;
    write(field, &flow, out)
}
