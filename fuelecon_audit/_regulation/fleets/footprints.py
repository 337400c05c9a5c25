"""One row's footprint and its two targets, as checks and as what the standards take from them."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import ROUND_HALF_UP
from functools import cache, cached_property

from ..._engine.causes import Candidate
from ..._engine.reliance import remembered
from ..._model.checks import Check, Status
from ..._model.formulas import Formula, Settled
from ..._model.quantities import Quantity
from ..._model.rows import Row
from ..measures import CREE, Rate, subscripted
from . import coefficients as dated
from .elections import Elections
from .judging import judge_value, judged
from .quantities import BY_EPA, FOOTPRINT, STATED_FOOTPRINT, TARGETS
from .targets import DELAYED, SMALL_MAKER, Curves, footprint_of, is_measured, measured
from .texts import awaits_the_law, beside_the_former


class Footprint:
    def __init__(self, name: str, row: Row, elections: Elections) -> None:
        self._name, self._row, self._elections = name, row, elections
        self.target, self._target_check = remembered(self._target), remembered(self._judge_target)
        self._area_check = cache(self._judge_area)

    @property
    def _curves(self) -> Curves:
        return self._elections.curves

    @cached_property
    def area(self) -> Formula:
        """From the dimensions. A footprint that is reported beside them has to agree."""
        area = footprint_of(self._row)
        for quantity in (FOOTPRINT, STATED_FOOTPRINT):
            if quantity.column in self._row.values and is_measured(self._row):
                value = judged(self._area_check(quantity), area)
                area = value.onward("carried-from-row", symbol=area.symbol, unit=area.unit)
        return area

    def _target(self, rate: Rate) -> Formula:
        formula, symbol = self._curves.target(rate, self.area), subscripted("Target", self._name)
        if TARGETS[rate].column not in self._row.values:
            return Settled(formula=formula, symbol=symbol, unit=rate.unit)
        check = self._target_check(rate)
        value = judged(check, formula)
        if value.status is Status.PERMITTED or awaits_the_law(check):
            return Settled(formula=formula, symbol=symbol, unit=rate.unit)
        return value.onward("carried-from-row", symbol=symbol, unit=rate.unit)

    def checks(self) -> Iterator[Check]:
        row = self._row
        for quantity in (FOOTPRINT, STATED_FOOTPRINT, BY_EPA[FOOTPRINT]):
            if quantity.column in row.values and (quantity is FOOTPRINT or is_measured(row)):
                yield self._area_check(quantity)
        # A table with no column for targets asks for them to be computed.
        all_input = all(quantity.column not in row.table.headers for quantity in TARGETS.values())
        for rate, quantity in TARGETS.items():
            if quantity.column in row.values or (all_input and not self._curves.displaced_by(rate)):
                check = self._target_check(rate)
                if check.reported is not None or check.status is not Status.NOT_CHECKED:
                    yield check
            if BY_EPA[quantity].column in row.values:
                yield self._judge(BY_EPA[quantity], rate, footprint_of(row))

    def _judge_area(self, quantity: Quantity) -> Check:
        row = self._row
        if not is_measured(row):
            stated = footprint_of(row) if "footprint" in row.values else measured(row)
            return judge_value(self._name, quantity, row, stated)

        def permitted() -> Iterator[tuple[Formula, str]]:
            yield measured(row, rounds_tracks=False), "49 CFR 523.2 rounds only the average track"

        def candidates() -> Iterator[Candidate]:
            yield Candidate("rounded-half-up", measured(row, ties=ROUND_HALF_UP).attempt())

        return judge_value(self._name, quantity, row, measured(row), permitted(), candidates)

    def _judge_target(self, rate: Rate) -> Check:
        return self._judge(TARGETS[rate], rate, self.area)

    def _judge(self, quantity: Quantity, rate: Rate, area: Formula) -> Check:
        curves, others = self._curves, self._delayed(rate, area)
        check = judge_value(
            self._name, quantity, self._row, curves.target(rate, area), others,
            later_law=curves.later_law(rate),
        )  # fmt: skip
        if awaits_the_law(check):
            return beside_the_former(check, curves.former.target(rate, area), self._name)
        return check

    def _delayed(self, rate: Rate, area: Formula) -> Iterator[tuple[Formula, str]]:
        """The fleet's standard does not follow such a target, unless its manufacturer is small."""
        year = dated.SMALL_MAKERS_SCHEDULE.get(self._curves.year)
        if rate is CREE and year and (self._row.get("production") or 0) < SMALL_MAKER:
            yield self._curves._replace(year=year).target(rate, area), DELAYED.format(year)
