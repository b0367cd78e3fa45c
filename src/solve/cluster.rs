//! Bisects the poles of a system in space, and gives each row to the cluster of its nearest pole.

use super::system::System;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, BoxTree, C, abs};

pub(super) enum Cluster {
    Leaf { poles: Vec<usize>, rows: Vec<usize> },
    Pair([usize; 2]),
}

impl Cluster {
    pub fn children(&self) -> &[usize] {
        if let Self::Pair(pair) = self { pair } else { &[] }
    }
}

/// Clusters with the stage at which each is eliminated: children before parents, and small before large, so that a
/// dense stretch is already compressed when a wide cluster next to it looks at it. A row without points stays out.
pub(super) fn bisect(system: &System, leaf: usize, control: &Control) -> Result<Vec<(Cluster, usize)>> {
    let under: Vec<C> = system.poles.iter().map(|pole| pole.under(&system.variables)).collect();
    let (mut tree, mut leaf_of) = (Vec::new(), vec![0; under.len()]);
    grow(&under, (0..under.len()).collect(), leaf, &mut tree, &mut leaf_of);
    let index = BoxTree::of_points(&under);
    let leaves = control.map(system.rows.len(), 1024, |i| {
        let (z, mut nearest) = (system.points[system.rows[i].points.clone()].first()?.0, 0);
        index.nearest(z, if tree.len() > 1 { f64::INFINITY } else { 0.0 }, |j, least| {
            let distance = abs(under[j] - z);
            nearest = if distance < least { leaf_of[j] } else { nearest };
            distance
        });
        Some(nearest)
    })?;
    for (i, leaf) in leaves.into_iter().enumerate() {
        if let Some((Cluster::Leaf { rows, .. }, _)) = leaf.map(|leaf| &mut tree[leaf]) {
            rows.push(i);
        }
    }
    Ok(tree)
}

/// The clusters of each stage, in order.
pub(super) fn stages(tree: &[(Cluster, usize)]) -> Vec<Vec<usize>> {
    let mut order: Vec<(usize, usize)> = tree.iter().map(|node| node.1).zip(0..).collect();
    order.sort_unstable();
    order.chunk_by(|a, b| a.0 == b.0).map(|stage| stage.iter().map(|node| node.1).collect()).collect()
}

fn grow(
    under: &[C],
    mut poles: Vec<usize>,
    leaf: usize,
    tree: &mut Vec<(Cluster, usize)>,
    leaf_of: &mut [usize],
) -> usize {
    let (n, extent) = (poles.len(), Bounds::of(poles.iter().map(|&j| under[j])).extent());
    // A stage for each factor of 16 in size, from rounding up.
    let stage = (abs(extent).log2() / 4.0 + 13.0).min(99.0) as usize;
    if n <= leaf {
        poles.iter().for_each(|&j| leaf_of[j] = tree.len());
        tree.push((Cluster::Leaf { poles, rows: Vec::new() }, stage));
        return tree.len() - 1;
    }
    // Across the spread of the middle half: a few far poles must not cause a cut along the length of a thin body.
    let mut spread = |part: fn(C) -> f64| {
        let [low, high] = [n / 4, n * 3 / 4]
            .map(|k| *poles.select_nth_unstable_by(k, |&a, &b| part(under[a]).total_cmp(&part(under[b]))).1);
        part(under[high]) - part(under[low])
    };
    let is_level = spread(|z| z.re) > spread(|z| z.im);
    let along = |j: usize| if is_level { under[j].re } else { under[j].im };
    poles.sort_by(|&a, &b| along(a).total_cmp(&along(b)));
    // The widest gap near the middle: a cut through a corner's cluster adds to both sides' ranks.
    let gap = |k: usize| along(poles[k]) - along(poles[k - 1]);
    let cut = (n * 2 / 5..=n * 3 / 5).max_by(|&a, &b| gap(a).total_cmp(&gap(b))).unwrap_or(n / 2);
    let upper = poles.split_off(cut);
    let pair = [poles, upper].map(|poles| grow(under, poles, leaf, tree, leaf_of));
    tree.push((Cluster::Pair(pair), stage.max(1 + tree[pair[0]].1.max(tree[pair[1]].1))));
    tree.len() - 1
}
