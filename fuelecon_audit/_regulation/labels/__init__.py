"""Labels and the gas guzzler tax: 40 CFR 600.210, 600.311 and 600.513."""

from collections.abc import Iterator

from ..._engine.topics import Audit, Topic
from ..._model.results import Chain, Check, Notice
from ..model_types.checks import unaveraged
from .chains import chains_of
from .checks import Labels
from .impact import add_impacts
from .quantities import LABEL_VALUES
from .table import LABELS


def _check(audit: Audit) -> Iterator[Check | Notice | Chain]:
    labels = audit[Labels]
    add_impacts(audit.checks, labels)
    yield from labels.checks()
    yield from unaveraged(audit)
    yield from chains_of(labels.labels)


TOPIC = Topic(tables=lambda fuel_columns: [LABELS], quantities=LABEL_VALUES, check=_check)
