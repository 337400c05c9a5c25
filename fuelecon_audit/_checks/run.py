"""Every check, in order."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import attrs

from .._calculation.assembly import assemble
from .._calculation.garage import Vehicles
from .._host.registry import Registry
from .._model import rules
from .._model.results import Chain, Check, Notice, Options
from .._model.rows import Row
from .._submission.submission import Submission
from .batches import batch_notices, check_batches
from .chains import chains_of
from .confirmatory import Confirmations, retest_notices
from .dispositions import apply_dispositions
from .guide import check_guide
from .impact import add_impacts
from .labels import LabelAudit
from .mistakes import MistakesInTests
from .neighbours import screen_by_neighbours
from .patterns import find_patterns
from .phases import check_phases, distance_notices
from .plugins import plugin_notices, run_inspections
from .values import check_values
from .vehicles import check_vehicles
from .verdict import obstructed


def run_checks(
    submission: Submission, registry: Registry, options: Options
) -> tuple[list[Check], list[Notice], list[Chain]]:
    tests, fuel_batches = assemble(submission, registry, options.edition)
    batches = fuel_batches.batches
    vehicles = Vehicles(tests, submission.rows("five_cycle"), registry)
    confirmations = Confirmations(tests)
    labels = LabelAudit(submission, vehicles, confirmations)

    checks = list(check_values(tests, MistakesInTests(tests, batches, registry)))
    screen_by_neighbours(checks)
    add_impacts(checks, labels)
    others = [
        *check_phases(tests),
        *confirmations.checks(),
        *check_batches(fuel_batches),
        *check_vehicles(vehicles, tests, submission.rows("five_cycle"), confirmations),
        *labels.checks(),
        *check_guide(submission.rows("guide")),
        *(
            obstructed(str(r.table.sheet), "table", r, [r.unusable])
            for r in submission.unread
            if r.unusable
        ),
        *run_inspections(registry, tests),
    ]
    later = [item for item in others if isinstance(item, Check)]
    checks += later
    _make_ids_distinct(checks)
    notices = [
        *find_patterns(checks),
        *retest_notices(later),
        *plugin_notices(registry, tests),
        *apply_dispositions(checks, options.decisions),
        *submission.notices,
        *fuel_batches.notices(tests),
        *_unused_faults((row for rows in submission.tables.values() for row in rows), checks),
        *batch_notices(batches, tests),
        *distance_notices(tests),
        *(item for item in others if isinstance(item, Notice)),
    ]
    return checks, notices, list(chains_of(labels.labels))


def _make_ids_distinct(checks: list[Check]) -> None:
    """Two rows of the Guide can share a name, and so can a vehicle and a model type."""
    seen: dict[str, dict[str, int]] = {}
    for index, check in enumerate(checks):
        uses = seen.get(check.quantity) or seen.setdefault(check.quantity, {})
        name = check.id
        while name in uses:
            uses[check.id] += 1
            name = f"{check.id} ({uses[check.id]})"
        uses[name] = 1
        if name is not check.id:
            checks[index] = attrs.evolve(check, id=name)


def _unused_faults(rows: Iterable[Row], checks: list[Check]) -> Iterator[Notice]:
    """A bad cell that no check has named is still said."""
    faulty = {row: "" for row in rows if row.faults}
    for check in checks if faulty else ():
        if check._row in faulty:
            faulty[check._row] += check.message
    for row, said in faulty.items():
        for fault in row.faults:
            # A vehicle that burns nothing has no CO2, and its equations do not ask for any.
            harmless = fault.code == rules.PLACEHOLDER or fault.problem.startswith(('"0"', '"0.0"'))
            if not harmless and fault.message not in said:
                yield Notice(rules.UNUSED_BAD_CELL, fault.message)
