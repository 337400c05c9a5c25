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
TEXT_UNKNOWN = CODES.add(
    "FE310",
    "The text in force has a figure that we do not",
    "It replaced the text that we hold, and we have its own figure from no primary source.",
    "Give target_curves or pef, as the message says, or pin the former text with --edition 2024.",
    "49 CFR 531.5, 49 CFR 533.5, 10 CFR 474.3",
)
