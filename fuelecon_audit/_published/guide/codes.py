"""The codes of notices about the Guide."""

from ..._model import rules
from ..._model.rules import Codes

CODES = Codes()

INFERRED = CODES.add(
    "FE519",
    "Prices or rating bins were inferred from the Guide",
    "EPA announces them outside the regulation, so the Guide's rows were screened against the "
    "figures that most of them agree on.",
    "To have costs and ratings recomputed, give the tables fuel_prices and label_years.",
    rules.OURS,
)
LITMUS_LEAD = CODES.add(
    "FE521",
    "A derived label's test group has a vehicle that fails the litmus test",
    "It is a lead and no finding: the list does not say which tests were the official ones.",
    "Ask which vehicle's tests allowed the derived method.",
    "40 CFR 600.115-11",
)

IN_DOUBT = CODES.add(
    "FE529",
    "A price or a rating's threshold that was inferred is in doubt",
    "Many rows of several manufacturers contradict it, so EPA may have had more than one. Those "
    "rows are not checked.",
    "To have them recomputed, give the tables fuel_prices and label_years.",
    rules.OURS,
    alert=5,
)
NO_YEAR = CODES.add(
    "FE560",
    "A Guide's model year cannot be read",
    "The derived method's coefficients change with the year, so such values are not checked.",
    "Give the year in a column headed Model Year.",
    rules.OURS,
    alert=5,
)
