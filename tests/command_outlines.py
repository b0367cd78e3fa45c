#!/usr/bin/env python3
"""Runs the dsm command on outlines as people have them, and on long lists of points.

Needs pyshp, which writes the shapefiles. DSM names the command, which is otherwise target/release/dsm.
"""

import math
import subprocess
import unittest
from pathlib import Path

import shapefile
from support.command import DSM, CommandTest, facts
from support.programs import DATA, ROOT, needs_data

WING = ROOT / "examples/outlines/naca4412.dat"
SQUARE = "-1 -1\n1 -1\n1 1\n-1 1\n"
SHORE = [(0.0, 0.0), (0.0, 3.0), (4.5, 3.0), (4.5, 0.0), (0.0, 0.0)]
ISLAND = [(1.0, 1.0), (2.0, 1.0), (2.0, 2.0), (1.0, 1.0)]
Ring = list[tuple[float, float]]


def joined(ring: Ring, pair: str, between: str) -> str:
    return between.join(pair.format(*point) for point in ring)


class Outlines(CommandTest):
    def summary(self, *arguments: str | Path) -> dict[str, str]:
        done = self.dsm(*arguments)
        return facts(done.stdout) | {"warnings": done.stderr}

    def rings(self, *arguments: str | Path) -> list[Ring]:
        blocks = self.dsm("read", "--list", *arguments).stdout.split("\n\n")[1:]
        return [[(float(x), float(y)) for x, y in map(str.split, block.splitlines())] for block in blocks]

    def test_polygon_and_spline_mean_the_inside_and_bodies_side_by_side_the_outside(self) -> None:
        pond = self.file("pond", "10.6 50\n10.5 50.02\n10.3 50.05\n10.1 50.05\n10 50\n10.1 49.95\n10.3 49.95\n")
        far = self.file("far", "5 0\n6 0\n6 1\n")
        for arguments, target in [
            ([WING], "exterior"),
            ([pond, "--as", "airfoil"], "exterior"),
            ([WING, "--as", "polygon", "--best-effort"], "disk"),
            ([pond, "--as", "spline"], "disk"),
            ([WING, far], "exterior"),
            ([self.file("square", SQUARE), far], "exterior"),
        ]:
            self.assertEqual(self.summary("map", *arguments, "--tolerance", "1e-3")["map"], f"forward onto {target}")

    def test_a_refusal_names_the_flag_that_mends_it(self) -> None:
        parts = "MULTIPOLYGON (((0 0, 4 0, 4 3, 0 3, 0 0)), ((5 0, 6 0, 6 1, 5 0)))"
        for text, flags, centre in [
            ("0 0\n0 2\n0 1.99\n0 3\n4 3\n4 0\n", ["--repair"], "2,1.5"),
            (parts, ["--part", "0"], "2,1.5"),
        ]:
            self.assertIn(flags[0], self.dsm("map", self.file("outline", text), status=1).stderr)
            self.assertEqual(self.summary("map", "outline", *flags)["centre"], centre)

    def test_a_long_edge_stays_on_its_parallel(self) -> None:
        state = '{"type":"Polygon","coordinates":[[[-110,41],[-102,41],[-102,45],[-110,45],[-110,41]]]}'
        arguments = ["eval", self.file("state", state), "--project", "--tolerance", "1e-4", "--points", "-"]
        done = self.dsm(*arguments, given="-106 41.03\n-106 45.03\n", status=1)
        self.assertEqual(["NaN" in line for line in done.stdout.splitlines()], [False, True])
        self.assertIn("line 2: (-106, 45.03) lies outside", done.stderr)

    def test_shapefiles_kml_and_wkt_give_the_same_rings(self) -> None:
        with shapefile.Writer(self.folder / "lakes", shapeType=shapefile.POLYGONZ) as writer:
            writer.field("NAME", "C")
            for name, rings in [("Other", [SHORE]), ("Étang", [SHORE, ISLAND])]:
                writer.polyz([[[x, y, 7] for x, y in ring] for ring in rings])
                writer.record(name)
        shore, island = (
            f"<LinearRing><coordinates>{joined(ring, '{}, {},0', chr(10))}</coordinates></LinearRing>"
            for ring in (SHORE, ISLAND)
        )
        polygon = (
            f"<Polygon><outerBoundaryIs>{shore}</outerBoundaryIs><innerBoundaryIs>{island}</innerBoundaryIs></Polygon>"
        )
        kml = f'<kml xmlns="http://www.opengis.net/kml/2.2"><Folder><Placemark><name>Étang</name>{polygon}</Placemark></Folder></kml>'
        flat, high = (
            ", ".join(f"({joined(ring, pair, ', ')})" for ring in (SHORE, ISLAND)) for pair in ("{} {}", "{} {} 7")
        )
        for arguments in [
            ["lakes.shp", "--feature", "étang"],
            [self.file("lake.kml", kml, "utf-16"), "--feature", "étang"],
            [self.file("lake.wkt", f"SRID=4326;POLYGON({high})")],
            [
                self.file(
                    "lakes.csv", f'id,WKT,name\n1,"POLYGON ((0 0,1 0,1 1,0 0))",A\n2,"MULTIPOLYGON Z (({high}))",B\n'
                ),
                "--feature",
                "b",
            ],
            [self.file("all.wkt", f"GEOMETRYCOLLECTION (POINT (1 2),\npolygon ({flat}))")],
        ]:
            self.assertEqual(self.rings(*arguments), [SHORE, ISLAND], arguments)
        self.assertEqual(self.rings(self.file("titled", "Point (1 2) bay\n" + joined(SHORE, "{},{}", "\n"))), [SHORE])
        (self.folder / "cut.shp").write_bytes((self.folder / "lakes.shp").read_bytes()[:200])
        for name, words in [
            ("cut.shp", "cut short"),
            ("lakes.shx", "give the .shp"),
            ("lakes.dbf", "give the .shp"),
            (self.file("bad.kml", kml.replace("4.5, 3.0", "4,5, 3,0")), "line 3"),
            (self.file("deep.wkt", "GEOMETRYCOLLECTION(" * 100_000), "nested"),
            (self.file("bow.wkt", "POLYGON ((\n0 0,\n2 2,\n2 0,\n0 3,\n0 0))"), "lines 2 and 3 and lines 4 and 5"),
        ]:
            self.assertIn(words, self.dsm("map", name, status=1).stderr)

    def test_no_flag_is_ignored(self) -> None:
        square = self.file("square", SQUARE)
        self.dsm("map", square, "--tolerance", "1e-3", "--save", "rough")
        self.assertIn("above --tolerance", self.dsm("map", "--load", "rough", "--tolerance", "1e-9", status=1).stderr)
        self.assertLess(
            float(self.summary("map", "--load", "rough", "--tolerance", "1e-7", "--backward")["error"]), 1e-7
        )
        for flag in ["--centre=0,0", "--corner=1,1", "--angle=30", "--radial-slits"]:
            self.assertIn(f"{flag.split('=')[0]} has no effect", self.dsm("map", square, "-t", "exterior", flag).stderr)

    def test_a_centre_prints_without_its_rounding(self) -> None:
        ring = [(math.cos(k * math.tau / 7), math.sin(k * math.tau / 7)) for k in range(7)]
        self.assertEqual(self.summary("map", self.file("seven", joined(ring, "{} {}", "\n")))["centre"], "0,0")

    def test_writing_spares_the_inputs_and_the_log(self) -> None:
        square, points = self.file("square", SQUARE), self.file("points", "0 0\n")
        self.assertIn(
            "being read", self.dsm("eval", square, "--points", points, "--save", f"./{points}", status=1).stderr
        )
        with (self.folder / self.file("log", "before\n")).open("a") as log:
            subprocess.run([DSM, "map", square, "--save", "/dev/stdout"], cwd=self.folder, stdout=log, check=True)
        written = (self.folder / "log").read_bytes()
        self.assertTrue(written.startswith(b"before\n") and written.endswith(b"centre         0,0\n"))

    def test_a_name_cannot_act_on_the_terminal(self) -> None:
        name = self.file("a\x1b[2J\nb", "0 0\n1 1\n1 0\n0 1\n")
        for arguments, status in [
            (["map", name], 1),
            (["map", name + "c"], 1),
            (["project", name + "c", "--origin=0,0"], 1),
            (["map", "--" + name], 2),
        ]:
            self.assertIn(r"a\u{1b}[2J\nb", self.dsm(*arguments, status=status).stderr)

    def test_a_list_past_the_limit_of_an_outline_streams_and_keeps_its_columns(self) -> None:
        count, note = 70_000, "n" * 1000
        table = self.file("nodes.csv", "i,x,y,note\n" + "".join(f"{k},0,{k / count},{note}\n" for k in range(count)))
        self.assertGreater((self.folder / table).stat().st_size, 64 << 20)
        lines = self.dsm("project", table, "--origin=5,0", "--backward", "--keep-columns").stdout.splitlines()
        self.assertEqual((lines[:2], len(lines)), (["i,x,y,lon,lat,note", f"0,0,0.0,5.0,0.0,{note}"], count + 1))
        lines = self.dsm("eval", self.file("square", SQUARE), "--points", table).stdout.splitlines()
        self.assertEqual(len(lines), count)
        self.assertAlmostEqual(float(lines[-1].split()[1]), 1, delta=1e-4)

    @needs_data
    def test_the_wall_of_diii_d_is_mapped_about_its_magnetic_axis(self) -> None:
        arguments = ["map", DATA / "diiid.geqdsk", "--feature", "wall"]
        self.assertIn("line 953", self.dsm(*arguments, status=1).stderr)
        summary = self.summary(*arguments, "--repair")
        self.assertEqual(summary["centre"], "1.74358642,-0.0898046866")
        self.assertLessEqual(float(summary["error"]), 1e-6)
        self.assertIn("a step back", summary["warnings"])

    @needs_data
    def test_a_river_is_gridded_from_its_banks(self) -> None:
        banks = [DATA / "left_bank.kml", DATA / "right_bank.kml", "--banks", "--project"]
        summary = self.summary("grid", *banks, "--simplify", "10", "--tolerance", "1e-3")
        self.assertEqual(summary["folded cells"], "0")
        self.assertIn("of 14876 points", summary["warnings"])

    @needs_data
    def test_an_edited_shapefile_gives_the_shape_that_its_index_names(self) -> None:
        with shapefile.Reader(DATA / "river.shp") as reader:
            self.assertEqual(self.rings(DATA / "river.shp"), [[tuple(point) for point in reader.shape(0).points]])


if __name__ == "__main__":
    unittest.main()
