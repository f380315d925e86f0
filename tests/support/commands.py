"""The `toolkit` command, in a process of its own or in this one."""

import io
import json
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple
from unittest import mock

from toolkit import cli

ROOT = Path(__file__).parents[2]
TOOLKIT = [sys.executable, "-m", "toolkit"]
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT)}
PATIENCE = 300  # seconds


def run(*arguments, cwd, input=None, command=TOOLKIT, env=ENVIRONMENT):
    line = [*command, *map(str, arguments)]
    done = subprocess.run(
        line, cwd=cwd, env=env, input=input, capture_output=True, text=True, timeout=PATIENCE
    )
    assert "Traceback" not in done.stderr, done.stderr
    return done


class Invoked(NamedTuple):
    exit_code: int
    stdout: str
    stderr: str

    @property
    def output(self):
        return self.stderr + self.stdout


def invoke(*arguments, input=""):
    data = input.encode() if isinstance(input, str) else input
    stdin, stdout, stderr = (io.TextIOWrapper(io.BytesIO(b), "utf-8") for b in (data, b"", b""))
    code = 0
    with mock.patch.multiple(sys, stdin=stdin, stdout=stdout, stderr=stderr):
        try:
            cli.run(list(map(str, arguments)))
        except SystemExit as leaving:
            code = leaving.code or 0
    return Invoked(code, *(stream.detach().getvalue().decode() for stream in (stdout, stderr)))


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def json_lines(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def line_count(path):
    return path.read_bytes().count(b"\n") if path.exists() else 0
