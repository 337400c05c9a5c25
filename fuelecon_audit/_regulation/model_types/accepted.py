"""The values that are accepted for a subconfiguration, from which its averages start.

They are its vehicles' or, where it names none, those that the sales table states.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..._model import rules
from ..._model.formulas import NOWHERE, Figure, Formula, Reading, blocked
from ..._model.numbers import TENTH
from ..._model.rows import Row
from ..._model.text import listed
from ..columns import is_metered
from ..five_cycle.choices import LawfulChoices
from ..five_cycle.mistakes import Mistake
from ..five_cycle.vehicle import Vehicle
from ..measures import TEN_THOUSANDTH, subscripted
from .sales import Node
from .series import Series


def two_cycle_values(
    vehicle: Vehicle, series: Series, choices: LawfulChoices, mistake: Mistake
) -> list[Formula]:
    """600.206-12(a): the value of each of its FTP or HFET tests."""
    values = vehicle.values(series.source, series.rate, choices, False, mistake)
    if values or _has_omitted_test(vehicle, choices, mistake):
        return values
    # A vehicle that the sales table names is never dropped merely for lacking a value.
    return [_lacking(f"vehicle {vehicle.id}", series)]


def five_cycle_values(
    vehicle: Vehicle, series: Series, choices: LawfulChoices, mistake: Mistake
) -> list[Formula]:
    """600.207-12(a): its one value by 600.114, if it was tested for that."""
    assert series.side is not None
    value = vehicle.five_cycle(series.side, series.rate, series.method, choices, mistake)
    absent = [each.missing for each in value.obstacles(NOWHERE) if each.missing]
    if not absent:
        symbol = subscripted(series.rate.symbol, vehicle.id)
        return [Figure(formula=value, symbol=symbol, unit=value.unit)]
    # 600.209 averages the configurations that have 5-cycle data, and most have none.
    if _has_omitted_test(vehicle, choices, mistake) or not vehicle.beyond_two_cycles:
        return []
    return [blocked(rules.RESTS_ON_UNKNOWN, f"The vehicle {vehicle.id} lacks {listed(absent)}.")]


def stated_values(node: Node, rows: Sequence[Row], series: Series) -> list[Formula]:
    """Return the one value that these rows of sales state, if they state any."""
    column, unit = f"{series.source}_{series.rate.name}", series.rate.unit
    stating = [row for row in rows if column in row.values]
    if not stating:
        kin = ("city_mpg", "highway_mpg") if series.is_five_cycle else ("ftp_mpg", "hfet_mpg")
        is_tested = any(name in row.values for row in rows for name in kin)
        return [_lacking(f"configuration {node.name}", series)] if is_tested else []
    if len({row.values[column] for row in stating}) > 1:
        problem = f"The rows of sales for {node.name} give different values of {column}."
        return [blocked(rules.CONFLICT, problem)]
    if is_metered(series.fuel):
        # 600.116 does not round a test's MPGe, so a stated one is only as exact as its digits.
        cell = Reading(name=column, unit=unit, usual_step=TENTH)
    else:
        cell = Reading(name=column, unit=unit, step=TEN_THOUSANDTH)
    return [Figure(formula=cell, scope=node.cells_of(stating[0]), unit=unit)]


def _has_omitted_test(vehicle: Vehicle, choices: LawfulChoices, mistake: Mistake) -> bool:
    return mistake.omitted_test in vehicle.tests or not choices.omitted.isdisjoint(vehicle.tests)


def _lacking(what: str, series: Series) -> Formula:
    problem = f"The {what} is tested, but has no {series.title}."
    return blocked(rules.RESTS_ON_UNKNOWN, problem)
