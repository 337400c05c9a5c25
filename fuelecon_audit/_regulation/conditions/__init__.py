"""What the law requires of the data beneath a reported value: 40 CFR 600.007, 600.008, 600.113(f).

A value that follows from its inputs is still not verified if the law does not allow those inputs.
"""

from collections.abc import Iterator

from ..._engine.topics import Audit, Topic, when_given
from . import approvals, former_fuel, fuel, names, possible, repeats, vehicles
from .codes import CODES
from .quantities import CONDITIONS

_OF_TESTS = (fuel, former_fuel, vehicles, approvals, repeats, names, possible)
_OF_AVERAGES = ("contradictions", "membership", "unlabeled", "possible_averages")


def _check(audit: Audit) -> Iterator[object]:
    for part in _OF_TESTS:
        yield from part.check(audit)
    for name in _OF_AVERAGES:
        yield from when_given(("sales", "labels", "production"), f"{__name__}.{name}:check")(audit)


TOPIC = Topic(quantities=CONDITIONS, codes=CODES, check=_check)
