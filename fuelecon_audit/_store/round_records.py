"""Reading the records of a round, without auditing them."""

from __future__ import annotations

from collections.abc import Mapping
from decimal import localcontext
from pathlib import Path
from typing import NamedTuple

from .._host.registry import Registry
from .._model.numbers import CONTEXT
from .._model.superseded import Superseded
from .._submission.files import open_files
from .._submission.live import LiveRecords, read_live
from .._submission.recognition import Recognizer
from .._topics import all_layouts
from ..errors import InputError
from . import decisions
from .case_files import Round
from .folders import review_files
from .superseded import read_exclusions


class RoundRecords(NamedTuple):
    live: LiveRecords
    superseded: tuple[Superseded, ...]
    left_out: Mapping[str, str]
    """The files that are the review's own, each with what it is."""


def read_round(round: Round, registry: Registry, columns: Mapping[str, str]) -> RoundRecords:
    """Return the records that count in it. `columns` are the case's choices for headers.

    A round whose audit was refused gives the records that could be read.
    """
    files = open_files(path for path in round.files if path.is_dir() or _opens(path))
    superseded, left_out = read_exclusions(round) or ((), review_files(files))
    submitted = [file for file in files if file.name not in left_out]
    recognizer = Recognizer(
        [decisions.LAYOUT, *all_layouts(registry)], columns, registry.fuel_names
    )
    with localcontext(CONTEXT):
        return RoundRecords(read_live(submitted, recognizer, superseded), superseded, left_out)


def _opens(archive: Path) -> bool:
    """One that does not is still found in its folder, as a file that cannot be read."""
    try:
        open_files([archive])
    except InputError:
        return False
    return True
