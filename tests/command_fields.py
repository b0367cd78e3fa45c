#!/usr/bin/env python3
"""Runs dsm capacitance and dsm flow."""

import math
import unittest
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from support.command import CommandTest, facts

BLUE, RED = "#2166ac", "#c2461f"


def circle(radius: float) -> list[complex]:
    return (radius * np.exp(2j * np.pi * np.arange(200) / 200)).tolist()


class Fields(CommandTest):
    def summary(self, *arguments: str | Path) -> dict[str, list[str]]:
        return {name: value.split() for name, value in facts(self.dsm(*arguments).stdout).items()}

    def lines(self, name: str, colour: str) -> list[np.ndarray]:
        """The lines of a picture, in pixels from its middle."""
        root = ElementTree.parse(self.folder / name).getroot()
        middle = complex(float(root.attrib["width"]), float(root.attrib["height"])) / 2
        paths = (path.attrib["d"][1:] for path in root.findall("{*}path") if path.attrib["stroke"] == colour)
        return [np.array([complex(*map(float, point.split(","))) for point in path.split()]) - middle for path in paths]

    def test_a_stripline_has_its_capacitance_and_its_impedance(self) -> None:
        walls, strip = self.outline("walls", [-1, 1], [1 + 1j, -1 + 1j]), self.outline("strip", [-0.5 + 0.5j, 0.5 + 0.5j])
        summary = self.summary("capacitance", "--wall", walls, "--slit", strip, "--tolerance=1e-10")
        self.assertAlmostEqual(float(summary["row 2"][2]), 5.76448992428047, delta=1e-9)
        self.assertAlmostEqual(float(summary["impedance"][0]), 376.730313412 / 5.76448992428047, delta=1e-7)
        self.assertEqual(summary["row 0"][:2], ["inf", "-inf"])

    def test_slits_side_by_side_are_solved_outside(self) -> None:
        summary = self.summary("capacitance", "--slit", self.outline("slits", [0, 1], [2, 3]))
        self.assertAlmostEqual(float(summary["row 0"][1]), -1.56340192269611, delta=4e-6)

    def test_a_coaxial_line_has_rays_and_circles(self) -> None:
        self.dsm("capacitance", self.outline("tube", circle(1), circle(0.25)), "--as", "spline", "-o", "a.svg", "-o", "a.csv")
        rays, rings = self.lines("a.svg", BLUE), self.lines("a.svg", RED)
        self.assertEqual(len(rings), 12)
        self.assertLess(max(np.ptp(abs(ring)) for ring in rings), 0.1)
        self.assertEqual(len(rays), round(12 * 2 * math.pi / math.log(4)))
        for ray in rays:
            self.assertAlmostEqual(ray[-1] / ray[0], 4, delta=0.02)
        steps = np.diff(np.sort(np.angle([ray[-1] for ray in rays])))
        self.assertLess(np.ptp(steps), 1e-3)
        boundary, _, x, y, u, _, du_dx, du_dy = np.loadtxt(self.folder / "a.csv", delimiter=",", skiprows=1).T
        self.assertLess(abs(u - boundary).max(), 1e-6)
        self.assertLess(abs((du_dx + 1j * du_dy) * (x - 1j * y) + 1 / math.log(4)).max(), 1e-3)

    def test_a_plate_has_its_lift_and_a_pressure_on_each_side(self) -> None:
        plate = self.outline("plate", [2, 0])
        summary = self.summary("flow", "--slit", plate, "--angle", "5", "-o", "a.csv", "-o", "a.svg", "-o", "a.dsm")
        angle = math.radians(5)
        self.assertAlmostEqual(float(summary["total"][1]), 2 * math.pi * math.sin(angle), delta=1e-5)
        self.assertEqual([float(x) for x in summary["body 0"][-1].split(",")], [2, 0])
        _, t, x, *_, cp = np.loadtxt(self.folder / "a.csv", delimiter=",", skiprows=1).T
        speed = math.cos(angle) + np.sign(0.5 - t) * math.sin(angle) * np.sqrt((2 - x) / x)
        self.assertLess(abs((1 - cp) / speed**2 - 1)[abs(speed) > 0.1].max(), 1e-3)
        self.assertIn(len(self.lines("a.svg", BLUE)), range(34, 40))

    def test_what_cannot_be_done_is_said(self) -> None:
        disk = self.outline("disk.csv", circle(1))
        for arguments, words in [
            (["capacitance", disk], "two conductors"),
            (["capacitance", disk, "--slit", self.outline("slit", [0, 0.5]), "--live", "2"], "--live 2"),
            (["flow"], "give an outline"),
            (["flow", disk, "-o", disk], "being read"),
            (["flow", disk, "-o", "a.vtk"], ".svg, .csv or .dsm"),
            (["flow", disk, "--chord", "0"], "above 0"),
        ]:
            self.assertIn(words, self.dsm(*arguments, status=1).stderr)
        self.assertIn("no sharp trailing edge", self.dsm("flow", disk, "--as", "spline").stderr)

    def test_a_trailing_edge_that_faces_the_stream_is_named(self):
        for points, is_named in [([0j, 1 + 0j], True), ([1 + 0j, 0j], False)]:
            warnings = self.dsm("flow", "--slit", self.outline("plate.xy", points), "--angle", "4").stderr
            self.assertEqual("faces the stream" in warnings, is_named, warnings)


if __name__ == "__main__":
    unittest.main()
