"""Excel workbooks, through openpyxl. A formula counts as the value that was saved with it."""

from __future__ import annotations

import csv
import datetime
import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from toolkit.graph.input_graph import InputGraph
from toolkit.read.formats.sheets import as_text, check_unpacked, graph_of, library_errors
from toolkit.read.tables.column_names import clear_ends, twin_names, vague_ends
from toolkit.read.text.source import Source
from toolkit.support.extras import import_extra
from toolkit.support.messages import listed, shown

_MOST_ROWS = 1 << 20  # that Excel allows
_TOP_ROWS = 20


def read(source: Source) -> InputGraph:
    with library_errors(source, "workbook"), warnings.catch_warnings(action="ignore"):
        _check_archive(source)
        openpyxl = import_extra("openpyxl", "excel", "an Excel workbook")
        book = openpyxl.load_workbook(
            io.BytesIO(source.data), read_only=True, data_only=True, keep_links=False
        )
        sheets = book.worksheets
        if source.options.part is not None:
            sheets = [sheets[source.choose_part([sheet.title for sheet in sheets], "sheet")]]
        else:
            sheets = [sheet for sheet in sheets if sheet.sheet_state == "visible"]
        texts, size = {}, 0
        for sheet in sheets:
            text = as_text(source, _rows(source, sheet))
            check_unpacked(source, size := size + len(text))
            if text.strip():
                texts[sheet.title] = text
    if not texts:
        raise source.error("it is empty")
    title = _sheet_with_graph(source, texts)
    if len(book.worksheets) > 1 and source.options.part is None:
        titles = listed(sheet.title for sheet in book.worksheets)
        source.remarks.append(f"read the sheet {shown(title)}, of {titles} (see --part)")
    return graph_of(source, texts[title], "xlsx")


def _check_archive(source: Source) -> None:
    """zipfile never unpacks more of a member than the size that it declares."""
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        members = archive.infolist()
        if "xl/workbook.xml" not in archive.namelist():
            raise source.error(
                "it is an archive, or a workbook but no .xlsx; unpack it, or save it as CSV"
            )
        check_unpacked(source, sum(member.file_size for member in members))
        for member in members:
            is_xml = member.filename.endswith((".xml", ".rels"))
            if is_xml and b"<!ENTITY" in archive.read(member).replace(b"\0", b""):
                raise source.error("entities of a DOCTYPE are refused: they can hide a bomb")


def _rows(source: Source, sheet: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # some programs state too small a range, which would cut the table
    for number, row in enumerate(sheet.iter_rows(values_only=True)):
        if number == _MOST_ROWS:
            raise source.error(f"a sheet is over the limit of {_MOST_ROWS:,} rows")
        yield ["" if value is None else _text(value) for value in row]


def _text(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"  # the digits that Excel keeps and shows
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    return str(value)


def _sheet_with_graph(source: Source, texts: dict[str, bytes]) -> str:
    """The only sheet that names the ends of edges, or else that has more than one column."""
    found = [title for title, text in texts.items() if _names_ends(source, text)]
    found = found or [title for title, text in texts.items() if _has_columns(text)] or [*texts]
    if len(found) > 1:
        raise source.error(f"which of the sheets {listed(found)} is meant? Give --part")
    return found[0]


def _has_columns(text: bytes) -> bool:
    return any(sum(map(bool, row)) > 1 for row in csv.reader(io.StringIO(text.decode())))


def _names_ends(source: Source, text: bytes) -> bool:
    lines = text.strip().split(b"\n", _TOP_ROWS)[:_TOP_ROWS]
    rows = [line.decode().split(",") for line in lines]
    asked = {str(source.options.source_column), str(source.options.target_column)}
    has_vague_names = vague_ends(rows[0]) or twin_names(rows[0])
    return bool(has_vague_names) or any(clear_ends(row) or asked <= {*row} for row in rows)
