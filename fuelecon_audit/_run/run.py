"""One audit, from its files to its result."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from decimal import localcontext
from functools import cache, cached_property
from operator import attrgetter
from typing import NamedTuple

import attrs

from .. import _topics
from .._amendments.checks import checks_of, notices_of
from .._amendments.records import Records
from .._confirmatory.ours import OurData, fault_in, strays
from .._diagnosis.leads import find_leads
from .._engine.topics import Audit
from .._host.registry import Registry
from .._model import rules
from .._model.checks import Check, Disposition
from .._model.copies import Copies
from .._model.history import NumberedItem
from .._model.items import Item
from .._model.leads import Leads, Load
from .._model.notices import Notice
from .._model.numbers import CONTEXT
from .._model.results import Context, Options, Result, as_used
from .._model.rules import Codes
from .._model.titles import Titles
from .._review.codes import CODES
from .._review.review import Review, Undecided, review
from .._store import decisions
from .._submission.files import File
from .._submission.intake import read_files
from .._submission.recognition import Recognizer
from .._topics import all_layouts, own_layouts
from .audited import Audited
from .ids import number_repeated_ids, tell_manufacturers_apart
from .matching import Matcher
from .notices import each_once
from .row_filter import RowFilter
from .unread import unread_parts


def all_codes(registry: Registry) -> Codes:
    """Ours in order, and then the plugins'."""
    every = (rules.CODES, CODES, *(topic.codes for topic in _topics.TOPICS))
    ours = sorted((rule for each in every for rule in each.rules.values()), key=attrgetter("code"))
    return Codes(
        {rule.code: rule for rule in (*ours, *registry.rules())},
        {code: rank for each in every for code, rank in each.alerts.items()},
    )


class _BeforeDecisions(NamedTuple):
    """All of a review that no decision changes."""

    matcher: Matcher
    options: Options
    """With this audit's keys, and with what has changed since the earlier round."""
    undecided: Undecided


class Run:
    """Each manufacturer is audited apart."""

    def __init__(
        self,
        files: Sequence[File],
        in_memory: Mapping[str, Iterable[Mapping[str, object]]],
        registry: Registry,
        options: Options,
        left_out: Sequence[Notice] = (),
    ) -> None:
        """`left_out` tells of the files in the folders that are no part of the submission."""
        self._left_out = left_out
        self._files, self._registry, self._options = files, registry, options
        self._layouts = all_layouts(registry)
        self._in_memory = {name: list(rows) for name, rows in in_memory.items()}
        recognizer = self._recognizer = Recognizer(
            [decisions.LAYOUT, *self._layouts], options.columns, registry.fuel_names
        )
        self._our_files, theirs = files[: options.confirmatory], files[options.confirmatory :]
        self._intake = read_files(theirs, self._in_memory, recognizer, options.superseded)
        self._chosen = RowFilter(self._intake, options.manufacturers)
        everyone = Audit(self._intake.everyone, registry, options)
        self.audits = [
            Audit(part, registry, options, owner, everyone)
            for owner, part in self._chosen.parts.items()
        ]
        for audit in self.audits:
            for topic in _topics.TOPICS:
                topic.settle(self._intake.drafts[audit.manufacturer], registry)
        self._ours: OurData | None = None
        if self._our_files:
            ours, named = (
                read_files(self._our_files, {}, recognizer),
                self._intake.identity.makers.named,
            )
            self._ours = OurData(ours, everyone, named)
            is_alone = len(self._intake.parts) == 1
            for audit in self.audits:
                audit.ours = self._ours.audit_for(audit, is_alone)
        self.records = Records(self.audits, self._layouts, self._chosen.holds)
        self._rounds = None
        if options.earlier:
            from .rounds import Rounds

            self._rounds = Rounds(
                options.earlier, self.records, self._chosen, self._intake.identity
            )
        self._prepared: dict[Audited, _BeforeDecisions] = {}

    @property
    def manufacturers(self) -> list[str]:
        """All that the files name, whether or not they were chosen."""
        return self._intake.identity.makers.names

    def result(
        self, decisions: Sequence[Disposition] | None = None, numbered: Sequence[NumberedItem] = ()
    ) -> Result:
        """Return the result. Asking again, with other `decisions`, needs no new audit.

        They take the place of those that were given. Those of the earlier audit stay.
        """
        options = self._options
        if decisions is not None:
            carried = (each for each in options.decisions if each.carried)
            options = attrs.evolve(
                options, decisions=(*carried, *decisions), numbered=tuple(numbered)
            )
        with localcontext(CONTEXT):
            return self._result(options)

    def _result(self, options: Options) -> Result:
        chosen = self._chosen
        audited, (checks, conclusion, history, remarks, options) = self._reviewed(options)
        audits = audited.audits
        notices = [
            *notices_of(options.changes),
            *remarks,
            *chosen.notices(),
            *(() if chosen.has_strangers else self._left_out),
            *audited.notices,
            *(notice for audit in audits for notice in audit.notices),
        ]
        theirs = self._files[len(self._our_files) :]
        files = [*self._our_files, *(file for file in theirs if chosen.has_file(file.name))]
        registry = self._registry
        exhibits = [each for audit in audits for each in audit.exhibits]
        loads = tuple(each for each in exhibits if type(each) is Load)
        context = Context(
            leads=cache(lambda: self._leads(loads, checks)),
            loads=loads,
            records=self.records.groups,
            options=options,
            conclusion=conclusion,
            private=(*chosen.private, *self._shared_files_of_ours()),
            copies=self._copies,
            fuel_names=registry.fuel_names,
            titles=audited.evidence.titles,
            codes=audited.evidence.codes,
            contents=self._contents(),
            ledger=tuple(audited.evidence.ledger),
            screens={owner.fuel.name: owner.fuel.screens for owner in registry.owners},
            exhibits=tuple(each for each in exhibits if type(each) is not Load),
            files=tuple(file.data for file in files),
            paths=tuple(file.path for file in self._files if file.path),
        )
        plugins = (plugin.info() for plugin in registry.plugins)
        return Result(
            checks=tuple(checks),
            notices=tuple(each_once(notices)),
            history=history,
            inputs=tuple(file.describe() for file in files),
            plugins=tuple(as_used(p, checks) if chosen.names else p for p in plugins),
            context=context,
        )

    @cached_property
    def _as_submitted(self) -> Audited:
        codes, others = all_codes(self._registry), list[Check]()
        if self._ours:
            has_strangers = self._chosen.has_strangers
            others += strays(self._ours, self.audits, has_strangers)
            for part in unread_parts(self._ours.ledger):
                said = "A part of it was not read." if has_strangers else part.trail.finding
                others.append(
                    fault_in("The confirmatory data" if has_strangers else part.id, None, said)
                )
        titles = Titles(c for layout in own_layouts(self._registry) for c in layout.columns)
        return Audited(
            self.audits, self._layouts, self._intake.identity, self._chosen, codes, titles, others
        )

    def _copies(self) -> Copies:
        from .copies import Copier

        theirs = self._files[len(self._our_files) :]
        copier = Copier(self._recognizer, self._chosen, self._options.superseded)
        return copier.copies(theirs, self._in_memory)

    def _shared_files_of_ours(self) -> list[str]:
        """Return ours, if they hold a test of a manufacturer that is outside the scope."""
        owners = self._ours.owners.values() if self._ours and self._chosen.has_strangers else ()
        is_shared = any(not own or not all(map(self._chosen.includes, own)) for own in owners)
        return [file.name for file in self._our_files] if is_shared else []

    def _reviewed(self, options: Options) -> tuple[Audited, Review]:
        """Review it as submitted, and then under the decisions that change its values."""
        audited = self._as_submitted
        numbered: Sequence[Item] = ()
        while True:
            matcher, own, undecided = self._before_decisions(audited)
            matched = matcher.decisions(options.decisions)
            own = attrs.evolve(own, decisions=matched, numbered=options.numbered)
            reviewed = review(undecided, own, reserved=numbered)
            # Without one claim, another may begin to matter, and it may be rejected too.
            further = audited.under(reviewed.checks) if options.decisions_change_values else None
            if further is None:
                return audited, reviewed
            audited, numbered = further, (*numbered, *reviewed.conclusion.items)

    def _before_decisions(self, audited: Audited) -> _BeforeDecisions:
        if audited in self._prepared:
            return self._prepared[audited]
        evidence, options = audited.evidence, self._options
        if self._rounds:
            options = self._rounds.compared(options, evidence.checks)
        if amended := list(checks_of(options.changes, self.records)):
            amended = number_repeated_ids(tell_manufacturers_apart(amended))
            evidence = evidence._replace(checks=[*evidence.checks, *amended])
        matcher = Matcher(evidence.checks, self._chosen, self._intake.identity)
        options = matcher.with_earlier_values(options)
        prepared = _BeforeDecisions(matcher, options, Undecided(evidence, options))
        # Each key holds a whole audit, so only the first and the latest are kept.
        self._prepared = dict([*list(self._prepared.items())[:1], (audited, prepared)])
        return prepared

    def _leads(self, loads: Sequence[Load], checks: Sequence[Check]) -> Leads:
        # Only labels can be near a threshold, so without them a million checks need no search.
        has_labels = any(map(self._intake.everyone.rows, ("labels", "guide")))
        with localcontext(CONTEXT):
            labels = checks if has_labels else ()
            return find_leads(loads, self._earlier_loads(), labels, self._intake.everyone)

    def _earlier_loads(self) -> list[Load]:
        """Each under its manufacturer's name as this audit spells it."""
        named = cache(self._intake.identity.makers.named)
        loads = self._options.previous_loads
        return [each._replace(manufacturer=named(each.manufacturer)) for each in loads]

    def _contents(self) -> tuple[str, ...]:
        """Return what each table holds, in a few words."""
        found = []
        for layout in self._layouts:
            rows = [row for audit in self.audits for row in audit.submission.rows(layout.kind)]
            if rows and layout.describe:
                found.append(
                    layout.describe(list(dict.fromkeys(rows)) if len(self.audits) > 1 else rows)
                )
        return tuple(found)
