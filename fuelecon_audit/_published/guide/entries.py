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
from ..._model.quantities import Quantity
from ..._model.rows import JoinedRow, Obstacle, Row
from ..._regulation.columns import is_battery, is_metered
from ..._regulation.labels.fuels import likeliest_fuel
from ..._regulation.labels.quantities import PRINTED, PRINTED_CO2, RANGE, SAVING
from ..._regulation.measures import SIDES, Side
from .layout import RANGE_LOWERED, SECOND
from .quantities import BY_UNIT, ECONOMY
from .vehicles import PART, VEHICLE

_IDENTITY = ("manufacturer", "maker_code", "model_year", "division", "carline", "index")
_KEPT = (*_IDENTITY, VEHICLE, PART)
_CO2 = [quantity.column for quantity in PRINTED_CO2.values()]
_NO_CO2 = Obstacle(
    rules.RESTS_ON_UNKNOWN, "The Guide gives 0 for the CO2 of an engine that burns fuel.", cell=ZERO
)


class Entry(NamedTuple):
    name: str
    row: Row
    """In miles per gallon or per gallon equivalent."""
    fuel: Fuel | None
    has_own_unit: bool = False
    """Whether `row` also has the same in the fuel's own unit, under the columns of that unit."""
    second: Entry | None = None
    """The model type on its other fuel."""


def entries(rows: Sequence[Row], registry: Registry) -> Iterator[Entry]:
    """Yield each model type. One with a battery or a fuel cell may take two rows."""
    fuels = {code: owner.fuel for owner in registry.owners[::-1] for code in owner.fuel.guide_codes}
    battery = next(filter(is_battery, fuels.values()), None)
    pending = deque(rows)
    while pending:
        row = pending.popleft()
        row = _with_cells(row, {VEHICLE: _vehicle(row)})
        usage = row.get("fuel_usage")
        is_plug_in = "plug" in (row.get("approach") or "").lower()
        fuel = fuels.get(usage) if usage else likeliest_fuel(row, registry)
        if not (usage or is_plug_in) and _emits_nothing(row):
            is_battery_row = "tank_capacity" not in row.values
            fuel = battery if is_battery_row else next(filter(_is_fuel_cell, fuels.values()), None)
        other = battery if is_plug_in else fuels.get(row.get(SECOND + "fuel_usage"))
        own, electrified = [row], is_metered(fuel) or is_metered(other)
        if electrified and pending and _continues(row, pending[0], fuel, fuels):
            own = _as_one_vehicle(row, pending.popleft())
        yield _entry(own, fuel, other)


def _vehicle(row: Row) -> str:
    """Without an index, rows of one carline may be different vehicles."""
    name = _name(row) if row.get("index") else f"{_name(row)}, {row.source()}"
    return f"{name}, {row.get('model_year') or ''}"


def _as_one_vehicle(first: Row, second: Row) -> list[Row]:
    """The second row takes its identity from the first, and a note on either is about both."""
    identity = {name: first.values[name] for name in _KEPT if name in first.values}
    is_lowered = RANGE_LOWERED in first.values or RANGE_LOWERED in second.values
    note = {RANGE_LOWERED: True} if is_lowered else {}
    return [_with_cells(first, note), _with_cells(second, identity | note)]


def _with_cells(row: Row, cells: Mapping[str, object]) -> Row:
    return attrs.evolve(row, values={**row.values, **cells})


def _borrowing(row: Row, other: Row, columns: Iterable[str]) -> Row:
    """Return the row with those of these cells that the other has. They keep their own place."""
    cells = {name: other.values[name] for name in columns if name in other.values}
    origins = dict(row.origins) if isinstance(row, JoinedRow) else {}
    origins |= dict.fromkeys(cells, other)
    values = {**row.values, **cells}
    return JoinedRow(
        row.table, row.number, values, row.faults, row.unusable, row.owner, origins=origins
    )


def _with_spending(row: Row) -> Row:
    """A saving that is negative stands in a column of its own, without its sign."""
    saving = row.get(SAVING.column)
    if not saving or row.get("spending") != -saving:
        return row
    spent = _with_cells(renamed(row, {SAVING.column: "spending"}), {SAVING.column: saving})
    return _borrowing(row, spent, [SAVING.column])


def _emits_nothing(row: Row) -> bool:
    return "electric" in (row.get("approach") or "").lower() or row.get(_CO2[-1]) == 0


def _is_fuel_cell(fuel: Fuel) -> bool:
    return is_metered(fuel) and not is_battery(fuel)


def _entry(rows: Sequence[Row], fuel: Fuel | None, other: Fuel | None) -> Entry:
    rows = [_with_spending(rows[0]), *rows[1:]]
    row, name = rows[0], _name(rows[0])
    if fuel and fuel.metering:
        return _metered(name, rows, fuel)
    if other and other.metering:
        return _plug_in(name, rows, fuel, other)
    if any(SECOND + quantity.column in row.values for quantity in PRINTED.values()):
        whose = other.name if other else "second fuel"
        second = Entry(f"{name} ({whose})", _second(row, whose), other)
        return Entry(name, row, fuel, second=second)
    return Entry(name, row, fuel)


def _name(row: Row) -> str:
    """Return the carline, with the manufacturer's code and the index that tell it from others."""
    carline = row.get("carline") or str(row.source())
    code = " ".join(filter(None, (row.get("maker_code"), row.get("index"))))
    return f"{carline} [{code}]" if code else carline


def _continues(first: Row, second: Row, fuel: Fuel | None, fuels: Mapping[str, Fuel]) -> bool:
    """A vehicle's second row may repeat its name, or hold a note in its place."""
    if second.table is not first.table or second.number != first.number + 1:
        return False
    if is_metered(fuel) and fuels.get(second.get("fuel_usage"), fuel) is not fuel:
        return False
    if first.get("index") and not second.get("index"):
        return True
    whose = "maker_code" if first.get("maker_code") and second.get("maker_code") else "manufacturer"
    if second.get(whose) not in (None, first.get(whose)):
        return False
    is_named = second.get("carline") in (None, first.get("carline"))
    if is_named and second.get("index") == first.get("index") and first.get("index"):
        return True
    # Only its name or its index says that it is the same vehicle, so its unit must differ too.
    both_in_mpge = is_battery(fuel) and all(_adjusted_down(row) > 1 for row in (first, second))
    return not both_in_mpge and (is_named or second.get("index") == first.get("index"))


def _adjusted_down(row: Row) -> int:
    """Count the values that adjustment lowered. It lowers mpg, and raises kWh."""
    return sum(map(gt, _stage(row, ECONOMY.tested), _stage(row, ECONOMY.printed)))


def _stage(row: Row, stage: Mapping[Side | None, Quantity]) -> list[Decimal]:
    return [row.get(quantity.column) or ZERO for quantity in stage.values()]


def renamed(row: Row, names: Mapping[str, str], part: str = "") -> Row:
    """A view of the row in which other cells stand under our columns."""
    names = {**{name: name for name in _KEPT}, **names}
    headers = row.table.headers
    own = {new: headers[old] for new, old in names.items() if old in headers}
    values = {new: row.values[old] for new, old in names.items() if old in row.values}
    if part:
        values[PART] = part
    table = attrs.evolve(row.table, headers=own)
    return Row(table, row.number, values, unusable=row.unusable, owner=row.owner)


def _second(row: Row, fuel: str) -> Row:
    names = (name for name in row.table.headers if name.startswith(SECOND))
    return renamed(row, {name.removeprefix(SECOND): name for name in names}, fuel)


def _metered(name: str, rows: Sequence[Row], fuel: Fuel) -> Entry:
    """Neither the unit's cell nor the order of the rows can be trusted, so the values decide."""
    assert fuel.metering is not None

    def likeness_to_mpg(row: Row) -> tuple[int, Decimal]:
        if not is_battery(fuel):
            # A kilogram goes less far than a gallon equivalent.
            return 0, sum(_stage(row, ECONOMY.tested), ZERO)
        # Each side has a vote, so one bad cell is outvoted.
        return _adjusted_down(row), sum(_stage(row, ECONOMY.printed), ZERO)

    ranked = sorted(rows, key=likeness_to_mpg, reverse=True)
    in_mpg = ranked[0]
    if len(rows) == 1 and is_battery(fuel) and not _adjusted_down(in_mpg):
        problem = "The row is in kWh, and the vehicle's row in MPGe is not next to it."
        in_mpg = attrs.evolve(in_mpg, unusable=Obstacle(rules.MISSING_INPUT, problem))
    stages = BY_UNIT.get(fuel.metering.unit)
    if len(rows) == 1 or stages is None:
        return Entry(name, in_mpg, fuel)
    pairs = zip(stages, ECONOMY, strict=True)
    names = {own[side].column: theirs[side].column for own, theirs in pairs for side in PRINTED}
    # The first row holds what is not a fuel economy. The second may have stale copies.
    row = _borrowing(in_mpg, rows[0], rows[0].values.keys() - names.values())
    return Entry(name, _borrowing(row, renamed(ranked[1], names), names), fuel, has_own_unit=True)


def _plug_in(name: str, rows: Sequence[Row], fuel: Fuel | None, battery: Fuel) -> Entry:
    """Return the plug-in hybrid while it sustains its charge, with the other mode as its second."""
    first = rows[0]
    on_battery = [_second(row, battery.name) for row in rows]
    depleting = _metered(f"{name} ({battery.name})", on_battery, battery)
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
    row, miles = _with_cells(depleting.row, cells), RANGE[None].column
    if not first.values.get(SECOND + miles) and first.values.get("other_range"):
        row = _borrowing(row, renamed(first, {miles: "other_range"}, battery.name), [miles])
    depleting = depleting._replace(row=row)
    return Entry(name, _sustaining(first, sustaining, lesser), fuel, second=depleting)


def _sustaining(first: Row, with_co2: Row, lesser: Row) -> Row:
    """Return the first row's cells, with the CO2 of the row that has it while sustaining."""
    # The combined cell may hold the composite instead, or the other mode's value on both rows.
    city, _, combined = _CO2
    own = with_co2.get(combined)
    repeated = lesser.get(combined) == own and lesser.get(city) != with_co2.get(city)
    columns = _CO2[:2] if repeated or own == first.get("composite_co2") else _CO2
    values = {name: value for name, value in first.values.items() if name not in _CO2}
    zeros = {name: _NO_CO2 for name in columns if with_co2.get(name) == 0}
    return _borrowing(attrs.evolve(first, values=values), _with_cells(with_co2, zeros), columns)
