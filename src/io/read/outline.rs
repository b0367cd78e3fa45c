//! What a file holds, before it is a region.

use std::collections::HashSet;
use std::path::Path;
use std::sync::Arc;

use super::contents::{Contents, Course, FileLayout, Ring};
use super::drawing::Drawing;
use super::legend::{Places, Source};
use super::{amend, banks, globe, lines};
use crate::error::{Result, fail};
use crate::geometry::Join;
use crate::geometry::rings::key;
use crate::io::Projection;
use crate::{Complex64, Line, Region};

const IN_DEGREES: &str = "the points look like longitude and latitude, and are taken as plane coordinates; for right \
    angles on the ground, project them (--project, or dsm_file_project)";

/// How the points of a file are joined.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadAs {
    /// Airfoils as airfoils, and everything else as polygons.
    #[default]
    Detected,
    /// By straight edges.
    Polygon,
    /// By a cubic spline, with corners only where the file has a beta.
    Spline,
    /// By a spline from the trailing edge round to the trailing edge.
    Airfoil,
}

/// The boundaries in an outline file, and what was detected on the way.
///
/// A change that fails leaves the outline as it was.
#[derive(Clone, Debug)]
pub struct Outline {
    contents: Contents,
    projection: Option<Projection>,
    turn: Complex64,
    is_repaired: bool,
}

impl Outline {
    /// Reads a file. `feature` picks one of several by name, or by its place as in `#0`.
    pub fn read(path: impl AsRef<Path>, feature: Option<&str>) -> Result<Self> {
        Self::from_drawing(Drawing::read(path)?, feature)
    }

    /// Reads the bytes of a file.
    pub fn parse(bytes: &[u8], feature: Option<&str>) -> Result<Self> {
        Self::from_drawing(Drawing::parse(bytes)?, feature)
    }

    /// The closed boundaries of a drawing, or of one of its features.
    pub fn from_drawing(drawing: Drawing, feature: Option<&str>) -> Result<Self> {
        drawing.outline(feature).map(Self::of)
    }

    /// The channel between two open lines, with their ends as its marked corners. The lines may run either way, and come from
    /// one drawing or two, each with the feature to take. The rectangle's real axis runs as the first line does.
    pub fn from_banks(sources: Vec<(Drawing, Option<&str>)>) -> Result<Self> {
        banks::join(open_lines(sources)?).map(Self::of)
    }

    /// The open lines of a drawing, or of one of its features, as [slits or cracks](Region::add_slit). In a table, a blank
    /// line parts two.
    pub fn from_slits(drawing: Drawing, feature: Option<&str>) -> Result<Self> {
        lines::slits(drawing.lines(feature, usize::MAX)?).map(Self::of)
    }

    /// One or two open lines as [walls](Region::add_wall), from one drawing or two. A single wall has the region on its
    /// left. Two may run either way, and one that has the other on its right is reversed.
    pub fn from_walls(sources: Vec<(Drawing, Option<&str>)>, is_periodic: bool) -> Result<Self> {
        lines::walls(open_lines(sources)?, is_periodic).map(Self::of)
    }

    fn of(contents: Contents) -> Self {
        Self { contents, projection: None, turn: Complex64::ONE, is_repaired: false }
    }

    /// Whether the boundaries are closed, and no slits or walls.
    pub fn is_closed(&self) -> bool {
        self.contents.course == Course::Closed
    }

    fn check_closed(&self, deed: &str) -> Result<()> {
        if !self.is_closed() {
            fail!(Argument, "only closed boundaries can be {deed}, and these are slits or walls; edit their file");
        }
        Ok(())
    }

    /// The kind of file.
    pub fn layout(&self) -> FileLayout {
        self.contents.layout
    }

    /// The file's title or the feature's name, as one line of plain text. It may be empty.
    pub fn title(&self) -> &str {
        &self.contents.title
    }

    /// One line for people on all that was detected.
    pub fn describe(&self) -> String {
        let Contents { layout, rings, marks, notes, .. } = &self.contents;
        let points = self.contents.points().count();
        let (one, several) = match self.contents.course {
            Course::Closed => ("boundary", "boundaries"),
            Course::Slits => ("slit or crack", "slits or cracks"),
            Course::Walls => ("wall", "walls"),
        };
        let boundaries = format!("{} {}", rings.len(), if rings.len() == 1 { one } else { several });
        let corners = if marks.is_empty() { String::new() } else { format!(", {} marked corners", marks.len()) };
        let notes = if notes.is_empty() { String::new() } else { format!(" ({})", notes.join(", ")) };
        format!("{}: {points} points on {boundaries}{corners}{notes}", layout.name())
    }

    /// What was assumed, left out or changed, in sentences for people.
    pub fn notices(&self) -> impl Iterator<Item = String> {
        self.notices_for(ReadAs::Detected)
    }

    fn notices_for(&self, kind: ReadAs) -> impl Iterator<Item = String> {
        let Contents { notices, doubts, files, .. } = &self.contents;
        let doubts = doubts.iter().filter(move |_| kind == ReadAs::Detected);
        let hint = self.contents.seems_in_degrees().then_some(IN_DEGREES);
        let name = if files.is_empty() { String::new() } else { files.join(" and ") + ": " };
        notices.iter().chain(doubts).map(String::as_str).chain(hint).map(move |notice| format!("{name}{notice}"))
    }

    /// The points of each boundary, of all parts. Those of an airfoil run from the trailing edge round to the trailing edge.
    pub fn boundaries(&self) -> impl ExactSizeIterator<Item = &[Complex64]> {
        self.contents.rings.iter().map(|ring| &ring.points[..])
    }

    /// The marked corners and their turns, anticlockwise from the one that a rectangle map sends to 0.
    pub fn corners(&self) -> impl Iterator<Item = (Complex64, i32)> {
        self.contents.marks.iter().copied()
    }

    /// The centre that the file gives, which is an equilibrium's magnetic axis.
    pub fn centre(&self) -> Option<Complex64> {
        self.contents.centre
    }

    /// The number of parts. A part is a polygon with its holes, and they count from 0 in the file's order.
    pub fn part_count(&self) -> Result<usize> {
        self.check_closed("parted")?;
        Ok(amend::parts(&self.contents)?.into_iter().max().map_or(0, |last| last + 1))
    }

    /// Leaves out all parts but one.
    pub fn keep_part(&mut self, part: usize) -> Result<()> {
        self.check_closed("parted")?;
        amend::keep_part(&mut self.contents, part)
    }

    /// Mends steps back along an edge, spikes, rings without area, rings that touch, and small loops, with a notice of each.
    /// A sound outline stays as it is.
    pub fn repair(&mut self) -> Result<()> {
        self.check_closed("repaired")?;
        amend::repair(&mut self.contents, self.projection)?;
        self.is_repaired = true;
        Ok(())
    }

    /// Leaves out points so that the outline moves by at most `distance`, and no edges come to cross. Marked corners stay.
    pub fn simplify(&mut self, distance: f64) -> Result<()> {
        self.check_closed("simplified")?;
        amend::simplify(&mut self.contents, distance)
    }

    /// Takes the points as longitude and latitude, and replaces them by metres. No boundary is then an airfoil.
    ///
    /// The edges of GeoJSON are straight in degrees, so a long one gains points.
    pub fn project(&mut self, projection: &Projection) -> Result<()> {
        let mut projected = globe::project(&self.contents, projection)?;
        // What was parted in degrees stays apart, but a ring across the antimeridian can be judged only now.
        if self.is_repaired {
            amend::repair(&mut projected, Some(*projection))?;
        }
        self.contents = projected;
        if matches!(self.layout(), FileLayout::Selig | FileLayout::Lednicer | FileLayout::Surfaces) {
            self.contents.layout = FileLayout::Table;
        }
        self.projection = Some(*projection);
        Ok(())
    }

    /// Turns the points anticlockwise about 0, as a blade is staggered. Make any other change first.
    pub fn turn(&mut self, radians: f64) -> Result<()> {
        if !radians.is_finite() {
            fail!(Argument, "the angle to turn by is {radians}; give a finite number");
        }
        let (turn, Contents { rings, marks, centre, .. }) = (Complex64::cis(radians), &mut self.contents);
        let points = rings.iter_mut().flat_map(|ring| &mut ring.points);
        points.chain(marks.iter_mut().map(|mark| &mut mark.0)).chain(centre).for_each(|z| *z *= turn);
        self.turn *= turn;
        Ok(())
    }

    /// Adds the boundaries, the marked corners and the notices to a region. A failure leaves the region as it was.
    pub fn add_to(&self, region: &mut Region, kind: ReadAs) -> Result<()> {
        let Contents { rings, files, turns_fault, course, .. } = &self.contents;
        let parts = || amend::parts(&self.contents).map(|parts| amend::list_parts(&self.contents, &parts));
        let parts =
            if rings.iter().any(|ring| ring.part != rings[0].part) { format!(": {}", parts()?) } else { String::new() };
        let source = Arc::new(Source {
            files: files.clone(),
            projection: self.projection,
            turn: self.turn,
            is_closed: self.is_closed(),
            is_repaired: self.is_repaired,
            parts: (rings.len() > 1)
                .then(|| format!("--part (dsm_file_keep_part) takes one polygon of several{parts}")),
            turns_fault: turns_fault.clone(),
        });
        let (corners, turns): (Vec<_>, Vec<_>) = self.corners().unzip();
        let marked: HashSet<_> = corners.iter().map(|&z| key(z)).collect();
        let mut grown = region.clone();
        grown.notify(self.notices_for(kind));
        for ring in rings {
            let is_polygon = match kind {
                ReadAs::Polygon | ReadAs::Spline => kind == ReadAs::Polygon,
                _ => !self.is_closed() || (kind == ReadAs::Detected && !ring.airfoil),
            };
            super::checks::afford(2 * (size_of_val(&ring.points[..]) + size_of_val(&ring.places[..])))?;
            // A curve goes through the file's own points only.
            let Ring { points, places, .. } =
                Ring::of(ring.vertices().filter(|vertex| is_polygon || !vertex.1.is_added));
            let spline_corners: Vec<usize> = (0..points.len()).filter(|&k| marked.contains(&key(points[k]))).collect();
            let join = match kind {
                _ if is_polygon => Join::Polygon,
                ReadAs::Spline => Join::Spline(&spline_corners),
                _ => Join::Airfoil,
            };
            let legend = Arc::new(Places { source: source.clone(), places });
            if self.is_closed() {
                grown.add_points(&points, join, Some(legend))?;
            } else {
                let line = if is_polygon { Line::Polygon } else { Line::Spline };
                grown.add_line(&points, line, *course == Course::Walls, Some(legend))?;
            }
        }
        grown.mark_corners(&corners, Some(&turns))?;
        *region = grown;
        Ok(())
    }
}

/// The open lines of each drawing, where two are wanted in all: both from one drawing, or one from each of two.
fn open_lines(sources: Vec<(Drawing, Option<&str>)>) -> Result<Vec<Contents>> {
    let each = if sources.len() == 1 { 2 } else { 1 };
    sources.into_iter().map(|(drawing, feature)| drawing.lines(feature, each)).collect()
}
