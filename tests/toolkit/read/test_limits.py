import bz2
import gzip
import lzma
import tracemalloc

import pytest

from tests.support.graph_files import HCP, MTX, TSP
from tests.support.inputs import read
from toolkit.errors import InputError
from toolkit.support import limits

HUGE = 10**12
LAUGHS = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(10))
MANY = " ".join(f"v{i}" for i in range(3000))


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.col", f"p edge {HUGE} 1\ne 1 2\n"),
        ("a.col", f"p edge 2 {HUGE}\ne 1 2\n"),
        ("a.graph", f"{HUGE} 1\n2\n1\n"),
        ("a.hcp", HCP.replace("4", str(HUGE)) + "EDGE_DATA_SECTION\n-1\n"),
        ("a.mtx", f"{MTX}coordinate pattern general\n{HUGE} {HUGE} 1\n1 2\n"),
        ("a.net", f"*Vertices {HUGE}\n"),
        ("a.dl", f"dl n={HUGE}\ndata:\n"),
        ("a.tsp", TSP.replace("3", "7000") + "EUC_2D\nNODE_COORD_SECTION\n"),
        ("a.jsonl", "[1, 2]\n" + "[" * 100_000),
        ("a.s6", ":~~~~~~~~\n"),
        ("a.map", f"type octile\nheight 0\nwidth {HUGE}\nmap\n"),
        ("a.graphml", f'<!DOCTYPE g [<!ENTITY e0 "x">{LAUGHS}]><graphml>&e10;</graphml>'),
        ("a.gexf", '<!DOCTYPE g [<!ENTITY e SYSTEM "other.txt">]><gexf>&e;</gexf>'),
        ("a.graphml", "<graphml>" + "<a>" * 10_000),
        ("a.gml", "graph [" + "a [" * 10_000),
        ("a.json", "[" * 100_000),
        ("a.dot", "graph " + "{" * 10_000),
        ("a.dot", f"graph {{ {{{MANY}}} -- {{{MANY}}} }}"),
        ("a.intervals", "".join(f"{v} 0 1\n" for v in range(15_000))),
        ("a.perm", " ".join(map(str, range(15_000, 0, -1)))),
    ],
    ids=lambda value: value[:12],
)
def test_what_would_be_huge_is_refused_in_little_memory(name, content):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=r"limit|bomb"):
            read(content, name)
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress])
def test_a_compression_bomb_is_refused(compress):
    with pytest.raises(InputError, match="bomb"):
        read(compress(b"1" * (1 << 20)) * 2000)


def test_long_lines_and_large_files_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_LINE_BYTES", 10)
    with pytest.raises(InputError, match=r"line 2: .*limit"):
        read("a b\nb " + "c" * 10)
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 10)
    with pytest.raises(InputError, match="limit"):
        read("a b\n" * 3)


def test_an_external_definition_is_not_opened():
    document = '<!DOCTYPE graphml SYSTEM "absent.dtd"><graphml><graph/></graphml>'
    assert read(document).n == 0
