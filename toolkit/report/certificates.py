"""Certificates as they stand in a result."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from polytime.certificate import Certificate


def as_json(certificate: Certificate, labels: Sequence[Hashable]) -> dict[str, Any]:
    """One object with the kind, the vertex lists as label strings, the facts and the parts."""
    data: dict[str, Any] = {"kind": certificate.kind}
    data |= {key: _plain(fact) for key, fact in certificate.facts.items()}
    for key, vertices in certificate.vertices.items():
        data[key] = [str(labels[vertex]) for vertex in vertices.tolist()]
    if "lemma" in data and data["lemma"] is None:
        del data["lemma"], data["order"]
    if certificate.parts:
        data["parts"] = [as_json(part, labels) for part in certificate.parts]
    return data


def _plain(fact: Any) -> Any:
    if callable(fact):
        return fact()
    return fact.tolist() if isinstance(fact, np.ndarray | np.generic) else fact
