"""The load of each test, as the leads and the chart need it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..._engine.topics import Audit
from ..._model.leads import Load
from ..._model.rows import Row
from ..emission_tests.record import EmissionTest
from ..model_types.table import vehicles_named
from .coefficients import target_of


def loads_of(tests: Sequence[EmissionTest], audit: Audit) -> Iterator[Load]:
    """A test that EPA lists again, as it does in each year that uses it, is given each time."""
    models, repeats = _model_types(audit), audit.everyone.submission.repeats
    for test in tests:
        vehicle = test.get("vehicle_id")
        first = _load(test, test, model := models.get(vehicle, vehicle))
        if first.target or first.test_weight:
            yield first
        if later := repeats.get(test.row):
            others = dict.fromkeys(_load(test, row, model) for row in later)
            yield from (load for load in others if load != first)


def _load(test: EmissionTest, listing: EmissionTest | Row, model: str | None) -> Load:
    get = listing.get
    return Load(
        test.id,
        test.row.owner,
        get("carline") or model,
        get("model_year"),
        get("cycle"),
        get("test_weight"),
        target_of(listing),
        get("reported_mpg"),
    )


def _model_types(audit: Audit) -> dict[str, str]:
    """For each vehicle, the first by name of the model types that it was tested for."""
    pairs = (
        (name.partition("/")[0], row.get("model_type"))
        for row in audit.submission.rows("sales")
        for name in vehicles_named(row)
        if row.get("model_type")
    )
    return dict(sorted(pairs, reverse=True))
