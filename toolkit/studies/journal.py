"""A file of JSON lines that only grows, and that survives a kill in mid-line."""

import contextlib
import json
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

from toolkit.errors import InputError

_LINE_START = b'{"format": '


class Journal:
    """Read `entries` to its end before the first `append`."""

    def __init__(self, file: IO[bytes], name: str) -> None:
        self._file, self.name = file, name

    def entries(self, *required: str) -> Iterator[dict[str, Any]]:
        """What was written before, each with the required keys. A torn last line is removed."""
        self._file.seek(0)
        for number, line in enumerate(self._file, 1):
            whole = line.endswith(b"\n")
            if not whole and _LINE_START.startswith(line[: len(_LINE_START)]):
                self._file.truncate(self._file.tell() - len(line))
                return
            entry = None
            with contextlib.suppress(ValueError, RecursionError):
                entry = json.loads(line)
            if not (whole and isinstance(entry, dict) and all(key in entry for key in required)):
                cause = "this command did not write this line; choose another --output"
                raise InputError(cause, self.name, number)
            yield entry

    def append(self, lines: str) -> None:
        try:
            self._file.write(lines.encode())
            self._file.flush()
        except OSError as error:
            raise unwritable(self.name, error) from None


@contextlib.contextmanager
def open_journal(path: Path) -> Iterator[Journal]:
    try:
        file = path.open("a+b")
    except OSError as error:
        raise unwritable(str(path), error) from None
    try:
        _lock(file, str(path))
        yield Journal(file, str(path))
    finally:
        with contextlib.suppress(OSError):  # a failed write has been reported
            file.close()


def _lock(file: IO[bytes], name: str) -> None:
    try:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise InputError("another run is writing to it", name) from None
    except (ImportError, OSError):
        pass  # Windows and some network file systems have no such locks


def unwritable(name: str, error: OSError) -> InputError:
    return InputError(f"cannot be written: {(error.strerror or str(error)).lower()}", name)
