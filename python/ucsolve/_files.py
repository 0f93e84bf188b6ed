"""What the modules that write files share."""

from __future__ import annotations

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ucsolve._core import InputError

PROGRAM = Path(__file__).parent / "bin" / "ucsolve"
AnyPath = str | os.PathLike[str]


@contextmanager
def replacing(file: Path) -> Iterator[Path]:
    """Gives a draft to write, which then takes the file's place in one step."""
    target = file.resolve()
    draft = target.with_name(f".ucsolve-{uuid.uuid4().hex}.tmp")
    try:
        yield draft
        with draft.open("rb") as written:
            os.fsync(written.fileno())
        draft.replace(target)
    except OSError as error:
        raise InputError(f"{file}: cannot be written: {error.strerror}.") from error
    finally:
        draft.unlink(missing_ok=True)


def needs_apostrophe(text: str) -> bool:
    """True for text that a spreadsheet would take for a formula, or trim."""
    return text.startswith(tuple("=+-@\r\n'")) or text != text.strip(" \t\u00a0")


def as_cell(text: str) -> str:
    return f"'{text}" if needs_apostrophe(text) else text
