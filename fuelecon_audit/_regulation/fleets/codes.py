"""The codes of findings and notices about fleets."""

from ..._model import rules
from ..._model.rules import Codes

CODES = Codes()

FLEET_DIFFERS = CODES.add(
    "FE110",
    "A value of the year-end report differs from the recomputed one",
    "A footprint, a target, an average, a standard or a credit does not follow from its inputs.",
    "Correct it, or supply the approved standard, factor or credit that it rests on.",
    "40 CFR 600.510-12",
)
INCOMPLETE = CODES.add(
    "FE520",
    "A model type is missing from its fleet, or is counted twice",
    "A fleet's average must count each vehicle that was produced, once.",
    "Add or remove its row of production. For one that was never built, give a production of 0.",
    "40 CFR 600.510-12(c)(2)",
    alert=1,
)
STATED_AT_ODDS = CODES.add(
    "FE524",
    "A model type's stated values do not fit each other",
    "A model type has one mpg and one CREE, and on gasoline or diesel each implies the other.",
    "Ask for its tests. The fleet's averages take the values as they are stated.",
    rules.OURS,
    alert=1,
)


FAR_FROM_SALES = CODES.add(
    "FE526",
    "A model type's production is far from the sales that it is averaged by",
    "The year-end report weights tests by actual production, and a label by projected sales.",
    "Give actual_production on its rows of sales.",
    "40 CFR 600.510-12(b)(2)(ii)",
    alert=4,
)
