"""Adjacency lists: a vertex and its neighbours on a line, or on several as networkx has it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from toolkit.errors import InputError
from toolkit.graph.input_graph import InputGraph
from toolkit.graph.weights import is_number
from toolkit.read.formats.neighbours import Neighbours
from toolkit.read.tables.edge_list import dictionary
from toolkit.read.text.cells import natural
from toolkit.read.text.source import Source
from toolkit.support.messages import counted, shown

Rows = list[tuple[int, list[str]]]

_SAMPLE_LINES, _TITLE_LINES = 1000, 8
_WORD = re.compile(r'"([^"]+)"|(\([^()]*\)|\S+)')  # networkx writes a tuple as (0, 1)
_OWNER = re.compile(r"([^:]{1,200}?)\s*+(?:(?::|[-=]>|\u2192)(?!\S)|:(?!.*:))\s*")
_NO_NEIGHBOUR = {"-", "-1", "none", "null"}  # what ends a list, or stands for an empty one


def read(source: Source) -> InputGraph:
    rows = _rows(source)
    if not rows:
        raise source.error("it holds no vertices")
    if source.options.header:
        del rows[0]
    elif source.options.header is None and _starts_with_counts(source, rows):
        cause = "this may count the vertices or list neighbours; give --header or --no-header"
        raise source.error(cause, rows[0][0])
    if not source.options.format and not _is_closed(rows) and _is_multiline(source):
        raise source.ambiguous("adjlist", "multiline")
    if stranger := _stranger(rows):
        cause = f"{shown(stranger[1])} looks like no vertex; an adjacency list holds no weights"
        raise source.error(cause, stranger[0])
    has_arrows = any(re.search(r"\s(->|=>|\u2192)", line) for _, line in _lines(source))
    return _neighbours(source, rows).finish(source.options.directed, one_sided_is_arc=has_arrows)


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
    if _is_plainly_a_table(source):
        return False
    rows = _rows(source)
    lists = [row for _, row in rows]
    owners, listed = {row[0] for row in lists}, {word for row in lists for word in row[1:]}
    if len(owners) < len(lists) or not owners & listed or _stranger(rows):
        return False
    if _has_owner_marks(source):
        if all(len(row) % 2 for row in lists) and all(map(is_number, listed)):  # or with weights
            return _neighbours(source, rows).is_mutual()
        return max(map(len, lists)) > 2 or all(":" in line for _, line in _lines(source))
    if not _is_closed(rows):
        return False
    widths = {len(row) for row in lists}
    if re.search(rb"(?im)^# (GMT |.*adjacency list)", source.data[:4096]) and widths != {2}:
        return True
    if _starts_with_counts(source, rows) or any(
        row[0] in row[1:] or len({*row}) < len(row) for row in lists
    ):
        return False
    if max(widths) > 2 and _neighbours(source, rows).is_mutual():
        return widths != {3} or not any(map(is_number, owners))
    is_ragged = len(widths - {1}) > 1
    return is_ragged and (max(widths) > 3 or any(len(row) == 1 for row in lists[1:]))


def _is_plainly_a_table(source: Source) -> bool:
    """A quick look, which spares a large table the whole test.

    Rows that are all as long are lists only if they are mutual, so that a first neighbour's line
    names the first vertex.
    """
    lines = [line for _, line in islice(_lines(source), _SAMPLE_LINES)]
    if len({_first_word(line)[0] for line in lines}) < len(lines):
        return True
    top = [line.split() for line in lines]
    if len(top) < _SAMPLE_LINES or len({len(row) for row in top[_TITLE_LINES:]}) > 1:
        return False
    *row, _ = top[-1]
    if len(row) < 2 or _OWNER.match(" ".join(row)):
        return False
    one, other = (re.escape(word.encode()) for word in row[:2])
    return not re.search(rb"\n *%b[ \t](?:.*[ \t])?%b\s" % (other, one), b"\n" + source.data)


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
    lines = (line for _, line in _lines(source) if ":" in line or len(line.split()) > 1)
    marked = [bool(_OWNER.match(line)) for line in lines]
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
    owned = {row[0] for _, row in rows}
    for _, row in rows:
        if len(row) > 1 and row[-1].lower() in _NO_NEIGHBOUR and row[-1] not in owned:
            row.pop()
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


def _stranger(rows: Rows) -> tuple[int, str] | None:
    """The first neighbour that is unlike all vertices with a line: 2.5, b:3, (b, 3), b 3 or ->."""
    owners = {row[0] for _, row in rows}
    marks = [mark for mark in ":({=,>" if not any(mark in owner for owner in owners)]
    kinds = {"name", *map(_kind, owners)}
    for line, row in rows:
        for word in row[1:]:
            if word not in owners and (_kind(word) not in kinds or any(m in word for m in marks)):
                return line, word
    return None


def _kind(word: str) -> str:
    last = word.split()[-1] if word.split() else word
    if not is_number(last):
        return "name"
    return "whole" if word.isdecimal() else "number" if last == word else "name and number"


def _starts_with_counts(source: Source, rows: Rows) -> bool:
    """Whether the first row may be "N" or "N M", above a row for each of N vertices."""
    (_, first), *rest = rows
    if len(first) > 2 or first[0] != str(len(rest)) or b"# GMT " in source.data[:4096]:
        return False
    is_repeated = any(row[0] == first[0] for _, row in rest)
    return is_repeated or not any(first[0] in row for _, row in rest)


def _is_closed(rows: Rows) -> bool:
    """Whether each neighbour has a line of its own."""
    owners = {row[0] for _, row in rows}
    return all(owners.issuperset(row) for _, row in rows)


def _is_multiline(source: Source) -> bool:
    try:
        return len(read_multiline(source).tails) > 0
    except InputError:
        return False
