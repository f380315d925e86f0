"""Suite tables: a graph file on each row, with its flags and what is known of its optimum."""

import argparse
import csv
import math
import shlex
from dataclasses import replace
from pathlib import Path
from typing import NoReturn

from toolkit.errors import InputError
from toolkit.pose.flags import conditions_in
from toolkit.result import CONDITIONS
from toolkit.studies.plan import Instance
from toolkit.studies.sources import File, Query

_QUESTION = ("problem", "source", "target", "weight", "vertex_weights", "at_least")
_REPEATED = {f"--{name}": name for name in ("via", "avoid", "budget")}
_REPEATED |= {"--any-source": "sources", "--any-target": "targets"}
_READING = ("format", "source_column", "target_column", "delimiter", "decimal", "encoding")


def is_suite(path: Path) -> bool:
    if path.suffix.lower() != ".tsv" or not path.is_file():
        return False
    try:
        with path.open(encoding="utf-8-sig", errors="replace") as file:
            columns = set(file.readline(4096).strip().split("\t"))
    except OSError:
        return False
    return "file" in columns and bool(columns & {"flags", "best_known", "bound_known"})


def read_suite(path: Path, defaults: Query) -> list[Instance]:
    """Files are named from the table's folder, and a row's flags override the defaults."""
    if not is_suite(path):
        raise InputError("expected a .tsv table with the columns file and flags", str(path))
    lines = path.read_text(encoding="utf-8-sig", errors="replace").splitlines()
    rows = csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE, restval="")
    try:
        return [_instance(row, path.parent, defaults) for row in rows]
    except (ValueError, csv.Error) as error:
        raise InputError(str(error), str(path), rows.line_num) from None


def _instance(row: dict[str, str], folder: Path, defaults: Query) -> Instance:
    file, flags = folder / row["file"], row.get("flags", "")
    if not file.is_file():
        raise ValueError(f"there is no file {str(file)!r}")
    given = vars(_Flags().parse_args(shlex.split(flags)))
    question = {key: given.pop(key) for key in _QUESTION if key in given}
    if "vertex_weights" in question and (folder / question["vertex_weights"]).is_file():
        question["vertex_weights"] = str(folder / question["vertex_weights"])
    conditions = conditions_in({key: given.pop(key, None) for key in CONDITIONS})
    question["conditions"] = {**defaults.conditions, **conditions}
    query = replace(defaults, reading={**defaults.reading, **given}, **question)
    known = (_number(row.get(column, "")) for column in ("best_known", "bound_known"))
    return Instance(f"{row['file']} {flags}".strip(), File(str(file)), query, *known)


def _number(text: str) -> float | None:
    if not text.strip():
        return None
    if not math.isfinite(float(text)):
        raise ValueError(f"{text!r} is not a finite number")
    return int(text) if text.strip().lstrip("+-").isdigit() else float(text)


class _Flags(argparse.ArgumentParser):
    """The options of `toolkit solve` that read a graph and pose a question."""

    def __init__(self) -> None:
        super().__init__(add_help=False, allow_abbrev=False, argument_default=argparse.SUPPRESS)
        for name in (*_QUESTION, *_READING):
            self.add_argument("--" + name.replace("_", "-"))
        for flag, name in _REPEATED.items():
            self.add_argument(flag, dest=name, action="append")
        self.add_argument("--max-edges", type=int)
        self.add_argument("--top", type=int)
        self.add_argument("--minimize", action="store_true")
        for name, opposite in (("directed", "--undirected"), ("header", "--no-header")):
            self.add_argument(f"--{name}", action="store_true")
            self.add_argument(opposite, dest=name, action="store_false")

    def error(self, message: str) -> NoReturn:
        raise ValueError(message)
