"""Faults and doubts as plain values, for code that runs in worker processes without Polars."""

from typing import Literal, NamedTuple


class Finding(NamedTuple):
    severity: Literal["rejected", "warning"]
    code: str
    message: str
    place: str | None = None


class Unreadable(Exception):
    """A document is refused."""

    def __init__(self, code: str, message: str, place: str | None = None) -> None:
        super().__init__(code, message, place)
        self.finding = Finding("rejected", code, message, place)


def rejection_for(error: Exception) -> Finding:
    if isinstance(error, Unreadable):
        return error.finding
    if isinstance(error, OSError) and error.strerror:
        return Finding("rejected", "unreadable_file", f"the file cannot be read: {error.strerror}")
    # The error's own text is left out, since it may quote a signature or free text.
    message = f"reading failed unexpectedly ({type(error).__name__}); the file may be damaged"
    return Finding("rejected", "unexpected_error", message)
