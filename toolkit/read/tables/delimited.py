"""From a table as people save it to clean cells: the delimiter, quotes, spaces, empty rows."""

from __future__ import annotations

import contextlib
import csv
import io
import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from polytime.graph import ints
from toolkit.graph.columns import Column
from toolkit.graph.weights import is_number
from toolkit.read.text.cells import EMPTY, Cells, Texts
from toolkit.read.text.source import Source
from toolkit.support.messages import counted

BLANKS = " "  # as a delimiter: any run of spaces and tabs
COMMENT_MARKS = "#%"
SAMPLE_ROWS = 20  # on which a column is judged

_DELIMITERS = "\t;,|"  # the earlier wins a tie: "a;b;1,5" has a decimal comma
_SAMPLE_BYTES, _SAMPLE_LINES = 1 << 16, 100
_SEP_LINE = re.compile(rb'"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)
_NO_VALUE = ("", "nan", "inf", "+inf", "-inf", "infinity", "-infinity", "na", "n/a", "null", "none")
_QUOTED = re.compile(r'(?<![^\s,;|])"(?:[^"]|"")*+"(?![^\s,;|])')
_TUPLES = re.compile(rb"^(\([^()\n]*+\)) (\([^()\n]*+\))(?= |$)", re.MULTILINE)
_WORD = re.compile(r'"((?:[^"]|"")*+)"(?!\S)|([^ \t]+)')


def table_cells(source: Source, expected: str = BLANKS) -> Cells:
    """The rows of a table. `expected` is the delimiter that the file's name suggests."""
    delimiter = source.options.delimiter
    if declared := _SEP_LINE.match(source.data):
        delimiter = delimiter or declared[1].decode()
        source = replace(source, data=source.data[declared.end() - 1 :])
    if _TUPLES.match(source.data):  # networkx writes the nodes of a grid as (0, 1)
        source = replace(source, data=_TUPLES.sub(rb'"\1" "\2"', source.data))
    delimiter = delimiter or _find_delimiter(source, expected)
    if delimiter == BLANKS:
        return words(source)
    if b'"' in source.data or not delimiter.isascii():
        return _tidied(_quoted_cells(source, delimiter))
    return _tidied(Cells.split(source, delimiter))


def typed_column(cells: Cells, position: int) -> Column:
    """A column whose numbers may have either decimal mark."""
    likely = "," if cells.delimiter == ";" else "."
    decimal = cells.source.options.decimal
    return replace(cells.column(position), decimal=decimal, likely_decimal=likely)


def format_name(cells: Cells) -> str:
    return {BLANKS: "edgelist", "\t": "tsv"}.get(cells.delimiter, "csv")


def without_remarks(body: Cells) -> Cells:
    """In a table, "#tag" is a label; "# words", or a cell that stands alone, is a comment."""
    is_mark = body.starting_with(COMMENT_MARKS)
    if not is_mark.any() or not (is_comment := is_mark[body.at(0)]).any():
        return body
    marked = body[is_comment]
    is_words = np.array([text[1:2] == " " for text in marked.column(0)])
    is_comment[is_comment] = is_words | (marked.widths == 1)
    if len(lines := marked.lines[is_words & (marked.widths > 1)]):
        count = counted(len(lines), "comment")
        body.source.remarks.append(f"skipped {count}, from line {lines[0]}")
    return body[~is_comment]


def is_name(text: str) -> bool:
    """Whether a cell holds words: not a number, nor what stands for a missing one."""
    return not is_number(text) and text.lower() not in _NO_VALUE


def is_text(cells: Cells, position: int) -> bool:
    return all(map(is_name, cells[:SAMPLE_ROWS].column(position)))


def is_numeric(cells: Cells, position: int) -> bool:
    sample = list(cells[:SAMPLE_ROWS].column(position))
    return any(map(is_number, sample)) and not any(map(is_name, sample))


def counts_rows(cells: Cells, position: int) -> bool:
    """Whether a column numbers the rows, from 0 or from 1."""
    if len(cells) < 2 or cells[:1].column(position)[0] not in ("0", "1"):
        return False
    return bool((np.diff(cells.texts.naturals[cells.at(position)]) == 1).all())


def _find_delimiter(source: Source, expected: str) -> str:
    lines = _QUOTED.sub('""', source.data[:_SAMPLE_BYTES].decode(errors="ignore")).split("\n")
    lines = [line for line in lines[: -1 if len(lines) > 1 else None] if line.strip()]
    lines = [line for line in lines if line.lstrip()[0] not in COMMENT_MARKS] or lines
    lines = [line.rstrip().lstrip(" ") for line in lines[:_SAMPLE_LINES]]
    # A title may lack the delimiter, so the last lines count most.
    delimiter = max(_DELIMITERS, key=lambda d: sum(d in line for line in lines[1:] or lines))
    having = [line for line in lines if delimiter in line]
    if expected != BLANKS and having:
        return delimiter
    if 2 * len(having) < len(lines) and not (having and delimiter in lines[-1] and len(lines) < 9):
        return BLANKS
    if delimiter == "\t":
        is_mixed = all(is_number(word) for line in lines[1:] for word in line.split())
        is_mixed &= any(" " in line for line in lines[1:])
        return BLANKS if is_mixed or _is_aligned(lines) else delimiter
    return BLANKS if all(_is_two_words(line, delimiter) for line in having) else delimiter


def _is_aligned(lines: list[str]) -> bool:
    """Whether tabs pad the columns or stand in for spaces, where a TSV file has one each."""
    if len(lines) > 1 and not set(lines[0].split()) & set(" ".join(lines[1:]).split()):
        lines = lines[1:]  # perhaps a title
    if len({len(line.split()) for line in lines}) > 1:
        return False
    tabs = {line.strip().count("\t") for line in lines}
    return len(tabs) > 1 or all("\t\t" in line or line[0] == "\t" for line in lines)


def _is_two_words(line: str, delimiter: str) -> bool:
    """Whether the delimiter is part of the words, as in "1,2 1,3" or "a b 0,5"."""
    pair = line.split()[:2]
    if len(pair) < 2 or any(word != word.strip(delimiter) for word in pair):
        return False
    rest = line.split(None, 2)[2:]
    if rest and delimiter not in pair[0] + pair[1]:
        return rest[0][0] in "{#%" or all(map(is_number, rest[0].split()))
    return pair[0].count(delimiter) == pair[1].count(delimiter)


def words(source: Source) -> Cells:
    """Cells between blanks, but for blanks inside quotes."""
    if b'"' not in source.data:
        return Cells.split(source)
    rows = (
        (number, [word or quoted.replace('""', '"') for quoted, word in _WORD.findall(line)])
        for number, line in enumerate(source.text.split("\n"), 1)
    )
    return Cells.from_rows(source, rows)


def _quoted_cells(source: Source, delimiter: str) -> Cells:
    line = 1

    def rows(text: str) -> Iterator[tuple[int, list[str]]]:
        nonlocal line
        line = 1
        reader = csv.reader(
            io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True
        )
        for row in reader:
            yield line, row
            line = reader.line_num + 1

    # A quote in a comment at the top opens nothing.
    text = re.sub(r"\A(?:[#%] .*\n)+", lambda top: top[0].replace('"', ""), source.text)
    with contextlib.suppress(csv.Error):
        return Cells.from_rows(source, rows(text), delimiter)
    try:
        unpadded = re.sub(rf'" ++(?=[\n{re.escape(delimiter)}])', '"', text)
        return Cells.from_rows(source, rows(unpadded), delimiter)
    except csv.Error as error:
        raise source.error(f"a quote is out of place or never closed ({error})", line) from None


def _tidied(cells: Cells) -> Cells:
    """Without spaces around cells, empty rows, and empty columns at either side."""
    stripped = list(map(str.strip, cells.texts))
    if stripped != cells.texts:
        code: dict[str, int] = {}
        merged = ints([code.setdefault(text, len(code)) for text in stripped])
        cells = replace(cells, texts=Texts(code), codes=merged[cells.codes])
    if (cells.codes != EMPTY).all():
        return cells
    filled = np.flatnonzero(cells.codes != EMPTY)
    first = np.searchsorted(filled, cells.starts)
    after = np.searchsorted(filled, cells.starts + cells.widths)
    cells, first, after = cells[first < after], first[first < after], after[first < after]
    starts = cells.starts + (filled[first] - cells.starts).min(initial=len(cells.codes))
    return replace(cells, starts=starts, widths=filled[after - 1] + 1 - starts)
