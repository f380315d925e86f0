"""`toolkit solve`."""

import contextlib
import sys
from pathlib import Path
from typing import Annotated

from toolkit.cli.common import (
    AsJson,
    Exit,
    GraphFile,
    Question,
    Reading,
    Search,
    read_problem,
    tell_notes,
)
from toolkit.cli.live import LiveLine
from toolkit.cli.output import finishing, print_whole
from toolkit.cli.parsing import Option
from toolkit.errors import InputError
from toolkit.report.text import CAUSE, describe
from toolkit.result import Result
from toolkit.support.files import check_writable, write_text


def solve(
    file: GraphFile,
    question: Question,
    search: Search,
    reading: Reading,
    as_json: AsJson = False,
    output: Annotated[
        Path | None, Option(metavar="RESULT.json", help="Save the result, for `toolkit verify`.")
    ] = None,
    proof: Annotated[
        Path | None, Option(metavar="DIR", help="Save a proof that nothing is better.")
    ] = None,
    require_proof: Annotated[
        bool, Option("--require-proof", help="Exit with 3 unless optimal or infeasible.")
    ] = False,
) -> None:
    """Find a longest path, cycle or smallest path cover, and prove it."""
    live = LiveLine()
    settings = search.settings(proof=proof, progress=live.update)
    if output is not None:
        check_writable(output)
        if output.exists() and Path(file).exists() and output.samefile(file):
            raise InputError("the result would overwrite the graph", str(output))
    problem = read_problem(file, reading, question)

    from toolkit import pipeline

    with live:
        result = pipeline.solve(problem, settings)
    with finishing():
        # A cause is part of the report.
        tell_notes([note for note in result.notes if not note.startswith(CAUSE)], problem)
        try:
            if output is not None:
                write_text(output, result.to_json() + "\n")
        finally:
            with contextlib.suppress(BrokenPipeError):
                print_whole((result.to_json() if as_json else describe(result)) + "\n")
    code = exit_code(result, require_proof)
    if proof is not None and result.proof is None and code == Exit.OK:
        code = Exit.INCONCLUSIVE
    sys.exit(code)


def exit_code(result: Result, require_proof: bool) -> Exit:
    verdicts = (result.cross_check or {}).values()
    if "disagrees" in verdicts:
        return Exit.REJECTED
    if result.interrupted:
        return Exit.INTERRUPTED
    if (verdicts and "agrees" not in verdicts) or (require_proof and not result.proved):
        return Exit.INCONCLUSIVE
    return Exit.OK
