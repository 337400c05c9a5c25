"""Claims that lie in which tests a label takes, and in which year it says that it is of."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import islice, product
from string import digits

from ..._engine.claims import Limit, claim_check, unusual
from ..._engine.topics import Audit
from ..._model.checks import Check, Claim, Status
from ..._model.numbers import TENTH, ZERO, round_to
from ..._model.quantities import Stake
from ..._model.rows import Cell
from ..._model.text import listed, loose
from ..emission_tests.record import EmissionTest
from ..five_cycle.derived import coefficients_from
from ..measures import MPG, SIDES
from ..model_types.checks import LeftOut, left_out
from ..model_types.pool import Pool
from ..model_types.sales import SalesTree
from .label import Label

# A vehicle whose mpg is lower than a label's by more than this is taken to be of another kind.
ALIKE = Decimal("0.6")
_MOST_COMPARED = 20
# A label with a row of sales that names no vehicle may own any. Any may own a nameless test.
_UNTESTED, _ANY = object(), object()
_RANK = (Stake.LABEL, ZERO)


def selections(labels: Sequence[Label], audit: Audit) -> Iterator[Check]:
    reported = [label for label in labels if label.reports_anything]
    if reported:
        yield from _poorer_vehicles_left_out(reported, audit)
    for label in reported:
        yield from _earlier_year(label)
        yield from _other_years_left_out(label)


def _poorer_vehicles_left_out(labels: Sequence[Label], audit: Audit) -> Iterator[Check]:
    """Leaving a vehicle out of the sales table raises a label as surely as a false test would."""
    vehicles = left_out(audit) if audit[SalesTree].model_types else []
    if not vehicles:
        return
    by_sign: dict[object, dict[Pool, Label]] = defaultdict(dict)
    for label in labels:
        for sign in _signs_of_belonging(label):
            by_sign[label.fuel, sign].setdefault(label.pool, label)
    for vehicle in vehicles:
        signs = [_UNTESTED, *(sign for test in vehicle.tests for sign in _signs_of(test))]
        # A label that is only stated may be on any fuel.
        kinds = product(dict.fromkeys([vehicle.fuel, None]), signs)
        kin = (label for kind in kinds for label in by_sign[kind].values())
        claims = (_if_poorer(vehicle, label) for label in islice(kin, _MOST_COMPARED))
        yield from islice(filter(None, claims), 1)


def _signs_of(test: EmissionTest) -> set[object]:
    """Return what vehicles of one model type tend to share: a test group, or a name's stem."""
    stem = loose(test.get("vehicle_id") or "").rstrip(digits)
    return {sign for sign in (test.get("test_group"), stem) if sign} or {_ANY}


def _signs_of_belonging(label: Label) -> set[object]:
    signs = {_ANY, *(sign for test in label.pool.tests for sign in _signs_of(test))}
    rows = (row for base_level in label.node.children.values() for row in base_level.rows)
    if any("vehicle_id" not in row.values for row in rows):
        signs.add(_UNTESTED)
    return signs


def _if_poorer(vehicle: LeftOut, label: Label) -> Check | None:
    for side, test in product(
        SIDES, sorted(vehicle.tests, key=lambda each: (each.mpg or 0, each.id))
    ):
        may_be_on_it = test.get("cycle") in (side.cycle, None)
        mpg = label.two_cycle(side, MPG).attempt() if may_be_on_it else None
        if mpg and test.mpg and ALIKE * mpg < test.mpg < mpg:
            effect = (
                f"Test {test.id} counts in no label. Its {test.mpg} mpg is below the "
                f"{round_to(mpg, TENTH)} of {label.id}, which would be lower if it belongs there."
            )
            document = "the model type that the vehicle belongs to, and its row of sales"
            claim = Claim(str(test.mpg), document, effect, rank=_RANK)
            cell = Cell(test.row, "vehicle_id")
            limit = Limit(cell, "", citation="40 CFR 600.206-12(a)")
            title = f"exclusion of test {test.id} from every label"
            return claim_check(vehicle.name, cell, title, claim, limit)
    return None


def _earlier_year(label: Label) -> Iterator[Check]:
    """An earlier year has kinder coefficients, and a later vehicle's tests seldom serve for it."""
    year = label.row.get("model_year")
    tested = {test.get("model_year") for test in label.pool.tests} - {None}
    if year and tested and coefficients_from(year) < coefficients_from(min(tested)):
        effect = (
            f"The label is of model year {year}, and its tests are of "
            f"{listed(map(str, sorted(tested)))}, whose derived equations give lower values."
        )
        claim = Claim(str(year), "the application for the label, which gives its year", effect)
        cell = Cell(label.row, "model_year")
        limit = Limit(cell, "", citation="40 CFR 600.210-12(a)(2)")
        title = "an earlier model year than that of its tests"
        yield claim_check(label.id, cell, title, claim._replace(rank=_RANK), limit)


def _other_years_left_out(label: Label) -> Iterator[Check]:
    """Leaving out another year's tests is permitted, so dating a poor test back would hide it."""
    year, checks = label.model_year, label.printed.checks.values()
    if not any(check.status is Status.PERMITTED and check.favours_manufacturer for check in checks):
        return
    others = [test for test in label.pool.tests if test.get("model_year") not in (None, year)]
    if 0 < len(others) < len(label.pool.tests):
        names = listed(sorted(test.id for test in others), most=4)
        what = f"The label would be lower with {names}, of another model year."
        cell, title = Cell(others[0].row, "model_year"), "leaving out another year's tests"
        document = "the records that give the model year of each test"
        yield unusual(label.id, cell, title, what, document, Stake.LABEL)
