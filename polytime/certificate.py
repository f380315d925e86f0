"""The reason for a bound, or for membership in a class."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from polytime.graph import IntArray


@dataclass(frozen=True, eq=False)
class Certificate:
    """A `kind` and what a checker needs for it.

    Vertices appear in `vertices` alone, as named lists, so that they can be renamed and in the
    end turned into labels. `facts` holds JSON values and numpy arrays that name no vertex,
    though they may run parallel to one of those lists. A fact that is dear to write out may be
    a function that gives it. In a result, the three share one object.
    """

    kind: str
    vertices: Mapping[str, IntArray] = field(default_factory=dict)
    facts: Mapping[str, Any] = field(default_factory=dict)
    parts: tuple[Certificate, ...] = ()

    def innermost(self) -> Certificate:
        """What the bound rests on in the end. Of several parts, the last matters most."""
        return self.parts[-1].innermost() if self.parts else self

    def renamed(self, names: IntArray) -> Certificate:
        """The certificate with each vertex v called `names[v]`."""
        return replace(
            self,
            vertices={key: names[listed] for key, listed in self.vertices.items()},
            parts=tuple(part.renamed(names) for part in self.parts),
        )
