"""What a finding code is, and the codes that any topic can give. Each topic adds its own."""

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


@attrs.frozen
class Codes:
    """`fuelecon-audit rule` and the manual's list are both made from these."""

    rules: dict[str, Rule] = attrs.field(factory=dict)
    alerts: dict[str, int] = attrs.field(factory=dict)
    """The codes whose notices belong on page one, each with its rank there."""

    def add(
        self, code: str, title: str, why: str, action: str, citation: str = "", alert: int = 0
    ) -> str:
        self.rules[code] = Rule(code, title, why, action, citation or "This project's input rules")
        if alert:
            self.alerts[code] = alert
        return code


CODES = Codes()
OURS = "This project's own screen; not an EPA limit"


# FE1xx: a value was recomputed.
WITHIN_ROUNDING = CODES.add(
    "FE102",
    "A value differs, but only by rounding",
    "It is not the regulation's result, but rounding at another point gives it.",
    "Nothing, unless the cause recurs. Round inputs first, and round ties to even.",
    "40 CFR 600.113-12(g), 1065.20(e)",
)
PERMITTED = CODES.add(
    "FE103",
    "A value differs in a way that the regulation allows",
    "The regulation leaves the manufacturer a choice, such as lowering a label voluntarily.",
    "Confirm that the manufacturer qualifies for the choice that the message names.",
    "40 CFR 600.210-12(a), 600.113-12(g)(2)(iv) and (n)",
)
COMPUTED = CODES.add(
    "FE104",
    "A value was computed, with nothing to compare it with",
    "The submission reports no such value.",
    "Nothing. Fill in the reported_ column to have it audited.",
    "40 CFR Part 600",
)

# FE2xx: a value was screened, or set beside another.
PLAUSIBLE = CODES.add(
    "FE201",
    "A value passed a screen",
    "An input is missing, so the value was only compared with a range. It is not verified.",
    "To have it recomputed, supply the columns that the message names.",
    OURS,
)
OUT_OF_RANGE = CODES.add(
    "FE202",
    "A value is outside the screening range",
    "No usual value of the missing inputs gives it. That is a reason to ask, not proof.",
    "Obtain the inputs that the message names, and audit again.",
    OURS,
)
INCONSISTENT = CODES.add(
    "FE207",
    "A value does not fit the others of its record",
    "A label's mpg, CO2 and cost all describe one vehicle, so each bounds the others.",
    "Ask how the value was reached. The message says which others it was set against.",
    OURS,
)

CLAIM = CODES.add(
    "FE210",
    "A claim needs confirming",
    "An approval, exemption, credit or election changes a result, and arithmetic cannot prove it.",
    "Obtain the document that the message names, and then accept or reject the claim.",
    "40 CFR Part 600",
)
CLAIM_BEYOND_LIMIT = CODES.add(
    "FE211",
    "A claim is beyond its limit",
    "It is a discrepancy where the law sets the limit, and implausible where our screen does.",
    "Correct it, or obtain the document that the message names.",
    "40 CFR Part 600",
)

# FE3xx: a value was not checked.
MISSING_INPUT = CODES.add(
    "FE301",
    "An input is missing",
    "A missing input is never taken as zero, unless the regulation says so.",
    "Supply the columns that the message names.",
)
PLACEHOLDER = CODES.add(
    "FE302",
    "A placeholder stands for the result",
    "Numbers such as 999 and 9999.9999999 mean that no result was recorded.",
    "Obtain the real value.",
)
NO_PLUGIN = CODES.add(
    "FE303",
    "No plugin handles the fuel",
    "Each fuel's equations come from a plugin, and none claims this name or code.",
    "Correct the name, or install the fuel's plugin. `fuelecon-audit plugins` lists the names.",
    "40 CFR 600.113-12(p)",
)
NO_EQUATION = CODES.add(
    "FE304",
    "There is no equation for the value",
    "The edition has none for this fuel, or it rests on a procedure that EPA sets case by case.",
    "Choose another edition, or check the value by hand.",
    "40 CFR 600.113",
)
PLUGIN_FAILED = CODES.add(
    "FE305",
    "A plugin failed",
    "It did not load, raised an error or gave an unusable answer. Other fuels are not affected.",
    "Run `fuelecon-audit plugin check` on the fuel, and send the result to the plugin's author.",
    alert=3,
)
RESTS_ON_UNKNOWN = CODES.add(
    "FE308",
    "The value rests on figures that the submission cannot give",
    "Examples are a hybrid's unlisted fourth bag, an untested base level and an unusable test.",
    "Obtain or correct what the message names.",
)
NOT_READ = CODES.add(
    "FE309",
    "Part of a file holds numbers, and was not read",
    "It is not under a header that the auditor knows, so a wrong value in it would go unseen.",
    "Do what the message says, or remove the part if it is not data.",
)
CELL_NOT_READ = CODES.add(
    "FE330",
    "A cell cannot be used, and may hide a condition",
    "No value rests on it, but a comparison by date, cycle or mileage is not made without it.",
    "Correct the cell that the message names.",
)
UNOWNED = CODES.add(
    "FE331",
    "Rows of no clear manufacturer were left out",
    "The audit was limited to one manufacturer, and these rows may be that one's.",
    "Fill in their manufacturer, or audit without --manufacturer.",
)

# FE4xx: a row is wrong in itself.
BAD_CELL = CODES.add(
    "FE401",
    "A cell cannot be used",
    "It holds text for a number, an error, an impossible or ambiguous value, or a wrong unit.",
    "Correct the cell that the message names. Only the checks that need it are lost.",
)
CONFLICT = CODES.add(
    "FE402",
    "One thing is given twice, with different values",
    "The auditor does not choose between them.",
    "Remove or rename one of the rows or columns that the message names.",
)
BAD_REFERENCE = CODES.add(
    "FE403",
    "A reference leads nowhere",
    "The batch, test or vehicle that the cell names is not in the submission, or does not fit.",
    "Correct the name, or add the missing row or file.",
)
BAD_ROW = CODES.add(
    "FE404",
    "A row does not line up with the header",
    "With cells added or cut off, values may stand in the wrong columns.",
    "Put quotes around cells that hold the separator, or export the file again.",
)
IMPOSSIBLE = CODES.add(
    "FE405",
    "The inputs cannot all be true",
    "Each is possible alone, but together they make no sense, or divide by zero.",
    "Check the inputs that the message names against their source.",
)
WHOSE = CODES.add(
    "FE406",
    "It is unclear whose a row is",
    "Its manufacturer is blank or nearly matches another, and that decides what it is counted in.",
    "Fill in the manufacturer, spelled as on the other rows.",
)
INVALIDATING = frozenset({BAD_CELL, CONFLICT, BAD_REFERENCE, BAD_ROW, IMPOSSIBLE, WHOSE})

# FE5xx: how a file was read, and the conditions of the law.
SKIPPED = CODES.add(
    "FE501",
    "Part of a file was skipped",
    "A sheet, a note or a totals row is not part of a table that the auditor knows.",
    "If it holds data to audit, give it the headers of one of the tables.",
)
UNKNOWN_COLUMN = CODES.add(
    "FE502",
    "A column is not known",
    "Its values were not used.",
    "If it is an input, rename it. The message suggests the nearest name.",
)
READING = CODES.add(
    "FE503",
    "A file was read on an assumption",
    "Its encoding or its layout left room for doubt.",
    "Confirm the assumption that the message states.",
)
REPEATS = CODES.add(
    "FE504",
    "Rows repeat a record",
    "They agree with an earlier row, so the record is checked once.",
    "Nothing. EPA's lists repeat a test for each model and aftertreatment device.",
)
UNUSED_BAD_CELL = CODES.add(
    "FE505",
    "A cell of one of EPA's files cannot be used, but no value rests on it",
    "It is treated as blank. A comparison that would have used it, by date or cycle, is not made.",
    "Nothing. In a manufacturer's own table such a cell is a gap, FE330.",
)


BACKGROUND = CODES.add(
    "FE530",
    "A condition is not met, but no submitted value rests on it",
    "Nothing is reported from this data, or EPA has published it and so has accepted it.",
    "Nothing yet. It becomes an item once a reported value rests on it.",
    "40 CFR Part 600",
    alert=5,
)
SPELLED_TWO_WAYS = CODES.add(
    "FE517",
    "One name seems to be spelled in two ways",
    "Names must agree exactly, so the two are taken as different records.",
    "If they are one, spell them alike and audit again.",
    alert=5,
)
