#!/usr/bin/env python3
"""The files for solvers and ocean models, opened with checkMesh, meshio, netCDF4 and shapely.

DSM names the command, which is otherwise target/release/dsm.
"""

import collections
import csv
import itertools
import json
import os
import re
import resource
import signal
import subprocess
import unittest
from pathlib import Path
from typing import Any

import meshio
import netCDF4
import numpy as np
import shapely
from geographiclib.geodesic import Geodesic
from numpy.typing import NDArray
from support.command import DSM, CommandTest
from support.programs import DATA, ROOT, needs_data, number_after, run

OUTLINES = ROOT / "examples/outlines"
SEA = [OUTLINES / "sea.xy", "--as", "spline", "--project"]
# An L of area 3, with an island of area 0.08.
BAY = "0 0 1\n2 0 1\n2 1 1\n1 1 -1\n1 2 1\n0 2 1*\n0 0\n\n.3 .5\n.5 .3\n.7 .5\n.5 .7\n.3 .5\n"
Array = NDArray[Any]
Ring = list[tuple[float, float]]


def box(west: float, south: float, east: float, north: float) -> Ring:
    return [(west, south), (east, south), (east, north), (west, north), (west, south)]


def plot3d_blocks(path: Path) -> list[Array]:
    """The blocks of a two-dimensional file, as x + iy by [i, j]."""
    words = iter(path.read_text().split())
    sizes = [(int(next(words)), int(next(words))) for _ in range(int(next(words)))]
    both = [np.array([float(next(words)) for _ in range(2 * ni * nj)]).reshape(2, nj, ni) for ni, nj in sizes]
    return [(x + 1j * y).T for x, y in both]


class Case(CommandTest):
    def marked(self, name: str, ring: Ring) -> str:
        return self.file(name, "x y beta\n" + "".join(f"{x} {y} 1\n" for x, y in ring[:-1]))

    def polygons(self, name: str, *polygons: list[Ring]) -> str:
        return self.file(name, json.dumps({"type": "MultiPolygon", "coordinates": polygons}))

    def grid(self, *arguments: object, status: int = 0, **more: Any) -> subprocess.CompletedProcess[str]:
        return self.dsm("grid", *arguments, status=status, **more)

    def roms(self, *arguments: object) -> dict[str, Array]:
        self.done = self.grid(*arguments, "-o", "g.nc")
        with netCDF4.Dataset(self.folder / "g.nc") as file:
            self.assertEqual(file.data_model, "NETCDF3_CLASSIC")
            rows, columns = file["h"].shape
            for kind, (less_eta, less_xi) in {"rho": (0, 0), "u": (0, 1), "v": (1, 0), "psi": (1, 1)}.items():
                for variable in (file[f"{name}_{kind}"] for name in ("x", "y", "mask")):
                    self.assertEqual(variable.dimensions, (f"eta_{kind}", f"xi_{kind}"))
                    self.assertEqual(variable.shape, (rows - less_eta, columns - less_xi))
            file.set_auto_mask(False)
            found = {name: variable[...] for name, variable in file.variables.items()}
        for name, values in found.items():
            self.assertLess(np.abs(values).max(), 1e9, name)
        mask = found["mask_rho"]
        np.testing.assert_array_equal(found["mask_u"], mask[:, 1:] * mask[:, :-1])
        np.testing.assert_array_equal(found["mask_v"], mask[1:] * mask[:-1])
        np.testing.assert_array_equal(found["mask_psi"], found["mask_u"][1:] * found["mask_u"][:-1])
        self.assertGreater(min(found["pm"].min(), found["pn"].min()), 0)
        return found


class Meshes(Case):
    def shapes(self) -> list[tuple[list[object], dict[str, str]]]:
        """The arguments for each kind of grid, and the type of each of its patches."""
        disk = [self.file("square", "1 0\n0 1\n-1 0\n0 -1\n"), self.file("hole", ".4 0\n.5 .1\n.6 0\n.5 -.1\n")]
        disk += ["-tdisk", "--centre=0,0", "-s65x17"]
        walls = {"wall": "wall", "hole_1": "wall"}
        sides = {f"side_{k}": "patch" for k in range(6)}
        land = self.polygons("land.json", [box(0.1, -0.3, 2, 0.02)], [box(-0.6, -0.2, -0.3, 0.1)])
        cyclic = {"periodic_0": "cyclic", "periodic_1": "cyclic"}
        ends = {"inlet": "patch", "outlet": "patch"}
        banks = ["--wall", self.file("banks", "-2 -.6\n0 -.4\n2 -.6\n\n2 .5\n-2 .5\n")]
        fence = ["--slit", self.file("fence", "0 -.4\n0 0\n")]
        return [
            ([*banks, *fence, "-s65x17"], ends | {"wall_0": "wall", "wall_1": "wall"}),
            (
                [*banks, "hole", "--period=4,0", "--fitted"],
                cyclic | {"wall_0": "wall", "wall_1": "wall", "hole_2": "wall"},
            ),
            (
                [OUTLINES / "naca4412.dat", "--period=0,0.8", "--stagger=30", "-s97x25", "--first-cell=3e-3"],
                cyclic | ends | {"wall": "wall"},
            ),
            ([OUTLINES / "naca4412.dat", "-s65x33"], {"wall": "wall", "far_field": "patch"}),
            ([self.file("bay.xy", BAY), "-s33x33"], sides | {"hole_1": "wall"}),
            (
                [OUTLINES / "naca4412.dat", "--c-grid", "-s129x49", "--first-cell=1e-3", "--far-field=3"],
                {"wall": "wall", "far_field": "patch"},
            ),
            (
                [OUTLINES / "river.xy", "--as=spline", "--fitted", "-s97x17"],
                {f"side_{k}": "patch" for k in range(4)} | {"hole_1": "wall"},
            ),
            (disk, walls),
            ([*disk, "--radial-slits"], walls),
            ([*disk, "--land", land], walls | {"coast": "wall"}),
            ([*SEA, "-s41x17", "--coast", OUTLINES / "sea.geojson"], {"coast": "wall"}),
        ]

    def check_mesh(self) -> str:
        header = "FoamFile { version 2.0; format ascii; class dictionary; object dictionary; }\n"
        schemes = " ".join(f"{kind}Schemes {{}}" for kind in ("grad", "div", "laplacian"))
        (self.folder / "system").mkdir(exist_ok=True)
        for name, text in {"controlDict": "deltaT 1; writeInterval 1;", "fvSchemes": schemes, "fvSolution": ""}.items():
            self.file(f"system/{name}", header + text)
        # Debian's programs find their own files only through this.
        return run("checkMesh", cwd=self.folder, WM_PROJECT_DIR=os.environ.get("WM_PROJECT_DIR", "/usr/share/openfoam"))

    def test_every_kind_of_grid_is_the_same_mesh_in_every_format(self) -> None:
        for arguments, patches in self.shapes():
            with self.subTest(arguments=arguments):
                outputs = [f"-og.{extension}" for extension in ("su2", "msh", "p2d", "nmf", "geojson")]
                summary = self.grid(*arguments, *outputs, "-oconstant/polyMesh").stdout
                cells = int(number_after("nodes,", summary))
                gmsh = meshio.read(self.folder / "g.msh", "gmsh")
                z = gmsh.points[:, 0] + 1j * gmsh.points[:, 1]
                names = {tag: name for name, (tag, _) in gmsh.field_data.items()}
                tags = gmsh.cell_data_dict["gmsh:physical"]["line"]
                edges = {tuple(z[line]): names[tag] for line, tag in zip(gmsh.cells_dict["line"], tags)}
                self.check_periodic(gmsh, edges, summary)
                self.check_su2(gmsh, collections.Counter(edges.values()))
                self.check_openfoam(cells, patches)
                self.check_blocks(cells, edges)
                features = json.loads((self.folder / "g.geojson").read_text())["features"]
                rings = [shapely.geometry.shape(feature["geometry"]).exterior for feature in features]
                self.assertEqual(sum(ring.is_ccw and ring.is_simple for ring in rings), cells)

    def test_a_viscous_c_grid_and_o_grid_fail_only_on_their_aspect_ratio(self) -> None:
        for kind in ("--c-grid", "--fitted"):
            flags = [kind, "-s257x97", "--reynolds=6e6", "--far-field=100", "-oconstant/polyMesh"]
            self.assertEqual(self.grid(OUTLINES / "naca4412.dat", *flags).stderr, "")
            faults = re.findall(r"\*\*\*.*", self.check_mesh())
            self.assertEqual([fault for fault in faults if "aspect ratio" not in fault], [])

    def test_a_channel_that_the_annulus_misses_is_covered_by_the_corners_that_are_advised(self) -> None:
        rings = [box(0, 0, 14, 1), box(1, 0.3, 1.6, 0.7), box(12, 0.4, 12.2, 0.6)]
        channel = self.file("channel", "\n".join("".join(f"{x} {y}\n" for x, y in ring) for ring in rings))
        self.assertIn("--corner auto", self.grid(channel).stderr)
        done = self.grid(channel, "--corner", "auto", "--fitted", "-og.csv")
        self.assertIn("--corner 0,0 --corner 14,0 --corner 14,1 --corner 0,1", done.stderr)
        self.assertEqual(number_after("cover", done.stdout), 100)
        with (self.folder / "g.csv").open() as table:
            self.assertEqual({row["part"] for row in csv.DictReader(table)}, {"0", "1", "2"})
        self.assertIn("marked already", self.grid(channel, "--corner=auto", "--corner=0,0", status=1).stderr)

    def check_periodic(self, gmsh: meshio.Mesh, edges: dict[tuple[complex, ...], str], summary: str) -> None:
        """Gmsh's section pairs every point of the periodic sides, by the step that the summary gives."""
        sides = [{z for edge, name in edges.items() if name == f"periodic_{k}" for z in edge} for k in (0, 1)]
        self.assertEqual(len(gmsh.gmsh_periodic or []), int(bool(sides[0])))
        for _, tags, affine, pairs in gmsh.gmsh_periodic or []:
            self.assertEqual(list(tags), [gmsh.field_data[f"periodic_{k}"][0] for k in (1, 0)])
            self.assertIn(f"moved by {affine[3]:g},{affine[7]:g}", summary)
            copies, masters = (gmsh.points[:, 0] + 1j * gmsh.points[:, 1])[pairs.T]
            np.testing.assert_array_equal(copies, masters + complex(affine[3], affine[7]))
            self.assertEqual([set(masters), set(copies)], sides)

    def check_su2(self, gmsh: meshio.Mesh, counts: dict[str, int]) -> None:
        text = (self.folder / "g.su2").read_text()
        markers = re.findall(r"MARKER_TAG= (\w+)\nMARKER_ELEMS= (\d+)", text)
        self.assertEqual({name: int(count) for name, count in markers}, counts)
        self.assertEqual(number_after("NMARK=", text), len(counts))
        # meshio knows markers only by number.
        su2 = meshio.read(self.folder / self.file("numbered.su2", re.sub(r"TAG= \w+", "TAG= 1", text)))
        np.testing.assert_array_equal(su2.points, gmsh.points[:, :2])
        self.assertEqual(set(su2.cells_dict), set(gmsh.cells_dict))
        for kind, cells in gmsh.cells_dict.items():
            np.testing.assert_array_equal(su2.cells_dict[kind], cells)

    def check_openfoam(self, cells: int, patches: dict[str, str]) -> None:
        report = self.check_mesh()
        self.assertIn("Mesh OK", report)
        self.assertIn("Upper triangular ordering OK", report)
        self.assertIn("Mesh has 2 solution (non-empty) directions (1 1 0)", report)
        self.assertEqual(number_after("cells:", report), cells)
        typed = re.findall(r"(\w+)\s+\{\s+type (\w+);", (self.folder / "constant/polyMesh/boundary").read_text())
        self.assertEqual(dict(typed), patches | {"frontAndBack": "empty"})

    def check_blocks(self, cells: int, edges: dict[tuple[complex, ...], str]) -> None:
        """The map covers each face once, joins whole faces with the same nodes, and names the edges as Gmsh does."""
        self.assertRegex((self.folder / "g.p2d").read_text(), r"\A[ \d]{12}")
        blocks = plot3d_blocks(self.folder / "g.p2d")
        self.assertEqual(sum(block[1:, 1:].size for block in blocks), cells)
        rows = [line.split() for line in (self.folder / "g.nmf").read_text().splitlines() if line[:1] not in "#"]
        sizes = [[len(blocks)], *([k, *block.shape, 1] for k, block in enumerate(blocks, 1))]
        self.assertEqual([list(map(int, row)) for row in rows[: len(sizes)]], sizes)
        covered: list[tuple[int, int, int]] = []

        def nodes(words: list[str], whole: bool) -> Array:
            number, face, *ranges = map(int, words)
            (start, end), thickness = (ranges[:2], ranges[2:]) if face < 5 else (ranges[2:], ranges[:2])
            block = blocks[number - 1]
            line = {3: block[0], 4: block[-1], 5: block[:, 0], 6: block[:, -1]}[face]
            self.assertEqual(thickness, [1, 1])
            self.assertTrue(not whole or {start, end} == {1, len(line)}, words)
            covered.extend((number, face, k) for k in range(min(start, end), max(start, end)))
            return line[np.linspace(start, end, abs(end - start) + 1).round().astype(int) - 1]

        named = {}
        for kind, *words in rows[len(sizes) :]:
            line = nodes(words[:6], kind == "ONE_TO_ONE")
            if kind == "ONE_TO_ONE":
                np.testing.assert_array_equal(line, nodes(words[6:12], True))
            elif kind == "COLLAPSED":
                self.assertLess(np.abs(line - line[0]).max(), 1e-12)
            else:
                # The block lies on the left of faces 4 and 5.
                named |= dict.fromkeys(itertools.pairwise(line if words[1] in "45" else line[::-1]), kind)
        self.assertEqual(named, edges)
        self.assertEqual(len(covered), len(set(covered)))
        self.assertEqual(len(covered), sum(2 * (sum(block.shape) - 2) for block in blocks))

    def test_a_folder_is_replaced_whole_or_not_at_all(self) -> None:
        def contents() -> dict[str, bytes | None]:
            paths = self.folder.rglob("*")
            return {str(path.relative_to(self.folder)): path.read_bytes() if path.is_file() else None for path in paths}

        def limit_files() -> None:
            # The points fit, and the faces do not.
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))

        square, mesh = self.marked("square", box(0, 0, 1, 1)), self.folder / "case/polyMesh"
        self.grid(square, "-s41x41", "-o", mesh)
        sizes = {name: (mesh / name).stat().st_size for name in ("points", "faces")}
        limit = max(sizes.values()) - 1
        self.grid(square, "-s5x5", "-o", f"{mesh}/")
        for name in ("sets/cells", "cellZones.gz", "notes/todo", "blockMeshDict"):
            (mesh / name).parent.mkdir(exist_ok=True)
            (mesh / name).write_text(name)
        before = contents()
        for path in (mesh, "new/constant/polyMesh"):
            self.assertIn(
                "cannot write", self.grid(square, "-s41x41", "-o", path, status=1, preexec_fn=limit_files).stderr
            )
            self.assertEqual(contents(), before)
        (self.folder / "polyMesh").symlink_to(mesh)
        self.grid(square, "-s41x41", "-opolyMesh")
        after = contents()
        self.assertEqual(
            set(before) - set(after), {f"case/polyMesh/{name}" for name in ("sets", "sets/cells", "cellZones.gz")}
        )
        self.assertEqual(set(after) - set(before), {"polyMesh"})
        self.assertEqual(
            (after["case/polyMesh/notes/todo"], (mesh / "faces").stat().st_size), (b"notes/todo", sizes["faces"])
        )


class Seas(Case):
    def check_geodesy(self, roms: dict[str, Array], stride: int) -> None:
        """Against geodesics between the u points and between the v points of each cell."""

        def geodesic(kind: str, start: tuple[int, int], end: tuple[int, int]) -> tuple[float, complex]:
            ends = [roms[f"{axis}_{kind}"][at] for at in (start, end) for axis in ("lat", "lon")]
            line = Geodesic.WGS84.InverseLine(*ends)
            return line.s13, np.exp(1j * np.radians(90 - line.Position(line.s13 / 2)["azi2"]))

        errors = []
        for j, i in (np.argwhere(roms["mask_rho"][1:-1, 1:-1]) + 1)[::stride]:
            (dx, way), (dy, _) = geodesic("u", (j, i - 1), (j, i)), geodesic("v", (j - 1, i), (j, i))
            turn = np.angle(way / np.exp(1j * roms["angle"][j, i]), deg=True)
            errors.append([dx * roms["pm"][j, i] - 1, dy * roms["pn"][j, i] - 1, turn])
        self.assertGreater(len(errors), 100)
        np.testing.assert_array_less(np.abs(errors).max(axis=0), [1e-4, 1e-4, 0.01])
        np.testing.assert_allclose(roms["dndx"], np.gradient(1 / roms["pn"], axis=1), atol=1e-6)
        np.testing.assert_allclose(roms["dmde"], np.gradient(1 / roms["pm"], axis=0), atol=1e-6)
        np.testing.assert_allclose(roms["f"], 4 * np.pi / 86164.1 * np.sin(np.radians(roms["lat_rho"])), rtol=1e-6)

    def check_mask(self, roms: dict[str, Array], coast: Path) -> None:
        water = shapely.from_geojson(coast.read_text())
        np.testing.assert_array_equal(roms["mask_rho"], shapely.contains_xy(water, roms["lon_rho"], roms["lat_rho"]))

    @needs_data
    def test_the_adriatic(self) -> None:
        coast = DATA / "adriatic.geojson"
        roms = self.roms(DATA.parent / "cases/adriatic-outline.txt", "--project", "--coast", coast, "-s161x0")
        self.check_geodesy(roms, 23)
        self.check_mask(roms, coast)

    def test_a_sea_has_the_same_water_in_every_file(self) -> None:
        coast = OUTLINES / "sea.geojson"
        roms = self.roms(*SEA, "--coast", coast, "-s81x0", "--depth=35", "-og.csv", "-og.geojson")
        self.assertEqual((self.done.stderr, roms["spherical"], set(roms["h"].flat)), ("", 1, {35}))
        self.check_geodesy(roms, 5)
        self.check_mask(roms, coast)
        area = Geodesic.WGS84.Polygon()
        water = shapely.from_geojson(coast.read_text())
        for lon, lat in water.exterior.coords:
            area.AddPoint(lat, lon)
        wet_area = (roms["mask_rho"] / roms["pm"] / roms["pn"]).sum()
        self.assertAlmostEqual(
            wet_area / area.Compute()[2], water.area / shapely.Polygon(water.exterior).area, delta=0.01
        )
        with open(self.folder / "g.csv", newline="") as table:
            rows = list(csv.DictReader(table))
        shape = np.add(roms["h"].shape, 1)
        lon, lat, mask = (np.reshape([float(row[name]) for row in rows], shape) for name in ("lon", "lat", "mask"))
        np.testing.assert_array_equal([lon[1:-1, 1:-1], lat[1:-1, 1:-1]], [roms["lon_psi"], roms["lat_psi"]])
        np.testing.assert_array_equal(mask, np.pad(roms["mask_rho"], (0, 1)))
        origin = re.search(r"--origin (\S+)", self.done.stdout)[1]
        back = run(DSM, "project", "g.csv", f"--origin={origin}", "--backward", cwd=self.folder)
        np.testing.assert_allclose(np.loadtxt(back.splitlines()).T, [lon.flat, lat.flat], atol=1e-12)
        features = json.loads((self.folder / "g.geojson").read_text())["features"]
        corners = {(f["properties"]["j"], f["properties"]["i"]): f["geometry"]["coordinates"][0][0] for f in features}
        self.assertEqual(corners, {(j, i): [lon[j, i], lat[j, i]] for j, i in np.argwhere(roms["mask_rho"])})

    def test_a_turned_rectangle_in_metres_is_exact(self) -> None:
        corners = [(z.real, z.imag) for z in (complex(*corner) * np.exp(0.5j) for corner in box(0, 0, 8000, 3000))]
        roms = self.roms(self.marked("basin", corners), "-s9x7", "--tolerance=1e-10")
        exact = {"pm": 1 / 1000, "pn": 1 / 500, "angle": 0.5, "xl": 6000, "el": 2000, "spherical": 0, "f": 0}
        for name, value in exact.items():
            np.testing.assert_allclose(roms[name], value, rtol=1e-7, err_msg=name)
        firsts = [(roms[f"x_{k}"] + 1j * roms[f"y_{k}"])[0, 0] / np.exp(0.5j) for k in ("rho", "u", "v", "psi")]
        np.testing.assert_allclose(firsts, [500 + 250j, 1000 + 250j, 500 + 500j, 1000 + 500j], rtol=1e-7)

    def test_a_branch_and_an_island_become_land(self) -> None:
        roms = self.roms(self.file("bay.xy", BAY), "-s97x97")
        self.assertIn("--project", self.done.stderr)
        wet = roms["mask_rho"] == 1
        bay = shapely.Polygon(
            [(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)], [[(0.3, 0.5), (0.5, 0.3), (0.7, 0.5), (0.5, 0.7)]]
        )
        self.assertTrue(shapely.contains_xy(bay, roms["x_rho"], roms["y_rho"])[wet].all())
        self.assertAlmostEqual((1 / roms["pm"] / roms["pn"])[wet].sum(), bay.area, delta=0.02)

    def test_the_date_line_and_the_pole(self) -> None:
        outline = self.marked("strait", box(177, -62, -177, -58))
        whole = self.polygons("whole.json", [box(178, -61, -178, -59)])
        cut = self.polygons("cut.json", [box(178, -61, 180, -59)], [box(-180, -61, -178, -59)])
        world = self.polygons(
            "world.json",
            [[*box(-180, -90, 180, -61)]],
            [box(-180, -59, 180, 90)],
            [box(-178, -61, 0, -59)],
            [box(0, -61, 178, -59)],
        )
        for flags in (["--coast", whole], ["--coast", cut], ["--land", world]):
            roms = self.roms(outline, "--project", *flags, "-s41x41", "-og.geojson")
            inside = (np.abs(roms["lon_rho"] % 360 - 180) < 2) & (np.abs(roms["lat_rho"] + 60) < 1)
            np.testing.assert_array_equal(roms["mask_rho"], inside)
            self.assertEqual(self.done.stderr, "")
        self.check_geodesy(roms, 1)
        cells = shapely.get_parts(shapely.from_geojson((self.folder / "g.geojson").read_text()))
        west, _, east, _ = shapely.bounds(cells).T
        self.assertTrue((east - west < 0.2).all() and (np.abs(east + west) <= 360).all())
        arctic = self.marked("arctic", [(0, 80), (90, 80), (180, 80), (-90, 80), (0, 80)])
        cap = self.polygons("cap.json", [[(lon, 85) for lon in (10, 100, -170, -80, 10)]])
        # The pole is a cell's middle, where no way is east, and then a node.
        for size in ("-s32x32", "-s33x33"):
            roms = self.roms(arctic, "--origin=0,90", "--coast", cap, size)
            np.testing.assert_array_equal(roms["mask_rho"], roms["lat_rho"] > 85)
        self.check_geodesy(roms, 1)

    def test_a_coast_is_a_feature_or_a_table(self) -> None:
        halves = {"West": box(1, 1, 5, 9), "East": box(5, 1, 9, 5)}
        features = [
            {"type": "Feature", "id": name, "geometry": {"type": "Polygon", "coordinates": [ring]}}
            for name, ring in halves.items()
        ]
        coast = self.file("seas.json", json.dumps({"type": "FeatureCollection", "features": features}))
        table = self.file("west.txt", "".join(f"{x} {y}\n" for x, y in halves["West"]))
        basin = [self.marked("basin", box(0, 0, 10, 10)), "-s11x11"]
        for flags, cells in (
            (["--coast", coast, "--coast-feature=east"], 16),
            (["--land", table], 68),
            (["--land", coast, "--land-feature=east"], 84),
        ):
            self.assertEqual(number_after("nodes,", self.grid(*basin, *flags).stdout), cells)
        self.assertIn("--coast-feature", self.grid(*basin, "--coast", coast, status=1).stderr)

    def test_a_useless_mask_is_named(self) -> None:
        basin = [self.marked("basin", box(0, 0, 10, 10)), "-s21x21"]
        done = self.grid(*basin, "--coast", self.polygons("long.json", [box(2, 2, 14, 8)], [box(50, 0, 60, 9)]))
        self.assertAlmostEqual(number_after("cuts off", done.stderr), 100 / 3, delta=0.3)
        self.assertRegex(done.stderr, r"around \(1(1\.9|2\.0)\d*, [45]\.")
        self.assertEqual([number_after(words, done.stdout) for words in ("land", "open edges")], [400 - 16 * 12, 12])
        done = self.grid(*basin, "--land", self.polygons("dam.json", [box(3, -1, 4, 11)]))
        self.assertIn("120 of the 360 wet cells are cut off", done.stderr)
        cape = self.file("cape", "0 0 1\n4000 0 0\n4100 2800 0\n4200 0 0\n8000 0 1\n8000 3000 1\n0 3000 1\n")
        self.assertIn("time step", self.grid(cape, "-s161x0", "-ocape.nc").stderr)
        far = self.polygons("far.json", [box(500, 0, 600, 9)])
        self.assertIn("masks no cell", self.grid(*basin, "--land", far).stderr)
        (self.folder / "linked.json").hardlink_to(self.folder / far)
        for arguments, words in (
            ([*basin, "--coast", far], "no cell has its middle in the water"),
            ([*basin, "--coast", far, "--project"], "in degrees"),
            ([*basin, "--coast", far, "-o", far], "being read"),
            ([*basin, "--coast", far, "-o", "linked.json"], "being read"),
            ([*basin, "--coast", self.polygons("rim.json", [box(0, 0, 10, 0.4)]), "-og.nc"], "outermost"),
            ([*basin, "--depth=-5"], "positive"),
            (["basin", "-s3x9", "-og.nc"], "4 or more"),
            ([OUTLINES / "miller.txt", "-og.nc"], "four corners"),
        ):
            self.assertIn(words, self.grid(*arguments, status=1).stderr)
        self.assertFalse((self.folder / "g.nc").exists())


if __name__ == "__main__":
    unittest.main()
