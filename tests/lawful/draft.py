"""A submission while it is being generated."""

import random
from collections import defaultdict

from oracle import rounded

_OF_NO_MAKER = ("fuel_prices", "label_years", "target_curves")
_OF_NO_YEAR = ("fuel_batches", "sales", "depleting_phases", "bags")


class Draft:
    def __init__(self, seed, maker, year):
        self.seed, self.random, self.maker, self.year = seed, random.Random(seed), maker, year
        self.tables = defaultdict(list)
        self.model_types = []
        """What the fleet oracle needs to know of each that has a label."""

    def number(self, low, high, places=0):
        return rounded(self.random.uniform(low, high), places)

    def either(self, *options):
        """Neighboring seeds take different options, so that a few seeds cover all of them."""
        return options[self.seed % len(options)]

    def add(self, table, row=(), **cells):
        whose = {} if table in _OF_NO_MAKER else {"manufacturer": self.maker}
        year = {} if table in _OF_NO_YEAR else {"model_year": self.year}
        row = {**whose, **year, **dict(row), **cells}
        self.tables[table].append(row)
        if len(self.tables[table]) == 1:
            row["comment"] = "Generated"
        return row


def reported(places, **values):
    return {f"reported_{name}": rounded(value, places) for name, value in values.items()}
