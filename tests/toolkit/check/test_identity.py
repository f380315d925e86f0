import random
import zlib

import networkx as nx
import pytest

from tests.support.questions import ask
from toolkit.check.identity import describe_graph
from toolkit.read.objects import as_input_graph
from toolkit.write.graphs import write_graph


def digest(graph, **options):
    return describe_graph(ask(graph, "path", **options))["digest"]


def test_the_digest_never_changes():
    edges = [("a", "b", 2), ("b", "\N{SNOWMAN}", -3)]
    assert digest(edges) == "c7ae2963c44a593d"


def test_the_digest_follows_the_formula_in_the_manual():
    def mix(x):
        x = x * 0x9E3779B97F4A7C15 % 2**64
        return x ^ x >> 32

    a, b = zlib.crc32(b"a"), zlib.crc32("\N{SNOWMAN}".encode())
    terms = [(a << 32 | b, -3), (b << 32 | a, -3), (a, 2), (b, 0)]
    total = sum(mix(mix(key) + weight) for key, weight in terms) % 2**64
    weights = {"weight": "weight", "vertex_weight": {"a": 1, "\N{SNOWMAN}": 0}}
    assert digest([("a", "\N{SNOWMAN}", -1.5)], **weights) == f"{total:016x}"


@pytest.mark.parametrize("suffix", ["txt", "gml", "graphml", "json", "g6"])
def test_the_digest_depends_on_neither_order_nor_format(tmp_path, suffix):
    graph = nx.petersen_graph()
    write_graph(as_input_graph(graph), tmp_path / f"graph.{suffix}")
    edges = [(v, u) for u, v in graph.edges] + [(0, 0), (0, 1)]
    random.Random(0).shuffle(edges)
    assert digest(tmp_path / f"graph.{suffix}") == digest(edges) == digest(graph)


def test_all_labelled_digraphs_on_three_vertices_with_weights_differ():
    pairs, found = [(u, v) for u in range(3) for v in range(3) if u != v], set()
    for code in range(3**6):
        graph = nx.empty_graph(3, nx.DiGraph)
        weights = [code // 3**i % 3 for i in range(6)]
        graph.add_weighted_edges_from((*e, w) for e, w in zip(pairs, weights, strict=True) if w)
        for heavy in range(3):
            vertex_weight = {v: int(v == heavy) for v in graph}
            found.add(digest(graph, weight="weight", vertex_weight=vertex_weight))
    assert len(found) == 3**7


def test_any_text_is_a_label():
    assert digest([("\ud800", "a\0b")]) != digest([("\ud801", "a\0b")])
