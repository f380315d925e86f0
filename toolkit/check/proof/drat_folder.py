"""The files of a DRAT proof, and the check that ties them to a graph and a value."""

from __future__ import annotations

import hashlib
import json
import os
from itertools import zip_longest
from pathlib import Path
from typing import TYPE_CHECKING, Any

from toolkit.check.proof.drat import check_refutation
from toolkit.check.proof.encoding import Better, Encoding, dimacs
from toolkit.check.rejection import Rejection, require

if TYPE_CHECKING:
    from toolkit.pose.problem import Problem

FORMAT = 1
MANIFEST = "manifest.json"
FORMULA, CUTS, REFUTATION = FILES = ("formula.cnf", "cuts.txt", "refutation.drat")


def check_proof(problem: Problem, value: int | None, directory: str | os.PathLike[str]) -> None:
    """Raise Rejection unless the folder proves that no answer is better than `value`.

    For None it must prove that there is no answer, or none that reaches `problem.at_least`.
    """
    try:
        _check_manifest(problem, value, Path(directory))
        check_files(Better.than(problem, value), Path(directory))
    except OSError as error:
        raise Rejection(f"cannot read {error.filename}: {error.strerror}") from None
    except (ValueError, RecursionError):
        raise Rejection("a file of the proof is malformed") from None


def check_files(better: Better, folder: Path) -> None:
    """The argument itself, which trusts nothing in the manifest."""
    encoding = Encoding(better)
    clauses = list(encoding.base())
    with (folder / CUTS).open(encoding="ascii") as cuts:
        for line in cuts:
            clauses += encoding.cut([int(word) for word in line.split()])
    with (folder / FORMULA).open(encoding="ascii") as stored:
        pairs = zip_longest(stored, dimacs(encoding.variables, clauses))
        for number, (found, expected) in enumerate(pairs, 1):
            if found != expected:
                raise Rejection(f"{FORMULA}, line {number}: not what the graph and the cuts give")
    with (folder / REFUTATION).open(encoding="ascii") as lines:
        check_refutation(encoding.variables, clauses, lines)


def manifest(problem: Problem, value: int | None, folder: Path) -> dict[str, Any]:
    """What the files in `folder` are about. The checksums only tell of damage."""
    return {
        "format": FORMAT,
        "problem": problem.name,
        "value": value,
        "vertices": [str(label) for label in problem.input.labels],
        "sha256": {name: _checksum(folder / name) for name in FILES},
    }


def _check_manifest(problem: Problem, value: int | None, folder: Path) -> None:
    stored = json.loads((folder / MANIFEST).read_bytes())
    known = isinstance(stored, dict) and stored.get("format") == FORMAT
    require(known, f"the proof is not in format {FORMAT}")
    expected = manifest(problem, value, folder)
    for key, complaint in (
        ("problem", "the proof is for another problem"),
        ("value", "the proof is for another value"),
        ("vertices", "the proof is for another graph"),
        ("sha256", "a file of the proof was changed after it was written"),
    ):
        require(stored.get(key) == expected[key], complaint)


def _checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
