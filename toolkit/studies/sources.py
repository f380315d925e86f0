"""Graphs and questions in a form that can be sent to a machine with other files."""

from __future__ import annotations

import contextlib
import hashlib
import re
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from polytime.problems import PROBLEMS
from toolkit.errors import InputError
from toolkit.read.files import read_graph
from toolkit.read.registry import is_graph_file

if TYPE_CHECKING:
    from toolkit.graph.input_graph import InputGraph
    from toolkit.pose.problem import Problem


@dataclass(frozen=True)
class File:
    name: str
    content: bytes | None = field(default=None, repr=False)  # None: it is read where it lies

    def packed(self) -> File:
        """With its content. A file that cannot be read is left for its reader to report."""
        if self.content is None:
            with contextlib.suppress(OSError):
                return File(self.name, Path(self.name).read_bytes())
        return self

    def digest(self) -> str:
        return hashlib.sha256(self.packed().content or b"").hexdigest()

    @contextlib.contextmanager
    def on_disk(self) -> Iterator[str]:
        if self.content is None:
            yield self.name
            return
        with tempfile.TemporaryDirectory() as folder:
            copy = Path(folder, Path(self.name).name)
            copy.write_bytes(self.content)
            try:
                yield str(copy)
            except InputError as error:
                name = self.name if error.file == str(copy) else error.file
                raise InputError(error.cause, name, error.line) from None

    def read(self, options: Mapping[str, Any]) -> InputGraph:
        with self.on_disk() as path:
            return replace(read_graph(path, **options), name=self.name)


@dataclass(frozen=True)
class Generated:
    family: str
    vertices: int
    seed: int = 0
    options: Mapping[str, Any] = field(default_factory=dict)  # further keywords of `generate`

    @property
    def name(self) -> str:
        return f"{self.family} n={self.vertices} seed={self.seed}"

    def packed(self) -> Generated:
        return self

    def digest(self) -> str:
        return repr(sorted(self.options.items()))

    def read(self, options: Mapping[str, Any]) -> InputGraph:
        from toolkit.generators import generate

        graph = generate(self.family, self.vertices, self.seed, **self.options)
        return replace(graph.with_direction(options.get("directed")), name=self.name)


@dataclass(frozen=True)
class Query:
    """How to read a graph (keywords of `read_graph`), and what to ask of it."""

    reading: Mapping[str, Any] = field(default_factory=dict)
    problem: str = "path"
    source: str | None = None
    target: str | None = None
    weight: str | None = None
    vertex_weights: str | None = None
    at_least: str | None = None
    weights_file: File | None = field(default=None, repr=False)
    remarks: tuple[str, ...] = field(default=(), repr=False)  # on how the question was put
    conditions: Mapping[str, Any] = field(default_factory=dict, repr=False)  # as keywords

    def __post_init__(self) -> None:
        if self.problem not in PROBLEMS:
            choices = ", ".join(PROBLEMS)
            raise InputError(f"there is no problem {self.problem!r}; choose from {choices}")

    def packed(self) -> Query:
        if self.weights_file or not (self.vertex_weights and Path(self.vertex_weights).is_file()):
            return self
        return replace(self, weights_file=File(self.vertex_weights).packed())

    def digest(self) -> str:
        weights = self.packed().weights_file
        # Saved runs are known by this text, so a question without conditions must not mention them.
        conditions = repr(sorted(self.conditions.items())) if self.conditions else ""
        return repr(self) + conditions + (weights.digest() if weights else "")

    def about(self, graph: InputGraph) -> Problem:
        if self.weights_file is None or self.vertex_weights in graph.vertex_attributes:
            return self._build(graph, self.vertex_weights)
        with self.weights_file.on_disk() as path:
            return self._build(graph, path)

    def _build(self, graph: InputGraph, vertex_weight: str | None) -> Problem:
        from toolkit.pose.problem import Problem

        return Problem.build(
            graph.with_remarks(self.remarks),
            self.problem,
            source=self.source,
            target=self.target,
            weight=self.weight,
            vertex_weight=vertex_weight,
            at_least=self.at_least,
            **self.conditions,
        )


def check_exist(names: Iterable[str]) -> None:
    for name in names:
        if name != "-" and not Path(name).exists():
            raise InputError("there is no such file or folder", name)


def graph_files(name: str, output: Path | None) -> Iterator[str]:
    """The file itself or, in order, the graph files below the folder, apart from the output."""
    if name == "-" or not Path(name).is_dir():
        yield name
        return
    found = False
    for path in _below(Path(name), output and output.resolve()):
        found = True
        yield str(path)
    if not found:
        raise InputError("it holds no file with the extension of a graph format", name)


def _below(folder: Path, output: Path | None) -> Iterator[Path]:
    try:
        paths = sorted(folder.iterdir())
    except OSError as error:
        raise InputError(f"cannot be read: {str(error.strerror).lower()}", str(folder)) from None
    for path in paths:
        if path.name.startswith(".") or path.resolve() == output:
            continue
        if path.is_dir():
            yield from () if path.is_symlink() else _below(path, output)
        elif is_graph_file(path) and not _holds_results(path):
            yield path


def _holds_results(path: Path) -> bool:
    """Earlier batches and studies leave files with the extension of a graph in JSON lines."""
    if path.suffix != ".jsonl":
        return False
    with contextlib.suppress(OSError), path.open("rb") as file:
        return re.match(rb'$|\{"format": \d', file.read(20)) is not None
    return False


def short_digest(*parts: object) -> str:
    return hashlib.blake2b(repr(parts).encode(), digest_size=8).hexdigest()
