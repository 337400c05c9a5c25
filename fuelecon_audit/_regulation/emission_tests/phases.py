"""A test and its phases: what they share, and what each gives the other."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from decimal import Decimal as D
from functools import cache

from ..._engine.binding import reading
from ..._host.registry import Registry
from ..._model import rules
from ..._model.equations import Equation, equation
from ..._model.formulas import Blocked, Figure, Fixed, Formula, Reading, apply, missing
from ..._model.numbers import TENTH
from ..._model.rows import Obstacle, Row
from ..._model.text import key, quoted
from . import emissions
from .quantities import TEST_MPG
from .record import EmissionTest
from .weighting import NOMINAL_MILES, mass_of, us06_split, weighting

_ALIKE = ("fuel", "fuel_batch", "model_year", "edition", "cycle", "vehicle_id", "configuration")
_BAG_COLUMNS = {n: f"bag{n}_mpg" for n in "1234"}
_US06_PHASES = {"1": "city", "2": "highway"}


def measurement_columns(registry: Registry, fuel: str | None) -> frozenset[str]:
    """The columns that hold for one row alone, and are never copied between a test's phases."""
    owner = registry.owner(fuel or "")
    own = {column.name: column for column in owner.fuel.columns} if owner else {}
    columns = {**registry.columns(third_party=False), **own, **emissions.COLUMNS}.values()
    numbers = (c for c in columns if c.kind == "number")
    return frozenset(
        {"phase", "confirms", *(c.name for c in numbers if not (c.batch or c.selects or c.shared))}
    )


def group(
    test_id: str, whole: EmissionTest | None, rows: Sequence[Row], own: Collection[str]
) -> list[EmissionTest]:
    """The test and then its phases. With no row of its own, the test is made from theirs."""
    every = [whole.row, *rows] if whole else rows
    shared = {
        name: value
        for row in reversed(every)
        for name, value in row.values.items()
        if name not in own
    }
    written = [row.values["phase"] for row in rows]
    if "cycle" not in shared and (cycle := _implied_cycle(written)):
        shared["cycle"] = cycle
    test = whole or EmissionTest(test_id, rows[0], {})
    test.values = shared | {**test.values}
    cycle = shared.get("cycle")
    phases = [
        EmissionTest(
            f"{test_id}/{name}", row, {**shared, **row.values}, phase=phase_name(cycle, name)
        )
        for name, row in zip(written, rows, strict=True)
    ]
    test.phases = {phase.phase: phase for phase in phases if phase.phase}
    if conflict := _conflict(every):
        for each in (test, *phases):
            each.conflict = conflict
    return [test, *phases]


def phase_name(cycle: str | None, written: str | None) -> str | None:
    """A US06's two phases may be written by their numbers."""
    return _US06_PHASES.get(written, written) if cycle == "us06" and written else written


def _conflict(rows: Sequence[Row]) -> Obstacle | None:
    for name in _ALIKE:
        stated = [(row, row.get(name)) for row in rows if row.get(name) is not None]
        for row, value in stated[1:]:
            first, earlier = stated[0]
            if key(str(value)) != key(str(earlier)):
                problem = (
                    f"it is {quoted(value)} here and {quoted(earlier)} for the same test "
                    f"in {first.source()}. Correct one."
                )
                return Obstacle(rules.CONFLICT, problem, row.source(name))
    return None


def _implied_cycle(phases: Sequence[str]) -> str | None:
    return next((cycle for cycle in ("ftp", "us06") if weighting(cycle, phases)), None)


def link_phases(test: EmissionTest) -> None:
    """Fill in what one side lacks: the test's g/mi by weighting, or a US06 phase's by its share."""
    for phase in test.phases.values():
        if "fuel_share" in phase.values and test.get("cycle") == "us06":
            phase.links = {**phase.links, **_split(test, phase)}
    found = {name: weighted(test, name) for name in test.pollutants if name not in test.values}
    test.links = {**test.links, **{n: Figure(formula=f) for n, f in found.items() if f}}


def weighted(test: EmissionTest, pollutant: str) -> Formula | None:
    """The test's g/mi from its phases' masses, when every phase measured the pollutant."""
    found = weighting(test.get("cycle"), test.phases)
    if not found or not all(_has_measured(each, pollutant) for each in test.phases.values()):
        return None
    phases = [test.phases[name] for name in found[0]]
    masses = [_mass(phase, pollutant) for phase in phases]
    distances = [_distance(phase) or missing("distance_mi") for phase in phases]
    return apply(found[1], *masses, *distances, symbol=emissions.column_of(pollutant).symbol)


def _from_bags(phase: EmissionTest) -> list[str]:
    """Return the links that are its own measurements, and not a share of its test's."""
    return [name for name in phase.links if name.endswith("_g")]


def _has_measured(phase: EmissionTest, pollutant: str) -> bool:
    return emissions.is_measured(pollutant, phase.values, _from_bags(phase))


def _own(test: EmissionTest, formula: Formula, symbol: str) -> Figure:
    symbol = f"{symbol}_{{{test.phase}}}" if test.phase else symbol
    return Figure(formula=formula, scope=test, symbol=symbol, unit=formula.unit)


def _distance(test: EmissionTest) -> Figure | None:
    if "distance_mi" not in test.values:
        return None
    return _own(test, reading(emissions.COLUMNS["distance_mi"]), "D")


def _mass(phase: EmissionTest, pollutant: str) -> Formula:
    if phase.unusable:
        return Blocked(obstacle=phase.unusable)
    if mass := emissions.grams(pollutant, phase.values, phase.links):
        return _own(phase, mass, "m")
    rate = emissions.measured(pollutant, phase.values, ()) or missing(pollutant)
    distance = _distance(phase) or missing("distance_mi")
    return _own(phase, apply(mass_of, rate, distance, symbol=f"m_{{{phase.phase}}}"), "m")


@cache
def _nominal(cycle: str, phase: str | None) -> Formula:
    symbol = f"D_{{{phase}}}" if phase else "D"
    miles = NOMINAL_MILES[cycle, phase]
    return Fixed(number=miles, symbol=symbol, unit="mi", note="Distances are nominal.")


def _split(test: EmissionTest, phase: EmissionTest) -> dict[str, Formula]:
    if ("us06", phase.phase) not in NOMINAL_MILES:
        return {}
    share = _own(phase, reading(emissions.COLUMNS["fuel_share"]), "share")
    distances = [_distance(each) or _nominal("us06", each.phase) for each in (test, phase)]
    links: dict[str, Formula] = {}
    for name in test.pollutants:
        column = emissions.column_of(name)
        whole = emissions.measured(name, test.values, _from_bags(test))
        if whole and not emissions.grams(name, phase.values, phase.links):
            whole = _own(test, whole, f"{column.symbol} of the US06")
            links[name] = Figure(
                formula=apply(us06_split, whole, share, *distances, symbol=column.symbol)
            )
    return links


def phase_mpg(test: EmissionTest, only: str | None = None) -> dict[str, Formula]:
    """Each phase's mpg as reported: on its own row, or in the test's bag columns."""
    found: dict[str, Formula] = {}
    for name, phase in test.phases.items():
        if phase.reported(TEST_MPG):
            found[name] = _reported(phase, "reported_mpg", name)
    bags = [n for n, column in _BAG_COLUMNS.items() if column in test.values and test.get(column)]
    cycle = test.get("cycle")
    names = _US06_PHASES if cycle == "us06" else {}
    if cycle == "ftp" and not {"bag3_mpg", "bag4_mpg"} & test.values.keys() and len(bags) == 2:
        names = {"1": "1+2", "2": "3+4"}  # a hybrid sampled in two bags
    for bag in bags:
        name = names.get(bag, bag)
        if only in (None, name):
            found.setdefault(name, _reported(test, f"bag{bag}_mpg", name))
    return found


def _reported(test: EmissionTest, column: str, phase: str) -> Formula:
    return Figure(formula=_mpg_in(column), scope=test, symbol=f"FE_{{{phase}}}", unit="mpg")


@cache
def _mpg_in(column: str) -> Formula:
    return Reading(name=column, unit="mpg", usual_step=TENTH)


def from_rates(
    test: EmissionTest, rates: Mapping[str, Formula], per_gallon: bool, symbol: str
) -> Formula | None:
    """The test's mpg or g/mi from its phases', over their distances or else the nominal ones."""
    cycle = test.get("cycle")
    if not (found := weighting(cycle, rates)):
        return None
    order, rule = found
    distances = [
        (name in test.phases and _distance(test.phases[name])) or _nominal(cycle, name)
        for name in order
    ]
    whole = _of_rates(rule, per_gallon, symbol)
    return apply(whole, *(rates[name] for name in order), *distances)


@cache
def _of_rates(rule: Equation, per_gallon: bool, symbol: str) -> Equation:
    """Return the weighting of masses, as an equation of each phase's rate and then its miles."""
    count = len(rule.inputs) // 2

    @equation(rule.citation, symbol=symbol, unit="mpg" if per_gallon else "g/mi")
    def whole(*values: D) -> D:
        """The test's result, from those of its phases"""
        pairs = list(zip(values[:count], values[count:], strict=True))
        if per_gallon:
            return 1 / rule.function(*(miles / mpg for mpg, miles in pairs), *values[count:])
        return rule.function(*(rate * miles for rate, miles in pairs), *values[count:])

    return whole


def phase_rates(test: EmissionTest, pollutant: str) -> dict[str, Formula]:
    """Each phase's g/mi, as submitted."""
    symbol = emissions.column_of(pollutant).symbol
    rates = {
        n: emissions.measured(pollutant, p.values, _from_bags(p)) for n, p in test.phases.items()
    }
    return {n: _own(test.phases[n], rate, symbol) for n, rate in rates.items() if rate}
