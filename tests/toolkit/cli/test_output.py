"""Ctrl-C while a large result waits for a slow reader."""

import contextlib
import json
import os
import signal
import subprocess
import sys
from itertools import pairwise

import pytest

from tests.support.commands import ENVIRONMENT, PATIENCE, TOOLKIT

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs signals")

LABELS = [f"{number}{'x' * 50_000}" for number in range(10)]  # more than a pipe holds


@contextlib.contextmanager
def writing(command, folder, unbuffered=""):
    """The process, once it has written the brace that opens its result."""
    (folder / "g.csv").write_text("source,target\n" + "\n".join(map(",".join, pairwise(LABELS))))
    environment = ENVIRONMENT | {"PYTHONUNBUFFERED": unbuffered}
    line = [*TOOLKIT, command, "g.csv", "--json"]
    with subprocess.Popen(line, cwd=folder, env=environment, stdout=subprocess.PIPE) as process:
        try:
            assert os.read(process.stdout.fileno(), 1) == b"{"
            yield process
        finally:
            process.kill()


@pytest.mark.parametrize("command", ["solve", "batch"])
@pytest.mark.parametrize(("stop", "unbuffered"), [(signal.SIGINT, ""), (signal.SIGTERM, "1")])
def test_the_first_lets_it_finish(command, stop, unbuffered, tmp_path):
    with writing(command, tmp_path, unbuffered) as process:
        process.send_signal(stop)
        result = json.loads(b"{" + process.communicate(timeout=PATIENCE)[0])
    assert (process.returncode, sorted(result["path"])) == (130, LABELS)


@pytest.mark.parametrize("command", ["solve", "batch"])
def test_the_second_does_not_wait_for_the_reader(command, tmp_path):
    with writing(command, tmp_path) as process:
        process.send_signal(signal.SIGINT)
        process.send_signal(signal.SIGTERM)  # two of a kind could merge into one
        assert process.wait(PATIENCE) == 130
