//! The `dsm` command: outlines in; summaries, grids, pictures and mapped points out.

mod args;
mod grid;
mod report;
mod sea;
mod source;

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use dsm::{Complex64, ErrorKind, Projection};

use args::{Command, Source};
use source::Inputs;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    let mut out = BufWriter::new(io::stdout().lock());
    let outcome = run(Command::parse(), &mut out);
    let flushed = out.flush();
    match outcome.and_then(|()| Ok(flushed?)) {
        Ok(()) => return ExitCode::SUCCESS,
        // The reader has seen enough, as `head` does.
        Err(error)
            if error.downcast_ref().is_some_and(|error: &io::Error| error.kind() == io::ErrorKind::BrokenPipe) => {}
        Err(error) => drop(writeln!(io::stderr(), "dsm: {error}")),
    }
    ExitCode::FAILURE
}

fn run(command: Command, out: &mut dyn Write) -> Outcome {
    match command {
        Command::Read { files, .. } if files.outlines.is_empty() => Err("give an outline file to read".into()),
        Command::Read { files, list } => {
            let inputs = Inputs::read(&files)?;
            report::inputs(out, &inputs)?;
            if list {
                report::list(out, &inputs)?;
            }
            Ok(())
        }
        Command::Map { source, backward } => {
            let inputs = start(&source, &[])?;
            let map = inputs.map(&source, backward)?;
            report::inputs(out, &inputs)?;
            Ok(report::map(out, &map)?)
        }
        Command::Grid { source, grid: args } => grid::run(&source, *args, out),
        Command::Eval { source, points, backward, derivative } => eval(&source, &points, backward, derivative, out),
        Command::Project { points, origin, backward } => {
            let projection = Projection::new(origin)?;
            let convert = |point| if backward { projection.to_globe(point) } else { projection.to_plane(point) };
            read_points(&points)?.into_iter().try_for_each(|point| Ok(report::points(out, &[convert(point)?])?))
        }
    }
}

/// Reads the outlines, once it is clear that no output would take the place of one.
fn start(source: &Source, outputs: &[PathBuf]) -> Outcome<Inputs> {
    let same = |a: &Path, b: &Path| a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b));
    for output in outputs.iter().chain(&source.save) {
        if source.files.outlines.iter().any(|input| same(input, output)) {
            return Err(format!("{} is an outline that is being read; write to another file", output.display()).into());
        }
    }
    Inputs::read(&source.files)
}

fn eval(source: &Source, path: &Path, backward: bool, derivative: bool, out: &mut dyn Write) -> Outcome {
    let mut points = read_points(path)?;
    let inputs = start(source, &[])?;
    let map = inputs.map(source, backward)?;
    if map.is_backward() && !backward {
        return Err("the saved map is a backward one; add --backward, or save the forward map with `dsm map`".into());
    }
    if !backward {
        points = points.into_iter().map(|point| inputs.to_plane(point)).collect::<Result<_, _>>()?;
    }
    let (mut values, mut slopes) = (vec![Complex64::ZERO; points.len()], vec![Complex64::ZERO; points.len()]);
    let outside = match map.eval_derivative(&points, &mut values, &mut slopes) {
        Err(error) if error.kind() != ErrorKind::Outside => return Err(error.into()),
        outside => outside,
    };
    for (value, slope) in values.into_iter().zip(slopes) {
        let value = inputs
            .projection
            .filter(|_| backward)
            .and_then(|projection| projection.to_globe(value).ok())
            .unwrap_or(value);
        report::points(out, &[value, slope][..1 + usize::from(derivative)])?;
    }
    Ok(outside?)
}

fn read_points(path: &Path) -> Outcome<Vec<Complex64>> {
    Ok(dsm::parse_points(&source::bytes(path)?).map_err(|error| format!("{}: {error}", path.display()))?)
}
