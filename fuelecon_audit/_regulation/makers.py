"""Who a row belongs to. One manufacturer's several names are one manufacturer."""

from __future__ import annotations

from collections import defaultdict

from .._engine.topics import Audit
from .._model.rows import Row
from .._model.text import key

_EPA = frozenset(map(key, ("EPA", "US EPA", "Environmental Protection Agency", "NVFEL")))


class Makers:
    """Gives every row its manufacturer's one name. EPA's files say which names share a code."""

    def __init__(self, audit: Audit) -> None:
        rows = [
            row
            for row in audit.submission.all_rows()
            if "manufacturer" in row.values or "maker_code" in row.values
        ]
        written = {(row.get("manufacturer"), row.get("maker_code")) for row in rows}
        self._codes = {
            key(name): key(code)
            for name, code in written
            if name and code and key(name) not in _EPA
        }
        self._spellings: dict[str, set[str]] = defaultdict(set)
        for name, code in written:
            if name and key(name) not in _EPA:
                self._spellings[self._identity(code or name)].add(name)
        names = {each: self._name(*each) for each in written}
        if any(name != each[0] for each, name in names.items()):
            for row in rows:
                _rename(row, names[row.get("manufacturer"), row.get("maker_code")])

    @property
    def names(self) -> list[str]:
        return sorted(max(sorted(spellings), key=len) for spellings in self._spellings.values())

    @property
    def spellings(self) -> list[str]:
        return sorted(name for each in self._spellings.values() for name in each)

    def named(self, name_or_code: str) -> str | None:
        spellings = self._spellings.get(self._identity(name_or_code))
        return max(sorted(spellings), key=len) if spellings else None

    def _identity(self, name_or_code: str) -> str:
        return self._codes.get(key(name_or_code), key(name_or_code))

    def _name(self, name: str | None, code: str | None) -> str | None:
        """None for EPA, which tests vehicles and submits none."""
        whose = code or name
        return self.named(whose) if whose and key(whose) not in _EPA else None


def _rename(row: Row, name: str | None) -> None:
    if name:
        row.values["manufacturer"] = name
    elif row.get("manufacturer"):
        del row.values["manufacturer"]
        row.values.setdefault("originator", "epa")


def same_maker(first: str | None, second: str | None) -> bool:
    """A blank may be anyone's."""
    return first is None or second is None or first == second
