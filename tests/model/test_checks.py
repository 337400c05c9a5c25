import attrs
import pytest

from fuelecon_audit import Check
from support import APPENDIX, one


@pytest.mark.parametrize(("reported", "status"), [("27.9", "match"), ("29.7", "discrepancy")])
def test_every_verdict_is_a_check_that_cannot_be_changed(reported, status):
    check = one(APPENDIX, reported_mpg=reported)
    assert (type(check), check.status) == (Check, status)
    with pytest.raises(attrs.exceptions.FrozenInstanceError):
        check.status = "permitted"
