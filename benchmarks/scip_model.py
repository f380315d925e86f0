"""A branch and cut in SCIP for the heaviest cycle through a root. `scip_peer` runs this script.

It is the model that a practitioner would write: a column for each edge and vertex, degree rows, and
connectivity cuts from the components of the support, for fractional and for whole solutions.
"""

import json
import sys
import time
from collections import defaultdict

from pyscipopt import SCIP_RESULT, Conshdlr, Model, quicksum

THRESHOLDS = 1e-6, 0.3, 0.6  # of the edges that join a component


class Connectivity(Conshdlr):
    def __init__(self, task, uses, visits):
        self.edges, self.root, self.uses, self.visits = task["edges"], task["root"], uses, visits

    def violated(self, solution, thresholds):
        """Rows x(E(S)) <= y(S) - y(v) - y(w) + 1, with w the root or the most visited vertex."""
        x, y = ([self.model.getSolVal(solution, c) for c in cs] for cs in (self.uses, self.visits))
        centre = max(range(len(y)), key=y.__getitem__) if self.root is None else self.root
        for threshold in thresholds:
            labels = components(
                len(y), [e for e, at in zip(self.edges, x, strict=True) if at > threshold]
            )
            members, inside = defaultdict(list), defaultdict(list)
            for v, label in enumerate(labels):
                members[label].append(v)
            for column, (u, v, _) in enumerate(self.edges):
                if labels[u] == labels[v] != labels[centre]:
                    inside[labels[u]].append(column)
            for label, columns in inside.items():
                others = sorted(members[label], key=y.__getitem__)[:-1]
                if sum(x[c] for c in columns) - sum(y[v] for v in others) + y[centre] > 1.01:
                    used = quicksum(self.uses[c] for c in columns) + self.visits[centre]
                    yield used - quicksum(self.visits[v] for v in others) <= 1

    def cut(self, thresholds, otherwise):
        rows = list(self.violated(None, thresholds))
        for row in rows:
            self.model.addCons(row, removable=True)
        return {"result": SCIP_RESULT.CONSADDED if rows else otherwise}

    def conscheck(self, _constraints, solution, *_):
        is_tour = next(self.violated(solution, [0.5]), None) is None
        return {"result": SCIP_RESULT.FEASIBLE if is_tour else SCIP_RESULT.INFEASIBLE}

    def consenfolp(self, *_):
        return self.cut([0.5], SCIP_RESULT.FEASIBLE)

    consenfops = consenfolp

    def conssepalp(self, *_):
        return self.cut(THRESHOLDS, SCIP_RESULT.DIDNOTFIND)

    def conslock(self, _constraint, kind, up, down):
        for column in (*self.uses, *self.visits):
            self.model.addVarLocksType(
                self.model.getTransformedVar(column), kind, up + down, up + down
            )


def components(n, edges):
    leader = list(range(n))

    def find(v):
        while leader[v] != v:
            leader[v] = leader[leader[v]]
            v = leader[v]
        return v

    for u, v, _ in edges:
        leader[find(u)] = find(v)
    return [find(v) for v in range(n)]


def solve(task):
    began, model = time.monotonic(), Model()
    model.hideOutput()
    uses = [model.addVar(vtype="B", obj=weight) for _, _, weight in task["edges"]]
    visits = [model.addVar(vtype="B", obj=weight) for weight in task["vertex_weights"]]
    leaving, entering = defaultdict(list), defaultdict(list)
    for (u, v, _), use in zip(task["edges"], uses, strict=True):
        leaving[u].append(use)
        entering[v].append(use)
        if [u, v] == task["forced"]:
            model.addCons(use == 1)
    for v, visit in enumerate(visits):
        if v == task["root"]:
            model.addCons(visit == 1)
            if task["is_cover"]:  # any number of cycles may pass through it
                continue
        if task["directed"]:
            model.addCons(quicksum(leaving[v]) == visit)
            model.addCons(quicksum(entering[v]) == visit)
        else:
            model.addCons(quicksum(leaving[v] + entering[v]) == 2 * visit)
    handler = Connectivity(task, uses, visits)
    model.includeConshdlr(
        handler, "connected", "", enfopriority=-1, chckpriority=-1, sepafreq=1, needscons=False
    )
    model.setMaximize()
    model.setParam("misc/usesymmetry", 0)  # which cannot see the lazy rows
    model.setParam("constraints/components/maxprerounds", 0)
    model.setParam("limits/time", max(0, task["seconds"] - (time.monotonic() - began)))
    model.optimize()
    best = model.getBestSol() if model.getNSols() else None
    return {
        "seconds": time.monotonic() - began,
        "bound": model.getDualbound(),
        "used": [c for c, use in enumerate(uses) if best is not None and best[use] > 0.5],
    }


if __name__ == "__main__":
    print(json.dumps(solve(json.load(sys.stdin))))
