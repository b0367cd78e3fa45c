//! OpenFOAM's polyMesh in ASCII: the mesh drawn out from z = 0 to z = 1, one cell thick.
//!
//! Point p of the mesh is point p at the back and point p + n at the front. The inner faces come first, in
//! upper-triangular order, then each patch's, then each cell's back and front. A face's normal points out of its owner.

use std::io::{Result, Write};
use std::path::Path;

use crate::grid::{COAST, Face, Faces, HOLE, Mesh, PERIODIC};
use crate::io::folder::replace_folder;

/// What OpenFOAM keeps in a polyMesh by the numbers of its points, faces or cells, and so cannot serve another mesh.
const PARTS: [&str; 18] = [
    "points",
    "faces",
    "owner",
    "neighbour",
    "boundary",
    "cells",
    "pointZones",
    "faceZones",
    "cellZones",
    "sets",
    "meshModifiers",
    "parallelData",
    "pointLevel",
    "cellLevel",
    "level0Edge",
    "refinementHistory",
    "surfaceIndex",
    "tetBasePtIs",
];

pub(super) fn write(path: &Path, mesh: &Mesh) -> crate::Result<()> {
    let solid = Solid { mesh, faces: mesh.faces()?, cells: mesh.cells().count() };
    replace_folder(
        path,
        &[
            ("points", &|out| solid.points(out)),
            ("faces", &|out| solid.faces(out)),
            ("owner", &|out| solid.owner(out)),
            ("neighbour", &|out| solid.neighbour(out)),
            ("boundary", &|out| solid.boundary(out)),
        ],
        |name| PARTS.contains(&name.strip_suffix(".gz").unwrap_or(name)),
    )
}

struct Solid<'a> {
    mesh: &'a Mesh<'a>,
    faces: Faces<'a>,
    cells: usize,
}

impl Solid<'_> {
    /// The faces that stand on an edge of the mesh.
    fn upright(&self) -> impl Iterator<Item = &Face> {
        self.faces.inner.iter().map(|face| &face.0).chain(self.faces.patches.iter().flat_map(|patch| &patch.1))
    }

    fn face_count(&self) -> usize {
        self.upright().count() + 2 * self.cells
    }

    /// Starts a file that holds a list of `count` items.
    fn begin(&self, out: &mut dyn Write, class: &str, object: &str, count: usize) -> Result<()> {
        writeln!(out, "FoamFile\n{{\n    version 2.0;\n    format ascii;\n    class {class};")?;
        if class == "labelList" {
            let (points, faces, inner) = (2 * self.mesh.point_count, self.face_count(), self.faces.inner.len());
            writeln!(
                out,
                "    note \"nPoints:{points} nCells:{} nFaces:{faces} nInternalFaces:{inner}\";",
                self.cells
            )?;
        }
        writeln!(out, "    object {object};\n}}\n\n{count}\n(")
    }

    fn points(&self, out: &mut dyn Write) -> Result<()> {
        self.begin(out, "vectorField", "points", 2 * self.mesh.point_count)?;
        for level in [0, 1] {
            self.mesh.points().try_for_each(|(z, _)| writeln!(out, "({:e} {:e} {level})", z.re, z.im))?;
        }
        writeln!(out, ")")
    }

    fn faces(&self, out: &mut dyn Write) -> Result<()> {
        self.begin(out, "faceList", "faces", self.face_count())?;
        let n = self.mesh.point_count as u32;
        let mut face = |points: &[u32]| {
            write!(out, "{}({}", points.len(), points[0])?;
            points[1..].iter().try_for_each(|point| write!(out, " {point}"))?;
            writeln!(out, ")")
        };
        self.faces.inner.iter().try_for_each(|&(Face { points: [a, b], .. }, _)| face(&[a, b, b + n, a + n]))?;
        for (name, faces) in &self.faces.patches {
            // The two faces of a cyclic pair must start at partners.
            let order =
                |[a, b]: [u32; 2]| if *name == PERIODIC[1] { [b, b + n, a + n, a] } else { [a, b, b + n, a + n] };
            faces.iter().try_for_each(|one| face(&order(one.points)))?;
        }
        for (mut points, count) in self.mesh.cells() {
            let front = points.map(|point| point + n);
            points[..count].reverse();
            face(&points[..count])?;
            face(&front[..count])?;
        }
        writeln!(out, ")")
    }

    fn owner(&self, out: &mut dyn Write) -> Result<()> {
        self.begin(out, "labelList", "owner", self.face_count())?;
        self.upright().try_for_each(|face| writeln!(out, "{}", face.owner))?;
        (0..self.cells).try_for_each(|cell| writeln!(out, "{cell}\n{cell}"))?;
        writeln!(out, ")")
    }

    fn neighbour(&self, out: &mut dyn Write) -> Result<()> {
        self.begin(out, "labelList", "neighbour", self.faces.inner.len())?;
        self.faces.inner.iter().try_for_each(|(_, cell)| writeln!(out, "{cell}"))?;
        writeln!(out, ")")
    }

    fn boundary(&self, out: &mut dyn Write) -> Result<()> {
        self.begin(out, "polyBoundaryMesh", "boundary", self.faces.patches.len() + 1)?;
        let patches = self.faces.patches.iter().map(|(name, faces)| (*name, patch_type(name), faces.len()));
        let mut start = self.faces.inner.len();
        for (name, kind, count) in patches.chain([("frontAndBack", "empty", 2 * self.cells)]) {
            writeln!(out, "    {name}\n    {{\n        type {kind};")?;
            if let Some((side, period)) = PERIODIC.iter().position(|&side| side == name).zip(self.mesh.period()) {
                let step = [period, -period][side];
                writeln!(out, "        neighbourPatch {};\n        transform translational;", PERIODIC[1 - side])?;
                writeln!(out, "        separationVector ({:e} {:e} 0);", step.re, step.im)?;
            }
            writeln!(out, "        nFaces {count};\n        startFace {start};\n    }}")?;
            start += count;
        }
        writeln!(out, ")")
    }
}

/// A rectangle's side may be a bank or an inlet, so it is a plain patch, as the far field is.
fn patch_type(name: &str) -> &'static str {
    match name {
        "inner" | COAST => "wall",
        _ if name.starts_with("wall") || name.starts_with(HOLE) => "wall",
        _ if PERIODIC.contains(&name) => "cyclic",
        _ => "patch",
    }
}
