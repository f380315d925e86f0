"""Formats whose graph follows from a rule, against that rule written out plainly."""

import itertools
import json
import math
import random

import networkx as nx
import pytest

from tests.support.graph_files import OPLIB
from tests.support.inputs import edges, parse_edges, read
from toolkit.errors import InputError
from toolkit.pose.problem import Problem

OPPOSITE = {"+": "-", "-": "+"}


def simple_paths(graph):
    pairs = itertools.permutations(graph, 2)
    longer = (path for u, v in pairs for path in nx.all_simple_paths(graph, u, v))
    return {*map(tuple, longer), *((vertex,) for vertex in graph)}


def reverse(strand):
    return strand[:-1] + OPPOSITE[strand[-1]]


@pytest.mark.parametrize("seed", range(60))
def test_an_assembly_graph_has_every_path_and_no_other_or_says_that_strands_count_apart(seed):
    rng = random.Random(seed)
    strands = [name + sign for name in "abcde" for sign in "+-"]
    links = [rng.sample(strands, 2) for _ in range(rng.randint(1, 6))]
    lines = [f"S\t{name}\t*" for name in "abcde"]
    lines += ["\t".join(["L", *one, *other, "0M"]) for one, other in links]
    graph = read("\n".join(lines))
    both = nx.DiGraph(links + [[reverse(other), reverse(one)] for one, other in links])
    both.add_nodes_from(strands)
    found = simple_paths(nx.relabel_nodes(graph.to_networkx(), lambda name: (name + "+")[:2]))
    mirrored = {tuple(map(reverse, path[::-1])) for path in found}
    assert found | mirrored == simple_paths(both)
    assert (graph.n > 5) == any("once as + and once as -" in remark for remark in graph.remarks)
    assert read("\n".join(lines), directed=False).labels == list("abcde")


def test_an_assembly_graph_gives_lengths_and_overlaps():
    graph = read("S\ta\tACGT\nS\tb\t*\tLN:i:9\nL\ta\t+\tb\t-\t3M\n", "a.gfa")
    problem = Problem.build(graph, weight="minus_overlap", vertex_weight="length")
    assert edges(graph, "minus_overlap") == parse_edges("a+>b-:-3")
    assert problem.graph.vertex_weights.tolist() == [4, 9]


def nint(x):
    return int(x + 0.5)


def pseudo_euclidean(p, q):
    exact = math.sqrt(((p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2) / 10)
    return nint(exact) + (nint(exact) < exact)


def geographic(p, q):
    a, b, c, d = (3.141592 * (int(x) + 5 * (x - int(x)) / 3) / 180 for x in (*p, *q))
    q1, q2, q3 = math.cos(b - d), math.cos(a - c), math.cos(a + c)
    return int(6378.388 * math.acos(0.5 * ((1 + q1) * q2 - (1 - q1) * q3)) + 1)


NORMS = {
    "EUC": lambda p, q: nint(math.dist(p, q)),
    "MAN": lambda p, q: nint(sum(abs(a - b) for a, b in zip(p, q, strict=True))),
    "MAX": lambda p, q: max(nint(abs(a - b)) for a, b in zip(p, q, strict=True)),
}
METRICS = {f"{name}_{axes}D": norm for name, norm in NORMS.items() for axes in (2, 3)} | {
    "CEIL_2D": lambda p, q: math.ceil(math.dist(p, q)),
    "ATT": pseudo_euclidean,
    "GEO": geographic,
}


def tsp(n, metric, section):
    return f"NAME: t\nTYPE: TSP\nDIMENSION: {n}\nEDGE_WEIGHT_TYPE: {metric}\n{section}\nEOF\n"


@pytest.mark.parametrize("metric", METRICS)
def test_tsplib_distances(metric):
    rng, axes = random.Random(metric), 3 if "3D" in metric else 2
    points = {v: [rng.randint(-320, 320) / 4 for _ in range(axes)] for v in range(1, 10)}
    rows = "\n".join(" ".join(map(str, [v, *point])) for v, point in points.items())
    pairs = itertools.combinations(points, 2)
    expected = [(str(u), str(v), METRICS[metric](points[u], points[v])) for u, v in pairs]
    assert edges(read(tsp(9, metric, f"NODE_COORD_SECTION\n{rows}")), "weight") == expected


@pytest.mark.parametrize(
    ("layout", "entries"),
    [
        ("FULL_MATRIX", "0 12 13 14 12 0 23 24 13 23 0 34 14 24 34 0"),
        ("UPPER_ROW", "12 13 14 23 24 34"),
        ("LOWER_ROW", "12 13 23 14 24 34"),
        ("UPPER_COL", "12 13 23 14 24 34"),
        ("LOWER_COL", "12 13 14 23 24 34"),
        ("UPPER_DIAG_ROW", "0 12 13 14 0 23 24 0 34 0"),
        ("LOWER_DIAG_ROW", "0 12 0 13 23 0 14 24 34 0"),
        ("UPPER_DIAG_COL", "0 12 0 13 23 0 14 24 34 0"),
        ("LOWER_DIAG_COL", "0 12 13 14 0 23 24 0 34 0"),
    ],
)
def test_tsplib_layouts(layout, entries):
    section = f"EDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{entries}"
    expected = [(u, v, int(u + v)) for u, v in itertools.combinations("1234", 2)]
    assert edges(read(tsp(4, "EXPLICIT", section)), "weight") == expected
    with pytest.raises(InputError, match="cut short"):
        read(tsp(4, "EXPLICIT", section.rpartition(" ")[0]))


def test_an_orienteering_file_gives_scores_and_names_its_question():
    graph = read(OPLIB)
    assert Problem.build(graph, vertex_weight="score").graph.vertex_weights.tolist() == [0, 7, 5]
    assert "--source 1 --budget weight=9" in graph.remarks[0]
    with pytest.raises(InputError, match="cut short"):
        read(OPLIB.replace("2 -3 0\n", ""))


def geojson(*lines, **members):
    features = [
        {
            "type": "Feature",
            "properties": given,
            "geometry": {"type": "LineString", "coordinates": c},
        }
        for c, given in lines
    ]
    return json.dumps({"type": "FeatureCollection", "features": features, **members})


def test_geojson_lengths_are_in_metres_unless_the_coordinates_are_projected():
    bend = [[0, 0], [0, 3], [4, 3]], {}
    ((*_, metres),) = edges(read(geojson(([[10, 60], [10, 61]], {}))), "length")
    assert metres == pytest.approx(111_195, abs=1)
    ((*_, metres),) = edges(read(geojson(([[10, 60], [10.02, 60]], {}))), "length")
    assert metres == pytest.approx(1112, abs=1)
    system = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::27700"}}
    assert edges(read(geojson(bend, crs=system)), "length") == [("0,0", "4,3", 7)]
    assert edges(read(geojson(([[0, 500], [3, 504]], {}))), "length")[0][2] == 5


def test_geojson_lines_meet_only_at_shared_points_and_a_cut_line_keeps_its_total():
    road = [[0, 0], [1, 0], [3, 0]], {"toll": 10}
    bridge, lane = ([[2, -1], [2, 1]], {"toll": 0}), ([[1, -1], [1, 0], [1, 1]], {"toll": 0})
    graph = read(geojson(road, bridge, lane))
    assert sorted(map(len, nx.connected_components(graph.to_networkx()))) == [2, 5]
    assert sum(toll for *_, toll in edges(graph, "toll")) == 10
    assert any("cut 2 features" in remark for remark in graph.remarks)


def test_geojson_one_way_streets():
    ways = enumerate(["yes", -1, None, True, "no"])
    content = geojson(*(([[x, 0], [x + 1, 0]], {"oneway": way}) for x, way in ways))
    arcs = "0,0>1,0 2,0>1,0 2,0>3,0 3,0>2,0 3,0>4,0 4,0>5,0 5,0>4,0"
    assert edges(read(content)) == parse_edges(arcs)
    assert len(edges(read(content.replace("yes", "at times"), directed=False))) == 5
    with pytest.raises(InputError, match="oneway"):
        read(content.replace("yes", "at times"))


@pytest.mark.parametrize("seed", range(20))
def test_a_slope_is_left_only_along_its_arrow(seed):
    rng, steps = random.Random(seed), {"<": (-1, 0), ">": (1, 0), "^": (0, -1), "v": (0, 1)}
    width = seed % 4 + 1
    rows = ["." * width, *("".join(rng.choices("..#<>^v", k=width)) for _ in range(5)), "v" * width]
    free = {(x, y): c for y, row in enumerate(rows) for x, c in enumerate(row) if c != "#"}
    expected = sorted(
        (f"{x},{y}", f"{x + dx},{y + dy}")
        for (x, y), cell in free.items()
        for arrow, (dx, dy) in steps.items()
        if cell in (".", arrow) and (x + dx, y + dy) in free
    )
    content = "\n".join(rows)
    assert edges(read(content)) == expected
    level = content.translate(str.maketrans("<>^v", "...."))
    assert edges(read(content, directed=False)) == edges(read(level))


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("write", [nx.adjacency_data, nx.cytoscape_data, nx.to_dict_of_dicts])
def test_json_that_networkx_writes(kind, write):
    rng, graph = random.Random(1), kind()
    graph.add_node("alone")
    for _ in range(20):
        graph.add_edge(*rng.choices("abcdef", k=2), km=rng.randint(0, 3))
    found = read(json.dumps(write(graph), default=dict))
    assert (found.n, found.directed) == (7, graph.is_directed())
    assert edges(found, "km") == sorted(
        (*((u, v) if found.directed else sorted((u, v))), km) for u, v, km in graph.edges(data="km")
    )
