"""Regrouping the Guide's rows, so that each entry is one model type on one fuel."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from operator import gt
from typing import NamedTuple

import attrs

from ..._host.registry import Registry
from ..._model import rules
from ..._model.fuels import Fuel
from ..._model.numbers import ZERO
from ..._model.rows import Obstacle, Row
from ..._regulation.charge_depletion.phases import is_battery
from ..._regulation.labels.fuels import likeliest_fuel
from ..._regulation.labels.quantities import PRINTED, PRINTED_CO2, RANGE
from ..._regulation.measures import SIDES
from .layout import RANGE_LOWERED, SECOND
from .quantities import BY_UNIT, ECONOMY

_IDENTITY = ("manufacturer", "maker_code", "model_year", "division", "carline", "index")
_CO2 = [quantity.column for quantity in PRINTED_CO2.values()]


class Entry(NamedTuple):
    name: str
    row: Row
    """In miles per gallon or per gallon equivalent."""
    fuel: Fuel | None
    metered: Row | None = None
    """The same in the fuel's own unit, under the columns of that unit."""
    second: Entry | None = None
    """The model type on its other fuel."""


def entries(rows: Sequence[Row], registry: Registry) -> Iterator[Entry]:
    """Yield each model type. One with a battery or a fuel cell may take two rows."""
    fuels = {code: owner.fuel for owner in registry.owners[::-1] for code in owner.fuel.guide_codes}
    battery = next(filter(is_battery, fuels.values()), None)
    pending = deque(rows)
    while pending:
        row = pending.popleft()
        usage = row.get("fuel_usage")
        is_plug_in = "plug" in (row.get("approach") or "").lower()
        fuel = fuels.get(usage) if usage else likeliest_fuel(row, registry)
        if not (usage or is_plug_in) and _emits_nothing(row):
            is_battery_row = "tank_capacity" not in row.values
            fuel = battery if is_battery_row else next(filter(_is_fuel_cell, fuels.values()), None)
        other = battery if is_plug_in else fuels.get(row.get(SECOND + "fuel_usage"))
        own, electrified = [row], any(each and each.metering for each in (fuel, other))
        if electrified and pending and _continues(row, pending[0]):
            own = _as_one_vehicle(row, pending.popleft())
        yield _entry(own, fuel, other)


def _as_one_vehicle(first: Row, second: Row) -> list[Row]:
    """The second row takes its identity from the first, and a note on either is about both."""
    identity = {name: first.values[name] for name in _IDENTITY if name in first.values}
    is_lowered = RANGE_LOWERED in first.values or RANGE_LOWERED in second.values
    note = {RANGE_LOWERED: True} if is_lowered else {}
    return [_with_cells(first, note), _with_cells(second, identity | note)]


def _with_cells(row: Row, cells: Mapping[str, object]) -> Row:
    return attrs.evolve(row, values={**row.values, **cells})


def _emits_nothing(row: Row) -> bool:
    return "electric" in (row.get("approach") or "").lower() or row.get(_CO2[-1]) == 0


def _is_fuel_cell(fuel: Fuel) -> bool:
    return fuel.metering is not None and not is_battery(fuel)


def _entry(rows: Sequence[Row], fuel: Fuel | None, other: Fuel | None) -> Entry:
    row, name = rows[0], _name(rows[0])
    if fuel and fuel.metering:
        return _metered(name, rows, fuel)
    if other and other.metering:
        return _plug_in(name, rows, fuel, other)
    if any(SECOND + quantity.column in row.values for quantity in PRINTED.values()):
        whose = other.name if other else "second fuel"
        return Entry(name, row, fuel, second=Entry(f"{name} ({whose})", _second(row), other))
    return Entry(name, row, fuel)


def _name(row: Row) -> str:
    """Return the carline, with the manufacturer's code and the index that tell it from others."""
    carline = row.get("carline") or str(row.source())
    code = " ".join(filter(None, (row.get("maker_code"), row.get("index"))))
    return f"{carline} [{code}]" if code else carline


def _continues(first: Row, second: Row) -> bool:
    """A vehicle's second row may repeat its name, or hold a note in its place."""
    adjacent = second.table is first.table and second.number == first.number + 1
    named = second.get("carline") == first.get("carline")
    return adjacent and (named or second.get("index") in (None, first.get("index")))


def renamed(row: Row, names: Mapping[str, str], kept: Iterable[str] = _IDENTITY) -> Row:
    """A view of the row in which other cells stand under our columns."""
    names = {**{name: name for name in kept}, **names}
    headers = row.table.headers
    own = {new: headers[old] for new, old in names.items() if old in headers}
    values = {new: row.values[old] for new, old in names.items() if old in row.values}
    table = attrs.evolve(row.table, headers=own)
    return Row(table, row.number, values, unusable=row.unusable, owner=row.owner)


def _second(row: Row) -> Row:
    names = (name for name in row.table.headers if name.startswith(SECOND))
    return renamed(row, {name.removeprefix(SECOND): name for name in names})


def _metered(name: str, rows: Sequence[Row], fuel: Fuel) -> Entry:
    """Neither the unit's cell nor the order of the rows can be trusted, so the values decide."""
    assert fuel.metering is not None

    def likeness_to_mpg(row: Row) -> tuple[int, Decimal]:
        tested, printed = (
            [row.get(stage[side].column) or ZERO for side in PRINTED]
            for stage in (ECONOMY.tested, ECONOMY.printed)
        )
        if not is_battery(fuel):
            # A kilogram goes less far than a gallon equivalent.
            return 0, sum(tested, ZERO)
        # Adjustment lowers mpg and raises kWh. Each side has a vote, so one bad cell is outvoted.
        return sum(map(gt, tested, printed)), sum(printed, ZERO)

    ranked = sorted(rows, key=likeness_to_mpg, reverse=True)
    in_mpg = ranked[0]
    if len(rows) == 1 and is_battery(fuel) and not likeness_to_mpg(in_mpg)[0]:
        problem = "The row is in kWh, and the vehicle's row in MPGe is not next to it."
        in_mpg = attrs.evolve(in_mpg, unusable=Obstacle(rules.MISSING_INPUT, problem))
    stages = BY_UNIT.get(fuel.metering.unit)
    if len(rows) == 1 or stages is None:
        return Entry(name, in_mpg, fuel)
    pairs = zip(stages, ECONOMY, strict=True)
    names = {own[side].column: theirs[side].column for own, theirs in pairs for side in PRINTED}
    # The first row holds what is not a fuel economy. The second may have stale copies.
    columns = set(names.values())
    others = {n: v for n, v in rows[0].values.items() if n not in columns}
    return Entry(name, _with_cells(in_mpg, others), fuel, renamed(ranked[1], names))


def _plug_in(name: str, rows: Sequence[Row], fuel: Fuel | None, battery: Fuel) -> Entry:
    """Return the plug-in hybrid while it sustains its charge, with the other mode as its second."""
    first = rows[0]
    depleting = _metered(f"{name} ({battery.name})", [_second(row) for row in rows], battery)
    # One row has the CO2 while depleting and the other while sustaining, or both have the latter.
    by_co2 = sorted(rows, key=lambda row: sum(row.get(column) or 0 for column in _CO2))
    lesser, sustaining = by_co2[0], by_co2[-1]
    cells: dict[str, object] = {}
    for column in _CO2:
        differs = lesser.get(column) != sustaining.get(column)
        cells[column] = (lesser.get(column) if differs else None) or ZERO
    for gallons in (f"{side.name}_gallons" for side in SIDES):
        found = (row.get(gallons) for row in rows)
        cells[gallons] = next(filter(None, found), ZERO)
    if RANGE_LOWERED in first.values:
        cells[RANGE_LOWERED] = True
    if miles := first.values.get(SECOND + RANGE[None].column) or first.values.get("other_range"):
        cells[RANGE[None].column] = miles
    depleting = depleting._replace(row=_with_cells(depleting.row, cells))
    return Entry(name, _sustaining(first, sustaining, lesser), fuel, second=depleting)


def _sustaining(first: Row, with_co2: Row, lesser: Row) -> Row:
    """Return the first row's cells, with the CO2 of the row that has it while sustaining."""
    values = {name: value for name, value in first.values.items() if name not in _CO2}
    values |= {name: with_co2.values[name] for name in _CO2 if name in with_co2.values}
    # The combined cell may hold the composite instead, or the other mode's value on both rows.
    city, _, combined = _CO2
    own = with_co2.get(combined)
    repeated = lesser.get(combined) == own and lesser.get(city) != with_co2.get(city)
    if repeated or own == first.get("composite_co2"):
        values.pop(combined, None)
    return attrs.evolve(with_co2, values=values)
