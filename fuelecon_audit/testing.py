"""The checks of `fuelecon-audit plugin check`, as a kit for a plugin's own pytest suite."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from typing import ClassVar

from ._api.conformance import InstalledFuel
from ._model.failures import collecting_tracebacks
from ._submission.files import StrPath

__all__ = ["FuelConformance"]


class FuelConformance:
    """Subclass it under a name that begins with `Test`, and set `fuel`."""

    fuel: ClassVar[str]
    use: ClassVar[Mapping[str, str]] = {}
    plugin_files: ClassVar[Sequence[StrPath]] = ()

    def _require(self, name: str) -> None:
        with collecting_tracebacks() as tracebacks:
            verdict = InstalledFuel(self.fuel, self.use, self.plugin_files).verdict(name)
        if verdict.problems:
            raise AssertionError("\n".join([*verdict.problems, *tracebacks]))
        if verdict.not_run:
            warnings.warn(f"{name} was not run. {verdict.not_run}", stacklevel=2)

    def test_known_answers_hold(self) -> None:
        self._require("known_answers_hold")

    def test_results_are_finite_repeatable_decimals(self) -> None:
        self._require("results_are_finite_repeatable_decimals")

    def test_mpg_falls_and_cree_rises_with_co2(self) -> None:
        self._require("mpg_falls_and_cree_rises_with_co2")

    def test_inputs_are_declared_with_units(self) -> None:
        self._require("inputs_are_declared_with_units")

    def test_equations_have_citations(self) -> None:
        self._require("equations_have_citations")

    def test_equations_show_their_working(self) -> None:
        self._require("equations_show_their_working")

    def test_other_fuels_are_left_alone(self) -> None:
        self._require("other_fuels_are_left_alone")

    def test_declarations_are_consistent(self) -> None:
        self._require("declarations_are_consistent")
