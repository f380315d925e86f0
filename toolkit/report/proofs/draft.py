"""A proof is written beside its folder's contents, and takes their place only once it is whole."""

import contextlib
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

from toolkit.check.proof.drat_folder import FILES
from toolkit.check.proof.folder import LEMMA, MANIFEST
from toolkit.errors import InputError

NOTHING_TO_PROVE = "no proof was written, as a better answer exists"


def check_folder(directory: str | os.PathLike[str]) -> None:
    """Raise an InputError now if a proof could not be written there later."""
    with draft_in(Path(directory)):
        pass


@contextlib.contextmanager
def draft_in(folder: Path) -> Iterator[Path]:
    is_new = not os.path.lexists(folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".draft-", dir=folder) as draft:
            yield Path(draft).resolve()
    except OSError as error:
        cause = (error.strerror or str(error)).lower()
        raise InputError(f"cannot hold a proof: {cause}", str(folder)) from None
    finally:
        if is_new:
            with contextlib.suppress(OSError):
                folder.rmdir()  # only if it stayed empty


def publish(draft: Path, folder: Path) -> None:
    """The manifest goes first and comes last, as a folder without one is no proof."""
    if (folder / MANIFEST).exists():
        for old in (MANIFEST, *FILES, *(path.name for path in folder.glob(LEMMA.format("*")))):
            (folder / old).unlink(missing_ok=True)
    for path in sorted(draft.iterdir(), key=lambda path: path.name == MANIFEST):
        path.replace(folder / path.name)
