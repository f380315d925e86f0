"""Other notations whose lines would pass for edges. Each is refused, with the way to read it."""

from __future__ import annotations

import re

import numpy as np

from toolkit.graph.weights import is_number
from toolkit.read.tables.column_names import clear_ends
from toolkit.read.tables.delimited import BLANKS, SAMPLE_ROWS, is_name, is_numeric, is_text
from toolkit.read.tables.sample import DASHES, Sample, Values
from toolkit.read.text.cells import EMPTY, Cells
from toolkit.support.messages import shown

GIVE_COLUMNS = "give --source-column and --target-column"
NAME_THE_LINKS = "a table of tasks needs a header with 'predecessors' or 'successors'"

_SIGNATURES = {
    "gdf": re.compile(r"(node|edge)def\s*>", re.IGNORECASE),
    "dl": re.compile(r"dl[\s,]+n[mrc]?[\s=]+\d|data:$", re.IGNORECASE),
}
_ARROW = re.compile(r"<?[-=:]+>?|\u2192")
# "a: b c", "a->b", "a [b, c]", and neighbours with weights: "a b:1 c:2" or "1 2,5 3,7".
_LIST = re.compile(r"[^\s:,;]+(:$|:\s| ?-> ?|\s+[\[{].*[]}],?$)")
_WEIGHTED_LIST = re.compile(r"\w+(\s+\w+[:,][\d.]+)+")
_LIST_MARKS = re.compile(r"[][,;|'\s]+")


def check_sections(cells: Cells) -> None:
    """Refuse files with keywords or sections. `cells` still has its comments."""
    source, rows = cells.source, cells.head(SAMPLE_ROWS)
    if source.options.format is not None:
        return
    for row, line in zip(rows, cells.lines, strict=False):
        for format, signature in _SIGNATURES.items():
            if signature.match(" ".join(row)):
                raise source.error(f"this is {format.upper()}; give --format {format}", line)
    if _is_lgl(cells):
        cause = "'#' may begin a vertex's list (--format lgl) or a comment (--format edgelist)"
        raise source.error(cause, cells.lines[0])
    if line := _end_of_vertex_list(cells):
        raise source.error(
            "the lines above may list vertices (remove them, or give --format tgf if a '#' line "
            "ends them) or edges (--format edgelist)",
            line,
        )


def _is_lgl(cells: Cells) -> bool:
    """Whether lines "# vertex" stand above its neighbours, each perhaps with a weight."""
    if not len(cells) or cells.row(0)[0] != "#" or cells.width != 2:
        return False
    rows = cells.head(10 * SAMPLE_ROWS)
    owners = {row[-1] for row in rows if row[0] == "#"}
    others = [row for row in rows if row[0] != "#"]
    if not others or not all(is_number(weight) for row in others for weight in row[1:]):
        return False
    return all(len(row) == 1 for row in others) or any(row[0] in owners for row in others)


def _end_of_vertex_list(cells: Cells) -> int | None:
    """The first line of the edges, if the rows above it declare their ends."""
    first = cells[:SAMPLE_ROWS].without_comments("#%")
    if not Sample(first)[0].is_key and (np.diff(first.lines) == 1).all():
        cells = cells[: 100 * SAMPLE_ROWS]  # no later gap can end the list
    rows = cells.without_comments("#%")
    count = _rows_above_break(rows)
    if count < 2 or clear_ends(rows.row(0)):
        return None
    above, below = rows[:count], rows[count:]
    declared, edges = above.at(0), below[1:] if len(below) > 1 else below  # perhaps a header
    if len(np.unique(declared)) < len(declared):
        return None
    if not np.isin(np.concatenate([edges.at(0), edges.at(1)]), declared).all():
        return None
    between = cells[(cells.lines > above.lines[-1]) & (cells.lines < below.lines[0])]
    is_marked = between.head(2) == [["#"]]
    return int(below.lines[0]) if is_marked or not np.isin(above.at(1), declared).any() else None


def _rows_above_break(rows: Cells) -> int:
    """How many rows stand above a gap or a comment, or above numbers that follow names."""
    if len(gaps := np.flatnonzero(np.diff(rows.lines) > 1)):
        return int(gaps[0]) + 1
    if len(rows) < 4 or not is_numeric(rows, 0) or not is_text(rows[:3], 1):
        return 0
    return next((at for at, cell in enumerate(Sample(rows)[1].cells) if is_number(cell)), 0)


def check_notation(body: Cells) -> None:
    """Refuse rows that are arrows, lists of neighbours or pieces of labels."""
    body = body[:SAMPLE_ROWS].without_comments("#%")
    rows = body.head(SAMPLE_ROWS)
    if not rows or body.source.options.source_column is not None:
        return
    if all(len(row) > 2 and _ARROW.fullmatch(row[1]) for row in rows):
        cause = f"{shown(rows[0][1])} is no vertex; {_arrow_advice(rows)}"
    elif _are_lists([body.delimiter.join(row) for row in rows]):
        cause = "these look like adjacency lists or arrows; write two ends on each line"
    elif (
        len(rows) > 2
        and all(row[0] == "e" for row in rows)
        and is_numeric(body, 1)
        and is_numeric(body, 2)
    ):
        cause = f"this looks like DIMACS without its 'p' line; if it is not, {GIVE_COLUMNS}"
    elif all(row[0].startswith(("(", "[")) and not re.search(r"[])]", row[0]) for row in rows):
        cause = f"a label in brackets is cut in two; {quoting(body)}"
    else:
        return
    raise body.source.error(cause, body.lines[0])


def _are_lists(lines: list[str]) -> bool:
    if all(map(_WEIGHTED_LIST.fullmatch, lines)):
        return any(len(line.split()) > 2 for line in lines)
    return all(map(_LIST.match, lines))


def _arrow_advice(rows: list[list[str]]) -> str:
    arrow = rows[0][1]
    has_lists = any(row[2][-1:] == "," or any(map(is_name, row[3:])) for row in rows)
    if has_lists or any(row[1] != arrow or len(row) != len(rows[0]) for row in rows):
        return "write two ends on each line"
    forward, backward = arrow[-1] in ">\u2192", arrow[0] == "<"
    tail, head = (3, 1) if backward and not forward else (1, 3)
    direction = " --directed" if forward != backward else ""
    return f"give --source-column {tail} --target-column {head}{direction}"


def check_widths(body: Cells, sample: Sample) -> None:
    """Refuse rows without a header that are too uneven or too wide to be edges."""
    source, is_ragged = body.source, body.widths.min() < body.width
    other = "" if source.options.format == "edgelist" else _list_format(body, sample)
    hint = f"; {other}" if other else ""
    body.require((body.at(0) != EMPTY) & (body.widths > 1), "both ends of an edge", hint)
    if is_ragged:
        values, codes = body.column(2).used()
        is_weight = np.array([not is_name(value) for value in values])[codes]
        if body.delimiter == BLANKS or body.widths.min() == 2:
            body.require(is_weight, f"two ends and perhaps a weight ({quoting(body)})", hint)
        if is_numeric(body[body.widths > 3], 3):
            width = body.widths[0]
            expected = f"{width} values as in the first row"
            advice = hint if sample[0].is_key else hint or f"; or {GIVE_COLUMNS}"
            body.require(body.widths == width, expected, advice)
    # With --no-header, a first row that is shorter than the rest is said to be an edge.
    uneven = body[int(source.options.header is False) :]
    if other and (uneven.widths.min(initial=body.width) < body.width or _is_regular(sample)):
        raise source.error(f"{other}; for an edge a line, give --format edgelist", body.lines[0])
    if body.width > 6 and all(is_numeric(body, at) for at in sample.positions):
        cause = f"rows of {body.width} numbers are not a square matrix; for edges, {GIVE_COLUMNS}"
        raise source.error(cause, body.lines[0])


def _list_format(body: Cells, sample: Sample) -> str:
    """Advice for rows that may each list several neighbours, or ""."""
    if body.width < 3 and body.widths.min() > 1:
        return ""
    first, second, third = sample[0], sample[1], sample[2]
    is_typed = second.kind == "text" and not second.shared(first) and not second.shared(third)
    is_typed &= third.kind == first.kind and not (sample.rows.widths == 2).any()
    if is_typed and (len(second.distinct) < len(third.distinct) or first.shared(third)):
        return "for a source, a relation and its targets, give --format sif"
    if first.is_key and second.kind == "number" != first.kind and first.shared(third):
        return NAME_THE_LINKS
    is_alike = {second.kind, third.kind} <= {"", first.kind} and not third.has_decimals
    if first.is_key and is_alike:
        return "for a vertex and its neighbours on each line, give --format adjlist"
    return ""


def _is_regular(sample: Sample) -> bool:
    """Whether rows of one width hold only vertices that have rows, as neighbours would."""
    vertices, rest = sample[0], sample.positions[1:]
    if not vertices.is_key or not all(sample[at].distinct <= vertices.distinct for at in rest):
        return False
    arcs = {arc for at in rest for arc in zip(vertices.cells, sample[at].cells, strict=True)}
    if len(arcs) < len(vertices.cells) * len(rest) or any(tail == head for tail, head in arcs):
        return False
    return len(rest) > 2 or all((head, tail) in arcs for tail, head in arcs)


def check_no_lists(sample: Sample, key: int, others: list[int], ends: tuple[int, int]) -> None:
    """Refuse a table with a row for each vertex, in whose cells others are listed."""
    if not sample[key].is_key:
        return
    for at in others:
        if cell := _list_in(sample[at], sample[key].distinct, is_end=at in ends):
            raise sample.rows.source.error(
                f"{shown(cell)} may list several vertices or none: {NAME_THE_LINKS}. "
                f"If it does not, {GIVE_COLUMNS}",
                sample.rows.lines[sample[at].cells.index(cell)],
            )


def _list_in(column: Values, vertices: set[str], *, is_end: bool) -> str | None:
    unknown = sorted(column.distinct - vertices)
    if len(unknown) == 1 < len(column.distinct) and unknown[0].lower() in {*DASHES, "none"}:
        return unknown[0]
    known = vertices | column.distinct
    for cell in filter(_LIST_MARKS.search, unknown):
        parts = [part for part in _LIST_MARKS.split(cell) if part]
        found = sum(part in known for part in parts)
        is_list = found == len(parts) or (found and is_end and re.search("[;|]", cell))
        if is_list and (is_end or not is_number(cell)):
            return cell
    return None


def quoting(body: Cells) -> str:
    return f"put quotes around a value that holds {body.delimiter!r}"
