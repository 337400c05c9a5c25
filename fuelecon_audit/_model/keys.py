"""What a check is about. Decisions, numbers, history and links go by this, and never by an id."""

from __future__ import annotations

from typing import NamedTuple


class Key(NamedTuple):
    """It is the same in every round, whoever else is audited and however the files are laid out."""

    manufacturer: str | None
    table: str
    """Blank where it is unknown, as in a decision that has been matched to nothing."""
    record: str
    quantity: str
