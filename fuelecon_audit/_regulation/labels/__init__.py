"""Labels and the gas guzzler tax: 40 CFR 600.210, 600.311 and 600.513."""

from collections.abc import Iterator

from ..._engine.topics import Audit, Topic
from ..._model.checks import Check, Notice
from ..model_types.checks import unaveraged
from .chains import Chains, chains_of
from .checks import LabelChecks
from .codes import CODES
from .factors import FACTOR
from .guzzler import tax_notices
from .impact import add_impacts
from .placing import Labels
from .quantities import LABEL_VALUES
from .table import LABELS


def _check(audit: Audit) -> Iterator[Check | Notice | Chains]:
    labels = audit[Labels]
    add_impacts(audit.checks, labels.labels)
    yield from LabelChecks(audit).checks()
    yield from tax_notices(labels.labels)
    yield from unaveraged(audit)
    yield from chains_of(labels.labels, audit.checks)


TOPIC = Topic(
    tables=lambda fuel_columns: [LABELS],
    quantities=[*LABEL_VALUES, FACTOR],
    codes=CODES,
    check=_check,
)
