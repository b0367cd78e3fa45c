//! `dsm eval` and `dsm project`: lists of points, taken a block at a time.

use std::io::{Read, Write};
use std::path::Path;

use dsm::{Complex64, ErrorKind, PointReader, PointRow, Projection};

use crate::args::{EvalArgs, ProjectArgs, Source};
use crate::terminal::warn;
use crate::{Outcome, report, start};

/// A list that is being read, and how its results are printed.
struct List<'a> {
    path: &'a Path,
    reader: PointReader<Box<dyn Read>>,
    keeps_columns: bool,
}

impl<'a> List<'a> {
    /// Opens a file, or standard input for `-`.
    fn open(path: &'a Path, keeps_columns: bool) -> Outcome<Self> {
        let input: Box<dyn Read> = if path == Path::new("-") {
            Box::new(std::io::stdin())
        } else {
            Box::new(std::fs::File::open(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?)
        };
        let reader = PointReader::new(input).map_err(|error| format!("{}: {error}", path.display()))?;
        Ok(Self { path, reader, keeps_columns })
    }

    /// Prints the numbers that `each` gives for each row, of which there are as many as `names`.
    fn convert(
        mut self,
        names: &[&str],
        out: &mut dyn Write,
        mut each: impl FnMut(&PointRow) -> dsm::Result<[Complex64; 2]>,
    ) -> Outcome {
        if let Some(header) = self.reader.header_with(names).filter(|_| self.keeps_columns) {
            writeln!(out, "{header}")?;
        }
        let name = self.path.display();
        while let Some(rows) = self.reader.next_rows().map_err(|error| format!("{name}: {error}"))? {
            for row in &rows {
                let [a, b] = each(row).map_err(|error| format!("{name}: line {}: {error}", row.line))?;
                if self.keeps_columns {
                    writeln!(out, "{}", self.reader.row_with(row, &[a.re, a.im, b.re, b.im][..names.len()]))?;
                } else {
                    report::points(out, &[a, b][..names.len() / 2])?;
                }
            }
        }
        self.reader.notices().for_each(|notice| warn(format_args!("{name}: {notice}")));
        Ok(())
    }
}

pub fn project(args: &ProjectArgs, out: &mut dyn Write) -> Outcome {
    let projection = Projection::new(args.origin)?;
    let names = if args.backward { ["lon", "lat"] } else { ["easting", "northing"] };
    List::open(&args.points, args.keep_columns)?.convert(&names, out, |row| {
        Ok([if args.backward { projection.to_globe(row.point) } else { projection.to_plane(row.point) }?; 2])
    })
}

pub fn eval(source: &Source, args: &EvalArgs, out: &mut dyn Write) -> Outcome {
    source.save.iter().try_for_each(|output| crate::spare(&args.points, "the list of points", output))?;
    let list = List::open(&args.points, args.keep_columns)?;
    let inputs = start(source, &[])?;
    let map = inputs.map(source, args.backward)?;
    if map.is_backward() && !args.backward {
        return Err("the saved map is a backward one; add --backward, or save the forward map with `dsm map`".into());
    }
    let names = ["image_re", "image_im", "derivative_re", "derivative_im"];
    let (mut total, mut outside, mut first) = (0_u64, 0_u64, None);
    list.convert(&names[..if args.derivative { 4 } else { 2 }], out, |row| {
        let point = if args.backward { row.point } else { inputs.to_plane(row.point)? };
        let (mut value, mut derivative) = ([Complex64::ZERO], [Complex64::ZERO]);
        total += 1;
        match map.eval_derivative(&[point], &mut value, &mut derivative) {
            Err(error) if error.kind() == ErrorKind::Outside => {
                outside += 1;
                first.get_or_insert((row.line, row.point));
            }
            other => other?,
        }
        let in_degrees =
            inputs.projection.filter(|_| args.backward).and_then(|projection| projection.to_globe(value[0]).ok());
        Ok([in_degrees.unwrap_or(value[0]), derivative[0]])
    })?;
    let Some((line, z)) = first else { return Ok(()) };
    let domain = if args.backward { "the canonical region" } else { "the region" };
    Err(format!(
        "{}: line {line}: ({}, {}) lies outside {domain}; {outside} of the {total} points gave NaN, and the others were computed",
        args.points.display(),
        z.re,
        z.im
    )
    .into())
}
