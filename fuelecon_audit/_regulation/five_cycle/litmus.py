"""The litmus test: which label methods a test group may use. 40 CFR 600.115-11."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal
from decimal import Decimal as D
from itertools import product
from typing import NamedTuple

import attrs

from ..._engine.conditions import reports_a_value, unmet, where_it_matters
from ..._engine.reliance import claim_in, remembered
from ..._engine.rulings import obstructed
from ..._engine.topics import Audit
from ..._model import rules
from ..._model.checks import Basis, Check, Status, Trail
from ..._model.equations import equation
from ..._model.formulas import NOWHERE, Fixed, apply
from ..._model.fuels import Fuel
from ..._model.notices import Notice
from ..._model.numbers import TENTH, plain
from ..._model.quantities import Condition
from ..._model.rows import Cell, Row
from ..._model.text import listed, loose
from ..emission_tests.emission_data import DONOR
from ..emission_tests.table import CYCLES
from ..measures import CITY, HIGHWAY, MPG, SIDES
from . import codes
from .choices import USUAL_WAY, LawfulChoices
from .derived import derived
from .quantities import LABEL_METHOD
from .vehicle import Vehicle
from .vehicles import Vehicles

_FIRST_MODEL_YEAR = 2011
_SHARES = {CITY: Decimal("0.96"), HIGHWAY: Decimal("0.95")}
_BASIS = Basis(citation="40 CFR 600.115-11")
_ONE_FUEL = Basis(citation="40 CFR 600.117(a)(4)")
_MIXED_METHODS = ("modified", "derived_city")

# It has the name of the verdict that takes its place, so that the two have one history.
LITMUS_TEST = Condition(
    LABEL_METHOD.name, "litmus test", code=codes.NO_LITMUS_TEST, citation="40 CFR 600.115-11",
    fails="the litmus test that allows the method is missing",
    request="Send the litmus test that allows the derived method: all five tests, with their "
    "phases, of a vehicle in each test group.",
)  # fmt: skip
ONE_METHOD = Condition(
    "one_method", "choice of methods", code=codes.MIXED_METHODS,
    citation="40 CFR 600.114-12(b)(2), 600.210-12(d)",
    fails="city and highway use different methods, though both pass the litmus test",
    request="Use one method for both city and highway, or say why the two may differ.",
)  # fmt: skip


@equation("40 CFR 600.115-11", symbol="Threshold", unit="mpg", step="0.1")
def litmus_threshold(share: D, derived_mpg: D) -> D:
    """Least 5-cycle value that allows the derived method"""
    return share * derived_mpg


class LitmusResult(NamedTuple):
    vehicle: Vehicle
    city_passes: bool
    highway_passes: bool
    figures: str
    fuels: list[str]
    """Those of the five tests. There must be only one."""

    @property
    def mixes_fuels(self) -> bool:
        return len(self.fuels) > 1

    @property
    def allowed(self) -> tuple[str, ...]:
        if not self.city_passes:
            return ("full",)
        if not self.highway_passes:
            return ("full", *_MIXED_METHODS)
        return ("full", *_MIXED_METHODS, "derived")


class Litmus:
    def __init__(self, audit: Audit) -> None:
        self._vehicles = audit[Vehicles]
        self.of_vehicle, self.binding = remembered(_of_vehicle), remembered(self._binding)
        self._untested_groups = remembered(self._find_untested_groups)

    def check(
        self,
        id: str,
        row: Row,
        vehicles: tuple[Vehicle, ...],
        fuel: Fuel | None,
        method: str | None,
        year: int | None,
    ) -> Iterator[Check | Notice]:
        """Say which methods the vehicles' test groups allow, and whether `method` is one."""
        early = year is not None and year < _FIRST_MODEL_YEAR
        if early or (fuel and not fuel.litmus_test) or claim_in(row, "litmus_exempt"):
            return
        result = self.binding(vehicles, row.get("test_group"), year)
        if method == "full" and result and result.mixes_fuels and result.vehicle not in vehicles:
            # This method needs no litmus test, so only the fuels of its own tests bear on it.
            own = filter(None, (self.of_vehicle(each, year) for each in vehicles))
            result = min(own, key=_leniency, default=None)
        check = result and _verdict(id, row, method, result)
        if check and check.status is Status.DISCREPANCY:
            unread = row.fault("litmus_exempt")
            yield obstructed(id, LABEL_METHOD, row, [unread]) if unread else check
            return
        if method not in (None, "full"):
            untested = self._untested_groups(vehicles, year)
            if untested or result is None:
                unproven = _unproven(id, row, method, untested, vehicles)
                yield where_it_matters(unproven, reports_a_value(row))
                return
        if check:
            yield check
        if result and method in _MIXED_METHODS and "derived" in result.allowed:
            finding = (
                f"It uses the {method} method, though {result.vehicle.id} meets both criteria of "
                "the litmus test. That method is offered only where the highway criterion fails."
            )
            mixed = unmet(ONE_METHOD, id, Cell(row, "method"), finding)
            yield where_it_matters(mixed, reports_a_value(row))

    def _find_untested_groups(self, vehicles: tuple[Vehicle, ...], year: int | None) -> list[str]:
        """Each test group must pass for itself, so another group's tests prove nothing of it."""
        groups = {str(group): v for v in vehicles if (group := v.get("test_group"))}
        return sorted(name for name, own in groups.items() if not self.binding((own,), None, year))

    def _binding(
        self, vehicles: tuple[Vehicle, ...], stated_group: str | None, year: int | None
    ) -> LitmusResult | None:
        """The strictest result among these vehicles and the others of their test groups."""
        groups: dict[object, Vehicle | None] = {v.get("test_group") or v: v for v in vehicles}
        if stated_group:
            groups.setdefault(stated_group, next(iter(vehicles), None))
        results = []
        for group, own in groups.items():
            members = (
                [group]
                if isinstance(group, Vehicle)
                else self._vehicles.of_test_group.get(loose(str(group)), [])
            )
            found = [
                result
                for member in members
                if (own is None or _alike(own, member))
                and (result := self.of_vehicle(member, year))
            ]
            # Another year's vehicle counts only as data that was carried over, for lack of any.
            found = [each for each in found if each.vehicle.model_year == year] or found
            # The official tests are those of the emission data vehicle, where one is marked.
            results += [each for each in found if _is_official(each.vehicle)] or found
        return min(results, key=_leniency, default=None)


def _leniency(result: LitmusResult) -> tuple[bool, int]:
    return not result.mixes_fuels, len(result.allowed)


def _unproven(
    id: str, row: Row, method: str | None, groups: Sequence[str], vehicles: Sequence[Vehicle]
) -> Check:
    group = f"test group {listed(groups, 'or')}" if groups else "its test group"
    finding = (
        f"It uses the {method} method, but no vehicle of {group} has all five tests with their "
        "phases, so the litmus test could not be applied."
    )
    if vehicle := next((each for each in vehicles if each.row), None):
        formulas = (vehicle.five_cycle(side, MPG, "full", USUAL_WAY) for side in SIDES)
        absent = (each.missing for formula in formulas for each in formula.obstacles(NOWHERE))
        if names := list(dict.fromkeys(filter(None, absent))):
            finding += f" {vehicle.id} lacks {listed(names)}."
    return unmet(LITMUS_TEST, id, Cell(row, "method"), finding)


def _is_official(vehicle: Vehicle) -> bool:
    return any(test.claim(DONOR) for test in vehicle.tests)


def _alike(own: Vehicle, other: Vehicle) -> bool:
    return None in (own.fuel, other.fuel) or own.fuel is other.fuel


def _of_vehicle(vehicle: Vehicle, year: int | None) -> LitmusResult | None:
    """None when it lacks one of the five tests. Its bags and fuel are taken any lawful way."""
    if vehicle.row is None and not vehicle.has_run(CYCLES):
        return None
    ways = product(vehicle.samplings, (False, True) if len(vehicle.test_fuels) > 1 else (False,))
    # The test sets five results of one laboratory against each other, so a retest of fewer
    # leaves it to the manufacturer's.
    usual = LawfulChoices(own_data=0 < len(vehicle.comparisons) < len(CYCLES))
    choices = (attrs.evolve(usual, sampling=s, other_test_fuel=o) for s, o in ways)
    found = (_result(vehicle, year, each) for each in choices)
    return max(filter(None, found), key=_leniency, default=None)


def _result(vehicle: Vehicle, year: int | None, choices: LawfulChoices) -> LitmusResult | None:
    passed, figures = [], []
    for side in SIDES:
        own = attrs.evolve(vehicle.five_cycle(side, MPG, "full", choices), step=TENTH).attempt()
        tested = vehicle.value(side.cycle, MPG, choices, for_bags=True)
        if tested is None or own is None:
            return None
        estimate = attrs.evolve(derived(side, year, attrs.evolve(tested, step=TENTH)), step=None)
        threshold = apply(litmus_threshold, Fixed(number=_SHARES[side]), estimate).attempt()
        if threshold is None:
            return None
        passed.append(own >= threshold)
        figures.append(f"{side.name} {plain(own)} mpg against a threshold of {plain(threshold)}")
    used = {test.fuel for cycle in CYCLES for test in vehicle.representing(cycle, choices, True)}
    return LitmusResult(
        vehicle, passed[0], passed[1], ", ".join(figures), sorted(filter(None, used))
    )


def _verdict(id: str, row: Row, method: str | None, result: LitmusResult) -> Check:
    name, basis = result.vehicle.id, _BASIS
    if group := result.vehicle.get("test_group"):
        name += f", of test group {group},"
    allowed = listed(result.allowed, "or")
    finding = f"The litmus test of {name} gives {result.figures}. It may use: {allowed}."
    if method is None:
        status, code = Status.COMPUTED, rules.COMPUTED
    elif result.mixes_fuels:
        status, code, basis = Status.DISCREPANCY, codes.METHOD_NOT_ALLOWED, _ONE_FUEL
        finding = (
            f"The five tests of {name} mix {listed(result.fuels)}. They must all use fuel with "
            "the same nominal ethanol concentration."
        )
    elif method in result.allowed:
        status, code = Status.MATCH, None
    else:
        status, code = Status.DISCREPANCY, codes.METHOD_NOT_ALLOWED
        finding = f"The {method} method is not allowed. {finding}"
    return Check(id, Trail(LABEL_METHOD, row, finding=finding), status, basis, code=code)
