//! The caller's list of boundaries, each checked by itself as it is added.

use super::apart::fault;
use super::boundary::{Boundary, Course, Kind};
use super::domain::{Domain, polyline};
use super::label::{Label, Legend};
use super::line::Line;
use super::plane::{C, in_range, show};
use super::points::without_area;
use super::twins::Twins;
use super::twist::self_contact;
use super::{airfoil, arcs, curve, samples, stray};
use crate::error::{Result, fail};
use crate::limits;
use std::ffi::{CStr, CString};
use std::sync::Arc;

/// Bytes of notices that a region keeps: more than anyone reads.
const NOTICE_BYTES: usize = 1 << 14;

const AIRFOIL_REMEDY: &str = "the surfaces may meet only at the trailing edge: where a table rounds them into each \
    other, give more digits, or leave out the points from there to the edge and end both surfaces on one point";

/// Boundaries, numbered as added. Closed ones may have either orientation, and come in any order.
///
/// A call that fails leaves the region as it was.
#[derive(Clone, Debug, Default)]
pub struct Region {
    pub(super) boundaries: Vec<Arc<Boundary>>,
    pub(super) labels: Vec<Label>,
    pub(super) marks: Vec<(C, i32)>,
    pub(super) period: Option<C>,
    /// One a line, kept as the C interface lends them.
    notices: Arc<CString>,
}

/// How the points of a boundary are joined.
#[derive(Clone, Copy)]
pub(crate) enum Join<'a> {
    Polygon,
    /// With corners at these points.
    Spline(&'a [usize]),
    Airfoil,
}

impl Region {
    /// A region with no boundary yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of boundaries added.
    pub fn boundary_count(&self) -> usize {
        self.boundaries.len()
    }

    /// Adds the closed curve `curve(t)`, t in \[0, 1\], with corners at the given parameters. `None` cancels.
    pub fn add_curve(&mut self, mut curve: impl FnMut(f64) -> Option<C>, corners: &[f64]) -> Result<()> {
        self.add(None, |name, _| curve::resolve(&mut curve, corners, false, name.number))
    }

    /// Adds the trigonometric interpolant of `z[j]` at t = j/n.
    pub fn add_samples(&mut self, z: &[C]) -> Result<()> {
        self.add(None, |name, _| samples::boundary(z, name.number))
    }

    /// Adds a cubic spline in chord length: periodic, or not-a-knot between the points numbered in `corners`.
    pub fn add_spline(&mut self, z: &[C], corners: &[usize]) -> Result<()> {
        self.add_points(z, Join::Spline(corners), None)
    }

    /// Adds a polygon. Where it runs out into the region and back along itself, it has a crack.
    pub fn add_polygon(&mut self, z: &[C]) -> Result<()> {
        self.add_points(z, Join::Polygon, None)
    }

    /// Adds circular arcs. The edge from `z[j]` to the next point has `bulges[j]`, the tangent of a quarter of its angle:
    /// positive if it runs anticlockwise, 1 for a half circle and 0 for a straight edge. Two points are enough.
    pub fn add_arcs(&mut self, z: &[C], bulges: &[f64]) -> Result<()> {
        self.add(None, |name, _| arcs::boundary(z, bulges, name))
    }

    /// Adds one spline from the trailing edge round to the trailing edge, closed by a straight base if it is open.
    ///
    /// The corners of a base, a sharp nose and a cove are found, and ends that would cross are changed, each with a notice.
    pub fn add_airfoil(&mut self, z: &[C]) -> Result<()> {
        self.add_points(z, Join::Airfoil, None)
    }

    /// Adds a boundary through points. With a legend, messages give its places as its file has them.
    pub(crate) fn add_points(&mut self, z: &[C], join: Join, legend: Option<Arc<dyn Legend>>) -> Result<()> {
        self.add(legend, |name, notices| match join {
            Join::Polygon => Boundary::polygon(z, name),
            Join::Spline(corners) => Boundary::spline(z, corners, name),
            Join::Airfoil => airfoil::section(z, name, notices),
        })
    }

    /// Adds a slit: an open line of no thickness. Its parameter runs out along its right side over \[0, ½\], and back
    /// along its left.
    ///
    /// If its first point lies on a boundary that was added before, it is a crack in that one and no boundary of its own.
    /// That boundary's parameter stays as it was, and is constant along the crack.
    pub fn add_slit(&mut self, z: &[C], line: Line) -> Result<()> {
        self.add_line(z, line, false, None)
    }

    /// Adds a wall: an open line with the region on its left, whose first and last edges go on straight to infinity.
    /// In a periodic region its last point is its first, moved by plus or minus the period, and it repeats.
    pub fn add_wall(&mut self, z: &[C], line: Line) -> Result<()> {
        self.add_line(z, line, true, None)
    }

    /// Adds one period of the wall `curve(t)`, t in \[0, 1\], with corners at the given parameters. `None` cancels.
    pub fn add_periodic_wall(&mut self, mut curve: impl FnMut(f64) -> Option<C>, corners: &[f64]) -> Result<()> {
        let Some(period) = self.period else {
            fail!(Argument, "a wall from a callback repeats, and the region has no period; set the period first");
        };
        self.add(None, |name, _| curve::resolve_wall(&mut curve, corners, period, name.number))
    }

    /// Makes every boundary repeat with this shift. It must come before the first of them.
    pub fn set_period(&mut self, period: C) -> Result<()> {
        if !in_range(period) || period.norm() < 1.0 / limits::COORDINATE {
            fail!(Argument, "the period {} is not finite, or its length is not between 1e-100 and 1e100", show(period));
        }
        if !self.boundaries.is_empty() {
            fail!(Argument, "the region already has boundaries; set the period before adding any");
        }
        self.period = Some(period);
        Ok(())
    }

    /// Adds a wall, a slit or a crack.
    pub(crate) fn add_line(
        &mut self,
        z: &[C],
        line: Line,
        is_wall: bool,
        legend: Option<Arc<dyn Legend>>,
    ) -> Result<()> {
        let period = self.period;
        if is_wall {
            return self.add(legend, |name, _| Boundary::wall(z, line, period, name));
        }
        let name = Label { number: self.boundaries.len(), legend };
        let slit = Boundary::slit(z, line, &name)?;
        for host in 0..self.boundaries.len() {
            let own = &self.labels[host];
            if let Some(cracked) = self.boundaries[host].cracked(z, line, period, [own, &name])? {
                self.boundaries[host] = Arc::new(self.admit(cracked, own)?);
                return Ok(());
            }
        }
        self.add(name.legend, |_, _| Ok(slit))
    }

    fn add(
        &mut self,
        legend: Option<Arc<dyn Legend>>,
        make: impl FnOnce(&Label, &mut Vec<String>) -> Result<Boundary>,
    ) -> Result<()> {
        let (name, mut notices) = (Label { number: self.boundaries.len(), legend }, Vec::new());
        if name.number >= limits::BOUNDARIES {
            fail!(Limit, "the region already has {name} boundaries, which is the limit; leave out the smallest holes");
        }
        let boundary = self.admit(make(&name, &mut notices)?, &name)?;
        if boundary.course == Course::Closed {
            let crack = boundary.tip_pieces().next();
            notices.extend(stray::warning(&boundary, &name).into_iter().chain(crack.map(|tip| {
                let at = name.show(boundary.frame.outward(tip.start));
                format!("boundary {name} runs out to {at} and back along itself, which is taken as a crack")
            })));
        }
        self.notify(notices);
        self.boundaries.push(Arc::new(boundary));
        self.labels.push(name);
        Ok(())
    }

    /// Checks a boundary by itself, and against the limits. It is new, or is to take the place of the one with this name.
    fn admit(&self, mut boundary: Boundary, name: &Label) -> Result<Boundary> {
        let others = || self.boundaries.iter().enumerate().filter(|other| other.0 != name.number).map(|other| other.1);
        if boundary.course == Course::Wall && others().filter(|other| other.course == Course::Wall).count() >= 2 {
            fail!(
                Geometry,
                "the region already has two walls, which is the most that can bound it; join walls that meet into one"
            );
        }
        if boundary.tips() > 0 && boundary.cuts() + others().map(|other| other.cuts()).sum::<usize>() > limits::SLITS {
            fail!(
                Limit,
                "the region would have over {} slits and cracks, which is the limit; leave out the smallest",
                limits::SLITS
            );
        }
        let alone = Domain::new(vec![std::mem::take(&mut boundary.pieces)]);
        let is_closed = boundary.course == Course::Closed;
        let twins = boundary.has_sides.then(|| Twins::new(&alone));
        if let Some(contact) = self_contact(&alone, twins.as_ref(), is_closed.then_some(boundary.noise))? {
            let [a, b] = contact.params.map(|param| name.place(&alone.pieces[param.piece], param.s));
            fail!(
                Geometry,
                "boundary {name} {} itself {a} and {}, near {}; {}{}",
                contact.verb(),
                b.trim_start_matches("between "),
                name.show(boundary.frame.outward(alone.point(contact.params[0]))),
                match boundary.kind {
                    _ if !is_closed => "it must not meet itself",
                    Kind::Airfoil => AIRFOIL_REMEDY,
                    Kind::Piecewise if a.starts_with("between") =>
                        "check the points, or declare corners where the spline overshoots",
                    _ => "it must go round once without meeting itself",
                },
                name.remedy(fault(&contact))
            );
        }
        if is_closed && alone.loops[0].area.abs() <= 1e-14 * alone.size() * alone.loops[0].length {
            return Err(without_area(name, "encloses no area; give a closed outline".into()));
        }
        boundary.pieces = alone.pieces;
        Ok(boundary)
    }

    /// Marks corners for the rectangle, the half-plane or the strip: each is the point of the outer boundary nearest to the one given.
    ///
    /// A turn is 1 for a convex corner of the image and −1 for a re-entrant one; `None` means all 1.
    /// A later call adds to the list.
    pub fn mark_corners(&mut self, z: &[C], turns: Option<&[i32]>) -> Result<()> {
        if z.len() > limits::MARKS - self.marks.len() {
            fail!(Limit, "{} marked corners are past the limit of {}", self.marks.len() + z.len(), limits::MARKS);
        }
        if let Some(turns) = turns.filter(|turns| turns.len() != z.len()) {
            fail!(Argument, "{} marked corners came with {} turns; give one each", z.len(), turns.len());
        }
        let marks: Vec<(C, i32)> = z.iter().enumerate().map(|(j, &z)| (z, turns.map_or(1, |turns| turns[j]))).collect();
        for (j, &(z, turn)) in marks.iter().enumerate() {
            if !in_range(z) {
                fail!(Argument, "marked corner {j}, {}, is not finite or is beyond 1e100", show(z));
            }
            if turn != 1 && turn != -1 {
                fail!(Argument, "marked corner {j} has the turn {turn}; a turn is +1 or -1");
            }
        }
        self.marks.extend(marks);
        Ok(())
    }

    /// What was assumed, mended or found doubtful while the boundaries were added, in sentences for people.
    pub fn notices(&self) -> impl Iterator<Item = &str> {
        self.notices.to_str().unwrap_or_default().lines()
    }

    pub(crate) fn notice_text(&self) -> &CStr {
        &self.notices
    }

    pub(crate) fn notify(&mut self, notices: impl IntoIterator<Item = String>) {
        for notice in notices {
            let kept = self.notices.to_str().unwrap_or_default();
            let mut text = format!("{kept}{}{notice}", if kept.is_empty() { "" } else { "\n" });
            if kept.len() >= NOTICE_BYTES {
                return;
            } else if text.len() >= NOTICE_BYTES {
                text += "\nany further notices are left out";
            }
            self.notices = Arc::new(CString::new(text).unwrap_or_default());
        }
    }

    fn boundary(&self, boundary: usize) -> Result<&Boundary> {
        match self.boundaries.get(boundary) {
            Some(found) => Ok(found),
            None => fail!(Argument, "there is no boundary {boundary}: the region has {}", self.boundaries.len()),
        }
    }

    /// Whether a boundary is a wall, whose outline does not close.
    pub fn is_wall(&self, boundary: usize) -> Result<bool> {
        Ok(self.boundary(boundary)?.course == Course::Wall)
    }

    pub(crate) fn is_airfoil(&self, boundary: usize) -> bool {
        self.boundaries[boundary].kind == Kind::Airfoil
    }

    /// The point of a boundary at the parameter `t` in \[0, 1\].
    pub fn point(&self, boundary: usize, t: f64) -> Result<C> {
        let Boundary { pieces, frame, .. } = self.boundary(boundary)?;
        if !(0.0..=1.0).contains(&t) {
            fail!(Argument, "the parameter t = {t} is not in [0, 1]");
        }
        let last = pieces.iter().rposition(|piece| piece.t[0] < piece.t[1]).unwrap_or(0);
        let piece = &pieces[pieces.partition_point(|piece| piece.t[1] <= t).min(last)];
        Ok(frame.outward(piece.point(((t - piece.t[0]) / (piece.t[1] - piece.t[0])).max(0.0))))
    }

    /// A boundary as a polyline fit for drawing, in the order given and without a closing point. A wall has both its ends.
    pub fn outline(&self, boundary: usize) -> Result<Vec<C>> {
        let Boundary { pieces, frame, .. } = self.boundary(boundary)?;
        polyline(pieces, *frame)
    }
}
