"""Confirmatory tests and the retest rule: 40 CFR 600.008."""

from __future__ import annotations

import datetime
from collections.abc import Callable, Collection, Iterator, Sequence
from decimal import Decimal
from itertools import combinations, islice

from ..._engine.rulings import obstructed
from ..._engine.topics import Audit
from ..._model import rules
from ..._model.checks import Basis, Check, Status, Trail
from ..._model.numbers import percent, plain
from ..._model.rows import Obstacle
from ..._model.text import NearMisses, listed, loose, quoted
from . import codes
from .assembly import all_tests
from .quantities import CONFIRMATION
from .record import EmissionTest

RETEST_AT = Decimal("0.03")
_MOST_CHOICES = 5
CHOOSING = ("epa_selected", "originator")
"""The claims that say which tests count, and that change no test's own values."""

_LowestIsUsed = Callable[[Sequence[EmissionTest]], bool]
LOWEST_RESULT = "it uses the lowest confirmatory result (600.008(b)(3))"


class Confirmations:
    def __init__(self, audit: Audit) -> None:
        tests = audit[all_tests]
        self._series: dict[EmissionTest, list[EmissionTest]] = {}
        self._unpaired: list[tuple[EmissionTest, Obstacle]] = []
        confirming = [test for test in tests if "confirms" in test.values and not test.phase]
        by_id = {test.id: test for test in tests} if confirming else {}
        if all(test.get("test_date") for test in confirming):
            confirming.sort(key=lambda test: test.get("test_date") or datetime.date.min)
        depths, near = {}, NearMisses(by_id)
        for test in confirming:
            found = _original(test, by_id, near)
            if isinstance(found, Obstacle):
                self._unpaired.append((test, found))
            else:
                original, depths[test] = found
                self._series.setdefault(original, []).append(test)
        for repeats in self._series.values():
            repeats.sort(key=depths.__getitem__)

    def omissions(self, tests: Collection[EmissionTest]) -> list[frozenset[EmissionTest]]:
        """The sets of these tests that an average may leave out. Each series is its own choice."""
        choices = [
            dropped
            for test in tests
            if test in self._series
            and (dropped := _all_but_the_lowest([test, *self._series[test]]))
        ]
        sizes = range(1, len(choices) + 1) if len(choices) <= _MOST_CHOICES else (1, len(choices))
        picks = (pick for size in sizes for pick in islice(combinations(choices, size), 30))
        return [frozenset().union(*pick) for pick in picks]

    @property
    def unpaired(self) -> set[EmissionTest]:
        return {test for test, _ in self._unpaired}

    def checks(
        self, lowest_is_used: _LowestIsUsed, compared: Collection[EmissionTest]
    ) -> Iterator[Check]:
        """Where the agency has tested, its comparison takes the place of a retest: (b)(2)."""
        for test, obstacle in self._unpaired:
            yield obstructed(test.id, CONFIRMATION, test.row, [obstacle])
        for original, repeats in self._series.items():
            own = [test for test in repeats if not _by_epa(test)]
            for test in repeats:
                earlier = [original, *own[: own.index(test)]] if test in own else [original]
                if test not in compared:
                    yield _compare(test, earlier, test in own[:-1], lowest_is_used)


def representing(tests: Sequence[EmissionTest]) -> Sequence[EmissionTest]:
    """Of a vehicle's tests on one cycle, those that count: 600.008(a)(2) and (c)(2)(iii)."""
    if len(tests) == 1:
        return tests
    selected = [test for test in tests if test.claim("epa_selected")]
    return selected or [test for test in tests if _by_epa(test)] or tests


def _all_but_the_lowest(series: Sequence[EmissionTest]) -> frozenset[EmissionTest]:
    """The manufacturer may accept the lowest of its own results, by (b)(3)."""
    known = [test for test in series if test.mpg]
    if any(map(_by_epa, series)) or not known:
        return frozenset()
    return frozenset(known) - {min(known, key=lambda test: test.mpg or 0)}


def _by_epa(test: EmissionTest) -> bool:
    return bool(test.claim("originator") == "epa")


def _original(
    test: EmissionTest, by_id: dict[str, EmissionTest], near: NearMisses
) -> tuple[EmissionTest, int] | Obstacle:
    """The first test of the series, and how many steps back it lies."""
    seen = [test]
    while (name := seen[-1].values.get("confirms")) is not None:
        if isinstance(name, Obstacle):
            return name
        other = by_id.get(name)
        if other is None or other in seen:
            problem = "leads back to itself" if other else "is not in the submission"
            text = f"the test {quoted(name)} {problem}. Name the test that this one repeats."
            text += near.sentence(name)
            return Obstacle(rules.BAD_REFERENCE, text, seen[-1].row.source("confirms"))
        seen.append(other)
        if _by_epa(other) and not _by_epa(test):
            break
    cycles = {test.get("cycle") for test in seen} - {None}
    if len(cycles) > 1:
        text = f"the tests are on different cycles, {listed(sorted(cycles))}. Correct one."
        return Obstacle(rules.BAD_REFERENCE, text, test.row.source("confirms"))
    for column in ("vehicle_id", "configuration"):
        own, theirs = test.get(column), seen[-1].get(column)
        if own and theirs and own != theirs and loose(own) == loose(theirs):
            text = f"the test that it repeats has {quoted(theirs)}. Spell them alike."
            return Obstacle(rules.BAD_REFERENCE, text, test.row.source(column))
    return seen[-1], len(seen)


def _compare(
    test: EmissionTest,
    earlier: Sequence[EmissionTest],
    retested: bool,
    lowest_is_used: _LowestIsUsed,
) -> Check:
    cells = (each.values.get("originator") for each in (*earlier, test))
    if faults := [cell for cell in cells if isinstance(cell, Obstacle)]:
        return obstructed(test.id, CONFIRMATION, test.row, faults)
    known = {each: mpg for each in (*earlier, test) if (mpg := each.mpg)}
    if unknown := [each.id for each in (*earlier, test) if each not in known]:
        obstacle = Obstacle(rules.RESTS_ON_UNKNOWN, f"There is no mpg for {listed(unknown)}.")
        return obstructed(test.id, CONFIRMATION, test.row, [obstacle])
    mpg = known[test]
    sides = listed(
        f"{plain(known[each])} for {each.id} ({percent(mpg, known[each]):+}%)" for each in earlier
    )
    finding = f"{test.id} gave {plain(mpg)} mpg, against {sides}. "
    code, citation = codes.CONFIRMATION, "40 CFR 600.008(b)(3)"
    cycle = test.get("cycle") or earlier[0].get("cycle")
    # The text does not say of which value the 3% is taken; we take it of the earlier test.
    apart = all(abs(mpg - known[each]) >= RETEST_AT * known[each] for each in earlier)
    by_epa = _by_epa(test) or _by_epa(earlier[0])
    if by_epa:
        citation = "40 CFR 600.008(a)(2)"
        finding += "For a test by EPA the regulation sets no threshold, and none is applied."
    elif cycle not in ("ftp", "hfet", None):
        finding += "The retest rule covers only the FTP and the HFET."
    elif not apart:
        finding += "No retest is due."
    elif retested:
        finding += "That is 3% or more, and a retest followed."
    elif len(earlier) > 2:
        finding += "The regulation calls for no third retest; EPA selects the value."
    elif lowest_is_used([*earlier, test]):
        finding += "That is 3% or more, and the lowest result was used in place of a retest."
    else:
        code, lowest = codes.RETEST_DUE, min(known, key=known.__getitem__)
        is_retest = len(earlier) > 1
        finding += (
            f"That is 3% or more, so a {'second ' if is_retest else ''}retest is due, unless the "
            f"{'lowest' if is_retest else 'lower'} result, {plain(known[lowest])} mpg "
            f"({lowest.id}), is accepted."
        )
    if not by_epa and apart != all(abs(mpg - known[each]) >= RETEST_AT * mpg for each in earlier):
        finding += " Taking the 3% of the later result would reverse that; the text allows either."
    basis = Basis(citation=citation, unit="mpg", fuel=test.fuel)
    trail = Trail(CONFIRMATION, test.row, finding=finding)
    return Check(test.id, trail, Status.COMPUTED, basis, None, mpg, code)
