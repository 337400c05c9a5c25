"""The topics. The reader, the template, the run, the reports and the manual all follow this."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from pathlib import Path

from ._engine.topics import Topic
from ._host.registry import Registry
from ._model.columns import Column
from ._model.quantities import Condition
from ._published import car_list, footprints, guide
from ._regulation import (
    bags,
    charge_depletion,
    conditions,
    emission_tests,
    five_cycle,
    fleets,
    fuel_batches,
    labels,
    model_types,
    other_fuels,
    prices,
    road_load,
)
from ._submission.headers import Layout

TOPICS = (
    emission_tests.TOPIC,
    fuel_batches.TOPIC,
    bags.TOPIC,
    five_cycle.TOPIC,
    model_types.TOPIC,
    charge_depletion.TOPIC,
    prices.TOPIC,
    labels.TOPIC,
    fleets.TOPIC,
    road_load.TOPIC,
    conditions.TOPIC,
    car_list.TOPIC,
    guide.TOPIC,
    footprints.TOPIC,
    other_fuels.TOPIC,
)
OF_SINGLE_TESTS = (emission_tests.TOPIC, fuel_batches.TOPIC, bags.TOPIC, other_fuels.TOPIC)


def load_registry(
    third_party: bool = True,
    plugin_files: Iterable[Path] = (),
    use: Mapping[str, str] | None = None,
) -> Registry:
    # A plugin's own checks are of tests, so only a test's quantities could be confused with them.
    # API 1 left the name "range" free for plugins.
    reserved = {quantity.name for quantity in emission_tests.TOPIC.quantities} - {"range"}
    return Registry(third_party, plugin_files, use, reserved)


def all_layouts(registry: Registry) -> list[Layout]:
    """For reading. A third party's columns are kept apart, for its own fuel's rows."""
    layouts = _layouts(registry.columns(third_party=False))
    theirs = {o.fuel.name: own for o in registry.owners if (own := o.third_party_columns)}
    return [layout.claimed_by(theirs) for layout in layouts]


def _layouts(columns: Mapping[str, Column]) -> tuple[Layout, ...]:
    return _layouts_of(TOPICS, tuple(columns.items()))


@lru_cache(maxsize=8)
def _layouts_of(
    topics: tuple[Topic, ...], fuel_columns: tuple[tuple[str, Column], ...]
) -> tuple[Layout, ...]:
    """They are shared, so that each remembers the headers that it has matched."""
    return tuple(layout for topic in topics for layout in topic.tables(dict(fuel_columns)))


def own_layouts(registry: Registry) -> list[Layout]:
    """The tables that a manufacturer fills in, and not EPA's files."""
    return [layout for layout in _layouts(registry.columns()) if not layout.published]


@cache
def is_condition(name: str) -> bool:
    quantities = (quantity for topic in TOPICS for quantity in topic.quantities)
    return any(isinstance(each, Condition) and each.name == name for each in quantities)


@cache
def title_of(name: str) -> str:
    """Return what a person calls a quantity, given its name or its column's."""
    quantities = (quantity for topic in TOPICS for quantity in topic.quantities)
    titles = (each.title for each in quantities if name in (each.name, each.column))
    return next(titles, name.removeprefix("reported_").replace("_", " "))
