"""What the names in a header say about its columns."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from itertools import product

from toolkit.graph.columns import Column
from toolkit.read.tables.delimited import SAMPLE_ROWS, typed_column
from toolkit.read.text.cells import Cells

WEIGHT_NAMES = ("weight", "value", "cost", "length", "distance", "time", "count", "capacity")

_VERTEX_WORDS = ("node", "vertex", "id", "nodeid", "name", "label", "station", "city", "person")
_DIRECTIONS = [
    *product(["source", "src", "origin"], ["target", "destination", "dest", "dst", "tgt", "trg"]),
    ("from", "to"),
    ("parent", "child"),
    ("sender", "receiver"),
    ("tail", "head"),
    ("subject", "object"),
    ("winner", "loser"),
    ("predecessor", "successor"),
]
_RELATIONS = {"relation", "rel", "predicate", "relationid"}
_ORDINALS = [("1", "2"), ("a", "b"), ("u", "v"), ("i", "j"), ("start", "end")]


def _with_words(pairs: Sequence[tuple[str, ...]], words: Sequence[str]) -> list[tuple[str, ...]]:
    return [
        joined
        for word in words
        for one, other in pairs
        for joined in ((one + word, other + word), (word + one, word + other))
    ]


# The first kind makes a row a header. The second could be labels, or head other columns.
_CLEAR_NAMES = _with_words(_DIRECTIONS, ("", *_VERTEX_WORDS))
_VAGUE_NAMES = _with_words(_ORDINALS, _VERTEX_WORDS) + _ORDINALS[1:]


def name_key(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())


def clear_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The positions of names such as source and target, or From ID and To ID."""
    ends = _find_pair(names, _CLEAR_NAMES)
    if (
        ends
        and name_key(names[ends[0]]).startswith("tail")
        and _RELATIONS & {*map(name_key, names)}
    ):
        return ends[1], ends[0]  # a knowledge graph's arcs run from the head to the tail
    return ends


def vague_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The positions of names such as u and v, or node1 and node2."""
    return _find_pair(names, _VAGUE_NAMES)


def twin_names(names: Sequence[str]) -> tuple[int, int] | None:
    """The positions of any two names that differ as the ends do: stop1 and stop2, say."""
    pairs = _DIRECTIONS + _ORDINALS[:2]
    stems = [
        stem
        for key in map(name_key, names[:SAMPLE_ROWS])
        for one, _ in pairs
        for stem in (key.removeprefix(one), key.removesuffix(one))
        if stem != key and len(stem) > 2
    ]
    return _find_pair(names, _with_words(pairs, stems))


def named_columns(names: list[str], positions: list[int], body: Cells) -> dict[str, Column]:
    """The columns at these positions, under names that tell them apart."""
    counts = Counter(names)
    return {
        f"{name} (column {at + 1})" if counts[name] > 1 else name: typed_column(body, at)
        for at in positions
        if (name := names[at])
    }


def _find_pair(names: Sequence[str], pairs: Sequence[tuple[str, ...]]) -> tuple[int, int] | None:
    keys = [name_key(name) for name in names]
    counts = Counter(keys)
    if not any(map(str.isalpha, "".join(keys))):  # most rows of data
        return None
    for one, other in pairs:
        if one in counts and counts[one] == counts[other] == 1:
            return keys.index(one), keys.index(other)
    return None
