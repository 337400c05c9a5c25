"""A case as it was last audited, and the digests that tell whether that still holds."""

from __future__ import annotations

from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import attrs

from .._api.auditing import prepare, with_journal
from .._model.items import SettledItem
from .._model.results import Result
from .._model.version import __version__
from .._output.report import Cover, Report
from .._output.values import ValueTable
from .._review.numbers import as_numbered
from .._run.run import Run
from .._store.case_files import unnumbered
from .._store.case_state import CaseState, scope_of
from .._store.cases import Arguments
from .._store.digests import digest_of
from .._words.outcome import closure, headline
from ..errors import AuditError
from .rounds import stamps


class Digests(NamedTuple):
    """Of all that decides a case's result."""

    evidence: str
    """Of what is audited, and compared with. While this stays the same, no audit is needed."""
    review: str
    """Of the decisions."""

    @classmethod
    def of(cls, arguments: Arguments) -> Digests:
        submitted = sorted(arguments.kept.round.submitted.rglob("*"))
        files = stamps([*submitted, *filter(Path.exists, arguments.confirmatory)])
        earlier = [each.kept.digest for each in arguments.earlier]
        evidence = (
            arguments.kept.state.entry,
            files,
            arguments.state.columns,
            arguments.manufacturers,
            earlier,
        )
        return cls(digest_of(evidence), arguments.kept.digest)

    @property
    def of_all(self) -> str:
        return digest_of((__version__, *self))


@attrs.frozen(eq=False)
class AuditedCase:
    """A case as it stood, with its result, or else why it was refused."""

    digests: Digests
    state: CaseState
    run: Run | None = None
    result: Result | None = None
    refusal: str = ""

    @classmethod
    def of(cls, arguments: Arguments, run: Run | None = None, keeping: bool = False) -> AuditedCase:
        """Only without a `run` is anything read and audited."""
        digests = Digests.of(arguments)
        try:
            run = run or prepare(round=arguments, keeping=keeping)
            result = run.result(arguments.decisions, arguments.numbered)
            return cls(digests, arguments.state, run, with_journal(result, arguments.state))
        except AuditError as error:
            return cls(digests, arguments.state, refusal=error.in_the_app)

    @cached_property
    def report(self) -> Report:
        assert self.result is not None
        names = ("name", "reviewer", "number", "marking")
        return Report(self.result, Cover(*(self.state.details.get(n) or None for n in names)))

    @cached_property
    def values(self) -> ValueTable:
        return ValueTable(self.report.result)

    @property
    def manufacturers(self) -> list[str]:
        """All that the files name, unless the case is limited to one of them."""
        if self.run is None:
            return []
        if self.state.details.get("manufacturer"):
            return list(self.report.options.manufacturers)
        return self.run.manufacturers

    @property
    def open_for(self) -> list[str]:
        """The manufacturers that have an open item. A blank stands for one that is not named."""
        if self.result is None:
            return [""]
        return sorted({item.manufacturer or "" for item in self.report.conclusion.open_items})

    @property
    def about(self) -> str:
        """A name for a case that was given none: its manufacturer or its file, and its year."""
        if self.result is None:
            return ""
        makers = self.manufacturers
        name = f"{len(makers)} manufacturers" if len(makers) > 1 else "".join(makers)
        theirs = self.result.inputs[self.report.options.confirmatory :]
        years = [f"model year {year}" for year in self.report.model_years[-1:]]
        return ", ".join([name or unnumbered(theirs[0].name), *years])

    @property
    def numbering(self) -> dict[str, list[dict[str, object]]]:
        """For the journal, after which these items keep their numbers whatever else changes."""
        if self.result is None:
            return {}
        items = (each for each in self.result.items if not isinstance(each, SettledItem))
        scope = scope_of(self.report.options.manufacturers)
        return {scope: [attrs.asdict(as_numbered(each), recurse=False) for each in items]}

    @property
    def open_items(self) -> str:
        """A digest of them, which tells whether a letter still says what is open."""
        items = self.report.conclusion.open_items
        said = [(each.number, each.title, each.needs_action) for each in items]
        return digest_of(said)

    @cached_property
    def summary(self) -> dict[str, str]:
        """What the list of cases says of it."""
        said = {"headline": "The files could not be audited.", "outcome": "refused", "closure": ""}
        if result := self.result:
            said = {"headline": headline(result), "outcome": result.outcome.value}
            said |= {"closure": closure(result), "about": self.about}
            if len(self.manufacturers) > 1:
                said["closure"] = ""  # each of them numbers its own items
        open_for = "".join(f"{name}\n" for name in self.open_for)
        return said | {"open_for": open_for, "audited": self.digests.of_all}
