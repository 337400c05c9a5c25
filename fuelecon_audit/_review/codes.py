"""The codes of findings and notices about the review as a whole."""

from .._model.rules import Codes

CODES = Codes()

# No audit gives this one, but stored reports cite it, and their readers look it up.
RETIRED_PATTERN = CODES.add(
    "FE511",
    "One cause explains many of a manufacturer's values",
    "Only reports of 0.3.0 and before have this notice. Such values are now one problem.",
    "Raise it once, and ask for every value to be recalculated.",
)
RETIRED_SCOPE = CODES.add(
    "FE522",
    "Some values belong to no manufacturer, and are outside the scope",
    "Only reports of 0.3.0 and before have this notice. Such rows are now a gap, FE331.",
    "Fill in their manufacturer, or audit without --manufacturer.",
)
RETIRED_FACTOR = CODES.add(
    "FE525",
    "A label rests on an adjustment factor that could not be verified",
    "Reports before 0.4.0 have this notice. The factor is a claim.",
    "Ask for the approval or the data.",
    "40 CFR 600.210-12(d)(3)",
)
RETIRED_NOTICES = frozenset({
    "FE205", "FE505", "FE506", "FE507", "FE508", "FE509", RETIRED_PATTERN, "FE513", "FE515",
    "FE516", "FE517", "FE518", "FE520", RETIRED_SCOPE, "FE523", "FE524", RETIRED_FACTOR, "FE526",
    "FE528",
})  # fmt: skip
"""Earlier releases gave these codes as notices. What they said is now an item."""

DISPOSITION_UNUSED = CODES.add(
    "FE512",
    "A reviewer's decision was not applied",
    "It matches no finding, or the values have changed since it was made.",
    "Review the finding again, or remove the decision.",
)
UNQUESTIONED_CHANGE = CODES.add(
    "FE523",
    "Something changed since the earlier audit, and no result is better for it",
    "A record was changed, added or removed, or a reported value changed and was checked again.",
    "Nothing. A change that improves a result is an amendment, FE220.",
    alert=2,
)
AMENDED = CODES.add(
    "FE220",
    "Evidence changed since the earlier audit, in the manufacturer's favor",
    "A test that has run has one result, so a person must see the change and accept it.",
    "Ask for the original record, and accept or reject the amendment.",
)
NOT_COMPARED = CODES.add(
    "FE221",
    "The earlier audit did not cover this manufacturer",
    "Its findings and its evidence may have changed unseen.",
    "Give --previous an audit that covered it, or accept this as its first round.",
)
LEFT_BEHIND = CODES.add(
    "FE531",
    "An earlier audit covered a manufacturer that has no rows in this one",
    "One manufacturer's history is kept out of another's documents.",
    "Nothing here. That manufacturer's own review goes on from the earlier audit.",
    alert=1,
)

LEFT_OUT = CODES.add(
    "FE527",
    "A file of the review was left out",
    "A folder may hold the reports and decisions of its own review, which are not audited.",
    "Nothing, unless it holds data. Then save that data in a file of its own.",
)
