"""Labels and the gas guzzler tax: 40 CFR 600.210, 600.311 and 600.513."""

from collections.abc import Iterator

from ..._engine.topics import Audit, Topic
from ..model_types.checks import unaveraged
from .chains import chains_of
from .checks import check_labels
from .codes import CODES
from .coverage import COVERAGE, check_coverage
from .impact import add_impacts
from .placing import Labels
from .quantities import LABEL_VALUES
from .selection import selections
from .table import LABELS
from .tax import tax_notices


def _check(audit: Audit) -> Iterator[object]:
    labels = audit[Labels]
    add_impacts(audit.checks, labels.placed)
    yield from check_labels(audit)
    yield from tax_notices(labels.placed)
    yield from check_coverage(labels.placed)
    yield from unaveraged(audit)
    yield from selections(labels.placed, audit)
    yield from chains_of(labels.placed, audit.checks)


TOPIC = Topic(
    tables=lambda fuel_columns: [LABELS],
    quantities=[*LABEL_VALUES, COVERAGE],
    codes=CODES,
    check=_check,
)
