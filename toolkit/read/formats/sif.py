"""Cytoscape's SIF: a vertex, a type of interaction, and the vertices with which it interacts so."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from toolkit.graph.input_graph import InputGraph
from toolkit.graph.weights import is_number
from toolkit.read.formats.neighbours import Neighbours
from toolkit.read.tables.column_names import clear_ends, name_key
from toolkit.read.text.source import Source
from toolkit.support.messages import counted, shown

_USUAL_TYPES = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}
_HEADINGS = ("interaction", "interactiontype", "type", "relation", "relationship", "predicate")


def read(source: Source) -> InputGraph:
    rows = list(_rows(source))
    if rows and _has_header(source, rows[0][1]):
        source.remarks.append(f"took line {rows[0][0]} as a header (see --no-header)")
        for line, row in rows:
            if len(row) > 3:
                cause = "this is a table; give --format tsv, --source-column and --target-column"
                raise source.error(cause, line)
        del rows[0]
    graph, seen, repeats = Neighbours("sif", source.name), set(), 0
    for line, (tail, *rest) in rows:
        if len(rest) == 1 or (len(rest) > 2 and is_number(rest[-1]) and not is_number(rest[1])):
            found = shown(" ".join([tail, *rest]))
            raise source.error(f"expected a vertex, a type and vertices, found {found}", line)
        graph.add_vertex(tail)
        for head in rest[1:]:
            if (tail, rest[0], head) in seen:
                repeats += 1
            else:
                seen.add((tail, rest[0], head))
                graph.add(tail, head, {"interaction": rest[0]}, line)
    if repeats:
        source.remarks.append(f"skipped {counted(repeats, 'repeated interaction')}")
    types = {row[1] for _, row in rows if len(row) > 1}
    if not source.options.format and not types.isdisjoint(graph.numbers):
        raise source.ambiguous("sif", "edgelist")
    for line, row in rows:
        if len(row) == 1 and not types.isdisjoint(row[0].split()[1:-1]):
            raise source.error("this line has spaces where the others have tabs", line)
    return graph.finish(source.options.directed)


def fits(source: Source) -> bool:
    """Whether the second words are a few types, which stand between vertices of one kind."""
    types: Counter[str] = Counter()
    tails, heads = set(), set()
    first: list[str] = []
    widths, lasts = set(), set()
    for _, row in _rows(source):
        if len(row) == 2 or (len(row) > 2 and not any(map(str.isalpha, row[1]))):
            return False
        first = first or row
        types.update(row[1:2])
        tails.add(row[0])
        heads.update(row[2:])
        widths.add(len(row))
        lasts.add(row[-1])
    if len(first) < 3 or types.keys() & (tails | heads):
        return False
    if types.keys() <= _USUAL_TYPES:
        return True
    if min(widths) > 3 and tails.isdisjoint(lasts):  # a column of scores, dates or full stops
        return False
    has_header = types[first[1]] == 1 and first[0] not in heads and first[2] not in tails
    if has_header or any(map(is_number, heads)):  # which may be weights
        return False
    return len(tails & heads) > (2 * len(types) > types.total())


def _rows(source: Source) -> Iterator[tuple[int, list[str]]]:
    """A tab anywhere makes spaces part of the names."""
    lines = [(number, line) for number, line in source.lines() if line[:2] not in ("#", "# ")]
    text = "\n".join(line for _, line in lines)
    delimiter = source.options.delimiter or next((mark for mark in "\t ,;" if mark in text), " ")
    for number, line in lines:
        if row := [word for cell in line.split(delimiter) if (word := cell.strip(' "'))]:
            yield number, row


def _has_header(source: Source, row: list[str]) -> bool:
    if source.options.header is not None:
        return source.options.header
    return len(row) > 2 and (name_key(row[1]) in _HEADINGS or clear_ends(row) == (0, 2))
