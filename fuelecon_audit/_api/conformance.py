"""The checks that a fuel's plugin must pass before its results can be trusted."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal, localcontext
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import attrs

from .._engine.binding import Plan
from .._engine.what_if import within_its_own_steps
from .._model import rules
from .._model.checks import FLAGGED, Status
from .._model.editions import EDITIONS
from .._model.formulas import Applied, Fixed, Formula, ObstructedError, Scope
from .._model.fuels import Fuel
from .._model.numbers import CONTEXT
from .._model.results import Options
from .._model.text import key, listed
from .._model.working import trace
from .._regulation.emission_tests.assembly import all_tests
from .._regulation.emission_tests.planning import Calculation
from .._regulation.emission_tests.quantities import TEST_VALUES
from .._regulation.emission_tests.record import EmissionTest
from .._run.run import Run
from .._submission.files import StrPath, open_files
from .._topics import load_registry
from ..errors import AuditError, InputError, PluginError
from .declarations import at_odds_with_tests, contradictions

_MORE_CO2 = Decimal("1.1")


class Verdict(NamedTuple):
    problems: list[str]
    not_run: str = ""
    """Why the check could try nothing. That is not a pass."""


class NothingToCheckError(Exception):
    pass


class InstalledFuel:
    """An installed fuel, exercised on its own known answers."""

    def __init__(self, fuel: str, use: Mapping[str, str], files: Sequence[StrPath]) -> None:
        self._name = fuel
        self.registry = load_registry(True, map(Path, files), use)
        self.registry.require_one_owner_each()
        unknown = self.registry.why_unknown(fuel)
        if self.registry.owner(fuel) is None and unknown.code == rules.NO_PLUGIN:
            broken = (each for each in self.registry.plugins if each.error)
            errors = (f" The plugin {each.name} failed: {each.error}." for each in broken)
            raise InputError(unknown.message + "".join(errors))

    def verdict(self, name: str) -> Verdict:
        """Run the check of this name."""
        problems: list[str] = []
        with localcontext(CONTEXT):
            try:
                problems += CHECKS[name](self)
            except NothingToCheckError as error:
                return Verdict(list(dict.fromkeys(problems)), str(error))
            except AuditError as error:
                problems.append(str(error))
        return Verdict(list(dict.fromkeys(problems)))

    def working_equations(self) -> list[tuple[Applied, Scope]]:
        found = [
            (node, scope) for node, scope in self.equations() if node.attempt(scope) is not None
        ]
        if not found:
            raise NothingToCheckError("No equation gives a value for the known answers.")
        return found

    @property
    def fuel(self) -> Fuel:
        owner = self.registry.owner(self._name)
        if owner is None:
            raise PluginError(self.registry.why_unknown(self._name).message)
        return owner.fuel

    def run(self) -> Run:
        if self.fuel.known_answers is None:
            raise PluginError("The fuel has no known_answers file, so it cannot be exercised.")
        return Run(open_files([self.fuel.known_answers]), {}, self.registry, Options())

    @cached_property
    def tests(self) -> list[EmissionTest]:
        owner = self.registry.owner(self._name)
        found = [
            test
            for audit in self.run().audits
            for test in audit[all_tests]
            if isinstance(test.calculation, Calculation) and test.calculation.owner is owner
        ]
        if not found:
            raise PluginError(f"The known answers have no usable test on {self._name}.")
        return found

    def untested(self) -> list[str]:
        """The values that it calculates, and for which the known answers report none."""
        with localcontext(CONTEXT), suppress(AuditError):
            return [
                quantity.title
                for quantity in TEST_VALUES.values()
                if any(test.recomputed(quantity) is not None for test in self.tests)
                and all(test.reported(quantity) is None for test in self.tests)
            ]
        return []

    def plans(self) -> Iterator[tuple[str, Plan, Scope]]:
        """Every calculation that the known answers reach, in every edition."""
        for test in self.tests:
            calculation = test.calculation
            assert isinstance(calculation, Calculation)
            for edition in EDITIONS:
                case = attrs.evolve(calculation.case, edition=edition)
                plans = attrs.evolve(calculation, case=case, pinned=True).plans
                yield from ((name, plans[each], test) for name, each in TEST_VALUES.items())
            if test.batch:
                determined = test.batch.properties.determined.items()
                yield from ((name, plan, test.batch.cells) for name, plan in determined)

    def equations(self) -> Iterator[tuple[Applied, Scope]]:
        for _, plan, scope in self.plans():
            nodes = plan.formula.walk(scope)
            yield from ((node, where) for node, where in nodes if isinstance(node, Applied))


def known_answers_hold(installed: InstalledFuel) -> Iterator[str]:
    result = installed.run().result()
    for check in result.checks:
        unmet = check.reported is not None and check.status not in (Status.MATCH, Status.PERMITTED)
        if (
            check.status in FLAGGED
            or check.code == rules.PLUGIN_FAILED
            or (unmet and check.trail.row.table.kind == "tests")
        ):
            yield f"{check.id}, {check.quantity}: {check.message}"
    yield from (notice.message for notice in result.notices if notice.code == rules.UNKNOWN_COLUMN)
    if not any(
        test.reported(quantity) is not None
        for test in installed.tests
        for quantity in TEST_VALUES.values()
    ):
        yield "The known answers report no value, so they prove nothing."


def results_are_finite_repeatable_decimals(installed: InstalledFuel) -> Iterator[str]:
    failed = False
    # Planning again asks the hooks again, so this also catches a hook that changes its mind.
    for (name, plan, scope), (_, again, _) in zip(
        installed.plans(), installed.plans(), strict=True
    ):
        try:
            if len({each.formula.raw(scope) for each in (plan, plan, again)}) > 1:
                yield f"The same inputs gave different values of {name}."
        except ObstructedError as error:
            if error.obstacle.code == rules.PLUGIN_FAILED:
                failed = True
                yield error.obstacle.message
    if not failed:
        installed.working_equations()


def _with_more_co2(node: Formula, scope: Scope) -> Formula:
    return Fixed(number=node.value(scope) * _MORE_CO2 + 1) if node.name == "co2" else node


def mpg_falls_and_cree_rises_with_co2(installed: InstalledFuel) -> Iterator[str]:
    tried = False
    for name, plan, scope in installed.plans():
        uses_co2 = any(node.name == "co2" for node, _ in plan.formula.walk(scope))
        if name not in TEST_VALUES or not uses_co2 or plan.formula.attempt(scope) is None:
            continue

        before, tried = plan.formula.raw(scope), True
        changed = within_its_own_steps(_with_more_co2).formula(plan.formula, scope)
        after = attrs.evolve(changed, step=None).attempt(scope)
        if after is None or not (after < before if name == "mpg" else after > before):
            yield f"{name} does not {'fall' if name == 'mpg' else 'rise'} when CO2 rises."
    if not tried:
        raise NothingToCheckError("No value of the known answers could be calculated from CO2.")


def inputs_are_declared_with_units(installed: InstalledFuel) -> Iterator[str]:
    for name, plan, scope in installed.plans():
        unit = TEST_VALUES[name].unit if name in TEST_VALUES else ""
        if name in TEST_VALUES and isinstance(plan.formula, Applied) and plan.formula.unit != unit:
            yield f"The equation for {name} must give {unit}, not {plan.formula.unit}."
        for obstacle in plan.formula.obstacles(scope):
            if obstacle.code == rules.PLUGIN_FAILED:
                yield obstacle.message
    calculation = installed.tests[0].calculation
    assert isinstance(calculation, Calculation)
    for inspection in calculation.owner.plugins[0].inspections:
        for name in (name for name in inspection.fuels if not installed.registry.owner(name)):
            yield f"{inspection.rule.code} is for the fuel {name}, which no plugin declares."
    for column in calculation.owner.fuel.columns:
        if column.kind == "number" and not column.unit:
            yield f'The column {column.name} has no unit. For a pure number, say "ratio".'


def equations_have_citations(installed: InstalledFuel) -> Iterator[str]:
    equations = [node for node, _ in installed.equations()]
    if not equations:
        raise NothingToCheckError("The known answers reach no equation.")
    for node in equations:
        if not node.citation or not node.citation.strip():
            yield f'"{node.equation.title}" has no citation.'


def equations_show_their_working(installed: InstalledFuel) -> Iterator[str]:
    for node, scope in installed.working_equations():
        try:
            if trace(node, scope).value != node.raw(scope):
                yield f'The working of "{node.equation.title}" does not give its result.'
        except Exception as error:
            yield (
                f'"{node.equation.title}" cannot show its working ({error}). '
                "Use only + - * / **, comparisons, abs, min, max and sum."
            )
    for node, scope in installed.equations():
        if node.attempt(scope) is None and not node.obstacles(scope):
            raise NothingToCheckError(
                f'"{node.equation.title}" gives no value, so it has no working.'
            )


def other_fuels_are_left_alone(installed: InstalledFuel) -> Iterator[str]:
    """The built-in fuels' known answers are audited with it and without it."""
    alone = load_registry(third_party=False)
    claims = {key(str(name)) for name in (*installed.fuel.aliases, *installed.fuel.epa_codes)}
    for name in (n for owner in alone.owners for n in (*owner.fuel.aliases, *owner.fuel.epa_codes)):
        owner = installed.registry.owner(str(name))
        if key(str(name)) in claims and owner and owner.fuel is not installed.fuel:
            yield f"Its name {name} belongs to {owner.fuel.name}, and is ignored. Remove it."
    for owner in alone.owners:
        beside = installed.registry.owner(owner.fuel.name)
        if owner.fuel.known_answers and beside and not beside.replaced:
            files = open_files([owner.fuel.known_answers])
            runs = (Run(files, {}, each, Options()) for each in (alone, installed.registry))
            before, after = map(_verdicts, runs)
            if changed := sorted({name for name, *_ in before - after}):
                yield f"It changes the verdicts on {owner.fuel.name}: {listed(changed)}."


def declarations_are_consistent(installed: InstalledFuel) -> Iterator[str]:
    yield from contradictions(installed.fuel, installed.registry)
    with suppress(PluginError):  # another check says that there are no known answers
        yield from at_odds_with_tests(installed.fuel, installed.tests)


def _verdicts(run: Run) -> set[tuple[str, str, Status, Decimal | None]]:
    return {(c.id, c.quantity, c.status, c.recomputed) for c in run.result().checks}


CHECKS: dict[str, Callable[[InstalledFuel], Iterator[str]]] = {
    check.__name__: check
    for check in (
        known_answers_hold,
        results_are_finite_repeatable_decimals,
        mpg_falls_and_cree_rises_with_co2,
        inputs_are_declared_with_units,
        equations_have_citations,
        equations_show_their_working,
        other_fuels_are_left_alone,
        declarations_are_consistent,
    )
}
