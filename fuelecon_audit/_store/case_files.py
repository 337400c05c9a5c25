"""The names of the files in a case's folder, and reading and writing those that are JSON."""

from __future__ import annotations

import json
import re
from pathlib import Path
from typing import Any

import attrs

from .._model.text import key
from .._submission.files import File
from .._submission.makers import bare_name
from ..errors import InputError
from .atomic import whole_or_nothing
from .digests import digest_of

FORMAT = 2
MARK = "fuelecon_audit_case"
ABOUT, COLUMNS, JOURNAL = "case.json", "columns.csv", "journal.sqlite"
SUMMARY = ("headline", "outcome", "closure", "about", "open_for", "audited")
"""What `case.json` says of the last audit, for the list of cases. It is not in the journal."""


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

    def documents(self, manufacturer: str) -> Path:
        """Return the folder of those for one manufacturer or, with a blank, for the whole case."""
        if not manufacturer:
            return self.folder
        name = bare_name(manufacturer)
        letters = key(name)[:40]
        # Two long names may begin alike.
        end = "" if letters == name else digest_of(name, 8)
        return self.folder / f"for-{letters}{end}"

    @property
    def files(self) -> list[Path]:
        """A zip archive is unpacked only when it is named, and not as part of a folder."""
        return [*sorted(self.submitted.glob("*.zip")), self.submitted]


def rounds_in(folder: Path) -> list[Round]:
    """Return those that have a folder, whether or not the journal has them."""
    names = (path for path in folder.glob("round-*") if path.name[6:].isdecimal())
    return sorted(map(Round, names), key=lambda each: each.number)


def unnumbered(name: str) -> str:
    """Return it without the number that a case puts before the name of each file that it keeps."""
    return re.sub(r"^[0-9]+-", "", name)


def name_as_sent(file: File) -> str:
    """Outside a case, a number before the name is the sender's own."""
    if file.path is None:
        return file.name
    for folder in file.path.parents:
        if folder == Round(folder.parent).submitted and (folder.parent.parent / ABOUT).is_file():
            return unnumbered(file.name)
    return file.name


def read_json(path: Path) -> dict[str, Any]:
    try:
        return dict(json.loads(path.read_bytes()))
    except (OSError, ValueError, TypeError, RecursionError):
        raise damaged(path) from None


def write_json(path: Path, content: dict[str, Any], durably: bool = True) -> None:
    with whole_or_nothing(path, durably) as stream:
        stream.write(json.dumps(content, indent=1).encode() + b"\n")


def damaged(path: Path) -> InputError:
    return InputError(f"{path}: it is missing or damaged. Restore it from a copy.")
