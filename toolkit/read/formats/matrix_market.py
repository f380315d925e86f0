"""Matrix Market. Each stored entry of a coordinate matrix is an arc, even a stored zero."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from polytime.graph import IntArray
from toolkit.graph.columns import Column
from toolkit.graph.input_graph import InputGraph, NumberLabels
from toolkit.read.tables.matrix import nonzero_entries
from toolkit.read.text.cells import Cells, natural
from toolkit.read.text.source import Source
from toolkit.read.text.symmetry import undirected_if_symmetric
from toolkit.support.limits import check_size
from toolkit.support.messages import shown

_LAYOUTS = ("coordinate", "array")
_VALUES_OF_FIELD = {"pattern": 0, "real": 1, "double": 1, "integer": 1, "complex": 2}
_SYMMETRIES = ("general", "symmetric", "hermitian", "skew-symmetric")


def read(source: Source) -> InputGraph:
    everything = Cells.split(source)
    layout, values, symmetry = _banner(everything)
    cells = everything.without_comments("%")
    n, count = _size(cells, layout, symmetry)
    entries = cells[1:]
    if len(entries) != count:
        cause = f"the header promises {count:,} entries and the file has {len(entries):,}"
        raise source.error(cause + "; is it cut short?" * (len(entries) < count), cells.lines[0])
    if layout == "array":
        entries.require(entries.widths == 1, "one real number")
        nonzero = nonzero_entries(entries, entries.at(0), entries.lines)
        tails, heads = (ends[nonzero] for ends in _array_positions(n, symmetry))
        weights = {"weight": entries[nonzero].column(0)}
    else:
        entries.require(entries.widths >= 2 + values, "'ROW COLUMN" + " VALUE" * values + "'")
        entries.require(entries.widths <= 2 + max(values, 1), "one entry")
        tails, heads = entries.numbered_ends(n)
        weights = {"weight": entries.column(2)} if entries.width == 3 else {}
    arcs = InputGraph(
        NumberLabels(range(1, n + 1)), tails, heads, True, source.name, "mtx", weights
    )
    if symmetry == "general":
        return undirected_if_symmetric(arcs)
    if symmetry == "skew-symmetric" and weights:
        return _with_negated_reverses(arcs)
    return replace(arcs, directed=False, two_way=True)


def _banner(cells: Cells) -> tuple[str, int, str]:
    """The layout, the number of values in an entry, and the symmetry."""
    words = [word.lower() for row in cells.head(1) for word in row]
    if not words or words[0].lstrip("%") != "matrixmarket":
        raise cells.source.error(
            "expected %%MatrixMarket; for bare edges, give --format edgelist", 1
        )
    _, kind, layout, field, symmetry, *_ = [*words, "", "", "", ""]
    expected = ("matrix",), _LAYOUTS, _VALUES_OF_FIELD, _SYMMETRIES
    for word, choices in zip((kind, layout, field, symmetry), expected, strict=True):
        if word not in choices:
            cause = f"expected {' or '.join(choices)} in the banner, found {shown(word)}"
            raise cells.source.error(cause, cells.lines[0])
    return layout, _VALUES_OF_FIELD[field], symmetry


def _size(cells: Cells, layout: str, symmetry: str) -> tuple[int, int]:
    """The number of rows, and of entries."""
    source = cells.source
    if not len(cells):
        raise source.error("there is no line with the size of the matrix")
    expected = "ROWS COLUMNS" if layout == "array" else "ROWS COLUMNS ENTRIES"
    cells[:1].require(cells.widths[:1] == len(expected.split()), repr(expected))
    line = int(cells.lines[0])
    n, columns, *stated = (natural(source, word, "a size", line) for word in cells.row(0))
    check_size(max(n, columns), sum(stated), source.name, line)
    if n != columns:
        raise source.error(f"an adjacency matrix must be square, not {n:,} by {columns:,}", line)
    if stated:
        return n, stated[0]
    diagonal = 0 if symmetry == "skew-symmetric" else n
    return n, n * n if symmetry == "general" else n * (n - 1) // 2 + diagonal


def _array_positions(n: int, symmetry: str) -> tuple[IntArray, IntArray]:
    """Rows and columns of a dense matrix, which is stored by columns, or its lower triangle is."""
    if symmetry == "general":
        columns, rows = np.divmod(np.arange(n * n), max(n, 1))
    else:
        columns, rows = np.triu_indices(n, 1 if symmetry == "skew-symmetric" else 0)
    return rows, columns


def _with_negated_reverses(arcs: InputGraph) -> InputGraph:
    both = arcs.with_reverses(np.arange(len(arcs.tails)))
    column = both.edge_attributes["weight"]
    texts = list(column)
    for row in range(len(arcs.tails), len(texts)):
        text = texts[row].removeprefix("+")
        texts[row] = text[1:] if text.startswith("-") else "-" + text
    return replace(both, edge_attributes={"weight": Column(texts, column.lines)})
