//! A rectangle, or any polygon of level and upright sides, with level slits for holes.
//!
//! f = F itself, with Im(f/dₖ) an unknown constant on the side of direction dₖ. There is no detour through the disk, so a
//! long channel does not crowd. The problem is homogeneous, so one more row sets its scale. The rectified maps of T. A.
//! Driscoll and S. A. Vavasis, "Numerical conformal mapping using cross-ratios and Delaunay triangulation", SIAM J. Sci.
//! Comput. 19 (1998), have the same images.

use super::plan::{Canonical, Choices, Plan};
use super::request::{Request, Role};
use crate::control::Control;
use crate::correspondence::{Image, ImageCurve, STRAY, Shape};
use crate::error::{Result, fail};
use crate::fit::{Affine, Condition, Goal, Mode, Problem, Solved};
use crate::geometry::{Bounds, C, Domain, I, Parameter, Setting, ZERO, cross, dot, first_contact};
use crate::solve::Row;

#[derive(Debug)]
pub(super) struct Rectangle;

impl Canonical for Rectangle {
    fn is_bounded(&self) -> Option<bool> {
        Some(true)
    }

    fn has_marks(&self) -> bool {
        true
    }

    fn choose(&self, setting: &Setting, request: Request, fixed: bool) -> Result<Choices> {
        let (count, total) = (setting.marks.len(), total_turn(setting));
        if count < 4 {
            fail!(Geometry, "a rectangle needs at least 4 marked corners, and the region has {count}; mark them first");
        }
        if total != 4 {
            fail!(Geometry, "the turns of the {count} marked corners add up to {total}; they must add up to 4");
        }
        if fixed {
            fail!(Argument, "the fixed scheme has no rectangle target; leave the collocation unset");
        }
        Ok(Choices::linear(request, 0.0))
    }

    fn admits(&self, plan: &Plan, curves: &[ImageCurve]) -> bool {
        plan.is_linear(curves) && total_turn(&plan.setting) == 4
    }

    fn problem<'a>(&self, plan: &'a Plan, _goal: Goal, _control: &Control) -> Result<Problem<'a>> {
        Ok(problem(&plan.setting))
    }

    fn normalise(&self, plan: &Plan, solved: Solved) -> (Affine, Vec<ImageCurve>) {
        let directions = directions(&plan.setting);
        let corners = corners(&plan.setting, &directions, solved.unknowns);
        let (origin, height) = (corners[0], height(&corners));
        let all = plan.setting.domain.loops.iter().map(|_| C::ONE).chain(directions);
        let line = |(direction, level): (C, &f64)| ImageCurve::Line {
            direction,
            level: (level - cross(direction, origin)) / height,
        };
        let change = Affine { factor: (1.0 / height).into(), shift: ZERO - origin / height };
        (change, all.zip(solved.unknowns).map(line).collect())
    }

    fn shape(&self, plan: &Plan, curves: &[ImageCurve], boundary: usize) -> Shape {
        let sides = plan.setting.marks.iter().copied().zip(curves[plan.setting.domain.loops.len()..].iter().copied());
        match plan.role(boundary) {
            Role::Outer => Shape::Polygon(sides.collect()),
            _ => plan.circle_or_slit(curves[boundary], boundary),
        }
    }

    fn check_image(&self, plan: &Plan, image: &Image, error: f64, control: &Control) -> Result<()> {
        check_simple(image, &plan.setting, error, control)
    }

    fn modulus(&self, plan: &Plan, image: &Image) -> Option<f64> {
        Some(image.domain.loops[plan.setting.outermost()].bounds.extent().re)
    }
}

fn total_turn(setting: &Setting) -> i32 {
    setting.marks.iter().map(|mark| mark.turn).sum()
}

/// The direction of each side's image. Side k follows marked corner k.
fn directions(setting: &Setting) -> Vec<C> {
    let later = setting.marks[1..].iter().scan(C::new(1.0, 0.0), |direction, mark| {
        *direction *= I * f64::from(mark.turn);
        Some(*direction)
    });
    std::iter::once(C::new(1.0, 0.0)).chain(later).collect()
}

/// The image of marked corner k, as factors of the unknown levels of the two sides that meet there.
fn corner(setting: &Setting, directions: &[C], k: usize) -> [(usize, C); 2] {
    [k + directions.len() - 1, k]
        .map(|side| side % directions.len())
        .map(|side| (setting.domain.loops.len() + side, I * directions[side]))
}

fn corners(setting: &Setting, directions: &[C], levels: &[f64]) -> Vec<C> {
    let image = |k: usize| corner(setting, directions, k).iter().map(|&(j, factor)| factor * levels[j]).sum();
    (0..directions.len()).map(image).collect()
}

fn height(corners: &[C]) -> f64 {
    Bounds::of(corners.iter().copied()).extent().im
}

pub(super) fn problem(setting: &Setting) -> Problem<'_> {
    let (domain, directions) = (&setting.domain, directions(setting));
    let (boundaries, count) = (domain.loops.len(), directions.len());
    let outer = domain.loop_of(setting.marks[0].vertex);
    // The scale is set by the image's perimeter, which is linear in the levels
    // and, unlike one side's length, never tiny.
    let perimeter = (0..count).flat_map(|k| {
        let change = directions[(k + count - 1) % count] - directions[k];
        corner(setting, &directions, k).map(|(j, factor)| (j, dot(change, factor)))
    });
    let mut constraints =
        vec![Row { points: Vec::new(), unknowns: perimeter.collect(), value: domain.loops[outer].length }];
    for (k, mark) in setting.marks.iter().enumerate().filter(|&(_, &mark)| Mode::threatens(domain, mark)) {
        let points = Mode::at_mark(domain, *mark).weights(domain, directions[k]);
        let total: C = points.iter().map(|point| point.1).sum();
        let unknowns = corner(setting, &directions, k).map(|(j, factor)| (j, -(total * factor).re)).to_vec();
        constraints.push(Row { points, unknowns, value: 0.0 });
    }
    let mut sides: Vec<(usize, usize)> = setting.marks.iter().map(|mark| mark.vertex).zip(0..).collect();
    sides.sort_unstable();
    let along = directions.clone();
    let conditions = move |param: Parameter, _| {
        let side = sides[(sides.partition_point(|side| side.0 <= param.piece) + count - 1) % count].1;
        let (direction, unknown) = match domain.loop_of(param.piece) {
            hole if hole != outer => (-I, hole),
            _ => (-I * along[side].conj(), boundaries + side),
        };
        Ok([Some(Condition::new(direction, unknown, 0.0)), None])
    };
    let scale = Box::new(move |levels: &[f64]| height(&corners(setting, &directions, levels)));
    // The height of the rectangle that has the region's perimeter and area. An image with more corners may be far higher.
    let (quarter, area) = (domain.loops[outer].length / 4.0, domain.loops[outer].area);
    let first_scale = if count == 4 { area / (quarter + (quarter * quarter - area).max(0.0).sqrt()) } else { 1.0 };
    Problem { constraints, scale, first_scale, ..Problem::new(setting, boundaries + count, conditions) }
}

/// Refuses a rectilinear image that is not a simple polygon with slits inside it.
fn check_simple(image: &Image, setting: &Setting, error: f64, control: &Control) -> Result<()> {
    let outer = setting.domain.loop_of(setting.marks[0].vertex);
    let mark =
        |k: usize| setting.show(setting.foot(Parameter::vertex(setting.marks[k % setting.marks.len()].vertex)).point);
    let remedy = "move the marked corners or change their turns";
    for (k, stretch) in image.stretches[outer].iter().enumerate() {
        let length = stretch.ends()[1] - stretch.ends()[0];
        if length.abs() <= 4.0 * error {
            fail!(
                Accuracy,
                "crowding shrinks the side between the marked corners at {} and {} to below the error, {error:.1e}; move them apart or tighten the tolerance",
                mark(k),
                mark(k + 1)
            );
        }
        if length < 0.0 || stretch.setback > STRAY * error {
            fail!(
                Geometry,
                "the image overlaps itself: the side between the marked corners at {} and {} folds back; {remedy}",
                mark(k),
                mark(k + 1)
            );
        }
    }
    let pieces = image.domain.loops[outer].pieces.clone();
    let rim = Domain::new(vec![image.domain.pieces[pieces.clone()].to_vec()]);
    if let Some(contact) = first_contact(&rim, |_, _| true, control)? {
        let [a, b] = contact.params.map(|param| mark(image.stretch_of[pieces.start + param.piece]));
        fail!(
            Geometry,
            "the image overlaps itself: the sides that follow the marked corners at {a} and {b} meet; {remedy}"
        );
    }
    for (hole, stretches) in image.stretches.iter().enumerate().filter(|&(hole, _)| hole != outer) {
        let is_outside = |end: f64| rim.depth_from(0, stretches[0].curve.point(end)) < -STRAY * error;
        if stretches.iter().any(|stretch| stretch.setback > STRAY * error)
            || stretches[0].ends().into_iter().any(is_outside)
        {
            fail!(Geometry, "the image overlaps itself at the slit of boundary {hole}; {remedy}");
        }
    }
    Ok(())
}
