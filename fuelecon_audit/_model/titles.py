"""What a person calls a column."""

from __future__ import annotations

import re
from collections.abc import Iterable

from .columns import POLLUTANTS, Column, Reported
from .text import uncapitalized

_CAPITALS = re.compile(r"(?i)\b(id|epa|ftp|hfet|us06|sc03|co2|n2o|ch4|cree|cafe|ac)\b")
# Their help says how to fill them in, and not what they are.
_TITLED_BY_NAME = frozenset(
    {"inertia_weight", "footprint", "annual_miles", "average_five_year_cost", "price"}
    | {"adjustment_factor", "approved_cafe_standard", "approved_co2_standard"}
)
# Neither their names nor their help would do.
_TITLES = {
    "confirms": "ID of the test that it confirms",
    "originator": "laboratory that ran the test",
    "edition": "edition of the equations",
    "method": "5-cycle method",
    "t10": "10% distillation temperature",
    "t50": "50% distillation temperature",
    "t90": "90% distillation temperature",
    "average_five_year_cost": "average five-year cost",
    "odometer_mi": "odometer reading",
    "alcohol_fraction": "alcohol's share of the volume",
    "tested_range_mi": "tested range",
    "recharge_ac_kwh": "recharge energy",
    "usable_battery_kwh": "usable battery energy",
    "city_mpg": "configuration's city fuel economy",
    "highway_mpg": "configuration's highway fuel economy",
    "nmhc_h_to_c": "hydrogen-to-carbon ratio of the non-methane hydrocarbons",
    "h_to_c": "fuel's hydrogen-to-carbon ratio",
    "o_to_c": "fuel's oxygen-to-carbon ratio",
    "pump_volume": "pump's volume for each revolution",
    "pump_depression": "depression at the pump's inlet",
    "alt_fuel": "second fuel",
    "alt_share": "share of driving on the second fuel",
    "plug_in_method": "method for plug-in hybrids",
    "pef": "petroleum equivalency factor",
    "c": "slope of the target curve",
    "d": "intercept of the target curve",
    "minimum": "minimum standard for domestic cars",
}
_TABLES = {
    "depleting_phases": "charge-depleting phases",
    "five_cycle": "5-cycle results",
    "fuel_batches": "fuel batches",
    "fuel_prices": "fuel prices",
    "label_years": "yearly label figures",
    "target_curves": "target curves",
}
# Names that are no English words, though they have no underscore.
_ABBREVIATIONS = frozenset(
    {*POLLUTANTS, "sg", "cwf", "nhv", "nhc", "pef", "ecf", "vmix", "t10", "t50", "t90"}
)
_QUOTED_OR_NAME = re.compile(r'"[^"]*"|(?<![\w.-])[a-z][a-z0-9_]*(?![\w-])')


def title(column: Column) -> str:
    """Return it as it stands after "the" in a sentence."""
    if column.name in _TITLES:
        return _TITLES[column.name]
    if column.name in POLLUTANTS:
        return column.name.upper()
    if isinstance(column, Reported):
        words = column.help.replace("The manufacturer's", "Reported")
    elif column.unit and column.help and column.name not in _TITLED_BY_NAME:
        words = re.split(
            r"; |\. |, (?:with|if|for|as|when|usually|under|which|counted|less|only|from) ",
            column.help,
        )[0]
    else:
        words = column.name
    words = _CAPITALS.sub(lambda found: found[0].upper(), words.replace("_", " "))
    words = re.sub(r"\bof (?=FTP|HFET|US06|SC03|cold)", "of the ", words).replace(
        "cold b", "cold FTP b"
    )
    words = re.sub(r"bag([0-9])([0-9])\b", r"bags \1 and \2", words)
    words = re.sub(r"bag([0-9])\b", r"bag \1", words)
    return uncapitalized(re.sub(r"^(The|A|Its) ", "", words))


def table_title(kind: str) -> str:
    return _TABLES.get(kind, kind)


class Titles:
    """Those of all the columns that an audit knows, a plugin's too."""

    def __init__(self, columns: Iterable[Column]) -> None:
        self._columns: dict[str, Column] = {}
        for column in columns:
            self._columns.setdefault(column.name, column)

    def __contains__(self, name: str) -> bool:
        return name in self._columns

    def of(self, name: str) -> str:
        column = self._columns.get(name)
        return title(column) if column else name.replace("_", " ")

    def describes_the_fuel(self, name: str) -> bool:
        return name in self._columns and self._columns[name].batch

    def within(self, text: str) -> str:
        """Return what a topic or a plugin wrote for an engineer, with titles for its names."""
        return _QUOTED_OR_NAME.sub(lambda found: self._in_place_of(found[0]), text)

    def _in_place_of(self, word: str) -> str:
        if word in self._columns and ("_" in word or word in _ABBREVIATIONS):
            return self.of(word)
        return table_title(word)
