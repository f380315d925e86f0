"""The lines of GeoJSON as a network. They meet where they share a point, at an end or inside."""

from __future__ import annotations

import contextlib
import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import accumulate, pairwise
from typing import Any

from toolkit.graph.input_graph import InputGraph
from toolkit.graph.weights import exact_ratio
from toolkit.read.formats.builder import Builder, Record
from toolkit.read.formats.json_values import Object, attributes
from toolkit.read.text.source import Source
from toolkit.support.messages import counted, listed, shown

Point = tuple[float, float]

EARTH_RADIUS = 6_371_008.8  # metres, the mean
_SHARES = 10**6  # into which a property is divided among the pieces of a line
_NUMBER = re.compile(r"-?\d++(\.\d++)?([eE][+-]?\d++)?")
_NO_AMOUNTS = ("id", "fid", "osmid", "objectid", "oneway")
# As OpenStreetMap, its extracts and ArcGIS write it: with the line, against it, or both ways.
_ONE_WAY = {
    **dict.fromkeys(("yes", "true", "1", "f", "ft"), 1),
    **dict.fromkeys(("-1", "reverse", "t", "tf"), -1),
    **dict.fromkeys(("no", "false", "0", "b", "", "none", "reversible", "alternating"), 0),
}


@dataclass
class _Feature:
    lines: list[list[Point]]
    properties: Record
    line: int


def graph(source: Source, items: list[Object]) -> InputGraph:
    features = list(_features(source, items))
    lines = [line for feature in features for line in feature.lines]
    if not lines:
        raise source.error("it holds no LineString or MultiLineString")
    uses = Counter(point for line in lines for point in line)
    junctions = {point for point, count in uses.items() if count > 1}
    junctions.update(line[end] for line in lines for end in (0, -1))
    names = {name.lower() for feature in features for name in feature.properties}
    measure = "measured" if "length" in names else "length"
    on_sphere = _is_geographic(items[0], list(uses))
    builder, cut = Builder(source, "geojson"), 0
    labels = {p: ",".join(repr(v).removesuffix(".0") for v in p) for p in uses if p in junctions}
    for (x, y), label in labels.items():
        builder.add_vertex(label, {"x": x, "y": y}, None)
    for feature in features:
        pieces = [piece for line in feature.lines for piece in _pieces(line, junctions)]
        lengths = [_length(piece, on_sphere) for piece in pieces]
        way, cut = _way(source, feature), cut + (len(pieces) > 1)
        for piece, length, record in zip(pieces, lengths, _shares(feature, lengths), strict=True):
            ends = [labels[piece[0]], labels[piece[-1]]][:: way or 1]
            record[measure] = f"{length:.3f}" if on_sphere else f"{length:.9g}"
            builder.add_edge(ends[0], ends[1], record, feature.line, bool(way))
    unit = "metres on a sphere, from degrees" if on_sphere else "the unit of the coordinates"
    source.remarks.append(
        f"lines meet only where they share a point; {measure!r} is their length in {unit}"
    )
    if cut:
        source.remarks.append(
            f"cut {counted(cut, 'feature')} into several edges, "
            "which share each numeric property in proportion to their lengths"
        )
    if "oneway" not in names:
        source.assume_undirected()
    elif source.options.directed is None:
        source.remarks.append("the property 'oneway' gives the direction (see --undirected)")
    digits = 6 if on_sphere else 3
    if near := len(junctions) - len({(round(x, digits), round(y, digits)) for x, y in junctions}):
        source.remarks.append(f"{counted(near, 'vertex')} almost on another did not join it")
    return builder.finish()


def _features(source: Source, items: list[Any]) -> Iterator[_Feature]:
    """The features that have lines."""
    skipped: Counter[str] = Counter()
    for item in items:
        is_collection = item["type"] == "FeatureCollection"
        for feature in _objects(source, item, "features") if is_collection else [item]:
            lines = []
            geometry = feature.get("geometry") if "geometry" in feature else feature
            for kind, points in _parts(source, geometry):
                if kind != "LineString":
                    skipped[kind] += 1
                elif len(line := _line(source, points, feature.line)) > 1:
                    lines.append(line)
                else:
                    skipped["LineString of one point"] += 1
            if lines:
                given = feature.get("properties")
                yield _Feature(
                    lines, attributes(given) if type(given) is Object else {}, feature.line
                )
    if skipped:
        source.remarks.append(f"skipped what is no line: {skipped.total():,} of {listed(skipped)}")


def _objects(source: Source, parent: Object, key: str) -> list[Object]:
    found = parent.get(key)
    if not isinstance(found, list) or not all(isinstance(item, Object) for item in found):
        raise source.error(f"{key!r} must be a list of objects", parent.line)
    return found


def _parts(source: Source, geometry: Any) -> Iterator[tuple[str, Any]]:
    kind = str(geometry.get("type")) if isinstance(geometry, Object) else "null"
    points = geometry.get("coordinates") if isinstance(geometry, Object) else None
    if kind == "GeometryCollection":
        for part in _objects(source, geometry, "geometries"):
            yield from _parts(source, part)
    elif kind == "MultiLineString":
        yield from (("LineString", line) for line in (points if type(points) is list else [None]))
    else:
        yield kind, points


def _line(source: Source, positions: Any, line: int) -> list[Point]:
    points: list[Point] = []
    for position in positions if isinstance(positions, list) else [positions]:
        pair = position[:2] if isinstance(position, list) else []
        numbers = [float(v) for v in pair if isinstance(v, str) and _NUMBER.fullmatch(v)]
        if len(numbers) < 2 or not all(abs(number) < 1e100 for number in numbers):
            raise source.error(f"expected a position [x, y], found {shown(position)}", line)
        point = numbers[0] + 0.0, numbers[1] + 0.0  # which makes -0.0 plain
        if points[-1:] != [point]:
            points.append(point)
    return points


def _is_geographic(document: Object, points: list[Point]) -> bool:
    """GeoJSON is in degrees, unless it names another system or its numbers cannot be degrees."""
    system = document.get("crs")
    is_projected = bool(system) and not re.search(r"CRS:?(84|83|27)|\b4\d{3}\b", str(system))
    return not is_projected and all(abs(x) <= 360 and abs(y) <= 90 for x, y in points)


def _pieces(line: list[Point], junctions: set[Point]) -> list[list[Point]]:
    stops = [index for index, point in enumerate(line) if point in junctions]
    return [line[start : stop + 1] for start, stop in pairwise(stops)]


def _length(piece: list[Point], on_sphere: bool) -> float:
    return sum(map(_arc if on_sphere else math.dist, piece, piece[1:]))


def _arc(one: Point, other: Point) -> float:
    """The great circle between two points, by the haversine formula."""
    x1, y1, x2, y2 = map(math.radians, (*one, *other))
    half = math.sin((y2 - y1) / 2) ** 2 + math.cos(y1) * math.cos(y2) * math.sin((x2 - x1) / 2) ** 2
    return 2 * EARTH_RADIUS * math.asin(min(math.sqrt(half), 1))


def _shares(feature: _Feature, lengths: list[float]) -> list[Record]:
    """The properties of each piece. The pieces' parts of a number add up to it."""
    records = [dict(feature.properties) for _ in lengths]
    if len(lengths) == 1:
        return records
    totals = list(accumulate(lengths if any(lengths) else [1.0] * len(lengths), initial=0.0))
    marks = [round(_SHARES * total / totals[-1]) for total in totals]
    for name, value in feature.properties.items():
        if name.lower() in _NO_AMOUNTS or name.lower().endswith("_id"):
            continue
        with contextlib.suppress(ValueError):  # what is no number is no weight either
            top, bottom = exact_ratio(value)
            for record, (start, stop) in zip(records, pairwise(marks), strict=True):
                record[name] = str(Decimal(top * (stop - start)) / (bottom * _SHARES))
    return records


def _way(source: Source, feature: _Feature) -> int:
    given = (value for name, value in feature.properties.items() if name.lower() == "oneway")
    word = str(next(given, "")).strip().lower().removesuffix(".0")
    if word not in _ONE_WAY and source.options.directed is not False:
        cause = f"oneway is {shown(word)}, not yes, no or -1; --undirected ignores it"
        raise source.error(cause, feature.line)
    return _ONE_WAY.get(word, 0)
