//! A stretch of a boundary between two of the caller's parameters, and the points of the fit's boundary that it covers.

use crate::error::{Result, fail};
use crate::geometry::{C, Domain, Parameter, Setting, dot, unit};

/// Parameters this near are the same: the caller's sum of lengths is no more exact.
const SAME: f64 = 1e-12;
/// A point of the fit's boundary within this many roundings of a vertex is the vertex.
const AT_VERTEX: f64 = 256.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    pub boundary: usize,
    t: [f64; 2],
}

/// A point of the fit's boundary in the caller's terms.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub boundary: usize,
    pub t: f64,
    /// In the region's own plane.
    pub z: C,
    /// The parameters of its piece there, the lower first. They are equal on a ray, and on a crack that came as a slit.
    pub range: [f64; 2],
    pub is_on_ray: bool,
}

impl Place {
    pub fn of(setting: &Setting, param: Parameter) -> Self {
        let (foot, own) = (setting.foot(param), setting.own());
        let (piece, boundary) = (&own.pieces[foot.param.piece], own.loop_of(foot.param.piece));
        // The way back from the plane of the fit leaves a point beside its line, and far along a ray by much.
        let along = unit(piece.end - piece.start);
        let is_projected = setting.unfolding.is_some() && piece.is_line();
        Self {
            boundary,
            t: piece.t_at(foot.param.s).clamp(0.0, 1.0),
            z: if is_projected { piece.start + along * dot(along, foot.point - piece.start) } else { foot.point },
            range: [piece.t[0].min(piece.t[1]), piece.t[0].max(piece.t[1])],
            is_on_ray: !setting.given(boundary).contains(&foot.param.piece),
        }
    }
}

/// The point itself, or the vertex that it is within rounding of.
pub(super) fn snapped(domain: &Domain, param: Parameter) -> Parameter {
    let near = AT_VERTEX * domain.rounding(domain.point(param)) / domain.pieces[param.piece].length;
    match param.s {
        s if s <= near.min(0.5) => Parameter::vertex(param.piece),
        s if s >= 1.0 - near => Parameter::vertex(domain.next(param.piece)),
        _ => param,
    }
}

/// The point of the fit's boundary at one of the caller's parameters.
fn param_of_t(setting: &Setting, boundary: usize, t: f64) -> Parameter {
    let own = setting.own();
    let param = match &setting.unfolding {
        Some(unfolding) => unfolding.original.param_of_t(boundary, t),
        None => own.param_of_t(boundary, t),
    };
    let param = match own.pieces[param.piece].t.map(|end| (end - t).abs() <= SAME) {
        [true, _] => Parameter::vertex(param.piece),
        [_, true] => Parameter::vertex(own.next(param.piece)),
        _ => param,
    };
    snapped(&setting.domain, setting.unfolded(param))
}

pub(super) fn check_boundary(setting: &Setting, boundary: usize) -> Result<()> {
    let count = setting.own().loops.len();
    if boundary >= count {
        fail!(Argument, "there is no boundary {boundary}: the region has {count}");
    }
    Ok(())
}

impl Stretch {
    pub fn new(boundary: usize, t0: f64, t1: f64) -> Result<Self> {
        if let Some(t) = [t0, t1].into_iter().find(|t| !(0.0..=1.0).contains(t)) {
            fail!(Argument, "the parameter t = {t} is not in [0, 1]");
        }
        Ok(Self { boundary, t: [t0, t1] })
    }

    pub fn whole(boundary: usize) -> Self {
        Self { boundary, t: [0.0, 1.0] }
    }

    /// Its two ends on the fit's boundary.
    pub fn ends(&self, setting: &Setting) -> Result<[Parameter; 2]> {
        check_boundary(setting, self.boundary)?;
        Ok(self.t.map(|t| param_of_t(setting, self.boundary, t)))
    }

    /// Whether it covers a place that is not at one of its ends.
    pub fn covers(&self, &Place { boundary, t, range: [low, high], is_on_ray, .. }: &Place) -> bool {
        let [from, to] = self.t;
        let holds = |[from, to]: [f64; 2]| (from..=to).contains(&t) && low < to - SAME && high > from + SAME;
        let is_at = |end: f64| (t - end).abs() <= SAME;
        boundary == self.boundary
            && match () {
                () if is_on_ray => from > to || is_at(from) || is_at(to),
                () if low == high && (self.t == [0.0, 1.0] || (is_at(from) && is_at(to))) => true,
                () if from > to => holds([from, 2.0]) || holds([-1.0, to]),
                () => holds(self.t),
            }
    }
}
