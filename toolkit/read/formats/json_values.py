"""JSON and JSON lines as Python values that keep their numbers as written, and their lines."""

from __future__ import annotations

import json
import re
from dataclasses import replace
from typing import Any

import numpy as np

from toolkit.errors import InputError
from toolkit.read.text.source import Source
from toolkit.support.limits import MAX_NESTING

_STRING = re.compile(rb'"(?:[^"\\\n]++|\\.)*+"?')
_LOOSE = r"""(?x)
    (?P<string>"(?:[^"\\\n]++|\\.)*+"?) | '(?P<quoted>[^'\\\n]*+)' | (?<![\w.-])(?P<key>-?\w++)(?=:)
    | (?://|\#).*+ | /\*(?s:.*?)(?:\*/|\Z) | ,(?=\s*+[]}])
"""
_GAP = re.compile(r"[\s\x1e]*+")  # sequences of JSON texts begin each with a record separator


class Number(str):
    """A JSON number, kept as written."""

    __slots__ = ()


class Object(dict[str, Any]):
    __slots__ = ("line",)
    line: int  # on which it ends


def documents(source: Source) -> list[Any]:
    """The one value of a JSON file, or each value of JSON lines."""
    try:
        return _strict_documents(source)
    except InputError:
        if (mended := re.sub(_LOOSE, _mended, source.text)) == source.text:
            raise
    values = _strict_documents(replace(source, data=mended.encode()))
    source.remarks.append("it is not strict JSON: comments, last commas or quotes were mended")
    return values


def _mended(match: re.Match[str]) -> str:
    """What JSON has in place of a habit of JavaScript or Python. Lines keep their numbers."""
    if match["string"]:
        return match[0]
    if (text := match["quoted"] if match["key"] is None else match["key"]) is not None:
        return json.dumps(text)
    return "\n" * match[0].count("\n")


def _strict_documents(source: Source) -> list[Any]:
    skeleton = np.frombuffer(_STRING.sub(b"0", source.data), dtype=np.uint8)
    marks = skeleton[np.isin(skeleton, list(b"[]{}\n"))]
    lines = np.cumsum(marks == ord("\n")) + 1
    depths = np.cumsum(np.isin(marks, list(b"[{")).astype(np.int8) - np.isin(marks, list(b"]}")))
    if depths.max(initial=0) > MAX_NESTING:
        line = lines[np.argmax(depths > MAX_NESTING)]
        raise source.error(f"it is nested beyond the limit of {MAX_NESTING}", line)
    closing_lines = iter(lines[marks == ord("}")].tolist())

    def make_object(pairs: list[tuple[str, Any]]) -> Object:
        made = Object(pairs)
        made.line = next(closing_lines)
        if len(made) < len(pairs):
            raise source.error("an object has the same key twice", made.line)
        return made

    numbers: dict[str, Any] = dict.fromkeys(("parse_int", "parse_float", "parse_constant"), Number)
    decoder = json.JSONDecoder(object_pairs_hook=make_object, **numbers)
    values, end = [], 0
    try:
        while (gap := _GAP.match(source.text, end)) and gap.end() < len(source.text):
            value, end = decoder.raw_decode(source.text, gap.end())
            values.append(value)
    except json.JSONDecodeError as error:
        cause = f"the JSON is malformed or cut short: {error.msg.removesuffix(' at').lower()}"
        raise source.error(cause, error.lineno) from None
    return values


def attributes(item: dict[str, Any]) -> dict[str, Any]:
    """The keys of a node or an edge, with those that some programs put one level down."""
    record = dict(item)
    for key in "metadata", "properties":
        if isinstance(record.get(key), dict):
            record = record.pop(key) | record
    for key in "data", "attributes", "position":
        if isinstance(record.get(key), dict):
            record |= record.pop(key)
    # As text, true cannot pass for the weight 1.
    return {key: json.dumps(v) if type(v) is bool else v for key, v in record.items()}


def label_of(id: Any) -> str | None:
    """An id as text. A list, which was a tuple in networkx, is written as Python would."""
    if isinstance(id, dict):  # D3 replaces the ends of a link by the nodes
        return label_of(id.get("id"))
    if isinstance(id, list):
        items = [repr(item) if type(item) is str else str(label_of(item)) for item in id]
        return f"({', '.join(items)}{',' * (len(items) == 1)})"
    return None if id is None else str(id).encode(errors="backslashreplace").decode()
