"""The finding codes. `fuelecon-audit rule` and the manual's list are both made from this file."""

from __future__ import annotations

import attrs


@attrs.frozen
class Rule:
    """A stable code: what it means, why it matters, and what to do about it."""

    code: str
    title: str
    why: str
    action: str
    citation: str = ""


RULES: dict[str, Rule] = {}
_OURS = "This project's own screen; not an EPA limit"


def _rule(code: str, title: str, why: str, action: str, citation: str = "") -> str:
    RULES[code] = Rule(code, title, why, action, citation or "This project's input rules")
    return code


# FE1xx: a value was recomputed.
TEST_DIFFERS = _rule(
    "FE101",
    "A test's value is outside the rounding band",
    "No rounding of the submitted inputs gives the reported mpg or CREE.",
    "Compare the worked calculation with the manufacturer's; correct the value or its inputs. "
    "If the mpg is low by over 1%, ask whether it was adjusted for mileage under 600.006(g).",
    "40 CFR 600.113-12(g) to (o)",
)
WITHIN_ROUNDING = _rule(
    "FE102",
    "A value differs, but only by rounding",
    "It is not the regulation's result, but rounding at another point gives it.",
    "Nothing, unless the cause recurs. Round inputs first, and round ties to even.",
    "40 CFR 600.113-12(g), 1065.20(e)",
)
PERMITTED = _rule(
    "FE103",
    "A value differs in a way that the regulation allows",
    "The regulation leaves the manufacturer a choice, such as lowering a label voluntarily.",
    "Confirm that the manufacturer qualifies for the choice that the message names.",
    "40 CFR 600.210-12(a), 600.113-12(g)(2)(iv) and (n)",
)
COMPUTED = _rule(
    "FE104",
    "A value was computed, with nothing to compare it with",
    "The submission reports no such value.",
    "Nothing. Fill in the reported_ column to have it audited.",
    "40 CFR Part 600",
)
PROPERTY_DIFFERS = _rule(
    "FE105",
    "A stated fuel property disagrees with the analysis",
    "Tests are recomputed with the stated property, so an error in it reaches all of them.",
    "Compare both with the laboratory's certificate, then audit the batch's tests again.",
    "40 CFR 600.113-12(f)",
)
WEIGHTING_DIFFERS = _rule(
    "FE106",
    "A weighted emission disagrees with its phases",
    "The phases' masses and distances do not give the g/mi value that the test uses.",
    "Check the order of the bags, their distances and the weighting factors.",
    "40 CFR 86.144-94, 1066.820",
)
LABEL_DIFFERS = _rule(
    "FE107",
    "A 5-cycle, average or label value is outside the rounding band",
    "The values that it is made from do not give it.",
    "Follow the worked calculation to the step where the manufacturer's figures part from it.",
    "40 CFR 600.114, 600.206 to 600.210, 600.311, 600.513",
)
METHOD_NOT_ALLOWED = _rule(
    "FE108",
    "The label method is one that the litmus test rules out",
    "The vehicle's own 5-cycle result falls too far below the derived one.",
    "Use the method that the message names, or set litmus_exempt if an exemption applies.",
    "40 CFR 600.115-11",
)

# FE2xx: a value was screened, or set beside another.
PLAUSIBLE = _rule(
    "FE201",
    "A value passed a screen",
    "An input is missing, so the value was only compared with a range. It is not verified.",
    "To have it recomputed, supply the columns that the message names.",
    _OURS,
)
OUT_OF_RANGE = _rule(
    "FE202",
    "A value is outside the screening range",
    "No usual value of the missing inputs gives it. That is a reason to ask, not proof.",
    "Obtain the inputs that the message names, and audit again.",
    _OURS,
)
UNLIKE_NEIGHBOURS = _rule(
    "FE203",
    "A test's fuel factor is unlike its neighbours'",
    "Tests run close together share a batch of fuel, so they should imply the same properties.",
    "Obtain the batch's properties, or confirm that this test had a batch of its own.",
    _OURS,
)
UNLIKE_PHASES = _rule(
    "FE204",
    "A test's result is more than 2% from its own phases",
    "The phases, weighted by their nominal distances, should give nearly the same result.",
    "Check the order of the phases and whether one is missing; supply masses and distances.",
    _OURS,
)
RETEST_DUE = _rule(
    "FE205",
    "A confirmatory test differs by 3% or more",
    "The manufacturer must then retest the FTP or HFET, or accept the lowest result.",
    "Ask for the retest, or confirm that the value which the message names is the one used.",
    "40 CFR 600.008(b)(3)",
)
CONFIRMATION = _rule(
    "FE206",
    "A confirmatory test, beside the test that it repeats",
    "No retest is outstanding. For EPA's own tests the regulation sets no threshold.",
    "For an EPA test, judge whether the difference is a disparity.",
    "40 CFR 600.008(a)(2), (b)",
)

# FE3xx: a value was not checked.
MISSING_INPUT = _rule(
    "FE301",
    "An input is missing",
    "A missing input is never taken as zero, unless the regulation says so.",
    "FuelBatches the columns that the message names.",
)
PLACEHOLDER = _rule(
    "FE302",
    "A placeholder stands for the result",
    "Numbers such as 999 and 9999.9999999 mean that no result was recorded.",
    "Obtain the real value.",
)
NO_PLUGIN = _rule(
    "FE303",
    "No plugin handles the fuel",
    "Each fuel's equations come from a plugin, and none claims this name or code.",
    "Correct the name, or install the fuel's plugin. `fuelecon-audit plugins` lists the names.",
    "40 CFR 600.113-12(p)",
)
NO_EQUATION = _rule(
    "FE304",
    "There is no equation for the value",
    "The edition has none for this fuel, or it rests on a procedure that EPA sets case by case.",
    "Choose another edition, or check the value by hand.",
    "40 CFR 600.113",
)
PLUGIN_FAILED = _rule(
    "FE305",
    "A plugin failed",
    "It did not load, raised an error or gave an unusable answer. Other fuels are not affected.",
    "Run `fuelecon-audit plugin check` on the fuel, and send the result to the plugin's author.",
)
ANALYTICALLY_DERIVED = _rule(
    "FE306",
    "The value was derived analytically",
    "It was adjusted from another vehicle's test, not calculated from this row's emissions.",
    "Review the derivation, which the list does not publish.",
    "40 CFR 600.006(e)",
)
PROCEDURE_NOT_COVERED = _rule(
    "FE307",
    "600.113 does not cover the test procedure",
    "Charge-depleting and multi-cycle tests have calculations of their own.",
    "Check the value by hand.",
    "40 CFR 600.116",
)
RESTS_ON_UNKNOWN = _rule(
    "FE308",
    "The value rests on figures that the submission cannot give",
    "Examples are a hybrid's unlisted fourth bag, an untested base level and an unusable test.",
    "Obtain or correct what the message names.",
)

# FE4xx: a row is wrong in itself.
BAD_CELL = _rule(
    "FE401",
    "A cell cannot be used",
    "It holds text for a number, an error, an impossible or ambiguous value, or a wrong unit.",
    "Correct the cell that the message names. Only the checks that need it are lost.",
)
CONFLICT = _rule(
    "FE402",
    "One thing is given twice, with different values",
    "The auditor does not choose between them.",
    "Remove or rename one of the rows or columns that the message names.",
)
BAD_REFERENCE = _rule(
    "FE403",
    "A reference leads nowhere",
    "The batch, test or vehicle that the cell names is not in the submission, or does not fit.",
    "Correct the name, or add the missing row or file.",
)
BAD_ROW = _rule(
    "FE404",
    "A row does not line up with the header",
    "With cells added or cut off, values may stand in the wrong columns.",
    "Put quotes around cells that hold the separator, or export the file again.",
)
IMPOSSIBLE = _rule(
    "FE405",
    "The inputs cannot all be true",
    "Each is possible alone, but together they make no sense, or divide by zero.",
    "Check the inputs that the message names against their source.",
)

# FE5xx: notices, which never change the exit status.
SKIPPED = _rule(
    "FE501",
    "Part of a file was skipped",
    "A sheet, a footnote or a totals row is not part of a table that the auditor knows.",
    "If it holds data to audit, give it the headers of one of the tables.",
)
UNKNOWN_COLUMN = _rule(
    "FE502",
    "A column is not known",
    "Its values were not used.",
    "If it is an input, rename it. The message suggests the nearest name.",
)
READING = _rule(
    "FE503",
    "A file was read on an assumption",
    "Its encoding or its layout left room for doubt.",
    "Confirm the assumption that the message states.",
)
REPEATS = _rule(
    "FE504",
    "Rows repeat a record",
    "They agree with an earlier row, so the record is checked once.",
    "Nothing. EPA's lists repeat a test for each model and aftertreatment device.",
)
UNUSED_BAD_CELL = _rule(
    "FE505",
    "A cell cannot be used, but no value rests on it",
    "It is treated as blank. A comparison that would have used it, by date or cycle, is not made.",
    "Correct the cell that the message names.",
)
OFF_SPECIFICATION = _rule(
    "FE506",
    "A fuel is outside its specification or its usual range",
    "A result on such a fuel may not be an official one, or the figure may be mistyped.",
    "Compare it with the laboratory's certificate.",
    "40 CFR 86.113, 1065 subpart H",
)
SAMPLE_DATE = _rule(
    "FE507",
    "A test is not covered by its batch's sample",
    "The fuel must be sampled after each delivery, and again each month.",
    "Ask for the sample that covers the test, or for EPA's leave to sample less often.",
    "40 CFR 600.113-12(f)(1)",
)
ODD_DISTANCE = _rule(
    "FE508",
    "A distance is far from the cycle's length",
    "It is more than 5% from nominal, which suggests kilometres or another phase's distance.",
    "Check the distance and its unit.",
    _OURS,
)
THIRD_PARTY = _rule(
    "FE509",
    "A third-party plugin answered without a fitting approval",
    "Other fuels and methods need EPA's advance approval.",
    "Ask for the approval, and check the model years that it covers.",
    "40 CFR 600.113-12(p)",
)
ALTERNATE_METHOD = _rule(
    "FE510",
    "A fuel's method was replaced on request",
    "Its results come from the plugin that the user chose.",
    "Check that the approval covers these vehicles.",
    "40 CFR 600.113-12(p)",
)
PATTERN = _rule(
    "FE511",
    "One cause explains many of a manufacturer's values",
    "That points to one mistake in a spreadsheet or program, not to many separate ones.",
    "Raise it once, and ask for every value to be recalculated.",
    _OURS,
)
DISPOSITION_UNUSED = _rule(
    "FE512",
    "A reviewer's decision was not applied",
    "It matches no finding, or the values have changed since it was made.",
    "Review the finding again, or remove the decision.",
)
NOT_EVALUATED = _rule(
    "FE513",
    "A side condition could not be evaluated",
    "The data for it, such as all five tests for the litmus test, is not in the submission.",
    "FuelBatches what the message names, or check the condition by hand.",
)
NOT_AVERAGED = _rule(
    "FE514",
    "A tested vehicle counts in no average",
    "Leaving a vehicle's tests out of its model type can raise the label.",
    "Name the vehicle in the sales table, or confirm that its model type is not being submitted.",
    "40 CFR 600.206-12, 600.208-12",
)
