"""Telling the format: by a signature in the content, else by extension, else by shape."""

from __future__ import annotations

import re

from toolkit.read.evidence import Start
from toolkit.read.registry import FORMATS, UNREAD, extension_of, format_by_extension, load
from toolkit.read.text.source import Source
from toolkit.support.messages import shown

_LAYOUTS = ("edgelist", "matrix", "adjlist")  # which also say how lists in JSON are meant
_NESTED_NUMBERS = rb'\s*+(\[\s*+\[\s*+[-\d\]]|\{\s*+"[^"]*+"\s*+:\s*+[\[{])'


def binary_format(raw: bytes) -> str | None:
    """The format of a file that is not text. No option changes it."""
    formats = FORMATS.values()
    return next(
        (entry.name for entry in formats if entry.magic and raw.startswith(entry.magic)), None
    )


def text_format(source: Source) -> str:
    if asked := source.options.format:
        return "json" if asked in _LAYOUTS and re.match(_NESTED_NUMBERS, source.data) else asked
    by_extension = format_by_extension(source.name)
    if by_extension in ("intervals", "permutation"):
        return by_extension
    start = Start(source.data)
    for entry in FORMATS.values():
        if entry.signature and entry.signature(start):
            return entry.name
    # Whoever names the columns of a file knows it to be a table.
    is_table = source.options.source_column is not None
    if not is_table:
        _refuse_unread(source, start)
    if by_extension not in (None, "edgelist") and not FORMATS[by_extension].magic:
        return by_extension
    if not is_table and (by_shape := _by_shape(source, start)):
        return by_shape
    if by_extension != "edgelist" and (extension := extension_of(source.name)):
        source.remarks.append(
            f"the extension {shown(extension)} does not tell the format, "
            "so the file was read as a table (see --format)"
        )
    return "edgelist"


def _refuse_unread(source: Source, start: Start) -> None:
    extension = extension_of(source.name)
    for what, extensions, signature in UNREAD:
        if signature and signature(start):
            raise source.error(f"this is {what}, which is not read")
        if extension in extensions.split():
            cause = (
                f"by its extension this is {what}, which is not read; if it is not, give --format"
            )
            raise source.error(cause)


def _by_shape(source: Source, start: Start) -> str | None:
    for entry in FORMATS.values():
        if entry.test and entry.easily_mistaken and source.options.header is not None:
            continue  # only a table has a header
        if entry.shape and entry.shape(start) and (not entry.test or load(entry.test)(source)):
            if entry.test and entry.easily_mistaken:
                source.remarks.append(f"took the file as {entry.name} by its shape (see --format)")
            return entry.name
    return None
