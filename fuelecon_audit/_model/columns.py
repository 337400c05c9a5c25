"""What an input column is, and the columns of emissions, which every stage knows."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Literal

import attrs
from attrs.validators import instance_of

from .numbers import exact_or_none


@attrs.frozen
class Column:
    """An input that a table can hold.

    `step` is what the regulation rounds it to before use. Where it says nothing, `usual_step` is
    what people usually record it to. Either one limits how far the rounding band reaches.
    """

    name: str
    help: str
    unit: str = ""
    symbol: str = attrs.field(default="", kw_only=True)
    """For the working. `CO_2` and `SG_{blend}` have subscripts."""
    synonyms: tuple[str, ...] = attrs.field(
        default=(), validator=instance_of((tuple, list)), kw_only=True
    )
    minimum: Decimal | None = attrs.field(default=None, converter=exact_or_none, kw_only=True)
    maximum: Decimal | None = attrs.field(default=None, converter=exact_or_none, kw_only=True)
    step: Decimal | None = attrs.field(default=None, converter=exact_or_none, kw_only=True)
    usual_step: Decimal | None = attrs.field(default=None, converter=exact_or_none, kw_only=True)
    batch: bool = attrs.field(default=False, kw_only=True)
    """It describes the fuel, so it may stand in `fuel_batches` as well as in `tests`."""
    selects: bool = attrs.field(default=False, kw_only=True)
    """Its value chooses between equations, so hooks receive it in `Case.choices`."""
    kind: Literal["number", "year", "text", "date", "flag"] = attrs.field(
        default="number", kw_only=True
    )
    choices: Mapping[str, tuple[str, ...]] = attrs.field(factory=dict, hash=False, kw_only=True)
    """For text: the values allowed, each with its other spellings."""
    placeholders: tuple[Decimal, ...] = attrs.field(default=(), kw_only=True)
    """Numbers that mean "no result"."""
    shared: bool = attrs.field(default=False, kw_only=True)
    """It is a number that describes the vehicle, so a test's phases take it from one another."""
    pollutant: bool = attrs.field(default=False, kw_only=True)
    """It is an emission in g/mi, to be weighted, deteriorated and rounded as the others are."""
    claim: str = attrs.field(default="", kw_only=True)
    """The document that would support it, if it is an approval, exemption, credit or election."""
    detection_limit: Decimal | None = attrs.field(
        default=None, converter=exact_or_none, kw_only=True
    )
    """The highest limit that a cell such as `<0.001` may name. With none, no cell may."""

    def allows(self, value: Decimal) -> bool:
        return (self.minimum is None or value >= self.minimum) and (
            self.maximum is None or value <= self.maximum
        )


class Reported(Column):
    """It holds a manufacturer's value, so a header that nearly names it hides one."""

    __slots__ = ()


class Prose(Column):
    """It holds someone's own words, so that "N/A" is no blank."""

    __slots__ = ()


class Count(Column):
    """It holds a whole number of things."""

    __slots__ = ()


@attrs.frozen(kw_only=True)
class Claimed(Column):
    """One of our own columns that is a claim, with what a plugin's leaves to its name."""

    title: str
    default: object = None
    """The value that claims nothing, because a blank means the same."""


def claimed(column: Column, title: str, document: str, default: object = None) -> Column:
    fields = attrs.asdict(attrs.evolve(column, claim=document), recurse=False)
    return Claimed(**fields, title=title, default=default)


def text(name: str, help: str, *synonyms: str, **choices: tuple[str, ...]) -> Column:
    return Column(name, help, kind="text", synonyms=synonyms, choices=choices)


TRACE = Decimal("0.05")
"""Our own bound on a limit of detection, in g/mi. A wider range could hide a mistake."""


def _pollutant(
    name: str, symbol: str, help: str, *synonyms: str, most: int = 100, trace: Decimal = TRACE
) -> Column:
    return Column(
        name, help, "g/mi", symbol=symbol, synonyms=synonyms, minimum=0, maximum=most,
        detection_limit=trace,
    )  # fmt: skip


POLLUTANTS = {
    column.name: column
    for column in (
        _pollutant("hc", "HC", "Total hydrocarbons", "thc", "total hc", "hydrocarbons"),
        _pollutant(
            "co", "CO", "Carbon monoxide", "carbon monoxide", most=500, trace=Decimal("0.5")
        ),
        # A test that burns fuel emits CO2, so zero is impossible.
        attrs.evolve(
            _pollutant("co2", "CO_2", "Carbon dioxide", "carbon dioxide", most=5000),
            minimum="0.001",
            detection_limit=None,
        ),
        _pollutant("nmhc", "NMHC", "Non-methane hydrocarbons", "non-methane hc"),
        _pollutant("nmog", "NMOG", "Non-methane organic gases"),
        _pollutant("ch4", "CH_4", "Methane", "methane"),
        _pollutant("n2o", "N_2O", "Nitrous oxide", "nitrous oxide", trace=Decimal("0.01")),
        _pollutant("ch3oh", "CH_3OH", "Unburned methyl alcohol", "methanol", "meoh"),
        _pollutant("c2h5oh", "C_2H_5OH", "Unburned ethyl alcohol", "ethanol", "etoh"),
        _pollutant("c2h4o", "C_2H_4O", "Acetaldehyde", "acetaldehyde", "ch3cho"),
        _pollutant("hcho", "HCHO", "Formaldehyde", "formaldehyde", "ch2o"),
    )
}


def grams_of(rate: Column) -> Column:
    name = rate.name
    return Column(
        f"{name}_g", f"{name.upper()} in grams, with distance_mi", "g",
        symbol=f"{rate.symbol} mass", synonyms=(name, *rate.synonyms, f"{name} mass"),
        minimum=rate.minimum, maximum=100_000, usual_step=1 if name == "co2" else "0.01",
        detection_limit=rate.detection_limit and 10 * rate.detection_limit,  # a test's miles
    )  # fmt: skip


EMITTED = frozenset({*POLLUTANTS, *(grams_of(rate).name for rate in POLLUTANTS.values())})
"""The host's columns on which a fuel may set limits of its own."""


def companions(rate: Column) -> Iterator[Column]:
    """A pollutant's columns for its grams, its deterioration factors and its standard."""
    name, label = rate.name, rate.name.upper()
    yield grams_of(rate)
    yield Column(
        f"{name}_df_add", f"Additive deterioration factor for {label}", "g/mi", symbol="DF",
        synonyms=(f"{name} additive df",), minimum=-100, maximum=100, usual_step="0.001",
        shared=True,
    )  # fmt: skip
    yield Column(
        f"{name}_df_mult", f"Multiplicative deterioration factor for {label}", "ratio",
        symbol="DF", synonyms=(f"{name} multiplicative df",),
        minimum="0.1", maximum=100, usual_step="0.001", shared=True,
    )  # fmt: skip
    yield Column(
        f"{name}_standard", f"The {label} standard, with its trailing zeros", "g/mi",
        synonyms=(f"{name} std",), minimum="0.00001", maximum=5000, selects=True,
    )  # fmt: skip
