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
        listings: list[EmissionTest | Row] = [test, *repeats.get(test.row, ())]
        loads = (
            Load(
                id=test.id,
                manufacturer=test.row.owner,
                model=each.get("carline") or models.get(vehicle, vehicle),
                model_year=each.get("model_year"),
                cycle=each.get("cycle"),
                test_weight=each.get("test_weight"),
                target=target_of(each),
                mpg=each.get("reported_mpg"),
            )
            for each in listings
        )
        yield from (load for load in dict.fromkeys(loads) if load.target or load.test_weight)


def _model_types(audit: Audit) -> dict[str, str]:
    """For each vehicle, the first by name of the model types that it was tested for."""
    pairs = (
        (name.partition("/")[0], row.get("model_type"))
        for row in audit.submission.rows("sales")
        for name in vehicles_named(row)
        if row.get("model_type")
    )
    return dict(sorted(pairs, reverse=True))
