//! A map's image in the grid's coordinates: its extent, its sides and its slits.

use std::f64::consts::TAU;

use super::chart::Chart;
use super::options::{Direction, GridOptions};
use super::structured::SlitSide;
use crate::error::{Result, fail};
use crate::geometry::{Bounds, rings};
use crate::{Complex64, Map, Role, Side, Target};

/// The default far field, in sizes of the bodies: about where a lifting section's pull has faded to a percent.
const FAR_FIELD: f64 = 20.0;
/// The far field must clear the bodies' images by this factor, to leave room for cells.
pub(super) const CLEARANCE: f64 = 1.05;
/// This far beyond the bodies the map is linear to twelve digits.
const INFINITY: f64 = 1e6;
/// A wall with more corners than this is a coastline, and a line through each would spoil the spacing.
const WALL_CORNERS: usize = 16;

/// A straight stretch of the image's boundary, from one end to the other in rising u or v.
pub(super) struct Segment {
    pub along: Direction,
    /// The coordinate that stays the same.
    pub level: f64,
    /// The end of a circular slit that crosses the seam is the smaller.
    pub span: [f64; 2],
    /// Whether the boundary runs the way that the coordinate rises.
    pub rising: bool,
}

pub(super) struct Slit {
    pub boundary: usize,
    pub segment: Segment,
    /// The tips' w, in the order of the span.
    pub tips: [Complex64; 2],
    /// The whole periods from the boundary as it was given to its copy in the grid.
    pub offset: Complex64,
}

/// The tip of a crack, or one side of its root.
pub(super) struct CrackEnd {
    pub boundary: usize,
    pub z: Complex64,
    pub w: Complex64,
    /// Of the boundary's slit, if it has one.
    pub side: Side,
}

pub(super) struct Extent {
    pub chart: Chart,
    /// The least and greatest u, and v.
    pub range: [[f64; 2]; 2],
    /// The outline, with the region on its left, and the sides' names.
    pub sides: Vec<(String, Segment)>,
    /// The w of the points of the outline that are to be nodes.
    pub corners: Vec<Complex64>,
    pub cracks: Vec<CrackEnd>,
    pub slits: Vec<Slit>,
    pub outlines: Vec<Vec<Complex64>>,
    /// The holes that the grid passes over.
    pub left_out: Vec<usize>,
    /// Of a part of an endless region: the boundaries along its first row and, if there is one, its last.
    pub walls: Vec<usize>,
    /// Of a passage: the slit along its first row.
    pub blade: Option<Slit>,
}

impl Extent {
    /// An image with nothing in it yet.
    pub fn bare(map: &Map) -> Result<Self> {
        let boundaries = || 0..map.boundary_count();
        let cracks = boundaries().flat_map(|boundary| {
            map.crack_ends(boundary).into_iter().map(move |(z, w, side)| CrackEnd { boundary, z, w, side })
        });
        Ok(Self {
            chart: Chart::Plane,
            range: [[0.0; 2]; 2],
            sides: Vec::new(),
            corners: Vec::new(),
            cracks: cracks.collect(),
            slits: Vec::new(),
            outlines: boundaries().map(|b| map.outline(b)).collect::<Result<_>>()?,
            left_out: Vec::new(),
            walls: Vec::new(),
            blade: None,
        })
    }

    /// The whole image of a rectangle, a disk or an annulus, or an exterior's up to its far field.
    pub fn of(map: &Map, options: &GridOptions) -> Result<Self> {
        let (target, mut image) = (map.target(), Self::bare(map)?);
        let boundaries = || 0..map.boundary_count();
        let roles: Vec<Role> = boundaries().map(|b| map.boundary_role(b)).collect::<Result<_>>()?;
        let slits: Vec<_> =
            boundaries().filter(|&b| roles[b] == Role::Slit).map(|b| Ok((b, map.slit(b)?))).collect::<Result<_>>()?;
        let wall = roles.iter().position(|&role| role == Role::Outer).unwrap_or(0);
        let seam = || Ok(map.boundary_image(wall, 0.0)?.0.arg());
        match target {
            Target::Rectangle => image.set_polygon(map.corner_images()?),
            Target::Disk => image.set_ring(Chart::Disk { seam: seam()? }, 1.0, None),
            Target::Annulus => image.set_ring(Chart::Annulus { seam: seam()? }, map.modulus()?.ln(), Some("inner")),
            Target::Exterior => {
                let reach = slits.iter().flat_map(|slit| slit.1).map(|w| w.norm()).fold(1.0, f64::max);
                let radius = image.far_field(map, options, reach)?;
                image.set_ring(Chart::Exterior { seam: seam()? }, radius.ln(), Some("far_field"));
            }
            Target::Circles => fail!(
                Argument,
                "a map onto circles has no grid, since no lines follow them all; use the target disk, annulus or exterior"
            ),
            _ => {
                fail!(Argument, "a map onto parallel slits has no grid unless it is periodic; use the target exterior")
            }
        }
        if image.chart.is_periodic() {
            image.add_corners(map, wall)?;
        }
        for (boundary, ends) in slits {
            let circular = map.radius(boundary).is_ok();
            image.add_slit(boundary, ends, circular);
        }
        Ok(image)
    }

    pub fn add_corners(&mut self, map: &Map, wall: usize) -> Result<()> {
        let corners = Some(map.prevertices(wall)?).filter(|corners| corners.len() <= WALL_CORNERS);
        self.corners.extend(corners.into_iter().flatten().map(|(_, w)| w));
        Ok(())
    }

    /// The slit with these ends, which lie along i. Its outline is moved into their period.
    pub fn level_slit(&mut self, map: &Map, boundary: usize, ends: [Complex64; 2]) -> Result<Slit> {
        let rising = matches!(self.chart, Chart::Passage(_)) || ends[0].re < ends[1].re;
        let tips = if rising { ends } else { [ends[1], ends[0]] };
        let [from, to] = tips.map(|w| self.chart.locate(w));
        let (wall, z) = (map.wall(boundary)?, map.slit_side(boundary, ends[0], Side::Left)?.0);
        let offset = map.whole_pitches(z - wall.point(wall.preimage(ends[0], Side::Left)?));
        self.outlines[boundary].iter_mut().for_each(|z| *z += offset);
        let segment = Segment { along: Direction::I, level: from[1], span: [from[0], to[0]], rising };
        Ok(Slit { boundary, segment, tips, offset })
    }

    fn set_polygon(&mut self, corners: Vec<Complex64>) {
        let Bounds { low, high } = Bounds::of(corners.iter().copied());
        self.range = [[low.re, high.re], [low.im, high.im]];
        for (k, [a, b]) in rings::edges(corners.iter().copied()).enumerate() {
            let along = if (b - a).re.abs() > (b - a).im.abs() { Direction::I } else { Direction::J };
            self.sides.push((format!("side_{k}"), Segment::between(along, [a.re, a.im], [b.re, b.im])));
        }
        self.corners = corners;
    }

    /// The image from the wall at v = 0 to v = `depth`, where there is the boundary `far` or the centre.
    fn set_ring(&mut self, chart: Chart, depth: f64, far: Option<&str>) {
        (self.chart, self.range) = (chart, [[0.0, TAU], [0.0, depth]]);
        self.sides.push(("wall".into(), Segment::between(Direction::I, [0.0, 0.0], [TAU, 0.0])));
        self.sides.extend(far.map(|name| (name.into(), Segment::between(Direction::I, [TAU, depth], [0.0, depth]))));
    }

    /// The far field's radius in the image. Far out, the map only scales.
    fn far_field(&self, map: &Map, options: &GridOptions, reach: f64) -> Result<f64> {
        let (mut z, mut derivative) = ([Complex64::ZERO], [Complex64::ZERO]);
        map.eval_derivative(&[Complex64::from(INFINITY * reach)], &mut z, &mut derivative)?;
        let scale = derivative[0].norm();
        let size = Bounds::of(self.outlines.iter().flatten().copied()).diagonal();
        let radius = options.far_field.unwrap_or(FAR_FIELD * size);
        if radius < CLEARANCE * reach * scale {
            fail!(
                Argument,
                "a far field of radius {radius} does not clear the bodies; give more than {:.3e}",
                CLEARANCE * reach * scale
            );
        }
        Ok(radius / scale)
    }

    fn add_slit(&mut self, boundary: usize, ends: [Complex64; 2], circular: bool) {
        let along = if circular || !self.chart.is_periodic() { Direction::I } else { Direction::J };
        let [a, b] = ends.map(|w| self.chart.locate(w));
        let mut segment = Segment::between(along, a, b);
        if circular {
            // It runs anticlockwise from its first end, which is against u outside a body.
            segment.rising = !matches!(self.chart, Chart::Exterior { .. });
            segment.span = if segment.rising { [a[0], b[0]] } else { [b[0], a[0]] };
        }
        let tips = if segment.rising { ends } else { [ends[1], ends[0]] };
        self.slits.push(Slit { boundary, segment, tips, offset: Complex64::ZERO });
    }

    pub fn is_disk(&self) -> bool {
        matches!(self.chart, Chart::Disk { .. })
    }

    pub fn leave_out(&mut self, mut is_lost: impl FnMut(&Slit) -> bool) {
        self.left_out.extend(self.slits.extract_if(.., |slit| is_lost(slit)).map(|slit| slit.boundary));
        self.cracks.retain(|end| !self.left_out.contains(&end.boundary));
    }

    /// The area in (u, v).
    pub fn area(&self) -> f64 {
        let [[left, right], [bottom, top]] = self.range;
        let level = self.sides.iter().map(|side| &side.1).filter(|side| side.along == Direction::I);
        let under =
            level.map(|side| (side.span[1] - side.span[0]) * if side.rising { -side.level } else { side.level });
        if self.chart.is_periodic() { (right - left) * (top - bottom) } else { under.sum() }
    }
}

impl Slit {
    /// The slit's sides as seen from the low side and from the high one.
    pub fn sides(&self) -> [Side; 2] {
        if self.segment.left() == SlitSide::High { [Side::Right, Side::Left] } else { [Side::Left, Side::Right] }
    }
}

impl Segment {
    /// The side that is on the left of its own direction.
    pub fn left(&self) -> SlitSide {
        if (self.along == Direction::I) == self.rising { SlitSide::High } else { SlitSide::Low }
    }

    /// The (u, v) at a value of the coordinate that runs along it.
    pub fn point(&self, at: f64) -> [f64; 2] {
        self.along.pair(at, self.level)
    }

    pub fn between(along: Direction, from: [f64; 2], to: [f64; 2]) -> Self {
        let (a, b) = (from[along as usize], to[along as usize]);
        Self { along, level: from[along.across() as usize], span: [a.min(b), a.max(b)], rising: a < b }
    }
}
