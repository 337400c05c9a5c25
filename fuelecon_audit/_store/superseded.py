"""A round's `superseded.json`: what of its files no longer counts, as decided when it was added."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import attrs

from .._model.superseded import Superseded
from .._submission.files import StrPath
from ..errors import InputError
from .case_files import Round, read_json, write_json

_NAME, _FORMAT = "superseded.json", 1


class Exclusions(NamedTuple):
    sheets: tuple[Superseded, ...]
    left_out: Mapping[str, str]
    """The files that are the review's own, each with what it is."""


def round_among(paths: Iterable[StrPath]) -> Round | None:
    """Return the round, if exactly one round's `submitted` is among these paths."""
    folders = {path.resolve() for path in map(Path, paths) if path.is_dir()}
    rounds = [Round(folder.parent) for folder in folders if folder.name == "submitted"]
    rounds = [each for each in rounds if (each.folder / _NAME).exists() or _is_numbered(each)]
    return rounds[0] if len(rounds) == 1 else None


def _is_numbered(round: Round) -> bool:
    word, _, number = round.folder.name.partition("-")
    return word == "round" and number.isdecimal()


def superseded_in(paths: Iterable[StrPath]) -> tuple[Superseded, ...]:
    """Return what to drop when these paths are read. Only a round of a case has any."""
    round = round_among(paths)
    exclusions = read_exclusions(round) if round else None
    return exclusions.sheets if exclusions else ()


def read_exclusions(round: Round) -> Exclusions | None:
    """A first round has none, and nor has one of format 1."""
    path = round.folder / _NAME
    if not path.exists():
        return None
    stored = read_json(path)
    try:
        if stored["format"] > _FORMAT:
            raise InputError(f"{path}: a newer fuelecon-audit wrote it. Upgrade to open it.")
        left_out = {name: str(role) for name, role in stored["left_out"].items()}
        return Exclusions(tuple(map(superseded_from_json, stored["sheets"])), left_out)
    except (AttributeError, KeyError, TypeError, ValueError):
        raise InputError(f"{path}: it is damaged. Restore it from a copy.") from None


def write_exclusions(round: Round, exclusions: Exclusions) -> None:
    sheets = [attrs.asdict(each) for each in exclusions.sheets]
    content = {"format": _FORMAT, "left_out": dict(exclusions.left_out), "sheets": sheets}
    write_json(round.folder / _NAME, content)


def superseded_from_json(fields: Mapping[str, Any]) -> Superseded:
    return Superseded(
        str(fields["file"]),
        None if fields["sheet"] is None else str(fields["sheet"]),
        tuple(map(int, fields["replaced"])),
        tuple(map(int, fields["withdrawn"])),
        bool(fields["whole"]),
        bool(fields["transposed"]),
    )
