"""From the checks to the conclusion, with a number for each thing that a letter would raise."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from operator import attrgetter

import attrs

from .._diagnosis.problems import find_problems
from .._model.checks import Check, Status, weight
from .._model.conclusion import Conclusion, Need, Outcome
from .._model.ledger import Account
from .._model.results import Earlier, Options, Progress
from .._model.rules import Codes
from .needs import find_needs, is_reported, is_unverified, unknown_columns
from .subjects import subject_of


def conclude(
    checks: Sequence[Check],
    history: Sequence[Progress],
    ledger: Sequence[Account],
    options: Options,
    codes: Codes,
) -> Conclusion:
    # A match has no code, and nearly all of a large audit's checks are matches.
    notable, flagged = [check for check in checks if check.code], options.flagged
    findings = sorted((check for check in notable if check.status in flagged), key=weight)
    unverified = list(filter(is_unverified, notable))
    undecided = [check for check in unverified if not check.accepted]
    numbers = _Numbers(options.previous or ())
    problems = [
        attrs.evolve(problem, number=numbers.give(map(subject_of, problem.checks)))
        for problem in find_problems(findings, checks)
    ]
    # A decision moves an item to the end, and changes no number.
    problems.sort(key=attrgetter("accepted"))
    in_problem = {check: problem.number for problem in problems for check in problem.checks}
    claims = {
        check: in_problem.get(check) or numbers.give([subject_of(check)])
        for check in _largest_effect_first(notable)
    }
    needs = find_needs((check for check in unverified if check not in in_problem), codes)
    needs += unknown_columns(ledger)
    needs = [attrs.evolve(need, number=numbers.give([(need.what, "")])) for need in needs]
    needs = list(_still_open(needs))
    # A match that has a reported value always counts, so only the others need a closer look.
    others = [check for check in checks if check.reported is None and not check.code]
    values = len(checks) - sum(not is_reported(check) for check in (*notable, *others))
    if any(not each.accepted for each in findings) or any(e.needs_action for e in history):
        outcome = Outcome.NEEDS_ACTION
    elif undecided or needs or any(not claim.accepted for claim in claims):
        outcome = Outcome.INCOMPLETE
    elif values:
        outcome = Outcome.VERIFIED
    elif any(check.status is Status.COMPUTED for check in notable):
        outcome = Outcome.CALCULATED
    else:
        outcome = Outcome.INCOMPLETE  # nothing was reported, and nothing could be calculated
    return Conclusion(
        outcome=outcome,
        problems=tuple(problems),
        claims=claims,
        needs=tuple(needs),
        values=values,
        unverified=len(undecided),
    )


def _still_open(needs: Iterable[Need]) -> Iterator[Need]:
    for need in needs:
        undecided = tuple(check for check in need.checks if not check.accepted)
        if undecided or not need.checks:
            yield attrs.evolve(need, checks=undecided)


def _largest_effect_first(checks: Iterable[Check]) -> list[Check]:
    ranks = {check: check.trail.claim.rank for check in checks if check.trail.claim}
    return sorted(ranks, key=lambda check: (ranks[check], check.id, check.quantity))


class _Numbers:
    """An item keeps the number that it had, so that a reply can cite it. None is used twice."""

    def __init__(self, previous: Sequence[Earlier]) -> None:
        self._earlier = {subject_of(each): each.number for each in previous if each.number}
        self._last = max(self._earlier.values(), default=0)
        self._given: set[int] = set()

    def give(self, subjects: Iterable[tuple[str, str]]) -> int:
        had = filter(None, map(self._earlier.get, subjects if self._earlier else ()))
        number = next((each for each in had if each not in self._given), None)
        if number is None:
            number = self._last = self._last + 1
        self._given.add(number)
        return number
