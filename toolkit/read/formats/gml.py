"""GML: nested lists of keys and values.

networkx refuses much that published files have (repeated labels or edges, text that is not
ASCII), and keeps no line numbers.
"""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator
from html.entities import name2codepoint
from typing import Any

from toolkit.graph.input_graph import InputGraph
from toolkit.read.formats.builder import TRUTH, Builder, Record
from toolkit.read.text.source import Source
from toolkit.support.limits import MAX_NESTING
from toolkit.support.messages import shown

_GAP = r"(?:\s++|#.*+)*+"
_PAIR = re.compile(rf'{_GAP}(?:([^\W\d][\w.-]*+){_GAP}(\[|"[^"]*+"|[^\s\[\]"]++)|(\])|(\S+)|\Z)')
_ENTITY = re.compile(r"&(?:#(\d{1,7})|#[xX]([\da-fA-F]{1,6})|(\w+));", re.ASCII)
_INTEGER = re.compile(r"[+-]?\d{1,30}")


def read(source: Source) -> InputGraph:
    builder, graphs = Builder(source, "gml"), 0
    for path, record, line in _lists(source):
        if path == ["graph", "node"]:
            graphics = record.pop("graphics", None)
            if isinstance(graphics, dict):
                record = {key: graphics[key] for key in "xy" if key in graphics} | record
            builder.add_vertex(_id(record.pop("id", None)), record, line)
        elif path == ["graph", "edge"]:
            ends = _id(record.pop("source", None)), _id(record.pop("target", None))
            builder.add_edge(*ends, record, line)
        elif path == ["graph"]:
            if (graphs := graphs + 1) > 1:
                raise source.error("it holds more than one graph", line)
            flag = next((str(v) for key, v in record.items() if key.lower() == "directed"), None)
            builder.directed = bool(builder.direction(flag, TRUTH, line))
    if not graphs:
        raise source.error("there is no 'graph [ ... ]'")
    return builder.finish(use_labels=True)


def _id(value: Any) -> str | None:
    if not isinstance(value, str):
        return None
    return str(int(value)) if _INTEGER.fullmatch(value) else value


def _lists(source: Source) -> Iterator[tuple[list[str], Record, int]]:
    """Each list as it closes: the keys that lead to it, its content and its first line."""
    text = source.text
    path: list[str] = []
    enclosing: list[tuple[Record, int]] = []
    record: Record = {}
    line, counted_to = 1, 0
    for match in _PAIR.finditer(text):
        key, value, closing, junk = match.groups()
        if value == "[":
            line += text.count("\n", counted_to, match.start(1))
            counted_to = match.start(1)
            if len(path) == MAX_NESTING:
                raise source.error(f"lists are nested beyond the limit of {MAX_NESTING}", line)
            path.append(key.lower())
            enclosing.append((record, line))
            record = {}
        elif key:
            value = _unquoted(value) if value[0] == '"' else value
            record[key] = _joined(record[key], value) if key in record else value
        elif closing and path:
            outer, first_line = enclosing.pop()
            yield path, record, first_line
            outer[path.pop()] = record
            record = outer
        elif closing or junk:
            line += text.count("\n", counted_to, match.end())
            raise source.error(f"expected a key and a value, found {shown(closing or junk)}", line)
    if path:
        raise source.error(f"{shown(path[-1])} is never closed; is it cut short?", enclosing[-1][1])


def _joined(earlier: Any, value: str) -> list[Any]:
    """A key that repeats holds a list."""
    values = earlier if isinstance(earlier, list) else [earlier]
    values.append(value)
    return values


def _unquoted(string: str) -> str:
    return _ENTITY.sub(_character, string[1:-1]) if "&" in string else string[1:-1]


def _character(entity: re.Match[str]) -> str:
    decimal, hexadecimal, name = entity.groups()
    code = (
        name2codepoint.get(name, -1) if name else int(decimal or hexadecimal, 10 if decimal else 16)
    )
    return chr(code) if 0 <= code < 0xD800 or 0xDFFF < code <= sys.maxunicode else entity[0]
