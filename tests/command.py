#!/usr/bin/env python3
"""Runs the dsm command, and opens what it writes with other people's readers.

Needs meshio. DSM names the command, which is otherwise target/release/dsm.
"""

import collections
import csv
import math
import os
import pty
import re
import resource
import signal
import unittest
from xml.etree import ElementTree

import meshio
import numpy as np
from support.command import CommandTest, facts
from support.programs import DATA, ROOT, needs_data

OUTLINES = ROOT / "examples/outlines"
SQUARE = "-1 -1\n1 -1\n1 1\n-1 1\n"
# An L of area 3, with an island of area 0.08.
BAY = "0 0 1\n2 0 1\n2 1 1\n1 1 -1\n1 2 1\n0 2 1*\n0 0\n\n.3 .5\n.5 .3\n.7 .5\n.5 .7\n.3 .5\n"


def area(x, y):
    """The signed areas of polygons whose corners run along the last axis."""
    return (x * np.roll(y, -1, -1) - y * np.roll(x, -1, -1)).sum(-1) / 2


def plot3d_areas(path, dimensions):
    """Reads a whole, formatted, multi-block file as NASA's Fortran example does."""
    words = iter(path.read_text().split())
    sizes = [[int(next(words)) for _ in range(dimensions)] for _ in range(int(next(words)))]
    areas = []
    for size in sizes:
        block = np.array([float(next(words)) for _ in range(dimensions * math.prod(size))])
        x, y = block.reshape(dimensions, size[1], size[0])[:2]
        corners = [np.stack([a[:-1, :-1], a[:-1, 1:], a[1:, 1:], a[1:, :-1]], -1) for a in (x, y)]
        areas.extend(area(*corners).ravel())
    assert next(words, None) is None
    return np.array(areas)


class Command(CommandTest):
    def summary(self, *arguments):
        done = self.dsm(*arguments)
        # A conformal grid's steps jump at every corner, and a coarse one cuts the wall's bends.
        self.assertEqual(re.sub(r"dsm: warning: (steps .* grow by|the cells cover only 9[0-9]\.).*\n", "", done.stderr), "")
        return facts(done.stdout)

    def points(self, *arguments, **more):
        return np.loadtxt(self.dsm(*arguments, **more).stdout.splitlines(), ndmin=2)

    def check_files(self, arguments, exact_area, holes, boundaries):
        """Every format holds the same cells, which fill the region and meet edge to edge."""
        outputs = [f"-og.{extension}" for extension in ("vtk", "msh", "xyz", "p2d", "csv")]
        count = int(self.summary("grid", *arguments, *outputs)["grid"].split()[4])
        all_areas = [plot3d_areas(self.folder / "g.xyz", 3), plot3d_areas(self.folder / "g.p2d", 2)]
        for name, kind in (("g.vtk", "vtk"), ("g.msh", "gmsh")):
            mesh = meshio.read(self.folder / name, kind)
            faces = [block.data for block in mesh.cells if block.type != "line"]
            all_areas.append(np.concatenate([area(mesh.points[f, 0], mesh.points[f, 1]) for f in faces]))
            edges = {(int(a), int(b)) for block in faces for f in block for a, b in zip(f, np.roll(f, -1))}
            free = {(a, b) for a, b in edges if (b, a) not in edges}
            self.assertEqual(len(mesh.points) - (len(edges) + len(free)) // 2 + count, 1 - holes, "Euler's formula")
        self.assertEqual({tuple(map(int, line)) for line in mesh.cells_dict["line"]}, free)
        self.assertEqual(set(mesh.field_data), {"region", *boundaries})
        for areas in all_areas:
            self.assertEqual(len(areas), count)
            self.assertGreater(areas.min(), 0)
            self.assertAlmostEqual(areas.sum() / exact_area, 1, delta=5e-3)
        with open(self.folder / "g.csv", newline="") as table:
            rows = {(float(row["x"]), float(row["y"])) for row in csv.DictReader(table)}
        self.assertLessEqual({(x, y) for x, y, _ in mesh.points}, rows)

    def test_a_masked_grid_with_an_island(self):
        sides = [f"side_{k}" for k in range(6)]
        self.check_files([self.file("bay.xy", BAY)], 2.92, 1, [*sides, "hole_1"])

    def test_polar_grids_with_slits_on_the_seam(self):
        files = [self.file("square", "1 0\n0 1\n-1 0\n0 -1\n"), self.file("hole", ".4 0\n.5 .1\n.6 0\n.5 -.1\n")]
        for slits in ([], ["--radial-slits"]):
            self.check_files([*files, "-t", "disk", "--centre", "0,0", *slits], 1.98, 1, ["wall", "hole_1"])

    def test_an_o_grid(self):
        arguments = [OUTLINES / "naca4412.dat", "--far-field", "10", "--first-cell", "1e-4"]
        self.check_files(arguments, 100 * math.pi, 1, ["wall", "far_field"])

    def test_a_title_stays_plain_text(self):
        title = "</title><script>&amp;\r\n$EndComments\n$Nodes\x1b[31m \u202e" + "é" * 300
        self.summary("grid", self.file("square", SQUARE), "-s9x3", "--title", title, "-og.vtk", "-og.msh", "-og.svg")
        picture = ElementTree.parse(self.folder / "g.svg").getroot()
        tags = collections.Counter(element.tag.split("}")[1] for element in picture.iter())
        self.assertEqual(tags, {"svg": 1, "title": 1, "rect": 1, "g": 2, "path": 9 + 3 + 1})
        self.assertTrue(picture[0].text.startswith("</title><script>&amp; $EndComments $Nodes [31m éé"))
        header = (self.folder / "g.vtk").read_bytes().split(b"\n")
        self.assertEqual((header[1].decode(), header[2]), (picture[0].text, b"ASCII"))
        self.assertLess(len(header[1]), 256)
        self.assertEqual(len(meshio.read(self.folder / "g.msh", "gmsh").points), 17)

    def test_a_full_disk_leaves_the_old_file(self):
        def limit_files():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

        arguments = ["grid", self.file("square", SQUARE), "-o", self.file("g.vtk", "old")]
        self.assertIn("cannot write g.vtk", self.dsm(*arguments, status=1, preexec_fn=limit_files).stderr)
        self.assertEqual(
            {path.name: path.read_text() for path in self.folder.iterdir()}, {"square": SQUARE, "g.vtk": "old"}
        )

    def test_points_go_both_ways_through_saved_maps(self):
        self.summary("map", self.file("square", SQUARE), "--centre", "0,0", "--threads", "2", "--save", "f.dsm")
        self.summary("map", "--load", "f.dsm", "--backward", "--save", "b.dsm")
        w = self.points("eval", "--load", "f.dsm", "--points", "-", "--derivative", given="x,y\n0,0\n1,0\n")
        np.testing.assert_allclose(w[:, :2], [[0, 0], [1, 0]], atol=1e-5)
        self.assertAlmostEqual(w[0, 2], math.gamma(0.25) ** 2 / (8 * math.sqrt(math.pi)), delta=1e-5)
        z = self.points("eval", "--load", "b.dsm", "--backward", "--points", "-", given="0 1\n5 5\n", status=1)
        np.testing.assert_allclose(z, [[0, 1], [np.nan, np.nan]], atol=1e-5)

    def test_marked_corners_give_the_exact_modulus(self):
        shape = self.file("l", "0 0\n2 0\n2 1\n1 1\n1 2\n0 2\n")
        corners = [f"--corner={corner}" for corner in ("0,0", "2,0", "1,2", "0,2")]
        self.assertAlmostEqual(float(self.summary("map", shape, *corners)["modulus"]), 3**-0.5, delta=1e-5)

    def test_two_squares_go_onto_circles(self):
        files = [self.file(f"s{k}", f"{x} -.5\n{x + 1} -.5\n{x + 1} .5\n{x} .5\n") for k, x in enumerate((-1.5, 0.5))]
        centre, _, radius = self.summary("map", *files, "--target", "circles")["circle 1"].split()
        found = [*map(float, centre.split(",")), float(radius)]
        np.testing.assert_allclose(found, [1.0036660878, 0, 0.5880323964], atol=1e-5)
        self.assertIn("no grid", self.dsm("grid", *files, "--target", "circles", status=1).stderr)

    def test_a_projected_feature_answers_in_degrees(self):
        ring = '{"type":"Polygon","coordinates":[[[9,59],[11,59],[11,61],[9,61],[9,59]]]}'
        features = ",".join(f'{{"type":"Feature","id":"{name}","geometry":{ring}}}' for name in "AB")
        lakes = self.file("lakes.json", f'{{"type":"FeatureCollection","features":[{features}]}}')
        self.assertIn('#1 "B"', self.dsm("map", lakes, status=1).stderr)
        arguments = ["eval", lakes, "--feature", "b", "--project", "--centre", "9.5,60", "--backward", "--points", "-"]
        np.testing.assert_allclose(self.points(*arguments, given="0 0"), [[9.5, 60]], atol=1e-5)
        # One second of latitude at the equator of WGS 84.
        np.testing.assert_allclose(
            self.points("project", "-", "--origin=0,0", given=f"0 {1 / 3600}"), [[0, 30.715]], atol=1e-3
        )

    def test_failures_are_named(self):
        square = self.file("square.csv", SQUARE)
        for arguments, status, words in (
            (["map", "missing"], 1, "cannot read missing"),
            (["map", self.file("bow", "0 0\n1 1\n1 0\n0 1\n")], 1, "crosses itself"),
            (["map", "--load", square], 1, "square.csv"),
            (["grid", square, "-o", "g.doc"], 1, "names no grid format"),
            (["grid", square, "-o", square], 1, "being read"),
            (["grid", square, "-s", "100000x100000"], 1, "limit"),
            (["grid", square, "--corner", "1,1,0.5"], 2, "fractional"),
            (["grid"], 2, "required"),
        ):
            self.assertIn(words, self.dsm(*arguments, status=status).stderr)

    def test_a_crowded_grid_gives_a_warning(self):
        done = self.dsm("grid", self.file("long", "0 0\n30 0\n30 1\n0 1\n"), "-o", "long.csv")
        self.assertIn("warning: crowding", done.stderr)

    def test_a_terminal_sees_progress(self):
        ours, theirs = pty.openpty()
        self.dsm("map", self.file("square", SQUARE), stderr=theirs)
        os.close(theirs)
        with open(ours, "rb", buffering=0) as terminal:
            self.assertIn(b"dipoles", terminal.read(4096))

    def test_the_guides_make_unfolded_grids(self):
        for guide in (ROOT / "docs").glob("guide-*.md"):
            for line in guide.read_text().replace("\\\n", "").splitlines():
                if line.startswith("dsm grid"):
                    words = line.replace("examples/", f"{ROOT}/examples/").split()[1:]
                    self.assertEqual(self.summary(*words)["folded cells"], "0", line)

    @needs_data
    def test_published_outlines_give_unfolded_grids(self):
        names = ("gridgen_xy.1", "gridgen_xy.3", "pygridtools_boundary.csv", "rae2822_selig.dat")
        for name in (*names, "clarky_selig.dat", "clarky_lednicer.dat"):
            self.assertEqual(self.summary("grid", DATA / name, "-o", f"{name}.xyz")["folded cells"], "0", name)
        selig, lednicer = (self.folder / f"clarky_{layout}.dat.xyz" for layout in ("selig", "lednicer"))
        self.assertTrue(selig.read_bytes() == lednicer.read_bytes())
        self.assertAlmostEqual(float(self.summary("map", DATA / "gridgen_xy.1")["modulus"]), 0.844349, delta=2e-6)


if __name__ == "__main__":
    unittest.main()
