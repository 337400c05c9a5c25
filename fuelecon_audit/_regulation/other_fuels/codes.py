"""The code of a notice about third parties' fuels and methods."""

from ..._model.rules import Codes

CODES = Codes()

ALTERNATE_METHOD = CODES.add(
    "FE510",
    "A fuel's method was replaced on request",
    "Its results come from the plugin that the user chose.",
    "Check that the approval covers these vehicles.",
    "40 CFR 600.113-12(p)",
    alert=4,
)
