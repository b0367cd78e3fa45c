//! What a user must be told about a grid: each fault with its place and a remedy.

use super::chart::Chart;
use super::options::Direction;
use super::quality::Survey;
use super::structured::Grid;
use crate::geometry::{Bounds, show};
use crate::tuning::grids::{CROWDED, LEAST_COVER, MOST_GROWTH, SLIVER_RATIO};

/// Holes that are named one by one.
const NAMED: usize = 3;
/// A rectangle's slits lie across it if it is this many times as high as it is wide.
const UPRIGHT: f64 = 1.5;

#[derive(Clone, Copy)]
enum Fault {
    Cover,
    Fold,
    Sliver,
    Growth(Direction),
}

impl Grid {
    /// A sentence for each thing that makes the grid less useful than it looks. A sound grid has none.
    pub fn warnings(&self) -> Vec<String> {
        let Survey { quality, fold, growth, sliver } = *self.survey();
        let mut warnings = Vec::from_iter(self.holes_left_out());
        warnings.extend(self.slits_across());
        if quality.cover < LEAST_COVER {
            warnings.push(format!(
                "the cells cover only {:.1}% of the region, and end {:.3e} short of the wall at {}; {}",
                (1000.0 * quality.cover).floor() / 10.0,
                quality.widest_gap,
                show(quality.gap_place),
                self.remedy(Fault::Cover)
            ));
        }
        if quality.folded > 0 {
            let remedy = self.remedy(Fault::Fold);
            warnings.push(format!("{} cells are folded, one of them at {}; {remedy}", quality.folded, show(fold)));
        }
        if sliver.0 > SLIVER_RATIO {
            let (thinness, place, remedy) = (sliver.0, show(sliver.1), self.remedy(Fault::Sliver));
            warnings.push(format!(
                "there are slivers at {place}, {thinness:.0} times thinner than their neighbours; {remedy}"
            ));
        }
        let ways = [
            (quality.growth_along, growth[0], "along the wall", Direction::I),
            (quality.growth_across, growth[1], "away from the wall", Direction::J),
        ];
        for (ratio, place, way, direction) in ways.into_iter().filter(|way| way.0 > MOST_GROWTH) {
            warnings.push(format!(
                "steps {way} grow by {ratio:.2} from one to the next at {}; {}",
                show(place),
                self.remedy(Fault::Growth(direction))
            ));
        }
        let is_broken = quality.cover < LEAST_COVER || quality.folded > 0 || !self.left_out.is_empty();
        if let Some((ratio, place)) = self.crowding.filter(|crowding| is_broken && crowding.0 >= CROWDED) {
            warnings.push(format!(
                "crowding shrinks the boundary near {} by {ratio:.0e}; mark corners to map onto the rectangle (--corner auto)",
                show(place)
            ));
        }
        warnings
    }

    fn remedy(&self, fault: Fault) -> String {
        let has_collars = !self.collars.is_empty();
        match (self.is_fitted(), fault, &self.refusal) {
            // An ocean model needs its right angles, which a fitted grid gives up.
            (false, ..) if self.water().is_some() => "redraw the outline with right angles at its corners, and only gentle bends between",
            (false, Fault::Fold, _) => "ask for more nodes (--size)",
            (false, _, None) => "ask for a fitted grid (--fitted)",
            // The steps beside a corner keep their ratios however many there are.
            (false, Fault::Growth(_), Some(refusal)) => return format!("fitting mends that, but {refusal}"),
            (false, ..) => "ask for more nodes (--size)",
            (true, Fault::Cover, _) => "ask for more nodes along i (--size)",
            (true, ..) if self.is_steered && !has_collars => {
                "leave the slits' angle unset (--angle), so that the periodic sides leave the trailing edge; elsewhere, ask \
                 for more nodes (--size)"
            }
            (true, Fault::Fold, _) => "ask for more nodes along j (--size), or along a ragged shore leave the grid conformal",
            (true, Fault::Growth(_), _) if has_collars && (self.is_exterior() || self.passage != [0; 2]) => {
                "more nodes along i (--size) lower it, though beside a collar it may stay near 1.5"
            }
            (true, Fault::Growth(_), _) if has_collars => {
                "more nodes each way (--size) with a tighter --tolerance lower it, though beside a collar it may stay near 1.5; \
                 or take the holes out of the outline and mask them (--land)"
            }
            (true, Fault::Growth(Direction::I), _) => "ask for more nodes along i (--size)",
            (true, Fault::Growth(Direction::J), _) => "ask for more nodes along j (--size), or a higher first cell",
            (true, Fault::Sliver, _) if has_collars && !self.is_exterior() && self.passage == [0; 2] => "take the holes out of the outline and mask them (--land)",
(true, Fault::Sliver, _) => "ask for more nodes (--size)",
        }
        .into()
    }

    fn holes_left_out(&self) -> Option<String> {
        let name =
            |&hole: &usize| format!("{hole} at {}", show(Bounds::of(self.outlines[hole].iter().copied()).centre()));
        let named: Vec<String> = self.left_out.iter().take(NAMED).map(name).collect();
        let more = self.left_out.len() - named.len();
        let remedy = if self.passage != [0; 2] {
            "give the slits another angle (--angle), so that it is not in line with the first blade"
        } else if let Chart::Band { .. } = self.chart {
            if self.is_fitted() {
                "ask for a smaller tolerance (--tolerance)"
            } else {
                "ask for more nodes (--size), or keep it with its slivers (--keep-holes)"
            }
        } else if self.is_fitted() {
            "ask for a smaller tolerance (--tolerance), or mark corners that open its bay (--corner)"
        } else {
            "mark corners that open its bay (--corner), ask for more nodes (--size), or keep it with its slivers (--keep-holes)"
        };
        (!named.is_empty()).then(|| {
            format!(
                "boundary {}{} left out, and covered by cells, as too small or too hidden to grid; to have one, {remedy}",
                named.join(", "),
                if more > 0 { format!(" and {more} more are") } else if named.len() > 1 { " are".into() } else { " is".into() }
            )
        })
    }

    /// Holes become slits along i, so a channel whose length lies along j has them across its flow.
    fn slits_across(&self) -> Option<String> {
        let [width, height] =
            Direction::BOTH.map(|direction| self.lines(direction)).map(|lines| lines[lines.len() - 1] - lines[0]);
        (matches!(self.chart, Chart::Plane) && !self.is_fitted() && self.outlines.len() > 1 && height > UPRIGHT * width)
            .then(|| {
                "the first two corners span the channel's width, which lays the holes' slits across it; start from the \
             next corner, or let them be chosen (--corner auto)"
                    .into()
            })
    }
}
