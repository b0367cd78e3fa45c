//! What a user must be told about a grid: each fault with its place and a remedy.

use super::options::Direction;
use super::quality::Survey;
use super::structured::Grid;
use crate::geometry::{Bounds, show};
use crate::tuning::grids::{LEAST_COVER, MOST_GROWTH, SLIVER_RATIO};

/// Holes that are named one by one.
const NAMED: usize = 3;
/// A rectangle's slits lie across it if it is this many times as high as it is wide.
const UPRIGHT: f64 = 1.5;

impl Grid {
    /// A sentence for each thing that makes the grid less useful than it looks. A sound grid has none.
    pub fn warnings(&self) -> Vec<String> {
        let Survey { quality, fold, growth, sliver } = *self.survey();
        let remedy = |fitted: &'static str| match (self.is_fitted(), self.can_be_fitted()) {
            (true, _) => fitted,
            (false, _) if self.water().is_some() => "draw a rounder outline (--as spline), with its corners on land",
            (false, true) => "ask for a fitted grid (--fitted)",
            (false, false) => "ask for more nodes (--size), or give lines that gather there (--spacing-i, --spacing-j)",
        };
        let mut warnings = Vec::from_iter(self.holes_left_out());
        warnings.extend(self.slits_across());
        if quality.cover < LEAST_COVER {
            warnings.push(format!(
                "the cells cover only {:.1}% of the region, and end {:.3e} short of the wall at {}; {}",
                (1000.0 * quality.cover).floor() / 10.0,
                quality.widest_gap,
                show(quality.gap_place),
                remedy("ask for more nodes along i (--size)")
            ));
        }
        if quality.folded > 0 {
            let remedy = "more nodes (--size) or other corners (--corner auto) may unfold them";
            warnings.push(format!("{} cells are folded, one of them at {}; {remedy}", quality.folded, show(fold)));
        }
        if sliver.0 > SLIVER_RATIO {
            let (thinness, place, remedy) = (sliver.0, show(sliver.1), remedy("ask for more nodes (--size)"));
            warnings.push(format!(
                "there are slivers at {place}, {thinness:.0} times thinner than their neighbours; {remedy}"
            ));
        }
        let ways = [
            (quality.growth_along, growth[0], "along the wall", "ask for more nodes along i (--size)"),
            (
                quality.growth_across,
                growth[1],
                "away from the wall",
                "ask for more nodes along j (--size), or a higher first cell",
            ),
        ];
        for (ratio, place, way, fitted) in ways.into_iter().filter(|way| way.0 > MOST_GROWTH) {
            let beside_collar =
                "beside a hole's collar that stays at any size, and elsewhere more nodes (--size) lower it";
            let fitted = if self.collars.is_empty() { fitted } else { beside_collar };
            warnings.push(format!(
                "steps {way} grow by {ratio:.2} from one to the next at {}; {}",
                show(place),
                remedy(fitted)
            ));
        }
        warnings
    }

    fn can_be_fitted(&self) -> bool {
        let sides = self.patches.iter().filter(|patch| patch.name.starts_with("side_")).count();
        sides <= 4 && self.outlines.len() <= crate::tuning::grids::MOST_COLLARS + 1
    }

    fn holes_left_out(&self) -> Option<String> {
        let name =
            |&hole: &usize| format!("{hole} at {}", show(Bounds::of(self.outlines[hole].iter().copied()).centre()));
        let named: Vec<String> = self.left_out.iter().take(NAMED).map(name).collect();
        let more = self.left_out.len() - named.len();
        let remedy = if self.is_fitted() {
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
        (self.is_rectangular() && !self.is_fitted() && self.outlines.len() > 1 && height > UPRIGHT * width).then(|| {
            "the first two corners span the channel's width, which lays the holes' slits across it; start from the \
             next corner, or let them be chosen (--corner auto)"
                .into()
        })
    }
}
