"""Pajek networks: *Vertices, then any of *Edges, *Arcs, *Edgeslist, *Arcslist and *Matrix."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from polytime.graph import IntArray, ints
from toolkit.graph.columns import Column, columns_of
from toolkit.graph.input_graph import InputGraph, NumberLabels
from toolkit.graph.weights import is_number
from toolkit.read.formats.builder import labels_or_ids
from toolkit.read.tables.delimited import words
from toolkit.read.tables.matrix import nonzero_entries
from toolkit.read.text.cells import EMPTY, Cells, natural
from toolkit.read.text.source import Source
from toolkit.read.text.symmetry import mixed, undirected_if_symmetric
from toolkit.support.limits import check_size
from toolkit.support.messages import shown

_LINKS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_OTHER_DATA = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
_STYLE_KEYS = ("c", "l", "w", "p", "s", "a", "ap", "lp", "lr", "lc", "la", "fos", "font")

Section = tuple[str, Cells, Cells]  # keyword, heading and rows
Links = tuple[IntArray, IntArray, IntArray, IntArray]  # tails, heads, codes of weights, lines


def read(source: Source) -> InputGraph:
    cells = words(source).without_comments("%")
    networks = _networks(_without_title(cells))
    if not networks:
        raise source.error("expected '*Vertices N' first", cells.lines[0] if len(cells) else None)
    _, sections = networks[source.choose_part([name for name, _ in networks], "network")]
    _, heading, vertex_rows = sections[0]
    line = int(heading.lines[0])
    n = natural(source, heading.column(1)[0], "the number of vertices", line)
    check_size(n, 0, source.name, line)
    first_mode = max(int(heading.texts.naturals[heading.at(2)[0]]), 0)
    kinds = [kind for kind, _, _ in sections[1:]]
    if not kinds and len(vertex_rows):
        raise source.error("no *Edges or *Arcs follow the vertices; is it cut short?")
    relations = {row[1] for _, head, _ in sections[1:] if len(row := head.row(0)) > 1}
    if len([relation for relation in relations if relation.startswith(":")]) > 1:
        source.remarks.append("the network has several relations; the links of all are read")
    links = [_links(kind, heading, rows, n, first_mode) for kind, heading, rows in sections[1:]]
    tails, heads, codes, lines = (
        np.concatenate([ints([]), *(part[index] for part in links)]) for index in range(4)
    )
    labels, attributes = _vertices(vertex_rows, n)
    weights = {"weight": Column(["1", *cells.texts[1:]], lines, codes)}  # 1 in place of EMPTY
    graph = InputGraph(labels, tails, heads, True, source.name, "pajek", weights, attributes)
    if set(kinds) == {"*matrix"} and not first_mode:
        return undirected_if_symmetric(graph)
    has_arcs = [
        kind.startswith("*arcs") or (kind == "*matrix" and not first_mode) for kind in kinds
    ]
    is_arc = np.repeat(np.array(has_arcs, dtype=bool), ints([len(part[0]) for part in links]))
    return mixed(replace(graph, directed=bool(kinds) and all(has_arcs)), is_arc, source)


def _without_title(cells: Cells) -> Cells:
    marked = np.flatnonzero(cells.starting_with("*")[cells.at(0)]).tolist()
    keywords = ("*network", "*vertices", *_LINKS, *_OTHER_DATA)
    start = next((at for at in marked if cells.row(at)[0].lower() in keywords), len(cells))
    titles = cells[:start]
    has_words = [not all(map(is_number, row)) for row in titles.head(start)]
    titles.require(np.array(has_words, dtype=bool), "'*Vertices N'")
    if 0 < start < len(cells):
        title = shown(" ".join(titles.row(0)))
        cells.source.remarks.append(f"skipped the title {title} above line {cells.lines[start]}")
    return cells[start:]


def _networks(cells: Cells) -> list[tuple[str, list[Section]]]:
    """The name and the sections of each network. A project file holds other data as well."""
    starts = np.flatnonzero(cells.starting_with("*")[cells.at(0)]).tolist()
    networks: list[tuple[str, list[Section]]] = []
    name, in_other_data = "", False
    for start, stop in zip(starts, [*starts[1:], len(cells)], strict=False):
        first, *rest = cells.row(start)
        keyword = first.lower()
        in_other_data = keyword in _OTHER_DATA or (in_other_data and keyword == "*vertices")
        if keyword == "*network":
            name = " ".join(rest)
        elif not in_other_data:
            if keyword == "*vertices":
                networks.append((name, []))
                name = ""
            if not networks:
                raise cells.source.error("expected '*Vertices N' first", cells.lines[start])
            networks[-1][1].append((keyword, cells[start : start + 1], cells[start + 1 : stop]))
    return networks


def _vertices(rows: Cells, n: int) -> tuple[Sequence[str], dict[str, Column]]:
    """Lines are `number label [x y [z]] [shape] [key value]...`, and all are optional."""
    ids = NumberLabels(range(1, n + 1))
    if not len(rows):
        return ids, {}
    labels, lines = list(ids), np.zeros(n, dtype=np.int64)
    records: list[dict[str, str]] = [{}] * n
    for index, vertex in enumerate(rows.vertices(rows.at(0), rows.lines, n).tolist()):
        if lines[vertex]:
            raise rows.source.error(f"vertex {vertex + 1} is listed twice", rows.lines[index])
        lines[vertex], (_, *rest) = rows.lines[index], rows.row(index)
        labels[vertex] = rest.pop(0) if rest else labels[vertex]
        place = next((at for at, word in enumerate(rest) if not is_number(word)), len(rest))
        pairs = rest[place + (len(rest) - place) % 2 :]
        records[vertex] = dict(zip("xy", rest[:place], strict=False))
        records[vertex].update(zip(pairs[::2], pairs[1::2], strict=True))
    return labels_or_ids(labels, ids, rows.source), columns_of(records, lines)


def _links(kind: str, heading: Cells, rows: Cells, n: int, first_mode: int) -> Links:
    if kind not in _LINKS:
        cause = f"the section {shown(heading.row(0)[0])} is not supported"
        raise rows.source.error(cause, heading.lines[0])
    if kind in ("*edges", "*arcs"):
        rows.require(rows.widths >= 2, "both ends of an edge")
        codes = rows.at(2)
        for code in np.unique(codes).tolist():
            if rows.texts[code] in _STYLE_KEYS:
                codes[codes == code] = EMPTY
        return *rows.numbered_ends(n), codes, rows.lines
    row, position, codes = rows.flat()
    lines = rows.lines[row]
    if kind == "*matrix":
        height, width = first_mode or n, n - first_mode
        if len(codes) != height * width or width < 0:
            cause = f"the matrix has {len(codes):,} entries, not {height:,} by {width:,}"
            raise rows.source.error(cause, heading.lines[0])
        nonzero = nonzero_entries(rows, codes, lines)
        tails, heads = np.divmod(nonzero, max(width, 1))
        return tails, heads + first_mode, codes[nonzero], lines[nonzero]
    vertices, listed = rows.vertices(codes, lines, n), position > 0
    owners = vertices[~listed][row[listed]]
    return owners, vertices[listed], np.full(len(owners), EMPTY), lines[listed]
