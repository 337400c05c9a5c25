"""What a resubmission would change, table by table, and which earlier rows it would supersede."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from functools import cache

import attrs

from .._model.rows import Source
from .._model.superseded import Superseded
from .live import LiveRecords, Record, Unread
from .makers import Makers
from .pairing import Pair, cells_of, pair_records, table_of


@attrs.define(eq=False)
class TableChanges:
    """Of one manufacturer's records in one table."""

    kind: str
    published: bool
    manufacturers: frozenset[str]
    added: list[Record] = attrs.field(factory=list)
    changed: list[Pair] = attrs.field(factory=list)
    unchanged: int = 0
    missing: list[Record] = attrs.field(factory=list)
    """The table was sent without them, so the reviewer must say whether they still count."""
    carried: list[Record] = attrs.field(factory=list)
    """The table was not sent."""


class Resubmission:
    def __init__(self, earlier: LiveRecords, sent: LiveRecords) -> None:
        self.earlier, self.sent = earlier, sent
        records = (*earlier.records, *sent.records)
        self.makers = Makers(Counter((name, None) for each in records for name in each.owners))
        self._spelled = cache(self._spell)
        names = self.makers.names
        self._sole = frozenset(names if len(names) == 1 else ())
        self._pairs = pair_records(earlier.records, sent.records, self._owners)
        self.tables = self._tables()
        sent_again = {file.data for file in sent.files}
        repeated = {file.name for file in earlier.files if file.data in sent_again}
        self.unread = [each for each in earlier.unread if each.place.file not in repeated]
        """What could not be read earlier. No record can replace it, so the reviewer is asked."""

    @property
    def manufacturers(self) -> tuple[set[str], set[str]]:
        """Those of the earlier records, and those of the ones that were sent."""
        return self._named_in(self.earlier), self._named_in(self.sent)

    @property
    def model_years(self) -> tuple[set[int], set[int]]:
        """Those of the earlier records, and those of the ones that were sent."""
        return _years_in(self.earlier), _years_in(self.sent)

    def _named_in(self, files: LiveRecords) -> set[str]:
        return {name for record in files.records for name in self._spelled(record.owners)}

    def _spell(self, names: frozenset[str]) -> frozenset[str]:
        return frozenset(self.makers.named(name) or name for name in names)

    def _owners(self, record: Record) -> frozenset[str]:
        """A blank manufacturer is the sole one, if there is only one."""
        return frozenset() if record.layout.common else self._spelled(record.owners) or self._sole

    def _tables(self) -> list[TableChanges]:
        tables: dict[object, TableChanges] = {}

        def changes_of(record: Record) -> TableChanges:
            name = (*table_of(record), self._owners(record))
            if name not in tables:
                tables[name] = TableChanges(*name)
            return tables[name]

        for old, new in self._pairs:
            changes = changes_of(new if new.owners else old)
            if cells_of(old) == cells_of(new):
                changes.unchanged += 1
            else:
                changes.changed.append((old, new))
        paired = {record for pair in self._pairs for record in pair}
        for record in self.sent.records:
            if record not in paired:
                changes_of(record).added.append(record)

        senders: dict[tuple[str, bool], set[frozenset[str]]] = defaultdict(set)
        for each in tables.values():
            senders[each.kind, each.published].add(each.manufacturers)
        for layout in self.sent.empty_tables:
            senders[layout.kind, layout.published].add(frozenset(self._named_in(self.sent)))
        # A sheet that several manufacturers share may be sent again without one of them.
        resent = {(_sheet(old), table_of(old)) for old, _ in self._pairs}
        for record in self.earlier.records:
            if record not in paired:
                changes, table = changes_of(record), table_of(record)
                was_sent = (_sheet(record), table) in resent or any(
                    _may_be_one(changes.manufacturers, sender) for sender in senders[table]
                )
                (changes.missing if was_sent else changes.carried).append(record)
        return list(tables.values())

    def superseded(
        self, before: Sequence[Superseded], withdrawn: Collection[Record | Unread]
    ) -> tuple[list[Superseded], set[str]]:
        """Return what no longer counts in the earlier files, and the files in which anything does.

        `before` is what had stopped counting in the earlier round.
        """
        sheets = {each.place: _Sheet.of(each) for each in before}
        replaced, asked, live = {old for old, _ in self._pairs}, set(self.unread), set[Source]()
        for record in self.earlier.records:
            for row in record.rows:
                place = Source(row.table.file, row.table.sheet)
                if record in replaced or record in withdrawn:
                    sheet = sheets.setdefault(place, _Sheet(transposed=bool(row.table.rows)))
                    (sheet.replaced if record in replaced else sheet.withdrawn).add(row.number)
                else:
                    live.add(place)
        for unread in self.earlier.unread:
            if unread in withdrawn or unread not in asked:
                sheet = sheets.setdefault(unread.place, _Sheet(transposed=unread.transposed))
                sheet.withdrawn.update(unread.numbers)
            else:
                live.add(unread.place)
        found = [sheet.at(place, whole=place not in live) for place, sheet in sheets.items()]
        return found, {place.file for place in live}


@attrs.define
class _Sheet:
    replaced: set[int] = attrs.field(factory=set)
    withdrawn: set[int] = attrs.field(factory=set)
    transposed: bool = False

    @classmethod
    def of(cls, gone: Superseded) -> _Sheet:
        return cls(set(gone.replaced), set(gone.withdrawn), gone.transposed)

    def at(self, place: Source, whole: bool) -> Superseded:
        replaced, withdrawn = tuple(sorted(self.replaced)), tuple(sorted(self.withdrawn))
        return Superseded(place.file, place.sheet, replaced, withdrawn, whole, self.transposed)


def _sheet(record: Record) -> tuple[str, str | None]:
    return record.row.table.file, record.row.table.sheet


def _may_be_one(first: frozenset[str], second: frozenset[str]) -> bool:
    return not first or not second or not first.isdisjoint(second)


def _years_in(files: LiveRecords) -> set[int]:
    """A table that describes model years, such as the prices of fuel, may list any."""
    years = (each.row.get("model_year") for each in files.records if not each.layout.common)
    return set(filter(None, years))
