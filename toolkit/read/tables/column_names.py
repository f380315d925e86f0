"""Which columns of a table hold the ends of an edge: by option, by name, or by what they hold."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from itertools import product

import numpy as np

from toolkit.read.tables.delimited import SAMPLE_ROWS, counts_rows, is_numeric, is_text
from toolkit.read.text.cells import Cells
from toolkit.support.messages import listed, nearest, shown

WEIGHT_NAMES = ("weight", "value", "cost", "length", "distance", "time", "count", "capacity")

_ROW_NAMES = ("", "id", "index", "edge", "edgeid", "key", "no", "row", "unnamed0")
_VERTEX_WORDS = ("node", "vertex", "id", "nodeid", "name", "label", "station", "city", "person")
_DIRECTIONS = [
    *product(["source", "src", "origin"], ["target", "destination", "dest", "dst", "tgt", "trg"]),
    ("from", "to"),
    ("parent", "child"),
    ("sender", "receiver"),
    ("tail", "head"),
]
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
    return _find_pair(names, _CLEAR_NAMES)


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


def end_columns(names: list[str] | None, body: Cells) -> tuple[int, int]:
    options = body.source.options
    if options.source_column is not None and options.target_column is not None:
        tail = _position(options.source_column, names or [], body)
        head = _position(options.target_column, names or [], body)
        if tail == head:
            raise body.source.error("--source-column and --target-column name the same column")
        return tail, head
    if names is None:
        is_indexed = counts_rows(body, 0) and is_text(body, 1) and is_text(body, 2)
        return _announced((1, 2), ["1", "2", "3"], body) if is_indexed else (0, 1)
    return clear_ends(names) or _likely_ends(names, body)


def _find_pair(names: Sequence[str], pairs: Sequence[tuple[str, ...]]) -> tuple[int, int] | None:
    keys = [name_key(name) for name in names]
    counts = Counter(keys)
    for one, other in pairs:
        if counts.get(one) == counts.get(other) == 1:
            return keys.index(one), keys.index(other)
    return None


def _position(wanted: str | int, names: list[str], body: Cells) -> int:
    text, width = str(wanted).strip(), max(len(names), body.width)
    if text.isdecimal() and len(text) < 9 and 1 <= int(text) <= width:
        return int(text) - 1
    for same in str.strip, str.casefold:
        matches = [at for at, name in enumerate(names) if same(name) == same(text)]
        if len(matches) == 1:
            return matches[0]
    hint = nearest(text, names) or f"; the columns are {listed(names) or f'1 to {width}'}"
    raise body.source.error(f"there is no single column {shown(text)}{hint}")


def _likely_ends(names: list[str], body: Cells) -> tuple[int, int]:
    """The ends under names that do not settle it."""
    if len(names) == 2:
        return 0, 1
    keys = [name_key(name) for name in names]
    candidates = [at for at, key in enumerate(keys) if key not in (*_ROW_NAMES, *WEIGHT_NAMES)]
    vague = vague_ends(names)
    if vague and sorted(vague) == candidates[:2]:
        return vague
    if len(candidates) == 2:
        return candidates[0], candidates[1]
    texts = [at for at in candidates[:SAMPLE_ROWS] if not is_numeric(body, at)]
    guesses = [texts] if len(texts) == 2 else []
    guesses += [list(pair) for pair in (vague, twin_names(names)) if pair]
    for pair in [*guesses, texts[:2], candidates[:2]]:
        if len(pair) == 2 and (pair == texts == candidates[:2] or _share_values(body, *pair)):
            return _announced((pair[0], pair[1]), names, body)
    raise body.source.error(
        f"which of the columns {listed(names)} are the ends of an edge? "
        "Give --source-column and --target-column"
    )


def _share_values(body: Cells, one: int, other: int) -> bool:
    return bool(np.isin(body.at(one), body.at(other)).any())


def _announced(ends: tuple[int, int], names: list[str], body: Cells) -> tuple[int, int]:
    chosen = " and ".join(shown(names[end]) for end in ends)
    body.source.remarks.append(f"took the columns {chosen} as the ends (see --source-column)")
    return ends
