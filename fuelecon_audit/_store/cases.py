"""A case: a folder of the submitted files, round by round, with its journal and its documents."""

from __future__ import annotations

import os
import secrets
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

import attrs

from .._model.checks import Disposition
from .._model.history import NumberedItem
from .._model.text import key
from .._submission.files import File, StrPath
from ..errors import AuditError, InputError, OutputError
from . import case_format_1, case_views
from .atomic import whole_or_nothing
from .case_files import ABOUT, COLUMNS, FORMAT, JOURNAL, MARK, Round, damaged, read_json
from .case_state import CaseState, RoundState, scope_of
from .digests import digest_of
from .earlier import UNREADABLE
from .journal import Entry, Kind, Transaction, read_entries, transaction

_last_read: dict[Path, CaseState] = {}
"""A page asks for its case's state several times, and one accepted gap can be 2,000 entries."""


@attrs.frozen
class KeptResults:
    """Where a round keeps its results for one choice of manufacturer, under its decisions."""

    round: Round
    state: RoundState
    manufacturers: Sequence[str]
    digest: str
    """Of the choice, and of all that the reviewer gave in this round and in those before it."""

    @property
    def _path(self) -> Path:
        choice = _digest(sorted(map(key, self.manufacturers)))
        return self.round.folder / "audits" / f"{choice}-{self.digest}.json"

    def find(self) -> Path | None:
        if self._path.is_file():
            return self._path
        if self.state.is_migrated and case_format_1.has_results_for(
            self.round, self.state, self.manufacturers
        ):
            return self.round.results
        return None

    def keep(self, results: bytes) -> None:
        """They can be worked out again, so it is no fault if they cannot be written."""
        with suppress(OSError, OutputError):
            self._path.parent.mkdir(exist_ok=True)
            with whole_or_nothing(self._path) as stream:
                stream.write(results)
            choice = self._path.name.partition("-")[0]
            for outdated in set(self._path.parent.glob(f"{choice}-*")) - {self._path}:
                outdated.unlink()


class Arguments(NamedTuple):
    """What `audit` takes for one round."""

    files: list[Any]
    confirmatory: list[Path]
    decisions: tuple[Disposition, ...]
    numbered: tuple[NumberedItem, ...]
    columns: File | None
    manufacturers: list[str]
    kept: KeptResults
    earlier: tuple[Arguments, ...]
    """Those of the rounds before it, in order, for the same manufacturers."""
    state: CaseState


@attrs.frozen
class CaseFolder:
    folder: Path
    id: str | None = None
    """If it is given, another case that has taken this folder's name is refused."""

    @property
    def journal(self) -> Path:
        return self.folder / JOURNAL

    @property
    def columns(self) -> Path:
        return self.folder / COLUMNS

    @property
    def confirmatory(self) -> Path:
        return self.folder / "confirmatory"

    @property
    def rounds(self) -> list[Round]:
        return [self.round(each.number) for each in self.state().rounds]

    def round(self, number: int) -> Round:
        return Round(self.folder / f"round-{number}")

    @property
    def is_writable(self) -> bool:
        paths = (path for path in (self.folder, self.journal) if path.exists())
        return all(os.access(path, os.W_OK) and path.stat().st_mode & 0o222 for path in paths)

    def details(self) -> dict[str, str]:
        return self.state().details

    def state(self) -> CaseState:
        """Read it, and write nothing. Until it is migrated, a case of format 1 has a blank id."""
        format = self._format()
        return self._folded(
            read_entries(self.journal, self._known) or self._of_format_1(format, "")
        )

    def stored_id(self) -> str:
        """Return the journal's, or a blank if it has none, without reading all of it."""
        first = read_entries(self.journal, most=1)
        return self._checked(self._state_of(first)).id

    def begin(self, who: str, details: dict[str, str]) -> None:
        """Start the journal of a new case."""
        with transaction(self.journal) as journal:
            journal.add(Kind.BEGUN, who, None, {"id": _new_id()})
            journal.add(Kind.DETAIL, who, None, details)

    @contextmanager
    def writing(self) -> Iterator[tuple[CaseState, Transaction]]:
        """Lock the case against every thread and process. A case of format 1 is migrated first."""
        if not self.is_writable:
            raise OutputError("This case is read-only. To work on it, copy its folder.")
        if not (self.journal.exists() and self.journal.stat().st_size):
            self.state()  # a folder that is damaged or gone gets no journal
        format = self._format()
        with transaction(self.journal, self._known) as journal:
            if not journal.entries:
                for each in self._of_format_1(format, _new_id()):
                    at = None if each.kind is Kind.MIGRATED else each.at
                    journal.add(each.kind, each.who, each.round, each.content, at)
            yield self._folded(list(journal.entries)), journal
        # The other files follow only what is safely in the journal, and in the order of its saves.
        with suppress(AuditError), transaction(self.journal, journal.entries) as latest:
            case_views.refresh(self.folder, self._folded(latest.entries))

    @contextmanager
    def reviewing(self) -> Iterator[tuple[CaseState, Transaction]]:
        """As `writing`, for what could change the outcome."""
        with self.writing() as (state, journal):
            state.require_open()
            yield state, journal

    def arguments(self, manufacturers: Sequence[str] = ()) -> Arguments:
        """Return those of the last round, for these manufacturers or else the one in Details."""
        state = self.state()
        if not state.rounds:
            raise InputError(f"{self.folder}: the case has no files yet. Add them in the app.")
        chosen = [name for name in manufacturers or [state.details.get("manufacturer", "")] if name]
        found: list[Arguments] = []
        digest = ""
        for own in state.rounds:
            round = self.round(own.number)
            if not round.submitted.is_dir():
                raise damaged(round.submitted)
            columns = None if own.columns is None else File(COLUMNS, own.columns)
            digest = _digest(digest, own.number, own.columns, own.confirmatory, own.rows)
            numbered = tuple(own.numbered.get(scope_of(chosen), {}).values())
            digest = _digest(digest, numbered) if numbered else digest
            kept = KeptResults(round, own, chosen, digest)
            ours = [self.confirmatory / name for name in own.confirmatory]
            given = ours, own.dispositions, numbered, columns
            found.append(Arguments(round.files, *given, chosen, kept, tuple(found), state))
        return found[-1]

    def _format(self) -> int | None:
        """Return what `case.json` states, if it can be read. A journal can do without it."""
        try:
            format = read_json(self.folder / ABOUT).get(MARK)
        except InputError:
            return None
        if not isinstance(format, int):
            return None
        if format > FORMAT:
            newer = "a newer fuelecon-audit wrote it. Upgrade to open it."
            raise InputError(f"{self.folder / ABOUT}: {newer}")
        return format

    def _of_format_1(self, format: int | None, id: str) -> list[Entry]:
        if format != 1:
            raise damaged(self.journal if format else self.folder / ABOUT)
        try:
            return case_format_1.entries_of(self.folder, id)
        except OSError as error:
            raise damaged(Path(error.filename or self.folder)) from None

    @property
    def _known(self) -> Sequence[Entry]:
        last = _last_read.get(self.folder)
        return last.entries if last else ()

    def _folded(self, entries: Sequence[Entry]) -> CaseState:
        state = _last_read.get(self.folder)
        if state is None or state.entries != entries:
            state = self._state_of(entries)
            _last_read.clear()
            _last_read[self.folder] = state
        return self._checked(state)

    def _state_of(self, entries: Sequence[Entry]) -> CaseState:
        try:
            return CaseState(entries)
        except UNREADABLE:
            raise damaged(self.journal) from None

    def _checked(self, state: CaseState) -> CaseState:
        if self.id not in (None, state.id):
            raise another_case()
        return state


def another_case() -> InputError:
    return InputError("This page is of a case that is no longer in that folder. Open Cases.")


def case_at(paths: Sequence[StrPath]) -> CaseFolder | None:
    """Return the case, even a damaged one, if that is all that these paths name."""
    if len(paths) != 1:
        return None
    case = CaseFolder(Path(paths[0]))
    about = case.folder / ABOUT
    if case.round(1).submitted.is_dir() and (about.exists() or case.journal.exists()):
        return case
    if not about.is_file():
        return None
    with about.open("rb") as stream:
        return case if MARK.encode() in stream.read(200) else None


def _new_id() -> str:
    return secrets.token_hex(16)


def _digest(*parts: object) -> str:
    return digest_of(parts, 16)
