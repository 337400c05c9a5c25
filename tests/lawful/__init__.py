"""Generated submissions in which every value is right. All of them come from the oracles.

Each part adds a few rows that stand by themselves, so a law can ask for the smallest submission
that holds a column. A new column or table needs a part, or a cell in one, before the laws pass.
"""

from functools import cache

from . import elections, electrified, model_types, readings, single_tests, vehicles, year_end
from .draft import Draft

PARTS = (
    *single_tests.PARTS,
    *readings.PARTS,
    *vehicles.PARTS,
    *elections.PARTS,
    *model_types.PARTS,
    *electrified.PARTS,
)
YEARS = (2024, 2014, 2018, 2022)
SEEDS = range(len(YEARS))


def generate(seed, parts=PARTS, maker="Invented Motors", year=None, with_fleet=True):
    """Return the tables, by name. A submission with model types also has a year-end report."""
    draft = Draft(seed, maker, year or YEARS[seed % len(YEARS)])
    for part in parts:
        part(draft)
    vehicles.litmus_tests(draft)
    if (draft.model_types and with_fleet) or not parts:
        year_end.report(draft)
    return dict(draft.tables)


@cache
def smallest():
    """Return, for each table and column that is ever filled, a small submission that fills it."""
    alone = [generate(seed, [part], with_fleet=False) for seed in SEEDS for part in PARTS]
    fleets = [generate(seed, parts) for parts in ((), *zip(PARTS)) for seed in SEEDS]
    found = {}
    for tables in (*alone, *fleets):
        for table, rows in tables.items():
            for column in {column: None for row in rows for column in row}:
                found.setdefault((table, column), tables)
    return found
