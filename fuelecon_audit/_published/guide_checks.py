"""EPA's Fuel Economy Guide: each published value against the published values that give it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal

import attrs

from .._engine.binding import make_plan
from .._engine.topics import Audit
from .._engine.verdict import Mistakes, judge, obstructed
from .._model import rules
from .._model.formulas import Cells, Formula, Reading, apply, blocked, missing
from .._model.numbers import ONE, TENTH, plain, round_to
from .._model.quantities import Quantity
from .._model.results import Check, Impact, Status, reworded
from .._model.rows import Obstacle, Row
from .._regulation.five_cycle.alternatives import early_coefficients, five_cycle_mistakes
from .._regulation.five_cycle.choices import Choices
from .._regulation.labels.equations import on_label
from .._regulation.labels.quantities import PRINTED, PRINTED_CO2, TWO_CYCLE_MPG, UNROUNDED
from .._regulation.measures import (
    CITY,
    HIGHWAY,
    SIDES,
    TEN_THOUSANDTH,
    Side,
    combined_emission,
    combined_mpg,
)

_VEHICLE_SPECIFIC = "A vehicle-specific 5-cycle value needs bag results, which the Guide lacks."


def check_guide(audit: Audit) -> Iterator[Check]:
    for row in audit.submission.rows("guide"):
        name = row.get("carline") or str(row.source())
        if code := " ".join(filter(None, (row.get("maker_code"), row.get("index")))):
            name += f" [{code}]"
        if row.unusable:
            yield obstructed(name, UNROUNDED[None], row, [row.unusable])
        else:
            yield from _GuideRow(name, row).checks()


class _GuideRow:
    def __init__(self, name: str, row: Row) -> None:
        self._name, self._row, self._cells = name, row, Cells(row.values)

    def checks(self) -> Iterator[Check]:
        tested = {side: self._mpg(f"{side.cycle}_mpg", side.cycle.upper()) for side in SIDES}
        sides = {side: self._derived(side, tested[side]) for side in SIDES}
        yield from (_with_label_impact(check, side) for side, check in sides.items())
        published = {
            side: self._mpg(quantity.column, side.name.title() if side else "Combined")
            for side, quantity in UNROUNDED.items()
        }
        combined = apply(combined_mpg, published[CITY], published[HIGHWAY])
        check = self._unless_lowered(self._judge(UNROUNDED[None], combined), sides)
        yield _with_label_impact(check, None)
        two_cycle = apply(combined_mpg, *tested.values(), citation="40 CFR 600.208-12(b)(4)")
        yield self._judge(TWO_CYCLE_MPG, two_cycle)
        for side, value in published.items():
            yield self._judge(PRINTED[side], on_label(attrs.evolve(value, usual_step=None)))
        co2 = (
            self._cell(PRINTED_CO2[s].column, f"{s.name.title()} CO_2", "g/mi", ONE) for s in SIDES
        )
        formula = apply(combined_emission, *co2, step=ONE, citation=combined_mpg.citation)
        quantity = attrs.evolve(PRINTED_CO2[None], voluntary=self._lowered)
        yield self._unless_lowered(self._judge(quantity, formula), {})

    def _derived(self, side: Side, tested: Formula) -> Check:
        year, method = self._row.get("model_year"), self._row.get("method")
        if method is None or year is None:
            return self._judge(
                UNROUNDED[side], missing("Calc Approach Desc" if year else "Model Year")
            )
        if not Choices().is_derived(side, method):
            return self._judge(UNROUNDED[side], blocked(rules.RESTS_ON_UNKNOWN, _VEHICLE_SPECIFIC))

        def value(choices: Choices) -> Formula:
            return choices.derived(side, year, tested, None)

        early = [(value(choices), why) for choices, why in early_coefficients(year)]
        return self._judge(
            UNROUNDED[side],
            value(Choices()),
            early,
            lambda scope, _: five_cycle_mistakes(value, scope),
        )

    @property
    def _lowered(self) -> bool:
        """The Guide shows a label lowered voluntarily as a whole number in an unrounded column."""
        values = (self._row.get(quantity.column) for quantity in UNROUNDED.values())
        return any(value is not None and value == round_to(value, ONE) for value in values)

    def _cell(self, column: str, symbol: str, unit: str, step: Decimal) -> Formula:
        if column not in self._row.values:
            return missing(self._row.table.headers.get(column, column))
        return Reading(name=column, symbol=symbol, unit=unit, step=step)

    def _mpg(self, column: str, name: str) -> Formula:
        # Some makers carry a value onward after rounding it to 0.1.
        cell = self._cell(column, f"{name} FE", "mpg", TEN_THOUSANDTH)
        return attrs.evolve(cell, usual_step=TENTH)

    def _judge(
        self,
        quantity: Quantity,
        formula: Formula,
        permitted: Sequence[tuple[Formula, str]] = (),
        mistakes: Mistakes | None = None,
    ) -> Check:
        row, plan = self._row, make_plan(formula, self._cells, permitted)
        return judge(
            self._name, quantity, row, plan, self._cells, row.values.get(quantity.column), mistakes
        )

    def _unless_lowered(self, check: Check, sides: dict[Side, Check]) -> Check:
        """A combined value may come from city and highway values as they were before lowering."""
        if check.status is not Status.DISCREPANCY or not self._lowered or check.reported is None:
            return check
        ceilings = [
            max(side.reported or 0, side.high or side.recomputed)
            for side in sides.values()
            if side.recomputed is not None
        ]
        reason = "A value on this label was lowered voluntarily, and the Guide omits what it was."
        if len(ceilings) == 2:
            ceiling = round_to(combined_mpg.function(*ceilings), TEN_THOUSANDTH)
            digit = ONE if check.reported == round_to(check.reported, ONE) else TEN_THOUSANDTH
            if check.reported > max(round_to(ceiling, digit), ceiling + TEN_THOUSANDTH):
                return check
            finding = (
                f"Reported {plain(check.reported)} mpg is permitted: a value on this label was "
                f"lowered voluntarily, and before that they combined to {plain(ceiling)}."
            )
            return reworded(
                check, status=Status.PERMITTED, code=rules.PERMITTED, causes=(), finding=finding
            )
        obstacle = Obstacle(rules.RESTS_ON_UNKNOWN, reason)
        return obstructed(
            check.id, check.trail.quantity, self._row, [obstacle], check.basis, check.reported
        )


def _with_label_impact(check: Check, side: Side | None) -> Check:
    if check.status is not Status.DISCREPANCY or not (check.reported and check.recomputed):
        return check
    before, after = (plain(round_to(value, ONE)) for value in (check.reported, check.recomputed))
    title = PRINTED[side].title
    impact = Impact(False, f"Correcting it leaves the {title} at {after} mpg.")
    if before != after:
        impact = Impact(True, f"Correcting it changes the {title} from {before} to {after} mpg.")
    return attrs.evolve(check, impact=impact)
