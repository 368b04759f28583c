"""Writes a file that the user asked for whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from forewarn.errors import ForewarnError


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """Gives a temporary path to write, which becomes `target` if all goes well."""
    draft = target.with_name(f".{target.stem}.{os.getpid()}{target.suffix}")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield draft
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise ForewarnError(f"{target} cannot be written: {error.strerror or error}") from error
