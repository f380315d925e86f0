"""Writers of graph6, sparse6 and digraph6. Each yields one line."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from polytime.graph import IntArray, ints
from toolkit.errors import InputError
from toolkit.graph.input_graph import InputGraph
from toolkit.read.formats.graph6 import BIAS, SMALL, characters_for, number_size
from toolkit.support import limits
from toolkit.write.lines import refuse_weights


def graph6(graph: InputGraph) -> Iterator[str]:
    low, high = _undirected_ends(graph)
    if (low == high).any():
        raise InputError("it has a loop; use sparse6")
    yield _dense(graph.n, graph.n * (graph.n - 1) // 2, high * (high - 1) // 2 + low)


def digraph6(graph: InputGraph) -> Iterator[str]:
    refuse_weights(graph, of_edges=True)
    if not graph.directed:
        raise InputError("it is undirected; use graph6")
    yield "&" + _dense(graph.n, graph.n**2, graph.tails * graph.n + graph.heads)


def sparse6(graph: InputGraph) -> Iterator[str]:
    low, high = _undirected_ends(graph)
    order = np.lexsort((low, high))
    low, high, size = low[order], high[order], number_size(graph.n)
    gaps = np.diff(high, prepend=0)
    # Before each edge, a jump to its higher end if one step does not reach it.
    groups = np.stack([1 << size | high, (gaps == 1) << size | low], axis=1)
    groups = groups[np.stack([gaps > 1, np.ones(len(gaps), dtype=bool)], axis=1)]
    bits = (groups[:, None] >> np.arange(size, -1, -1) & 1).astype(np.uint8).ravel()
    padding = np.ones(-len(bits) % 6, dtype=np.uint8)
    if len(padding) > size and graph.n == 1 << size and len(high) and high[-1] == graph.n - 2:
        padding[0] = 0  # all ones would read as a loop at the last vertex
    yield ":" + _size(graph.n) + _text(np.concatenate([bits, padding]))


def _undirected_ends(graph: InputGraph) -> tuple[IntArray, IntArray]:
    refuse_weights(graph, of_edges=True)
    if graph.directed:
        raise InputError("it is directed; use digraph6")
    return np.minimum(graph.tails, graph.heads), np.maximum(graph.tails, graph.heads)


def _dense(n: int, count: int, places: IntArray) -> str:
    if characters_for(count) > limits.MAX_LINE_BYTES:
        raise InputError("it has too many vertices; use sparse6 or json")
    bits = np.zeros(6 * characters_for(count), dtype=np.uint8)
    bits[places] = 1
    return _size(n) + _text(bits)


def _size(n: int) -> str:
    prefix, digits = ("", 1) if n <= SMALL else ("~", 3) if n < 63 << 12 else ("~~", 6)
    return prefix + _text(ints(n >> np.arange(6 * digits - 1, -1, -1) & 1))


def _text(bits: NDArray[Any]) -> str:
    return bytes((np.packbits(bits.reshape(-1, 6), axis=1) >> 2) + BIAS).decode()
