"""Test weight and road load: 40 CFR 1066.805, and screens of our own."""

from __future__ import annotations

from collections.abc import Iterator

from ..._engine.topics import Audit, Topic
from ..emission_tests.assembly import all_tests
from ..emission_tests.dynamometer import LOAD_COLUMNS
from .coefficients import check_coefficients
from .loads import loads_of
from .quantities import CODES, INERTIA_WEIGHT, ROAD_LOAD, TEST_WEIGHT
from .weights import check_classes, check_test_weights


def _check(audit: Audit) -> Iterator[object]:
    yield from check_classes(audit)
    if audit.submission.has("tests", *(column.name for column in LOAD_COLUMNS)):
        tests = [test for test in audit[all_tests] if not test.phase]
        yield from check_test_weights(tests, audit)
        yield from check_coefficients(tests)
        yield from loads_of(tests, audit)


TOPIC = Topic(quantities=[TEST_WEIGHT, INERTIA_WEIGHT, ROAD_LOAD], codes=CODES, check=_check)
