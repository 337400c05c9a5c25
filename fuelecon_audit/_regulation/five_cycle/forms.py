"""The sets of 5-cycle equations, and the ways of sampling the FTP that choose between them."""

from __future__ import annotations

from typing import NamedTuple

from ..._model.equations import Equation

THREE_BAGS, FOUR_BAGS, TWO_BAGS = "three bags", "four bags", "two bags"
TWO_BAG_DOUBT = "the two-bag running terms of the 5-cycle equations"


class Forms(NamedTuple):
    """Their inputs are named as in the `five_cycle` table, without `_mpg`, `_co2` or `_cree`."""

    city: Equation
    highway: Equation
    modified_highway: Equation
