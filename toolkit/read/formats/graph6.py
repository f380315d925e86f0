"""graph6, sparse6 and digraph6, as defined in formats.txt of Brendan McKay's nauty."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from polytime.graph import BoolArray, IntArray, ints
from toolkit.errors import InputError
from toolkit.graph.input_graph import InputGraph, NumberLabels
from toolkit.read.text import stream
from toolkit.read.text.source import Source
from toolkit.support import limits

BIAS = 63
_LINE = re.compile(rb"(?:>>(?:graph|sparse|digraph)6<<)?([:&;]?)([?-~]+)")
_BITS = np.unpackbits((np.arange(256) - BIAS).astype(np.uint8)[:, None], axis=1)[:, 2:].view(bool)
SMALL = 62  # the most vertices that one character counts


def read(source: Source) -> InputGraph:
    lines = (item for item in stream.lines([source.data], source.name) if item[1][-3:] != b"6<<")
    number, line = next(lines, (1, b""))
    graph = parse(line, source.name, number)
    if second := next(lines, None):
        parse(second[1], source.name, second[0])
        raise source.error("it holds more than one graph; use `toolkit batch`", second[0])
    return graph


def fits(source: Source) -> bool:
    return looks_like_graph6(source.data[: 1 << 18])


def looks_like_graph6(start: bytes) -> bool:
    """Whether a file that starts so is of this family. A word is not, unless its length fits."""
    line, *rest = start.lstrip().splitlines()[:2] or [b""]
    if line.startswith((b">>graph6<<", b">>sparse6<<", b">>digraph6<<")):
        return True
    match = _LINE.fullmatch(line.rstrip())
    if not match or (rest and rest[0] and not _LINE.fullmatch(rest[0].rstrip())):
        return False
    n, body = _split_size(match[2])
    is_cut = len(line) == len(start) > 1000
    return bool(match[1]) or is_cut or len(body) == characters_for(n * (n - 1) // 2)


def parse(line: bytes, name: str | None, number: int | None) -> InputGraph:
    match = _LINE.fullmatch(line.strip())
    if not match:
        raise InputError("this is not graph6, sparse6 or digraph6", name, number)
    if match[1] == b";":
        raise InputError("incremental sparse6 is not supported", name, number)
    format = {b"": "graph6", b":": "sparse6", b"&": "digraph6"}[match[1]]
    n, body = _split_size(match[2])
    if n < 0:
        raise InputError("the number of vertices is cut short", name, number)
    limits.check_size(n, 0, name, number)
    bits = _BITS.take(np.frombuffer(body, dtype=np.uint8), axis=0).ravel()
    directed = format == "digraph6"
    if format == "sparse6":
        tails, heads = _sparse_edges(bits, n)
    else:
        count = n * n if directed else n * (n - 1) // 2
        if len(body) != characters_for(count):
            cause = f"{format} on {n:,} vertices takes {characters_for(count):,} characters"
            raise InputError(f"{cause} after the size, not {len(body):,}", name, number)
        limits.check_size(n, int(np.count_nonzero(bits)), name, number)
        places = bits[:count].nonzero()[0]
        tails, heads = np.divmod(places, max(n, 1)) if directed else _pairs(places, n)
    labels = NumberLabels(range(n))
    return InputGraph(
        labels, tails, heads, directed, name, format, two_way=not directed, line=number
    )


def parse_alike(first: bytes, lines: Sequence[bytes]) -> tuple[IntArray, BoolArray]:
    """Which lines are well formed graphs of the same size and kind as `first`, a small graph.

    With them comes a stack of their adjacency matrices. Those of sparse6 are left out.
    """
    directed = first.startswith(b"&")
    n, head = first[directed] - BIAS, first[: 1 + directed]
    same = [
        at for at, line in enumerate(lines) if len(line) == len(first) and line.startswith(head)
    ]
    if not 0 < n <= SMALL or len(first) != len(head) + characters_for(
        n * n if directed else n * (n - 1) // 2
    ):
        return ints([]), np.zeros((0, 0, 0), dtype=np.bool_)
    text = np.frombuffer(b"".join([lines[at] for at in same]), dtype=np.uint8)
    text = text.reshape(len(same), len(first))[:, len(head) :]
    well_formed = ((text >= BIAS) & (text < BIAS + 64)).all(axis=1)
    bits = _BITS[text[well_formed]].reshape(-1, 6 * text.shape[1])
    stack = np.zeros((len(bits), n, n), dtype=np.bool_)
    tails, heads = (
        np.divmod(np.arange(n * n), n) if directed else _pairs(np.arange(n * (n - 1) // 2), n)
    )
    stack[:, tails, heads] = bits[:, : len(tails)]
    return ints(same)[well_formed], stack if directed else stack | stack.transpose(0, 2, 1)


def characters_for(bits: int) -> int:
    return (bits + 5) // 6


def _split_size(text: bytes) -> tuple[int, bytes]:
    """The number of vertices, or -1 if it is incomplete, and the rest of the line."""
    start, stop = (2, 8) if text[:2] == b"~~" else (1, 4) if text[:1] == b"~" else (0, 1)
    n = 0
    for byte in text[start:stop]:
        n = 64 * n + byte - BIAS
    return n if len(text) >= stop else -1, text[stop:]


def _pairs(places: IntArray, n: int) -> tuple[IntArray, IntArray]:
    """The pairs at these places of the upper triangle, which is read by columns."""
    starts = _column_starts(max(n, SMALL))
    heads = starts.searchsorted(places, side="right") - 1
    return places - starts[heads], heads


@lru_cache(maxsize=1)
def _column_starts(n: int) -> IntArray:
    return np.arange(n) * np.arange(-1, n - 1) // 2


def _sparse_edges(bits: NDArray[Any], n: int) -> tuple[IntArray, IntArray]:
    """Each group is a bit that steps v, and a number x: a jump if x > v, else the edge x-v."""
    size = number_size(n)
    groups = bits[: len(bits) - len(bits) % (size + 1)].reshape(-1, size + 1)
    numbers = np.zeros(len(groups), dtype=np.int64)
    for column in range(1, size + 1):
        numbers = 2 * numbers + groups[:, column]
    steps = np.cumsum(groups[:, 0])
    current = steps + np.maximum.accumulate(np.concatenate([[0], numbers - steps]))[:-1]
    is_edge = (numbers <= current) & (current < n)
    return numbers[is_edge], current[is_edge]


def number_size(n: int) -> int:
    return max(n - 1, 0).bit_length()
