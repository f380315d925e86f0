"""Points out labels such as 11 and 11.0, left behind when some cells were saved as floats."""

from collections.abc import Sequence
from typing import Any

from toolkit.support.messages import shown

_MOST_SHOWN = 3


def float_label_remarks(labels: Sequence[Any]) -> list[str]:
    """One remark if a whole number is a label both with and without ".0"; otherwise none."""
    if not isinstance(labels, list):  # numbered vertices
        return []
    # One search settles the usual cases, where no label or every label ends that way.
    if ("\0".join(labels) + "\0").count(".0\0") in (0, len(labels)):
        return []
    stems = {label[:-2] for label in labels if label.endswith(".0")}
    twins = [label for label in labels if label in stems and label.removeprefix("-").isdecimal()]
    if not twins:
        return []
    pairs = ", ".join(f"{shown(twin)} and {shown(twin + '.0')}" for twin in twins[:_MOST_SHOWN])
    more = f", and {len(twins) - _MOST_SHOWN:,} more" if len(twins) > _MOST_SHOWN else ""
    return [f"labels that differ only by a trailing .0 are different vertices: {pairs}{more}"]
