"""The prices and rating bins that EPA announces for labels: 40 CFR 600.311-12(d) to (f)."""

from ..._engine.topics import Audit, Topic
from ..._model.conclusion import Premise
from .table import FUEL_PRICES, LABEL_YEARS

_AS_GIVEN = Premise("Fuel prices and rating thresholds were taken as given, and not from EPA.")


def _premises(audit: Audit) -> list[Premise]:
    is_given = any(audit.submission.rows(table.kind) for table in (FUEL_PRICES, LABEL_YEARS))
    return [_AS_GIVEN] if is_given else []


TOPIC = Topic(tables=lambda fuel_columns: [FUEL_PRICES, LABEL_YEARS], check=_premises)
