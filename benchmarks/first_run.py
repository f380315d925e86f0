"""The very first `toolkit solve` after an install, against `python -c "import numpy, typer"`.

    python -m benchmarks.first_run GRAPH [--rounds 9]

The project is installed into a new environment. Each round runs a new read-only copy of it with
no home folder, so that nothing which an earlier run left behind can help. It needs Linux or macOS.
"""

import argparse
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).parents[1]
PACKAGES = "toolkit", "formulations", "polytime"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("graph", type=Path)
    parser.add_argument("--rounds", type=int, default=9)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        home = Path(scratch, "environment")
        subprocess.run([sys.executable, "-m", "venv", home], check=True)
        subprocess.run([home / "bin/pip", "install", "-q", ROOT], check=True)
        (library,) = home.glob("lib/python*/site-packages")
        megabytes = sum(file.stat().st_size for file in library.rglob("*")) / 1e6
        subprocess.run([home / "bin/pip", "install", "-q", "typer"], check=True)
        ours, peer = [], []
        for attempt in range(options.rounds):
            copy = read_only_copy(library, Path(scratch, str(attempt)))
            peer.append(timed([home / "bin/python", "-c", "import numpy, typer"], copy))
            ours.append(timed([home / "bin/toolkit", "solve", options.graph.resolve()], copy))
    first, imports = statistics.median(ours), statistics.median(peer)
    print(f"First run {first:.3f} s, the imports {imports:.3f} s: {first / imports:.2f} times.")
    print(f"Medians of {options.rounds}. The environment takes {megabytes:.0f} MB.")


def read_only_copy(library: Path, copy: Path) -> Path:
    for package in PACKAGES:
        shutil.copytree(library / package, copy / package)
    for path in (copy, *copy.rglob("*")):
        path.chmod(0o555)
    return copy


def timed(command: list[str | Path], packages: Path) -> float:
    environment = {"HOME": "/nonexistent", "PYTHONPATH": str(packages)}
    began = time.perf_counter()
    subprocess.run(command, env=environment, cwd=packages, check=True, capture_output=True)
    return time.perf_counter() - began


if __name__ == "__main__":
    main()
