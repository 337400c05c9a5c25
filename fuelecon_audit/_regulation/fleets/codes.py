"""The codes of findings and notices about fleets."""

from ..._model.rules import Codes

CODES = Codes()

FLEET_DIFFERS = CODES.add(
    "FE110",
    "A value of the year-end report differs from the recomputed one",
    "A footprint, a target, an average, a standard or a credit does not follow from its inputs.",
    "Correct it, or supply the approved standard, factor or credit that it rests on.",
    "40 CFR 600.510-12",
)
