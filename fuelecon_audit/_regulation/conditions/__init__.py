"""What the law requires of the data beneath a reported value: 40 CFR 600.007, 600.008, 600.113(f).

A value that follows from its inputs is still not verified if the law does not allow those inputs.
"""

from collections.abc import Iterator

from ..._engine.topics import Audit, Topic
from . import (
    approvals,
    contradictions,
    former_fuel,
    fuel,
    membership,
    possible,
    repeats,
    unlabeled,
    vehicles,
)
from .codes import CODES

_PARTS = (
    fuel,
    former_fuel,
    vehicles,
    approvals,
    repeats,
    contradictions,
    membership,
    unlabeled,
    possible,
)


def _check(audit: Audit) -> Iterator[object]:
    for part in _PARTS:
        yield from part.check(audit)


TOPIC = Topic(
    quantities=[condition for part in _PARTS for condition in part.CONDITIONS],
    codes=CODES,
    check=_check,
)
