"""Remove each check from the checker of proofs in turn, and see that a test then fails.

    python -m tests.toolkit.check.proof.remove_checks [PART OF A FILE'S NAME OR OF A CHECK ...]

It works on a copy of the project, takes some minutes, and exits with 1 if a check is not missed.
"""

import ast
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[4]
CHECKER = Path("toolkit/check/proof")
FILES = ("lemma/*.py", "folder.py", "lemmas.py", "chains.py", "restating.py", "trails.py")
LEMMA_TESTS, FOLDER_TESTS = "tests/toolkit/check/proof", "tests/toolkit/report/test_proofs.py"
CHECKS = ("require", "require_room", "refute_if")


def is_check(node):
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
        name = ast.unparse(node.value.func).rpartition(".")[2]
        return name in CHECKS or name.startswith(("_require_", "_check_"))
    return isinstance(node, ast.Raise)


def removals(text):
    """Each check's line and text, and the source without it."""
    lines = text.splitlines()
    for node in filter(is_check, ast.walk(ast.parse(text))):
        rest = [
            *lines[: node.lineno - 1],
            " " * node.col_offset + "pass",
            *lines[node.end_lineno :],
        ]
        yield node.lineno, ast.unparse(node), "\n".join(rest) + "\n"


def tests_for(path):
    """The likeliest first, as the first failure ends a run."""
    names = ["rows", "lemmas"] if "rows" in path.stem else ["lemmas", "rows"]
    near = [f"{LEMMA_TESTS}/test_{name}.py" for name in (*names, "restarts", "tables", "chains")]
    return [*near, FOLDER_TESTS] if path.parent.name == "lemma" else [FOLDER_TESTS, *near[::-1]]


def pytest_in(copy, tests):
    """Its exit code, which is 1 if a test has failed, and negative if a kernel has crashed."""
    line = [sys.executable, "-B", "-m", "pytest", "-xq", "--failed-first", *tests]
    environment = os.environ | {"PYTHONPATH": str(copy)}
    return subprocess.run(line, cwd=copy, env=environment, capture_output=True).returncode


def main(wanted):
    removed = unnoticed = 0
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / "project"
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "__pycache__"))
        if pytest_in(copy, tests_for(CHECKER)):
            sys.exit("the tests fail as it is")
        for path in (path for name in FILES for path in sorted((copy / CHECKER).glob(name))):
            text = path.read_text()
            for line, check, without in removals(text):
                if not wanted or any(part in f"{path.name} {check}" for part in wanted):
                    path.write_text(without)
                    removed += 1
                    code = pytest_in(copy, tests_for(path))
                    if code == 0 or code > 1:
                        unnoticed += 1
                        print(f"{path.name}:{line}: no test misses {check}", flush=True)
            path.write_text(text)
    print(f"{removed - unnoticed} of {removed} removals made a test fail")
    return unnoticed > 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
