"""Running every topic, in order."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from operator import attrgetter
from typing import NamedTuple

import attrs

from .. import _topics
from .._engine.topics import Audit
from .._engine.verdict import obstructed
from .._host.registry import Registry
from .._model import rules
from .._model.checks import Check, General, Notice
from .._model.ledger import Account
from .._model.quantities import Quantity
from .._model.results import Options, Progress
from .._model.rows import Obstacle, Row, Table
from .._model.rules import Codes
from .._regulation.makers import Makers
from .._submission.files import File
from .._submission.submission import read_submission
from .._topics import all_layouts
from . import codes, decisions
from .claims import settle_claims
from .dispositions import apply_dispositions, subject_of
from .history import Comparison
from .patterns import find_patterns
from .scope import Limit

TABLE = Quantity("table", "skipped data")


class Outcome(NamedTuple):
    checks: list[Check]
    notices: list[Notice]
    exhibits: list[object]
    history: tuple[Progress, ...] | None
    options: Options
    """As they are recorded, with only what this outcome needs."""
    contents: tuple[str, ...]
    private: tuple[str, ...]


def all_codes(registry: Registry) -> Codes:
    """Ours in order, and then the plugins'."""
    every = (rules.CODES, codes.CODES, *(topic.codes for topic in _topics.TOPICS))
    ours = sorted((rule for each in every for rule in each.rules.values()), key=attrgetter("code"))
    return Codes(
        {rule.code: rule for rule in (*ours, *registry.rules())},
        {code: rank for each in every for code, rank in each.alerts.items()},
    )


def start_audit(
    files: Sequence[File],
    in_memory: Mapping[str, Iterable[Mapping[str, object]]],
    registry: Registry,
    options: Options,
) -> Audit:
    layouts = [decisions.LAYOUT, *all_layouts(registry)]
    audit = Audit(read_submission(files, in_memory, layouts), registry, options)
    settle_claims(audit.submission, registry)
    audit[Makers]
    return audit


def run_checks(audit: Audit) -> Outcome:
    """Every row is checked before any is left out, since screens and averages need them all."""
    remarks, exhibits = _run_topics(audit)
    checks = audit.checks
    checks += _unaudited(audit.submission.ledger)
    _make_ids_distinct(checks)
    options, private = audit.options, tuple[str, ...]()
    if options.manufacturers:
        limit, everyone = Limit(audit), checks
        checks, notices = limit.narrow(everyone)
        options, private = _limited(options, limit, everyone), limit.private
        # Notices are free text. Those from its own rows alone cannot speak of anyone else's.
        audit = Audit(limit.submission(), audit.registry, options)
        own, exhibits = _run_topics(audit)
        remarks = [
            *notices,
            *(notice for notice in remarks if isinstance(notice, General)),
            *(notice for notice in own if not isinstance(notice, General)),
        ]
    settled = Comparison(options.previous, checks, options).settled if options.previous else set()
    decisions = [each for each in options.decisions if subject_of(each) not in settled]
    notices = [
        *find_patterns(checks),
        *apply_dispositions(checks, decisions),
        *audit.submission.notices,
        *_unused_faults(audit.submission.all_rows(), checks),
        *remarks,
    ]
    history = None
    if options.previous is not None:
        comparison = Comparison(options.previous, checks, options)
        history, notices = tuple(comparison.history()), [*comparison.notices(), *notices]
        options = attrs.evolve(options, previous=comparison.relevant)
    return Outcome(checks, notices, exhibits, history, options, _contents(audit), private)


def _run_topics(audit: Audit) -> tuple[list[Notice], list[object]]:
    remarks, exhibits = list[Notice](), list[object]()
    for topic in _topics.TOPICS:
        for item in topic.check(audit):
            if isinstance(item, Check):
                audit.checks.append(item)
            elif isinstance(item, Notice):
                remarks.append(item)
            else:
                exhibits.append(item)
    return remarks, exhibits


def _limited(options: Options, limit: Limit, checks: Sequence[Check]) -> Options:
    """Without the decisions and the earlier values of other manufacturers."""
    own = {subject_of(check): limit.holds(check.trail.row) for check in checks}
    for each in options.previous or ():
        own.setdefault(subject_of(each), limit.includes(each.manufacturer))
    return attrs.evolve(
        options,
        manufacturers=limit.names,
        decisions=tuple(
            each for each in options.decisions if own.get(subject_of(each), limit.includes(None))
        ),
        previous=options.previous and tuple(e for e in options.previous if own[subject_of(e)]),
    )


def _contents(audit: Audit) -> tuple[str, ...]:
    """What each table holds, in a few words."""
    tables = ((each, audit.submission.rows(each.kind)) for each in all_layouts(audit.registry))
    return tuple(layout.describe(rows) for layout, rows in tables if rows and layout.describe)


def _unaudited(ledger: Iterable[Account]) -> Iterator[Check]:
    """What holds numbers and was not audited."""
    for part in (part for account in ledger for part in account.parts if part.holds_numbers):
        source = part.source
        row = Row(Table("", source.file, source.sheet, {}), source.row or 1, {})
        obstacle = Obstacle(rules.NOT_READ, f"It was not audited: {part.reason}.")
        yield obstructed(part.place, TABLE, row, [obstacle])


def _make_ids_distinct(checks: list[Check]) -> None:
    """Two rows of the Guide can share a name, and so can a vehicle and a model type."""
    seen: dict[str, dict[str, Check]] = defaultdict(dict)
    repeats: Counter[tuple[str, str]] = Counter()
    for index, check in enumerate(checks):
        while seen[check.quantity].setdefault(checks[index].id, check) is not check:
            repeats[check.id, check.quantity] += 1
            name = f"{check.id} ({repeats[check.id, check.quantity] + 1})"
            checks[index] = attrs.evolve(check, id=name)


def _unused_faults(rows: Iterable[Row], checks: list[Check]) -> Iterator[Notice]:
    """A bad cell that no check has named is still said."""
    faults = [fault for row in rows for fault in row.faults]
    named = {each for check in (checks if faults else ()) for each in check.trail.obstacles}
    for fault in faults:
        # A vehicle that burns nothing has no CO2, and its equations do not ask for any.
        harmless = fault.code == rules.PLACEHOLDER or fault.cell == 0
        if not harmless and fault not in named:
            yield Notice(rules.UNUSED_BAD_CELL, fault.message)
