"""The manufacturers of a submission. One manufacturer's several names are one manufacturer."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Mapping

from .._model.text import key

Written = tuple[str | None, str | None]
"""A row's manufacturer and, in EPA's files, its code."""

_EPA = frozenset(map(key, ("EPA", "US EPA", "Environmental Protection Agency", "NVFEL")))
_LEGAL_FORM = re.compile(
    r"(?i)(?:[\s,]+(?:inc|incorporated|llc|l\.l\.c|ltd|limited|corp|corporation|co|company"
    r"|gmbh|ag|plc|s\.?p\.?a|n\.?v)\.?)+\s*$"
)
_SHORTEST_WORD = 5
_LONGEST_NAME = 200


class Makers:
    """`written` counts the rows that spell a manufacturer each way."""

    def __init__(self, written: Mapping[Written, int]) -> None:
        self._codes = {
            bare_name(name): key(code)
            for name, code in written
            if name and code and not is_epa(name)
        }
        self._spellings: dict[str, Counter[str]] = defaultdict(Counter)
        for (name, code), rows in written.items():
            if name and not is_epa(name):
                self._spellings[self._identity(code or name)][name] += rows

    @property
    def names(self) -> list[str]:
        return sorted(map(self._one_name, self._spellings))

    @property
    def spellings(self) -> list[str]:
        return sorted(name for spellings in self._spellings.values() for name in spellings)

    def named(self, name_or_code: str | None) -> str | None:
        """Return the one name of this manufacturer, or None if no row has it."""
        identity = self._identity(name_or_code or "")
        return self._one_name(identity) if identity in self._spellings else None

    def _identity(self, name_or_code: str) -> str:
        return self._codes.get(bare_name(name_or_code), bare_name(name_or_code))

    def _one_name(self, identity: str) -> str:
        """Return the fullest name, in the form that most rows give it: with "Inc." or without."""
        spellings = self._spellings[identity]
        forms: Counter[str] = Counter()
        for name, rows in spellings.items():
            forms[key(name)] += rows
        if identity in self._codes.values():
            return max(sorted(spellings), key=len)
        return max(sorted(spellings), key=lambda name: (forms[key(name)], len(name)))


def is_epa(name: str) -> bool:
    """EPA tests vehicles and submits none."""
    return key(name) in _EPA


def bare_name(name: str) -> str:
    return key(_LEGAL_FORM.sub("", name[:_LONGEST_NAME]) + name[_LONGEST_NAME:]) or name


def is_slip_for(stray: str, usual: str) -> bool:
    """Whether one name is the other cut short, or with one letter of a long word mistyped."""
    first, second = (re.findall(r"\w+", name[:_LONGEST_NAME].casefold()) for name in (stray, usual))
    differing = [(one, other) for one, other in zip(first, second, strict=False) if one != other]
    if len(first) != len(second):
        return bool(first and second) and not differing
    return len(differing) == 1 and _is_mistyped(*differing[0])


def _is_mistyped(one: str, other: str) -> bool:
    if not (one + other).isalpha() or max(len(one), len(other)) < _SHORTEST_WORD:
        return False
    # Dropping a letter from either or both undoes a slip, an omission or a transposition.
    ones, others = ({w[:at] + w[at + 1 :] for at in range(len(w) + 1)} for w in (one, other))
    return not ones.isdisjoint(others)
