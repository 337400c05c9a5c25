"""The loaded plugins, and the one owner of each fuel."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache
from itertools import chain
from pathlib import Path
from typing import Any

import attrs

from .._model import rules
from .._model.columns import POLLUTANTS, TRACE, Column, companions, grams_of
from .._model.formulas import ObstructedError
from .._model.fuels import Fuel
from .._model.rows import Obstacle
from .._model.rules import Rule
from .._model.text import key, listed, quoted, suggestion
from ..errors import PluginError
from .loading import Plugin, load_plugins


@attrs.frozen(eq=False)
class Owner:
    """A fuel and who answers for it: its plugin, then any that this one stands in front of."""

    fuel: Fuel
    plugins: tuple[Plugin, ...]
    replaced: bool = False
    inherited: tuple[Column, ...] = ()
    """The columns that an alternate method keeps from a built-in fuel."""

    @property
    def built_in_columns(self) -> tuple[Column, ...]:
        return self.inherited if self.plugins[0].third_party else self.fuel.columns

    @property
    def third_party_columns(self) -> tuple[Column, ...]:
        return self.fuel.columns[len(self.built_in_columns) :]

    def ask(self, hook: str, **arguments: object) -> list[tuple[Any, Plugin]]:
        """Each answer, with the plugin that gave it."""
        answers = []
        for plugin in self.plugins:
            try:
                answer = plugin.ask(hook, **arguments)
            except PluginError as error:
                problem = f"The plugin {plugin.name} failed: {error}."
                raise ObstructedError(Obstacle(rules.PLUGIN_FAILED, problem)) from error
            if answer is not None:
                answers.append((answer, plugin))
        return answers


class Registry:
    """`use` maps a fuel's name to the plugin that the user picked for it.

    `reserved` names the quantities that a plugin's own check may not have.
    """

    def __init__(
        self,
        third_party: bool = True,
        files: Iterable[Path] = (),
        use: Mapping[str, str] | None = None,
        reserved: Collection[str] = (),
    ) -> None:
        self.plugins = load_plugins(third_party, files, reserved)
        self.conflicts: list[str] = []
        self._by_name: dict[str, Owner] = {}
        self.columns = cache(self._merged_columns)
        claims = _owners_by_name(self.plugins)
        picks = {self._pick(name, plugin, claims) for name, plugin in (use or {}).items()}
        successors = {}
        for pick in picks:
            rivals = [o for o in claims[key(pick.fuel.name)] if o not in picks]
            if previous := next((o for o in rivals if not o.fuel.alternate_method), None):
                successors[pick] = successors[previous] = _succeed(pick, previous)
        for name, owners in sorted(claims.items()):
            active = [o for o in owners if o in picks]
            active = active or [o for o in owners if not o.fuel.alternate_method]
            active = list(dict.fromkeys(successors.get(o, o) for o in active))
            active = _with_first_right(name, active)
            if len(active) > 1:
                names = listed(owner.plugins[0].name for owner in active)
                self.conflicts.append(
                    f"The plugins {names} each claim the fuel {quoted(name)}. "
                    f"Pick one with --use {name}=PLUGIN, or uninstall one."
                )
            if active:
                self._by_name[name] = active[0]
        self.owners = sorted(
            dict.fromkeys(self._by_name.values()),
            key=lambda owner: (owner.plugins[-1].third_party, owner.fuel.name),
        )

    def require_one_owner_each(self) -> None:
        if self.conflicts:
            raise PluginError(self.conflicts[0])

    def owner(self, fuel: str) -> Owner | None:
        """By name, everyday name or EPA code."""
        return self._by_name.get(key(fuel))

    @property
    def fuel_names(self) -> dict[str, str]:
        return {spelling: owner.fuel.name for spelling, owner in self._by_name.items()}

    @property
    def reference_fuel(self) -> Fuel | None:
        return next((owner.fuel for owner in self.owners if owner.fuel.reference), None)

    def for_label(self, fuel: Fuel) -> Fuel:
        """The fuel that a label names, given the one that its vehicle was tested on."""
        other = self.owner(fuel.label_fuel) if fuel.label_fuel else None
        return other.fuel if other else fuel

    def why_unknown(self, fuel: str) -> Obstacle:
        broken = [plugin for plugin in self.plugins if plugin.error]
        for plugin in broken:
            if key(fuel) == key(plugin.name):
                problem = f"The plugin {plugin.name} did not load: {plugin.error}."
                return Obstacle(rules.PLUGIN_FAILED, problem)
        names = [name for o in self.owners for name in (o.fuel.name, *o.fuel.aliases)]
        # A number tells one blend or tier from another, so a suggestion may not add or drop one.
        names = [name for name in names if _numbers(name) == _numbers(fuel)]
        problem = f"No plugin handles the fuel {quoted(fuel)}.{suggestion(fuel, names)}"
        fuels = (owner.fuel.name.replace("_", " ") for owner in self.owners)
        begun = [name for name in fuels if _begins_a_word(key(fuel), name)]
        if len(begun) > 1:
            problem = f"The fuel {quoted(fuel)} may be {listed(begun, 'or')}. Write which."
        if broken:
            problem += f" It may belong to one that did not load: {listed(p.name for p in broken)}."
        return Obstacle(rules.NO_PLUGIN, problem)

    def _merged_columns(self, third_party: bool = True) -> Mapping[str, Column]:
        """The fuels' columns. Where fuels set different limits on one, the loosest of them."""
        groups = (o.fuel.columns if third_party else o.built_in_columns for o in self.owners)
        merged: dict[str, Column] = {}
        for column in chain.from_iterable(groups):
            first = merged.setdefault(column.name, column)
            if first != column:
                lows, highs = (first.minimum, column.minimum), (first.maximum, column.maximum)
                merged[column.name] = attrs.evolve(
                    first,
                    minimum=None if None in lows else min(x for x in lows if x is not None),
                    maximum=None if None in highs else max(x for x in highs if x is not None),
                )
        return merged

    def rules(self) -> list[Rule]:
        return [each.rule for plugin in self.plugins for each in plugin.inspections]

    def _pick(self, fuel: str, plugin: str, claims: Mapping[str, list[Owner]]) -> Owner:
        owners = claims.get(key(fuel), [])
        for owner in owners:
            if plugin in (owner.plugins[0].name, owner.plugins[0].distribution):
                return owner
        for broken in self.plugins:
            if broken.name == plugin and broken.error:
                raise PluginError(f"The plugin {plugin} did not load: {broken.error}.")
        offers = listed(owner.plugins[0].name for owner in owners) or "none"
        raise PluginError(
            f"No plugin named {quoted(plugin)} offers the fuel {quoted(fuel)}. "
            f"The plugins that do: {offers}."
        )


def _owners_by_name(plugins: Sequence[Plugin]) -> dict[str, list[Owner]]:
    """Return all who claim each name, alias and code of a fuel."""
    claims: dict[str, list[Owner]] = {}
    # Under API 1, a fuel that declares no stand-ins has those that the built-in fuels declare.
    built_in = (fuel for each in plugins if not each.third_party for fuel in each.fuels)
    usual = {name: other for f in built_in for name, other in f.stand_in_factors.items()}
    for plugin in plugins:
        for fuel in plugin.fuels:
            stand_ins = fuel.stand_in_factors or usual
            columns = tuple(each for own in fuel.columns for each in _with_companions(own))
            whole = attrs.evolve(fuel, stand_in_factors=stand_ins, columns=columns)
            owner = Owner(whole, (plugin,))
            for name in {key(str(n)) for n in (fuel.name, *fuel.aliases, *fuel.epa_codes)}:
                claims.setdefault(name, []).append(owner)
    return claims


def _numbers(name: str) -> set[str]:
    return set(re.findall(r"\d+", name))


def _begins_a_word(start: str, name: str) -> bool:
    return len(start) > 2 and any(word.startswith(start) for word in name.split())


def _with_companions(column: Column) -> list[Column]:
    """A pollutant of the fuel's own gets all of them. Its limits on one of ours reach its grams."""
    if column.pollutant:
        rate = attrs.evolve(
            column, minimum=column.minimum or 0, detection_limit=column.detection_limit or TRACE
        )
        return [rate, *companions(rate)]
    if column.name in POLLUTANTS:
        return [column, grams_of(attrs.evolve(POLLUTANTS[column.name], minimum=column.minimum))]
    return [column]


def _with_first_right(name: str, owners: list[Owner]) -> list[Owner]:
    """A third party's alias or code yields to anyone else's claim. Only its name can be a rival."""
    if len(owners) <= 1:
        return owners
    return [o for o in owners if not o.plugins[0].third_party or key(o.fuel.name) == name]


def _succeed(new: Owner, old: Owner) -> Owner:
    """An alternate method keeps whatever it does not change. A rival plugin keeps nothing."""
    if not new.fuel.alternate_method:
        return Owner(attrs.evolve(new.fuel, reference=old.fuel.reference), new.plugins, True)
    fuel = attrs.evolve(
        old.fuel,
        columns=(*old.fuel.columns, *new.fuel.columns),
        screens=(*old.fuel.screens, *new.fuel.screens),
        approval=new.fuel.approval,
        known_answers=new.fuel.known_answers,
    )
    return Owner(fuel, new.plugins + old.plugins, True, old.built_in_columns)
