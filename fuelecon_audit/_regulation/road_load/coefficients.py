"""A screen of the road-load coefficients. It finds slips, and cannot find a load that is light."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal as D
from functools import cache
from typing import NamedTuple

import attrs

from ..._model import rules
from ..._model.checks import Basis, Check, Doubt, Kinship, Status, Trail
from ..._model.conclusion import Premise
from ..._model.numbers import brief
from ..._model.rows import Row
from ..emission_tests.dynamometer import SET, TARGET
from ..emission_tests.record import EmissionTest
from .quantities import ODD_LOAD, ROAD_LOAD

_BASIS = Basis(citation=rules.OURS)
_NOT_VERIFIED = "That does not verify the load: one that is 10% too light would pass too."
_PASSED = f"Its coefficients are within the range of real vehicles. {_NOT_VERIFIED}"
_OF_A_LIST = (
    f"Road loads were only screened for slips, and those that pass are not listed. {_NOT_VERIFIED}"
)
_INPUTS = ("test_weight", *(column.name for column in (*TARGET, *SET)))


class _Limit(NamedTuple):
    """Each holds nearly all of the sets of coefficients in EPA's lists."""

    column: str
    what: str
    low: D
    high: D


_A_BY_WEIGHT = _Limit("target_a", "Target A, in lbf for each 1,000 lb,", D(2), D(20))
_A = _Limit("target_a", "Target A, in lbf,", D(12), D(120))
_B = _Limit("target_b", "Target B, in lbf/mph,", D(-1), D(2))
_C = _Limit("target_c", "Target C, in lbf/mph²,", D("0.008"), D("0.07"))
_C_OF_A_VAN = _C._replace(high=D("0.1"))
_VAN_WEIGHT = 6500
_SET_C = _Limit("set_c", "The set C, as a multiple of the target C,", D("0.3"), D(3))


def _measures(cells: dict[str, D | None]) -> Iterator[tuple[_Limit, D]]:
    weight, a, b, c = (cells[name] for name in _INPUTS[:4])
    if a is not None:
        yield (_A_BY_WEIGHT, 1000 * a / weight) if weight else (_A, a)
    if b is not None:
        yield _B, b
    if c is not None:
        yield (_C_OF_A_VAN if weight and weight >= _VAN_WEIGHT else _C), c
    # Three equal numbers, such as zeros or ones, mean that the settings were not recorded.
    is_recorded = len({cells[each.name] for each in SET}) > 1
    if c and is_recorded and (set_c := cells["set_c"]) is not None:
        yield _SET_C, set_c / c


def _oddities(*values: D | None) -> list[tuple[_Limit, D]] | None:
    """Return each limit that is passed, with the value. None when there is nothing to screen."""
    measures = list(_measures(dict(zip(_INPUTS, values, strict=True))))
    return [(own, n) for own, n in measures if not own.low <= n <= own.high] if measures else None


def check_coefficients(tests: Sequence[EmissionTest]) -> Iterator[Check | Premise]:
    oddities = cache(_oddities)
    for test in tests:
        values = tuple(map(test.get, _INPUTS))
        if odd := oddities(*values):
            yield _finding(test, odd)
        elif odd is not None and not test.row.table.published:
            trail = Trail(ROAD_LOAD, test.row, finding=_PASSED, detail=Doubt(_PASSED))
            yield Check(test.id, trail, Status.PLAUSIBLE, _BASIS, code=rules.PLAUSIBLE)
    if any(test.row.table.published for test in tests):
        yield Premise(_OF_A_LIST)


def _finding(test: EmissionTest, odd: list[tuple[_Limit, D]]) -> Check:
    sentences = [
        f"{limit.what} is {brief(value, 4)}, and real vehicles have {limit.low} to {limit.high}."
        for limit, value in odd
    ]
    first = odd[0][0]
    if first is _SET_C:
        sentences.append("The target is ordinary, so this may be a slip in the record alone.")
    column = next(each for each in (*TARGET, *SET) if each.name == first.column)
    title = f"road load's {first.column[:-2]} {column.symbol}"
    trail = Trail(
        attrs.evolve(ROAD_LOAD, column=first.column, title=title),
        test.row,
        finding=" ".join([*sentences, "This screen is ours, not EPA's."]),
        detail=Kinship(repeats=(first.column, test.get(first.column))),
    )
    basis = attrs.evolve(_BASIS, unit=column.unit)
    return Check(test.id, trail, Status.IMPLAUSIBLE, basis, test.get(first.column), code=ODD_LOAD)


def target_of(test: EmissionTest | Row) -> tuple[D, D, D] | None:
    a, b, c = test.get("target_a"), test.get("target_b"), test.get("target_c")
    return None if a is None or b is None or c is None else (a, b, c)
