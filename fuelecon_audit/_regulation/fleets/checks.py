"""Judging one row of `fleets` under one program."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from ..._model import rules
from ..._model.checks import Check, Status, reworded
from ..._model.formulas import Figure, Formula
from ..._model.quantities import Quantity
from ..._model.rows import Row
from .fleet import Terms
from .judging import caveat_for, judge_value, judged
from .programs import CafeProgram, Co2Program, Program
from .quantities import CAFE, CAFE_CREDITS, TOTAL_CREDITS
from .standards import total_credits
from .table import CREDITS

_TEXT = "It follows the CFR as amended in 2024."
_UNADJUSTED = (
    "it is the average before the adjustment of 600.510-12(e), which EPA applies to cars and which "
    "can only raise it"
)


class FleetChecks:
    def __init__(self, name: str, row: Row, program: Program) -> None:
        self._name, self._row, self._program = name, row, program

    def checks(self) -> list[Check]:
        """Return those that are reported, and those that can be calculated."""
        program = self._program
        of_average, of_standard, of_credits, *_ = program.quantities
        average = self._average(of_average)
        standard = self._judge(of_standard, program.standard)
        required = self._onward(standard, program.standard, "Standard")
        earned = program.credits(self._onward(average, program.average, "Average"), required)

        def earned_by(terms: Terms) -> Formula:
            return program.credits(program.average_of(terms), required)

        # An average that is reported has already shown which choices were made.
        choices = self._choices(earned_by) if average.reported is None else ()
        credits = self._judge(of_credits, earned, choices)
        found = [average, standard, credits]
        if isinstance(program, Co2Program) and program.fleet.stated(*CREDITS, TOTAL_CREDITS.column):
            total = total_credits(program.fleet, self._onward(credits, earned, "Credits"))
            found.append(self._judge(TOTAL_CREDITS, total))
        return [c for c in found if c.reported is not None or c.status is not Status.NOT_CHECKED]

    def _average(self, quantity: Quantity) -> Check:
        program = self._program
        check = self._judge(quantity, program.average, self._choices(program.average_of))
        agrees = check.status in (Status.MATCH, Status.COMPUTED)
        if isinstance(program, CafeProgram) and not program.fleet.is_truck and not agrees:
            return self._before_adjustment(program) or check
        return check

    def _before_adjustment(self, program: CafeProgram) -> Check | None:
        """A manufacturer may leave the adjustment of 600.510-12(e) to EPA."""
        check = self._judge(CAFE, program.unadjusted_of(program.terms))
        if check.status is Status.MATCH:
            finding = f"Reported {check.reported} mpg is permitted: {_UNADJUSTED}."
            return reworded(check, finding, status=Status.PERMITTED, code=rules.PERMITTED)
        if check.status is Status.COMPUTED:
            lacking = "It lacks the adjustment of 600.510-12(e), for want of ftp_mpg and hfet_mpg."
            return reworded(check, f"{check.trail.finding} {lacking}")
        return None

    def _choices(self, value: Callable[[Terms], Formula]) -> Iterator[tuple[Formula, str]]:
        return ((value(terms), reason) for terms, reason in self._program.choices())

    def _onward(self, check: Check, formula: Formula, symbol: str) -> Formula:
        own = Figure(formula=check.trail.formula or formula, opaque=True)
        return judged(check, own).onward(symbol=symbol, unit=check.trail.quantity.unit)

    def _judge(
        self, quantity: Quantity, formula: Formula, permitted: Iterable[tuple[Formula, str]] = ()
    ) -> Check:
        program = self._program
        caveats = (_TEXT, self._about_pef(quantity), caveat_for(program.rate, program.fleet.year))
        caveat = " ".join(filter(None, caveats))
        return judge_value(self._name, quantity, self._row, formula, permitted, caveat=caveat)

    def _about_pef(self, quantity: Quantity) -> str:
        program = self._program
        if not isinstance(program, CafeProgram) or quantity not in (CAFE, CAFE_CREDITS):
            return ""
        pef = program.pef.attempt()
        if pef is None or not program.uses_electricity:
            return ""
        how = "as stated" if program.fleet.stated("pef") else "which was assumed"
        return f"The petroleum equivalency factor is {pef:,} Wh per gallon, {how}."
