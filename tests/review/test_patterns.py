"""One cause behind many values."""

import pytest

from support import APPENDIX, cells, notices, run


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
