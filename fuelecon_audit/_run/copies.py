"""Choosing what of the submitted files may go back to the manufacturer, and under which names."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import PurePosixPath

from .._model.copies import Copies, SheetCopy
from .._model.rows import Source
from .._model.superseded import Superseded
from .._store.case_files import name_as_sent
from .._submission.copying import CopiedSheet
from .._submission.files import File, sheets_of
from .._submission.intake import MEMORY
from .._submission.recognition import Recognizer, holds_numbers
from .._submission.records import from_records
from .._submission.redacting import Redactor
from .._submission.sheets import HELP_SHEET, MARKS_SHEET, Sheet
from .._submission.superseding import numbers_of
from ..errors import InputError
from .row_filter import RowFilter

_SHARED_FILE = "the submitted file"
_UNCLAIMED = "Data of no clear manufacturer"


class Copier:
    def __init__(
        self, recognizer: Recognizer, chosen: RowFilter, superseded: Iterable[Superseded]
    ) -> None:
        self._recognizer, self._chosen = recognizer, chosen
        self._superseded = {each.place: each for each in superseded}
        self._own = chosen.own_records()
        self._names: dict[Source, str] = {}
        self._left_out: list[str] = []

    def copies(
        self, files: Sequence[File], in_memory: Mapping[str, Iterable[Mapping[str, object]]]
    ) -> Copies:
        chosen, sheets = self._chosen, list[SheetCopy]()
        for file in files:
            name = name_as_sent(file)
            self._names[Source(file.name)] = (
                name if self._may_show(file.name, name) else _SHARED_FILE
            )
            if chosen.has_file(file.name):
                sheets += self._of_file(file)
        if chosen.has_file(MEMORY):
            for name, rows in in_memory.items():
                sheets += self._of_sheet(from_records(MEMORY, name, rows), MEMORY)
        withheld = (account for account in chosen.ledger if account.file in chosen.private)
        has_figures = any(part.holds_numbers for account in withheld for part in account.parts)
        if has_figures or any(not row.table.published for row in chosen.unowned()):
            self._left_out.append(_UNCLAIMED)
        return Copies(sheets, self._names, self._left_out)

    def _may_show(self, file: str, name: str) -> bool:
        return file not in self._chosen.private and not self._chosen.names_a_stranger(name)

    def _of_file(self, file: File) -> list[SheetCopy]:
        name = self._names[Source(file.name)]
        try:
            sheets = sheets_of(file, self._recognizer.knows, [])
            return [copy for sheet in sheets for copy in self._of_sheet(sheet, name)]
        except InputError:  # the audit has said that it is no table
            gone = self._superseded.get(Source(file.name))
            if not (gone and gone.whole) and file.name not in self._chosen.private:
                self._left_out.append(name)
            return []

    def _of_sheet(self, sheet: Sheet, file_name: str) -> Iterator[SheetCopy]:
        chosen, place = self._chosen, Source(sheet.file, sheet.name)
        gone = self._superseded.get(place) or Superseded(sheet.file, sheet.name)
        if gone.whole or (sheet.file in chosen.private and place not in self._own):
            return
        copy = CopiedSheet(sheet, self._recognizer)
        tables = copy.router.tables
        # Results and decisions are the reviewer's.
        if tables and all(table.layout.refusal for table in tables):
            return
        copy.remove(_no_longer_wanted(copy, gone))
        if sheet.name in (HELP_SHEET, MARKS_SHEET) and not (tables or copy.account.parts):
            return
        if chosen.has_strangers:
            is_epas = any(table.layout.published for table in tables)
            if is_epas and place not in self._own:
                return
            redactor = Redactor(copy, self._own.get(place, ()), self._recognizer)
            is_everyones = bool(tables) and all(table.layout.common for table in tables)
            if is_epas or is_everyones or sheet.file in chosen.private:
                redactor.keep_only_what_reading_needs()
            if not is_epas:
                redactor.take_out_names(chosen.names_a_stranger)
        name = sheet.name or PurePosixPath(file_name).stem
        if name == _SHARED_FILE or not self._may_show(sheet.file, name):
            name = tables[0].layout.kind if tables else "Sheet"
        if sheet.name:
            self._names[place] = str(Source(file_name, name))
        yield copy.finished(name)


def _no_longer_wanted(copy: CopiedSheet, gone: Superseded) -> set[int]:
    numbers = set(gone.numbers)
    for table in copy.router.tables:
        if table.layout.refusal:
            numbers.update(row.number for row in table.rows)
    parts = copy.account.parts
    if gone.numbers:
        # A total would no longer add up.
        harmless = (n for part in parts if not part.holds_numbers for n in numbers_of(part))
        numbers.update(number for number in harmless if holds_numbers(copy.line(number)))
    if copy.place.sheet in (HELP_SHEET, MARKS_SHEET) and not copy.router.tables:
        # Our own words go. Figures that were typed among them stay.
        numbers |= set(copy.lines) - {number for part in parts for number in numbers_of(part)}
    return numbers.intersection(copy.lines)
