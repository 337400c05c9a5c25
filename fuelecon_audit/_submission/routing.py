"""Going down a sheet, and giving each row that is not empty its one place in the ledger.

Every such row is a header, a record, or part of what was skipped. Nothing else here drops one.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, islice, zip_longest
from operator import attrgetter
from typing import NamedTuple

from .._model import rules
from .._model.columns import Column, Count
from .._model.ledger import Account
from .._model.notices import Notice
from .._model.rows import Source
from .._model.text import column_letter, counted, listed
from ..errors import InputError
from . import units
from .foreign import why_not_audited
from .headers import Heading
from .mapped_units import remarks_on_units, titles_in_our_words, with_strange_title_units
from .named_values import NamedValue, NamedValues, count_lines_above
from .recognition import (
    Header,
    Recognizer,
    explained,
    filled,
    holds_numbers,
    is_empty,
    is_figure,
    may_be_a_value,
    texts_of,
    units_in,
)
from .sheets import HELP_SHEET, MARKS_SHEET, Line, Sheet
from .stated_units import stated_unit
from .tables import REMARK, Numbered, TableReader
from .titles import with_title_units
from .totals import has_other_figures
from .unknown import UnknownColumns

_SAMPLE_ROWS = 300
_TITLE_ROWS = 5
_MOST_TURNED = 2000
_NO_HEADER = "no row of headers names a known table. If it holds data, give it those headers"
_ABOVE = "it stands above the header, and does not fit it. If it holds data, move it below"


class Reading(NamedTuple):
    """How one table was read."""

    row: int
    header: Header
    headings: Sequence[Heading]
    named: Sequence[tuple[Heading, NamedValue]]


class SheetRouter:
    def __init__(
        self, sheet: Sheet, recognizer: Recognizer, account: Account, notices: list[Notice]
    ) -> None:
        self._sheet, self._recognizer = sheet, recognizer
        self._account, self._notices = account, notices
        self._source: Iterator[Numbered] = enumerate(sheet.rows, sheet.first_row)
        self._ahead: deque[Numbered] = deque()
        self.titles: dict[int, str] = {}
        self.header_rows: set[int] = set()
        """With the rows of units."""
        self.not_turned: set[int] = set()
        """Where records are columns: the rows above them, which name values."""
        self._unit_rows: dict[tuple[str, ...], list[str]] = {}
        self._named = NamedValues(recognizer)
        self.transposed = sheet.transposed
        self.readings: list[Reading] = []
        self.tables: list[TableReader] = []
        self.unreadable: list[Header] = []
        """Headers that were surely meant for a table, and lack a column."""

    def read(self) -> SheetRouter:
        """Gives the router that read it, which is another if its records are columns."""
        for _, cells in self._peek(_TITLE_ROWS):
            if why := why_not_audited(cell for cell in cells if type(cell) is str):
                raise InputError(f"{Source(self._sheet.file, self._sheet.name)}: {why}")
        rows_before = self._account.rows
        loose: list[Numbered] = []
        header = self._next_header(loose)
        if (header is None or header.lacking) and len(loose) <= _MOST_TURNED:
            # Nothing is entered in the ledger until it is known which way the sheet runs.
            self._ahead.extendleft(reversed(loose))
            self._peek(_MOST_TURNED + 1)
            if turned := self._turned():
                return turned.read()
            loose = []
            if not self.transposed:
                self._named = NamedValues(self._recognizer)
            header = self._next_header(loose)
        while header:
            if header.lacking:
                self.unreadable.append(header)
                self._skip(loose, _ABOVE)
                loose = [self._ahead.popleft()]
                problem, header = header.problem, self._next_header(loose)
                self._skip(loose, problem)
            else:
                header = self._read_table(header, loose)
            loose = []
        self._skip(loose, _NO_HEADER)
        self._tell_of_hidden(had_rows=self._account.rows > rows_before)
        return self

    def _tell_of_hidden(self, had_rows: bool) -> None:
        """Whoever opens the file would not find what the audit speaks of."""
        sheet, rows = self._sheet, [row for table in self.tables for row in table.rows]
        if sheet.hidden and rows:
            self._notice(
                f" is {sheet.hidden}. The audit counts its {counted(len(rows), 'record')}."
            )
        elif sheet.hidden and had_rows:
            self._notice(f" is {sheet.hidden}, and holds no record that was counted.")
        if not sheet.hidden_rows:
            return
        used = {row.number for row in rows}
        if sheet.transposed:
            used = {number for each in self.tables for number in (each.table.rows or {}).values()}
        if hidden := [str(number) for number in sorted(used) if number - 1 in sheet.hidden_rows]:
            count = counted(len(hidden), "hidden or filtered row")
            self._notice(f": the audit counts {count} ({listed(hidden)}).")

    def _lines(self) -> Iterator[Numbered]:
        ahead, source = self._ahead, self._source
        while line := ahead.popleft() if ahead else next(source, None):
            yield line

    def _peek(self, count: int) -> list[Numbered]:
        self._ahead.extend(islice(self._source, max(count - len(self._ahead), 0)))
        return list(islice(self._ahead, count))

    def _next_header(self, passed: list[Numbered]) -> Header | None:
        """Stops with the header's row next in line. The filled rows before it join `passed`."""
        for line in self._lines():
            if self._named.take(*line):
                passed.append(line)
                continue
            if header := self._header_at(line, passed[-1] if passed else None):
                self._ahead.appendleft(line)
                return header
            if filled(line[1]) or line[0] == 0:
                passed.append(line)
        return None

    def _header_at(self, line: Numbered, before: Numbered | None = None) -> Header | None:
        """The header that this row is, alone or with the one above or below it."""
        (number, cells), recognizer = line, self._recognizer
        if not self._sheet.first_row:
            return None if number else recognizer.header(texts_of(cells))
        may_head = recognizer.may_head(cells)
        if not (may_head or recognizer.mapping):
            return None
        below = next((cells for _, cells in self._peek(1)), ())
        above = before[1] if before and before[0] == number - 1 else ()
        if self._named.mapped_in(number - 1, above):
            above = ()
        if not recognizer.maps_together(cells, below):
            if not may_head:
                return None
            if recognizer.names_in(cells) < 2 and recognizer.names_in(above, cells, below) < 2:
                return None
        named = self._named.by_column
        alone = recognizer.header(texts_of(cells), named)
        # EPA's headers stand on one row. What is above them is a caption.
        if alone and alone.layout.published and not alone.lacking:
            return alone
        if filled(below) and not holds_numbers(below):
            both = recognizer.header_of_two(cells, below, named)
            if both and not both.layout.published and self._is_better(both, alone, least=1):
                return both._replace(height=2)
        # A lone cell at the left is a title, and not the name of a group of columns.
        if (
            alone
            and filled(above[1:])
            and not (holds_numbers(above) or units_in(above, alone.layout))
        ):
            both = recognizer.header_of_two(above, cells, named)
            if both and self._is_better(both, alone, least=0):
                return both
        return alone

    def _is_better(self, both: Header, alone: Header | None, least: int) -> bool:
        """Whether two rows explain at least this many more cells than one does."""
        return self._explained(both) >= max(self._explained(alone) + least, 1)

    def _explained(self, header: Header | None) -> int:
        """A mapped header counts even in a unit that is refused, or the unit would be dropped."""
        mapping = self._recognizer.mapping
        if not mapping or header is None or header.lacking:
            return explained(header)
        read = {each.position for each in header.layout.match(header.texts) if not each.refusal}
        return len(read | {at for at, text in enumerate(header.written) if mapping.has(text)})

    def _turned(self) -> SheetRouter | None:
        """A router for the sheet with rows and columns exchanged, if its left edge is a header."""
        sheet, lines = self._sheet, dict(self._ahead)
        if sheet.transposed or not sheet.first_row or not 0 < len(lines) <= _MOST_TURNED:
            return None
        rows = [lines.get(number, ()) for number in range(1, max(lines) + 1)]
        named, not_turned = NamedValues(self._recognizer), set()
        for at in range(count_lines_above(rows) if self._recognizer.mapping else 0):
            if named.take(at + 1, rows[at]) and named.is_all_mapped(at + 1, rows[at]):
                rows[at] = ()
                not_turned.add(at + 1)
        edges = filter(filled, zip_longest(*rows, fillvalue=""))
        edge = next(edges, ())
        header = self._recognizer.header(texts_of(edge), named.by_column)
        if self._recognizer.mapping and (header is None or header.lacking):
            header = self._recognizer.header_of_two(edge, next(edges, ()), named.by_column)
        if header is None or header.lacking:
            return None
        if sheet.show_places:
            sheet.show_places(None)
        columns = list(zip_longest(*rows, fillvalue=""))
        turned = Sheet(sheet.file, sheet.name, columns, transposed=True)
        turned.hidden, turned.hidden_rows = sheet.hidden, sheet.hidden_rows
        if sheet.separator not in (",", None):
            turned.separator = sheet.separator
        self._notice(" was read with one record to a column.")
        router = SheetRouter(turned, self._recognizer, self._account, self._notices)
        router._named, router.not_turned = named, not_turned
        return router

    def _read_table(self, header: Header, above: list[Numbered]) -> Header | None:
        """Reads the header that is next in line and the rows under it. Gives the next header."""
        self.titles |= {n: " ".join(filled(cells)) for n, cells in above if len(filled(cells)) < 3}
        top = self._ahead[0][0]
        headings = self._headings(header, above)
        # EPA's files hold no standards, and no id with decimal places.
        if (show_places := self._sheet.show_places) and not header.layout.published:
            show_places([h.position for h in headings if _is_written_exactly(h.column)])
        sample = [cells for _, cells in self._peek(_SAMPLE_ROWS)]
        guessed = (
            [] if header.layout.published else header.layout.near_misses(header.texts, headings)
        )
        reader = TableReader(self._sheet, header, [*headings, *guessed], sample)
        self.tables.append(reader)
        unknown = UnknownColumns(self._sheet, header, [*headings, *guessed])
        named = self._named.for_table(header.layout, headings)
        reader.name_values(named)
        self.readings.append(Reading(top, header, headings, named))
        # Such a line is part of the header, even if its value is a number.
        naming = [line for line in above if self._is_naming(line, headings)]
        self._account.headers += len(naming)
        self._read_above(reader, [line for line in above if line not in naming], unknown)
        following, last, lines = None, None, self._lines()
        if self._recognizer.mapping and not header.layout.published:
            lines = self._without_naming(lines, reader, headings)
        for number, cells, row in reader.read(unknown.watch(lines)):
            if is_empty(cells):
                continue
            last = number
            if not reader.is_complete(row) and (following := self._new_header(number, cells)):
                self._ahead.appendleft((number, cells))
                break
            if (reason := reader.why_not_a_record(row, cells)) is REMARK:
                self._account.headers += 1
            elif reason and reader.is_total(row):
                self._account.skip([(self._place(number), has_other_figures(row))], reason)
            elif reason:
                self._skip([(number, cells)], reason)
            else:
                reader.keep(row, cells)
        self._notices += reader.finish(last if following is None else None)
        self._notices += unknown.settle(self._account)
        return following

    def _is_naming(self, line: Numbered, headings: Sequence[Heading]) -> bool:
        """Whether all that it holds is mapped, and none of it to a column that the table has."""
        named = self._named.mapped_in(*line)
        is_needed = bool(named) and all(each.column.name not in named for each in headings)
        return is_needed and self._named.is_all_mapped(*line)

    def _without_naming(
        self, lines: Iterable[Numbered], reader: TableReader, headings: Sequence[Heading]
    ) -> Iterator[Numbered]:
        """A line among the rows may name another value, for the rows that follow it."""
        for line in lines:
            before = dict(self._named.by_column)
            is_mapped = self._named.take(*line)
            if before and not is_mapped:
                self._named.pass_line(*line, reader.layout.kind)
            if self._named.by_column != before:
                reader.name_values(self._named.for_table(reader.layout, headings))
            if is_mapped and self._is_naming(line, headings):
                self._account.headers += 1
            else:
                yield line

    def _new_header(self, number: int, cells: Line) -> Header | None:
        return None if holds_numbers(cells) else self._header_at((number, cells))

    def _headings(self, header: Header, above: list[Numbered]) -> list[Heading]:
        """Takes the header's rows off the line, with any row of units."""
        layout = header.layout
        unit_row = units_in(above[-1][1], layout) if above else []
        # The row above is part of the header if it gave units, or added to any of the names.
        if unit_row or (above and header.height == 1 and self._took_from_above(header)):
            self.header_rows.add(above[-1][0])
        for _ in range(header.height):
            number, _ = self._ahead.popleft()
            self.header_rows.add(number)
            self._account.headers += 1 if number else 0
        # Records have no row of units: their headers are only their keys.
        below = self._peek(3) if self._sheet.first_row else []
        for number, cells in below:
            if found := units_in(cells, layout):
                unit_row = found
                self.header_rows.add(number)
                self._account.headers += 1
            elif filled(cells):
                break
            self._ahead.popleft()
        # A header that is only repeated, as on each printed page, keeps the units that it had.
        texts = tuple(header.texts)
        self._unit_rows[texts] = unit_row or self._unit_rows.get(texts, [])
        own = layout.match(texts, self._unit_rows[texts])
        own += layout.claimed(texts, self._unit_rows[texts])
        mapping = self._recognizer.mapping
        titles = list(self.titles.values())
        titles = titles_in_our_words(titles, header, mapping) if mapping else titles
        headings = with_title_units(titles, layout, own)
        if mapping and not layout.published:
            headings = with_strange_title_units(titles, header, headings, mapping)
            for remark in remarks_on_units(header, headings, self._unit_rows[texts], mapping):
                self._notice(f": {remark}")
        changed = (new for new, old in zip(headings, own, strict=True) if new.unit != old.unit)
        converted = (each for each in changed if not units.same(each.unit, each.column.unit))
        for unit, group in groupby(converted, key=attrgetter("unit")):
            self._notice(f": {listed(h.column.name for h in group)} took {unit} from the title.")
        return headings

    def _took_from_above(self, header: Header) -> bool:
        is_renamed = filled(header.written) != filled(texts_of(self._ahead[0][1]))
        return is_renamed or any(map(stated_unit, header.beside))

    def _read_above(
        self, reader: TableReader, above: list[Numbered], unknown: UnknownColumns
    ) -> None:
        """Sorting a sheet can leave its header among the rows."""
        self._account.headers += sum(not holds_numbers(cells) for _, cells in above)
        for number, cells, row in reader.read(line for line in above if holds_numbers(line[1])):
            if reader.is_complete(row):
                reader.keep(row, cells)
                unknown.look((number, cells))
            else:
                self._skip([(number, cells)], _ABOVE)
        if reader.rows:
            self._notice(
                f" has {counted(len(reader.rows), 'row')} above the header, read under it."
            )

    def _skip(self, lines: Iterable[Numbered], reason: str) -> None:
        real = [(number, cells) for number, cells in lines if number and filled(cells)]
        if self._sheet.name in (HELP_SHEET, MARKS_SHEET):
            # Our own words count as titles. Any figures that were typed among them do not.
            typed = [line for line in real if _has_figures(line[1], self._sheet.name)]
            self._account.headers += len(real) - len(typed)
            real = typed
        elif reason is _NO_HEADER:
            places = ((self._place(n), any(map(may_be_a_value, cells))) for n, cells in real)
            self._account.skip(places, reason)
            return
        self._account.skip(((self._place(n), holds_numbers(cells)) for n, cells in real), reason)

    def _place(self, number: int) -> Source:
        sheet = self._sheet
        if sheet.transposed:
            return Source(sheet.file, sheet.name, column=column_letter(number - 1))
        return Source(sheet.file, sheet.name, number)

    def _notice(self, after_place: str) -> None:
        place = Source(self._sheet.file, self._sheet.name)
        self._notices.append(Notice(rules.READING, f"{place}{after_place}"))


def _has_figures(cells: Line, sheet: str) -> bool:
    """Our account of the marks quotes numbers in its sentences, so there only a cell counts."""
    return any(map(is_figure, texts_of(cells))) if sheet == MARKS_SHEET else holds_numbers(cells)


def _is_written_exactly(column: Column) -> bool:
    return column.kind == "text" or column.selects or isinstance(column, Count)
