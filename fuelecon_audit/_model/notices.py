"""Remarks that are not verdicts."""

from __future__ import annotations

import attrs

from .checks import Check


@attrs.frozen
class Notice:
    """A remark that is not a verdict."""

    code: str
    message: str


@attrs.frozen
class Repeated(Notice):
    """A notice that many records may get. They are joined into one, which names them all."""

    of_many: str
    """What is said of several, before their names."""
    name: str


@attrs.frozen
class Background(Repeated):
    """A condition that is not met, where that holds up nothing."""

    check: Check = attrs.field(eq=False, repr=False)
