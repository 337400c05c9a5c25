"""The texts of 40 CFR 600.113, and which model years each governs by default."""

from __future__ import annotations

from collections.abc import Iterable

# Names are years, so that they compare in order as text.
EDITIONS = {
    "1978": "600.113-78",
    "1988": "600.113-88",
    "1993": "600.113-93",
    "2008": "600.113-08",
    "2010": "600.113-12 as first issued, May 2010",
    "2012": "600.113-12 as amended in October 2012",
    "2024": "600.113-12 as amended in April 2024",
    "2026": "600.113-12 as of June 2026, without CREE",
}

# The years for the texts of 600.113-12 are this project's choice. `2010` is used on request only.
FIRST_MODEL_YEAR = {
    "1978": 1978,
    "1988": 1988,
    "1993": 1993,
    "2008": 2008,
    "2012": 2012,
    "2024": 2025,
    "2026": 2027,
}


def default_edition(model_year: int | None) -> str:
    if model_year is None:
        return max(FIRST_MODEL_YEAR)
    begun = (name for name, first in FIRST_MODEL_YEAR.items() if first <= model_year)
    return max(begun, default=min(FIRST_MODEL_YEAR))


def nearest_editions(edition: str, among: Iterable[str] = FIRST_MODEL_YEAR) -> list[str]:
    """The default editions, or others, starting from this one and moving outward."""
    return sorted(among, key=lambda name: abs(int(name) - int(edition)))


# What stood in a paragraph's place before a model year. Where the numbering is known to be the
# same, the rest of the citation is kept; after a full stop, it is dropped.
_BEFORE = {
    2008: {
        "600.206-12": "600.206, as then in force.",
        "600.208-12": "600.207, as then in force.",
        "600.210-12": "600.209, as then in force.",
        "600.513-08": "600.513, as then in force.",
    },
    2012: {
        "600.114-12": "600.114-08",
        "600.210-12": "600.210-08",
        **{f"600.{n}-12": f"600.{n}-08." for n in (206, 207, 208, 209)},
    },
}
_IN_EDITION = {
    "1978": {"600.113-12": "600.113-78."},
    "1988": {"600.113-12(f)": "600.113-88(c).", "600.113-12": "600.113-88."},
    "1993": {
        **{f"600.113-12(f)({n})": f"600.113-93(c)({n})." for n in "123"},
        "600.113-12": "600.113-93.",
    },
    "2008": {
        **{f"600.113-12(f)({n})": f"600.113-08(f)({n})." for n in "123"},
        "600.113-12": "600.113-08.",
    },
}


def in_force(citation: str, edition: str | None, model_year: int | None) -> str:
    """The citation of today's text, as that of the text which governed the record."""
    tables = [table for year, table in _BEFORE.items() if model_year and model_year < year]
    for table in (_IN_EDITION.get(edition or "", {}), *tables):
        for current, former in table.items():
            before, found, rest = citation.partition(current)
            if found:
                return before + (former[:-1] if former[-1] == "." else former + rest)
    return citation
