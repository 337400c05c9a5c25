"""One cause behind many values."""

import pytest

from support import APPENDIX, DIESEL, cells, notices, run, write_csv


@pytest.mark.parametrize(
    ("alike", "others", "said"), [(3, 0, False), (4, 0, True), (4, 12, True), (4, 13, False)]
)
def test_one_cause_behind_many_values_is_a_pattern(alike, others, said):
    reports = ["27.7"] * alike + ["35.5"] * others
    rows = [
        APPENDIX | {"test_id": n, "manufacturer": "A", "reported_mpg": mpg}
        for n, mpg in enumerate(reports)
    ]
    elsewhere = APPENDIX | cells("manufacturer=B reported_mpg=27.7")
    patterns = notices(run(*rows, elsewhere), "FE511")
    assert [f"{alike} values from A" in text for text in patterns] == [True] * said


def truncation(low, high):
    """Combined CO2 values that lie a gram below, or a gram above, the rounded 55/45 average."""
    rows = []
    for n in range(low + high):
        # 0.55 x 401 + 0.45 x 300 = 355.55, and 0.55 x 400 + 0.45 x 301 = 355.45
        city, highway, combined = (401, 300, 355) if n < low else (400, 301, 356)
        names = ("City", "Hwy", "Comb")
        grams = (each + 20 * n for each in (city, highway, combined))
        row = {
            f"{name} CO2 Rounded Adjusted": each for name, each in zip(names, grams, strict=True)
        }
        rows.append(
            row | {"Carline": n, "City Unadj FE - Conventional Fuel": "", "Calc Approach Desc": ""}
        )
    return run(guide=rows)


@pytest.mark.parametrize(
    ("low", "high", "said"), [(4, 4, False), (12, 12, False), (4, 0, False), (12, 0, True)]
)
def test_a_pattern_of_rounding_must_beat_chance(low, high, said):
    assert bool(notices(truncation(low, high), "FE511")) is said


def test_a_pattern_that_needs_no_action_stays_off_page_one(cli):
    rows = [
        DIESEL | {"test_id": grams, "co2": grams, "reported_mpg": f"{2778 / 0.273 / grams:.3f}"}
        for grams in range(300, 360, 10)
    ]
    done = cli("audit", write_csv("t.csv", [*rows, APPENDIX | {"reported_mpg": "35.5"}]))
    assert done.words.index("1 problem needs") < done.words.index("None of them needs action")
