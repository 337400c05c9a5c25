"""Finding transposed digits or a misplaced point in an input that several findings rest on.

Only those few values are tried. Some value of an input fits any error, so none is solved for.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from .._engine.alternatives import alternatives_beneath
from .._engine.band import Band
from .._engine.chance import LARGEST_SHARE
from .._engine.explanation import is_explaining
from .._engine.mistakes import shifted, transposed
from .._engine.what_if import Reach, WhatIf, replacing
from .._model.checks import Check, Status
from .._model.columns import Count
from .._model.formulas import Formula, ObstructedError, Reading
from .._model.numbers import ZERO, last_digit, round_to
from .._model.rows import Cell, Row

# Inputs are looked for in a test's formula or a small label's, and not in a whole fleet's.
_MOST_NODES = 300
# Trying an input on a larger formula costs all of it, so that is done only for so many inputs.
_MOST_TRIED_ON_LARGE = 60
_MOST_WITNESSES, _MOST_SEARCHED = 20, 2000


class Slip(NamedTuple):
    cell: Cell
    value: Decimal
    """What the cell would have to hold."""
    cause: str


def passes_under(what_if: WhatIf, check: Check) -> bool:
    """Return whether the reported value would pass, with the formula's cells so replaced."""
    formula = check.trail.formula
    assert formula is not None
    if _passes_by(formula, what_if, check):
        return True
    others = alternatives_beneath(formula, check.trail.scope)
    return any(_passes_by(other, what_if, check) for other, _ in others)


def _passes_by(formula: Formula, what_if: WhatIf, check: Check) -> bool:
    scope, reported = check.trail.scope, check.reported
    assert reported is not None
    changed = what_if.formula(formula, scope)
    before, after = formula.attempt(scope), changed.attempt(scope)
    if after is None or before is None:
        return False
    step = max(formula.step or ZERO, last_digit(reported))
    if check.status is Status.IMPLAUSIBLE and check.low is not None and check.high is not None:
        if not before:
            return False
        # A screen's limits move with its estimate.
        moved = (check.low * after / before, check.high * after / before)
        return reported in Band.between(moved, step)
    try:
        return reported in Band.of(changed, scope, step)
    except ObstructedError:
        return False


def _comes_closer(what_if: WhatIf, check: Check) -> bool:
    """Most slips lead away from the reported value, or far past it, and so need no band."""
    formula, scope, reported = check.trail.formula, check.trail.scope, check.reported
    assert formula is not None
    assert reported is not None
    before, after = formula.attempt(scope), what_if.value(formula, scope)
    if before is None or after is None:
        return False
    return abs(after - reported) < abs(before - reported)


def find_slips(roots: Sequence[Check], checks: Sequence[Check]) -> list[tuple[Slip, list[Check]]]:
    """Return each such input, with the roots that it would cure."""
    unexplained, explained = list[Check](), defaultdict[Row, list[Check]](list)
    for check in roots:
        is_recomputed = check.trail.formula and check.reported is not None
        if check.status is not Status.DISCREPANCY or not is_recomputed:
            continue
        if _is_explained(check):
            explained[check.trail.row].append(check)
        else:
            unexplained.append(check)
    if len(unexplained) < 2 or not is_explaining():
        return []
    search = _Search(unexplained, {check.trail.cell: check for check in roots}, checks)
    return [(slip, [*cured, *_also_cured(slip, explained)]) for slip, cured in search.slips()]


def _also_cured(slip: Slip, explained: dict[Row, list[Check]]) -> list[Check]:
    """Take out the findings on its row that had a cause only by chance."""
    what_if, own = replacing({slip.cell: slip.value}), explained.get(slip.cell.row, [])
    cured = [c for c in own if c.trail.cell != slip.cell and passes_under(what_if, c)]
    own[:] = [check for check in own if check not in cured]
    return cured


class _Search:
    def __init__(
        self, findings: Sequence[Check], questioned: dict[Cell, Check], checks: Sequence[Check]
    ) -> None:
        self._questioned, self._checks = questioned, checks
        inputs = {check: dict.fromkeys(_inputs(check)) for check in findings}
        self._readers: dict[Cell, list[Check]] = {c: [] for own in inputs.values() for c in own}
        self._reach = Reach(self._readers)
        are_few = len(self._readers) <= _MOST_TRIED_ON_LARGE
        for check, own in inputs.items():
            for cell in self._cells_of(check) if are_few else own:
                self._readers[cell].append(check)

    def _cells_of(self, check: Check) -> frozenset[Cell]:
        formula = check.trail.formula
        return self._reach.of(formula, check.trail.scope) if formula else frozenset()

    def slips(self) -> Iterator[tuple[Slip, list[Check]]]:
        explained: set[Check] = set()
        for cell, readers in sorted(self._readers.items(), key=lambda item: -len(item[1])):
            readers = [check for check in readers if check not in explained]
            if len(readers) > 1 and (found := self._slip(cell, readers)):
                slip, cured = found
                own = self._questioned.get(cell)
                roots = [own] if own and own not in explained and own not in cured else []
                roots += sorted(cured, key=lambda check: check.trail.row is not cell.row)
                explained.update(roots)
                yield slip, roots

    def _slip(self, cell: Cell, readers: Sequence[Check]) -> tuple[Slip, list[Check]] | None:
        for slip in _slips_in(cell):
            what_if = replacing({cell: slip.value}, self._reach)
            if not any(_comes_closer(what_if, c) and passes_under(what_if, c) for c in readers[:2]):
                continue
            cured = [check for check in readers if passes_under(what_if, check)]
            cures_most = len(cured) > 1 and len(cured) > len(readers) / 2
            if not cures_most or self._fits_by_chance(slip, cured):
                continue
            if all(passes_under(what_if, check) for check in self._witnesses(cell)):
                return slip, cured
        return None

    def _fits_by_chance(self, slip: Slip, cured: Sequence[Check]) -> bool:
        """Of the errors that are as small, either way, a slip may cure only a small share.

        So the values that lie that share of its size to each side of it must not do as well.
        """
        digit = last_digit(slip.cell.value)
        margin = max(round_to(LARGEST_SHARE * abs(slip.value - slip.cell.value), digit), digit)
        for value in (slip.value - margin, slip.value + margin):
            what_if = replacing({slip.cell: value}, self._reach)
            if all(passes_under(what_if, check) for check in cured):
                return True
        return False

    def _witnesses(self, cell: Cell) -> Iterator[Check]:
        """Yield values that agree with the cell as it is. They must agree with another too."""
        searched = (*self._matches.get(cell.row, ()), *self._first_matches)
        return islice((c for c in searched if cell in self._cells_of(c)), _MOST_WITNESSES)

    @cached_property
    def _matches(self) -> dict[Row, list[Check]]:
        rows = {cell.row for cell in self._readers}
        found: dict[Row, list[Check]] = defaultdict(list)
        for check in self._checks:
            if check.trail.row in rows and _is_witness(check):
                found[check.trail.row].append(check)
        return found

    @cached_property
    def _first_matches(self) -> list[Check]:
        shared = {cell for cell, readers in self._readers.items() if len(readers) > 1}
        matches = islice(filter(_is_witness, self._checks), _MOST_SEARCHED)
        return [check for check in matches if not shared.isdisjoint(self._cells_of(check))]


def _slips_in(cell: Cell) -> Iterator[Slip]:
    """Yield what may have been meant, of the values that the cell could have held."""
    column = cell.row.table.columns.get(cell.column)
    misplaced = () if isinstance(column, Count) else shifted(cell.value)  # a count has no point
    slips = [Slip(cell, value, "decimal-slip") for value in misplaced]
    slips += [Slip(cell, value, "digits-transposed") for value in transposed(cell.value)]
    for slip in slips:
        if slip.value != cell.value and (column is None or column.allows(slip.value)):
            yield slip


def _is_explained(check: Check) -> bool:
    """A misplaced decimal point may itself come from one in an input, whatever else gives it."""
    return bool(check.causes) and "decimal-slip" not in check.causes


def _is_witness(check: Check) -> bool:
    return check.status is Status.MATCH and check.reported is not None


def _inputs(check: Check) -> Iterator[Cell]:
    assert check.trail.formula is not None
    nodes = list(islice(check.trail.formula.walk(check.trail.scope), _MOST_NODES + 1))
    if len(nodes) > _MOST_NODES:
        return
    for node, scope in nodes:
        cell = node.cell(scope) if isinstance(node, Reading) else None
        if cell and isinstance(cell.value, Decimal) and cell.value:
            yield cell
