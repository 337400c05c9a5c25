"""The codes of conditions that are broken, or that could not be judged."""

from ..._model import rules
from ..._model.rules import Codes

CODES = Codes()
FORMER_FUEL = CODES.add(
    "FE115",
    "A test is on a fuel that its model year may no longer allow",
    "New tests use E10 from model year 2027, and data on E0 may be carried over through 2029.",
    "Give the date of a test that was carried over. Otherwise test again, or correct the fuel or "
    "the model year.",
    "40 CFR 600.101(c), 600.117(b)",
)
ANOTHERS_APPROVAL = CODES.add(
    "FE212",
    "A fuel or method was approved for another manufacturer",
    "EPA grants its approval to the manufacturer that asked for it.",
    "Ask for this manufacturer's own approval.",
    "40 CFR 600.113-12(p)",
)
UNPAIRED = CODES.add(
    "FE213",
    "Two tests of one vehicle are 3% apart, and neither says that it confirms the other",
    "If one is a confirmatory test, a retest is due.",
    "Fill in confirms, or say why the tests differ.",
    "40 CFR 600.008(b)(3)",
)
BEYOND_BELIEF = CODES.add(
    "FE214",
    "A measurement beneath a label or a fleet could hardly be true",
    "It is far beyond any vehicle in EPA's Guides, or contradicts another of the same test.",
    "Compare it with the laboratory's record.",
    rules.OURS,
)
NOT_COUNTED = CODES.add(
    "FE215",
    "A test or a model type counts in no average, because of its fuel or its category",
    "Leaving out a poorer one raises a label or a CAFE.",
    "Correct the cell that the message names.",
    "40 CFR 600.208-12, 600.510-12",
)
WEIGHT_AT_ODDS = CODES.add(
    "FE407",
    "A weight is not the one that was tested",
    "The weight class decides the base level, and earns a credit in the tax and the CAFE of cars.",
    "Correct the weight in whichever table is wrong.",
    "40 CFR 600.002, 600.513-08(a)(2)",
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
ODD_DISTANCE = CODES.add(
    "FE508",
    "A distance is far from the cycle's length",
    "It is more than 5% from nominal, which suggests kilometers or another phase's distance.",
    "Check the distance and its unit.",
    rules.OURS,
)
NOT_APPROVED = CODES.add(
    "FE509",
    "A third-party plugin answered without a fitting approval",
    "Other fuels and methods need EPA's advance approval.",
    "Ask for the approval, and check the model years that it covers.",
    "40 CFR 600.113-12(p)",
)
HIGH_MILEAGE = CODES.add(
    "FE515",
    "A test vehicle has more than 10,000 miles",
    "Its results cannot be used for fuel economy, unless an exception applies.",
    "Check the odometer reading and its unit. For a certification vehicle, set "
    "emission_data_vehicle.",
    "40 CFR 600.007(a) and (b)",
)
STATED_AT_ODDS = CODES.add(
    "FE524",
    "A model type is stated with more than one mpg",
    "A model type has one mpg, whatever its footprints.",
    "Ask for its tests. The fleet's averages take the values as they are stated.",
    "40 CFR 600.510-12(b)(2)",
)
FAR_FROM_SALES = CODES.add(
    "FE526",
    "A model type's production does not fit the sales that it is averaged by",
    "The year-end report weights tests by actual production, and a label by projected sales.",
    "Give actual_production on its rows of sales, so that it adds up to the production.",
    "40 CFR 600.510-12(b)(2)(ii)",
)
UNLIKE_TARGETS = CODES.add(
    "FE528",
    "One vehicle ran its FTP and its HFET on different road loads",
    "A vehicle configuration has one road load, and its two results are combined.",
    "Ask which coefficients are the vehicle's, or give each load a configuration of its own.",
    rules.OURS,
)
REPEATED_COUNT = CODES.add(
    "FE520",
    "A row of sales or production is there twice",
    "It was counted once. If it stands for other vehicles, they are missing from an average.",
    "Delete the second row, or add its vehicles to the first.",
    "40 CFR 600.208-12(a)(3), 600.510-12(c)(2)",
)
