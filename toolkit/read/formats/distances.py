"""The weights of a complete graph in TSPLIB: from coordinates, or from a matrix in some layout."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from polytime.graph import FloatArray, IntArray

Metric = Callable[[FloatArray, FloatArray], FloatArray]  # from one point to each of many

_PI, _RADIUS = 3.141592, 6378.388  # as TSPLIB has them; published optima depend on it


def _nearest(values: FloatArray) -> FloatArray:
    return np.floor(values + 0.5)


def _squares(one: FloatArray, others: FloatArray) -> FloatArray:
    squares: FloatArray = ((others - one) ** 2).sum(axis=1)
    return squares


def _geographic(one: FloatArray, others: FloatArray) -> FloatArray:
    """Kilometres between latitudes and longitudes that are written as degrees.minutes."""

    def radians(points: FloatArray) -> FloatArray:
        degrees = np.trunc(points)
        return _PI * (degrees + 5.0 * (points - degrees) / 3.0) / 180.0

    (latitude, longitude), (latitudes, longitudes) = radians(one), radians(others).T
    q1, q2 = np.cos(longitude - longitudes), np.cos(latitude - latitudes)
    cosine = 0.5 * ((1.0 + q1) * q2 - (1.0 - q1) * np.cos(latitude + latitudes))
    distances: FloatArray = np.floor(_RADIUS * np.arccos(np.clip(cosine, -1, 1)) + 1.0)
    return distances


_BY_NORM: dict[str, Metric] = {
    "EUC": lambda one, others: _nearest(np.sqrt(_squares(one, others))),
    "MAN": lambda one, others: _nearest(np.abs(others - one).sum(axis=1)),
    "MAX": lambda one, others: _nearest(np.abs(others - one).max(axis=1)),
    "CEIL": lambda one, others: np.ceil(np.sqrt(_squares(one, others))),
}

# By EDGE_WEIGHT_TYPE: the number of coordinates, and the distance.
METRICS: dict[str, tuple[int, Metric]] = {
    **{f"{norm}_{axes}D": (axes, metric) for norm, metric in _BY_NORM.items() for axes in (2, 3)},
    "ATT": (2, lambda one, others: np.ceil(np.sqrt(_squares(one, others) / 10.0))),
    "GEO": (2, _geographic),
}

# By EDGE_WEIGHT_FORMAT: whether the entries come as in the rows of an upper triangle, and whether
# with the diagonal. The columns of one triangle are the rows of the other.
TRIANGLES = {
    f"{side}{diagonal}_{order}": ((side == "UPPER") == (order == "ROW"), bool(diagonal))
    for side in ("UPPER", "LOWER")
    for diagonal in ("", "_DIAG")
    for order in ("ROW", "COL")
}


def between_all(points: FloatArray, metric: Metric) -> FloatArray:
    """The distances in the order of the rows of an upper triangle."""
    rows = (metric(point, points[index + 1 :]) for index, point in enumerate(points))
    return np.concatenate([np.zeros(0), *rows])


def entry_count(layout: str, n: int) -> int:
    return n * (n - 1) // 2 + n * TRIANGLES[layout][1] if layout in TRIANGLES else n * n


def entry_places(layout: str, n: int) -> tuple[IntArray, IntArray]:
    """The two vertices of each entry in turn."""
    if layout not in TRIANGLES:
        return np.divmod(np.arange(n * n), max(n, 1))
    is_upper, has_diagonal = TRIANGLES[layout]
    if is_upper:
        rows, columns = np.triu_indices(n, 1 - has_diagonal)
    else:
        columns, rows = np.tril_indices(n, has_diagonal - 1)
    return rows, columns
