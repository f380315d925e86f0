"""Lists of all small graphs, and a class's verdict on one, put through the checker."""

import functools
import shutil
import subprocess

import networkx as nx
import numpy as np
import pytest

from polytime.classes.shared import never_halt
from tests.support.tasks import from_networkx
from toolkit.check.classes import check_class
from toolkit.registry import graph_class


@functools.cache
def atlas():
    """Every graph on up to 7 vertices."""
    return tuple(nx.graph_atlas_g())


def geng(n, *options):
    """Every graph on n vertices, from nauty; options such as "-b" narrow them down."""
    program = shutil.which("nauty-geng") or shutil.which("geng")
    if program is None:
        pytest.skip("nauty is not installed")
    listing = subprocess.run([program, "-q", *options, str(n)], capture_output=True, check=True)
    return [nx.from_graph6_bytes(line) for line in listing.stdout.split()]


def as_fields(certificate):
    """A certificate as the checker takes it, with numbers for labels."""
    fields = {"kind": certificate.kind, **certificate.vertices, **certificate.facts}
    return {key: np.asarray(value).tolist() for key, value in fields.items()}


def adjacency_of(graph):
    return {v: set(graph.neighbours(v).tolist()) for v in range(graph.n)}


def verdict(name, graph):
    """Whether a polytime graph is a member, and the certificate or witness."""
    tested = graph_class(name)
    structure = tested.recognise(graph, never_halt())
    if structure is None:
        return False, as_fields(tested.witness(graph))
    return True, as_fields(tested.certificate(structure))


def check_verdict(name, nx_graph):
    """Whether a networkx graph is a member, once the checker has accepted the reason."""
    graph = from_networkx(nx_graph)
    member, certificate = verdict(name, graph)
    check_class(name, member, certificate, adjacency_of(graph))
    return member
