"""The records that hooks take and return."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from decimal import Decimal
from pathlib import Path

import attrs
from attrs.validators import deep_iterable, deep_mapping, in_, instance_of, matches_re, optional

from .columns import POLLUTANTS, Column
from .equations import Constant, Equation
from .numbers import exact, exact_or_none
from .rules import Rule


def _tuple_of(kind: type) -> Callable[..., None]:
    return deep_iterable(instance_of(kind), instance_of((tuple, list)))


@attrs.frozen
class Range:
    """The values that an input usually takes, ends included."""

    name: str
    low: Decimal = attrs.field(converter=exact)
    high: Decimal = attrs.field(converter=exact)

    def __attrs_post_init__(self) -> None:
        if self.low > self.high:
            raise ValueError(f"the range of {self.name} ends below its start")


@attrs.frozen
class Specification:
    """The limits that the regulation sets on a test fuel's analysis."""

    citation: str
    ranges: tuple[Range, ...] | None
    """None if they are not known. A batch that meets no other is then a gap, and no problem."""
    names: tuple[str, ...] = attrs.field(default=(), kw_only=True)
    """It is only for a fuel whose `Case.fuel_as_written` begins with one of these."""
    cycles: tuple[str, ...] = attrs.field(default=(), kw_only=True)
    """The only cycles that use this fuel. A batch may meet any specification that fits its use."""


@attrs.frozen
class Approval:
    """EPA's advance approval under 600.113-12(p), and the model years that it covers."""

    reference: str = attrs.field(validator=instance_of(str))
    first_model_year: int = attrs.field(validator=instance_of(int))
    last_model_year: int = attrs.field(validator=instance_of(int))
    manufacturers: tuple[str, ...] = attrs.field(default=(), validator=_tuple_of(str), kw_only=True)
    """To whom it was granted. With none, its use by anyone is not questioned."""


@attrs.frozen
class Metering:
    """How a fuel that is not sold by the gallon is measured."""

    unit: str = attrs.field(validator=instance_of(str))
    """A label states consumption in `kWh` or in `kg`."""
    per_gallon: Decimal = attrs.field(converter=exact)
    """How many of the unit are equivalent to a gallon of gasoline."""
    step: Decimal = attrs.field(default=Decimal("0.001"), converter=exact, kw_only=True)
    """What a label rounds the miles per unit to."""
    unconfirmed: str = attrs.field(default="", kw_only=True)

    @property
    def is_energy(self) -> bool:
        """Whether the unit is the kWh of a battery, and not the kg of a tank."""
        return self.unit == "kWh"


@attrs.frozen(kw_only=True, eq=False)
class Fuel:
    """Everything about a fuel but its equations."""

    name: str = attrs.field(validator=matches_re(r"[a-z][a-z0-9_]*"))
    aliases: tuple[str, ...] = attrs.field(default=(), validator=_tuple_of(str))
    epa_codes: tuple[int, ...] = attrs.field(default=(), validator=_tuple_of(int))
    """Its codes in EPA's Test Car List."""
    guide_codes: tuple[str, ...] = attrs.field(default=(), validator=_tuple_of(str))
    """Its codes in EPA's Fuel Economy Guide."""
    columns: tuple[Column, ...] = attrs.field(default=(), validator=_tuple_of(Column))
    """Every input that its equations use, other than the pollutants."""
    screens: tuple[Range, ...] = attrs.field(default=(), validator=_tuple_of(Range))
    """What a missing input is assumed to lie within, so that a value can still be screened."""
    specifications: tuple[Specification, ...] = attrs.field(
        default=(), validator=_tuple_of(Specification)
    )
    resampled_monthly: bool = False
    """The sampling rule of 600.113-12(f)(1) applies to it."""
    stand_in_factors: Mapping[str, str] = attrs.field(factory=dict)
    """For a pollutant with no deterioration factor, the one whose factor serves in its place."""
    co2_per_gallon: Decimal | None = attrs.field(default=None, converter=exact_or_none)
    """The constant A of 600.210-12(a)(2), which label CO2 values need."""
    no_tailpipe: bool = False
    """As for a battery or a fuel cell, its label's CO2 is zero, and so is its CREE in a fleet."""
    metering: Metering | None = attrs.field(default=None, validator=optional(instance_of(Metering)))
    label_factor: Decimal | None = attrs.field(default=None, converter=exact_or_none)
    """A label may be the 2-cycle mpg times this, in place of the derived value (600.115-11)."""
    label_fuel: str = ""
    """Its tests count toward this other fuel's labels, as E10's do toward gasoline's."""
    usual_from: int | None = None
    """With `label_fuel`: the model year from which its own tests are the ones to use."""
    carryover_ratio: Decimal | None = attrs.field(default=None, converter=exact_or_none)
    """With `usual_from`: what divides the older fuel's CO2 in a later fleet (600.117(b))."""
    deteriorated_mpg: str = ""
    """Why its mpg may also be calculated from deteriorated emissions, if it may."""
    fleet_class: str = attrs.field(default="", validator=in_(("", "alcohol", "gaseous")))
    """`alcohol` or `gaseous`, if 600.510-12 counts a gallon of it as 0.15 of gasoline."""
    litmus_test: bool = False
    """Vehicles on this fuel must pass 600.115 to use the derived 5-cycle method."""
    conventional: bool = False
    """It is not an alternative fuel, so it comes first on a dual-fuel label, and sets the tax."""
    reference: bool = False
    """It is the one that ratings are set in, and that a row of production means by a blank."""
    has_grades: bool = False
    """It is sold as regular, midgrade and premium, so a label's cost turns on `fuel_grade`."""
    approval: Approval | None = attrs.field(default=None, validator=optional(instance_of(Approval)))
    alternate_method: bool = False
    """It is another method for a fuel that has an owner, and lies idle until the user asks."""
    known_answers: Path | None = None
    """A submission whose reported values come from outside the plugin, for `plugin check`."""

    @property
    def pollutants(self) -> tuple[str, ...]:
        """The host's, and then its own."""
        own = (column.name for column in self.columns if column.pollutant)
        return tuple(dict.fromkeys((*POLLUTANTS, *own)))

    def __attrs_post_init__(self) -> None:
        for column in (column for column in self.columns if column.pollutant):
            if (column.unit, column.kind, column.batch) != ("g/mi", "number", False):
                raise ValueError(f"the pollutant {column.name} must be a test's number in g/mi")
        declared = {*POLLUTANTS, *(column.name for column in self.columns)}
        ranges = (
            *self.screens,
            *(each for one in self.specifications for each in one.ranges or ()),
        )
        for each in ranges:
            if each.name not in declared and not self.alternate_method:
                raise ValueError(f"{self.name} has a range for {each.name}, but no such column")


@attrs.frozen(kw_only=True)
class Case:
    """What a hook may know of a test or a batch. Its answer serves every row of the same case."""

    fuel: str
    fuel_as_written: str
    """The name in the submission, in lower case without spaces or punctuation: `m100`."""
    edition: str
    model_year: int | None = None
    cycle: str | None = None
    phase: str | None = None
    given: frozenset[str] = frozenset()
    """The inputs that were submitted, on the row or in its batch. Grams count as the pollutant."""
    choices: Mapping[str, object] = attrs.field(factory=dict, hash=False)
    """The values of the columns that were declared with `selects`."""


@attrs.frozen
class Unavailable:
    """A hook's answer when it knows the case, and that it cannot be calculated."""

    reason: str


_answer = optional(instance_of((Equation, Unavailable)))


@attrs.frozen(kw_only=True)
class CreeEquations:
    """A fuel's carbon-related equations. None means that this edition has no such equation."""

    cree: Equation | Unavailable | None = attrs.field(default=None, validator=_answer)
    opt_cree: Equation | Unavailable | None = attrs.field(default=None, validator=_answer)
    label_co2: Equation | Unavailable | None = attrs.field(default=None, validator=_answer)
    """Only where the CO2 on the label is not simply the measured CO2."""


@attrs.frozen(kw_only=True)
class DrivingEquations:
    """What a test gives a label besides mpg and CO2."""

    range: Equation | Unavailable | None = attrs.field(default=None, validator=_answer)
    """The miles on a full charge, where the range does not follow from a tank's capacity."""
    consumption: Equation | Unavailable | None = attrs.field(default=None, validator=_answer)
    """Metered units per 100 miles. A plug-in hybrid needs it, because its mpg counts fuel too."""


@attrs.frozen(kw_only=True)
class BagEquations:
    """What 86.144-94 makes depend on the fuel. Their inputs are the columns of `bags`."""

    dilution_factor: Equation = attrs.field(validator=instance_of(Equation))
    hc_density: Equation | Constant = attrs.field(validator=instance_of((Equation, Constant)))
    """In g/ft3 for each carbon atom."""
    nmhc_density: Equation | Constant | None = attrs.field(
        default=None, validator=optional(instance_of((Equation, Constant)))
    )
    """The same for NMHC. Without it, a bag's NMHC is not calculated."""
    corrections: Mapping[str, Equation] = attrs.field(
        factory=dict, hash=False, validator=deep_mapping(instance_of(str), instance_of(Equation))
    )
    """For a reading's column, its correction. Every other equation gets the corrected reading."""


@attrs.frozen(kw_only=True)
class Composition:
    """What Part 1066 needs to know of a fuel. A bag's own `h_to_c` or `o_to_c` comes first."""

    h_to_c: Decimal | None = attrs.field(default=None, converter=exact_or_none)
    """The default hydrogen atoms for each of carbon. With none, a bag must state them."""
    o_to_c: Decimal | None = attrs.field(default=None, converter=exact_or_none)
    """The same for oxygen."""
    gaseous: bool = False
    """The density of its hydrocarbons follows from their ratio, and is not a liquid fuel's."""


@attrs.frozen
class Determination:
    """How the fuel property in the column `name` follows from a batch's analysis."""

    name: str
    equation: Equation = attrs.field(validator=instance_of(Equation))


@attrs.frozen
class Emission:
    """A pollutant about to be rounded, with the standard that applies to it, as written."""

    pollutant: str
    standard: Decimal | None = None


@attrs.frozen(kw_only=True)
class Rounding:
    """`step` is applied. With none, the value is used as it is; the band allows `usual_step`."""

    step: Decimal | None = attrs.field(default=None, converter=exact_or_none)
    usual_step: Decimal | None = attrs.field(default=None, converter=exact_or_none)


@attrs.frozen(kw_only=True)
class Finding:
    """What a plugin's own check says of one test."""

    status: str
    """One of the statuses. Any but `match` carries the code of the inspection's rule."""
    message: str = attrs.field(validator=instance_of(str))
    reported: Decimal | None = attrs.field(default=None, converter=exact_or_none)
    recomputed: Decimal | None = attrs.field(default=None, converter=exact_or_none)


@attrs.frozen(kw_only=True)
class Inspection:
    """A plugin's own check. `examine` gets a record's values and returns None to say nothing."""

    rule: Rule = attrs.field(validator=instance_of(Rule))
    quantity: str = attrs.field(validator=matches_re(r"[a-z][a-z0-9_]*"))
    """A name of your own for what is checked. The rule's code is capitals, not FE, then digits."""
    examine: Callable[[Mapping[str, object]], Finding | None]
    fuels: tuple[str, ...] = attrs.field(default=(), validator=_tuple_of(str))
    """The fuels whose tests it examines; all of them when empty."""
    of: str = attrs.field(default="row", validator=in_(("row", "test", "phase", "batch")))
    """What it examines: each `test`, `phase` or `batch`. A `row` is a test or a phase."""
