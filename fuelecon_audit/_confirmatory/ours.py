"""The reviewer's own tests. They are calculated apart, so no submission can change them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

import attrs

from .. import _topics
from .._engine.topics import Audit
from .._model.checks import FLAGGED, Basis, Check, Status, Trail, Unmet
from .._model.quantities import Condition
from .._model.rows import Row, Table
from .._model.text import listed
from .._regulation.emission_tests import codes
from .._submission.intake import Intake
from .._submission.submission import Submission
from ..errors import InputError

_TABLES = ("tests", "fuel_batches", "bags")
_OF_THE_VEHICLE = ("vehicle_id", "configuration", "model_year")
OUR_DATA = Condition(
    "own_test", "confirmatory data", column="", code=codes.OUR_DATA, citation="40 CFR 600.008(a)",
    fails="our own test cannot be used", request="Mend the confirmatory data.",
)  # fmt: skip


class OurData:
    """`named` spells a manufacturer as the submission does, whose `tests` are everyone's."""

    def __init__(
        self, intake: Intake, everyone: Audit, named: Callable[[str | None], str | None]
    ) -> None:
        self.ledger, self._named = intake.ledger, named
        self._tables = intake.everyone
        _require_only_tests(intake.everyone)
        for row in intake.everyone.all_rows():
            row.table.is_ours = True
        for draft in intake.drafts.values():
            for topic in _topics.OF_SINGLE_TESTS:
                topic.settle(draft, everyone.registry)
        self._theirs: dict[tuple[str, object], list[Row]] = defaultdict(list)
        for row in (*everyone.submission.rows("tests"), *everyone.submission.rows("five_cycle")):
            for column in ("test_id", "vehicle_id"):
                self._theirs[column, row.get(column)].append(row)
        self._by_test: dict[object, list[Row]] = defaultdict(list)
        for row in self._tables.rows("tests"):
            self._by_test[row.get("test_id")].append(row)
        self.owners = {id: self._owners_of(id) for id in self._by_test}
        """For each of our tests, the manufacturers whose vehicle it may be of."""

    def _cell(self, id: object, column: str, seen: tuple[object, ...] = ()) -> object:
        """A repeat of one of our own tests takes from that one what it leaves blank."""
        cells = (row.get(column) for row in self._by_test[id])
        own = next((cell for cell in cells if cell is not None), None)
        first = next((c for row in self._by_test[id] if (c := row.get("confirms"))), None)
        is_a_repeat = first in self._by_test and first not in (id, *seen)
        if is_a_repeat and (own is None or column == "confirms"):
            return self._cell(first, column, (*seen, id))
        return own

    def _kin(self, id: object) -> list[Row]:
        """Return the manufacturers' rows of the test that it confirms, or else of its vehicle."""
        stated = self._cell(id, "manufacturer")
        for column, theirs in (("confirms", "test_id"), ("vehicle_id", "vehicle_id")):
            name = self._cell(id, column)
            rows = self._theirs.get((theirs, name), []) if name else []
            own = [r for r in rows if not stated or r.owner in (None, self._named(str(stated)))]
            if own:
                return own
        return []

    def _owners_of(self, id: object) -> set[str | None]:
        stated = self._cell(id, "manufacturer")
        owners = {row.owner for row in self._kin(id)}
        return owners or ({self._named(str(stated)) or str(stated)} if stated else set())

    def audit_for(self, theirs: Audit, is_alone: bool) -> Audit | None:
        """Return the audit of those that are of this manufacturer's vehicles."""
        owner = theirs.manufacturer
        ids = [id for id, own in self.owners.items() if own == {owner} or (is_alone and not own)]
        if not ids:
            return None
        tests = [self._completed(row, owner) for id in ids for row in self._by_test[id]]
        batches = {row.get("fuel_batch") for row in tests}
        others = {
            "fuel_batches": [
                r for r in self._tables.rows("fuel_batches") if r.get("fuel_batch") in batches
            ],
            "bags": [row for row in self._tables.rows("bags") if row.get("test_id") in ids],
        }
        tables = {
            kind: [attrs.evolve(r, owner=owner) for r in rows] for kind, rows in others.items()
        }
        submission = Submission({"tests": tests, **tables})
        return Audit(submission, theirs.registry, theirs.options, owner)

    def _completed(self, row: Row, owner: str | None) -> Row:
        """Return it with what it leaves blank of its vehicle, and of the test that it confirms."""
        id = row.get("test_id")
        kin, confirms = self._kin(id), self._cell(id, "confirms")
        is_the_original = bool(confirms) and all(each.get("test_id") == confirms for each in kin)
        taken: dict[str, object] = {}
        for column in (*_OF_THE_VEHICLE, "cycle"):
            values = {each.get(column) for each in kin} - {None}
            is_theirs = len(values) == 1 and (is_the_original or column != "cycle")
            if value := self._cell(id, column) or (values.pop() if is_theirs else None):
                taken[column] = value
        cells = taken | {**row.values} | ({"confirms": confirms} if confirms else {})
        return attrs.evolve(row, values=cells, owner=owner)


def _require_only_tests(data: Submission) -> None:
    for kind, rows in data.tables.items():
        if rows and (kind not in _TABLES or rows[0].table.published):
            raise InputError(
                f"{rows[0].table.file}: confirmatory data can hold only {listed(_TABLES)}, in our "
                "own columns. Give anything else with the submission."
            )
    if not data.rows("tests"):
        raise InputError("The confirmatory data holds no test. Give a table of tests.")


def own_checks(audit: Audit) -> list[Check]:
    """Return our tests' values. A fault in them is a gap of ours, and nobody's finding."""
    for topic in _topics.OF_SINGLE_TESTS:
        audit.run(topic)
    faults: dict[Row, list[Check]] = defaultdict(list)
    for check in audit.checks:
        is_unknown = check.quantity == "mpg" and check.recomputed is None
        if check.status in FLAGGED or is_unknown:
            faults[check.trail.row].append(check)
    sound = [c for c in audit.checks if c.trail.row not in faults and c.recomputed is not None]
    gaps = (fault_in(own[0].id, row, _why_unusable(own[0])) for row, own in faults.items())
    return [*map(as_ours, sound), *gaps]


def _why_unusable(check: Check) -> str:
    if needs := listed(check.trail.doubt.needs):
        return f"Our own files lack its {needs}. Nothing is taken from the manufacturer's."
    return check.trail.finding


def as_ours(check: Check) -> Check:
    """Its key is never that of a manufacturer's record with the same name."""
    return attrs.evolve(check, record=f"{check.id} (ours)")


def fault_in(id: str, row: Row | None, finding: str, owner: str | None = None) -> Check:
    row = row or Row(
        Table("tests", "The confirmatory data", None, {}, is_ours=True), 1, {}, owner=owner
    )
    trail = Trail(OUR_DATA, row, finding=finding, detail=Unmet(finding))
    return as_ours(Check(id, trail, Status.NOT_CHECKED, Basis(), code=codes.OUR_DATA))


def strays(data: OurData, audits: Sequence[Audit], has_strangers: bool) -> Iterator[Check]:
    """Yield a gap for each test that is of no one manufacturer's vehicle."""
    placed = {
        row.get("test_id") for a in audits if a.ours for row in a.ours.submission.rows("tests")
    }
    for id, owners in data.owners.items():
        if id in placed or (has_strangers and len(owners) == 1):
            continue
        why = "more than one manufacturer" if len(owners) > 1 else "no manufacturer of this audit"
        name = "A confirmatory test" if has_strangers else str(id)
        yield fault_in(
            name, None, f"It fits a vehicle of {why}. Check its manufacturer and vehicle."
        )
