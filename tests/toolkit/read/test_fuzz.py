"""Damaged files end in a graph or in an input error, and in nothing else."""

import contextlib
import random
import re

import pytest

from tests.support.graph_files import FILES
from tests.support.inputs import read
from toolkit.errors import InputError
from toolkit.pose.problem import Problem
from toolkit.read.registry import FORMAT_NAMES

PIECES = [
    *"\n\n\t ,;|\"'#%*[]{}<>&:=-+.\\01é²\x0c\x1b\x85",
    *["-1", "nan", "1e999", "9" * 30, "9" * 5000, "null", "[]", "{}", '""', "\n\n", "EOF", "~~"],
]
OPTIONS = [
    {"header": True},
    {"header": False},
    {"directed": True},
    {"directed": False},
    {"decimal": ","},
    {"part": 2},
    {"labels": "label"},
    {"delimiter": ";"},
    {"source_column": "2", "target_column": "1"},
    {"source_column": "to", "target_column": "from"},
]


def damaged(text, rng):
    parts = re.findall(rng.choice([r"(?s).", r"\w+|\W", r".*\n|.+"]), text)
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(parts) + 1)
        new = [rng.choice(rng.choice([PIECES, parts or PIECES]))] * rng.randint(0, 1)
        parts[at : at + rng.choice([0, 1, 1, 1, 3, len(parts)])] = new
    return "".join(parts)


def exercise(content, name, options):
    with contextlib.suppress(InputError):
        graph = read(content, name, **options)
        assert len(set(graph.labels)) == graph.n
        assert all(0 <= vertex < graph.n for vertex in [*graph.tails, *graph.heads])
        problem = Problem.build(graph)
        assert all(text.isprintable() for text in [problem.summary(), *problem.remarks])
        assert graph.coordinates is None or len(graph.coordinates) == graph.n
        for attribute in graph.edge_attributes:
            Problem.build(graph, weight=attribute)
        for attribute in graph.vertex_attributes:
            Problem.build(graph, vertex_weight=attribute)


@pytest.mark.parametrize("rounds", [25, pytest.param(500, marks=pytest.mark.exhaustive)])
@pytest.mark.parametrize("sample", range(len(FILES)))
def test_damaged_files(sample, rounds):
    name, content, _, _ = FILES[sample]
    rng = random.Random(sample + rounds)
    for _ in range(rounds):
        options = dict(rng.choice(OPTIONS)) if rng.random() < 0.3 else {}
        if rng.random() < 0.1:
            options["format"] = rng.choice(FORMAT_NAMES)
        exercise(damaged(content, rng), name, options)


@pytest.mark.parametrize("rounds", [1000, pytest.param(25_000, marks=pytest.mark.exhaustive)])
def test_ragged_tables_of_telling_words(rounds):
    rng = random.Random(rounds)
    words = ["", "", "0", "0", "1", "1", "2", "1,5", "a", "u", "v", "from", "to", "weight"]
    words += ["Title", "#", "# x", "#y", "{}", '""', "nan", "start", "end"]
    for _ in range(rounds):
        delimiter, width = rng.choice(" ,;\t"), rng.randint(1, 4)
        widths = [rng.choice([width, rng.randint(0, 5)]) for _ in range(rng.randint(1, 5))]
        text = "\n".join(delimiter.join(rng.choices(words, k=count)) for count in widths)
        options = dict(rng.choice([{}, {}, rng.choice(OPTIONS)]))
        options["format"] = rng.choice([None, None, None, "csv", "matrix", "intervals"])
        exercise(text, "table", options)


def test_a_lone_word_above_a_gap():
    with pytest.raises(InputError, match="both ends"):
        read("a\n\nb\nc\n")


@pytest.mark.parametrize("format", FORMAT_NAMES)
def test_noise(format):
    rng = random.Random(format)
    for content in [*PIECES, *(rng.randbytes(rng.randint(1, 30)) for _ in range(20))]:
        exercise(content, "noise", {"format": format})
