"""What a reviewer should know about the plugins that answered, or that failed to load."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..._host.registry import Registry
from ..._model import rules
from ..._model.notices import Notice
from ..emission_tests.planning import Calculation
from ..emission_tests.record import EmissionTest
from . import codes


def plugin_notices(registry: Registry, tests: Sequence[EmissionTest]) -> Iterator[Notice]:
    for plugin in registry.plugins:
        if plugin.error:
            message = (
                f"The plugin {plugin.name} ({plugin.distribution}) did not load: {plugin.error}."
            )
            yield Notice(rules.PLUGIN_FAILED, message)
    calculations = {test.calculation for test in tests}
    used = {each.owner for each in calculations if isinstance(each, Calculation)}
    for owner in registry.owners:
        plugin, fuel = owner.plugins[0], owner.fuel
        if owner not in used or not plugin.third_party:
            continue
        who = f"the third-party plugin {plugin.name} ({plugin.distribution} {plugin.version})"
        if owner.replaced:
            message = (
                f"As asked, {fuel.name} was calculated by {who}, which replaced another method."
            )
            yield Notice(codes.ALTERNATE_METHOD, message)
