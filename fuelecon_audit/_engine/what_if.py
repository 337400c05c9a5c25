"""A formula as it would be with some of its cells replaced.

Causes, effects, lawful alternatives and the grouping of findings all ask this one question.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Container, Mapping
from decimal import Decimal
from weakref import WeakKeyDictionary

from .._model.formulas import NOWHERE, Figure, Fixed, Formula, Link, Scope, Settled
from .._model.numbers import ZERO, last_digit
from .._model.rows import Cell

Substitution = Callable[[Formula, Scope], Formula]
"""Gives what stands in a node's place, which may be the node itself."""
_NO_CELLS: frozenset[Cell] = frozenset()


class WhatIf:
    """Applies a change to each node, inputs first. `enters` says which nodes it looks beneath."""

    def __init__(self, change: Substitution, enters: Callable[[Formula, Scope], bool]) -> None:
        self._change, self._enters = change, enters
        # Many formulas share a figure, such as a base level's average, so each is changed once.
        self._changed: WeakKeyDictionary[Formula, Formula | None] = WeakKeyDictionary()

    def value(self, formula: Formula, scope: Scope = NOWHERE) -> Decimal | None:
        return self.formula(formula, scope).attempt(scope)

    def formula(self, node: Formula, scope: Scope = NOWHERE) -> Formula:
        if not self._enters(node, scope):
            return node
        if not isinstance(node, Figure):
            return self._rebuilt(node, scope)
        if node not in self._changed:
            changed = self._rebuilt(node, scope)
            self._changed[node] = None if changed is node else changed
        return self._changed[node] or node

    def _rebuilt(self, node: Formula, scope: Scope) -> Formula:
        parts = node.parts(scope)
        changed = [self.formula(part, where) for part, where in parts]
        if any(new is not old for new, (old, _) in zip(changed, parts, strict=True)):
            node = node.with_parts(changed, scope)
        return self._change(node, scope)


class Reach:
    """Which of some cells a formula rests on. Asking saves a search of all that rests on none."""

    def __init__(self, cells: Container[Cell]) -> None:
        self._cells = cells
        self._known: dict[Formula, frozenset[Cell]] = {}

    def of(self, node: Formula, scope: Scope = NOWHERE) -> frozenset[Cell]:
        if not isinstance(node, Figure):
            return self._search(node, scope)
        if node not in self._known:
            self._known[node] = self._search(node, scope)
        return self._known[node]

    def _search(self, node: Formula, scope: Scope) -> frozenset[Cell]:
        found = [cells for part, where in node.parts(scope) if (cells := self.of(part, where))]
        if (own := node.cell(scope)) and own in self._cells:
            found.append(frozenset({own}))
        if len(found) < 2:
            return found[0] if found else _NO_CELLS
        return _NO_CELLS.union(*found)


def replacing(cells: Mapping[Cell, Decimal | Formula], reach: Reach | None = None) -> WhatIf:
    """As if these cells held these values. `reach` may be one that knows of more cells."""
    known = reach or Reach(cells)

    def change(node: Formula, scope: Scope) -> Formula:
        cell = node.cell(scope)
        return _in_place_of(node, cells[cell]) if cell and cell in cells else node

    def enters(node: Formula, scope: Scope) -> bool:
        return not isinstance(node, Figure) or not cells.keys().isdisjoint(known.of(node))

    return WhatIf(change, enters)


def carrying(cells: Collection[Cell], reach: Reach | None = None) -> WhatIf:
    """As if the values that are reported in these cells had been used in later calculations."""
    return replacing({cell: cell.value for cell in cells}, reach)


def within_its_own_steps(change: Substitution) -> WhatIf:
    """For a mistake in one calculation, which cannot reach the figures that it only takes over."""

    def enters(node: Formula, scope: Scope) -> bool:
        return not (isinstance(node, Settled) or (isinstance(node, Figure) and node.opaque))

    return _StopsAtLinks(change, enters)


class _StopsAtLinks(WhatIf):
    def _rebuilt(self, node: Formula, scope: Scope) -> Formula:
        return (
            self._change(node, scope) if isinstance(node, Link) else super()._rebuilt(node, scope)
        )


def _in_place_of(node: Formula, value: Decimal | Formula) -> Formula:
    """The value is rounded as the node was. If it was not, the value's own digits leave doubt."""
    formula = value
    if isinstance(formula, Decimal):
        half = ZERO if node.step or isinstance(node, Settled) else last_digit(formula) / 2
        formula = Fixed(number=formula, within=(formula - half, formula + half))
    return Figure(
        formula=formula, name=node.name, symbol=node.symbol, unit=node.unit, step=node.step
    )


def _as_filed(node: Formula, scope: Scope) -> Formula:
    if isinstance(node, Figure) and node.carried and node.stands_for:
        return _in_place_of(node, node.stands_for.value)
    return node


def _may_be_disputed(node: Formula, scope: Scope) -> bool:
    return not isinstance(node, Figure) or bool(node.facts(scope).disputed)


AS_FILED = WhatIf(_as_filed, _may_be_disputed)
"""As if every reported value had been carried forward, right or wrong."""
