"""The `labels` table: each average and label value, from the tests up."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache, partial
from itertools import chain

import attrs

from ..._engine.binding import make_plan
from ..._engine.causes import Candidate, IfFilled
from ..._engine.screens import screened
from ..._engine.topics import Audit
from ..._engine.verdict import judge, obstructed
from ..._model import rules
from ..._model.checks import FLAGGED, Check, Notice, Status
from ..._model.formulas import NOWHERE, Formula
from ..._model.quantities import Calculated, Quantity
from ..._model.rows import Obstacle, Row
from ..charge_depletion.utility import TABLE_COLUMNS
from ..columns import stated_fuel
from ..emission_tests.confirmatory import Confirmations
from ..five_cycle.alternatives import (
    allowances,
    averaging_mistakes,
    blank_year,
    by_best_sampling,
    each_test_omitted,
    five_cycle_mistakes,
)
from ..five_cycle.choices import Choices
from ..five_cycle.litmus import Litmus
from ..measures import CO2, MPG, Side
from ..model_types.pool import Pool
from ..model_types.sales import SalesTree
from ..model_types.table import name_of
from .consistency import likeliest_fuel, with_screens
from .factors import check_factor
from .impact import with_effect
from .label import Label
from .lowering import Checks, allow_lowering, is_voluntary
from .placing import Labels
from .plug_in import modes_of, prices_of
from .quantities import (
    COMPOSITE,
    COST,
    DEPENDENT,
    KG,
    KWH,
    LABEL_VALUES,
    MILES_PER_KG,
    PRINTED,
    PRINTED_CO2,
    UNROUNDED,
)

_USUAL = (*UNROUNDED.values(), *PRINTED.values())


class LabelChecks:
    def __init__(self, audit: Audit) -> None:
        self._audit, self._labels, self._tree = audit, audit[Labels], audit[SalesTree]
        self._allowances = cache(self._find_allowances)

    def checks(self) -> Iterator[Check | Notice]:
        for row, label in self._labels.placed.items():
            yield from (
                self._check(label) if isinstance(label, Label) else self._unplaced(row, label)
            )
        labeled = {label.node for label in self._labels.labels}
        for name, node in self._tree.model_types.items():
            if name and node not in labeled:
                message = f"The model type {name} has sales, but no row in a labels table."
                yield Notice(rules.NOT_EVALUATED, message)

    def _unplaced(self, row: Row, fault: Obstacle) -> Iterable[Check]:
        quantities = [q for q in LABEL_VALUES if q.column in row.values] or PRINTED.values()
        checks = {
            q.name: obstructed(name_of(row), q, row, [fault], None, row.get(q.column))
            for q in quantities
        }
        registry = self._audit.registry
        stated = stated_fuel(row, registry)
        label = self._labels.alone(row, stated or likeliest_fuel(row, registry))
        for quantity in DEPENDENT if stated and not fault.invalid else ():
            if quantity.name in checks and quantity.formula(label).attempt() is not None:
                checks[quantity.name] = self._judge(label, quantity)
        checks = allow_lowering(checks, lambda *_: None)
        plug_in = label.battery is not None
        return with_screens(checks, row, label.fuel, row.get("model_year"), plug_in).values()

    def _check(self, label: Label) -> Iterator[Check | Notice]:
        row = label.row
        quantities = [q for q in LABEL_VALUES if q.column in row.table.headers] or _USUAL
        ways = label.pool.samplings if row.get("method") != "derived" else [""]
        judged = by_best_sampling(
            ways,
            lambda way: [
                self._judge(label.supposing(Choices(sampling=way)), q) for q in quantities
            ],
        )
        # A wide table has columns that do not apply to every row, such as the tax for a truck.
        said = [
            c for c in judged if c.trail.quantity.column in row.values or c.recomputed is not None
        ]
        checks = {check.quantity: check for check in said or judged}
        if label.fuel and label.fuel.metering:
            checks = allow_lowering(checks, partial(_consumption_rose, checks), "consumption")
        else:
            checks = allow_lowering(checks, partial(_co2_rose, checks))
        if battery := label.battery:
            checks = _with_composites_screened(checks, battery)
        fuel = label.fuel
        if fuel is None and not label.pool.unknown_fuel:
            fuel = likeliest_fuel(row, self._audit.registry)
        checks = with_screens(
            checks, row, fuel, label.model_year, battery is not None, lambda q: q.formula(label)
        )
        yield from map(with_effect, checks.values())
        yield from check_factor(label)
        if method := label.method:
            litmus = self._audit[Litmus]
            yield from litmus.check(label.id, row, label.pool.vehicles, method, label.model_year)

    def _find_allowances(self, pool: Pool, year: int | None) -> list[tuple[Choices, str]]:
        return list(allowances(pool.vehicles, year, self._audit[Confirmations]))

    def _judge(self, label: Label, quantity: Calculated[Label]) -> Check:
        usual, pool, year = label.choices, label.pool, label.model_year

        def value(choices: Choices) -> Formula:
            sampling = choices.sampling or usual.sampling
            return quantity.formula(label.supposing(attrs.evolve(choices, sampling=sampling)))

        def mistakes(*_: object) -> Iterator[Candidate | IfFilled]:
            if year is None:
                yield from blank_year(value, self._audit.model_years)
            as_filed = Choices(as_reported=pool.misreported)
            yield Candidate("carried-from-test", value(as_filed).attempt())
            yield from five_cycle_mistakes(value)
            yield from averaging_mistakes(value, usual)
            tests, nodes = pool.omissions
            yield from each_test_omitted(value, tests, usual)
            for node in nodes:
                without = value(Choices(omitted=frozenset({node})))
                yield Candidate("configuration-omitted", without.attempt(), node.name)
            for way in pool.samplings:
                other = quantity.formula(label.supposing(Choices(sampling=way)))
                yield Candidate("methods-mixed", other.attempt(), way)
            if quantity.opposite:
                yield Candidate("cycles-swapped", quantity.opposite(label).attempt())

        others = chain(self._allowances(pool, year), _of_its_fuels(label, quantity))
        permitted = ((value(choices), why) for choices, why in others)
        fuel = label.fuel and label.fuel.name
        plan = make_plan(quantity.formula(label), NOWHERE, permitted, fuel=fuel, model_year=year)
        reported = label.row.values.get(quantity.column)
        return judge(label.id, quantity, label.row, plan, NOWHERE, reported, mistakes)


def _of_its_fuels(label: Label, quantity: Quantity) -> Iterator[tuple[Choices, str]]:
    """The other lawful ways that come with a fuel that is not conventional."""
    if label.factor and label.method == "derived":
        yield Choices(derived_equation=True), "it uses the derived equation (600.115-11)"
    if label.battery:
        for column in TABLE_COLUMNS:
            reason = f"it uses the {column} utility factors that 600.116-12(c)(3) prints"
            yield Choices(utility_table=column), reason
        if quantity.measure is CO2 and "fuel" in label.row.values:
            reason = "it is this fuel's own value, of which 600.210-12(c)(2)(iv) makes a composite"
            yield Choices(alone=True), reason
    elif label.conventional is not label:
        yield Choices(alone=True), "it rests on this fuel's own data (600.210-12(a)(3)(ii))"


def _with_composites_screened(checks: Checks, battery: Label) -> Checks:
    modes = modes_of(battery)
    screens = {COST.name: [modes.cost_screen(*prices_of(battery))]}
    for side in PRINTED:
        screens[COMPOSITE[side].name] = modes.screens(side, MPG)
        screens[PRINTED_CO2[side].name] = modes.screens(side, CO2)
    unverified = (check for check in checks.values() if check.status is Status.NOT_CHECKED)
    return checks | {c.quantity: screened(c, screens.get(c.quantity, ())) for c in unverified}


def _consumption_rose(checks: Checks, side: Side | None, lowered: Check) -> bool | None:
    """Consumption is recomputed from the mpg as printed, so one that did not follow is flagged."""
    names = (q.name for q in (KWH[side], KWH[None], MILES_PER_KG[side], MILES_PER_KG[None], KG))
    stated = (checks[name] for name in names if name in checks)
    check = next((each for each in stated if each.reported and each.recomputed), None)
    return None if check is None else check.status not in FLAGGED or is_voluntary(check)


def _co2_rose(checks: Checks, side: Side | None, lowered: Check) -> bool | None:
    """By this side's CO2 or, failing that, by the combined one."""
    for quantity in (PRINTED_CO2[side], PRINTED_CO2[None]):
        check = checks.get(quantity.name)
        if check and check.reported is not None and check.recomputed:
            return check.reported > check.recomputed
    return None
