"""The file of a lemma while it is written."""

from __future__ import annotations

import gzip
import json
from collections.abc import Iterable
from pathlib import Path

from toolkit.check.proof.lemma.steps import Step


class Lines:
    """It is removed unless it is saved. Each mark starts a gzip member, so it can be cut there."""

    def __init__(self, path: Path) -> None:
        self._path, self._file, self._is_saved = path, path.open("wb"), False
        self._packed = self._new_member()

    def write(self, step: Step) -> None:
        self._packed.write(json.dumps(step, separators=(",", ":")).encode() + b"\n")

    def mark(self) -> int:
        self._packed.close()
        place, self._packed = self._file.tell(), self._new_member()
        return place

    def replace_from(self, mark: int, steps: Iterable[Step]) -> None:
        self._packed.close()
        self._file.truncate(self._file.seek(mark))
        self._packed = self._new_member()
        for step in steps:
            self.write(step)

    def save(self) -> None:
        self._is_saved = True

    def __enter__(self) -> Lines:
        return self

    def __exit__(self, *_: object) -> None:
        self._packed.close()
        self._file.close()
        if not self._is_saved:
            self._path.unlink()

    def _new_member(self) -> gzip.GzipFile:
        return gzip.GzipFile("", "wb", compresslevel=3, fileobj=self._file, mtime=0)
