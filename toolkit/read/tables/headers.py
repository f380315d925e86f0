"""What stands above the edges of a table: titles, and a header.

The main evidence is that a vertex turns up again further down, and a heading does not.
"""

from __future__ import annotations

import re

import numpy as np

from toolkit.errors import InputError
from toolkit.graph.weights import is_number
from toolkit.read.tables.column_names import (
    WEIGHT_NAMES,
    clear_ends,
    name_key,
    twin_names,
    vague_ends,
)
from toolkit.read.tables.counts import stated_numbers
from toolkit.read.tables.delimited import (
    BLANKS,
    SAMPLE_ROWS,
    counts_rows,
    is_name,
    is_numeric,
    is_text,
)
from toolkit.read.tables.sample import Sample, is_date
from toolkit.read.text.cells import Cells
from toolkit.support.messages import listed, shown

_FIRST_ROWS = 1 << 16  # which mostly settle a question about the whole table


def split_header(cells: Cells) -> tuple[list[str] | None, Cells]:
    """The column names, if there are any, and the rows of data."""
    if not len(cells) or not _has_header(cells):
        return None, cells
    names, body = cells.row(0), cells[1:]
    is_repeat = body.widths == len(names)  # in files that were joined
    for position in range(min(len(names), SAMPLE_ROWS)):
        if is_repeat.any():
            is_repeat &= body.at(position) == cells[:1].at(position)
    names[0] = names[0].lstrip("#% ")
    if _is_default_header(names, body):
        first = names.index("0")
        names[first : first + 3] = ["source", "target", "weight"][: len(names) - first]
    return names, body[~is_repeat] if is_repeat.any() else body


def without_titles(cells: Cells) -> Cells:
    start = _named_header(cells)
    if start is None:
        start = 0
        while start < min(len(cells) - 1, SAMPLE_ROWS) and _is_title(cells[start:]):
            start += 1
    titles = [row for row in cells.head(start) if not row[0].startswith(("#", "%"))]
    if titles:
        title = shown(" ".join(titles[0]).strip())
        cells.source.remarks.append(f"skipped the title {title} above line {cells.lines[start]}")
    return cells[start:]


def _named_header(cells: Cells) -> int | None:
    """The first row that names the end columns, if no edge stands above it."""
    if cells.source.options.header is False:
        return None
    asked = [name_key(name) for name in _asked_names(cells)]
    for index, row in enumerate(cells.head(SAMPLE_ROWS)):
        is_sentence = (
            cells.delimiter == BLANKS and 0 < cells[index + 1 : _FIRST_ROWS].width < len(row) - 1
        )
        names_ends = set(asked) <= set(map(name_key, row)) if asked else clear_ends(row)
        if names_ends and not is_sentence:
            rows = range(index + 1) if index else ()
            return None if any(_known_labels(cells[above:]) for above in rows) else index
    return None


def _asked_names(cells: Cells) -> list[str]:
    asked = cells.source.options.source_column, cells.source.options.target_column
    return [name for name in asked if isinstance(name, str) and not name.isdecimal()]


def _is_title(cells: Cells) -> bool:
    """Whether the first row is a comment, or words that are neither an edge nor a header."""
    row, below = cells.row(0), cells[1:]
    if stated_numbers(cells):
        return False
    if re.match(r"[#%]+(\s|$)", row[0]) and cells.delimiter != BLANKS:
        return len(row) < 2 or row[0].strip("#%") != ""
    filled, usual = sum(map(bool, row)), int(np.median(below.widths[:SAMPLE_ROWS]))
    if not any(map(is_name, row)) or (filled >= usual > 1 and vague_ends(row)):
        return False
    if filled != usual and _is_of_vertices(row, below):
        return False
    if cells.delimiter == BLANKS and filled > usual > 1 and any(map(is_name, row[2 : usual + 1])):
        return is_name(row[0]) and _known_labels(cells) < 2 and _is_uniform(below)
    if _known_labels(cells):
        return False
    if filled < 2 <= usual:
        return True
    if cells.delimiter == BLANKS and filled < usual:
        return is_name(row[0]) and _is_uniform(below)
    gaps = np.diff(cells.lines[:SAMPLE_ROWS]) > 1
    if cells.delimiter == BLANKS and gaps[0] and not gaps[1:].any() and len(below) > 1:
        return is_name(row[0]) and not _is_like_labels(row[:2], below)
    is_above_header = len(below) > 1 and _heads_numbers(below) and not _known_labels(below)
    return is_above_header and not any(map(is_number, row[2:]))


def _is_of_vertices(row: list[str], below: Cells) -> bool:
    """Whether the words are made like the labels below, or one of them is among those."""
    labels = {text for other in below.head(SAMPLE_ROWS) for text in other[:2]}
    if len(row) > 2 and any(len(word) > 1 and is_name(word) for word in labels.intersection(row)):
        return not _heads_numbers(below) and not clear_ends(below.row(0))
    return set(map(_shape, row)) <= set(map(_shape, labels)) and not labels.issuperset(row)


def _is_uniform(cells: Cells) -> bool:
    """Whether the rows have one width, but for a few more lines of title."""
    widths = cells.widths[min(len(cells) // 2, 3) : SAMPLE_ROWS]
    return bool((widths == widths[0]).all())


def _known_labels(cells: Cells) -> int:
    """How many of the first row's ends appear again in their columns, other than in a copy."""
    if len(cells) > _FIRST_ROWS and _known_labels(cells[:_FIRST_ROWS]) == 2:
        return 2
    tails, heads = map(cells.at, _end_positions(cells))
    differs = (tails != tails[0]) | (heads != heads[0])
    return sum(
        bool(code and (((tails == code) | (heads == code)) & differs).any())
        for code in (tails[0], heads[0])
    )


def _end_positions(cells: Cells) -> list[int]:
    """The columns that were asked for by number, else the first two."""
    asked = map(str, (cells.source.options.source_column, cells.source.options.target_column))
    numbers = [int(text) - 1 for text in asked if re.fullmatch("[1-9][0-9]{0,3}", text)]
    return numbers if len(numbers) == 2 else [0, 1]


def _are_close_knit(body: Cells) -> bool:
    """Whether the labels follow one pattern, or recur in nearly every row."""
    if (
        len(body) > 2
        and len({_shape(end) for row in body.head(SAMPLE_ROWS) for end in row[:2]}) == 1
    ):
        return True
    ends = np.stack([body.at(position) for position in _end_positions(body)])
    return len(body) > 3 and (np.bincount(ends.ravel())[ends] > 1).any(axis=0).mean() > 0.9


def _heads_numbers(cells: Cells, first: int = 0) -> bool:
    """Whether the first row has a name above a column of numbers, and no number at its start."""
    row = cells.row(0)[:SAMPLE_ROWS]
    if any(map(is_number, row[:3])):
        return False
    return any(is_name(row[at]) and is_numeric(cells[1:], at) for at in range(first, len(row)))


def _heads_dates(row: list[str], body: Cells) -> bool:
    sample = Sample(body[:SAMPLE_ROWS])
    is_words = all(is_name(name) and not is_date(name) for name in row[:SAMPLE_ROWS])
    return is_words and any(sample[at].kind == "date" for at in sample.positions)


def _has_header(cells: Cells) -> bool:
    source, row, line = cells.source, cells.row(0), cells.lines[0]
    if source.options.header is not None:
        return source.options.header
    if _asked_names(cells):
        return True
    verdict = _sure_verdict(cells)
    if verdict is not None:
        return verdict
    if _heads_numbers(cells) or (row[:2] == ["source", "target"] and cells.delimiter != BLANKS):
        source.remarks.append(f"took line {line}, {listed(row)}, as a header (see --no-header)")
        return True
    # An edge list seldom has a header and a spreadsheet mostly does.
    is_plain = cells.delimiter in (BLANKS, "\t") and not _are_close_knit(cells[1:])
    if not clear_ends(row) and (is_plain or any(map(is_number, row))):
        source.remarks.append(f"took line {line}, {listed(row)}, as an edge (see --header)")
        return False
    raise header_or_edge(cells)


def header_or_edge(cells: Cells) -> InputError:
    cause = f"{listed(cells.row(0))} may be a header or an edge; give --header or --no-header"
    return cells.source.error(cause, cells.lines[0])


def _sure_verdict(cells: Cells) -> bool | None:
    """Whether the first row is a header, or None if the evidence is weak."""
    row, body, known = cells.row(0), cells[1:], _known_labels(cells)
    names_weight = any(name_key(name) in WEIGHT_NAMES for name in row[2:])
    if clear_ends(row):
        if not known or names_weight or _heads_numbers(cells, 2):
            return True
        return False if any(map(is_number, row)) else None
    if _is_default_header(row, body) or (not row[0] and len(row) > 2 and not known):
        return True
    if names_weight and (_heads_numbers(cells, 2) or not len(body)):
        return True
    if row[:2] == ["u", "v"] and len(body) and not known and _is_like_labels(row, body):
        if len(row) == 2:
            return None
        if is_name(row[2]) and not is_date(row[2]) and cells[:1].at(2)[0] not in body.at(2):
            return True if Sample(body)[0].cells[0].isupper() else None
    if not known and _heads_dates(row, body):
        return True
    if known or len(row) < 2 or not len(body) or _is_like_labels(row, body):
        return False
    if any(map(is_date, row[:SAMPLE_ROWS])):
        return False
    if not any(map(is_number, row)) and (vague_ends(row) or twin_names(row)):
        return True
    return None


def _is_like_labels(row: list[str], body: Cells) -> bool:
    """Whether the row is made like those below: of single letters, or "v" and digits, say."""
    if len(row) > 2 and is_numeric(body, 2):
        return is_number(row[2]) and (is_number(row[0]) or not is_numeric(body, 0))
    below = {_shape(text) for other in body.head(SAMPLE_ROWS) for text in other[:2]}
    return is_number(row[0]) or set(map(_shape, row[:2])) <= below


def _shape(text: str) -> str:
    return "a" if len(text) == 1 and text.isalpha() else re.sub(r"\d+", "0", text)


def _is_default_header(row: list[str], body: Cells) -> bool:
    """Whether the row is 0,1,... as pandas writes it for unnamed columns, and cannot be an edge."""
    if len(row) > 2 and row == ["", *map(str, range(len(row) - 1))]:
        return counts_rows(body, 0)
    if row != [str(position) for position in range(len(row))] or not len(body):
        return False
    return is_text(body, 0) and is_text(body, 1) and not _holds(body, "0") and not _holds(body, "1")


def _holds(body: Cells, label: str) -> bool:
    return body.code_of(label) in body.at(0) or body.code_of(label) in body.at(1)
