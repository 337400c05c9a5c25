"""What the audit says of one vehicle's form: a slip for each field, and the values that stand."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from .._api.auditing import prepare
from .._model.checks import FLAGGED, Check, OutOfRange, Status, Unmet
from .._model.formulas import AsReported
from .._model.notices import Background
from .._model.rows import Cell, Obstacle, Row
from .._model.text import amount, capitalized
from .._regulation.emission_tests.assembly import all_tests
from .._regulation.emission_tests.quantities import TEST_MPG, TEST_RANGE
from .._regulation.labels.quantities import PRINTED, RANGE
from .._regulation.measures import SIDES
from . import vehicle_wording as wording
from .vehicle import CYCLE_NAMES, Field, Tables, VehicleForm, title_of

_PRINTED = {quantity.name: side.name if side else "combined" for side, quantity in PRINTED.items()}
_SIDE_CYCLES = {side.cycle for side in SIDES}


class FormAudit:
    """The audit of a form's tables."""

    def __init__(self, tables: Tables) -> None:
        run = prepare(tables)
        checks = run.result().checks
        (audit,) = run.audits
        self._tests = audit[all_tests]
        self.rows: dict[str, list[Row]] = {
            kind: list(audit.submission.rows(kind)) for kind in tables
        }
        self.values = [check for check in checks if not _is_about_inputs(check)]
        # A condition that no reported value rests on is only a notice, but a slip is still a slip.
        unmet = (each.check for each in audit.notices if isinstance(each, Background))
        self.questions = [*filter(_is_about_inputs, checks), *unmet]

    def blanks(self) -> Iterator[Cell]:
        """Yield all that each test's mpg lacks. Its check names only the worst of its obstacles."""
        for test in self._tests:
            facts = test.plan(TEST_MPG).formula.facts(test)
            names = (*facts.assumed, *(each.root.missing for each in facts.obstacles))
            yield from (Cell(test.row, name) for name in names if name)

    def faults(self) -> Iterator[tuple[Cell, Obstacle]]:
        for row in (row for rows in self.rows.values() for row in rows):
            for name, value in row.values.items():
                if isinstance(value, Obstacle):
                    yield Cell(row, name), value
        for check in self.values:
            roots = (obstacle.root for obstacle in check.trail.doubt.obstacles)
            yield from ((root.refused, root) for root in roots if root.refused)


def _is_about_inputs(check: Check) -> bool:
    return check.claim or check.trail.quantity.cross_check


def _outside(check: Check) -> tuple[OutOfRange, ...]:
    return check.trail.detail.outside if isinstance(check.trail.detail, Unmet) else ()


class Value(NamedTuple):
    title: str
    amount: str
    check: Check


class Answer:
    def __init__(self, form: VehicleForm) -> None:
        self._form, self._audit = form, FormAudit(form.tables())
        self._slips: dict[str, str] = {}
        self._remarks: list[str] = []
        for cell, fault in self._audit.faults():
            if field := form.field_at(cell):
                self._say(field, wording.unusable(field, fault))
        self.unusable = dict(self._slips)
        """The slips of the entries that could not be read at all."""
        for field in self._missing_inputs():
            self._say(field, wording.missing(field))
        self._question_all(self._questions())
        self._doubted = self._slips.keys() - {field.name for field in self._reported_fields()}
        for check in self._audit.values:
            self._compare(check)

    @property
    def withholds(self) -> bool:
        """Whether a slip is in an input, and not only in a reported value."""
        return bool(self._doubted)

    @property
    def slips(self) -> dict[str, str]:
        """By the name of the field, in the order of the page."""
        names = (field.name for field in self._form.fields)
        return {name: self._slips[name] for name in names if name in self._slips}

    @property
    def remarks(self) -> list[str]:
        """What has no field. It is left unsaid while it may only follow from a slip."""
        return [] if self._doubted else list(dict.fromkeys(self._remarks))

    @cached_property
    def values(self) -> list[Value]:
        """Those that rest on nothing that is doubted, with the label's first."""
        standing = [c for c in self._audit.values if c.recomputed is not None and self._stands(c)]
        standing.sort(key=lambda check: check.trail.row.table.kind == "tests")
        return [self._value(check) for check in standing]

    @property
    def label(self) -> dict[str, str]:
        """The three printed values, or nothing if any of them cannot be given."""
        printed = (each for each in self.values if each.check.quantity in _PRINTED)
        found = {_PRINTED[each.check.quantity]: each.amount for each in printed}
        return found if len(found) == len(_PRINTED) else {}

    def _value(self, check: Check) -> Value:
        assert check.recomputed is not None
        title = title_of(check.trail.quantity)
        if test := self._form.test_at(check.trail.cell):
            title = f"Test {test.number} ({CYCLE_NAMES[test.cycle.text]}), {title}"
        unit = self._form.unit_for(check.trail.quantity.unit)
        return Value(capitalized(title), amount(check.recomputed, unit), check)

    def _say(self, field: Field, message: str) -> None:
        self._slips.setdefault(field.name, message)

    def _reported_fields(self) -> list[Field]:
        form = self._form
        return [*form.label, *(field for test in form.tests for field in test.reported)]

    def _missing_inputs(self) -> Iterator[Field]:
        form, cells = self._form, list(self._audit.blanks())
        of_sides = [row for row in self._audit.rows["tests"] if row.get("cycle") in _SIDE_CYCLES]
        for check in self._audit.values:
            rows = [check.trail.row]
            if check.trail.row.table.kind == "labels":
                if check.reported is None and check.quantity not in _PRINTED:
                    continue  # nobody has asked for a range
                rows += of_sides
            cells += [Cell(row, name) for row in rows for name in check.trail.doubt.needs]
            if check.quantity == RANGE[None].name and check.recomputed is None:
                cells += [Cell(check.trail.row, field.column.name) for field in form.tank]
        blanks = (cell for cell in cells if cell.column not in cell.row.values)
        return filter(None, map(form.field_at, blanks))

    def _questions(self) -> list[Check]:
        """Some are asked only beneath a reported label, so a blank one is filed as calculated."""
        tables, audit = self._form.tables(), self._audit
        printed = [c for c in audit.values if c.quantity in _PRINTED and c.recomputed is not None]
        if printed and not any(field.text for field in self._form.label):
            tables["labels"][0] |= {c.trail.cell.column: str(c.recomputed) for c in printed}
            audit = FormAudit(tables)
        passed = (Status.MATCH, Status.PERMITTED, Status.WITHIN_ROUNDING, Status.COMPUTED)
        return [check for check in audit.questions if check.status not in passed]

    def _question_all(self, checks: list[Check]) -> None:
        """One slip can break several conditions. The one nearest to it is enough."""
        form = self._form
        ranges = [(check, found) for check in checks for found in _outside(check)]
        for check, found in ranges:
            if field := form.field_at(Cell(check.trail.row, found.name)):
                self._say(field, wording.outside_its_limits(field, found, check))
        for check, found in ranges:
            test = form.test_at(check.trail.cell)
            if test and found.name in test.sources and not self._is_explained(test.measured):
                field = test.sources[found.name]
                unit = TEST_RANGE.unit if found.name == TEST_RANGE.name else TEST_MPG.unit
                self._say(field, wording.beyond_belief(field, found, form.unit_for(unit)))
        is_explained = self._is_explained(self._measurements())
        for check in (each for each in checks if not _outside(each)):
            if (field := form.field_at(check.trail.cell)) is None:
                self._remarks.append(wording.remark(check))
            elif not is_explained:
                self._say(field, wording.questioned(field, check))

    def _measurements(self) -> list[Field]:
        return [field for test in self._form.submitted for field in test.measured]

    def _is_explained(self, measured: Iterable[Field]) -> bool:
        return any(field.name in self._slips for field in (*self._form.properties, *measured))

    def _stands(self, check: Check) -> bool:
        return self._doubted.isdisjoint(field.name for field in self._beneath(check))

    def _beneath(self, check: Check) -> Iterator[Field]:
        """Yield each field that the value rests on. A label also rests on which test is which."""
        trail, form = check.trail, self._form
        if trail.row.table.kind == "labels":
            yield from (test.cycle for test in form.submitted)
        if trail.formula is None:
            return
        for node, scope in trail.formula.walk(trail.scope):
            if isinstance(node, AsReported):
                # It stands in for measurements that cannot be used.
                yield from (*form.properties, *self._measurements())
            elif (cell := node.cell(scope)) and (field := form.field_at(cell)):
                yield field
            else:
                # A fuel's property is read from its batch, which has no row of its own here.
                yield from (each for each in form.properties if each.column.name == node.name)

    def _compare(self, check: Check) -> None:
        field, doubt = self._form.field_at(check.trail.cell), check.trail.doubt
        if check.recomputed is not None:
            if field and field.text and check.status in FLAGGED and self._stands(check):
                self._say(field, wording.differs(field, check))
        elif self._doubted or (field and field.name in self.unusable):
            return
        elif field and field.text and check.status is Status.IMPLAUSIBLE:
            self._say(field, wording.differs(field, check))
        elif check.trail.row.table.kind == "labels" and not self._has_both_cycles():
            if field and field.text:
                self._say(field, wording.needs_both_cycles(check))
        else:
            self._remarks += [capitalized(each.root.problem) for each in doubt.obstacles]

    def _has_both_cycles(self) -> bool:
        return {test.cycle.text for test in self._form.submitted} >= _SIDE_CYCLES
