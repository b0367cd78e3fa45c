//! From the files and flags to a map.

use std::io::{IsTerminal, Read, Write, stderr};
use std::ops::ControlFlow;
use std::path::Path;

use dsm::{Complex64, FileLayout, Map, Options, Outline, Projection, ReadAs, Region, Slits, Target};

use crate::Outcome;
use crate::args::{Files, Kind, Source, TargetName};

/// Bytes read of a list of points: tens of millions of them, and an end to an endless device.
const LONGEST_INPUT: u64 = 1 << 30;

/// The outlines as read, and projected if that was asked for.
pub struct Inputs {
    pub outlines: Vec<Outline>,
    pub projection: Option<Projection>,
}

impl Inputs {
    pub fn read(files: &Files) -> Outcome<Self> {
        let read = |path| Outline::read(path, files.feature.as_deref());
        let mut outlines = files.outlines.iter().map(read).collect::<Result<Vec<_>, _>>()?;
        let points = || outlines.iter().flat_map(Outline::boundaries).flatten().copied().collect::<Vec<_>>();
        let projection = match files.origin {
            Some(origin) => Some(Projection::new(origin)?),
            None => files.project.then(|| Projection::about(&points())).transpose()?,
        };
        if let Some(projection) = &projection {
            outlines.iter_mut().try_for_each(|outline| outline.project(projection))?;
        }
        Ok(Self { outlines, projection })
    }

    /// A point as the user gives it, in the plane of the map.
    pub fn to_plane(&self, point: Complex64) -> dsm::Result<Complex64> {
        self.projection.map_or(Ok(point), |projection| projection.to_plane(point))
    }

    /// The forward map or the backward one, loaded or built, and saved if that was asked for.
    pub fn map(&self, source: &Source, backward: bool) -> Outcome<Map> {
        let options = self.options(source)?;
        let mut map = match &source.load {
            Some(path) => Map::load_file(path, &options)?,
            None => finish(Map::forward(&self.region(source)?, self.target(source), &options))?,
        };
        if backward && !map.is_backward() {
            map = finish(map.backward(&options))?;
        }
        if let Some(path) = &source.save {
            map.save_file(path)?;
        }
        Ok(map)
    }

    fn region(&self, source: &Source) -> Outcome<Region> {
        let kind = match source.kind {
            None => ReadAs::Detected,
            Some(Kind::Polygon) => ReadAs::Polygon,
            Some(Kind::Spline) => ReadAs::Spline,
            Some(Kind::Airfoil) => ReadAs::Airfoil,
        };
        let mut region = Region::new();
        for &(point, turn) in &source.corner {
            region.mark_corners(&[self.to_plane(point)?], Some(&[turn]))?;
        }
        for (outline, path) in self.outlines.iter().zip(&source.files.outlines) {
            outline.add_to(&mut region, kind).map_err(|error| format!("{}: {error}", path.display()))?;
        }
        Ok(region)
    }

    fn target(&self, source: &Source) -> Target {
        let all = || self.outlines.iter();
        let airfoil = |outline: &Outline| {
            matches!(outline.layout(), FileLayout::Selig | FileLayout::Lednicer | FileLayout::Surfaces)
        };
        match source.target {
            Some(TargetName::Disk) => Target::Disk,
            Some(TargetName::Annulus) => Target::Annulus,
            Some(TargetName::Exterior) => Target::Exterior,
            Some(TargetName::ParallelSlits) => Target::ParallelSlits,
            Some(TargetName::Rectangle) => Target::Rectangle,
            None if !source.corner.is_empty() || all().flat_map(Outline::corners).next().is_some() => Target::Rectangle,
            None if source.kind == Some(Kind::Airfoil) || all().all(airfoil) => Target::Exterior,
            None if all().flat_map(Outline::boundaries).count() > 1 => Target::Annulus,
            None => Target::Disk,
        }
    }

    fn options(&self, source: &Source) -> Outcome<Options> {
        let mut options = Options::new();
        options.threads(source.threads)?;
        options.best_effort(source.best_effort);
        if source.radial_slits {
            options.slits(Slits::Radial);
        }
        if let Some(tolerance) = source.tolerance {
            options.tolerance(tolerance)?;
        }
        if let Some(centre) = source.centre {
            options.centre(self.to_plane(centre)?)?;
        }
        if let Some(angle) = source.angle {
            options.angle(angle.to_radians())?;
        }
        if let Some(mebibytes) = source.memory {
            options.memory(mebibytes.saturating_mul(1 << 20))?;
        }
        if stderr().is_terminal() {
            options.progress(|dipoles, error| {
                status(&format!("fitting: {dipoles} dipoles, error {error:.1e}"));
                ControlFlow::Continue(())
            });
        }
        Ok(options)
    }
}

/// Rewrites the line of progress. A terminal that has gone is no reason to stop.
fn status(text: &str) {
    let _ = write!(stderr(), "\r{text:50}\r");
}

/// Clears the line of progress, whatever came of the build.
fn finish<T>(built: T) -> T {
    if stderr().is_terminal() {
        status("");
    }
    built
}

/// The bytes of a file, or of standard input for `-`.
pub fn bytes(path: &Path) -> Outcome<Vec<u8>> {
    let read = || {
        let input: Box<dyn Read> =
            if path == Path::new("-") { Box::new(std::io::stdin()) } else { Box::new(std::fs::File::open(path)?) };
        let mut bytes = Vec::new();
        input.take(LONGEST_INPUT).read_to_end(&mut bytes).map(|_| bytes)
    };
    Ok(read().map_err(|error| format!("cannot read {}: {error}", path.display()))?)
}
