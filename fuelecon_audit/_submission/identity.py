"""Giving every row its manufacturer, once, before any topic runs."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import permutations
from pathlib import PurePosixPath

from .._model import rules
from .._model.notices import Notice
from .._model.rows import DraftRow, Obstacle, Row
from .._model.text import listed, quoted
from .headers import Layout
from .makers import Makers, is_epa, is_slip_for

Rows = tuple[Layout, list[DraftRow]]
"""The rows under one header."""

# A name is taken for a slip only if the name that it resembles has this many times its rows, or
# has rows in a table where it has none.
_RARER = 4
_MOST_COMPARED = 200


class Identity:
    """Sets `owner` on each row whose manufacturer can be told.

    A row that does not state one takes it from the records that it names, such as its vehicle, or
    else from the rows around it.
    """

    def __init__(self, tables: Sequence[Rows]) -> None:
        self._tables = [(layout, rows) for layout, rows in tables if not layout.common]
        written = Counter(
            _written(row)
            for _, rows in self._tables
            for row in rows
            if "manufacturer" in row.values or "maker_code" in row.values
        )
        self.makers = Makers(written)
        self.candidates: dict[Row, frozenset[str]] = {}
        """For a row that has no one owner, the manufacturers whose results it may touch."""
        self.notices: list[Notice] = []
        """Each names two manufacturers."""
        self._owners_of: dict[Hashable, set[str]] = defaultdict(set)
        self._stated_in: dict[Hashable, set[str]] = defaultdict(set)

        names = self.makers.names
        only = names[0] if len(names) == 1 else None
        if written:
            self._spell({each: self.makers.named(each[1] or each[0]) for each in written}, only)
        if len(names) > 1:
            self._index()
            self._question_near_misses()
            self._fill_in_blanks()

    def is_anothers(self, name: str, manufacturers: Iterable[str]) -> bool:
        """Whether anyone but these manufacturers has a record of this name."""
        kinds = ("test", "vehicle", "batch", "model_type", "base_level")
        owners = {owner for kind in kinds for owner in self._owners_of.get((kind, name), ())}
        return bool(owners.difference(manufacturers))

    def _spell(
        self, names: dict[tuple[str | None, str | None], str | None], only: str | None
    ) -> None:
        for _, rows in self._tables:
            for row in rows:
                written = _written(row)
                name = names.get(written)
                row.owner = name or only
                if name:
                    row.values["manufacturer"] = name
                elif written[0] and is_epa(written[0]):
                    del row.values["manufacturer"]
                    row.values.setdefault("originator", "epa")
                    # So that it is a claim, as it would be in a column of its own.
                    headers = row.table.headers
                    headers.setdefault("originator", headers["manufacturer"])

    def _index(self) -> None:
        for layout, rows in self._tables:
            for row in rows:
                if row.owner:
                    self._enter(layout, row, row.owner)
            if rows and not layout.published:
                stated = {row.owner for row in rows if row.owner}
                for place in _places(rows[0]):
                    self._stated_in[place] |= stated

    def _enter(self, layout: Layout, row: DraftRow, owner: str) -> None:
        row.owner = owner
        for name in layout.names(row):
            self._owners_of[name].add(owner)

    def _question_near_misses(self) -> None:
        """A mistyped name would form a manufacturer of its own, and leave the real one's fleet."""
        rows_of: dict[str, list[tuple[Layout, DraftRow]]] = defaultdict(list)
        for layout, rows in self._tables:
            if layout.published:
                continue
            for row in rows:
                if row.owner:
                    rows_of[row.owner].append((layout, row))
        commonest = sorted(rows_of, key=lambda name: (-len(rows_of[name]), name))
        for stray, usual in permutations(commonest[:_MOST_COMPARED], 2):
            if is_slip_for(stray, usual) and _is_rarer(rows_of[stray], rows_of[usual]):
                self._question(stray, usual, rows_of[stray])

    def _question(self, stray: str, usual: str, rows: Sequence[tuple[Layout, DraftRow]]) -> None:
        problem = (
            f"{quoted(stray)} nearly matches {quoted(usual)}. If they are one manufacturer, spell "
            "them alike; if not, audit them apart."
        )
        for layout, row in rows:
            linked = any(usual in self._owners_of[name] for name in layout.names(row))
            if linked or layout.summed:
                self._leave_open(row, {stray, usual}, problem)
        if kept := [row for _, row in rows if row.owner]:
            message = f"{kept[0].source('manufacturer')}: {problem}"
            self.notices.append(Notice(rules.SPELLED_TWO_WAYS, message))

    def _fill_in_blanks(self) -> None:
        blank = [
            (layout, row)
            for layout, rows in self._tables
            for row in rows
            if row.owner is None and row not in self.candidates
        ]
        # A label may be known by its sales, and those only by their vehicle, so this is repeated.
        for trust_neighbors in (False, True):
            while found := list(self._found(blank, trust_neighbors)):
                for layout, row, owner in found:
                    self._enter(layout, row, owner)
                blank = [(layout, row) for layout, row in blank if row.owner is None]
        for layout, row in blank:
            self._settle_doubt(layout, row)

    def _found(
        self, blank: Iterable[tuple[Layout, DraftRow]], trust_neighbors: bool
    ) -> Iterator[tuple[Layout, DraftRow, str]]:
        for layout, row in blank:
            owners = self._linked(layout, row)
            if trust_neighbors and not layout.published:
                owners = _narrowed([owners, *map(self._stated_in.__getitem__, _places(row))])
            if len(owners) == 1:
                yield layout, row, next(iter(owners))

    def _linked(self, layout: Layout, row: Row) -> set[str]:
        return _narrowed(self._owners_of.get(name, set()) for name in layout.names(row))

    def _settle_doubt(self, layout: Layout, row: DraftRow) -> None:
        """A row that touches nobody's results is audited by itself, as no one's."""
        owners = self._linked(layout, row)
        if layout.summed and not owners:
            owners = self._stated_in[row.table]
        if owners and layout.shareable:
            self.candidates[row] = frozenset(owners)
        elif owners and not layout.published:
            problem = f"it may belong to {listed(sorted(owners), 'or')}. Fill in manufacturer."
            self._leave_open(row, owners, problem)

    def _leave_open(self, row: DraftRow, owners: Iterable[str], problem: str) -> None:
        row.owner, self.candidates[row] = None, frozenset(owners)
        row.unusable = Obstacle(rules.WHOSE, problem, row.source("manufacturer"))


def _written(row: Row) -> tuple[str | None, str | None]:
    return row.get("manufacturer"), row.get("maker_code")


def _places(row: Row) -> tuple[Hashable, ...]:
    """Return its table, its file and its folder."""
    return row.table, row.table.file, PurePosixPath(row.table.file).parent


def _narrowed(clues: Iterable[set[str]]) -> set[str]:
    """Return the first set that is not empty, less whom the later ones rule out."""
    owners: set[str] = set()
    for clue in clues:
        owners = (owners & clue) or owners or clue
    return owners


def _is_rarer(
    stray: Sequence[tuple[Layout, DraftRow]], usual: Sequence[tuple[Layout, DraftRow]]
) -> bool:
    own, theirs = ({layout.kind for layout, _ in rows} for rows in (stray, usual))
    return len(stray) < len(usual) and (own < theirs or _RARER * len(stray) <= len(usual))
