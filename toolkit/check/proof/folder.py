"""A proof folder: a certificate, and a file of steps for each lemma that it names."""

from __future__ import annotations

import contextlib
import gzip
import json
import stat
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from toolkit.check.labels import Labels
from toolkit.check.rejection import Rejection, require
from toolkit.support.limits import (
    FREE_EXPANSION_BYTES,
    MAX_EXPANSION_RATIO,
    MAX_FILE_BYTES,
    MAX_LINE_BYTES,
)

FORMAT, DRAT_FORMAT = 2, 1
MANIFEST = "manifest.json"
LEMMA = "lemma-{}.jsonl.gz"


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path
        with _reading(path / MANIFEST), (path / MANIFEST).open("rb") as file:
            require((path / MANIFEST).stat().st_size <= MAX_FILE_BYTES, f"{MANIFEST} is too large")
            self.manifest: dict[str, Any] = json.load(file)
        known = isinstance(self.manifest, dict) and self.manifest.get("format") in (1, 2)
        require(known, "the proof is in a format that this version does not know")

    @property
    def is_drat(self) -> bool:
        return bool(self.manifest["format"] == DRAT_FORMAT)

    def ranks(self, labels: Labels) -> list[int]:
        """The place of each vertex in the order of the proof."""
        listed, count = self.manifest.get("vertices"), len(labels.texts)
        if listed == labels.texts:
            return list(range(count))
        if not isinstance(listed, list) or sorted(map(str, listed)) != sorted(labels.texts):
            raise Rejection("the proof is for another graph")
        places = {labels.by_text(text): place for place, text in enumerate(listed)}
        return [places[v] for v in range(count)]

    def steps(self, number: int) -> Iterator[object]:
        return steps_in(self.path / LEMMA.format(number))


def steps_in(path: Path) -> Iterator[object]:
    """One line at a time, so that a lemma of any length takes little memory."""
    with _reading(path), gzip.open(path) as file:
        most = max(FREE_EXPANSION_BYTES, MAX_EXPANSION_RATIO * path.stat().st_size)
        while line := file.readline(MAX_LINE_BYTES):
            require(line.endswith(b"\n"), "a line is too long, or cut short")
            require(file.tell() <= most, "it expands like a compression bomb")
            yield json.loads(line)


@contextlib.contextmanager
def _reading(path: Path) -> Iterator[None]:
    name = path.name
    try:
        require(stat.S_ISREG(path.stat().st_mode), f"{name:.60} is not a plain file")
        yield
    except (ValueError, RecursionError, EOFError, zlib.error, gzip.BadGzipFile):
        raise Rejection(f"{name:.60} is malformed") from None
    except OSError as error:
        raise Rejection(f"cannot read {name:.60}: {error.strerror}") from None
