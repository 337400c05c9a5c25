"""The codes of findings and notices about 5-cycle values and methods."""

from ..._model.rules import Codes

CODES = Codes()

LABEL_DIFFERS = CODES.add(
    "FE107",
    "A 5-cycle, average or label value is outside the rounding band",
    "The values that it is made from do not give it.",
    "Follow the worked calculation to the step where the manufacturer's figures part from it.",
    "40 CFR 600.114, 600.206 to 600.210, 600.311, 600.513",
)
METHOD_NOT_ALLOWED = CODES.add(
    "FE108",
    "The label method is one that the litmus test rules out",
    "The test group's own 5-cycle result falls too far below the derived one, or mixes fuels.",
    "Use the method that the message names, or set litmus_exempt if an exemption applies.",
    "40 CFR 600.115-11",
)


NO_LITMUS_TEST = CODES.add(
    "FE513",
    "The litmus test that allows a label's method is missing",
    "A test group may use the derived method only if its own five tests come near enough to it.",
    "Supply all five tests of a vehicle in the test group, or set litmus_exempt if it is exempt.",
    "40 CFR 600.115-11",
)
MIXED_METHODS = CODES.add(
    "FE516",
    "City and highway use different methods, though both pass the litmus test",
    "A test group that meets both criteria is to use one method for both values.",
    "Confirm the method, or use the derived or the full method for both.",
    "40 CFR 600.114-12(b)(2), 600.210-12(d)",
)
