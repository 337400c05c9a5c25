"""Limiting an audit to some of its manufacturers. The others' rows are never audited."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

import attrs

from .._model import rules
from .._model.ledger import Account, Skipped
from .._model.notices import Notice
from .._model.rows import Row, Source
from .._model.text import counted, key, listed, quoted
from .._submission.intake import Intake
from .._submission.makers import Makers, bare_name
from ..errors import InputError

_WITHHELD = "it was not read. It may be another manufacturer's, so audit the whole file to see why"


class RowFilter:
    """What the result may speak of. With no manufacturers chosen, that is everything."""

    def __init__(self, intake: Intake, chosen: Sequence[str]) -> None:
        self._intake, self._makers = intake, intake.identity.makers
        self.names = tuple(dict.fromkeys(_known(name, intake) for name in chosen))
        self.has_strangers = bool(chosen) and not set(self._makers.names) <= set(self.names)
        self.parts = {owner: part for owner, part in intake.parts.items() if self.includes(owner)}
        self._own_sheets: set[Source] = set()
        self._foreign: set[str] = set()
        """The files that hold nothing of these manufacturers. The result does not name them."""
        self.private: tuple[str, ...] = ()
        """The files that it does name, and that may also hold what a stranger has not published."""
        if self.has_strangers:
            self._sort_files()

    def _sort_files(self) -> None:
        intake = self._intake
        used = {row.table for part in self.parts.values() for row in part.all_rows()}
        self._own_sheets = {Source(table.file, table.sheet) for table in used}
        theirs, unclear = set(), set()
        for sheet, owners in intake.owners.items():
            if any(map(self.includes, owners)):
                self._own_sheets.add(sheet)
            if not all(map(self.includes, owners)):
                theirs.add(sheet.file)
            if None in owners:
                unclear.add(sheet.file)
        own = {sheet.file for sheet in self._own_sheets}
        # One of EPA's files stays, since all of its rows show a year's prices.
        public = {row.table.file for row in intake.everyone.all_rows() if row.table.published}
        self._foreign = theirs - own - unclear - public
        unread = {account.file for account in intake.ledger} - own - theirs
        # Superseded rows have no owner, so they may be anybody's.
        theirs |= {account.file for account in intake.ledger if account.superseded}
        self.private = tuple(sorted((theirs - self._foreign - public) | unread))

    def own_records(self) -> dict[Source, set[int]]:
        """Return the numbers of those in scope in each sheet, with any that repeat another."""
        found: dict[Source, set[int]] = {}
        for layout, rows in self._intake.tables:
            for row in filter(self.holds, rows):
                owners = self._intake.identity.candidates.get(row, (row.owner,))
                if layout.common or any(map(self.includes, owners)):
                    found.setdefault(Source(row.table.file, row.table.sheet), set()).add(row.number)
        return found

    @cached_property
    def _words_of_strangers(self) -> set[str]:
        own, others = set[str](), set[str]()
        for name in self._makers.spellings:
            (own if self.includes(name) else others).update(_words(name), [bare_name(name)])
        return others - own

    def names_a_stranger(self, text: str) -> bool:
        """Return whether it has one word of a stranger's name, or the id of such a record."""
        if not self.has_strangers:
            return False
        identity, ids = self._intake.identity, (text, *re.findall(r"[\w-]+", text))
        has_id = any(identity.is_anothers(each, self.names) for each in ids)
        return has_id or not self._words_of_strangers.isdisjoint(_words(text))

    def includes(self, manufacturer: str | None) -> bool:
        return not self.has_strangers or self._makers.named(manufacturer) in self.names

    def holds(self, row: Row) -> bool:
        """A row that may be a stranger's spoils what rests on it, but is not itself shown."""
        return not (self.has_strangers and row.unusable and row.unusable.code == rules.WHOSE)

    def has_file(self, name: str) -> bool:
        return name not in self._foreign

    def has_sheet(self, place: Source) -> bool:
        shared = place.file in self.private and place not in self._own_sheets
        return self.has_file(place.file) and not shared

    @property
    def ledger(self) -> list[Account]:
        accounts = (each for each in self._intake.ledger if self.has_file(each.file))
        return [self._own_part_of(each) if each.file in self.private else each for each in accounts]

    def _own_part_of(self, account: Account) -> Account:
        columns = [
            (place, header)
            for place, header in account.unknown_columns
            if Source(place.file, place.sheet) in self._own_sheets
        ]
        parts = list(map(self._withheld, account.parts))
        return attrs.evolve(account, parts=parts, unknown_columns=columns)

    def _withheld(self, part: Skipped) -> Skipped:
        """A reason may quote the row, and a sheet may be named after its manufacturer."""
        source = part.source
        reason = part.reason if part.superseded else _WITHHELD
        if Source(source.file, source.sheet) not in self._own_sheets:
            return attrs.evolve(part, source=Source(source.file), last_row=None, reason=reason)
        return attrs.evolve(part, reason=reason) if part.rows else part

    def notices(self) -> Iterator[Notice]:
        """Those on how the files were read."""
        for place, notices in self._intake.remarks.items():
            if self.has_sheet(place):
                yield from notices
        for part in (part for account in self.ledger for part in account.parts):
            if part.rows and not part.superseded:
                yield Notice(rules.SKIPPED, f"{part.place} was skipped: {part.reason}.")
        if not self.has_strangers:
            yield from self._intake.identity.notices
        elif listed_by_epa := sum(row.table.published for row in self.unowned()):
            rows = counted(listed_by_epa, "row")
            yield Notice(
                rules.READING, f"EPA's files have {rows} of no clear manufacturer, left out."
            )

    def unowned(self) -> set[Row]:
        """Return the rows that were left out because nobody knows whose they are."""
        if not self.has_strangers:
            return set()
        nobodys = self._intake.parts.get(None)
        own = {row for part in self.parts.values() for row in part.all_rows()}
        rows = {row for row in nobodys.all_rows() if row not in own} if nobodys else set()
        return rows | {row for row in own if not self.holds(row)}


def _words(text: str) -> set[str]:
    """Return them both as they stand, and as the capitals of `ZetaTests` divide them."""
    words = (*re.findall(r"[^\W\d_]{2,}", text), *re.findall(r"[A-Z][a-z]+", text))
    return set(map(key, words))


def _known(name: str, intake: Intake) -> str:
    makers = intake.identity.makers
    if found := makers.named(name):
        return found
    names = _nearest(name, makers, intake.everyone.all_rows()) or makers.names
    cure = f"Choose from {listed(names, 'or', most=12)}" if names else "No row states one"
    raise InputError(f"No row has the manufacturer {quoted(name)}. {cure}.")


def _nearest(name: str, makers: Makers, rows: Iterable[Row]) -> list[str]:
    from difflib import get_close_matches

    near = [each for each in makers.spellings if key(name) in key(each) or key(each) in key(name)]
    # A brand, such as Lexus, is a division in EPA's files.
    brands = {(row.get("division") or "", row.owner) for row in rows}
    near += sorted(maker for brand, maker in brands if maker and key(brand) == key(name))
    near = near or get_close_matches(name, makers.spellings, cutoff=0.5)
    return list(dict.fromkeys(filter(None, map(makers.named, near))))
