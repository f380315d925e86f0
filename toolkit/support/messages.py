"""Pieces of messages, in which the user's text stays short and harmless."""

from collections.abc import Iterable
from itertools import islice

_LONGEST_SHOWN = 60
_MOST_COMPARED = 20_000  # difflib takes some microseconds for each name


def shown(value: object) -> str:
    """`value` quoted and cut short, with control characters escaped."""
    text = repr(value)
    return text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + "..."


def listed(values: Iterable[object], most: int = 8) -> str:
    first = [shown(value) for value in islice(values, most + 1)]
    return ", ".join(first[:most]) + (", ..." if len(first) > most else "")


def counted(number: int, noun: str) -> str:
    plural = noun.removesuffix("ex") + "ices" if noun.endswith("vertex") else noun + "s"
    return f"{number:,} {noun if number == 1 else plural}"


def nearest(wanted: object, names: Iterable[object]) -> str:
    """A clause that offers the names most like `wanted`, or "" if none is close."""
    from difflib import get_close_matches

    key = str(wanted).casefold()[:_LONGEST_SHOWN]
    by_key = {str(name).casefold()[:_LONGEST_SHOWN]: name for name in names}
    candidates = list(by_key)
    if len(candidates) > _MOST_COMPARED:
        alike = (name for name in candidates if name[:3] == key[:3] or name[-3:] == key[-3:])
        candidates = list(islice(alike, _MOST_COMPARED))
    close = get_close_matches(key, candidates) or [name for name in candidates if key in name][:3]
    return f"; did you mean {' or '.join(shown(by_key[name]) for name in close)}?" if close else ""


def printable(text: str) -> str:
    """The text with its control characters spelled out, so that a terminal does not obey them."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)
