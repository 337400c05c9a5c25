"""The cells of a submission that make claims.

Nothing here knows what a claim means, so a column that declares one cannot be overlooked.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

import attrs

from .._engine.reliance import ClaimCell
from .._model.columns import Claimed, Column
from .._model.rows import Row, Table
from .._submission.headers import Layout
from .._submission.submission import Submission


class StatedClaim(NamedTuple):
    row: Row
    column: Column
    layout: Layout

    @property
    def is_whole_row(self) -> bool:
        return self.layout.as_claim is self.column


StatedClaims = Mapping[ClaimCell, StatedClaim]


def stated_claims(submission: Submission, layouts: Sequence[Layout]) -> StatedClaims:
    found = (claim for layout in layouts for claim in _in_table(submission, layout))
    return {ClaimCell.of(claim.row, claim.column.name): claim for claim in found}


def _in_table(submission: Submission, layout: Layout) -> Iterator[StatedClaim]:
    if layout.published:
        return
    rows = submission.rows(layout.kind)
    if layout.as_claim:
        yield from (StatedClaim(row, layout.as_claim, layout) for row in rows)
    third_parties = (column for own in layout.claims.values() for column in own.columns)
    for column in {each.name: each for each in (*layout.columns, *third_parties)}.values():
        if column.claim and submission.has(layout.kind, column.name):
            yield from (StatedClaim(row, column, layout) for row in rows if _claims(row, column))


def _claims(row: Row, column: Column) -> bool:
    """What EPA has published is EPA's word, and no claim of the manufacturer's."""
    value, default = row.get(column.name), column.default if isinstance(column, Claimed) else None
    return not (row.table.published or row.unusable or value is False or value in (None, default))


def without(submission: Submission, claims: Collection[StatedClaim]) -> Submission:
    """Return the submission as it would be if these claims had never been made."""
    columns: dict[tuple[Table, int], set[str]] = defaultdict(set)
    for claim in claims:
        gone = claim.row.values if claim.is_whole_row else [claim.column.name]
        columns[claim.row.table, claim.row.number].update(gone)

    def remainder(row: Row) -> Row:
        if (gone := columns.get((row.table, row.number))) is None:
            return row
        return attrs.evolve(row, values={n: v for n, v in row.values.items() if n not in gone})

    tables = {
        kind: [row for row in map(remainder, rows) if row.values]
        for kind, rows in submission.tables.items()
    }
    return attrs.evolve(submission, tables=tables)
