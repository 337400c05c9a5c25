"""Whether labels must be replaced after a confirmatory test: 40 CFR 600.314-08(e)(4)."""

from __future__ import annotations

import datetime
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from .._model.checks import name_of
from .._model.numbers import TENTH, ZERO, round_to
from .._model.text import long_date
from .._regulation.labels.quantities import GUZZLER_TAX, UNROUNDED
from .._regulation.measures import SIDES
from .trials import Pairs

_FALL, _FALL_WITH_MORE_TAX, _DAYS = Decimal("0.5"), Decimal("0.1"), 15
_CITATION = "40 CFR 600.314-08(e)(4)"
_SIDE_OF = {UNROUNDED[side]: side.name for side in SIDES}


def relabeling(pairs: Pairs, completed: datetime.date | None) -> Iterator[str]:
    """Yield a sentence for each model type that falls. Each pair is official, and as submitted."""
    falls: dict[str, list[tuple[Decimal, str]]] = defaultdict(list)
    taxed_more, unknown = set(), set()
    for official, submitted in pairs:
        quantity, name = official.trail.quantity, name_of(official)
        if official.recomputed is None or submitted.recomputed is None:
            if quantity in _SIDE_OF and (official.recomputed or submitted.recomputed):
                unknown.add(name)
            continue
        if quantity is GUZZLER_TAX and official.recomputed > submitted.recomputed:
            taxed_more.add(name)
        if quantity in _SIDE_OF:
            old, new = (round_to(c.recomputed or TENTH, TENTH) for c in (submitted, official))
            if new < old:
                fall = f"{_SIDE_OF[quantity]} value of {name} falls from {old} to {new} mpg"
                falls[name].append((old - new, fall))
    for name in sorted({*falls, *unknown}):
        size, fall = max(falls[name], default=(ZERO, ""))
        if size >= _FALL:
            yield f"The {fall}, by {_FALL} or more. {_replace(name, completed, '(i)')}"
        elif size >= _FALL_WITH_MORE_TAX and name in taxed_more:
            yield f"The {fall}, and its tax rises. {_replace(name, completed, '(ii)')}"
        elif name in unknown:
            yield (
                f"The earlier and the new values of {name} cannot both be calculated, so "
                f"{_CITATION} may still require its labels to be replaced."
            )
        else:
            yield (
                f"The {fall}, by less than {_FALL} and with no higher tax, so {_CITATION} does not "
                "require its labels to be replaced."
            )


def _replace(name: str, completed: datetime.date | None, paragraph: str) -> str:
    when = f"{_DAYS} days after the confirmatory test was completed"
    if completed:
        day = completed + datetime.timedelta(days=_DAYS)
        when = f"{long_date(day)}, {when}"
    return (
        f"Under {_CITATION}{paragraph}, all new {name} vehicles must carry the revised label "
        f"beginning {when}."
    )
