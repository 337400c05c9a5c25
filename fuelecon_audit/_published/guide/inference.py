"""Finding a year's prices and rating bins from the rows that were calculated with them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal as D
from fractions import Fraction
from itertools import accumulate, groupby
from math import ceil, floor
from operator import itemgetter
from typing import NamedTuple, TypeVar

from ..._model.formulas import Interval
from ..._model.numbers import ONE, round_to
from ..._regulation.prices.equations import FIFTY, GASOLINE_CO2, highest_co2
from ..._regulation.prices.table import RATINGS

T = TypeVar("T")

_NOISE = D("1e-9")
_FEWEST, _FEWEST_RATED = 3, 30
_FEWEST_AGAINST = 5
# Shares of the rows. They are our own limits.
_MAJORITY, _MOSTLY = Fraction(1, 2), Fraction(3, 4)
_MORE_THAN_STRAYS = Fraction(1, 20)
_MANY_AGAINST_A_PRICE, _MANY_AGAINST_AN_EDGE = Fraction(1, 5), Fraction(1, 3)
_CENT = D("0.01")


class Cost(NamedTuple):
    dollars: D
    fuel: D
    """What the vehicle uses in a year."""
    manufacturer: str | None

    @property
    def cents(self) -> range:
        """The prices that give it."""
        low, high = ((self.dollars + half) / self.fuel / _CENT for half in (-FIFTY / 2, FIFTY / 2))
        return (
            range(ceil(low - _NOISE), floor(high + _NOISE) + 1) if high - low < 1000 else range(0)
        )


class Vote(NamedTuple):
    agrees: bool
    manufacturer: str | None


def price(costs: Sequence[Cost]) -> Interval | None:
    """The cents that give most of these costs."""
    best = _agreed(Counter(cents for cost in costs for cents in cost.cents), len(costs))
    return (min(best) * _CENT, max(best) * _CENT) if best else None


def against_price(costs: Sequence[Cost], found: Interval) -> str:
    """Describe the rows that contradict it, if they are many or mostly agree on another price."""
    others = [cost for cost in costs if int(found[0] / _CENT) not in cost.cents]
    votes = Counter(cents for cost in others for cents in cost.cents)
    if not others:
        return ""
    share_against = Fraction(len(others), len(costs))
    share_agreeing = Fraction(max(votes.values(), default=0), len(others))
    have_a_price = share_agreeing >= _MOSTLY and share_against > _MORE_THAN_STRAYS
    if have_a_price or share_against > _MANY_AGAINST_A_PRICE:
        return _many([cost.manufacturer for cost in others])
    return ""


def against_edge(votes: Sequence[Vote]) -> str:
    """Describe the rows of one mpg that contradict its rating, if they are a third of them."""
    others = [vote.manufacturer for vote in votes if not vote.agrees]
    return _many(others) if len(others) >= _MANY_AGAINST_AN_EDGE * len(votes) else ""


def _many(owners: Sequence[str | None]) -> str:
    """One manufacturer's rows may share a mistake. Those of several more likely show ours."""
    makers = len(set(owners))
    enough = len(owners) >= _FEWEST_AGAINST and makers >= _FEWEST
    return f"{len(owners):,} rows of {makers} manufacturers" if enough else ""


def commonest(values: Sequence[D]) -> D | None:
    return next(iter(_agreed(Counter(values), len(values))), None)


def _agreed(votes: Counter[T], voters: int) -> list[T]:
    most = max(votes.values(), default=0)
    enough = most >= _FEWEST and most > _MAJORITY * voters
    return [value for value, count in votes.items() if count == most] if enough else []


def edges(rated: Sequence[tuple[D, D]]) -> list[Interval] | None:
    """For each rating above 1, the lowest mpg that sorts the fewest of these wrongly."""
    if len(rated) < _FEWEST_RATED:
        return None
    ratings = {mpg: [r for _, r in group] for mpg, group in groupby(sorted(rated), itemgetter(0))}
    starts = [ONE, *(mpg + 1 for mpg in ratings)]
    ends = [*ratings, D(999)]
    found = []
    for rating in RATINGS:
        # Moving the edge past an mpg mends the vehicles rated lower, and wrongs the others.
        changes = (sum(1 if r >= rating else -1 for r in own) for own in ratings.values())
        wrong = [0, *accumulate(changes)]
        best = [at for at, count in enumerate(wrong) if count == min(wrong)]
        found.append((starts[best[0]], ends[best[-1]]))
    return found


def as_mpg(co2: D) -> D:
    """Return the mpg that this CO2 is rated as: the highest threshold that still admits it."""
    mpg = round_to(GASOLINE_CO2 / max(co2, D(10)), ONE) + 2
    while mpg > 1 and highest_co2(mpg) < co2:
        mpg -= 1
    return mpg
