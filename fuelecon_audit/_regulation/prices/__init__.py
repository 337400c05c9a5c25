"""The prices and rating bins that EPA announces for labels: 40 CFR 600.311-12(d) to (f)."""

from collections.abc import Iterator

from ..._engine.topics import Audit, Topic
from ..._model.conclusion import Premise
from ..._model.rows import Obstacle
from ..columns import known_fuels_in
from .announced import Announced
from .table import FUEL_PRICES, LABEL_YEARS

_AS_GIVEN = Premise(
    "Fuel prices and rating thresholds were taken as given, and not from EPA.",
    about=frozenset({"annual_cost", "five_year_saving", "fe_rating", "ghg_rating"}),
)


def _check(audit: Audit) -> Iterator[Premise | Obstacle]:
    if any(audit.submission.rows(table.kind) for table in (FUEL_PRICES, LABEL_YEARS)):
        yield _AS_GIVEN
        yield from audit[Announced].faults.values()


TOPIC = Topic(
    tables=lambda fuel_columns: [FUEL_PRICES, LABEL_YEARS],
    settle=known_fuels_in(FUEL_PRICES.kind, "fuel"),
    check=_check,
)
