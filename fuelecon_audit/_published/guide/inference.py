"""Finding a year's prices and rating bins from the rows that were calculated with them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal as D
from itertools import accumulate, groupby
from math import ceil, floor
from operator import itemgetter
from typing import TypeVar

from ..._model.formulas import Interval
from ..._model.numbers import ONE, round_to
from ..._regulation.prices.equations import FIFTY, GASOLINE_CO2, highest_co2
from ..._regulation.prices.table import RATINGS

T = TypeVar("T")

_NOISE = D("1e-9")
_FEWEST, _FEWEST_RATED = 3, 30
_CENT = D("0.01")


def price(costs: Sequence[tuple[D, D]]) -> Interval | None:
    """The cents that give most of these costs, each of which comes with the fuel for a year."""
    votes: Counter[int] = Counter()
    for cost, fuel in costs:
        low, high = ((cost + half) / fuel / _CENT for half in (-FIFTY / 2, FIFTY / 2))
        if high - low < 1000:
            votes.update(range(ceil(low - _NOISE), floor(high + _NOISE) + 1))
    best = _agreed(votes, len(costs))
    return (min(best) * _CENT, max(best) * _CENT) if best else None


def commonest(values: Sequence[D]) -> D | None:
    return next(iter(_agreed(Counter(values), len(values))), None)


def _agreed(votes: Counter[T], voters: int) -> list[T]:
    most = max(votes.values(), default=0)
    enough = most >= _FEWEST and 2 * most > voters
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
