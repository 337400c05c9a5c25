"""The Guide beside tests of the same manufacturers, such as those of EPA's Test Car List."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from itertools import product

import attrs

from ..._engine.topics import Audit
from ..._model.checks import Check, reworded
from ..._model.formulas import NOWHERE, Formula
from ..._model.notices import Notice, Repeated
from ..._model.text import listed, loose
from ..._regulation.five_cycle.choices import USUAL_WAY, LawfulChoices
from ..._regulation.five_cycle.litmus import Litmus
from ..._regulation.five_cycle.vehicle import Vehicle
from ..._regulation.five_cycle.vehicles import Vehicles
from ..._regulation.labels.quantities import TESTED, UNROUNDED
from ..._regulation.measures import CITY, HIGHWAY, MPG, Side
from . import codes
from .rows import GuideRow

# With so many values, four decimals could agree by chance. The tested mpg must be near too.
_NEAR = Decimal("0.05")
_METHODS = ((CITY, "full"), (HIGHWAY, "full"), (HIGHWAY, "modified"))


class Tested:
    def __init__(self, audit: Audit) -> None:
        self._audit = audit

    @cached_property
    def _values(self) -> dict[object, list[tuple[Vehicle, Formula]]]:
        found: dict[object, list[tuple[Vehicle, Formula]]] = defaultdict(list)
        for vehicle in self._audit[Vehicles].vehicles:
            if self._audit.manufacturer and vehicle.beyond_two_cycles:
                for way, (side, method) in product(vehicle.samplings, _METHODS):
                    formula = vehicle.five_cycle(side, MPG, method, LawfulChoices(sampling=way))
                    place = (vehicle.fuel, side, formula.attempt())
                    found[place].append((vehicle, formula))
        return found

    def reproducing(self, entry: GuideRow, side: Side) -> Check | None:
        """A match, if a test vehicle gives the value. That none does proves nothing."""
        row = entry.row
        reported, tested = row.get(UNROUNDED[side].column), row.get(TESTED[side].column)
        if not reported or not tested or reported % 1 == 0:
            return None
        place = (entry.fuel, side, reported)
        for vehicle, formula in self._values.get(place, ()):
            own = vehicle.value(side.cycle, MPG, USUAL_WAY, for_bags=False)
            if abs(((own and own.attempt()) or tested) - tested) <= _NEAR * tested:
                rows = (scope.row for _, scope in formula.walk(NOWHERE) if scope.row)
                names = {row.get("test_id") for row in rows} - {None}
                check = entry.judge(UNROUNDED[side], formula)
                finding = f"The tests of {vehicle.id} give it: {listed(sorted(names), most=12)}."
                basis = attrs.evolve(check.basis, caveat="")
                return reworded(check, f"{finding} Their own mpg are taken as listed.", basis=basis)
        return None

    def lead(self, entry: GuideRow) -> Iterator[Notice]:
        row, group = entry.row, entry.row.get("test_group")
        if not group or row.get("method") != "derived":
            return
        for vehicle in self._audit[Vehicles].of_test_group.get(loose(group), ()):
            result = self._audit[Litmus].of_vehicle(vehicle, row.get("model_year"))
            if vehicle.fuel is entry.fuel and result and "derived" not in result.allowed:
                yield Repeated(
                    codes.LITMUS_LEAD,
                    f"{entry.name} has a derived label, but {vehicle.id}, of its test group "
                    f"{group}, fails the litmus test: {result.figures}. This is only a lead.",
                    "As a lead only, these have a derived label, though a vehicle of their test "
                    "group fails the litmus test",
                    f"{entry.name} (by {vehicle.id})",
                )
                return
