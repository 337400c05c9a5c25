"""The `fuel_prices` and `label_years` tables: what EPA announces for each model year."""

from __future__ import annotations

import attrs

from ..._model.columns import Column, text
from ..._submission.headers import Layout, counting, keyed_by
from ..columns import COMMENT, FUEL, MODEL_YEAR, economy

RATINGS = range(2, 11)
GRADE = text(
    "fuel_grade", "The grade that the vehicle requires, which sets its price; blank is regular",
    regular=("unleaded",), midgrade=("mid",), premium=(),
)  # fmt: skip
_YEAR = attrs.evolve(MODEL_YEAR, help="The labels' model year")

FUEL_PRICES = Layout(
    "fuel_prices",
    (
        _YEAR,
        FUEL,
        attrs.evolve(GRADE, help="Blank is regular", synonyms=("grade",)),
        Column(
            "price", "For a gallon, a gallon equivalent of natural gas, a kWh or a kg", "dollars",
            synonyms=("fuel price",), minimum="0.01", maximum=100,
        ),
        COMMENT,
    ),
    ("model_year", "fuel", "price"),
    identify=keyed_by("fuel", "model_year", "fuel_grade"),
    correctable=("model_year", "fuel_grade"),
    common=True,
    describe=counting("fuel price"),
)  # fmt: skip
_FIGURES = (
    Column("annual_miles", "Driven in a year, usually 15000", "mi", minimum=1000, maximum=100_000),
    Column(
        "average_five_year_cost", "What savings are measured from", "dollars",
        synonyms=("reference cost",), minimum=500, maximum=100_000,
    ),
    *(economy(f"rating_{n}_mpg", f"The lowest combined mpg that is rated {n}") for n in RATINGS),
)  # fmt: skip
LABEL_YEARS = Layout(
    "label_years",
    (_YEAR, *_FIGURES, COMMENT),
    ("model_year", tuple(column.name for column in _FIGURES[1:])),
    identify=keyed_by("model_year"),
    common=True,
    describe=counting("year of label figures", "years of label figures"),
)
