#!/usr/bin/env python3
"""Runs the dsm command on slits, walls and periods."""

import cmath
import math
import unittest
from pathlib import Path

from support.command import CommandTest, facts, table
from support.programs import ROOT

WING = ROOT / "examples/outlines/naca4412.dat"
SQUARE = [-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j]
TIGHT = "--tolerance=1e-10"


class Lines(CommandTest):
    def summary(self, *arguments: str | Path) -> dict[str, str]:
        done = self.dsm("map", *arguments)
        self.assertEqual(done.stderr, "")
        return facts(done.stdout)

    def images(self, points: list[complex], *arguments: str | Path) -> list[complex]:
        rows = self.dsm("eval", *arguments, "--points", "-", given=table(points)).stdout.splitlines()
        return [complex(*map(float, row.split())) for row in rows]

    def test_a_plate_has_a_quarter_of_its_length_as_capacity(self) -> None:
        for plate in ([-1, 1], [0, 2], [2, 0], [2 + 2j, 2 + 4j], [0, 1, 2]):
            summary = self.summary("--slit", self.outline("plate", plate), TIGHT)
            self.assertEqual(summary["map"], "forward onto exterior")
            self.assertAlmostEqual(float(summary["capacity"]), 0.5, delta=1e-9)

    def test_a_spline_follows_an_arc(self) -> None:
        arc = self.outline("arc", [cmath.exp(0.025j * k) for k in range(41)])
        capacity = self.summary("--slit", arc, "--as", "spline", "--tolerance=1e-8")["capacity"]
        self.assertAlmostEqual(float(capacity), math.sin(0.25), delta=1e-7)

    def test_a_crack_on_a_wall_gives_a_square_root(self) -> None:
        flags = ["--slit", self.outline("crack", [0, 1j]), "--wall", self.outline("wall", [-2, 1]), TIGHT]
        self.assertEqual(set(self.summary(*flags)), {"outline", "map", "dipoles", "error"})
        self.assertEqual(self.summary(*flags)["map"], "forward onto half-plane")
        self.assertAlmostEqual(self.images([2j], *flags)[0], math.sqrt(5) + math.sqrt(3) * 1j, delta=1e-8)

    def test_two_walls_may_run_either_way(self) -> None:
        lower, upper = [-1 + 0j, 0j, 0.5j, 1 + 0.5j], [-1 + 1j, 1 + 1j]
        for way in (1, -1):
            apart = ["--wall", self.outline("lower", lower), "--wall", self.outline("upper", upper[::way])]
            together = ["--wall", self.outline("both", lower[::way], upper)]
            for flags in (apart, together):
                left, right = self.images([-20 + 0.5j, 20 + 0.75j], *flags, TIGHT)
                self.assertAlmostEqual(right - left, 60.249832585631359, delta=1e-8)
        self.assertIn("the first wall is taken from its last point", self.summary(*together)["outline"])

    def test_a_periodic_channel_has_an_image_period(self) -> None:
        bed = self.outline("bed", [complex(x, 0.2 * math.cos(x)) for x in (math.tau * k / 200 for k in range(201))])
        lid = self.outline("lid", [1j, math.tau + 1j])
        for first, second in ((bed, lid), (lid, bed)):
            summary = self.summary("--wall", first, "--wall", second, f"--period={math.tau},0", "--as", "spline")
            self.assertEqual(set(summary), {"outline", "map", "dipoles", "error", "image period"})
            self.assertAlmostEqual(float(summary["image period"]), 6.45220569481599, delta=1e-5)

    def test_a_cascade_of_plates_along_the_slits_is_left_alone(self) -> None:
        flags = ["--slit", self.outline("plate", [0, 1]), "--period=0,1", "--stagger=30", "--angle=30"]
        summary = self.summary(*flags)
        self.assertEqual(summary["map"], "forward onto parallel slits")
        end = complex(*map(float, summary["slit 0"].split()[2].split(",")))
        self.assertAlmostEqual(end, cmath.exp(1j * math.pi / 6), delta=1e-5)

    def test_a_staggered_airfoil_repeats_after_saving(self) -> None:
        self.summary(WING, "--period=0,0.8", "--stagger=30", "--save", "row.dsm")
        w, later = self.images([-1 + 0j, -1 + 8j], "--load", "row.dsm")
        self.assertAlmostEqual(later - w, 8j, delta=1e-9)

    def test_marked_corners_go_to_infinity(self) -> None:
        shape = self.outline("shape", [4, 2j, -2 + 4j, -3, -3 - 1j, 2 - 2j])
        flags = [shape, "--to", "half-plane", "--corner=2,-2", "--corner=4,0", "--corner=-3,-1", "--backward", TIGHT]
        # w goes to 2/(1 - w) when -1, 1 and infinity go to 1, infinity and 0.
        self.assertAlmostEqual(
            self.images([2 / (1 - 2j)], *flags)[0], 1.734612962216089 - 0.777136490010106j, delta=1e-8
        )
        flags = [self.outline("square", SQUARE), "--to", "strip", "--corner=-1,-1", "--corner=1,1", "--centre=0,0"]
        self.assertEqual(self.summary(*flags)["centre"], "0,0")
        self.assertAlmostEqual(self.images([0j], *flags)[0], 0.5j, delta=1e-5)

    def test_a_spike_is_a_crack_unless_it_is_repaired(self) -> None:
        cracked = self.outline("cracked", [*SQUARE, -1, -0.5, -1])
        self.assertIn("taken as a crack", self.dsm("map", cracked).stderr)
        by_flag = [self.outline("square", SQUARE), "--slit", self.outline("crack", [-1, -0.5])]
        drawn, added, repaired, whole = (
            self.images([0.5 + 0j], *flags, "--centre=0,0")[0]
            for flags in ([cracked], by_flag, [cracked, "--repair"], by_flag[:1])
        )
        self.assertAlmostEqual(drawn, added, delta=1e-5)
        self.assertAlmostEqual(repaired, whole, delta=1e-5)
        self.assertGreater(abs(drawn - whole), 1e-2)
        outward = self.outline("outward", [*SQUARE, -1, -2, -1])
        self.assertRegex(self.dsm("map", outward, status=1).stderr, "turns back on itself at line 6.*--repair")
        self.assertIn("took out a spike", self.dsm("map", outward, "--repair").stderr)

    def test_lines_are_projected(self) -> None:
        (self.folder / "pier.json").write_text('{"type":"LineString","coordinates":[[0,0],[0.01,0]]}')
        capacity = self.summary("--slit", "pier.json", "--project")["capacity"]
        self.assertAlmostEqual(float(capacity), 6378137 * math.radians(0.01) / 4, delta=1e-2)

    def test_failures_give_the_files_lines(self) -> None:
        wall, square = self.outline("wall", [-1, 1]), self.outline("square", SQUARE)
        knot = self.outline("knot", [5j, 6j], [0, 2, 1 + 1j, 1 - 1j])
        for arguments, words in (
            (["--slit", knot], "knot: boundary 1 crosses itself between lines 4 and 5 and lines 6 and 7"),
            (["--slit", knot, "--stagger=90"], r"near \(1, "),
            (["--slit", self.outline("loop", [*SQUARE, SQUARE[0]])], "loop: line 1: this slit ends where it starts"),
            (["--wall", wall, "--wall", self.outline("steep", [-1 - 1j, 1 + 1j])], "cross"),
            (["--wall", wall] * 3, "one or two open lines"),
            (["--wall", wall, "--to", "strip"], "beside one wall.*half-plane"),
            (["--wall", wall, "--period=3,0"], "period"),
            (["--wall", wall, "--save", wall], "being read"),
            ([square, "--period=1,0.5"], "square"),
            ([square, "--period=0,0"], "period"),
            ([square, "--stagger=nan"], "finite"),
            ([square, "--to", "strip"], "two marked corners"),
        ):
            self.assertRegex(self.dsm("map", *arguments, status=1).stderr, words)
        self.assertIn("--corner has no effect", self.dsm("map", "--wall", wall, "--corner=0,0").stderr)


if __name__ == "__main__":
    unittest.main()
