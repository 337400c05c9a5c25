"""The `fuel_batches` table."""

from __future__ import annotations

from collections.abc import Mapping

import attrs

from ..._model.columns import Column, text
from ..._submission.headers import Layout, counting, keyed_by, naming
from ..columns import COMMENT, FUEL, MANUFACTURER

FUEL_BATCH = text("fuel_batch", "Names the batch of fuel", "batch", "batch id", "fuel batch id")
SAMPLE_DATE = Column("sample_date", "When the fuel was sampled", kind="date", batch=True)


def layouts(fuel_columns: Mapping[str, Column]) -> list[Layout]:
    sampled = attrs.evolve(SAMPLE_DATE, synonyms=("date", "sampled"))
    properties = (c for c in fuel_columns.values() if c.batch and c.name != sampled.name)
    return [
        Layout(
            "fuel_batches",
            (FUEL_BATCH, FUEL, sampled, MANUFACTURER, *properties, COMMENT),
            ("fuel_batch", "fuel"),
            identify=keyed_by("fuel_batch"),
            references=naming(fuel_batch="batch"),
            shareable=True,
            takes=lambda column: column.batch and column.name != sampled.name,
            usual=("fuel_batch", "fuel", "sample_date", "sg", "cwf", "nhv", "comment"),
            describe=counting("fuel batch", "fuel batches"),
        )
    ]
