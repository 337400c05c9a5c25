"""A check for each claim that changes a result, or is beyond its limit."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

import attrs

from .._engine.claims import Limit, claim_check
from .._engine.reliance import ClaimCell
from .._engine.topics import Audit
from .._model.checks import Change, Check, Claim, Status, name_of, named
from .._model.columns import Claimed
from .._model.numbers import plain
from .._model.rows import Cell, Row
from .cells import StatedClaim, StatedClaims
from .trials import Effect, find_effects
from .wording import effect_of

_MOST_SHOWN = 2
_NO_EFFECT = "It changes no other value of this audit."


def check_claims(audit: Audit, claims: StatedClaims) -> Iterator[Check]:
    if not claims:
        return
    effects = find_effects(audit, claims)
    limits = {ClaimCell.of(*each.cell): each for each in audit.exhibits if isinstance(each, Limit)}
    records = {check.trail.row: check for check in reversed(audit.checks)}
    for cell, claim in claims.items():
        own, limit = effects.get(cell, []), limits.get(cell)
        if own or (limit and (limit.always_listed or limit.status is not Status.PLAUSIBLE)):
            yield _check(_record(claim, audit, records), claim, own, limit)


class _Record(NamedTuple):
    id: str
    name: str
    row: Row


def _record(claim: StatedClaim, audit: Audit, checks: Mapping[Row, Check]) -> _Record:
    """A claim goes by the id that the other checks of its row have."""
    row, layout = claim.row, claim.layout
    if row in checks:
        return _Record(checks[row].id, name_of(checks[row]), row)
    if claim.is_whole_row:
        # The row serves every manufacturer, and each must answer for it.
        id = " ".join(str(row.get(name)) for name in layout.required[:2] if isinstance(name, str))
        return _Record(id, id.replace("_", " "), attrs.evolve(row, owner=audit.manufacturer))
    id = next((name for _, name in layout.names(row)), str(row.source()))
    return _Record(id, id, row)


def _check(
    record: _Record, stated: StatedClaim, effects: Sequence[Effect], limit: Limit | None
) -> Check:
    column, row = stated.column, record.row
    title = column.title if isinstance(column, Claimed) else column.name.replace("_", " ")
    changes = [(change, effect.others) for effect in effects for change in effect.changes]
    changes.sort(key=lambda each: _most_telling(*each))
    shown = changes[:_MOST_SHOWN]
    numbers = (value for _, value in sorted(row.values.items()) if isinstance(value, Decimal))
    claim = Claim(
        " ".join(map(_content, numbers if stated.is_whole_row else [row.values[column.name]])),
        column.claim,
        effect_of(record.id, shown, more=len(changes) - len(shown)) or _NO_EFFECT,
        cured=frozenset(change.key for change, _ in changes if change.cures),
    )
    if shown:
        claim = claim._replace(rank=shown[0][0].rank)
    check = claim_check(record.id, Cell(row, column.name), title, claim, limit, column.unit)
    return named(check, record.name)


def _most_telling(change: Change, others: int) -> tuple[object, ...]:
    """Its own effect comes before one that it shares.

    Credits are a difference of two values, so they change by the most and tell the least.
    """
    quantity = change.quantity
    is_credit = not quantity.measure.positive
    return others, not change.cures, quantity.stake, is_credit, change.rank, change.name


def _content(value: object) -> str:
    if isinstance(value, Decimal):
        return plain(value.normalize())
    return "yes" if value is True else str(value)
