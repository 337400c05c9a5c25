"""A quantity that is checked: what it measures, how it is calculated, and how it may differ."""

from __future__ import annotations

from collections.abc import Callable
from decimal import Decimal
from enum import IntEnum
from typing import Generic, TypeVar

import attrs

from .formulas import Formula


@attrs.frozen(eq=False)
class Measure:
    unit: str = ""
    favored: int = 0
    """1 when an overstatement favors the manufacturer, -1 when an understatement does."""
    positive: bool = False
    """No result can be zero or less."""


NO_MEASURE = Measure()


class Stake(IntEnum):
    """What a value changes for the public. Problems and claims are ranked in this order."""

    LABEL = 1
    TAX = 2
    FLEET = 3
    OTHER = 4


@attrs.frozen(eq=False)
class Quantity:
    """Topics that check a quantity of one name each have their own record of it."""

    name: str
    title: str
    measure: Measure = NO_MEASURE
    code: str = attrs.field(default="", kw_only=True)
    """The code of a discrepancy."""
    coarsest: Decimal | None = attrs.field(default=None, kw_only=True)
    """It may be reported to fewer digits than it is calculated to, as far as this one."""
    voluntary: bool = attrs.field(default=False, kw_only=True)
    """The manufacturer may choose a whole number on its own worse side, under conditions."""
    is_standard: bool = attrs.field(default=False, kw_only=True)
    """It is a target or a standard, which a fleet must meet."""
    is_dimension: bool = attrs.field(default=False, kw_only=True)
    """It describes the vehicle, as its inputs do, so either may be what is wrong."""
    only: frozenset[Decimal] = attrs.field(default=frozenset(), kw_only=True)
    """All the values that it can take, where it cannot take those between."""
    stake: Stake = attrs.field(default=Stake.OTHER, kw_only=True)
    cross_check: bool = attrs.field(default=False, kw_only=True)
    """It questions an input, not a result. So one that stays unverified holds up no outcome."""
    fails: str = attrs.field(default="", kw_only=True)
    """What a problem's title says of a value that fails, where "is not plausible" would not do."""
    since: str = attrs.field(default="", kw_only=True)
    """The version that added it, if any did. An older report is not faulted for lacking it."""
    column: str = attrs.field(kw_only=True)
    """Where the manufacturer's value stands."""

    @column.default
    def _reported(self) -> str:
        return f"reported_{self.name}"

    @property
    def unit(self) -> str:
        return self.measure.unit


@attrs.frozen(eq=False)
class Condition(Quantity):
    """Something that the law requires of the inputs. `fails` says how it is not met."""

    citation: str = attrs.field(kw_only=True)
    request: str = attrs.field(kw_only=True)
    """A sentence that tells the manufacturer what would meet it."""
    cross_check: bool = attrs.field(default=True, kw_only=True)
    since: str = attrs.field(default="0.4.0", kw_only=True)


Subject = TypeVar("Subject")


@attrs.frozen(eq=False)
class Calculated(Quantity, Generic[Subject]):
    """A quantity whose formula follows from its subject, such as a label or a vehicle."""

    formula: Callable[[Subject], Formula] = attrs.field(kw_only=True)
    opposite: Callable[[Subject], Formula] | None = attrs.field(default=None, kw_only=True)
    """The formula that it is easily exchanged with: the highway value, for a city one."""
