"""A plugin's failure is one sentence in the results. Its author can ask for the traceback too."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_MOST = 5
_collected: ContextVar[list[str] | None] = ContextVar("tracebacks", default=None)


@contextmanager
def collecting_tracebacks() -> Iterator[list[str]]:
    """Give a list to which the first few distinct ones are added, and to any outer list too."""
    outer, own = _collected.get(), list[str]()
    token = _collected.set(own)
    try:
        yield own
    finally:
        _collected.reset(token)
        if outer is not None:
            outer += (each for each in own if each not in outer)


def keep_traceback(error: BaseException) -> None:
    collected = _collected.get()
    if collected is not None and len(collected) < _MOST and error.__traceback__:
        import traceback

        text = "".join(traceback.format_exception(error))
        if text not in collected:
            collected.append(text)
