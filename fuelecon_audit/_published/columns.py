"""Our columns under EPA's headers."""

from __future__ import annotations

from decimal import Decimal

import attrs

from .._model.columns import Column
from .._regulation.columns import PLACEHOLDERS

NO_RESULT = (Decimal(0), Decimal(1000), *PLACEHOLDERS)


def named(column: Column, *headers: str, placeholders: tuple[Decimal, ...] = ()) -> Column:
    return attrs.evolve(column, synonyms=headers, placeholders=placeholders)
