//! The corners of a tiled map that have a [series](super::corner) of their own.

use super::corner::Corner;
use super::forward::Forward;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Bounds, BoxTree, C, abs};

#[derive(Debug, Default)]
pub(super) struct Corners {
    list: Vec<Corner>,
    tree: BoxTree,
    is_backward: bool,
}

impl Corners {
    /// None for the fixed scheme, whose own error is of interest, or for an unfolded region. The backward map has none on a
    /// slit, whose other side is as near.
    pub fn new(forward: &Forward, is_backward: bool, control: &Control) -> Result<Self> {
        let (setting, image) = (&forward.plan.setting, &forward.image);
        let (pieces, is_plain) = (&setting.domain.pieces, forward.collocation.is_none() && setting.unfolding.is_none());
        let is_on_slit = |piece: usize| image.is_slit(image.domain.loops[setting.domain.loop_of(piece)].pieces.start);
        let is_wanted =
            |&piece: &usize| is_plain && pieces[piece].joint.turn() != 0.0 && !(is_backward && is_on_slit(piece));
        let vertices = Vec::from_iter((0..pieces.len()).filter(is_wanted));
        // Like the last levels of tiles, they are left out where memory is short.
        if 4 * vertices.len() * size_of::<Corner>() > control.room() {
            return Ok(Self::default());
        }
        let list = control.map(vertices.len(), 16, |j| {
            let corner = Corner::forward(forward, vertices[j])?;
            if is_backward { corner.inverted(forward) } else { Some(corner) }
        })?;
        let list = Vec::from_iter(list.into_iter().flatten());
        let tree = BoxTree::new(&Vec::from_iter(list.iter().map(|corner| Bounds::around(corner.centre, corner.reach))));
        Ok(Self { list, tree, is_backward })
    }

    /// The corner whose series serves all of a disk.
    pub fn around(&self, centre: C, radius: f64) -> Option<&Corner> {
        let mut found = None;
        let is_around = |corner: &&Corner| {
            radius < corner.reach && (corner.centre - centre).norm_sqr() <= (corner.reach - radius).powi(2)
        };
        self.tree.search(
            |bounds| bounds.distance_squared(centre) == 0.0,
            |j| found = found.or(Some(&self.list[j]).filter(is_around)),
        );
        found
    }

    pub fn any_within(&self, centre: C, radius: f64) -> bool {
        self.tree.nearest(centre, radius, |j, _| abs(self.list[j].centre - centre)) < radius
    }

    /// The value and derivatives at a point of the domain that is close to a corner.
    pub fn at(&self, z: C) -> Option<[C; 3]> {
        let corner = self.around(z, 0.0)?;
        let results = if self.is_backward { corner.preimage(z) } else { corner.value(z) };
        results.filter(|results| results.iter().all(|result| result.is_finite()))
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.list[..]) + self.tree.memory()
    }
}
