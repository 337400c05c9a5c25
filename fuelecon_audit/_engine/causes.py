"""The causes that a finding can name, and their words."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from .._model.text import listed


class Cause(NamedTuple):
    wording: str
    """What follows "consistent with"."""
    of_rounding: bool = False
    systematic: bool = False
    """It is a way of calculating, so that the findings that share it are one problem."""


# The simplest come first, and a finding names them in this order.
CAUSES = {
    "fewer-digits": Cause("the result being given to fewer digits", of_rounding=True),
    "co2-not-rounded": Cause("CO2 not being rounded to the gram", of_rounding=True),
    "inputs-not-rounded": Cause("the inputs not being rounded", of_rounding=True),
    "result-not-rounded": Cause("the result not being rounded", of_rounding=True),
    "rounded-half-up": Cause("a tie being rounded up, not to even", of_rounding=True),
    "truncated": Cause("the result being cut off, not rounded", of_rounding=True),
    "exact-sales-fractions": Cause(
        "the sales fractions not being rounded to 0.0001", of_rounding=True
    ),
    "digits-transposed": Cause("two digits being transposed"),
    "decimal-slip": Cause("a misplaced decimal point"),
    "carried-from-test": Cause("the tests' reported values being carried forward"),
    "carried-from-row": Cause("the model types' stated values being carried forward"),
    "carried-forward": Cause("another reported value being carried forward"),
    "arithmetic-mean": Cause(
        "mpg being averaged arithmetically, not harmonically", systematic=True
    ),
    "sales-ignored": Cause("a mean that is not weighted by sales", systematic=True),
    "kilometers": Cause("kilometers in place of miles", systematic=True),
    "consumption-for-economy": Cause("a consumption in place of mpg", systematic=True),
    "imperial-gallons": Cause("imperial gallons in place of US gallons", systematic=True),
    "deterioration-omitted": Cause("the deterioration factors being left out", systematic=True),
    "cree-option-swapped": Cause("CREE and Opt-CREE being exchanged", systematic=True),
    "cycles-swapped": Cause("another cycle's value", systematic=True),
    "phases-swapped": Cause("phases being exchanged", systematic=True),
    "methods-mixed": Cause("city and highway using different bags", systematic=True),
    "other-method": Cause("another method than that of the label's other values"),
    "epa-test-not-used": Cause(
        "the manufacturer's test being counted, though EPA's replaces it", systematic=True
    ),
    "mileage-omitted": Cause("the adjustment for mileage being left out", systematic=True),
    "mileage-adjusted": Cause("an adjustment for mileage"),
    "wrong-unit": Cause("emissions in another unit", systematic=True),
    "background-left-in": Cause("the background not being taken off", systematic=True),
    "background-undiluted": Cause(
        "the background being taken off without the dilution factor", systematic=True
    ),
    "bags-exchanged": Cause("the exhaust and air bags being exchanged", systematic=True),
    "reading-in-wrong-unit": Cause("a reading in another unit", systematic=True),
    "density-of-the-examples": Cause(
        "the density of 51.85 in the examples of 86.144-94, where its text has 51.81",
        systematic=True,
    ),
    "wrong-equation": Cause("another equation", systematic=True),
    "wrong-fuel-batch": Cause("another batch of fuel"),
    "test-omitted": Cause("a test being left out"),
    "configuration-omitted": Cause("a configuration being left out"),
}


class Candidate(NamedTuple):
    """What would have been reported, had a mistake been made."""

    cause: str
    value: Decimal | None
    detail: str = ""
    remote: bool = False
    """It is named only where nothing simpler, not even rounding, explains the value."""
    shown: bool = False
    """Other cells of the submission point to it, so it need not beat chance alone."""
    spread: int = 1
    """How many values it could as well have given, where it has a band of its own."""


def consistent_with(causes: Mapping[str, Sequence[str]]) -> str:
    phrases = (
        f"{CAUSES[cause].wording} ({listed(details, 'or', 4)})"
        if details
        else CAUSES[cause].wording
        for cause, details in causes.items()
    )
    return f"It is consistent with {listed(phrases, 'or with')}."
