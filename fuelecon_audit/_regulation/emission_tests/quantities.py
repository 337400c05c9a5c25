"""What is checked of a test. Its fuel's plugin gives the formulas."""

import attrs

from ..._model.quantities import Measure, Quantity
from ..bags.codes import BAG_DIFFERS
from ..measures import CO2, CREE, MILES, MPG
from . import codes

TEST_MPG = Quantity("mpg", "fuel economy", MPG, code=codes.TEST_DIFFERS)
TEST_CREE = Quantity("cree", "CREE", CREE, code=codes.TEST_DIFFERS)
OPT_CREE = Quantity("opt_cree", "Opt-CREE", CREE, code=codes.TEST_DIFFERS)
TEST_VALUES = {each.name: each for each in (TEST_MPG, TEST_CREE, OPT_CREE)}

LABEL_CO2 = Quantity("label_co2", "CO2 for the label", CO2)
"""Nobody reports it for a test, but averages need it. It is left unrounded."""

TEST_RANGE = Quantity("range", "range", MILES, code=codes.TEST_DIFFERS)
TEST_CONSUMPTION = Quantity("consumption", "consumption")

PHASES = Quantity(
    "phases",
    "test against its phases",
    code=codes.WEIGHTING_DIFFERS,
    column="co2",
    fails="does not follow from its own phases",
    cross_check=True,
)
MPG_OF_PHASES = attrs.evolve(PHASES, column=TEST_MPG.column, code="")
AGAINST_BAGS = Quantity(
    "bags",
    "emission against its bags",
    Measure(favored=-1),
    code=BAG_DIFFERS,
    fails="does not follow from its own bags",
    cross_check=True,
    since="0.3.0",
)
CONFIRMATION = Quantity("confirmation", "confirmatory test", Measure("mpg"), cross_check=True)

# A vehicle's FTP and HFET together. They stand on a test's row, and are checked with the vehicle.
COMBINED_MPG = Quantity("combined_mpg", "combined fuel economy", MPG)
COMBINED_CREE = Quantity("combined_cree", "combined CREE", CREE)
