"""What an earlier audit left, and what has become of it."""

from __future__ import annotations

from decimal import Decimal

import attrs

from .checks import Disposition
from .keys import Key


@attrs.frozen(kw_only=True)
class Earlier:
    """A value as an earlier audit left it."""

    id: str
    quantity: str
    key: Key
    status: str
    reported: Decimal | None = None
    recomputed: Decimal | None = None
    state: str = ""
    """`open` for a finding, or what had become of one before. Blank if it was not questioned."""
    disposition: Disposition | None = None
    number: int | None = None
    """That of the last item that it was part of."""
    leads: bool = False
    """It was the first check of that item."""
    claim: str | None = None
    """What the cell held, if it was a claim."""
    held: bool = False
    """It passed, but stayed open because only a new claim or an amendment had cured it."""


@attrs.frozen(kw_only=True)
class EarlierItem:
    """An item of any earlier round. Its number is never given to another."""

    number: int
    kind: str
    title: str
    manufacturer: str | None = None


@attrs.frozen(kw_only=True)
class NumberedItem(EarlierItem):
    """An item as it stood earlier in this round, when a letter was written or our tests came."""

    keys: list[Key]
    """Enough of its values to know it by."""


@attrs.frozen(kw_only=True)
class Progress:
    """What has become of a finding since the earlier audit."""

    id: str
    quantity: str
    key: Key = attrs.field(repr=False)
    state: str
    """`new`, `open`, `corrected` or `withdrawn`."""
    message: str
    earlier: Earlier | None = None
    disposition: Disposition | None = None
    held: bool = False
    """Its value passes, but only with a new claim or an amendment that has not been accepted."""

    @property
    def accepted(self) -> bool:
        return self.disposition is not None and self.disposition.accepts

    @property
    def needs_action(self) -> bool:
        return self.state != "corrected" and not self.accepted

    @property
    def is_unanswered(self) -> bool:
        """Whether it is no longer a finding, and yet was not corrected."""
        return self.held or self.state == "withdrawn"
