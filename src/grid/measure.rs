//! Measures a grid's cells.

use super::options::Direction;
use super::quality::{Quality, Survey};
use super::structured::{Grid, SlitSide};
use crate::geometry::{cross, dot};

impl Grid {
    /// The measures of the cells. The first call visits every one.
    pub fn quality(&self) -> Quality {
        self.survey().quality
    }

    pub(super) fn survey(&self) -> &Survey {
        self.quality.get_or_init(|| {
            let ((widest_gap, gap_place), most) = (self.widest_gap(), f64::INFINITY);
            let least =
                Quality { smallest_area: most, shortest_side: most, least_first_cell: most, ..Quality::default() };
            let quality =
                Quality { cover: self.cover(), widest_gap, gap_place, growth_across: 1.0, growth_along: 1.0, ..least };
            let mut survey = Survey { quality, ..Survey::default() };
            for part in self.parts() {
                part.measure_cells(&mut survey);
                part.measure_walls(&mut survey);
                part.measure_lines(&mut survey);
            }
            let cells = survey.quality.cells.max(1) as f64;
            survey.quality.mean_skew /= cells;
            survey.quality.mean_aspect /= cells;
            survey
        })
    }

    /// Whether a node touches no land, where a model has no use for it.
    fn is_wet(&self, index: usize) -> bool {
        let [ni, nj] = self.size();
        let beside = |at: usize, count: usize| [at.max(1) - 1, at.min(count - 2)];
        !beside(index % ni, ni).iter().any(|i| beside(index / ni, nj).iter().any(|j| self.is_land(i + j * (ni - 1))))
    }

    /// The first cells of the walls that run along i, and the growth along them.
    fn measure_walls(&self, survey: &mut Survey) {
        let (ni, all) = (self.lines[0].len(), &mut survey.quality);
        let walls = self.patch_edges().filter(|(patch, _)| patch.along == Direction::I && patch.name != "far_field");
        for (patch, [(index, side), (next, _)]) in walls.filter(|(_, edge)| self.is_wet(edge[0].0)) {
            let (z, inward) = (self.value(index, side).0, if side == SlitSide::High { 1 } else { -1 });
            for index in [index, next] {
                let above = self.neighbour([index % ni, index / ni], side, Direction::J, inward);
                let height = above.map_or(f64::NAN, |above| (above - self.value(index, side).0).norm());
                all.least_first_cell = all.least_first_cell.min(height);
                all.greatest_first_cell = all.greatest_first_cell.max(height);
            }
            let is_whole = self.chart.is_periodic() && patch.cells.len() == ni - 1;
            if let [Some(before), Some(after)] =
                [-1, 1].map(|step| self.neighbour([index % ni, index / ni], side, Direction::I, step))
                && (is_whole || (patch.cells.start + 1..patch.cells.end).contains(&(index % ni)))
                && ratio((z - before).norm(), (after - z).norm()) > all.growth_along
            {
                (all.growth_along, survey.growth[0]) = (ratio((z - before).norm(), (after - z).norm()), z);
            }
        }
    }

    /// The growth along the lines that leave the walls, and the slivers on all lines.
    fn measure_lines(&self, survey: &mut Survey) {
        let ni = self.lines[0].len();
        for (index, &z) in self.z.iter().enumerate().filter(|node| self.is_wet(node.0)) {
            for direction in Direction::BOTH {
                let on = |steps| self.neighbour([index % ni, index / ni], SlitSide::Low, direction, steps);
                let Some(after) = on(1) else { continue };
                let (last, step) = (on(-1).map(|before| (z - before).norm()), (after - z).norm());
                if let Some(last) =
                    last.filter(|&last| direction == Direction::J && ratio(last, step) > survey.quality.growth_across)
                {
                    (survey.quality.growth_across, survey.growth[1]) = (ratio(last, step), z);
                }
                if step > 0.0
                    && last.is_none_or(|last| last > survey.sliver.0.max(1.0) * step)
                    && let Some(beside) =
                        last.into_iter().chain(on(2).map(|beyond| (beyond - after).norm())).reduce(f64::min)
                    && beside > survey.sliver.0 * step
                {
                    survey.sliver = (beside / step, z);
                }
            }
        }
    }

    /// A sound cell has some area, and a diagonal that cuts it into two triangles, neither inside out.
    pub(super) fn is_folded(&self, cell: [usize; 2]) -> bool {
        let [a, b, c, d] = self.corner_points(cell);
        let halves = |a, b, c, d| cross(b - a, c - a) >= 0.0 && cross(c - a, d - a) >= 0.0;
        !(cross(b - a + (c - d), d - a + (c - b)) > 0.0 && (halves(a, b, c, d) || halves(b, c, d, a)))
    }

    /// Leaves sums in place of the means.
    fn measure_cells(&self, Survey { quality: all, fold, .. }: &mut Survey) {
        for cell in self.cells() {
            let [a, b, c, d] = self.corner_points(cell);
            let (along, across) = ((b - a + (c - d)) / 2.0, (d - a + (c - b)) / 2.0);
            let area = cross(along, across);
            let skew = dot(along, across).abs().atan2(area.abs()).to_degrees();
            let (long, short) = (along.norm().max(across.norm()), along.norm().min(across.norm()));
            let aspect = if short > 0.0 { long / short } else { f64::INFINITY };
            all.cells += 1;
            if self.is_folded(cell) {
                (all.folded, *fold) = (all.folded + 1, (a + b + c + d) / 4.0);
            }
            all.worst_skew = all.worst_skew.max(skew);
            all.mean_skew += skew;
            all.worst_aspect = all.worst_aspect.max(aspect);
            all.mean_aspect += aspect;
            all.smallest_area = all.smallest_area.min(area);
            let sides = [b - a, c - b, d - a, c - d].map(|side| side.norm());
            let real = if self.meets_at_centre(cell[1] + 1) { 3 } else { 4 };
            all.shortest_side = sides[..real].iter().copied().fold(all.shortest_side, f64::min);
        }
    }
}

fn ratio(a: f64, b: f64) -> f64 {
    a.max(b) / a.min(b)
}
