"""The rate of `toolkit batch` on all connected graphs of one size, which nauty's geng lists.

    python -m benchmarks.batch OEIS.json [--vertices 9] [--peer OTHER/bin/toolkit]

The counts by value are checked against A309524 in the given file. All rates include start-up.
"""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from toolkit.studies.tables import markdown

CPSAT_SAMPLE = 1000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("oeis", type=Path, metavar="OEIS.json")
    parser.add_argument("--vertices", type=int, default=9, choices=range(2, 10))
    parser.add_argument("--peer", metavar="COMMAND", help="another release's `toolkit`")
    options = parser.parse_args()
    if not (geng := shutil.which("geng") or shutil.which("nauty-geng")):
        parser.error("geng is not installed; it is part of nauty")
    published = json.loads(options.oeis.read_text())["A309524"]["rows"][str(options.vertices)]
    listing = subprocess.check_output([geng, "-cq", str(options.vertices)]).splitlines(True)
    sample = listing[:: max(1, len(listing) // CPSAT_SAMPLE)]

    two, counts = timed_batch(listing, "--workers", "2")
    one, counts_of_one = timed_batch(listing, "--workers", "1")
    loop, _ = timed_batch(sample, "--workers", "1", "--method", "cpsat")
    both, _ = timed_batch(sample, "--workers", "2", "--method", "cpsat")

    runs = [
        ("`auto`, two workers", listing, two),
        ("`auto`, one worker", listing, one),
        ("`cpsat`, two workers, a sample", sample, both),
        ("`cpsat`, one worker, a sample", sample, loop),
    ]
    if options.peer:
        timed_batch(sample, "--workers", "2", peer=options.peer)  # it may have a cache to fill
        rate, _ = timed_batch(listing, "--workers", "2", peer=options.peer)
        runs.append(("The peer, two workers", listing, rate))
    lines = [
        (name, f"{len(graphs):,}", f"{len(graphs) / rate:.1f}", f"{rate:,.0f}", f"{two / rate:.2f}")
        for name, graphs, rate in runs
    ]
    print(markdown(("Run", "Graphs", "Seconds", "Graphs a second", "First row's speed-up"), lines))
    # The sequence counts a path's vertices from 1, so its index is the number of edges.
    expected = {("optimal", edges): count for edges, count in enumerate(published) if count}
    agree = counts == counts_of_one == expected
    print(f"\nThe counts {'equal' if agree else 'DIFFER FROM'} A309524: {sorted(counts.items())}")
    sys.exit(0 if agree else 1)


def timed_batch(graphs: list[bytes], *options: str, peer: str = "") -> tuple[float, Counter]:
    """Graphs a second through a pipe, and the count by status and value."""
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "results.jsonl")
        program = [peer] if peer else [sys.executable, "-m", "toolkit"]
        command = [*program, "batch", "-", "--output", output, *options]
        began = time.monotonic()
        subprocess.run(command, input=b"".join(graphs), check=True, stderr=subprocess.DEVNULL)
        seconds = time.monotonic() - began
        with output.open() as lines:
            counts = Counter((line["status"], line["value"]) for line in map(json.loads, lines))
    return len(graphs) / seconds, counts


if __name__ == "__main__":
    main()
