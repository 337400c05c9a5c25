"""The codes of findings and notices about single tests."""

from ..._model import rules
from ..._model.rules import Codes

CODES = Codes()

TEST_DIFFERS = CODES.add(
    "FE101",
    "A test's value is outside the rounding band",
    "No rounding of the submitted inputs gives the reported mpg or CREE.",
    "Compare the worked calculation with the manufacturer's; correct the value or its inputs. "
    "If the mpg is low by over 1%, ask for the odometer reading.",
    "40 CFR 600.113-12(g) to (o)",
)
WEIGHTING_DIFFERS = CODES.add(
    "FE106",
    "A weighted emission disagrees with its phases",
    "The phases' masses and distances do not give the g/mi value that the test uses.",
    "Check the order of the bags, their distances and the weighting factors.",
    "40 CFR 86.144-94, 1066.820",
)
UNLIKE_NEIGHBORS = CODES.add(
    "FE203",
    "A test's fuel factor is unlike its neighbors'",
    "Tests run close together share a batch of fuel, so they should imply the same properties.",
    "Obtain the batch's properties, or confirm that this test had a batch of its own.",
    rules.OURS,
)
UNLIKE_PHASES = CODES.add(
    "FE204",
    "A test's result is more than 2% from its own phases",
    "The phases, weighted by their nominal distances, should give nearly the same result.",
    "Check the order of the phases and whether one is missing; supply masses and distances.",
    rules.OURS,
)
RETEST_DUE = CODES.add(
    "FE205",
    "A confirmatory test differs by 3% or more",
    "The manufacturer must then retest the FTP or HFET, or accept the lowest result.",
    "Ask for the retest, or confirm that the value which the message names is the one used.",
    "40 CFR 600.008(b)(3)",
)
CONFIRMATION = CODES.add(
    "FE206",
    "A confirmatory test, beside the test that it repeats",
    "No retest is outstanding. For EPA's own tests the regulation sets no threshold.",
    "Accept the test that is official, or reject one of the agency's to record a disparity.",
    "40 CFR 600.008(a)(2), (b)",
)
OUR_DATA = CODES.add(
    "FE311",
    "One of the reviewer's own tests cannot be used",
    "It has a fault, lacks an input, or pairs with no vehicle. The manufacturer is not asked.",
    "Mend the confirmatory data.",
    "40 CFR 600.008(a)",
)
NO_OFFICIAL_RESULT = CODES.add(
    "FE312",
    "No official result has been chosen among EPA's tests",
    "The regulation averages several only when they are judged to agree.",
    "Accept the tests that represent the vehicle.",
    "40 CFR 600.008(a)(2)",
)
VEHICLE_REJECTED = CODES.add(
    "FE313",
    "The value rests on a vehicle that was rejected",
    "Four of the agency's tests on one cycle showed a disparity.",
    "Ask for the tests of another vehicle.",
    "40 CFR 600.008(a)(2)(v)",
)
ANALYTICALLY_DERIVED = CODES.add(
    "FE306",
    "The value was derived analytically",
    "It was adjusted from another vehicle's test, not calculated from this row's emissions.",
    "Review the derivation, which the list does not publish.",
    "40 CFR 600.006(e)",
)
PROCEDURE_NOT_COVERED = CODES.add(
    "FE307",
    "600.113 does not cover the test procedure",
    "Charge-depleting and multi-cycle tests have calculations of their own.",
    "Check the value by hand.",
    "40 CFR 600.116",
)
