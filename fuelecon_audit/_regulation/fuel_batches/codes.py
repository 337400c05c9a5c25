"""The codes of findings and notices about batches of fuel."""

from ..._model.rules import Codes

CODES = Codes()

PROPERTY_DIFFERS = CODES.add(
    "FE105",
    "A stated fuel property disagrees with the analysis",
    "Tests are recomputed with the stated property, so an error in it reaches all of them.",
    "Compare both with the laboratory's certificate, then audit the batch's tests again.",
    "40 CFR 600.113-12(f)",
)
