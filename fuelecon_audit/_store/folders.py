"""Telling the files of a submission from those of its review, which a folder may hold too."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

import attrs

from .._model.ledger import Account
from .._model.notices import Notice
from .._review import codes
from .._submission.files import File, StrPath, open_files, sheets_of
from .._submission.headers import Layout
from .._submission.recognition import Recognizer
from .._submission.routing import SheetRouter
from .._topics import all_layouts, load_registry
from ..errors import InputError
from . import decisions, own_headers
from .authorship import Authorship, authorship
from .provenance import signs_of, signs_of_sources
from .superseded import read_exclusions, round_among

_ROLES = {
    decisions.LAYOUT: "it holds decisions, which count only when it is given with --dispositions",
    own_headers.LAYOUT: "it names columns, which count only when it is given with --columns",
}
# Decisions are few, and looking for them in a large file would read it twice.
_MOST_BYTES_OF_DECISIONS = 200_000


def submitted_files(paths: Iterable[StrPath]) -> tuple[list[File], list[Notice]]:
    """A folder may also hold the reports and decisions of its own review. Each is named."""
    paths = list(paths)
    round = round_among(paths)
    files = open_files([*round.files, *paths] if round else paths)
    exclusions = read_exclusions(round) if round else None
    roles = exclusions.left_out if exclusions else review_files(files)
    notices = [Notice(codes.LEFT_OUT, f"{name} was left out: {r}.") for name, r in roles.items()]
    return [file for file in files if file.name not in roles], notices


def review_files(files: Sequence[File]) -> dict[str, str]:
    """Return those that are no part of the submission, each with what it is."""
    roles = {file.name: role for file in files if file.enclosed and (role := _role(file, files))}
    return roles if len(roles) < len(files) else {}  # what stands alone is the submission


def _role(file: File, files: Sequence[File]) -> str:
    """Return what the file is, if it is no part of the submission."""
    data = file.data
    if authorship(io.BytesIO(data)) is not Authorship.NOT_OURS:
        # An unedited marked workbook is data too, unless it only repeats the files beside it.
        sources = signs_of_sources(data)
        beside = (signs_of(other.describe()) for other in files if other is not file)
        is_data = sources is not None and all(map(sources.isdisjoint, beside))
        return "" if is_data else "this program wrote it"
    is_small = len(data) < _MOST_BYTES_OF_DECISIONS
    if is_small and (found := set(_tables(file, list(_ROLES)))):
        others = all_layouts(load_registry(third_party=False))
        if set(_tables(file, [*_ROLES, *others], nearly=True)) == found:
            return _ROLES[found.pop()]
    return ""


def _tables(file: File, layouts: Sequence[Layout], nearly: bool = False) -> Iterator[Layout]:
    """Yield those that begin near the top of each sheet, and with `nearly` those that nearly do."""
    recognizer = Recognizer(layouts)
    with suppress(InputError):
        for sheet in sheets_of(file, recognizer.knows, []):
            top = attrs.evolve(sheet, rows=islice(sheet.rows, 1000))
            router = SheetRouter(top, recognizer, Account(file.name), []).read()
            yield from (table.layout for table in router.tables)
            yield from (header.layout for header in router.unreadable if nearly)
