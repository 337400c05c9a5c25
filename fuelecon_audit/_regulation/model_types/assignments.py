"""Claims that lie in where tests are put. Each may be lawful, and each can raise an average."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from ..._engine.claims import unusual
from ..._model.checks import Check
from ..._model.quantities import Stake
from ..._model.rows import Cell
from ..._model.text import listed
from ..emission_tests.record import EmissionTest
from ..five_cycle.vehicle import Vehicle
from .sales import Node, SalesTree
from .table import name_of

# Our limits. In EPA's lists, no vehicle that burns fuel has an HFET under 0.86 of its FTP, and
# about one in a hundred groups that are alike in engine, transmission and weight spreads by 40%.
_LEAST_HIGHWAY_RATIO = Decimal("0.8")
WIDEST_SPREAD = Decimal("1.4")
_STAKE = Stake.LABEL


def assignments(tree: SalesTree) -> Iterator[Check]:
    configurations: dict[Vehicle, list[Node]] = defaultdict(list)
    for base_level in tree.base_levels.values():
        yield from _unlike_vehicles(base_level, tree)
        for configuration in base_level.children.values():
            for vehicle in configuration.vehicles:
                configurations[vehicle].append(configuration)
    shared = {vehicle.id: nodes for vehicle, nodes in configurations.items() if len(nodes) > 1}
    for name, nodes in shared.items():
        yield _one_vehicle_for_several(name, sorted(nodes, key=lambda node: node.name))
    for vehicle in configurations:
        yield from _cycles_exchanged(vehicle)
        yield from _identical_tests(vehicle)
        yield from _unlike_repeats(vehicle)
    for model_type in tree.model_types.values():
        yield from _second_fuel_for_some(model_type)


def _on(vehicle: Vehicle, cycle: str) -> list[tuple[Decimal, EmissionTest]]:
    """Return its tests on that cycle, the poorest first, if it burns fuel."""
    if vehicle.fuel and vehicle.fuel.no_tailpipe:
        return []
    own = (test for test in vehicle.tests if test.get("cycle") == cycle)
    return sorted(((mpg, t) for t in own if (mpg := t.mpg)), key=lambda each: (each[0], each[1].id))


def _one_vehicle_for_several(name: str, nodes: list[Node]) -> Check:
    what = f"Its tests count for {listed((node.name for node in nodes), most=4)}."
    document = "the grounds for substituting its data, under 600.006 and 600.010"
    cell = Cell(nodes[-1].rows[0], "vehicle_id")
    return unusual(name, cell, "one vehicle for several configurations", what, document, _STAKE)


def _unlike_vehicles(base_level: Node, tree: SalesTree) -> Iterator[Check]:
    stated = [row for row in base_level.rows if row.get("ftp_mpg") and not row.get("vehicle_id")]
    if len(base_level.vehicles) + len(stated) < 2:
        return
    by_fuel: dict[object, list[tuple[Decimal, str]]] = defaultdict(list)
    for vehicle in base_level.vehicles:
        by_fuel[vehicle.fuel] += [(mpg, vehicle.id) for mpg, _ in _on(vehicle, "ftp")[:1]]
    for row in stated:
        # A value that is stated without its fuel is on that of the vehicles beside it.
        fuel = next(iter(by_fuel), None) if "fuel" not in row.values else tree.fuels[row]
        by_fuel[fuel].append((row.values["ftp_mpg"], f"the stated value of {name_of(row)}"))
    for (low, poorest), (high, best) in ((min(own), max(own)) for own in by_fuel.values() if own):
        if high > WIDEST_SPREAD * low:
            what = f"It averages {poorest}, at {low} mpg on the FTP, with {best}, at {high}."
            document = "each vehicle's basic engine, transmission class and inertia weight"
            cell = Cell(base_level.rows[0], "base_level")
            title = "one base level for unlike vehicles"
            yield unusual(base_level.name, cell, title, what, document, _STAKE)
            return


def _cycles_exchanged(vehicle: Vehicle) -> Iterator[Check]:
    city, highway = _on(vehicle, "ftp"), _on(vehicle, "hfet")
    if city and highway and highway[0][0] < _LEAST_HIGHWAY_RATIO * city[-1][0]:
        (high, ftp), (low, hfet) = city[-1], highway[0]
        what = f"The FTP {ftp.id} gives {high} mpg, and the HFET {hfet.id} only {low}."
        title = "a city result far above its highway result"
        document = "the records that show the cycle of each test"
        yield unusual(vehicle.id, Cell(ftp.row, "cycle"), title, what, document, _STAKE)


def _unlike_repeats(vehicle: Vehicle) -> Iterator[Check]:
    """A poor FTP or HFET counts in no derived label once it is called another cycle."""
    for cycle in ("us06", "sc03", "cold_ftp"):
        tests = _on(vehicle, cycle)
        if tests and tests[-1][0] > WIDEST_SPREAD * tests[0][0]:
            (low, poorest), (high, best) = tests[0], tests[-1]
            what = f"{poorest.id} gives {low} mpg, and {best.id} gives {high} on the same cycle."
            cell, title = Cell(poorest.row, "cycle"), "one cycle for unlike tests"
            yield unusual(vehicle.id, cell, title, what, "the record of each test", _STAKE)
            return


def _identical_tests(vehicle: Vehicle) -> Iterator[Check]:
    """Copies of a good test outweigh a poor one."""
    if len(vehicle.tests) < 3:
        return
    for cycle in ("ftp", "hfet"):
        alike: dict[object, list[EmissionTest]] = defaultdict(list)
        for _, test in _on(vehicle, cycle):
            numbers = (item for item in test.values.items() if isinstance(item[1], Decimal))
            alike[frozenset(numbers), test.mpg].append(test)
        better_than_the_poorest = list(alike.values())[1:]
        if copies := next((tests for tests in better_than_the_poorest if len(tests) > 1), None):
            what = f"{listed((test.id for test in copies), most=4)} agree in every digit."
            cell, document = Cell(copies[-1].row, "test_id"), "the record of each test"
            yield unusual(vehicle.id, cell, "identical repeat tests", what, document, _STAKE)
            return


def _second_fuel_for_some(model_type: Node) -> Iterator[Check]:
    names = {vehicle.name for vehicle in model_type.vehicles}
    fuels = {vehicle.fuel for vehicle in model_type.vehicles} - {None}
    if len(fuels) < 2:
        return
    for vehicle in sorted(model_type.vehicles, key=lambda each: each.id):
        fuel = vehicle.fuel
        if fuel is None or fuel.conventional or not vehicle.tests:
            continue
        if lacking := names - {each.name for each in model_type.vehicles if each.fuel is fuel}:
            what = (
                f"{vehicle.name} was tested on {fuel.name.replace('_', ' ')}, and "
                f"{listed(sorted(lacking), most=4)} not. The fleet counts all of it on both fuels."
            )
            cell, title = Cell(vehicle.tests[0].row, "fuel"), "a second fuel"
            document = "evidence that every vehicle of the model type runs on both fuels"
            yield unusual(model_type.name, cell, title, what, document, Stake.FLEET)
            return
