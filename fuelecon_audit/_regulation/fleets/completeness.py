"""Finding the model types that a fleet leaves out, or counts twice."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..._engine.verdict import obstructed
from ..._model import rules
from ..._model.checks import Check, Notice
from ..._model.rows import Obstacle, Row
from ..._model.text import NearMisses, loose
from ..._submission.submission import Submission
from ..measures import MPG
from . import codes
from .model_types import FleetModelType
from .quantities import PRODUCTION


def completeness(
    model_types: Sequence[FleetModelType], submission: Submission
) -> Iterator[Check | Notice]:
    own = [each for each in model_types if not each.row.table.published]
    if own:
        yield from _left_out(own, submission)
        yield from _counted_twice(own)


def _left_out(own: Sequence[FleetModelType], submission: Submission) -> Iterator[Check | Notice]:
    years, produced = {each.year for each in own}, {each.id for each in own}
    near = NearMisses(produced)
    # A label comes first, because it says which year its model type belongs to.
    first_rows: dict[str, Row] = {}
    for row in (*submission.rows("labels"), *submission.rows("sales")):
        if name := row.get("model_type"):
            first_rows.setdefault(name, row)
    for name, row in first_rows.items():
        if name not in produced and row.get("model_year") in (None, *years):
            problem = f"{name} has a label or sales, but no row of production.{near.sentence(name)}"
            yield Notice(codes.INCOMPLETE, f"{problem} No fleet's average counts it.")
            yield obstructed(name, PRODUCTION, row, [Obstacle(rules.MISSING_INPUT, problem)])


def _counted_twice(own: Sequence[FleetModelType]) -> Iterator[Notice]:
    seen: dict[object, Row] = {}
    for model_type in own:
        if model_type.fault or not model_type.production(MPG):
            continue
        row = model_type.row
        vehicle = (model_type.year, loose(model_type.id), model_type.footprint.area.attempt())
        first = seen.setdefault(vehicle, row)
        if first is not row:
            how = "twice" if first.get("category") == row.get("category") else "in two categories"
            yield Notice(
                codes.INCOMPLETE,
                f"{model_type.id} is counted {how} at one footprint: {first.source()}, and "
                f"{row.source()}. Both rows were used.",
            )
