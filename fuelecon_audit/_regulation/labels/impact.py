"""Whether correcting a value would change a label or a tax bracket."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import islice, takewhile
from typing import NamedTuple

from ..._engine.topics import Audit
from ..._engine.what_if import Reach, WhatIf, carrying
from ..._model.checks import FLAGGED, Check, Impact, Status
from ..._model.numbers import ONE, TENTH, ZERO, plain, round_to
from ..._model.quantities import Quantity, Stake
from ..._model.rows import Cell
from ..._model.text import listed, with_unit
from ..emission_tests.quantities import TEST_MPG
from ..emission_tests.record import EmissionTest
from ..model_types.pool import Pool
from .formulas import formula_of
from .label import Label
from .placing import Labels
from .quantities import (
    ELECTRIC_RANGE,
    FROM_PRINTED_MPG,
    GALLONS,
    GUZZLER_MPG,
    GUZZLER_TAX,
    PRINTED,
    PRINTED_CO2,
    TOTAL_RANGE,
    UNROUNDED,
)

# Each test's own effect costs a calculation of every label above it. Past this many wrong tests
# under the same labels, the smaller errors are given the effect that all of them have together.
_MOST_ALONE = 20
_MOST_NAMED = 6
_UNKNOWN = "Its effect on {} is unknown, because that label could not be calculated."
_OTHERS = (
    *PRINTED_CO2.values(),
    GALLONS,
    GUZZLER_TAX,
    *FROM_PRINTED_MPG,
    ELECTRIC_RANGE,
    TOTAL_RANGE,
)
_PRINTED_AS = {UNROUNDED[side].name: PRINTED[side] for side in PRINTED} | {
    quantity.name: quantity for quantity in (*PRINTED.values(), *_OTHERS)
}


def on_the_label(check: Check) -> tuple[Quantity, Decimal, Decimal] | None:
    """The label's own quantity for this value, what is printed for it, and what should be."""
    printed = _PRINTED_AS.get(check.quantity)
    if printed is None or check.reported is None or check.recomputed is None:
        return None
    step = TENTH if printed is GALLONS else ONE
    shown = check.trail.row.get(printed.column) or check.reported
    return printed, round_to(shown, step), round_to(check.recomputed, step)


def label_effects(audit: Audit) -> Iterator[tuple[Check, Impact]]:
    """Yield the effect of each wrong test and each wrong value of a label."""
    if labels := audit[Labels].placed:
        yield from _of_tests(audit.checks, labels)
    yield from of_label_values(audit.checks, "labels")


def of_label_values(checks: Iterable[Check], kind: str) -> Iterator[tuple[Check, Impact]]:
    """Yield the effect of each wrong value of a label itself, in tables of this kind."""
    for check in checks:
        is_wrong = check.status in FLAGGED and check.trail.row.table.kind == kind
        if is_wrong and (found := on_the_label(check)):
            yield check, _reprinted(*found)


def _reprinted(quantity: Quantity, shown: Decimal, correct: Decimal) -> Impact:
    before, after = plain(shown), plain(correct)
    title, after_text = quantity.title, with_unit(after, quantity.unit)
    if before == after:
        return Impact(False, f"Correcting it leaves the {title} at {after_text}.")
    message = f"Correcting it changes the {title} from {before} to {after_text}."
    return Impact(True, message, stake=quantity.stake)


def _of_tests(checks: Iterable[Check], labels: Sequence[Label]) -> Iterator[tuple[Check, Impact]]:
    wrong = [
        check
        for check in checks
        if check.status is Status.DISCREPANCY and isinstance(check.trail.scope, EmissionTest)
    ]
    sizes = {
        check.trail.cell: abs(check.difference_percent or ZERO)
        for check in wrong
        if check.trail.quantity is TEST_MPG
    }
    on_labels = _effects(sizes, labels) if sizes else {}
    for check in wrong:
        yield check, _impact(on_labels.get(check.trail.cell, []))


class _Effect(NamedTuple):
    changes: list[str]
    unknown: list[str]
    stakes: set[Stake]
    alone: bool = True


def _effects(sizes: Mapping[Cell, Decimal], labels: Iterable[Label]) -> dict[Cell, list[_Effect]]:
    """Return, for each wrong mpg, its effect on each group of labels that rest on it."""
    by_pool: dict[Pool, list[Label]] = defaultdict(list)
    for label in labels:
        by_pool[label.pool].append(label)
    found: dict[Cell, list[_Effect]] = defaultdict(list)
    reach = Reach(sizes)
    for pool, above in by_pool.items():
        cells = (Cell(part.row, TEST_MPG.column) for t in pool.tests for part in t.with_phases)
        wrong = sorted(sizes.keys() & cells, key=lambda cell: (-sizes[cell], cell.row.number))
        filed, right = carrying(wrong, reach), carrying((), reach)
        for cell in wrong[:_MOST_ALONE]:
            # It may matter alone, or only together with the other wrong tests.
            without = carrying(set(wrong) - {cell}, reach)
            found[cell].append(_effect(above, (filed, without), (carrying([cell], reach), right)))
        if rest := wrong[_MOST_ALONE:]:
            together = _effect(above, (filed, right))._replace(alone=False)
            for cell in rest:
                found[cell].append(together)
    return found


def _effect(labels: Iterable[Label], *corrections: tuple[WhatIf, WhatIf]) -> _Effect:
    """Each pair is what is carried forward before the correction, and after it."""
    effect = _Effect([], [], set())
    for label in takewhile(lambda _: len(effect.changes) <= _MOST_NAMED, labels):
        # The tax is for passenger cars only, so it counts where the manufacturer reports one.
        quantities: list[Quantity] = list(PRINTED.values())
        if any(label.row.get(q.column) is not None for q in (GUZZLER_MPG, GUZZLER_TAX)):
            quantities.append(GUZZLER_TAX)
        for quantity in quantities:
            formula = formula_of(label, quantity)
            values = ((old.value(formula), new.value(formula)) for old, new in corrections)
            for before, after in values:
                if before is None or after is None:
                    if quantity.column in label.row.values and label.id not in effect.unknown:
                        effect.unknown.append(label.id)
                elif before != after:
                    change = f"from {plain(before)} to {plain(after)} {quantity.unit}"
                    effect.changes.append(f"the {quantity.title} of {label.id} {change}")
                    effect.stakes.add(quantity.stake)
                    break
    return effect


def _impact(effects: Sequence[_Effect]) -> Impact:
    changes = list(
        islice((change for effect in effects for change in effect.changes), _MOST_NAMED + 1)
    )
    unknown = listed(islice((name for effect in effects for name in effect.unknown), 4))
    doubt = f" {_UNKNOWN.format(unknown)}" if unknown else ""
    if changes:
        what = "it" if all(each.alone for each in effects) else "it and the other wrong tests"
        more = " and others" if len(changes) > _MOST_NAMED else ""
        message = f"Correcting {what} changes {listed(changes[:_MOST_NAMED])}{more}.{doubt}"
        return Impact(True, message, stake=min(stake for e in effects for stake in e.stakes))
    if unknown:
        return Impact(None, doubt.strip())
    return Impact(False, "Correcting it changes no submitted label or tax bracket.")
