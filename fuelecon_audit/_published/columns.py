"""Our columns under EPA's headers."""

from __future__ import annotations

from decimal import Decimal

import attrs

from .._model.columns import Column

NO_RESULT = tuple(map(Decimal, ("0", "999", "1000", "9999.9999999")))


def named(column: Column, *headers: str, placeholders: tuple[Decimal, ...] = ()) -> Column:
    return attrs.evolve(column, synonyms=headers, placeholders=placeholders)
