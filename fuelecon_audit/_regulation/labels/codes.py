"""The codes of findings and notices about labels."""

from ..._model import rules
from ..._model.rules import Codes

CODES = Codes()

CONDITION_UNMET = CODES.add(
    "FE109",
    "A label was lowered without what that requires",
    "A manufacturer may lower a label's mpg only if it also raises the CO2, and the reverse.",
    "Raise the CO2 or the consumption with a lowered mpg, and revise all that depends on them.",
    "40 CFR 600.210-12(a)",
)
TOO_FEW_TESTS = CODES.add(
    "FE111",
    "There are too few tests",
    "A label needs tests of each base level's best seller, and a fleet of 90% of its production.",
    "Supply the tests, or name their vehicle in the row of sales that the message gives.",
    "40 CFR 600.010(c)(1) and (d)",
)
TAX_LEFT_OUT = CODES.add(
    "FE112",
    "A gas guzzler tax is due, and none is reported",
    "A passenger car below 22.5 mpg is taxed, and its label must say so.",
    "Report the tax, or set guzzler_exempt for a truck or an exempt vehicle.",
    "40 CFR 600.513-08",
)
TOO_FAR = CODES.add(
    "FE208",
    "A label is so much lower than it need be that it is probably a slip",
    "EPA's Guides show no label that was lowered by more than a quarter.",
    "Confirm that the value is meant.",
    rules.OURS,
)
TAX_DUE = CODES.add(
    "FE518",
    "A gas guzzler tax may be due, and none is reported",
    "A passenger car below 22.5 mpg is taxed, and its label must say so.",
    "Report the tax, or set guzzler_exempt for a truck or an exempt vehicle.",
    "40 CFR 600.513-08",
)
