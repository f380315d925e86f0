"""`toolkit classify`."""

import json
from typing import Any

from toolkit.cli.common import AsJson, GraphFile, Reading, tell
from toolkit.support.messages import printable

_MOST_SHOWN = 8


def classify(file: GraphFile, reading: Reading, as_json: AsJson = False) -> None:
    """Say which graph classes hold the graph, with a reason for each yes and each no."""
    from toolkit import classification
    from toolkit.check.identity import describe_graph
    from toolkit.pose.problem import Problem

    graph = reading.read(file)
    problem = Problem.build(graph)
    tell(problem.summary())
    for remark in graph.remarks:
        tell(f"Note: {remark}")
    classes = classification.classify(graph)
    if as_json:
        verdicts = {
            name: {"member": found.member, "certificate": found.certificate}
            for name, found in classes.items()
        }
        print(json.dumps({"classes": verdicts, "graph": describe_graph(problem)}))
        return
    width = max(map(len, classes))
    print(f"{'Class':{width}}  Member  Reason")
    for name, found in classes.items():
        reason = found.certificate["kind"] if found.member else _witness(found.certificate)
        print(printable(f"{name:{width}}  {'yes' if found.member else 'no':6}  {reason}"))


def _witness(certificate: dict[str, Any]) -> str:
    """The kind of witness and its first vertices."""
    lists = []
    for value in certificate.values():
        if isinstance(value, list) and value and isinstance(value[0], str):
            rest = f" ... ({len(value)} in all)" if len(value) > _MOST_SHOWN else ""
            lists.append(" ".join(value[:_MOST_SHOWN]) + rest)
    return f"{certificate['kind']}: {' | '.join(lists)}"
