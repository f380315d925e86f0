"""Checks of the reason for a bound on trails."""

from toolkit.check.bounds.certificate import Certificate, Trust
from toolkit.check.bounds.search import TooLargeError
from toolkit.check.bounds.task import Task, Value
from toolkit.check.bounds.trails.flow import flow_bound
from toolkit.check.bounds.trails.join import join_bound
from toolkit.check.bounds.trails.multigraph import Multigraph
from toolkit.check.labels import AmbiguousLabelError, Labels
from toolkit.pose.problem import Problem

SOLVERS = ("trail-cuts", "cpsat")  # which give no reason


def check_trail_bound(
    problem: Problem, task: Task, fields: object, claimed: Value, labels: Labels
) -> set[Trust]:
    """What must be trusted for no trail to be worth more than `claimed`. Raises Rejection."""
    graph = Multigraph.of(problem)
    certificate = Certificate(fields, labels, lambda *_: None)
    relaxation, relaxed_bound = ("flow", flow_bound) if graph.directed else ("t-join", join_bound)
    kinds = (relaxation, "all-edges", *SOLVERS)
    certificate.require(certificate.kind in kinds, "says nothing of this graph's trails")
    found: Value | None = None
    if certificate.kind == "all-edges":
        found = graph.paying_weight()
    elif certificate.kind == relaxation:
        try:
            vertices = certificate.vertices("vertices", task)
            potentials = certificate.by_vertex("potentials", vertices)
            certificate.require(graph.starts <= potentials.keys(), "leaves out a start")
            found = relaxed_bound(graph, potentials, certificate, task)
        except AmbiguousLabelError:
            pass
    if found is None:
        try:
            found = graph.optimum()
        except TooLargeError:
            return {Trust("solver", certificate.kind)}
    certificate.require(found <= claimed, "does not give the bound that is claimed")
    return set()
