"""In CI, only the tests of the shared data may skip, and only where that is absent."""

import os
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

TESTS = """
import pytest
from tests.support.shared import NO_DATA, needs_shared

def test_plain(): pass

@pytest.mark.skipif(True, reason="needs a program")
def test_marked(): pass

def test_inside(): pytest.skip("needs a program")

def test_library(): pytest.importorskip("absent_library")

@needs_shared
def test_data(): pass

def test_excuse(): pytest.skip(NO_DATA)
"""
LACKING = {"test_marked", "test_inside", "test_library", "test_module"}


@pytest.mark.parametrize(
    ("plugin", "data", "failed", "skipped"),
    [
        ([], "absent", set(), {*LACKING, "test_data", "test_excuse"}),
        (["-p", "tests.support.no_skips"], "absent", LACKING, {"test_data", "test_excuse"}),
        (["-p", "tests.support.no_skips"], ".", {*LACKING, "test_excuse"}, set()),
    ],
)
def test_which_skips_fail(plugin, data, failed, skipped, tmp_path):
    (tmp_path / "test_functions.py").write_text(TESTS)
    (tmp_path / "test_module.py").write_text("import pytest; pytest.importorskip('absent_library')")
    environment = os.environ | {
        "PYTHONPATH": str(Path(__file__).parents[1]),
        "PYTEST_ADDOPTS": "--continue-on-collection-errors --junit-xml=report.xml",
        "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
        "TOOLKIT_SHARED": str(tmp_path / data),
    }
    command = [sys.executable, "-m", "pytest", *plugin]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True)
    report = ElementTree.parse(tmp_path / "report.xml")

    def having(*tags):
        return {case.get("name") for tag in tags for case in report.iterfind(f".//*[{tag}]")}

    assert (having("failure", "error"), having("skipped")) == (failed, skipped)
    assert done.returncode == bool(failed)
