"""Finding the claims: audit again without each, and see which results change.

Nothing here knows what a claim means, so a column that declares one cannot be overlooked.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

import attrs

from .. import _topics
from .._engine.claims import Limit, claim_check
from .._engine.explanation import verdicts_only
from .._engine.topics import Audit
from .._engine.what_if import Reach
from .._model.checks import FLAGGED, Change, Check, Claim, Status, name_of, named
from .._model.columns import Claimed, Column
from .._model.keys import Key
from .._model.numbers import plain
from .._model.rows import Cell, Row
from .._submission.headers import Layout
from .._submission.submission import Submission
from .wording import effect_of

_Key = tuple[str, str, str]
_MOST_SHOWN = 2


class _Kind(NamedTuple):
    """One column's claims, wherever they stand."""

    column: Column
    rows: list[Row]
    layouts: list[Layout]

    @property
    def is_whole_row(self) -> bool:
        return self.layouts[0].as_claim is self.column


class _Effects(NamedTuple):
    """The changes that rest on the same rows' claims, the largest first."""

    changes: list[Change]
    cured: frozenset[Key]
    rows: int


def find_claims(audit: Audit, layouts: Sequence[Layout]) -> list[Check]:
    """Return a check for each claim that changes a result, or is beyond its limit."""
    kinds = _kinds(audit, layouts)
    if not kinds:
        return []
    trial = _Trial(audit)
    effects = {name: trial.without([kind]) for name, kind in kinds.items()}
    # Two claims may each be enough, so that leaving out either one changes nothing.
    jointly = trial.without(list(kinds.values()), only_new=True) if len(kinds) > 1 else {}
    limits = {each.cell: each for each in audit.exhibits if isinstance(each, Limit)}
    records = {check.trail.row: check for check in reversed(audit.checks)}
    checks = []
    for name, kind in kinds.items():
        for row in kind.rows:
            own, limit = effects[name].get(row) or jointly.get(row), limits.get(Cell(row, name))
            if own or (limit and limit.status is not Status.PLAUSIBLE):
                checks.append(_check(_record(row, kind, audit, records), kind, own or [], limit))
    return checks


def _kinds(audit: Audit, layouts: Sequence[Layout]) -> dict[str, _Kind]:
    kinds: dict[str, _Kind] = {}
    for layout in (each for each in layouts if not each.published):
        if layout.as_claim and (whole := audit.submission.rows(layout.kind)):
            kinds[layout.as_claim.name] = _Kind(layout.as_claim, list(whole), [layout])
        third_parties = (column for own in layout.claims.values() for column in own.columns)
        for column in {each.name: each for each in (*layout.columns, *third_parties)}.values():
            if column.claim and audit.submission.has(layout.kind, column.name):
                rows = [r for r in audit.submission.rows(layout.kind) if _claims(r, column)]
                if rows:
                    kind = kinds.setdefault(column.name, _Kind(column, [], []))
                    kind.rows.extend(rows)
                    kind.layouts.append(layout)
    return kinds


def _claims(row: Row, column: Column) -> bool:
    """What EPA has published is EPA's word, and no claim of the manufacturer's."""
    value, default = row.get(column.name), column.default if isinstance(column, Claimed) else None
    return not (row.table.published or row.unusable or value is False or value in (None, default))


class _Trial:
    def __init__(self, audit: Audit) -> None:
        self._audit = audit
        self._claimed = {_key(check): check for check in audit.checks if not check.claim}
        self._seen: set[_Key] = set()

    def without(self, kinds: Sequence[_Kind], only_new: bool = False) -> dict[Row, list[_Effects]]:
        """Return, for each row, what changes when these kinds of claim are all left out."""
        copies: dict[Row, Row] = {}
        for kind in kinds:
            for row in kind.rows:
                values = dict(copies.get(row, row).values)
                if kind.is_whole_row:
                    values.clear()
                else:
                    del values[kind.column.name]
                copies[row] = attrs.evolve(row, values=values)
        first = min(_topics.first_to_read(layout) for kind in kinds for layout in kind.layouts)
        with verdicts_only():
            unclaimed = self._audit.again(self._submission(kinds, copies), _topics.TOPICS[first:])
        attribution = _Attribution(copies)
        for key, claimed, other in self._pairs(unclaimed):
            if not (only_new and key in self._seen) and (change := _change(claimed, other)):
                self._seen.add(key)
                attribution.add(change, filter(None, (claimed, other)))
        return attribution.by_row()

    def _submission(self, kinds: Sequence[_Kind], copies: Mapping[Row, Row]) -> Submission:
        tables = dict(self._audit.submission.tables)
        for layout in {layout for kind in kinds for layout in kind.layouts}:
            tables[layout.kind] = [
                own for row in tables[layout.kind] if (own := copies.get(row, row)).values
            ]
        return Submission(tables)

    def _pairs(self, others: Sequence[Check]) -> Iterator[tuple[_Key, Check | None, Check | None]]:
        unclaimed = {_key(check): check for check in others if not check.claim}
        yield from ((key, self._claimed.get(key), other) for key, other in unclaimed.items())
        # A record that was audited again may have a value that exists only with the claim.
        again = {(id, table) for id, _, table in unclaimed}
        for key, check in self._claimed.items():
            is_a_result = not check.trail.quantity.cross_check
            if is_a_result and key not in unclaimed and (key[0], key[2]) in again:
                yield key, check, None


def _key(check: Check) -> _Key:
    return check.id, check.quantity, check.trail.row.table.kind


def _change(claimed: Check | None, unclaimed: Check | None) -> Change | None:
    def result(check: Check | None) -> object:
        if check is None or check.recomputed is not None:
            return check and check.recomputed
        return None if check.low is None else (check.low, check.high)

    passes = claimed is None or claimed.status not in FLAGGED
    cures = passes and unclaimed is not None and unclaimed.status in FLAGGED
    either = claimed or unclaimed
    if either is None or (result(claimed) == result(unclaimed) and not cures):
        return None
    with_it, without = (check.recomputed if check else None for check in (claimed, unclaimed))
    return Change(either.key, name_of(either), either.trail.quantity, with_it, without, cures)


class _Attribution:
    """Gives each change to the rows that its formula reads, with the claims or without."""

    def __init__(self, copies: Mapping[Row, Row]) -> None:
        self._all = frozenset(copies)
        self._original = {copy: row for row, copy in copies.items()} | {row: row for row in copies}
        self._reach = Reach(self)
        self._rows_of: dict[frozenset[Cell], frozenset[Row]] = {}
        self._changes: dict[frozenset[Row], list[Change]] = defaultdict(list)

    def __contains__(self, cell: object) -> bool:
        return isinstance(cell, Cell) and cell.row in self._original

    def add(self, change: Change, checks: Iterable[Check]) -> None:
        found = {rows for check in checks for rows in self._read_by(check) if rows}
        rows = found.pop() if len(found) == 1 else frozenset().union(*found)
        self._changes[rows or self._all].append(change)

    def _read_by(self, check: Check) -> Iterator[frozenset[Row]]:
        trail = check.trail
        if trail.row in self._original:
            yield frozenset({self._original[trail.row]})
        if trail.formula:
            cells = self._reach.of(trail.formula, trail.scope)
            if cells not in self._rows_of:
                self._rows_of[cells] = frozenset(self._original[cell.row] for cell in cells)
            yield self._rows_of[cells]

    def by_row(self) -> dict[Row, list[_Effects]]:
        found: dict[Row, list[_Effects]] = defaultdict(list)
        for rows, changes in self._changes.items():
            cured = frozenset(each.key for each in changes if each.cures)
            effects = _Effects(sorted(changes, key=_most_telling), cured, len(rows))
            for row in rows:
                found[row].append(effects)
        return found


def _most_telling(change: Change) -> tuple[object, ...]:
    """Credits are a difference of two values, so they change by the most and tell the least."""
    quantity = change.quantity
    return not change.cures, quantity.stake, not quantity.measure.positive, change.rank


class _Record(NamedTuple):
    id: str
    name: str
    row: Row


def _record(row: Row, kind: _Kind, audit: Audit, checks: Mapping[Row, Check]) -> _Record:
    """A claim goes by the id that the other checks of its row have."""
    if row in checks:
        return _Record(checks[row].id, name_of(checks[row]), row)
    if kind.is_whole_row:
        # The row serves every manufacturer, and each must answer for it.
        id = " ".join(
            str(row.get(name)) for name in kind.layouts[0].required[:2] if isinstance(name, str)
        )
        return _Record(id, id.replace("_", " "), attrs.evolve(row, owner=audit.manufacturer))
    names = (name for layout in kind.layouts for _, name in layout.names(row))
    id = next(names, str(row.source()))
    return _Record(id, id, row)


def _check(record: _Record, kind: _Kind, effects: Sequence[_Effects], limit: Limit | None) -> Check:
    column, row = kind.column, record.row
    title = column.title if isinstance(column, Claimed) else column.name.replace("_", " ")
    largest = (change for each in effects for change in each.changes[:_MOST_SHOWN])
    shown = sorted(largest, key=_most_telling)[:_MOST_SHOWN]
    more = sum(len(each.changes) for each in effects) - len(shown)
    others = max((each.rows for each in effects), default=1) - 1
    numbers = (value for _, value in sorted(row.values.items()) if isinstance(value, Decimal))
    claim = Claim(
        " ".join(map(_content, numbers if kind.is_whole_row else [row.values[column.name]])),
        column.claim,
        effect_of(record.id, shown, more, others),
        cured=frozenset().union(*(each.cured for each in effects)),
    )
    if shown:
        claim = claim._replace(rank=shown[0].rank)
    check = claim_check(record.id, Cell(row, column.name), title, claim, limit, column.unit)
    return named(check, record.name)


def _content(value: object) -> str:
    if isinstance(value, Decimal):
        return plain(value.normalize())
    return "yes" if value is True else str(value)
