"""Task tables: a row for each task, with a column that lists its predecessors or successors.

Arcs run from the earlier task to the later, so the heaviest path is the critical path.
"""

from __future__ import annotations

import re
from collections.abc import Container
from dataclasses import dataclass
from itertools import chain

import numpy as np

from polytime.graph import IntArray, ints
from toolkit.graph.input_graph import InputGraph
from toolkit.read.tables.column_names import WEIGHT_NAMES, clear_ends, name_key, named_columns
from toolkit.read.tables.delimited import BLANKS, SAMPLE_ROWS, format_name, without_remarks, words
from toolkit.read.tables.margins import without_totals, without_units
from toolkit.read.tables.sample import Sample
from toolkit.read.tables.task_links import Links, check_plain_schedule, split_tasks
from toolkit.read.text.cells import EMPTY, Cells
from toolkit.read.text.symmetry import undirected_if_symmetric
from toolkit.support.limits import MAX_COLUMNS, check_size
from toolkit.support.messages import nearest, shown

# Best first. A column of another name can hold the tasks only if it is the first.
_TASK_NAMES = re.compile(
    r"(task|activity|job)?(id)|(task|activity|job)?(code|no|number|key)|(task|activity|job|step)s?"
    r"|(task|activity|job)?(name|label)|(uniqueid|wbs)"
)
_AMOUNTS = ("duration", "days", "weeks", "hours", *WEIGHT_NAMES)
_TWO_WORDS = re.compile(r"(?i)\b(immediate|depends|preceded|followed|blocked) (?=\w)")


@dataclass(frozen=True)
class _Table:
    names: list[str]
    body: Cells
    task: int
    links: dict[int, Links]  # by position


def if_tasks(cells: Cells) -> InputGraph | None:
    """The graph, if the header names a column of links and the rows bear that out."""
    options = cells.source.options
    if options.source_column is not None or options.header is False or options.format == "edgelist":
        return None
    top = cells.head(SAMPLE_ROWS) if cells.width <= MAX_COLUMNS else []
    for index in reversed(range(len(top))):  # a title may hold the same words as the header
        if (table := _table(cells[index:], top[:index])) and (graph := _graph(table)):
            if index:
                cells.source.remarks.append(f"skipped what stands above line {cells.lines[index]}")
            return graph
    if top and len(top[0]) == 1 and any(map(Links.named, top[0][0].split()[1:])):
        # The commas of the lists were taken for the delimiter.
        table = _table(words(cells.source), [])
        return _graph(table) if table else None
    return None


def _table(cells: Cells, above: list[list[str]]) -> _Table | None:
    names = cells.row(0)
    if cells.delimiter == BLANKS:
        names = _TWO_WORDS.sub(r"\1_", " ".join(names)).split()
        names = names[1:] if names[:1] == ["#"] else names
    links = {at: kind for at, name in enumerate(names) if (kind := Links.named(name))}
    if not links or len(cells) < 2 or (len(links) == 1 and clear_ends(names)):
        return None
    sample = Sample(cells[1:])
    if any(names[at] in sample[at].distinct for at in links):
        return None  # a word of the data, as in "a requires b"
    keys = list(map(name_key, names))
    others = [at for at, key in enumerate(keys) if at not in links and not key.startswith(_AMOUNTS)]
    ranks = {at: m.lastindex or 0 for at in others if (m := _TASK_NAMES.fullmatch(keys[at]))}
    first = [at for at in others if names[at]][:1]
    candidates = sorted(ranks, key=ranks.__getitem__) + first
    if not candidates:
        return None
    found = {at: _share_found(sample, at, list(links)) for at in candidates}
    task = max(candidates, key=found.__getitem__)
    # Beside a clear name, a column such as "Next" or "Blocks" must prove itself alone.
    if any(kind.is_clear for kind in links.values()):
        links = {
            at: kind
            for at, kind in links.items()
            if kind.is_clear or _share_found(sample, task, [at]) == 1
        }
    is_named = task in ranks and any(kind.is_clear for kind in links.values())
    if not is_named and found[task] < 0.5:
        return None
    if any(cell in sample[task].distinct for row in above for cell in row[task : task + 1]):
        return None
    return _Table(names, cells[1:], task, links)


def _share_found(sample: Sample, task: int, links: list[int]) -> float:
    """How many of the listed names are those of tasks, from 0 to 1."""
    tasks = sample[task].distinct
    listed = {name for at in links for c in sample[at].distinct for name in split_tasks(c, tasks)}
    return len(listed & tasks) / max(len(listed), 1)


def _graph(table: _Table) -> InputGraph | None:
    names, source = table.names, table.body.source
    body = without_totals(without_units(without_remarks(table.body)))
    number = {label: task for task, label in enumerate(dict.fromkeys(body.column(table.task)))}
    # A list without quotes runs on into further cells, which only the last column may do.
    last = len(names) - 1
    links = table.links | {
        at: table.links[last] for at in range(last, body.width) if last in table.links
    }
    lists = _lists(body, list(links), number, has_details=len(names) > 2)
    is_edge_list = body.width <= len(names) and all(
        len(lists[code]) == 1 for at in links for code in np.unique(body.at(at)).tolist()
    )
    if is_edge_list and not (len(links) == 1 and links[min(links)].states_order):
        return None
    if not any(lists.values()) and not all(kind.is_clear for kind in links.values()):
        return None
    body.require(body.at(table.task) != EMPTY, f"a task in the column {shown(names[table.task])}")
    _check_columns(table, body)
    check_plain_schedule(names, body)
    if is_edge_list:  # then a task needs no row of its own
        for name in chain.from_iterable(lists.values()):
            number.setdefault(name, len(number))
    tasks = ints([number[label] for label in body.column(table.task)])
    rows, tails, heads = _arcs(body, tasks, links, lists, number)
    details = [at for at in range(len(names)) if at != table.task and at not in table.links]
    if is_edge_list:
        on_edges, on_tasks = named_columns(names, details, body[rows]), {}
    else:
        once = np.sort(np.unique(tails * len(number) + heads, return_index=True)[1])
        tails, heads = tails[once], heads[once]
        on_edges, on_tasks = {}, named_columns(names, details, _row_of_each(body, tasks, details))
    format = format_name(body)
    graph = InputGraph(list(number), tails, heads, True, source.name, format, on_edges, on_tasks)
    return _announced(graph, table)


def _announced(arcs: InputGraph, table: _Table) -> InputGraph:
    source, task = table.body.source, shown(table.names[table.task])
    links = " and ".join(shown(table.names[at]) for at in table.links)
    if not any(kind.are_neighbours for kind in table.links.values()):
        order = "arcs run from the earlier task to the later"
        source.remarks.append(f"took {task} as tasks, linked by {links}; {order}")
        return arcs
    graph = undirected_if_symmetric(arcs)
    if graph.directed and source.options.directed is None:
        raise source.error(f"not all {links} list each other; give --directed or --undirected")
    source.remarks.append(f"took {task} as vertices, with their neighbours in {links}")
    return graph


def _lists(
    body: Cells, links: list[int], tasks: Container[str], *, has_details: bool
) -> dict[int, list[str]]:
    """The names in each distinct cell of the links, by its code."""
    codes = np.unique(np.concatenate([body.at(at)[body.widths > at] for at in links]))
    lists = {EMPTY: [], **{code: split_tasks(body.texts[code], tasks) for code in codes.tolist()}}
    if has_details and "0" not in tasks:  # "0" then stands for none
        return {code: [] if names == ["0"] else names for code, names in lists.items()}
    return lists


def _check_columns(table: _Table, body: Cells) -> None:
    """Refuse rows whose cells may have slipped into other columns."""
    count = len(table.names)
    if count - 1 not in table.links:
        expected = f"at most {count} values (put quotes around a list of tasks)"
        body.require(body.widths <= count, expected)
    if body.delimiter == BLANKS:
        sample = Sample(body)
        before = min(table.links) - 1
        if before > table.task and sample[before].kind != "number":
            cause = "spaces do not show where the columns begin; save the table as CSV"
            raise body.source.error(cause, body.lines[0])
        body.require(body.widths >= count - (count - 1 in table.links), f"{count} values")


def _arcs(
    body: Cells,
    tasks: IntArray,
    links: dict[int, Links],
    lists: dict[int, list[str]],
    number: dict[str, int],
) -> tuple[IntArray, IntArray, IntArray]:
    """The row, the tail and the head of each arc."""
    arcs: list[tuple[int, int, int]] = []
    for at, kind in links.items():
        rows = np.flatnonzero(body.at(at) != EMPTY)
        codes = body[rows].at(at).tolist()
        check_size(len(number), len(arcs) + sum(len(lists[c]) for c in codes), body.source.name)
        for row, task, code in zip(rows.tolist(), tasks[rows].tolist(), codes, strict=True):
            for name in lists[code]:
                if name not in number:
                    raise body.source.error(_why_unknown(name, number), body.lines[row])
                other = number[name]
                arcs.append((row, other, task) if kind.are_earlier else (row, task, other))
    rows, tails, heads = ints(arcs).reshape(-1, 3).T
    return ints(rows), ints(tails), ints(heads)


def _why_unknown(name: str, tasks: dict[str, int]) -> str:
    link = re.fullmatch(r"(?i)(.+?)[ :(]*((FS|SS|FF|SF)\b.*|[+-] ?\d.*)", name)
    if link and link[1] in tasks:
        return f"{shown(name)} has a lag or is not finish-to-start, which a path cannot express"
    return f"{shown(name)} is no task of the table{nearest(name, tasks)}"


def _row_of_each(body: Cells, tasks: IntArray, details: list[int]) -> Cells:
    """The first row of each task. Further rows may only add links."""
    first = body[np.unique(tasks, return_index=True)[1]]
    for at in details:
        agrees = (body.at(at) == first.at(at)[tasks]) | (body.at(at) == EMPTY)
        body.require(agrees, "a new task, or the same values as in its first row")
    return first
