"""A case: a folder of the submitted files, round by round, with the decisions and the documents."""

from __future__ import annotations

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import attrs

from .._submission.files import StrPath
from ..errors import InputError
from .atomic import whole_or_nothing

FORMAT = 1
_MARK = "fuelecon_audit_case"


class Arguments(NamedTuple):
    """What `audit` takes for one round."""

    files: list[Any]
    dispositions: list[Path]
    previous: Path | None
    columns: Path | None
    manufacturers: list[str]


@attrs.frozen
class Round:
    folder: Path

    @property
    def number(self) -> int:
        return int(self.folder.name.removeprefix("round-"))

    @property
    def submitted(self) -> Path:
        return self.folder / "submitted"

    @property
    def decisions(self) -> Path:
        return self.folder / "decisions.json"

    @property
    def results(self) -> Path:
        return self.folder / "results.json"

    @property
    def files(self) -> list[Path]:
        """A zip archive is unpacked only when it is named, and not as part of a folder."""
        return [*sorted(self.submitted.glob("*.zip")), self.submitted]


@attrs.frozen
class CaseFolder:
    folder: Path

    @property
    def columns(self) -> Path:
        return self.folder / "columns.csv"

    @property
    def rounds(self) -> list[Round]:
        names = (path for path in self.folder.glob("round-*") if path.name[6:].isdecimal())
        return sorted(map(Round, names), key=lambda each: each.number)

    def details(self) -> dict[str, str]:
        path = self.folder / "case.json"
        stored = read_json(path)
        if not isinstance(stored.get(_MARK), int):
            raise InputError(f"{path}: it does not describe a case. Restore it from a copy.")
        if stored.pop(_MARK) > FORMAT:
            raise InputError(f"{path}: a newer fuelecon-audit wrote it. Upgrade to open it.")
        return {name: str(value) for name, value in stored.items()}

    def save_details(self, details: dict[str, str]) -> None:
        write_json(self.folder / "case.json", {_MARK: FORMAT, **details})

    def arguments(self, at: int = -1) -> Arguments:
        """Return those of one round, which is compared with the last one that could be audited."""
        rounds, maker = self.rounds, self.details().get("manufacturer")
        if not rounds:
            raise InputError(f"{self.folder}: the case has no files yet. Add them in the app.")
        own, earlier = rounds[at], [each.results for each in rounds[:at] if each.results.exists()]
        return Arguments(
            own.files,
            [own.decisions] if own.decisions.exists() else [],
            earlier[-1] if earlier else None,
            self.columns if self.columns.exists() else None,
            [maker] if maker else [],
        )


def case_at(paths: Sequence[StrPath]) -> CaseFolder | None:
    """Return the case, if that is all that these paths name."""
    about = Path(paths[0], "case.json") if len(paths) == 1 else None
    if about is None or not about.is_file():
        return None
    with about.open("rb") as stream:
        return CaseFolder(about.parent) if _MARK.encode() in stream.read(200) else None


def read_json(path: Path) -> dict[str, Any]:
    try:
        return dict(json.loads(path.read_bytes()))
    except (OSError, ValueError, TypeError):
        raise InputError(f"{path}: it is missing or damaged. Restore it from a copy.") from None


def write_json(path: Path, content: dict[str, Any]) -> None:
    with whole_or_nothing(path, durably=True) as stream:
        stream.write(json.dumps(content, indent=1).encode() + b"\n")
