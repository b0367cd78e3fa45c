//! Bends the rows of a fitted grid so that one of them runs along each slit.

use super::lines::Line;
use super::pins::monotone_cubic;
use crate::error::{Result, fail};
use crate::grid::spacing::{place, smoothstep, value_at};

/// Rows go back to their own depths over this share of the lines, on each side of a slit.
const FADE: f64 = 0.12;
/// The share of the rows between a wall and the nearest slit that keep their depths.
const KEPT: f64 = 0.5;
/// Beyond a slit's tips, its row may go this share of the way from the slit to a wall.
const MARGIN: f64 = 0.2;

/// A slit among the lines of a grid.
pub(super) struct Crossing {
    pub boundary: usize,
    pub station: usize,
    /// The lines through its tips. Round a closed row the second may be past the seam.
    pub tips: [usize; 2],
    pub row: usize,
}

impl Crossing {
    /// How many lines line i is from the slit, of `cells` that may close.
    fn distance(&self, i: usize, cells: usize, is_closed: bool) -> usize {
        let copies = [i, i + cells].into_iter().take(1 + usize::from(is_closed));
        let direct = copies.map(|i| self.tips[0].saturating_sub(i).max(i.saturating_sub(self.tips[1])));
        direct.chain(is_closed.then(|| self.tips[0] + cells - i.min(cells))).min().unwrap_or(0)
    }
}

/// Chooses each slit's row, and changes the `depths` of the nodes on each line to suit. The slits are in order of level.
pub(super) fn bend_rows(
    slits: &mut [Crossing],
    lines: &[Line],
    depths: &mut [Vec<f64>],
    is_closed: bool,
) -> Result<()> {
    let (cells, last) = (lines.len() - 1, depths[0].len() - 1);
    let reached = |slit: &Crossing, i: usize| place(&depths[i], lines[i].stations[slit.station]);
    let mut reached: Vec<Vec<f64>> = slits.iter().map(|slit| (0..=cells).map(|i| reached(slit, i)).collect()).collect();
    let mut kept = [last as f64; 2];
    for k in 0..slits.len() {
        let own = || (slits[k].tips[0]..=slits[k].tips[1]).map(|i| if is_closed { i % cells } else { i });
        let is_under = |other: &&Crossing| own().any(|i| other.distance(i, cells, is_closed) == 0);
        let lowest = slits[..k].iter().filter(is_under).map(|other| other.row + 2).fold(2, usize::max);
        let mean = own().map(|i| reached[k][i]).sum::<f64>() / own().count() as f64;
        let row = (mean.round() as usize).min(last.saturating_sub(2)).max(lowest);
        if row + 2 > last {
            fail!(
                Argument,
                "{} nodes along j are too few to pass boundary {}; ask for more",
                last + 1,
                slits[k].boundary
            );
        }
        for place in own().map(|i| reached[k][i]).chain([row as f64]) {
            kept = [kept[0].min(KEPT * place), kept[1].min(KEPT * (last as f64 - place))];
        }
        // Beyond its tips a slit's level may run into a wall's first cell, and must not take the rows with it.
        let [least, most] = [f64::min, f64::max].map(|pick| own().map(|i| reached[k][i]).fold(mean, pick));
        let range = [least * (1.0 - MARGIN), most + MARGIN * (last as f64 - most)];
        reached[k].iter_mut().for_each(|place| *place = place.clamp(range[0], range[1]));
        slits[k].row = row;
    }
    if slits.is_empty() {
        return Ok(());
    }
    let fixed = [0.0, kept[0].floor(), last as f64 - kept[1].floor(), last as f64];
    for (i, depths) in depths.iter_mut().enumerate() {
        let away = |k: usize| (slits[k].distance(i, cells, is_closed) as f64 / (FADE * cells as f64)).min(1.0);
        let mut order: Vec<usize> = (0..slits.len()).filter(|&k| away(k) < 1.0).collect();
        order.sort_by(|&a, &b| away(a).total_cmp(&away(b)));
        let bent = |k: usize| {
            let (row, share) = (slits[k].row as f64, smoothstep(away(k)));
            [row, reached[k][i] + (row - reached[k][i]) * share]
        };
        // The nearest slit has the first say, and nothing may turn the rows back.
        let mut points = vec![[fixed[0]; 2], [fixed[3]; 2]];
        for point in order.into_iter().map(bent).chain([1.0, last as f64 - 1.0, fixed[1], fixed[2]].map(|row| [row; 2]))
        {
            let at = points.partition_point(|other| other[0] < point[0]).clamp(1, points.len() - 1);
            if [0, 1].iter().all(|&k| points[at - 1][k] < point[k] && point[k] < points[at][k]) {
                points.insert(at, point);
            }
        }
        *depths = (0..=last).map(|j| value_at(depths, monotone_cubic(&points, j as f64))).collect();
    }
    Ok(())
}
