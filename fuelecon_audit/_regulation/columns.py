"""The columns that several tables have."""

from __future__ import annotations

from decimal import Decimal

from .._model.columns import Column, text
from .._model.quantities import Quantity
from .measures import MPG


def economy(name: str, help: str, *synonyms: str) -> Column:
    placeholders = (Decimal(999), Decimal("9999.9999999"))
    return Column(
        name, help, "mpg", synonyms=synonyms, minimum="0.1", maximum=5000, placeholders=placeholders
    )


def reported(quantity: Quantity, *synonyms: str, least: int = 0) -> Column:
    """The column of the manufacturer's value, which may also go by the quantity's own name."""
    name, help = quantity.column, f"The manufacturer's {quantity.title}"
    names = (quantity.name, *synonyms)
    if quantity.measure is MPG:
        return economy(name, help, *names)
    return Column(name, help, quantity.unit, synonyms=names, minimum=least, maximum=99999)


FUEL = text("fuel", "The fuel's name, everyday name or EPA code", "fuel type", "test fuel")
MANUFACTURER = text("manufacturer", "Who submits it", "mfr", "maker", "make", "manufacturer name")
MODEL_YEAR = Column("model_year", "Chooses the edition", kind="year", synonyms=("my", "year"))
VEHICLE_ID = text("vehicle_id", "Names the test vehicle", "vehicle", "veh id", "test vehicle id")
CONFIGURATION = text("configuration", "The vehicle configuration", "config", "configuration no")
COMMENT = text("comment", "Free text, which is not used", "comments", "note", "notes", "remarks")
