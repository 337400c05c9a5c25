"""A check for each amendment, and a notice for each change that improves nothing."""

from __future__ import annotations

from collections.abc import Iterator

import attrs

from .._model.checks import Amended, Basis, Check, Status, Trail, Unmet
from .._model.notices import Notice
from .._model.quantities import Condition, Quantity
from .._model.revisions import AMENDMENT, Changes, RecordKey, Revision
from .._model.rows import Row, Table
from .._review import codes
from .flow import FLOWS
from .records import Records

_QUANTITY = Quantity(AMENDMENT, "amendment", column="", cross_check=True, since="0.4.0")
_UNCOVERED = Condition(
    "earlier_round", "earlier round", column="", code=codes.NOT_COMPARED, citation="",
    fails="the earlier audit did not cover this manufacturer",
    request="Compare this manufacturer's submission with an earlier audit that covered it.",
)  # fmt: skip


def checks_of(changes: Changes, records: Records) -> Iterator[Check]:
    for revision in changes.revisions:
        if revision.effect:
            yield _amendment(revision, records)
    for manufacturer in changes.uncovered:
        finding = "The earlier audit did not cover it, so its changes could not be seen."
        row = _no_row(RecordKey(manufacturer, "", ""))
        trail = Trail(_UNCOVERED, row, finding=finding, detail=Unmet(manufacturer))
        yield Check(manufacturer, trail, Status.NOT_CHECKED, Basis(), code=codes.NOT_COMPARED)


def _amendment(revision: Revision, records: Records) -> Check:
    key = revision.key
    rows = records.rows.get(key)
    row = attrs.evolve(rows[0], owner=key.manufacturer) if rows else _no_row(key)
    title = f"the {FLOWS[key.table].noun} was {revision.verb}"
    detail = Amended(revision.digest, title, frozenset(revision.cures))
    trail = Trail(_QUANTITY, row, finding=f"{revision.what} {revision.effect}", detail=detail)
    return Check(key.name, trail, Status.PLAUSIBLE, Basis(), code=codes.AMENDED)


def _no_row(key: RecordKey) -> Row:
    return Row(Table(key.table, "The earlier round", None, {}), 1, {}, owner=key.manufacturer)


def notices_of(changes: Changes) -> Iterator[Notice]:
    for revision in changes.revisions:
        if revision.is_fresh and not revision.effect:
            message = f"{revision.key.name}: {revision.what} No recomputed value improves by it."
            yield Notice(codes.UNQUESTIONED_CHANGE, message)
    if changes.leaves_out:
        yield Notice(
            codes.LEFT_BEHIND,
            "An earlier audit also covered a manufacturer that has no rows here. This audit says "
            "nothing of that manufacturer, and settles none of its items.",
        )
