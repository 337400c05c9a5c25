"""EPA's Fuel Economy Guide: each published value against the published values that give it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal

import attrs

from .._calculation import label_equations as eq
from .._calculation.binding import make_plan
from .._calculation.vehicles import TWO_CYCLE, Choices
from .._model import rules
from .._model.formulas import Cells, Formula, Reading, apply, blocked, missing
from .._model.numbers import ONE, TENTH, plain, round_to
from .._model.quantities import describe
from .._model.results import Check, Impact, Status
from .._model.rows import Obstacle, Row
from .alternatives import early_coefficients, five_cycle_mistakes
from .impact import with_impact
from .verdict import Terms, judge, obstructed

_TERMS = Terms(rules.LABEL_DIFFERS, coarsest=ONE, voluntary=True)
_VEHICLE_SPECIFIC = "A vehicle-specific 5-cycle value needs bag results, which the Guide lacks."


def check_guide(rows: Sequence[Row]) -> Iterator[Check]:
    for row in rows:
        name = row.get("carline") or str(row.source())
        if code := " ".join(filter(None, (row.get("maker_code"), row.get("index")))):
            name += f" [{code}]"
        if row.unusable:
            yield obstructed(name, "combined_mpg", row, [row.unusable])
        else:
            yield from _GuideRow(name, row).checks()


class _GuideRow:
    def __init__(self, name: str, row: Row) -> None:
        self._name, self._row, self._cells = name, row, Cells(row.values)

    def checks(self) -> Iterator[Check]:
        tested = {
            side: self._mpg(f"{cycle}_mpg", cycle.upper()) for side, cycle in TWO_CYCLE.items()
        }
        sides = {side: self._derived(side, tested[side]) for side in TWO_CYCLE}
        yield from map(_with_label_impact, sides.values())
        published = {s: self._mpg(f"reported_{s}_mpg", s.title()) for s in (*TWO_CYCLE, "combined")}
        combined = apply(eq.combined_mpg, published["city"], published["highway"])
        yield _with_label_impact(self._unless_lowered(self._judge("combined_mpg", combined), sides))
        two_cycle = apply(eq.combined_mpg, *tested.values(), citation="40 CFR 600.208-12(b)(4)")
        yield self._judge("two_cycle_mpg", two_cycle, terms=attrs.evolve(_TERMS, voluntary=False))
        for side, value in published.items():
            yield self._judge(f"label_{side}", eq.on_label(attrs.evolve(value, usual_step=None)))
        co2 = (
            self._cell(f"reported_label_{s}_co2", f"{s.title()} CO_2", "g/mi", ONE)
            for s in TWO_CYCLE
        )
        formula = apply(eq.combined_emission, *co2, step=ONE, citation=eq.combined_mpg.citation)
        terms = attrs.evolve(_TERMS, voluntary=self._lowered)
        yield self._unless_lowered(self._judge("label_combined_co2", formula, terms=terms), {})

    def _derived(self, side: str, tested: Formula) -> Check:
        year, method = self._row.get("model_year"), self._row.get("method")
        if method is None or year is None:
            return self._judge(
                f"{side}_mpg", missing("Calc Approach Desc" if year else "Model Year")
            )
        if not Choices().is_derived(side, method):
            return self._judge(f"{side}_mpg", blocked(rules.RESTS_ON_UNKNOWN, _VEHICLE_SPECIFIC))

        def value(choices: Choices) -> Formula:
            return choices.derived(side, year, tested, None)

        early = [(value(choices), why) for choices, why in early_coefficients(year)]
        terms = attrs.evolve(_TERMS, mistakes=lambda scope, _: five_cycle_mistakes(value, scope))
        return self._judge(f"{side}_mpg", value(Choices()), early, terms)

    @property
    def _lowered(self) -> bool:
        """The Guide shows a label lowered voluntarily as a whole number in an unrounded column."""
        values = (self._row.get(f"reported_{side}_mpg") for side in (*TWO_CYCLE, "combined"))
        return any(value is not None and value == round_to(value, ONE) for value in values)

    def _cell(self, column: str, symbol: str, unit: str, step: Decimal) -> Formula:
        if column not in self._row.values:
            return missing(self._row.table.headers.get(column, column))
        return Reading(name=column, symbol=symbol, unit=unit, step=step)

    def _mpg(self, column: str, name: str) -> Formula:
        # Some makers carry a value onward after rounding it to 0.1.
        cell = self._cell(column, f"{name} FE", "mpg", eq.TEN_THOUSANDTH)
        return attrs.evolve(cell, usual_step=TENTH)

    def _judge(
        self,
        quantity: str,
        formula: Formula,
        permitted: Sequence[tuple[Formula, str]] = (),
        terms: Terms = _TERMS,
    ) -> Check:
        row, plan = self._row, make_plan(formula, self._cells, permitted)
        return judge(self._name, quantity, row, plan, self._cells, row.reported(quantity), terms)

    def _unless_lowered(self, check: Check, sides: dict[str, Check]) -> Check:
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
            ceiling = round_to(eq.combined_mpg.function(*ceilings), eq.TEN_THOUSANDTH)
            digit = ONE if check.reported == round_to(check.reported, ONE) else eq.TEN_THOUSANDTH
            if check.reported > max(round_to(ceiling, digit), ceiling + eq.TEN_THOUSANDTH):
                return check
            finding = (
                f"Reported {plain(check.reported)} mpg is permitted: a value on this label was "
                f"lowered voluntarily, and before that they combined to {plain(ceiling)}."
            )
            return attrs.evolve(
                check, status=Status.PERMITTED, code=rules.PERMITTED, causes=(), finding=finding
            )
        obstacle = Obstacle(rules.RESTS_ON_UNKNOWN, reason)
        return obstructed(
            check.id, check.quantity, self._row, [obstacle], check.basis, check.reported
        )


def _with_label_impact(check: Check) -> Check:
    if check.status is not Status.DISCREPANCY or not (check.reported and check.recomputed):
        return check
    before, after = (plain(round_to(value, ONE)) for value in (check.reported, check.recomputed))
    title = describe(f"label_{check.quantity.removesuffix('_mpg')}").title
    impact = Impact(False, f"Correcting it leaves the {title} at {after} mpg.")
    if before != after:
        impact = Impact(True, f"Correcting it changes the {title} from {before} to {after} mpg.")
    return with_impact(check, impact)
