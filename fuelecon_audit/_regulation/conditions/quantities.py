"""Each condition, with what is said of it and asked for when it is not met."""

from ..._model import rules
from ..._model.quantities import Condition
from ..emission_tests.mileage import MOST_MILES
from . import codes

# The fuel.
_CERTIFICATE = "the laboratory's certificate of the fuel's analysis"
ANOTHER_FUEL = Condition(
    "fuel_identity", "fuel properties", code=codes.OFF_SPECIFICATION, citation=rules.OURS,
    fails="the fuel properties are not those of the fuel that is named",
    request=f"Correct the fuel or its properties, or send {_CERTIFICATE}.",
)  # fmt: skip
UNUSUAL = Condition(
    "fuel_identity", "fuel properties", code=codes.OFF_SPECIFICATION, citation=rules.OURS,
    fails="a fuel property is unusual", request=f"Send {_CERTIFICATE}.",
)  # fmt: skip
OFF_SPECIFICATION = Condition(
    "fuel_specification", "test fuel", code=codes.OFF_SPECIFICATION, citation="40 CFR 600.107-08",
    fails="the test fuel is outside its specification",
    request="Correct the analysis, test again on another batch, or send EPA's approval of it.",
)  # fmt: skip
OWN_SPECIFICATION = Condition(
    "fuel_specification", "test fuel", code=codes.OFF_SPECIFICATION, citation="40 CFR 600.107-08",
    fails="the test fuel has a specification of its own, which we do not hold",
    request=f"Send {_CERTIFICATE}, to show that the fuel meets its own specification.",
)  # fmt: skip
SAMPLE = Condition(
    "fuel_sample", "sample of the fuel", code=codes.STALE_SAMPLE,
    citation="40 CFR 600.113-12(f)(1)", fails="the fuel's sample does not cover every test",
    request="Send the fuel sample that covers each test, or EPA's leave to sample less often.",
)  # fmt: skip
TWO_ANALYSES = Condition(
    "fuel_analysis", "analysis of the fuel", code=codes.STALE_SAMPLE,
    citation="40 CFR 600.113-12(f)(1)", fails="one sample of fuel has two analyses",
    request="Give each batch of fuel one set of properties, or give each sample its date.",
)  # fmt: skip
_E10_FROM_2027 = "40 CFR 600.101(c), 600.117(b)"
FORMER_FUEL = Condition(
    "test_fuel", "test fuel", code=codes.FORMER_FUEL, citation=_E10_FROM_2027,
    fails="this test fuel is no longer allowed",
    request="Send tests on the fuel that is now required, or correct the fuel or the model year.",
)  # fmt: skip
CARRYOVER = Condition(
    "carryover", "carryover of the tests", code=codes.FORMER_FUEL, citation=_E10_FROM_2027,
    fails="nothing shows that the tests on the former fuel were carried over",
    request="Give the date of each test on the former fuel, to show that it was carried over.",
)  # fmt: skip

# The vehicle and its tests.
MILEAGE = Condition(
    "mileage", "mileage", code=codes.HIGH_MILEAGE, citation="40 CFR 600.007(b)(1)",
    fails=f"the vehicle had more than {MOST_MILES:,} miles",
    request="Correct the odometer reading, test another vehicle, or show that this is a "
    "certification vehicle, that its engine and drivetrain had fewer miles, or that an independent "
    "commercial importer brought it in.",
)  # fmt: skip
DISTANCE = Condition(
    "distance", "distance", code=codes.ODD_DISTANCE, citation=rules.OURS,
    fails="the distance is far from that of the cycle",
    request="Correct the distance driven, or send the dynamometer's record of it.",
)  # fmt: skip
ONE_LOAD = Condition(
    "one_road_load", "road load", code=codes.UNLIKE_TARGETS, citation=rules.OURS,
    fails="the FTP and the HFET ran on different target coefficients",
    request="Say which road load is the vehicle's, or give each load a configuration of its own.",
)  # fmt: skip
PAIRED = Condition(
    "repeat_tests", "repeated tests", code=codes.UNPAIRED, citation="40 CFR 600.008(b)(3)",
    fails="two tests on one cycle are 3% or more apart",
    request="Say which of two tests that are 3% or more apart confirms the other, or why they "
    "differ.",
)  # fmt: skip

# Approvals.
APPROVALS = "40 CFR 600.113-12(p)"
NOT_SHOWN = Condition(
    "fitting_approval", "approval of the method", code=codes.NOT_APPROVED, citation=APPROVALS,
    fails="no approval of the method is shown",
    request="Send EPA's approval of this fuel's method, for the model year of each test.",
)  # fmt: skip
OTHER_YEARS = Condition(
    "fitting_approval", "approval of the method", code=codes.NOT_APPROVED, citation=APPROVALS,
    fails="the approval of the method is for other model years",
    request="Correct the model year, or send EPA's approval for that year.",
)  # fmt: skip

# Agreement between tables.
_BY_PRODUCTION = "40 CFR 600.510-12(b)(2)(ii)"
WEIGHT = Condition(
    "tested_weight", "weight", code=codes.WEIGHT_AT_ODDS, citation="40 CFR 600.208-12(a)",
    fails="the weight does not agree with the other tables",
    request="Correct the weight in whichever table is wrong.",
)  # fmt: skip
FAR_FROM_SALES = Condition(
    "actual_production", "production", code=codes.FAR_FROM_SALES, citation=_BY_PRODUCTION,
    fails="the production is far from the projected sales",
    request="Give the actual production of each configuration, where the production is far from "
    "the projected sales.",
)  # fmt: skip
TWO_PRODUCTIONS = Condition(
    "actual_production", "production", code=codes.FAR_FROM_SALES, citation=_BY_PRODUCTION,
    fails="the production is not the sum of its configurations'",
    request="Correct the production in whichever table is wrong.",
)  # fmt: skip
PROJECTION = Condition(
    "projection", "projected sales", code=codes.FAR_FROM_SALES, citation="40 CFR 600.208-12(a)(3)",
    fails="the projected sales are far from what was built",
    request="Send the basis of each sales projection that is far from what was built.",
)  # fmt: skip
ONE_MPG = Condition(
    "one_mpg", "stated fuel economy", code=codes.STATED_AT_ODDS, citation="40 CFR 600.510-12(b)(2)",
    fails="the model type is stated with more than one mpg",
    request="Give each model type one fuel economy, or send the tests behind each figure.",
)  # fmt: skip
ONE_SPELLING = Condition(
    "spelling", "spelling", code=rules.SPELLED_TWO_WAYS, citation="40 CFR 600.206-12, 600.208-12",
    fails="one name seems to be spelled in two ways",
    request="Spell each name in one way, or confirm that the two are different records.",
)  # fmt: skip
COUNTED_ONCE = Condition(
    "repeated_row", "repeated row", code=codes.REPEATED_COUNT, citation="40 CFR 600.510-12(c)(2)",
    fails="a row of sales or production is there twice",
    request="Delete each repeated row of sales or production, or add its vehicles to the first.",
)  # fmt: skip
ONE_FUEL = Condition(
    "model_type_fuel", "fuel", code=codes.NOT_COUNTED, citation="40 CFR 600.208-12",
    fails="the tests and the model type are not on the same fuel",
    request="Correct the fuel of the tests, the sales or the label, so that every test counts.",
)  # fmt: skip
DIVIDED = Condition(
    "divided_cars", "category", code=codes.NOT_COUNTED, citation="40 CFR 600.511-08",
    fails="it counts in neither the domestic nor the imported cars",
    request="Say of each car whether it is domestic or imported.",
)  # fmt: skip

# Measurements that could not be true.
POSSIBLE = Condition(
    "possible_result", "result", code=codes.BEYOND_BELIEF, citation=rules.OURS,
    fails="a result is beyond what such a vehicle has achieved",
    request="Correct the figures that are beyond what such a vehicle has achieved, or send the "
    "laboratory's records of them.",
)  # fmt: skip
CONSISTENT = Condition(
    "consistent_energy", "use of energy", code=codes.BEYOND_BELIEF, citation=rules.OURS,
    fails="its measurements of energy, fuel and CO2 contradict each other",
    request="Correct the measurements of energy, fuel and CO2 that contradict each other.",
)  # fmt: skip

CONDITIONS = (
    ANOTHER_FUEL, OFF_SPECIFICATION, SAMPLE, TWO_ANALYSES, FORMER_FUEL, CARRYOVER, MILEAGE,
    DISTANCE, ONE_LOAD, PAIRED, NOT_SHOWN, WEIGHT, FAR_FROM_SALES,
    PROJECTION, ONE_MPG, ONE_SPELLING, COUNTED_ONCE, ONE_FUEL, DIVIDED, POSSIBLE, CONSISTENT,
)  # fmt: skip
"""One for each name."""
