"""Asking a fuel's plugin how to calculate a test. Each case is asked once, not each row."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from enum import Enum
from functools import cached_property

import attrs

from ..._engine.binding import Binder, Plan, make_plan, reading
from ..._host.loading import Plugin
from ..._host.registry import Owner
from ..._model import rules
from ..._model.editions import nearest_editions
from ..._model.equations import Constant, Equation
from ..._model.formulas import (
    Assumed,
    Blocked,
    Fixed,
    Formula,
    Link,
    ObstructedError,
    Scope,
    blocked,
    missing,
)
from ..._model.fuels import Case, Emission, Unavailable
from ..._model.numbers import ONE, TENTH
from ..._model.quantities import Quantity
from ..._model.rows import Obstacle
from ..fuel_batches.properties import undeclared
from . import emissions
from .mileage import adjusted
from .quantities import LABEL_CO2, OPT_CREE, TEST_CONSUMPTION, TEST_CREE, TEST_MPG, TEST_RANGE

_STEPS = {TEST_MPG: TENTH, TEST_CREE: ONE, OPT_CREE: ONE}
_DRIVING = (TEST_RANGE, TEST_CONSUMPTION)
_ASSIGNED_N2O = Fixed(
    number=Decimal("0.010"),
    symbol="N_2O",
    unit="g/mi",
    note="N2O is the assigned value of (g)(2)(iv)(C), which takes no deterioration factor.",
)
EDV_LINK = "emission data vehicle's "


class _Borrowed(Link):
    """The emission data vehicle's value, which is already at full life."""

    __slots__ = ()


@attrs.frozen(eq=False, slots=False)
class Calculation:
    """How the tests of one case are calculated. `example` is any one of them."""

    owner: Owner
    case: Case
    pinned: bool
    example: Scope
    deteriorates: bool = True
    adjusts_for_mileage: bool = True

    @cached_property
    def plans(self) -> dict[Quantity, Plan]:
        return _Plans(self)

    def answer(self, quantity: Quantity) -> tuple[Equation | Unavailable, Plugin, Case] | None:
        """From the case's edition or, if that was only a default, the nearest that has one."""
        for edition in [self.case.edition] if self.pinned else nearest_editions(self.case.edition):
            is_own = edition == self.case.edition
            case = self.case if is_own else attrs.evolve(self.case, edition=edition)
            if quantity is TEST_MPG:
                answers = self.owner.ask("fuelecon_fuel_economy", case=case)
            else:
                hook = "fuelecon_driving" if quantity in _DRIVING else "fuelecon_cree"
                sets = self.owner.ask(hook, case=case)
                answers = [(getattr(each, quantity.name), plugin) for each, plugin in sets]
            for answer, plugin in answers:
                if answer is not None:
                    return answer, plugin, case
        return None


class _Plans(dict[Quantity, Plan]):
    """Each is made when it is first asked for."""

    def __init__(self, calculation: Calculation) -> None:
        self._calculation = calculation

    def __missing__(self, quantity: Quantity) -> Plan:
        calculation = self._calculation
        try:
            plan = _plan(calculation, quantity)
        except ObstructedError as error:
            plan = _no_plan(calculation, Blocked(obstacle=error.obstacle))
        self[quantity] = plan
        return plan


def _no_plan(calculation: Calculation, why: Formula) -> Plan:
    owner = calculation.owner
    return make_plan(why, calculation.example, fuel=owner.fuel.name, plugin=owner.plugins[0].name)


def _plan(calculation: Calculation, quantity: Quantity) -> Plan:
    fuel, wanted = calculation.owner.fuel.name, calculation.case.edition
    if quantity is LABEL_CO2:
        # The label's CO2 outlives CREE, so a pinned edition does not end the search.
        found = attrs.evolve(calculation, pinned=False).answer(quantity)
        if found is None:
            source = emissions.measured(
                "co2", calculation.example.values, calculation.example.links
            )
            formula = _for_mileage(calculation, source or missing("co2"), quantity, wanted)
            return make_plan(formula, calculation.example)
    elif (found := calculation.answer(quantity)) is None:
        where = f"The {wanted} edition has" if calculation.pinned else "There is"
        problem = f"{where} no equation for the {quantity.title} of {fuel}."
        return _no_plan(calculation, blocked(rules.NO_EQUATION, problem))
    equation, plugin, case = found
    if isinstance(equation, Unavailable):
        return _no_plan(calculation, blocked(rules.NO_EQUATION, equation.reason))
    inputs = _Inputs(calculation, case, plugin, quantity)
    permitted = [(inputs.result(other), reason) for other, reason in equation.permitted]
    for option, reason in _options(inputs, calculation, case, quantity):
        permitted.append(
            (_Inputs(calculation, case, plugin, quantity, option).result(equation), reason)
        )
    permitted = [
        (_for_mileage(calculation, other, quantity, case.edition), why) for other, why in permitted
    ]
    tested = inputs.result(equation)
    formula = _for_mileage(calculation, tested, quantity, case.edition)
    if formula is not tested and case.phase:
        permitted.append((tested, "a phase may be shown before the adjustment for mileage"))
    borrowed = (
        f"The default edition, {wanted}, has no such equation, so the "
        f"{case.edition} edition was used."
    )
    return make_plan(
        formula,
        calculation.example,
        permitted,
        borrowed if case.edition != wanted else "",
        edition=case.edition,
        plugin=plugin.name,
        fuel=fuel,
    )


def _for_mileage(
    calculation: Calculation, tested: Formula, quantity: Quantity, edition: str
) -> Formula:
    """Only an engine runs in, so only a test that measured CO2 is adjusted."""
    has_engine = "co2" in calculation.case.given
    if calculation.adjusts_for_mileage and has_engine and quantity not in _DRIVING:
        return adjusted(tested, quantity, calculation.example, edition)
    return tested


class _Option(Enum):
    """A way of preparing the pollutants that is not the usual one."""

    ASSIGNED_N2O = 1
    BORROWED = 2
    DETERIORATED = 3


def _options(
    usual: _Inputs, calculation: Calculation, case: Case, quantity: Quantity
) -> Iterator[tuple[_Option, str]]:
    if quantity is OPT_CREE and usual.may_assign_n2o:
        yield _Option.ASSIGNED_N2O, "N2O may be assigned 0.010 g/mi in this model year"
    if quantity is OPT_CREE and any(
        EDV_LINK + n in calculation.example.links for n in ("n2o", "ch4")
    ):
        yield (
            _Option.BORROWED,
            "the emission data vehicle's N2O and CH4 may be used, by (g)(2)(iv)(A)",
        )
    reason = calculation.owner.fuel.deteriorated_mpg
    if quantity is TEST_MPG and reason and case.edition >= "2012":
        yield _Option.DETERIORATED, reason


class _Inputs(Binder):
    """Finds each input of a test's equation. Pollutants are prepared as (g) says."""

    def __init__(
        self,
        calculation: Calculation,
        case: Case,
        plugin: Plugin,
        quantity: Quantity,
        option: _Option | None = None,
    ) -> None:
        blame = plugin.name if plugin.third_party else ""
        super().__init__(self._prepared, case.edition, blame)
        self._unprepared = Binder(self._as_given, case.edition, blame)
        self._calculation, self._case, self._quantity = calculation, case, quantity
        self._cells, self._links = calculation.example.values, calculation.example.links
        self._option, self._pollutants = option, calculation.owner.fuel.pollutants
        self._unadjusted: list[str] = []

    @property
    def may_assign_n2o(self) -> bool:
        case = self._case
        last_year = 2014 if case.edition == "2010" else 2016
        return case.cycle in ("ftp", "hfet", None) and 2012 <= (case.model_year or 0) <= last_year

    def result(self, equation: Equation) -> Formula:
        if self._quantity is LABEL_CO2:
            return self._unprepared.bind(equation)
        formula = self.bind(equation)
        if self._unadjusted:
            names = ", ".join(name.upper() for name in dict.fromkeys(self._unadjusted))
            note = f"With no deterioration factor, taken as already adjusted: {names}."
            formula = attrs.evolve(formula, equation=equation.noting(note))
        return attrs.evolve(formula, step=equation.step or _STEPS.get(self._quantity))

    def input(self, name: str, source: Equation | Constant | str) -> Formula:
        if name in self._pollutants and isinstance(source, Equation):
            return self._prepare(name, self._unprepared.bind(source))
        return super().input(name, source)

    def _prepared(self, name: str) -> Formula:
        if name not in self._pollutants:
            return self._as_given(name)
        source = emissions.measured(name, self._cells, self._links)
        if self._quantity is OPT_CREE:
            if (
                source is None or self._option is _Option.BORROWED
            ) and EDV_LINK + name in self._links:
                source = _Borrowed(
                    name=EDV_LINK + name, symbol=emissions.column_of(name).symbol, unit="g/mi"
                )
            if (
                name == "n2o"
                and self.may_assign_n2o
                and (source is None or self._option is _Option.ASSIGNED_N2O)
            ):
                return _ASSIGNED_N2O
        if source is None:
            return self._as_given(name)
        columns = self._calculation.owner.fuel.columns
        symbol = next((c.symbol for c in columns if c.name == name and c.symbol), source.symbol)
        return self._prepare(name, attrs.evolve(source, symbol=symbol))

    def _prepare(self, pollutant: str, source: Formula) -> Formula:
        standard, aged = (
            self._cells.get(f"{pollutant}_standard"),
            self._cells.get("aged_components"),
        )
        if isinstance(standard, Obstacle):
            return Blocked(obstacle=standard)
        borrowed = isinstance(source, _Borrowed)
        wears = self._quantity is not TEST_MPG or self._option is _Option.DETERIORATED
        if wears and self._calculation.deteriorates and not borrowed:
            stand_ins = self._calculation.owner.fuel.stand_in_factors
            worn = emissions.deteriorated(pollutant, source, self._cells, stand_ins)
            if worn is not None and isinstance(aged, Obstacle):
                return Blocked(obstacle=aged)
            if not aged:
                self._unadjusted += [] if worn else [pollutant]
                source = worn or source
        emission = Emission(pollutant, standard)
        own = self._calculation.owner.ask(
            "fuelecon_round_emissions", case=self._case, emission=emission
        )
        rounding = own[0][0] if own else emissions.default_rounding(emission)
        if borrowed:
            return attrs.evolve(source, step=rounding.step, usual_step=rounding.usual_step)
        return emissions.rounded(pollutant, source, rounding)

    def _as_given(self, name: str) -> Formula:
        fuel = self._calculation.owner.fuel
        column = {c.name: c for c in fuel.columns}.get(name) or emissions.COLUMNS.get(name)
        if column is None or column.kind != "number":
            return undeclared(self._calculation.owner, name, of_batch=False)
        symbol = column.symbol or name
        if name in self._pollutants:
            if source := emissions.measured(name, self._cells, self._links):
                return source
        elif name in self._links:
            return Link(name=name, symbol=symbol, unit=column.unit)
        elif name in self._cells:
            return reading(column)
        for screen in reversed(fuel.screens):
            if screen.name == name:
                ends = (screen.low, screen.high)
                middle = (screen.low + screen.high) / 2
                return Assumed(
                    name=name, symbol=symbol, unit=column.unit, number=middle, within=ends
                )
        return missing(name)
