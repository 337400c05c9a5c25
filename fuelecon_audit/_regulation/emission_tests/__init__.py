"""Single tests: 40 CFR 600.113, and their confirmation under 600.008."""

from collections.abc import Iterator
from functools import partial

from ..._engine.topics import Audit, Topic
from ..._model.checks import Check
from ..._model.rows import Obstacle
from ..bags.checks import weighed_bags
from .assembly import all_tests
from .blank_year import BlankYear
from .codes import CODES
from .from_bags import check_against_bags, disputed_distances
from .listed import AS_EPA_LISTS, as_listed
from .mistakes import MistakesInTests
from .neighbors import screened_by_neighbors
from .phase_checks import BAG_COLUMNS, check_phases
from .quantities import AGAINST_BAGS, CONFIRMATION, PHASES, TEST_RANGE, TEST_VALUES
from .table import layouts
from .values import check_values


def _check(audit: Audit) -> Iterator[Check | Obstacle]:
    tests, bags = audit[all_tests], audit[weighed_bags]
    has = partial(audit.submission.has, "tests")
    verdicts = screened_by_neighbors(check_values(tests, BlankYear(audit), MistakesInTests(audit)))
    if bags:
        verdicts += check_against_bags(tests, bags)
    if bags or has("phase", "distance_mi", *BAG_COLUMNS):
        verdicts += check_phases(tests)
    if audit.submission.follows("tests", AS_EPA_LISTS):
        verdicts = [as_listed(check, audit) for check in verdicts]
    yield from verdicts
    if bags:
        yield from disputed_distances(tests)


TOPIC = Topic(
    tables=layouts,
    quantities=[*TEST_VALUES.values(), TEST_RANGE, PHASES, AGAINST_BAGS, CONFIRMATION],
    codes=CODES,
    check=_check,
)
