import random

import numpy as np
import pytest

from formulations.sat.cadical import Cadical
from toolkit.check.proof.drat import check_refutation
from toolkit.check.proof.propagation import Checker
from toolkit.check.rejection import Rejection

VARIABLES = 12


def random_clause(rng, size):
    return [rng.choice([-1, 1]) * rng.randint(1, VARIABLES) for _ in range(size)]


def propagation_conflicts(clauses, true):
    while True:
        open_parts = [{x for x in clause if -x not in true} for clause in clauses]
        if set() in open_parts or any(-x in true for x in true):
            return True
        units = {x for part in open_parts if len(part) == 1 for x in part}
        if units <= true:
            return False
        true = true | units


def follows(clauses, lemmas):
    """The definition of a RUP refutation, without deletions."""
    return all(
        propagation_conflicts(clauses + lemmas[:at], {-x for x in lemma})
        for at, lemma in enumerate(lemmas)
    )


def accepts(clauses, lines):
    try:
        check_refutation(VARIABLES, clauses, lines)
    except Rejection:
        return False
    return True


def test_it_agrees_with_the_definition_on_real_and_damaged_proofs():
    rng, verdicts = random.Random(0), []
    while len(verdicts) < 400:
        clauses = [random_clause(rng, 3) for _ in range(50)]
        clauses = [list(set(clause)) for clause in clauses]
        solver = Cadical({}, with_proof=True)
        solver.add(clauses)
        if solver.solve():
            continue
        lines = solver.refutation()
        assert accepts(clauses, lines)
        lemmas = [[int(x) for x in line.split()[:-1]] for line in lines if line[0] != "d"]
        for _ in range(4):
            at = rng.randrange(len(lemmas))
            new = [random_clause(rng, rng.randint(1, 4))] * rng.randrange(2)
            damaged = [*(x for x in lemmas[:at] + new + lemmas[at + 1 :] if x), []]
            fewer = rng.sample(clauses, len(clauses) - rng.randrange(8))
            verdicts.append(accepts(fewer, [" ".join(map(str, [*x, 0])) for x in damaged]))
            assert verdicts[-1] == follows(fewer, damaged)
    assert 50 < sum(verdicts) < 350


def test_a_deleted_clause_is_not_used():
    clauses = [[1, 2], [1, -2], [-1, 2], [-1, -2]]
    assert accepts(clauses, ["1 0", "0"])
    assert accepts(clauses, ["d 3 4 0", "1 0", "d 2 1 0", "0"])
    assert not accepts(clauses, ["d 2 1 0", "1 0", "0"])


EXTREMES = [VARIABLES + 1, -VARIABLES - 1, 2**31, 2**32 + 1, 2**62, 2**63 - 1, -(2**63)]


@pytest.mark.parametrize(
    "line",
    [
        *(f"{start}{x} 0" for x in [*EXTREMES, 2**64 + 1] for start in ("", "d ")),
        *["", "d", "d ", "1", "1 0 2 0", "0 0", "1.0 0", "x 0", "d d 1 0", "1\0 0"],
        pytest.param("9" * 5000 + " 0", id="5000 digits"),
    ],
)
def test_a_malformed_line_is_rejected_wherever_it_stands(line):
    clauses, proof = [[1, 2], [1, -2], [-1, 2], [-1, -2]], ["1 0", "0"]
    for at in range(3):
        with pytest.raises(Rejection, match=f"line {at + 1} "):
            check_refutation(VARIABLES, clauses, [*proof[:at], line, *proof[at:]])


def test_the_lemma_that_fails_is_named_however_late_it_comes():
    for padding in (0, 1998, 1999, 5000):
        with pytest.raises(Rejection, match=f"line {padding + 1} of the refutation does not"):
            check_refutation(2, [[1, 2]], ["1 2 0"] * padding + ["1 0", "0"])


def test_no_jumble_of_lemmas_and_deletions_refutes_a_satisfiable_formula():
    """Literals repeat and clash, and the lemmas are those that the checker lets pass."""
    rng, passed = random.Random(1), 0
    for _ in range(60):
        true = [rng.choice([-x, x]) for x in range(1, VARIABLES + 1)]
        clauses = [[*random_clause(rng, rng.randint(1, 3)), rng.choice(true)] for _ in range(40)]
        lines, known = [], list(clauses)
        for _ in range(40):
            deletes = rng.random() < 0.2
            clause = rng.choice(known) if deletes else random_clause(rng, rng.randint(1, 6))
            line = "d " * deletes + " ".join(map(str, [*clause, 0]))
            with pytest.raises(Rejection) as caught:
                check_refutation(VARIABLES, clauses, [*lines, line, "0"])
            if f"line {len(lines) + 2} " in str(caught.value):
                assert set(clause) & set(true)
                lines.append(line)
                known.append(clause)
                passed += not deletes
    assert passed > 300


def checker_of(signed, starts, variables=VARIABLES):
    return Checker(variables, np.array(signed, np.int64), np.array(starts, np.int64), 2)


def test_the_compiled_checker_trusts_no_number():
    for literal in [0, *EXTREMES]:
        with pytest.raises(ValueError, match="names no variable"):
            checker_of([1, literal], [0, 2])
    for starts in [[], [0], [1, 2], [-1, 2], [0, 3], [0, -1, 2], *([0, x, 2] for x in EXTREMES)]:
        with pytest.raises(ValueError, match="clause"):
            checker_of([1, 2], starts)
    for variables in (-1, 2**62, 2**63 - 1):
        with pytest.raises(ValueError, match="number of variables"):
            checker_of([], [0], variables)
    for steps in ([1], [0, 0], [0, 1, 2], [2**63 - 1]):
        with pytest.raises(ValueError, match="out of turn"):
            checker_of([1, 2, 3, 4], [0, 2, 4]).replay(np.array(steps, np.int64))
    deletions = np.array([~0, ~1, ~2, -(2**63), 0, ~0, ~0, 1], np.int64)
    assert checker_of([1, 2, 3, 4], [0, 2, 4]).replay(deletions) == len(deletions)
