"""Running every topic, in order."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from operator import attrgetter

import attrs

from .. import _topics
from .._claims.finding import find_claims
from .._diagnosis.leads import find_leads
from .._engine.rulings import obstructed
from .._engine.topics import Audit
from .._host.registry import Registry
from .._model import rules
from .._model.checks import Check, Notice, Repeated
from .._model.columns import POLLUTANTS
from .._model.leads import Load
from .._model.ledger import Account
from .._model.quantities import Quantity
from .._model.results import Context, Options, Result, as_used
from .._model.rows import Obstacle, Row, Table
from .._model.rules import Codes
from .._model.text import listed
from .._review.codes import CODES
from .._review.conclusion import conclude
from .._review.dispositions import apply_dispositions
from .._review.history import Comparison
from .._review.subjects import number_repeated_ids, subject_of, tell_manufacturers_apart
from .._store import decisions
from .._submission.files import File
from .._submission.intake import read_files
from .._submission.recognition import Recognizer
from .._topics import all_layouts
from .fuel_columns import settle_fuel_columns
from .matching import in_scope
from .scope import Scope

TABLE = Quantity("table", "skipped data")


def all_codes(registry: Registry) -> Codes:
    """Ours in order, and then the plugins'."""
    every = (rules.CODES, CODES, *(topic.codes for topic in _topics.TOPICS))
    ours = sorted((rule for each in every for rule in each.rules.values()), key=attrgetter("code"))
    return Codes(
        {rule.code: rule for rule in (*ours, *registry.rules())},
        {code: rank for each in every for code, rank in each.alerts.items()},
    )


class Run:
    """One audit, from its files to its checks. Each manufacturer is audited apart."""

    def __init__(
        self,
        files: Sequence[File],
        in_memory: Mapping[str, Iterable[Mapping[str, object]]],
        registry: Registry,
        options: Options,
    ) -> None:
        self._files, self._registry, self._options = files, registry, options
        self._layouts = all_layouts(registry)
        self._in_memory = {name: list(rows) for name, rows in in_memory.items()}
        recognizer = Recognizer([decisions.LAYOUT, *self._layouts], options.columns)
        self._intake = read_files(files, self._in_memory, recognizer)
        self._scope = Scope(self._intake, options.manufacturers)
        everyone = Audit(self._intake.everyone, registry, options)
        self.audits = [
            Audit(part, registry, options, owner, everyone)
            for owner, part in self._scope.parts.items()
        ]
        for audit in self.audits:
            settle_fuel_columns(audit.submission, registry)

    def result(self, left_out: Sequence[Notice] = ()) -> Result:
        scope, ledger = self._scope, self._scope.ledger
        for audit in self.audits:
            for topic in _topics.TOPICS:
                audit.run(topic)
            audit.checks += find_claims(audit, self._layouts)
        checks = [*self._checks(), *_unaudited(ledger)]
        number_repeated_ids(checks)
        options = in_scope(self._options, checks, scope, self._intake.identity)
        previous = options.previous
        settled = Comparison(previous, checks, options).settled if previous else set()
        # A finding that is now a claim within its limits still takes its decision.
        settled -= {subject_of(check) for check in checks if check.claim} if settled else set()
        standing = [each for each in options.decisions if subject_of(each) not in settled]
        notices = [
            *apply_dispositions(checks, standing),
            *scope.notices(),
            *(() if scope.has_strangers else left_out),
            *_unused_faults(self._rows(), checks),
            *(notice for audit in self.audits for notice in audit.submission.notices),
            *(notice for audit in self.audits for notice in audit.notices),
        ]
        history = None
        if previous is not None:
            comparison = Comparison(previous, checks, options)
            history, notices = tuple(comparison.history()), [*comparison.notices(), *notices]
            options = attrs.evolve(options, previous=comparison.relevant)
        files = [file for file in self._files if scope.has_file(file.name)]
        registry = self._registry
        codes = all_codes(registry)
        exhibits = [each for audit in self.audits for each in audit.exhibits]
        loads = tuple(each for each in exhibits if type(each) is Load)
        # Only labels can be near a threshold, so without them a million checks need no search.
        has_labels = any(map(self._intake.everyone.rows, ("labels", "guide")))
        context = Context(
            leads=tuple(find_leads(loads, self._earlier_loads(), checks if has_labels else ())),
            loads=loads,
            options=options,
            conclusion=conclude(checks, history or (), ledger, options, codes),
            private=scope.private,
            own_rows=scope.own_rows(),
            in_memory=self._in_memory,
            fuel_names=registry.fuel_names,
            input_titles={name: c.help for name, c in (registry.columns() | POLLUTANTS).items()},
            codes=codes,
            contents=self._contents(),
            ledger=tuple(ledger),
            screens={owner.fuel.name: owner.fuel.screens for owner in registry.owners},
            exhibits=tuple(each for each in exhibits if type(each) is not Load),
            files=tuple(file.data for file in files),
            paths=tuple(file.path for file in self._files if file.path),
        )
        plugins = (plugin.info() for plugin in registry.plugins)
        return Result(
            checks=tuple(checks),
            notices=tuple(_each_once(notices)),
            history=history,
            inputs=tuple(file.describe() for file in files),
            plugins=tuple(as_used(p, checks) if scope.names else p for p in plugins),
            context=context,
        )

    def _checks(self) -> list[Check]:
        """A row that several manufacturers share was checked with each, and is given once."""
        shared = self._intake.identity.candidates
        if len(self.audits) == 1 and not shared:
            return self.audits[0].checks
        first: dict[Row, Audit] = {}
        checks = [
            check
            for audit in self.audits
            for check in audit.checks
            if (row := check.trail.row) not in shared
            or (self._scope.holds(row) and first.setdefault(row, audit) is audit)
        ]
        tell_manufacturers_apart(checks)
        return checks

    def _earlier_loads(self) -> list[Load]:
        """Each under its manufacturer's name as this audit spells it."""
        named = cache(self._intake.identity.makers.named)
        loads = self._options.previous_loads
        return [each._replace(manufacturer=named(each.manufacturer)) for each in loads]

    def _rows(self) -> Iterator[Row]:
        rows = (row for audit in self.audits for row in audit.submission.all_rows())
        return filter(self._scope.holds, rows) if self._scope.has_strangers else rows

    def _contents(self) -> tuple[str, ...]:
        """Return what each table holds, in a few words."""
        found = []
        for layout in self._layouts:
            rows = [row for audit in self.audits for row in audit.submission.rows(layout.kind)]
            if rows and layout.describe:
                found.append(
                    layout.describe(list(dict.fromkeys(rows)) if self.audits[1:] else rows)
                )
        return tuple(found)


def _unaudited(ledger: Iterable[Account]) -> Iterator[Check]:
    """What holds numbers and was not audited."""
    for part in (part for account in ledger for part in account.parts if part.holds_numbers):
        source = part.source
        row = Row(Table("", source.file, source.sheet, {}), source.row or 1, {})
        obstacle = Obstacle(rules.NOT_READ, f"It was not audited: {part.reason}.")
        yield obstructed(part.place, TABLE, row, [obstacle])


def _unused_faults(rows: Iterable[Row], checks: list[Check]) -> Iterator[Notice]:
    """A bad cell that no check has named is still said."""
    faults = [fault for row in rows for fault in row.faults]
    named = {each for check in (checks if faults else ()) for each in check.trail.obstacles}
    for fault in faults:
        # A vehicle that burns nothing has no CO2, and its equations do not ask for any.
        harmless = fault.code in (rules.PLACEHOLDER, rules.NOT_READ) or fault.cell == 0
        if not harmless and fault not in named:
            yield Notice(rules.UNUSED_BAD_CELL, fault.message)


def _each_once(notices: Iterable[Notice]) -> Iterator[Notice]:
    """What is said of many records is said once, with all of their names."""
    alike: dict[object, list[Notice]] = {}
    for notice in dict.fromkeys(notices):
        key = (notice.code, notice.of_many) if isinstance(notice, Repeated) else notice
        alike.setdefault(key, []).append(notice)
    for first, *others in alike.values():
        if not isinstance(first, Repeated):
            yield first
        elif not others:
            yield Notice(first.code, first.message)
        else:
            names = [each.name for each in (first, *others) if isinstance(each, Repeated)]
            yield Notice(first.code, f"{first.of_many}: {listed(names, most=len(names))}.")
