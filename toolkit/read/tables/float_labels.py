"""Points out labels such as 11 and 11.0, left behind when some cells were saved as floats."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from toolkit.support.messages import shown

_MOST_SHOWN = 3
_FLOAT = re.compile(r"-?[0-9]+\.0|-?[0-9](\.[0-9]+)?E\+[0-9][0-9]")


def float_label_remarks(labels: Sequence[Any]) -> list[str]:
    """One remark if a whole number is a label both plainly and as a float; otherwise none."""
    if not isinstance(labels, list):  # numbered vertices
        return []
    # A search or two settles the usual cases, where no label or every label is written that way.
    joined = "\0".join(labels) + "\0"
    if joined.count(".0\0") + joined.count("E+") in (0, len(labels)):
        return []
    floats = {_whole(label): label for label in labels if _FLOAT.fullmatch(label)}
    twins = [label for label in labels if label in floats]
    if not twins:
        return []
    pairs = ", ".join(f"{shown(twin)} and {shown(floats[twin])}" for twin in twins[:_MOST_SHOWN])
    more = f", and {len(twins) - _MOST_SHOWN:,} more" if len(twins) > _MOST_SHOWN else ""
    mark = "a trailing .0" if floats[twins[0]].endswith(".0") else "an exponent"
    return [f"labels that differ only by {mark} are different vertices: {pairs}{more}"]


def _whole(label: str) -> str:
    return format(Decimal(label), "f").removesuffix(".0")
