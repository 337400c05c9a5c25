"""A resubmission's files while they wait, in a hidden folder of the case, to be added or not."""

from __future__ import annotations

import os
import shutil
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager

import attrs

from .._model.text import printable
from .._store.case_files import Round, unnumbered
from .._store.cases import CaseFolder
from .._store.round_records import RoundRecords
from .._store.superseded import Exclusions, write_exclusions
from .._submission import limits
from .._submission.live import Record, Unread
from .._submission.resubmission import Resubmission
from . import rounds
from .uploads import Upload, copy_durably, harmless, numbered

_PREFIX = ".draft-"


@attrs.frozen
class Draft:
    case: CaseFolder
    name: str
    """The digest of the round that it follows, and then a random part."""

    @property
    def uploads(self) -> Round:
        return Round(self.case.folder / f"{_PREFIX}{self.name}")

    @property
    def follows(self) -> str:
        return self.name.partition("-")[0]

    @property
    def is_outdated(self) -> bool:
        return self.follows != rounds.last_round_digest(self.case)

    def remove(self) -> None:
        shutil.rmtree(self.uploads.folder, ignore_errors=True)


def new_draft(case: CaseFolder, uploads: Sequence[Upload]) -> Draft:
    draft = Draft(case, f"{rounds.last_round_digest(case)}-{os.urandom(8).hex()}")
    earlier = [path.name for path in case.rounds[-1].submitted.iterdir()]
    names = numbered([harmless(each.name) for each in uploads], carried=earlier)
    with rounds.hidden_round(case) as round:
        rounds.save_uploads(round, uploads, names)
        round.folder.rename(draft.uploads.folder)
    return draft


def drafts_of(case: CaseFolder) -> list[Draft]:
    folders = sorted(case.folder.glob(f"{_PREFIX}*"))
    return [Draft(case, folder.name.removeprefix(_PREFIX)) for folder in folders]


def waiting_drafts(case: CaseFolder) -> list[Draft]:
    """Return those that can still be added."""
    return [draft for draft in drafts_of(case) if not draft.is_outdated]


def find_draft(case: CaseFolder, name: str) -> Draft | None:
    """The name is only ever compared with those of the folders that exist."""
    return next((draft for draft in drafts_of(case) if draft.name == name), None)


@attrs.frozen(eq=False)
class ComparedDraft:
    draft: Draft
    last: Round
    earlier: RoundRecords
    sent: RoundRecords
    resubmission: Resubmission

    @contextmanager
    def as_round(self, withdrawn: Collection[Record | Unread]) -> Iterator[Round]:
        """Yield a hidden round of these files, and of the earlier ones that still hold anything."""
        sheets, live = self.resubmission.superseded(self.earlier.superseded, withdrawn)
        earlier = {printable(path.name): path for path in sorted(self.last.submitted.iterdir())}
        carried = {name: name for name in sorted(map(_outermost, live))}
        uploads = sorted(self.draft.uploads.submitted.iterdir())
        if len(carried) + len(uploads) > limits.FILES:
            raise limits.exceeded("The round", "files", limits.FILES)
        names = numbered(
            [unnumbered(path.name) for path in uploads],
            carried=list(carried),
            gone=[name for name in earlier if name not in carried],
        )
        renamed = {path.name: name for path, name in zip(uploads, names, strict=True)}
        left_out = _moved(self.earlier.left_out, carried) | _moved(self.sent.left_out, renamed)
        with rounds.hidden_round(self.draft.case) as round:
            for name in carried:
                copy_durably(earlier[name], round.submitted / earlier[name].name)
            for path in uploads:
                copy_durably(path, round.submitted / renamed[path.name])
            own = tuple(each for each in sheets if _outermost(each.file) in carried)
            write_exclusions(round, Exclusions(own, left_out))
            yield round


def _outermost(file: str) -> str:
    """Return the name of the archive that holds it, or else its own."""
    return file.partition("/")[0]


def _moved(roles: Mapping[str, str], new_names: Mapping[str, str]) -> dict[str, str]:
    """Return the roles of the files that are in the new round, under their names there."""
    return {
        new_names[outer] + file.removeprefix(outer): role
        for file, role in roles.items()
        if (outer := _outermost(file)) in new_names
    }
