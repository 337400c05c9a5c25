"""Saying how the tests compare, and what a choice among them does."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from .._model.checks import Check, name_of
from .._model.compared import Measured
from .._model.text import amount, capitalized, listed
from .._regulation.five_cycle.comparisons import MOST_DISPARATE, Comparison
from .._regulation.fleets.quantities import CAFE
from .._regulation.labels.quantities import GUZZLER_TAX, PRINTED
from .trials import Pairs

CYCLE_NAMES = {"cold_ftp": "cold FTP"}
_SHOWN = (*PRINTED.values(), GUZZLER_TAX, CAFE)
_MOST_SHOWN = 6


def figures(measured: Measured) -> str:
    if measured.mpg is None:
        return "no result"
    mpg = f"{measured.mpg} mpg"
    if measured.mpg_percent is not None:
        mpg += f" ({measured.mpg_percent:+}%)"
    return mpg if measured.co2 is None else f"{mpg} and {measured.co2} g/mi of CO2"


def results(own: Measured, agency: Sequence[Measured]) -> str:
    whose = f"The manufacturer's result ({own.name})" if own.name else "The manufacturer"
    sentences = [
        f"{whose} is {figures(own)}." if own.name else f"{whose} has no test on this cycle."
    ]
    for test in agency:
        differs = f"; {test.differs}" if test.differs else ""
        sentences.append(f"{test.name} gave {figures(test)}{differs}.")
    return " ".join(sentences)


def standing(comparison: Comparison, official: Measured | None, in_use: Sequence[str]) -> str:
    names = [test.id for test in comparison.disparate]
    disparity = f"{listed(names)} showed a disparity. " if names else ""
    if official:
        accepted = comparison.accepted
        what = official.name if len(accepted) == 1 else f"the harmonic mean of {official.name}"
        paragraph = "(c)(2)"
        if len(accepted) <= 2 and all(test in comparison.agency for test in accepted):
            paragraph = "(a)(2)(iii)" if len(accepted) == 1 else "(a)(2)(iv)"
        result = figures(official._replace(mpg_percent=None))
        return (
            f"{disparity}Under 40 CFR 600.008{paragraph}, the official result is {what}: {result}."
        )
    if comparison.rejects_the_vehicle:
        return f"{disparity}The vehicle is therefore rejected, under 40 CFR 600.008(a)(2)(v)."
    if len(names) == len(comparison.agency):
        return f"{disparity}Under 40 CFR 600.008(a)(2)(ii), the test is to be repeated."
    sentence = "No official result has been chosen, and the regulation sets no threshold for it."
    if in_use:
        sentence += f" Meanwhile, {listed(in_use)} represents the vehicle."
    if len(comparison.agency) >= MOST_DISPARATE:
        sentence += " Four disparate tests reject the vehicle, under 40 CFR 600.008(a)(2)(v)."
    return disparity + sentence


def choice(name: str, pairs: Pairs) -> str:
    """Each pair is a value as it is now, and with this choice."""
    changes = [
        f"{value} would be {new}" + (f", not {old}" if old else "")
        for value, old, new in _moved(pairs)
    ]
    nothing = "no label, tax or CAFE would change"
    return f"With {name}, {_joined(changes, pairs) or nothing}{_unknown(pairs)}."


def revision(pairs: Pairs) -> str:
    """Each pair is a value on the official results, and as it was submitted."""
    pairs = [(submitted, official) for official, submitted in pairs]
    changes = [
        f"{value} goes from {old} to {new}" if old else f"{value} is {new}"
        for value, old, new in _moved(pairs)
    ]
    nothing = "no label, tax or CAFE changes"
    return f"{capitalized(_joined(changes, pairs) or nothing)}{_unknown(pairs)}."


def _unknown(pairs: Pairs) -> str:
    """A reported value that cannot be calculated is not thereby unchanged."""
    lacking = (new for _, new in pairs if new.reported is not None and new.recomputed is None)
    names = [_named(check) for check in lacking if check.trail.quantity in _SHOWN]
    return f", but {listed(names, most=3)} cannot be calculated" if names else ""


def _named(check: Check, after: Check | None = None) -> str:
    quantity = check.trail.quantity
    title = "CAFE" if quantity is CAFE else quantity.title
    return f"its {title}" if after and after.id == check.id else f"the {title} of {name_of(check)}"


def _changed(pairs: Pairs) -> Pairs:
    """Return those of the labels, taxes and fleets. Each record's values come together."""
    shown = (pair for pair in pairs if pair[0].trail.quantity in _SHOWN)
    changed = [(old, new) for old, new in shown if new.recomputed not in (None, old.recomputed)]
    return sorted(changed, key=lambda pair: _place(pair[0]))


def _place(check: Check) -> tuple[bool, str, int]:
    return check.trail.quantity is CAFE, check.id, _SHOWN.index(check.trail.quantity)


def _moved(pairs: Pairs) -> Iterator[tuple[str, str, str]]:
    """Only labels are ever left out, and never a tax or a CAFE."""
    last = None
    for at, (old, new) in enumerate(_changed(pairs)):
        quantity = old.trail.quantity
        if new.recomputed is not None and (at < _MOST_SHOWN or quantity in (GUZZLER_TAX, CAFE)):
            before = "" if old.recomputed is None else amount(old.recomputed, quantity.unit)
            yield _named(old, after=last), before, amount(new.recomputed, quantity.unit)
            last = old


def _joined(changes: Sequence[str], pairs: Pairs) -> str:
    more = len(_changed(pairs)) - len(changes)
    return "; ".join([*changes, f"and so on for {more} more"] if more else changes)
