"""Loading each plugin alone, so that a broken one costs only its own rows."""

from __future__ import annotations

import hashlib
import importlib.metadata
import importlib.util
import re
import sys
import traceback
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any

import attrs
import pluggy

from .._model.columns import POLLUTANTS
from .._model.equations import Equation
from .._model.failures import keep_traceback
from .._model.fuels import (
    BagEquations,
    Composition,
    CreeEquations,
    Determination,
    DrivingEquations,
    Fuel,
    Inspection,
    Rounding,
    Unavailable,
)
from .._model.numbers import isolated
from .._model.results import PluginInfo
from .._model.text import clipped, key, suggestion
from .._model.version import __version__
from ..errors import PluginError
from . import hookspecs

DISTRIBUTION = "fuelecon-audit"

# What each hook may return: a record of one of these types, or a list of the type in a list.
_ANSWERS: dict[str, tuple[type, ...] | list[type]] = {
    "fuelecon_fuels": [Fuel],
    "fuelecon_fuel_properties": [Determination],
    "fuelecon_round_emissions": (Rounding,),
    "fuelecon_fuel_economy": (Equation, Unavailable),
    "fuelecon_cree": (CreeEquations,),
    "fuelecon_driving": (DrivingEquations,),
    "fuelecon_bags": (BagEquations, Unavailable),
    "fuelecon_composition": (Composition,),
    "fuelecon_checks": [Inspection],
}


@attrs.define(eq=False)
class Plugin:
    name: str
    distribution: str
    version: str
    hooks: dict[str, pluggy.HookCaller] = attrs.field(factory=dict)
    fuels: Sequence[Fuel] = ()
    inspections: Sequence[Inspection] = ()
    error: str | None = None

    @property
    def third_party(self) -> bool:
        return self.distribution != DISTRIBUTION

    def ask(self, hook: str, **arguments: object) -> Any:
        """This plugin's answer, or None. Whatever goes wrong in it becomes a `PluginError`."""
        if hook not in self.hooks:
            return None
        try:
            answer = isolated(self.hooks[hook], **arguments)
        except (Exception, SystemExit) as error:
            raise PluginError(f"{hook} raised {describe_error(error)}") from error
        expected = _ANSWERS[hook]
        if isinstance(expected, list):
            wanted = f"a list of {expected[0].__name__}"
            fits = isinstance(answer, list | tuple) and all(
                isinstance(item, expected[0]) for item in answer
            )
        else:
            wanted, fits = expected[0].__name__, isinstance(answer, expected)
        if answer is not None and not fits:
            raise PluginError(f"{hook} returned {clipped(repr(answer))}, not {wanted}")
        return answer

    def info(self) -> PluginInfo:
        return PluginInfo(
            name=self.name,
            version=self.version,
            distribution=self.distribution,
            third_party=self.third_party,
            fuels=tuple(fuel.name for fuel in self.fuels),
            hooks=tuple(self.hooks),
            approvals={fuel.name: fuel.approval for fuel in self.fuels if fuel.approval},
            error=self.error,
        )


def describe_error(error: BaseException) -> str:
    if not isinstance(error, PluginError):
        keep_traceback(error)
    # attrs puts its whole field into a validation error, after the message.
    message = error.args[0] if isinstance(error, TypeError | ValueError) and error.args else error
    text = clipped(" ".join(str(message).split()), 300)
    if isinstance(error, PluginError):
        return text
    frames = traceback.extract_tb(error.__traceback__)
    theirs = [
        f
        for f in frames
        if not re.search(r"^<|[/\\](fuelecon_audit|attr|pluggy|importlib)[/\\]", f.filename)
    ]
    where = f", at line {theirs[-1].lineno} of {Path(theirs[-1].filename).name}" if theirs else ""
    return f"{type(error).__name__}: {text}{where}"


def load_plugins(
    third_party: bool, files: Iterable[Path], reserved: Collection[str]
) -> list[Plugin]:
    """Built-in plugins by name, then installed ones by name, then files in the order given."""
    plugins: list[Plugin] = []
    for plugin, load in (*_installed(third_party), *map(_from_file, files)):
        if any(plugin.name == other.name for other in plugins):
            plugin.name += f"@{plugin.distribution}"
        try:
            if plugin.third_party:
                _register(plugin, isolated(load))
            else:
                plugin = _built_in(plugin.name, isolated(load))
            _refuse_clashes(plugin, plugins, reserved)
        except (Exception, SystemExit) as error:
            plugin = Plugin(
                plugin.name, plugin.distribution, plugin.version, error=describe_error(error)
            )
        plugins.append(plugin)
    return plugins


@cache
def _built_in(name: str, module: object) -> Plugin:
    """Registering all of ours takes longer than a small audit, and they never change."""
    _register(plugin := Plugin(name, DISTRIBUTION, __version__), module)
    return plugin


def entry_points() -> list[tuple[importlib.metadata.EntryPoint, str, str]]:
    """Return each installed plugin's, with the name and the version of its distribution."""
    points = importlib.metadata.entry_points(group=hookspecs.PROJECT)
    # Parsing a distribution's metadata is slow, and the built-ins share theirs.
    fields = {dist: dist.metadata for dist in {point.dist for point in points} if dist}
    return [(p, fields[p.dist]["Name"], fields[p.dist]["Version"]) for p in points if p.dist]


def _installed(third_party: bool) -> Iterator[tuple[Plugin, Callable[[], object]]]:
    found = []
    for point, name, version in entry_points():
        plugin = Plugin(point.name, name, __version__ if name == DISTRIBUTION else version)
        if third_party or not plugin.third_party:
            found.append((plugin, point.load))
    return iter(sorted(found, key=lambda pair: (pair[0].third_party, pair[0].name)))


def _from_file(path: Path) -> tuple[Plugin, Callable[[], object]]:
    path = path / "__init__.py" if path.is_dir() else path
    try:
        digest = hashlib.sha256(path.read_bytes()).hexdigest()
    except OSError as error:
        raise PluginError(f"{path}: {error.strerror}. Give the plugin's Python file.") from None
    name = path.resolve().parent.name if path.stem == "__init__" else path.stem
    plugin = Plugin(name.removeprefix("fuelecon_"), f"file {path.name}", f"sha256:{digest[:12]}")
    return plugin, partial(_import_file, f"_fuelecon_file_{digest[:12]}", path)


def _import_file(name: str, path: Path) -> object:
    spec = importlib.util.spec_from_file_location(name, path)
    if spec is None or spec.loader is None:
        raise PluginError(f"{path.name} is not a Python file")
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def _register(plugin: Plugin, module: object) -> None:
    version = getattr(module, "FUELECON_API", None)
    if version is None:
        raise PluginError(f"it states no API version; add FUELECON_API = {hookspecs.API_VERSION}")
    if version != hookspecs.API_VERSION:
        raise PluginError(
            f"it was written for plugin API {version!r} (its FUELECON_API), "
            f"and this version of {DISTRIBUTION} offers API {hookspecs.API_VERSION}"
        )
    # A manager for each plugin: in a shared one, the last to register would answer for all.
    manager = pluggy.PluginManager(hookspecs.PROJECT)
    manager.add_hookspecs(hookspecs)
    manager.register(module, plugin.name)
    for name in dir(module):
        if name.startswith("fuelecon_") and callable(getattr(module, name)):
            if name not in _ANSWERS:
                raise PluginError(f"{name} is not a hook.{suggestion(name, _ANSWERS)}")
            if not getattr(manager.hook, name).get_hookimpls():
                raise PluginError(f"{name} lacks the @hookimpl decorator")
    manager.check_pending()
    for name in _ANSWERS:
        caller = getattr(manager.hook, name)
        for implementation in caller.get_hookimpls():
            if implementation.kwargnames:
                raise PluginError(
                    f"{name} gives {implementation.kwargnames[0]} a default value, "
                    "so pluggy would never pass it; remove the default"
                )
            plugin.hooks[name] = caller
    plugin.fuels = plugin.ask("fuelecon_fuels") or ()
    plugin.inspections = plugin.ask("fuelecon_checks") or ()


def _refuse_clashes(plugin: Plugin, others: Sequence[Plugin], reserved: Collection[str]) -> None:
    for column in (column for fuel in plugin.fuels for column in fuel.columns):
        shape = (key(column.unit), column.kind, column.batch)
        if column.name in POLLUTANTS and shape != (key("g/mi"), "number", False):
            raise PluginError(
                f"its column {column.name} is already declared with another unit, kind or table "
                "(number, g/mi); choose another name"
            )
    for quantity in {inspection.quantity for inspection in plugin.inspections} & set(reserved):
        raise PluginError(
            f"its check cannot use our quantity {quantity}; give it a name of its own"
        )
    taken = {each.rule.code for other in others for each in other.inspections}
    for code in (inspection.rule.code for inspection in plugin.inspections):
        if code in taken or not re.fullmatch(r"(?!FE\d)[A-Z]{2,}\d+", code):
            raise PluginError(
                f"it cannot use the code {code}; choose capitals other than FE, then digits"
            )
