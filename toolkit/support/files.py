"""Output files: checked before the work starts, and written whole or not at all."""

import contextlib
import os
import secrets
import shutil
from collections.abc import Iterator
from pathlib import Path

from toolkit.errors import InputError


def check_writable(path: Path) -> None:
    """Raise an InputError now if `path` could not be written later."""
    with _as_input_error(path):
        if path.is_dir():
            raise InputError("cannot be written: it is a folder", str(path))
        if path.exists() and not os.access(path, os.W_OK):
            raise InputError("cannot be written: permission denied", str(path))
        if not _is_stream(path):
            probe = _draft_beside(path)
            probe.touch(exist_ok=False)
            probe.unlink()


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A draft file to write, which takes the place of `path` once the block has succeeded."""
    with _as_input_error(path):
        if _is_stream(path):
            yield path
            return
        draft = _draft_beside(path)
        try:
            yield draft
            with draft.open("rb+") as written:
                os.fsync(written.fileno())
            if path.exists():
                shutil.copymode(path, draft)
            draft.replace(path.resolve())
        finally:
            draft.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    with replacing(path) as draft:
        draft.write_text(text, encoding="utf-8")


def _is_stream(path: Path) -> bool:
    return path.exists() and not path.is_file()


def _draft_beside(path: Path) -> Path:
    return path.resolve().with_name(f".draft-{secrets.token_hex(4)}{path.suffix}")


@contextlib.contextmanager
def _as_input_error(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = (error.strerror or str(error)).lower()
        raise InputError(f"cannot be written: {cause}", str(path)) from None
