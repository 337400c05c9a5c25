"""The codes of findings and notices about averages."""

from ..._model.rules import Codes

CODES = Codes()

NOT_AVERAGED = CODES.add(
    "FE514",
    "A tested vehicle counts in no average, or a model type has no label",
    "A submission may cover only some model types. Leaving out a poorer vehicle is a claim.",
    "Name the vehicle in the sales table, or confirm that its model type is not being submitted.",
    "40 CFR 600.206-12, 600.208-12",
    alert=5,
)
