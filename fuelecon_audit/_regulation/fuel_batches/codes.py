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
OFF_SPECIFICATION = CODES.add(
    "FE506",
    "A fuel is outside its specification or its usual range",
    "A result on such a fuel may not be an official one, or the figure may be mistyped.",
    "Compare it with the laboratory's certificate.",
    "40 CFR 86.113, 1065 subpart H",
)
STALE_SAMPLE = CODES.add(
    "FE507",
    "A test is not covered by its batch's sample",
    "The fuel must be sampled after each delivery, and again each month.",
    "Ask for the sample that covers the test, or for EPA's leave to sample less often.",
    "40 CFR 600.113-12(f)(1)",
)
