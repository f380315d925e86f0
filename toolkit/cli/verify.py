"""`toolkit verify`."""

import sys
from pathlib import Path
from typing import Annotated

from toolkit.cli.common import Exit, GraphFile, Reading, tell
from toolkit.cli.parsing import Argument, Option
from toolkit.support.messages import printable

_BACKINGS = {
    "checked": "checked here, {}",
    "theorem": "rests on a theorem ({})",
    "solver": "rests on a solver's word ({})",
}
_EXITS = {"accepted": Exit.OK, "rejected": Exit.REJECTED, "inconclusive": Exit.INCONCLUSIVE}


def verify(
    file: GraphFile,
    result: Annotated[
        Path, Argument(metavar="RESULT.json", help="From `solve --output` or `classify --json`.")
    ],
    reading: Reading,
    strict: Annotated[
        bool, Option("--strict", help="Exit with 3 unless every claim was checked here.")
    ] = False,
    proof: Annotated[Path | None, Option(metavar="DIR", help="The proof, if it has moved.")] = None,
) -> None:
    """Check a saved result against its graph, with code that shares nothing with the solvers."""
    from toolkit.pipeline import verify_saved

    verdict = verify_saved(file, result, reading.keywords(), strict, proof)
    for note in verdict.notes:
        tell(f"Note: {note}")
    for claim in verdict.claims:
        print(printable(f"{claim.statement}: {_BACKINGS[claim.backing].format(claim.basis)}"))
    reason = f": {verdict.reason}" if verdict.reason else ""
    print(printable(verdict.outcome.capitalize() + reason))
    sys.exit(_EXITS[verdict.outcome])
