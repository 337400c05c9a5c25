"""What a laboratory's own headers mean, as the table of --columns says."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping

from .._model.columns import Column
from .._model.text import key
from . import units
from .stated_units import stated_unit

NOT_USED = "(not used)"
"""Stands in place of a header that the user said to ignore."""


def column_and_unit(ours: str) -> tuple[str, str]:
    """Return the parts of `co2 (g/km)`."""
    name, _, unit = ours.partition(" (")
    return name, unit.removesuffix(")")


class HeaderMapping:
    """It is false when it maps nothing. `fuels` are the names that a fuel goes by."""

    def __init__(
        self, own_headers: Mapping[str, str], columns: Iterable[Column], fuels: Collection[str]
    ) -> None:
        self._ours = {key(theirs): ours for theirs, ours in own_headers.items()}
        self._columns = {column.name: column for column in columns}
        self._fuels = frozenset(map(key, fuels))

    def __bool__(self) -> bool:
        return bool(self._ours)

    def has(self, header: str) -> bool:
        return key(header) in self._ours

    def is_fuel(self, text: str) -> bool:
        """EPA's codes are names of fuels too, but a bare number may be anything."""
        return key(text) in self._fuels and not key(text).isdecimal()

    def column(self, header: str) -> Column | None:
        return self._columns.get(column_and_unit(self._ours.get(key(header), ""))[0])

    def chosen_unit(self, header: str) -> str:
        return column_and_unit(self._ours.get(key(header), ""))[1]

    def translated(self, header: str, beside: str = "") -> str:
        """Return one of ours that means the same. `beside` is its part in the other of two rows."""
        ours = self._ours.get(key(header))
        if ours is None or ours == NOT_USED:
            return ours or header
        name, unit = column_and_unit(ours)
        column = self._columns.get(name)
        if column and column.kind == "number" and column.unit and not unit:
            unit = stated_unit(header, column.unit) or stated_unit(beside, column.unit)
            # `co2 (ppm)` would name the CO2 in a gaseous fuel. Only grams may choose their column.
            known = units.BY_KEY.get(key(unit))
            if known and known.measures != "mass" and not units.conversion(unit, column.unit):
                unit = f"in {unit}"
        # Brackets within the unit's own would hide the name, and N/(km/h) is known without them.
        unit = re.sub(r"[()\[\]]", "", unit)[:40]
        return f"{name} ({unit})" if unit else name
