import subprocess
import sys
from pathlib import Path


def test_the_script_solves_with_a_method_switched_off(tmp_path):
    (tmp_path / "kite.txt").write_text("a b\nb c\nc a\nc d\n")
    (tmp_path / "suite.tsv").write_text("file\tflags\nkite.txt\t\n")
    arguments = tmp_path / "suite.tsv", "--output", tmp_path / "rows", "--without", "worms:lanes"
    command = [sys.executable, "-m", "benchmarks.ablation", *arguments]
    done = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    rows = [line.replace(" ", "").split("|")[1:3] for line in done.stdout.splitlines()[2:]]
    assert rows == [["nothing", "1"], ["worms:lanes", "1"]]
