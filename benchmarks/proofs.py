"""What proofs cost: each row of a list is solved without one and with one, and then verified.

Times are those of whole commands, each in a new process. Rows are saved as they finish, and a
second call with the same folder goes on where the first stopped.
"""

import argparse
import csv
import json
import shutil
import subprocess
import sys
import time
from pathlib import Path
from statistics import geometric_mean

SHORTEST = 0.1  # seconds; a shorter time counts as this
PROVED = ("optimal", "infeasible")


def command(*words, folder, timeout=None):
    """The exit code, or None after the timeout, and the seconds."""
    began = time.monotonic()
    line = [sys.executable, "-m", "toolkit", *map(str, words)]
    try:
        code = subprocess.run(line, cwd=folder, capture_output=True, timeout=timeout).returncode
    except subprocess.TimeoutExpired:
        code = None
    return code, round(time.monotonic() - began, 3)


def measure(file, flags, folder, options):
    result, proof = options.output / "result.json", options.output / "proof"
    solve = ["solve", file, *flags.split(), "--output", result, "--workers", options.workers]
    limit = options.time_limit
    shutil.rmtree(proof, ignore_errors=True)
    result.unlink(missing_ok=True)
    row = {"file": file, "flags": flags}
    _, row["plain"] = command(*solve, "--time-limit", limit, folder=folder)
    row["status"] = json.loads(result.read_text())["status"] if result.exists() else "failed"
    if row["status"] in PROVED:
        row["alone"] = command("verify", file, result, "--strict", folder=folder)[0] == 0
    elif row["status"] == "failed" or not options.open_too:
        return row
    limit *= 3 if row["status"] in PROVED else 1
    _, row["proving"] = command(*solve, "--time-limit", limit, "--proof", proof, folder=folder)
    saved = json.loads(result.read_text())
    code, row["checking"] = command(
        "verify", file, result, "--strict", folder=folder, timeout=3 * limit
    )
    same = saved["status"] in PROVED or row["status"] not in PROVED
    row["checked"], row["rejected"] = same and code == 0, code == 1
    row["bytes"] = sum(path.stat().st_size for path in proof.glob("*"))
    return row | {"notes": [note for note in saved["notes"] if "pro" in note or "failed" in note]}


def line(row):
    cells = [
        f"{Path(row['file']).name} {row['flags']}".strip(),
        row["status"],
        f"{row['plain']:.2f}",
    ]
    if "proving" not in row:
        return "| " + " | ".join(cells) + " | | | | |"
    verdict = "REJECTED" if row["rejected"] else "yes" if row["checked"] else "no"
    cells += [f"{row['proving']:.2f}", f"{row['checking']:.2f}", f"{row['bytes'] / 1000:,.0f}"]
    return "| " + " | ".join([*cells, verdict]) + " |"


def summary(rows):
    optima = [row for row in rows if row["status"] in PROVED]
    checked = [row for row in optima if row["checked"]]
    alone = sum(row["alone"] for row in optima)
    text = f"{len(checked)} of {len(optima)} proved results pass `verify --strict` with their proof"
    text += f", and {alone} without one."
    if checked:
        proving, checking = (
            geometric_mean(max(row[key], SHORTEST) / max(row["plain"], SHORTEST) for row in checked)
            for key in ("proving", "checking")
        )
        text += f" In the geometric mean, solving with a proof takes {proving:.2f} times as long"
        text += f" as solving without, and checking {checking:.2f} times."
    return text


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("list", type=Path, help="a table with the columns file and flags")
    parser.add_argument("--output", type=lambda name: Path(name).resolve(), required=True)
    parser.add_argument("--time-limit", type=float, default=60, help="tripled for a proof")
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--only", default="", help="parts of file names, with commas")
    parser.add_argument(
        "--open-too", action="store_true", help="also prove the bounds of open rows"
    )
    options = parser.parse_args()
    options.output.mkdir(parents=True, exist_ok=True)
    journal = options.output / f"{options.list.stem}.jsonl"
    saved = map(json.loads, journal.read_text().splitlines() if journal.exists() else [])
    done, rows = {(row["file"], row["flags"]): row for row in saved}, []
    print("| Graph | Status | Solve, s | With proof, s | Check, s | Proof, kB | Accepted |")
    print("|---|---|---:|---:|---:|---:|---|")
    for entry in csv.DictReader(options.list.read_text().splitlines(), delimiter="\t"):
        key = entry["file"], entry["flags"]
        if any(part in entry["file"] for part in options.only.split(",")):
            if key not in done:
                done[key] = measure(*key, options.list.parent, options)
                with journal.open("a") as file:
                    file.write(json.dumps(done[key]) + "\n")
            rows.append(done[key])
            print(line(done[key]), flush=True)
    print("\n" + summary(rows))


if __name__ == "__main__":
    main()
