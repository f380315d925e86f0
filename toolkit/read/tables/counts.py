"""A first line that gives the counts, as in programming contests: "n", "n m" or "n m k".

Such a line can look just like an edge. The evidence is that the rows below it bear it out.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

import numpy as np

from toolkit.graph.input_graph import InputGraph
from toolkit.read.tables.delimited import is_name, is_numeric
from toolkit.read.text.cells import Cells
from toolkit.support.limits import check_size
from toolkit.support.messages import counted

_NAMES = re.compile(r"(?i)\b(nodes|vertices|edges|arcs)\b ?[:=,]?|\b[nm] ?=")
_HEADINGS = ("n m", "nodes edges", "vertices edges")
_WIDEST = 4  # of the line of counts, and of an edge below it
_FIRST_ROWS = 200  # they rule out most lines before the whole file is looked at


@dataclass(frozen=True)
class Counts:
    """One way to read the line. It is `exact` if it gives the number of `edges` rightly."""

    n: int | None
    edges: Cells
    queries: Cells
    exact: bool = True


def find_counts(cells: Cells) -> Counts | None:
    """What the first line declares, or None if it is no line of counts."""
    options = cells.source.options
    if len(cells) < 2 or options.header is False:
        return None
    if {str(options.source_column), str(options.target_column)} not in ({"None"}, {"1", "2"}):
        return None
    is_worded = any(map(is_name, cells.row(0)[:_WIDEST]))
    if " ".join(cells.row(0)[:_WIDEST]).lower() in _HEADINGS and len(cells) > 2:
        cells = cells[1:]
    numbers, rows = stated_numbers(cells), _without_end_mark(cells[1:])
    if len(numbers) == 1 and len(rows) > 1 and len(second := stated_numbers(rows)) == 1:
        numbers, rows = numbers + second, rows[1:]
    if not numbers or numbers[0] == 0 or not 2 <= rows.widths[0] <= _WIDEST:
        return None
    is_no_edge = is_worded or cells.widths[0] == 1 or _stands_out(cells.row(0), rows)
    counts = _one_count(numbers[0], rows) if len(numbers) == 1 else _two_counts(numbers, rows)
    if counts is None and (is_worded or cells.widths[0] < rows.widths[0]) and _is_even(rows):
        if all(map(is_name, rows.row(0))) and is_numeric(rows[1:], 0):
            raise cells.source.error("a header below the counts; remove either", rows.lines[0])
        counts = Counts(None, rows, rows[:0], exact=False)
    if counts is None:
        if is_no_edge and len(numbers) > 1 and 0 < numbers[1] < len(rows):
            _check_no_more(rows, *numbers[:2])
        return None
    if options.header or _is_meant(counts, numbers, cells, is_no_edge):
        _announce(counts, cells)
        return counts
    return None


def with_declared_vertices(graph: InputGraph, n: int, cells: Cells) -> InputGraph:
    """The graph with those of its n vertices that no edge touches."""
    if n <= graph.n:
        return graph
    check_size(n, len(graph.tails), graph.name, int(cells.lines[0]))
    labels = list(map(str, graph.labels))
    if all(_is_vertex_number(label, n) for label in labels):
        used = set(map(int, labels))
        first = 0 if 0 in used else 1
        more = [str(number) for number in range(first, first + n) if number not in used]
        which = f"of those numbered {first} to {first + n - 1}"
    else:
        more = [f"(unnamed {number + 1})" for number in range(n - graph.n)]
        which = "without a name"
    cells.source.remarks.append(f"no edge touches {counted(len(more), 'vertex')} {which}")
    return replace(graph, labels=list(dict.fromkeys(labels + more)))


def stated_numbers(cells: Cells) -> list[int]:
    """The whole numbers of the first row, if it is short and has no words but their names."""
    row = cells.row(0) if cells.widths[0] <= _WIDEST else []
    words = _NAMES.sub(" ", " ".join(row)).split()
    if len(words) != len(row) and not any(map(_NAMES.search, row)):
        return []
    return list(map(int, words)) if all(_is_vertex_number(w, 10**18) for w in words) else []


def _without_end_mark(rows: Cells) -> Cells:
    """Without a last row such as "-1 -1", or "0 0" where 0 is no vertex."""
    last = set(rows[-1:].row(0))
    if len(rows) < 2 or last not in ({"0"}, {"-1"}):
        return rows
    mark, rest = rows[-1:].at(0)[0], rows[:-1]
    return rows if mark in rest.at(0) or mark in rest.at(1) else rest


def _is_vertex_number(text: str, n: int) -> bool:
    return text.isdecimal() and len(text) < 19 and int(text) <= n


def _is_even(rows: Cells) -> bool:
    return bool((rows.widths == rows.widths[0]).all())


def _stands_out(row: list[str], rows: Cells) -> bool:
    """Whether a row of numbers is unlike the edges below: in its width, or as they have names."""
    if len(row) != rows.widths[0]:
        return len(row) < rows.widths[0] or len(rows) > 2
    return all(is_name(end) for edge in rows.head(_FIRST_ROWS) for end in edge[:2])


def _one_count(count: int, rows: Cells) -> Counts | None:
    """The number of vertices or, failing that, of edges."""
    end = int((rows.widths != rows.widths[0]).argmax()) or len(rows)
    edges, queries = rows[:end], rows[end:]
    if len(queries) and (count == len(rows) or not _are_queries(queries, rows.widths[0])):
        return None  # more likely a list of neighbours for each vertex
    if count == len(edges) and not _are_numbered(edges, count, to_the_last=True):
        return Counts(None, edges, queries)
    return Counts(count, edges, queries) if _are_at_most(edges, count) else None


def _two_counts(numbers: list[int], rows: Cells) -> Counts | None:
    n, m = numbers[:2]
    if m == 0:
        return None
    edges, queries = rows[:m], rows[m:]
    is_exact = m <= len(rows) and (
        len(queries) in (0, 1, *numbers[2:]) or _are_queries(queries, rows.widths[0])
    )
    if is_exact and _is_even(edges) and _are_at_most(edges, n):
        return Counts(n, edges, queries)
    if n == len(rows) > m and _are_numbered(rows, m, to_the_last=True) and _is_even(rows):
        return Counts(m, rows, rows[:0], exact=False)  # the edges were counted first
    is_near = m > n + 1 and len(rows) <= 2 * m <= 4 * len(rows)
    if is_near and _are_numbered(rows, n, to_the_last=True) and _is_even(rows):
        return Counts(n, rows, rows[:0], exact=False)
    return None


def _check_no_more(rows: Cells, n: int, m: int) -> None:
    """Refuse what follows the m edges, such as another test case, if a new width marks it off."""
    if _is_even(rows[:m]) and rows.widths[m] != rows.widths[0] and _are_numbered(rows[:m], n):
        cause = f"the {counted(m, 'edge')} that the first line promises end here; remove the rest"
        raise rows.source.error(f"{cause}, or give --no-header if all are edges", rows.lines[m])


def _are_queries(rows: Cells, edge_width: int) -> bool:
    """Whether these last rows are no edges: one or two short lines, or a count and that many."""
    if len(rows) == 1 or (len(rows) == 2 and rows.width == 1):
        return rows.width < edge_width
    return stated_numbers(rows) == [len(rows) - 1]


def _are_at_most(edges: Cells, n: int) -> bool:
    """Whether the edges have no more than n vertices, with numbers or with names."""
    first = {end for edge in edges.head(_FIRST_ROWS) for end in edge[:2]}
    if len(first) > n + 1:
        return False
    return _are_numbered(edges, n) or len(np.union1d(edges.at(0), edges.at(1))) <= n


def _are_numbered(edges: Cells, n: int, *, to_the_last: bool = False) -> bool:
    """Whether the ends lie in 1..n or in 0..n-1."""
    if not all(_is_vertex_number(end, n) for edge in edges.head(_FIRST_ROWS) for end in edge[:2]):
        return False
    ends = edges.texts.naturals[np.concatenate([edges.at(0), edges.at(1)])]
    last = n - (ends.min() == 0)
    return bool(ends.min() >= 0 and (ends.max() == last if to_the_last else ends.max() <= last))


def _is_meant(counts: Counts, numbers: list[int], cells: Cells, is_no_edge: bool) -> bool:
    """Whether the line gives the counts. Raises InputError if it may as well be an edge."""
    edges, queries, line = counts.edges, counts.queries, cells.lines[0]
    may_be_edge = len(queries) > 0 and (queries.widths == edges.widths[0]).all()
    is_sure = counts.exact and not may_be_edge
    if is_no_edge and is_sure:
        return True
    if not is_no_edge:
        if counts.n is None or not _are_numbered(edges, counts.n):
            return False
        n, m = numbers[:2]
        if is_sure and (m == n or m > n + 1 or len(queries)) and m > 2:
            return True  # as an edge it would be a loop, or lead far beyond the other vertices
        # A few rows bear out a first edge too often, the more so if the match is loose.
        fewest = 2 if counts.exact and len(numbers) == 2 else 3 if is_sure else 5
        if len(edges) < fewest or (cells.at(1)[:-1] == cells.at(0)[1:]).all():
            cells.source.remarks.append(
                f"took line {line} as an edge; if it gives the counts, give --header"
            )
            return False
    reading = f"give the counts, above {_described(counts)} (--header)"
    if cells.widths[0] == 1:
        cause = f"the rows below do not bear out this count; it may still {reading}"
    else:
        cause = f"this line may be an edge (--no-header), or {reading}"
    raise cells.source.error(cause, line)


def _described(counts: Counts) -> str:
    text = counted(len(counts.edges), "edge")
    if counts.n is not None:
        text += f" on {counted(counts.n, 'vertex')}"
    if len(counts.queries):
        text += f" and a query from line {counts.queries.lines[0]} on, which is skipped"
    return text


def _announce(counts: Counts, cells: Cells) -> None:
    remark = f"took line {cells.lines[0]} as the counts, above {_described(counts)}"
    cells.source.remarks.append(remark)
