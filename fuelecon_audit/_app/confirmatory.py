"""The reviewer's own files in a case. They belong to no round, and none is ever deleted."""

from __future__ import annotations

from collections.abc import Sequence

from .._api.auditing import prepare
from .._store.case_files import unnumbered
from .._store.cases import CaseFolder
from .._store.journal import Kind
from ..errors import AuditError, OutputError
from .uploads import Upload, harmless, numbered, require_files, save_durably
from .visits import Visit


def add(case: CaseFolder, uploads: Sequence[Upload], numbering: object, visit: Visit) -> None:
    """Each takes the place of an earlier file of its name. Either all are added, or none."""
    require_files(uploads, "your laboratory's")
    with case.reviewing() as (state, journal):
        names = [harmless(each.name) for each in uploads]
        kept = [name for name in state.confirmatory if unnumbered(name) not in names]
        added = _save(case, uploads, names)
        try:
            paths = [case.confirmatory / name for name in (*kept, *added)]
            prepare(round=case.arguments()._replace(confirmatory=paths, earlier=()))
        except AuditError:
            for name in added:
                (case.confirmatory / name).unlink()
            raise
        content = {"files": [*kept, *added], "numbered": numbering}
        journal.add(Kind.CONFIRMATORY, visit.who, state.rounds[-1].number, content)


def take_out(case: CaseFolder, name: str, numbering: object, visit: Visit) -> None:
    with case.reviewing() as (state, journal):
        if name in state.confirmatory:
            kept = [each for each in state.confirmatory if each != name]
            content = {"files": kept, "numbered": numbering}
            journal.add(Kind.CONFIRMATORY, visit.who, state.rounds[-1].number, content)


def _save(case: CaseFolder, uploads: Sequence[Upload], names: Sequence[str]) -> list[str]:
    try:
        case.confirmatory.mkdir(exist_ok=True)
        saved_as = numbered(names, [path.name for path in case.confirmatory.iterdir()])
        for upload, name in zip(uploads, saved_as, strict=True):
            save_durably(upload.stream, case.confirmatory / name)
    except OSError as error:
        raise OutputError(f"{case.confirmatory}: {error.strerror}. No file was added.") from None
    return saved_as
