"""Runs the dsm command in a folder of its own. DSM names the command, which is otherwise target/release/dsm."""

import os
import subprocess
import tempfile
import unittest
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from .programs import ROOT

DSM = Path(os.environ.get("DSM", ROOT / "target/release/dsm")).resolve()


def table(points: Iterable[complex]) -> str:
    return "".join(f"{z.real!r} {z.imag!r}\n" for z in points)


def facts(summary: str) -> dict[str, str]:
    """The value on each line of a summary, by its name."""
    return {line[:14].strip(): line[15:] for line in summary.splitlines()}


class CommandTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def file(self, name: str, text: str, encoding: str = "utf-8") -> str:
        (self.folder / name).write_text(text, encoding)
        return name

    def outline(self, name: str, *lines: Iterable[complex]) -> str:
        return self.file(name, "\n".join(map(table, lines)))

    def dsm(self, *arguments: object, status: int = 0, given: str = "", **more: Any) -> subprocess.CompletedProcess[str]:
        """Runs the command with `given` as its input. The rest is for `subprocess.run`."""
        more = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **more}
        done = subprocess.run([DSM, *map(str, arguments)], cwd=self.folder, text=True, input=given, check=False, **more)
        self.assertEqual(done.returncode, status, done.stderr)
        return done
