//! The outline of the part of an endless region that a grid stands for: its true walls, and the grid's own open sides.

use super::extent::Extent;
use super::structured::{Grid, HOLE, Patch};
use crate::error::Result;
use crate::{Complex64, Map, Side};

impl Grid {
    /// The image's outlines, with the rim in place of its walls. `slides` say how far in u the first row and the last
    /// start from the start of the range.
    pub(super) fn set_outlines(&mut self, map: &Map, image: &Extent, slides: [f64; 2]) -> Result<()> {
        self.outlines = image.outlines.clone();
        let Some(&first) = image.walls.first() else { return Ok(()) };
        let mut sides: Vec<&Patch> = self.patches.iter().filter(|patch| !patch.name.starts_with(HOLE)).collect();
        sides.sort_by_key(|side| {
            (
                !side.rises(),
                side.along as usize,
                if side.rises() { side.cells.start } else { usize::MAX - side.cells.start },
            )
        });
        let mut rim = Vec::new();
        for side in sides {
            let node = |k: usize| {
                let [i, j] = side.along.pair(k, side.line);
                self.z[i + j * self.lines[0].len()]
            };
            let mut nodes: Vec<Complex64> = (side.cells.start..=side.cells.end).map(node).collect();
            if !side.rises() {
                nodes.reverse();
            }
            let row = usize::from(side.line > 0);
            rim.extend(if side.name.starts_with("wall") {
                shore(map, image, row, slides[row], nodes[0])?
            } else {
                nodes
            });
        }
        rim.dedup();
        image.walls.iter().for_each(|&wall| self.outlines[wall].clear());
        self.outlines[first] = rim;
        Ok(())
    }
}

/// The true wall along the first row or the last, with the region on its left, in the period of the node `start`.
fn shore(map: &Map, image: &Extent, row: usize, slide: f64, start: Complex64) -> Result<Vec<Complex64>> {
    let wall = map.wall(image.walls[row])?;
    let ends = image.range[0].map(|u| image.chart.point([u + slide, image.range[1][row]]));
    let ends = image.blade.as_ref().map_or(ends, |blade| blade.tips);
    let (from, to) = (wall.preimage(ends[row], Side::Left)?, wall.preimage(ends[1 - row], Side::Left)?);
    let length = match (wall.repeat(), wall.is_open()) {
        (Some(_), _) => wall.length,
        (None, true) => to - from,
        (None, false) => (to - from).rem_euclid(wall.length),
    };
    let offset = map.whole_pitches(start - wall.point(from));
    Ok(wall.outline(from, from + length).map(|z| z + offset).collect())
}
