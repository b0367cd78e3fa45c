"""Outline files."""

from __future__ import annotations

import os
import pickle
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from . import _convert as convert
from ._generated import c
from ._generated.methods import FileMethods
from ._library import Owner


class Content:
    """The bytes of a file that has just been read, so that a pickle does not depend on the file's still being there."""

    def __init__(self, path: convert.Path) -> None:
        self.data = Path(os.fsdecode(path)).read_bytes() if os.path.isfile(path) else None

    def __getstate__(self) -> dict[str, Any]:
        if self.data is None:
            raise pickle.PicklingError("an outline that came from a pipe cannot be pickled")
        return self.__dict__

    @contextmanager
    def as_file(self) -> Iterator[bytes]:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "outline").write_bytes(self.data or b"")
            yield os.fsencode(Path(folder, "outline"))


class OutlineFile(FileMethods):
    """What an outline file holds: a table, an airfoil, gridgen's x y beta, G-EQDSK, Delft3D, Surfer or GeoJSON.

    `feature` picks one of GeoJSON or G-EQDSK, by name or by place, as in "#0".
    """

    # A function and its arguments, which read the same again.
    _source: tuple[Any, ...]

    def __init__(self, path: convert.Path, feature: str | None = None) -> None:
        self._begin(
            Owner(c.dsm_file_free, c.dsm_file_read, convert.path(path, "path"), convert.text(feature, "feature"))
        )
        self._source = (self._from_content, (Content(path), feature))

    @classmethod
    def banks(cls, path: convert.Path, other: convert.Path | None = None) -> OutlineFile:
        """The channel between two open lines, one in each file or both in the first. Their ends are its corners."""
        made, second = object.__new__(cls), None if other is None else convert.path(other, "other")
        made._begin(Owner(c.dsm_file_free, c.dsm_file_read_banks, convert.path(path, "path"), second))
        made._source = (cls._from_banks, tuple(Content(each) for each in (path, other) if each is not None))
        return made

    def _duplicate(self) -> Owner:
        return Owner(c.dsm_file_free, c.dsm_file_copy, self._held())

    def _summary(self) -> str:
        return self.description

    @classmethod
    def _from_content(cls, content: Content, feature: str | None) -> OutlineFile:
        with content.as_file() as path:
            return cls(path, feature)

    @classmethod
    def _from_banks(cls, *contents: Content) -> OutlineFile:
        with ExitStack() as stack:
            return cls.banks(*(stack.enter_context(content.as_file()) for content in contents))

    def __reduce__(self) -> tuple[Any, ...]:
        self._held()
        return *self._source, self._steps
