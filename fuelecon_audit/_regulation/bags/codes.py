"""The code of a finding about a bag."""

from __future__ import annotations

from ..._model.rules import Codes

CODES = Codes()

BAG_DIFFERS = CODES.add(
    "FE113",
    "A value does not follow from the bags' readings",
    "No rounding of the analyzer's readings gives the volume, the dilution factor or the mass.",
    "Compare the worked calculation with the laboratory's sheet, and correct the value or the "
    "reading.",
    "40 CFR 86.144-94, 1066.605",
)
