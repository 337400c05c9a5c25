"""What a round of a case is compared with."""

from __future__ import annotations

import tempfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from .._run.run import Run
from .._store.earlier import EarlierAudit, read_previous
from ..errors import InputError
from .writing import to_json

if TYPE_CHECKING:
    from .._store.cases import Arguments

Prepare = Callable[["Arguments", Path | None], Run]
"""Reads one round, with the results that it is to be compared with."""


def last_audit(rounds: Sequence[Arguments], prepare: Prepare, keeping: bool) -> EarlierAudit:
    """Return that of the last of these rounds that can be audited, under its latest decisions.

    Results that the case does not hold are worked out, and with `keeping` are left in it.
    """
    at, previous, audit = _last_kept(rounds)
    if at == len(rounds):
        return audit
    with tempfile.TemporaryDirectory() as scratch:
        for round in rounds[at:]:
            try:
                # With no results before it, there is no earlier round to look for again.
                own = round if previous else round._replace(earlier=())
                result = prepare(own, previous).result()
            except InputError:
                continue  # its files were refused, or hold nothing of this manufacturer
            results = to_json(result).encode()
            if keeping:
                round.kept.keep(results)
            previous = Path(scratch, "results.json")
            previous.write_bytes(results)
        return read_previous(previous) if previous else EarlierAudit()


def _last_kept(rounds: Sequence[Arguments]) -> tuple[int, Path | None, EarlierAudit]:
    """Return how many of the rounds the latest stored results cover, and those results."""
    for count in range(len(rounds), 0, -1):
        if path := rounds[count - 1].kept.find():
            with suppress(InputError):
                return count, path, read_previous(path)
    return 0, None, EarlierAudit()
