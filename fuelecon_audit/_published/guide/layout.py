"""The columns of EPA's Fuel Economy Guide. All of its sheets share them, under varying headers."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise

import attrs

from ..._model import rules
from ..._model.columns import Column, text
from ..._model.quantities import Quantity
from ..._model.rows import DraftRow, Obstacle, Row
from ..._model.text import key, quoted
from ..._regulation.columns import MANUFACTURER, MODEL_YEAR, reported
from ..._regulation.labels.quantities import (
    COMPOSITE,
    COST,
    ECONOMY_RATING,
    FTP_MPG,
    GHG_RATING,
    GUZZLER_MPG,
    PRINTED_CO2,
    RANGE,
    SAVING,
    TOTAL_RANGE,
    UTILITY,
)
from ..._regulation.measures import CITY, HIGHWAY
from ..._submission.headers import Layout, counting
from ..columns import NO_RESULT, named
from .quantities import ECONOMY, GUZZLER_MARK

SECOND = "second_"
"""Begins the name of a column about the second fuel."""

RANGE_LOWERED = "range_lowered"
"""Is set on a row that has a note that its range was lowered."""
_SIDES = {CITY: "City", HIGHWAY: "Hwy", None: "Comb"}
_STAGES = ("Unadj FE", "Unrd Adj FE", r"FE \(Guide\)")


def _number(quantity: Quantity, prefix: str = "") -> Column:
    column = reported(quantity)
    return attrs.evolve(column, name=prefix + column.name, synonyms=(), placeholders=())


def _economy(quantity: Quantity, prefix: str = "") -> Column:
    return attrs.evolve(_number(quantity, prefix), placeholders=NO_RESULT)


class _Annotated(Column):
    """Notes are typed into it, and a range may be that of two tanks, as in 432/509."""

    __slots__ = ()


def _plain(name: str, kind: type[Column] = Column) -> Column:
    return kind(name, "", minimum=0, maximum=99999)


def _annotated(quantity: Quantity, prefix: str = "") -> Column:
    return _Annotated(prefix + quantity.column, "", quantity.unit, minimum=0, maximum=99999)


def _worded() -> Iterator[tuple[str, Column]]:
    """Each column, after a pattern that begins its header."""
    for side, word in _SIDES.items():
        for stage, quantities in zip(_STAGES, ECONOMY, strict=True):
            words = word.replace("Comb", "Co?mb")
            pattern = f"{words}(2 (Fuel )?{stage}| {stage} - Alternative)"
            yield pattern, _economy(quantities[side], SECOND)
        yield f"{word} CO2 Rounded Adjusted - Fuel2", _number(PRINTED_CO2[side], SECOND)
        yield f"{word} PHEV Composite MPG", _economy(COMPOSITE[side])
        yield f"{word} Range on Electricity", _annotated(RANGE[side], SECOND)
        yield f"{word} Utility Factor", _annotated(UTILITY[side])
        if side:
            yield rf"{word} Range \(", _annotated(RANGE[side])
            yield f"{word} CO2.PHEV Composite", _plain(f"composite_{side.name}_co2", _Annotated)
            yield rf"{word} \(gal/100", _plain(f"{side.name}_gallons", _Annotated)
    yield "Range1", _annotated(RANGE[None])
    yield "Range2", _plain("other_range", _Annotated)
    yield "PHEV Total", _annotated(TOTAL_RANGE)
    yield "CO2.PHEV Composite", _plain("composite_co2", _Annotated)
    yield "#1 .*Test Group$", text("test_group", "")
    yield "Usable H2", _plain("tank_capacity")
    yield "Fuel2 Usage", text(SECOND + "fuel_usage", "")
    yield "Annual Fuel1 Cost", _number(COST)
    yield "Fuel2 Annual Fuel Cost", _number(COST, SECOND)
    yield r"\W*You Save", _number(SAVING)
    yield r"\W*You Spend", _plain("spending")
    yield "FE Rating", _number(ECONOMY_RATING)
    yield "GHG Rating", _number(GHG_RATING)
    yield "GHG .*rating on (Ethanol|Alt)", _number(GHG_RATING, SECOND)
    yield r"Guzzler\?", text(GUZZLER_MARK.column, "")
    yield r"Gas Guzzler Exempt(?! Desc)", text("guzzler_class", "")
    yield "MFR Calculated Gas Guzzler", _number(GUZZLER_MPG)


_WORDED = list(_worded())
_BY_PATTERN = {column.name: column for _, column in _WORDED}
_MAY_HOLD_TEXT = {name for name, column in _BY_PATTERN.items() if isinstance(column, _Annotated)}
_COLUMNS = (
    text("carline", "", "Carline"),
    text("division", "", "Division"),
    text("maker_code", "", "Verify Mfr Cd"),
    text("index", "", "Index (Model Type Index)"),
    text("approach", "", "Calc Approach Desc"),
    text("fuel_usage", "", "Fuel Usage - Conventional Fuel"),
    text("fuel_unit", "", "Fuel Unit - Conventional Fuel"),
    named(MANUFACTURER, "Mfr Name"),
    named(MODEL_YEAR, "Model Yr"),
    *(
        named(
            reported(quantities[side]),
            f"{word} {stage} - Conventional Fuel".replace("\\", ""),
            placeholders=NO_RESULT,
        )
        for stage, quantities in zip(_STAGES, ECONOMY, strict=True)
        for side, word in _SIDES.items()
    ),
    named(reported(PRINTED_CO2[CITY]), "City CO2 Rounded Adjusted"),
    named(reported(PRINTED_CO2[HIGHWAY]), "Hwy CO2 Rounded Adjusted"),
    named(
        reported(PRINTED_CO2[None]),
        "Comb CO2 Rounded Adjusted (as shown on FE Label)",
        "Comb CO2 Rounded Adjusted",
    ),
    *_BY_PATTERN.values(),
)


def _rename(headers: Sequence[str]) -> list[str]:
    texts = [" ".join(header[:200].split()) for header in headers]
    if "carline" not in map(key, texts):
        return texts
    names: list[str] = []
    for at, header in enumerate(texts):
        # The plug-ins' sheet leaves "Fuel2" off three headers, which then repeat later ones.
        unmarked = re.fullmatch(r"\w+ CO2 Rounded Adjusted", header)
        follows = unmarked and any("Fuel2" in before for before in texts[max(at - 3, 0) : at])
        wording = f"{header} - Fuel2" if follows else header
        fitting = (c.name for pattern, c in _WORDED if re.match(pattern, wording, re.IGNORECASE))
        name = next(fitting, None)
        if name is None:
            names.append(header)
        else:
            names.append("" if name in names else name)  # only the first of its kind is read
    return names


def _adapt(row: DraftRow) -> None:
    values, approach = row.values, (row.get("approach") or "").lower()
    if approach:
        derived = "derived" if "derived" in approach else "full"
        values["method"] = "modified" if "modified" in approach else derived
    for name, value in list(values.items()):
        # A spreadsheet drops and pads zeros at will, so none of them says anything.
        if type(value) is Decimal:
            values[name] = Decimal(int(value)) if value == int(value) else value.normalize()
        # "Mod" is the Guide's own mark for a value that a recall or a modification replaced.
        if isinstance(value, Obstacle) and (value.cell == "Mod" or _says_nothing(row, name, value)):
            row.faults = tuple(fault for fault in row.faults if fault is not value)
            del values[name]
            if value.cell == "Mod":
                row.mark_invalid(name, rules.PLACEHOLDER, '"Mod" stands in place of a number.')
            elif "range" in name:
                _read_note(row, name, str(value.cell))
    if index := row.get("index"):
        values["index"] = index.removesuffix(".0")
    if "spending" in values and not values.get(SAVING.column):
        spent = values["spending"]
        values[SAVING.column] = 0 - spent if isinstance(spent, Decimal) else spent


def _read_note(row: DraftRow, name: str, text: str) -> None:
    """A range with a note, or two ranges, is not one number. Nor may another row's stand in."""
    if "lower" in text.lower():
        row.values[RANGE_LOWERED] = True
    if text[:1].isdigit():
        problem = f"The cell holds {quoted(text)}, which is not one range."
        row.values[name] = Obstacle(rules.RESTS_ON_UNKNOWN, problem, cell=text)


def _continue_vehicles(rows: list[DraftRow]) -> None:
    """A vehicle's second row has no index, and may hold a note in place of its manufacturer."""
    for above, row in pairwise(rows):
        if row.number == above.number + 1 and "index" in above.values.keys() - row.values.keys():
            whose = ("manufacturer", "maker_code")
            if "maker_code" not in row.values:
                row.values |= {name: above.values[name] for name in whose if name in above.values}


def _says_nothing(row: Row, name: str, cell: Obstacle) -> bool:
    """A vehicle's second row may have a note in place of its year. A guzzler value of 0 is none."""
    noted = name in _MAY_HOLD_TEXT or (name == "model_year" and "index" not in row.values)
    return noted or (name == GUZZLER_MPG.column and cell.cell == 0)


def _is_remark(row: Row) -> bool:
    cells = (row.values.get(q.column) for stage in ECONOMY for q in stage.values())
    return not any(isinstance(cell, Decimal) for cell in cells) and "index" not in row.values


GUIDE = Layout(
    "guide",
    _COLUMNS,
    ("carline", FTP_MPG.column, "approach"),
    describe=counting("row of the Guide", "rows of the Guide"),
    published=True,
    adapt=_adapt,
    adapt_all=_continue_vehicles,
    rename=_rename,
    is_remark=_is_remark,
)
