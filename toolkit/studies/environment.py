"""The hardware and the versions behind a measurement."""

import contextlib
import functools
import math
import platform
import re
from importlib import metadata
from pathlib import Path
from typing import Any

from polytime import machine
from toolkit.version import __version__


@functools.cache
def describe_environment() -> dict[str, Any]:
    memory = machine.memory()
    return {
        "processor": _processor(),
        "cores": machine.cores(),
        "memory": f"{round(memory / 2**30, 1):g} GB" if math.isfinite(memory) else "unknown memory",
        "system": f"{platform.system()} {platform.machine()}",
        "python": platform.python_version(),
        "toolkit": __version__,
        **{name: metadata.version(name) for name in ("numpy", "ortools", "python-sat")},
    }


def _processor() -> str:
    with contextlib.suppress(OSError):
        if model := re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()):
            return model[1]
    return platform.processor() or platform.machine()
