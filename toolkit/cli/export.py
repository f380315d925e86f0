"""`toolkit export`."""

from pathlib import Path
from typing import Annotated

from toolkit.cli.common import GraphFile, Question, Reading, read_problem, tell
from toolkit.cli.parsing import Option
from toolkit.errors import InputError
from toolkit.support.files import check_writable


def export(
    file: GraphFile,
    question: Question,
    reading: Reading,
    output: Annotated[
        Path, Option(metavar="MODEL", help="A .cnf (SAT), .wcnf (MaxSAT) or .pbtxt (CP-SAT).")
    ],
) -> None:
    """Write a complete model for another solver, with the map from variables to edges."""
    check_writable(output)
    if output.exists() and Path(file).exists() and output.samefile(file):
        raise InputError("the model would overwrite the graph", str(output))
    problem = read_problem(file, reading, question)

    from toolkit.write.models import export_model

    export_model(problem, output)
    tell(f"Wrote {output}")
