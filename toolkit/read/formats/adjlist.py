"""Adjacency lists: a vertex and its neighbours on a line, or on several as networkx has it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from toolkit.errors import InputError
from toolkit.graph.input_graph import InputGraph
from toolkit.graph.weights import is_number
from toolkit.read.formats.neighbours import Neighbours
from toolkit.read.tables.edge_list import _dictionary as dictionary
from toolkit.read.text.cells import natural
from toolkit.read.text.source import Source
from toolkit.support.messages import counted, shown

Rows = list[tuple[int, list[str]]]

_WORD = re.compile(r'"([^"]+)"|(\([^()]*\)|\S+)')  # networkx writes a tuple as (0, 1)
_OWNER = re.compile(r"([^:]+?)\s*(?::|[-=]>|\u2192)(?!\S)\s*")


def read(source: Source) -> InputGraph:
    rows = _rows(source)
    if not rows:
        raise source.error("it holds no vertices")
    if source.options.header:
        del rows[0]
    owners = {row[0] for _, row in rows}
    for line, row in rows:
        for word in row[1:]:
            if word not in owners and _has_weight(word, row[0]):
                cause = f"{shown(word)} looks like a weight, which an adjacency list cannot hold"
                raise source.error(cause, line)
    if not source.options.format and not _is_closed(rows) and _is_multiline(source):
        raise source.ambiguous("adjlist", "multiline")
    return _neighbours(source, rows).finish(source.options.directed)


def read_multiline(source: Source) -> InputGraph:
    """A line `vertex count`, then for each neighbour a line `vertex [attributes]`."""
    graph, lines = Neighbours("multiline", source.name), _lines(source)
    for number, line in lines:
        vertex, rest = _first_word(line)
        count = natural(source, rest, "the number of neighbours", number)
        graph.add_vertex(vertex)
        listed = list(islice(lines, min(count, len(source.data))))
        if len(listed) < count:
            raise source.error(
                f"it promises {counted(count, 'neighbour')}; is it cut short?", number
            )
        for below, text in listed:
            head, rest = _first_word(text)
            is_weight = is_number(rest)
            record = {"weight": rest} if is_weight else dictionary(source, rest or "{}", below)
            graph.add(vertex, head, record, below)
    return graph.finish(source.options.directed)


def fits(source: Source) -> bool:
    """Whether the lines are lists of neighbours, and could hardly be edges with weights."""
    rows = _rows(source)
    lists = [row for _, row in rows]
    owners, listed = {row[0] for row in lists}, {word for row in lists for word in row[1:]}
    if len(owners) < len(lists) or not owners & listed:
        return False
    if _has_owner_marks(source):
        is_list = max(map(len, lists)) > 2 or all(":" in line for _, line in _lines(source))
        return is_list and len({is_number(word) for word in owners | listed}) == 1
    if not _is_closed(rows):
        return False
    widths = {len(row) for row in lists}
    if re.search(rb"(?im)^# (GMT |.*adjacency list)", source.data[:4096]) and widths != {2}:
        return True
    is_counted = lists[0] == [str(len(lists) - 1)] and lists[0][0] not in listed
    if is_counted or any(row[0] in row[1:] or len({*row}) < len(row) for row in lists):
        return False
    if max(widths) > 2 and _neighbours(source, rows).is_mutual():
        return widths != {3} or not any(map(is_number, owners))
    is_ragged = len(widths - {1}) > 1
    return is_ragged and (max(widths) > 3 or any(len(row) == 1 for row in lists[1:]))


def _neighbours(source: Source, rows: Rows) -> Neighbours:
    graph = Neighbours("adjlist", source.name)
    for line, (vertex, *others) in rows:
        graph.add_vertex(vertex)
        for other in others:
            graph.add(vertex, other, line=line)
    return graph


def _lines(source: Source) -> Iterator[tuple[int, str]]:
    lines = ((number, line) for number, line in source.lines() if line[0] not in "#%")
    return ((number, line.partition(" # ")[0]) for number, line in lines)


def _has_owner_marks(source: Source) -> bool:
    """Whether each line is like `a: b c` or `a -> b, c`, or a lone vertex."""
    marked = [bool(_OWNER.match(line)) for _, line in _lines(source) if len(line.split()) > 1]
    return bool(marked) and all(marked)


def _rows(source: Source) -> Rows:
    has_marks = _has_owner_marks(source)
    lines = []
    for number, line in _lines(source):
        owner = _OWNER.match(line) if has_marks else None
        rest = line[owner.end() :] if owner else line
        lines.append((number, [owner[1]] if owner else [], rest.strip("[]{}") if owner else rest))
    delimiter = source.options.delimiter or _delimiter([rest for _, _, rest in lines], has_marks)
    rows = []
    for number, owners, rest in lines:
        if delimiter == " ":
            cells = [quoted or word for quoted, word in _WORD.findall(rest)]
        else:
            cells = rest.split(delimiter)
        if row := [word for cell in (*owners, *cells) if (word := cell.strip().strip('"'))]:
            rows.append((number, row))
    return rows


def _delimiter(lines: list[str], has_marks: bool) -> str:
    text = re.sub(r'\([^()\n]*\)|"[^"\n]*"', "x", "\n".join(lines))
    if "\t" in text:
        return "\t"
    for mark in ";,":
        # In "0,0 0,1" the commas belong to the labels.
        if mark in text and (has_marks or f"{mark} " in text or " " not in text):
            return mark
    return " "


def _first_word(line: str) -> tuple[str, str]:
    word = _WORD.match(line)
    assert word
    return word[1] or word[2], line[word.end() :].strip()


def _has_weight(word: str, owner: str) -> bool:
    """Whether a word is unlike the vertex that lists it, as are 2.5, b:3, b(3) and (b, 3)."""
    is_fraction = is_number(word) and "." in word and "." not in owner
    return is_fraction or any(mark in word and mark not in owner for mark in ":({=,")


def _is_closed(rows: Rows) -> bool:
    """Whether each neighbour has a line of its own."""
    owners = {row[0] for _, row in rows}
    return all(owners.issuperset(row) for _, row in rows)


def _is_multiline(source: Source) -> bool:
    try:
        return len(read_multiline(source).tails) > 0
    except InputError:
        return False
