"""Third parties' fuels, methods and checks: 40 CFR 600.113-12(p)."""

from collections.abc import Iterator

from ..._engine.topics import Audit, Topic
from ..emission_tests.assembly import all_tests
from .codes import CODES
from .inspections import inspections
from .notices import plugin_notices


def _check(audit: Audit) -> Iterator[object]:
    yield from inspections(audit)
    yield from plugin_notices(audit.registry, audit[all_tests])


TOPIC = Topic(codes=CODES, check=_check)
