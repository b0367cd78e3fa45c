//! The first row of a C-grid: in along the wake's cut, round the body, and out again.
//!
//! With the trailing edge at w = 1, σ = √w + 1/√w lays the body on [−2, 2] and the two sides of the cut on the rest of the
//! real axis. The edge is no longer singular there.

use std::f64::consts::{FRAC_PI_3, TAU};

use super::lines::Line;
use super::measure::through;
use super::rows::filling;
use super::section::Section;
use super::station::Row;
use super::steps::{Path, Steps};
use crate::error::{Result, fail};
use crate::geometry::wrapped;
use crate::grid::chart::Chart;
use crate::grid::options::Fitting;
use crate::tuning::grids::{WAKE_GROWTH, WAKE_LENGTH};
use crate::{Complex64, Map};

/// Points that follow the cut, each this much further from the edge in σ than the last.
const PROBE_GROWTH: f64 = 1.03;
/// This many far-field radii stand for infinity.
const FAR: f64 = 1e4;

pub(super) struct Cut {
    pub chart: Chart,
    pub row: Row,
    /// The cells on each side of the cut.
    pub wake: usize,
    /// The b of the far field.
    pub depth: f64,
    pub far_field: FarField,
}

/// The points at one distance from a ray, which starts in the body and points along the wake: a half circle and two
/// straight sides. The chart's own far field is a parabola, which is twice as far above the body as before it.
pub(super) struct FarField {
    centre: Complex64,
    direction: Complex64,
    radius: f64,
}

impl FarField {
    /// Ends the lines there. None gets shorter than the shortest was, which keeps a far field off a body that it grazes.
    pub fn trim(&self, lines: &mut [Line]) {
        let shortest = lines.iter().map(Line::length).fold(f64::INFINITY, f64::min);
        let beyond = |z: Complex64| {
            let offset = (z - self.centre) / self.direction;
            offset.re.min(0.0).hypot(offset.im) - self.radius
        };
        lines.iter_mut().for_each(|line| line.end_at(line.depth_of_zero(beyond).max(shortest)));
    }
}

impl Cut {
    /// `path` runs round the body from its tail, and `radius` is the far field's in the image.
    pub fn new(
        map: &Map,
        (path, section): (Path, &Section),
        fitting: &Fitting,
        cells: usize,
        radius: f64,
    ) -> Result<Self> {
        let (seam, tail) = (path.image(0.0).arg(), path.point(0.0));
        // Far out the map only scales and shifts.
        let [behind, before] = [1.0, -1.0].map(|side| map.at(Complex64::from_polar(side * FAR * radius, seam)));
        let (behind, before) = (behind?, before?);
        let (natural, scale) = ((behind - before).arg(), (behind - before).norm() / (2.0 * FAR * radius));
        let angle = fitting.wake_angle.unwrap_or((tail - path.wall.point(section.nose)).arg());
        let twist = wrapped(angle - natural, TAU);
        if twist.abs() > FRAC_PI_3 {
            fail!(
                Argument,
                "a wake at {:.1} degrees cannot leave this trailing edge; give an angle within 60 degrees of {:.1}",
                angle.to_degrees(),
                natural.to_degrees()
            );
        }
        let chart = Chart::Wake { seam, twist };
        let (end, mut line) = ((WAKE_LENGTH * radius).sqrt() + (WAKE_LENGTH * radius).sqrt().recip(), Line::default());
        let offsets = std::iter::successors(Some(end - 2.0), |offset| Some(offset / PROBE_GROWTH));
        let mut table: Vec<f64> = offsets.take_while(|&offset| offset > 1e-7).chain([0.0]).map(|x| 2.0 + x).collect();
        table.reverse();
        line.push(tail);
        for &a in &table[1..] {
            line.push(map.at(chart.point([a, 0.0]))?);
        }
        let fixed = section.steps(path, fitting, None)?;
        let body = |wake: usize| Steps::new(path, cells - 2 * wake, &fixed).nodes(path, cells - 2 * wake);
        let first = |body: &[f64]| body[1].midpoint(path.length - body[body.len() - 2]);
        let wake = (1.0 + (WAKE_GROWTH - 1.0) * line.length() / first(&body(cells / 6))).log(WAKE_GROWTH);
        let wake = (wake.ceil() as usize).clamp(2, cells / 5);
        let body = body(wake);
        let logs = filling(&vec![first(&body).ln(); wake], &Vec::from_iter((0..wake).map(|k| k as f64)), line.length());
        let depths = logs.iter().scan(0.0, |depth, log| {
            *depth += log.exp();
            Some(*depth)
        });
        let on_cut: Vec<_> =
            depths.map(|depth| (through(line.depths(), &table, depth, false), line.at(depth))).collect();
        let on_body = body.iter().map(|&along| match along {
            0.0 => (-2.0, tail),
            _ if along == path.length => (2.0, tail),
            _ => (2.0 * ((path.image(along).arg() - seam).rem_euclid(TAU) / 2.0).cos(), path.point(along)),
        });
        let (a, z) = on_cut.iter().rev().map(|&(a, z)| (-a, z)).chain(on_body).chain(on_cut.iter().copied()).unzip();
        Ok(Self {
            chart,
            row: Row { a, places: Vec::new(), z, tips: [0; 2] },
            wake,
            depth: radius.sqrt() - radius.sqrt().recip(),
            far_field: FarField {
                centre: (behind + before) / 2.0,
                direction: Complex64::cis(angle),
                radius: scale * radius,
            },
        })
    }
}
