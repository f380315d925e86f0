"""Files of the kinds that people post, each with the value that its author means."""

import csv
import json

import pytest

from tests.support.commands import invoke
from tests.support.shared import SHARED, needs_shared

pytestmark = needs_shared

INPUTS = SHARED / "inputs"


def cases():
    lines = (INPUTS / "cases.tsv").read_text().splitlines() if SHARED.is_dir() else []
    rows = csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE)
    return [pytest.param(row, id=f"{row['file']} {row['flags']}") for row in rows]


@pytest.mark.parametrize("case", cases())
def test_the_value_is_the_one_that_was_meant(case, tmp_path):
    """A case expects a value, "value+note", or "value|refuse" where the file is ambiguous."""
    file, saved = str(INPUTS / case["file"]), tmp_path / "result.json"
    flags = [*case["flags"].split(), "--workers", "1", "--output", str(saved)]
    done = invoke("solve", file, *flags)
    if done.exit_code == 2 and case["expect"].endswith("|refuse"):
        assert "--" in done.stderr  # the option that settles it
        return
    assert done.exit_code == 0, done.output
    result = json.loads(saved.read_text())
    value = case["expect"].removesuffix("|refuse").removesuffix("+note")
    assert (result["status"], result["value"]) == ("optimal", int(value))
    if case["expect"].endswith("+note"):
        assert any("--directed" in note for note in result["notes"])
    assert invoke("verify", file, str(saved)).exit_code == 0
