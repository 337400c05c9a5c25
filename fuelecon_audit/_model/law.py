"""The law as dated data. A change of rule is one more row of `TEXTS`."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from enum import StrEnum
from functools import cache

import attrs

from .version import release


class Subject(StrEnum):
    MASSES = "Grams from bags"
    CAFE_STANDARDS = "Fuel economy standards"
    CO2_STANDARDS = "CO2 standards and credits"
    EQUIVALENCY_FACTOR = "Petroleum equivalency factor"


@attrs.frozen(eq=False)
class Text:
    """For the model years that it covers, it replaces every row above it on the same subject."""

    subject: Subject
    citation: str
    first_year: int | None = None
    last_year: int | None = None
    since: date | None = attrs.field(default=None, kw_only=True)
    """When it took effect. The oldest text that we hold has no date."""
    applies: bool = attrs.field(default=True, kw_only=True)
    """False for a repeal, and for a text whose figures we have from no primary source."""
    figure: Decimal | None = attrs.field(default=None, kw_only=True)
    added_in: str = attrs.field(default="0.1.0", kw_only=True)
    """The first release that followed it. A stored report is repeated under what its own knew."""
    treatment: str = attrs.field(kw_only=True)
    """What the audit does under it, for the manual."""

    def covers(self, model_year: int) -> bool:
        return (self.first_year or model_year) <= model_year <= (self.last_year or model_year)


PART_86 = Text(Subject.MASSES, "40 CFR 86.144-94", treatment="Recomputed.")
PART_1066 = Text(
    Subject.MASSES, "40 CFR Part 1066", 2022, added_in="0.4.0",
    treatment="Recomputed. In any year, a value that the other method gives is `permitted`.",
)  # fmt: skip

TEXTS = (
    PART_86,
    PART_1066,
    Text(
        Subject.CAFE_STANDARDS, "49 CFR 531.5 and 533.5, as amended in 2024", 2012, 2031,
        treatment="Targets, standards and credits are recomputed.",
    ),
    Text(
        Subject.CAFE_STANDARDS, "NHTSA's rule of September 2026 (91 FR 61988)", 2022, 2031,
        since=date(2026, 11, 30), applies=False, added_in="0.4.0",
        treatment="We have its coefficients from no primary source. Without `target_curves`, a "
        "target, a standard or a credit is a gap, which says whether it equals the former text's.",
    ),
    Text(
        Subject.CO2_STANDARDS, "40 CFR 86.1818-12 and 86.1865-12, as amended in 2024", 2012,
        treatment="Targets, standards and credits are recomputed.",
    ),
    Text(
        Subject.CO2_STANDARDS, "EPA's rescission of 2026 (91 FR 7686)", 2012,
        since=date(2026, 4, 20), applies=False, added_in="0.4.0",
        treatment="No standard, shortfall or credit is given. One that is reported is checked "
        "under the last text that had it, and says so.",
    ),
    Text(
        Subject.EQUIVALENCY_FACTOR, "10 CFR 474.3, as issued in 2000", figure=Decimal(82_049),
        treatment="A blank `pef` means 82,049 Wh per gallon.",
    ),
    Text(
        Subject.EQUIVALENCY_FACTOR, "DOE's interim rule of February 2026 (FR Doc. 2026-03300)",
        2026, since=date(2026, 2, 19), applies=False, figure=Decimal(12_307), added_in="0.4.0",
        treatment="Its 12,307 and its model years are from no primary source, so no factor is "
        "assumed. A CAFE that turns on a blank `pef` is a gap, which shows each result.",
    ),
)  # fmt: skip

# The day as of which each edition of 600.113 pins the other texts. An older one pins the oldest.
_PINNED_ON = {"2024": date(2024, 12, 31), "2026": date(2026, 6, 30)}


@attrs.frozen(eq=False)
class Law:
    """The texts that one audit follows."""

    texts: Sequence[Text] = TEXTS

    def text(self, subject: Subject, model_year: int) -> Text | None:
        """Return the one that governs, if any does."""
        return next(reversed(self._covering(subject, model_year)), None)

    def last_applied(self, subject: Subject, model_year: int) -> Text | None:
        """Return the latest one under which a value can be calculated, though it was replaced."""
        return next((t for t in reversed(self._covering(subject, model_year)) if t.applies), None)

    def displacing(self, subject: Subject, model_year: int) -> Text | None:
        """Return the text that governs, if it leaves nothing to calculate by."""
        text = self.text(subject, model_year)
        return text if text and not text.applies else None

    def _covering(self, subject: Subject, model_year: int) -> list[Text]:
        return [t for t in self.texts if t.subject is subject and t.covers(model_year)]

    def on(self, day: date) -> Law:
        return Law([text for text in self.texts if text.since is None or text.since <= day])

    def without(self, text: Text) -> Law:
        return Law([each for each in self.texts if each is not text])

    def as_published(self, model_year: int) -> Law:
        """EPA's own files keep the texts that were in force when their model year began."""
        return self.on(date(model_year, 1, 1))


@cache
def law_for(edition: str | None, version: str) -> Law:
    """Return what is in force, or what an edition pins, as far as that version knew it."""
    known = Law([text for text in TEXTS if release(text.added_in) <= release(version)])
    return known.on(_PINNED_ON.get(edition, date.min)) if edition else known
