"""A formula as it would be, had the figures beneath it been calculated in another lawful way."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

import attrs

from .._model.formulas import Figure, Formula, Scope, Settled
from .._model.numbers import last_digit
from .band import Band
from .what_if import WhatIf


def alternatives_beneath(formula: Formula, scope: Scope) -> Iterator[tuple[Formula, str]]:
    """Yield the formula for each lawful way, taken by all figures that have it, and the reason."""
    for reason in formula.facts(scope).alternatives:
        yield _taking(reason).formula(formula, scope), reason


@cache
def _taking(reason: str) -> WhatIf:
    def change(node: Formula, scope: Scope) -> Formula:
        if isinstance(node, Figure) and reason in node.alternatives:
            other = node.alternatives[reason]
            if not _is_ruled_out(other, node):
                return attrs.evolve(node, formula=other, alternatives={})
        return node

    def enters(node: Formula, scope: Scope) -> bool:
        if isinstance(node, Settled) and node.stands_for and node.stands_for.value is not None:
            return False  # it was reported as we calculate it, so that is what went onward
        return not isinstance(node, Figure) or reason in node.facts(scope).alternatives

    return WhatIf(change, enters)


def _is_ruled_out(other: Formula, figure: Figure) -> bool:
    """Whether it has no result, or the figure's reported value shows that it was not taken."""
    if other.attempt(figure.scope) is None:
        return True
    reported = figure.stands_for.value if figure.stands_for else None
    if reported is None or figure.attempt() is None:
        return False
    usual, own = (Band.of(f, figure.scope, last_digit(reported)) for f in (figure.formula, other))
    return reported in usual and reported not in own
