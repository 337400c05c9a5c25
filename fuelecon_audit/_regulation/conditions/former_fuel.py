"""The model years that still allow a test fuel which a newer one replaces: 40 CFR 600.117."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ..._engine.conditions import unmet, where_it_matters
from ..._engine.topics import Audit
from ..._model.checks import Check, Status
from ..._model.fuels import Fuel
from ..._model.notices import Notice
from ..._model.quantities import Condition
from ..._model.rows import Cell
from ..._model.text import counted, listed
from ..emission_tests.assembly import all_tests
from ..emission_tests.record import EmissionTest
from ..five_cycle.carryover import YEARS_OF_CARRYOVER
from ..five_cycle.vehicles import Vehicles
from .quantities import CARRYOVER, FORMER_FUEL
from .relied import Relied


def check(audit: Audit) -> Iterator[Check | Notice]:
    for newer in (owner.fuel for owner in audit.registry.owners):
        first_year = newer.usual_from
        if first_year and newer.label_fuel and max(audit.model_years, default=0) >= first_year:
            yield from _replaced_by(newer, first_year, audit)


def _replaced_by(newer: Fuel, first_year: int, audit: Audit) -> Iterator[Check | Notice]:
    """Older data may be carried over for a few years, but no new test may use the former fuel."""
    last_year, relied = first_year + YEARS_OF_CARRYOVER - 1, audit[Relied]
    found: dict[tuple[Condition, int], list[EmissionTest]] = defaultdict(list)
    for test in audit[all_tests]:
        if test.fuel != newer.label_fuel or test.phase or _serves_the_litmus_test(test, audit):
            continue
        own_year, date = test.get("model_year"), test.get("test_date")
        year = max(own_year or 0, relied.years.get(test, 0))
        if year < first_year:
            continue
        # The tests of an earlier model year were over before the first year began.
        if year > last_year or (date and date.year >= first_year):
            found[FORMER_FUEL, year].append(test)
        elif date is None and (own_year or year) >= first_year:
            found[CARRYOVER, year].append(test)
    rule = (
        f"Tests must be on {newer.name.upper()} from model year {first_year}, and older tests "
        f"on {newer.label_fuel} may be carried over only through {last_year}."
    )
    for (condition, year), tests in found.items():
        check = _unmet(condition, f"{newer.label_fuel} in {year}", rule, tests)
        yield where_it_matters(check, relied.on_any(tests))


def _unmet(condition: Condition, name: str, rule: str, tests: Sequence[EmissionTest]) -> Check:
    first, names = min(tests, key=lambda test: test.id), listed(sorted(t.id for t in tests))
    about = [counted(len(tests), "test")]
    if condition is CARRYOVER:
        finding = f"{rule} No date or model year shows that of {names}."
        return unmet(condition, name, Cell(first.row, "test_date"), finding, about=about)
    finding = f"{rule} That rules out {names}."
    return unmet(condition, name, Cell(first.row, "fuel"), finding, Status.DISCREPANCY, about)


def _serves_the_litmus_test(test: EmissionTest, audit: Audit) -> bool:
    """600.117(c) still allows the former fuel there."""
    if test.get("cycle") not in ("ftp", "hfet", None):
        return True
    vehicle = audit[Vehicles].of_test.get(test)
    return vehicle is not None and vehicle.beyond_two_cycles and test not in audit[Relied].years
