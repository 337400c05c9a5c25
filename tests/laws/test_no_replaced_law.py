"""By default, no verdict rests on a text that was replaced, except a reported CO2 value's.

Each replaced text's figures are spoiled in turn, and every other verdict must stay as it was.
"""

import copy
from decimal import Decimal

import pytest
from changes import differences, verdicts

import lawful
from fuelecon_audit import audit
from fuelecon_audit._model.law import TEXTS, Law, Subject
from fuelecon_audit._regulation.fleets import coefficients

REPLACING = [text for text in TEXTS if not text.applies]
CO2_VALUES = (
    "target_co2", "co2_standard", "co2_credits", "total_co2_credits", "approved_co2_standard",
    "other_credits",
)  # fmt: skip
MORE = Decimal("1.2")


def spoil_tables(*tables):
    def spoil(patch, year):
        for table in tables:
            patch.setitem(table, year, {name: each * MORE for name, each in table[year].items()})

    return spoil


def spoil_factor(patch, year):
    text = Law().last_applied(Subject.EQUIVALENCY_FACTOR, year)
    patch.setattr(type(text), "__setattr__", object.__setattr__)
    patch.setattr(text, "figure", text.figure / 2)


SPOIL = {
    Subject.CAFE_STANDARDS: spoil_tables(coefficients.CAR_MPG, coefficients.TRUCK_MPG),
    Subject.CO2_STANDARDS: spoil_tables(coefficients.CAR_CO2, coefficients.TRUCK_CO2),
    Subject.EQUIVALENCY_FACTOR: spoil_factor,
}


def submissions(year):
    """With all that a fleet reports, and with none of it. Neither gives a figure of the law."""
    tables = lawful.generate(0, [lawful.electrified.electric], year=2024)
    del tables["target_curves"]
    for row in (row for rows in tables.values() for row in rows):
        row.pop("pef", None)
        if "model_year" in row:
            row["model_year"] = year
    yield tables
    bare = copy.deepcopy(tables)
    del bare["fleets"]
    for row in bare["production"]:
        del row["reported_target_mpg"], row["reported_target_co2"]
    yield bare


def judged(tables, **options):
    result = audit(tables=tables, **options)
    reported = {(c.id, c.quantity) for c in result.checks if c.reported is not None}
    exempt = {name for name in reported if name[1] in CO2_VALUES}
    return {name: each for name, each in verdicts(result).items() if name not in exempt}


@pytest.mark.parametrize("text", REPLACING, ids=lambda text: text.subject.name)
def test_no_default_verdict_rests_on_a_replaced_text(text):
    felt_when_pinned = []
    for year in (text.first_year, 2027):
        for tables in submissions(year):
            default, pinned = judged(tables), judged(tables, edition="2024")
            with pytest.MonkeyPatch.context() as patch:
                SPOIL[text.subject](patch, year)
                assert not differences(judged(tables), default)
                felt_when_pinned += differences(judged(tables, edition="2024"), pinned)
    assert felt_when_pinned, "Nothing rested on the figures, so the law was not put to the test."
