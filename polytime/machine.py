"""The cores and the memory that this process may use, within the limits of its container."""

import functools
import math
import os
import re
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import NamedTuple

_AMPLE_BYTES = 4e9  # what the methods' caps on memory are made for
_RESERVED_BYTES = 0.3e9  # for Python and the libraries
_LEAST_SHARE = 1 / 64  # of a cap: small graphs need their tables wherever they run

_allowance = math.inf


class Limits(NamedTuple):
    cores: float
    memory: float  # in bytes


def cores() -> int:
    """Those that the process may run on, or its quota rounded up if that is less."""
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return math.ceil(min(allowed or 1, container().cores))


def memory() -> float:
    """In bytes; infinite if the system does not tell."""
    return min(_installed_memory(), container().memory, _allowance)


def allow_memory(size: float) -> None:
    """Leave this process only so many bytes, as others work beside it."""
    global _allowance
    _allowance = size


def scaled(cap: float) -> int:
    """A cap on the size of a table, lowered in proportion where memory is short."""
    share = (memory() - _RESERVED_BYTES) / (_AMPLE_BYTES - _RESERVED_BYTES)
    return int(cap * max(_LEAST_SHARE, min(share, 1)))


@functools.cache
def container(root: str = "/") -> Limits:
    """The tightest limits of the process's control groups, of version 1 or 2; else infinite."""
    quota = size = math.inf
    for group in _groups(Path(root)):
        for name in "memory.max", "memory.high", "memory.limit_in_bytes":
            size = min([size, *_positive(_read(group / name).split())])
        # Version 1 also tells the limit of the groups above, which a container cannot see.
        inherited = re.findall(r"hierarchical_memory_limit (\d+)", _read(group / "memory.stat"))
        size = min([size, *_positive(inherited)])
        for names in ["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]:
            match _positive(" ".join(_read(group / name) for name in names).split()):
                case [time, period]:
                    quota = min(quota, time / period)
    return Limits(quota, size)


def _groups(root: Path) -> Iterator[Path]:
    """The folders of the process's groups, and of those above them."""
    places: dict[str, PurePosixPath] = {}  # by controller, which is "" in version 2
    for controllers, place in re.findall(r"(?m)^\d+:(.*?):(.*)", _read(root / "proc/self/cgroup")):
        places |= dict.fromkeys(controllers.split(","), PurePosixPath(place))
    mounts = r"(?m)^\S+ \S+ \S+ (\S+) /(\S*) .* - cgroup(2?) \S+ (\S+)"
    for top, folder, is_v2, options in re.findall(mounts, _read(root / "proc/self/mountinfo")):
        top, folder = _unescaped(top), root / _unescaped(folder)
        for controller in places.keys() & ({""} if is_v2 else {"cpu", "memory"}):
            place = places[controller]
            if (is_v2 or controller in options.split(",")) and ".." not in place.parts:
                below = place.relative_to(top) if place.is_relative_to(top) else PurePosixPath()
                yield from (folder / step for step in (below, *below.parents))


@functools.cache
def _installed_memory() -> float:
    try:
        pages, page_size = os.sysconf("SC_PHYS_PAGES"), os.sysconf("SC_PAGE_SIZE")
    except (AttributeError, OSError, ValueError):
        return math.inf
    return pages * page_size if pages > 0 else math.inf


def _positive(words: list[str]) -> list[int]:
    """No limit is written as "max" or -1."""
    return [int(word) for word in words if word.isdecimal() and int(word)]


def _unescaped(path: str) -> str:
    return re.sub(r"\\([0-7]{3})", lambda code: chr(int(code[1], 8)), path)


def _read(path: Path) -> str:
    try:
        return os.fsdecode(path.read_bytes())
    except OSError:
        return ""
