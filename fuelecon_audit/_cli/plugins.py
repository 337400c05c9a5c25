"""The commands about plugins: `plugins`, `plugin new` and `plugin check`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from .._model.failures import collecting_tracebacks
from .._model.text import listed, printable
from ..errors import AuditError
from .shared import (
    PATH,
    echo_tracebacks,
    plugin_file_option,
    plugin_options,
    terminal_width,
    use_option,
    working,
)

if TYPE_CHECKING:
    from .._host.registry import Registry


_COLORS = {"pass": "green", "skip": "yellow", "FAIL": "red"}


def registry_for(
    third_party: bool = True,
    plugin_files: Sequence[Path] = (),
    use: Mapping[str, str] | None = None,
) -> Registry:
    from .._topics import load_registry

    with working("Loading plugins"):
        return load_registry(third_party, plugin_files, use)


@click.command()
@click.option("--json", "as_json", is_flag=True, help="Print a JSON list instead.")
@plugin_options
def plugins(as_json: bool, **options: Any) -> None:
    """List the plugins, with their versions, fuels, hooks and approvals."""
    import json

    from .._output.terminal import wrapped
    from .._store.json_results import plugin_json

    registry = registry_for(**options)
    for conflict in registry.conflicts:
        click.echo(printable(conflict), err=True)
    if as_json:
        click.echo(json.dumps([plugin_json(each.info()) for each in registry.plugins], indent=2))
        return
    for each in registry.plugins:
        origin = f"third party, {each.distribution}" if each.third_party else "built in"
        click.secho(printable(f"{each.name} {each.version} ({origin})"), bold=True)
        lines = [f"Did not load: {each.error}"] if each.error else []
        for fuel in each.fuels:
            also = f", also written {', '.join(fuel.aliases)}" if fuel.aliases else ""
            idle = f"; an alternate method, for --use {fuel.name}={each.name}"
            lines.append(f"Fuel: {fuel.name}{also}{idle if fuel.alternate_method else ''}")
            if approval := fuel.approval:
                years = f"{approval.first_model_year} to {approval.last_model_year}"
                whose = f", for {listed(approval.manufacturers)}" if approval.manufacturers else ""
                lines.append(f"Approval: {approval.reference}, model years {years}{whose}")
            elif each.third_party:
                lines.append("Approval: none stated")
        if each.hooks:
            lines.append(f"Hooks: {', '.join(h.removeprefix('fuelecon_') for h in each.hooks)}")
        for line in lines:
            click.echo(wrapped(line, terminal_width(), "  "))


@click.group()
def plugin() -> None:
    """Write or check a plugin for another fuel."""


@plugin.command()
@click.argument("name")
@click.argument("folder", type=PATH, metavar="DIR")
def new(name: str, folder: Path) -> None:
    """Write a working plugin project for the fuel NAME into DIR."""
    from .._output.scaffold import write_project

    fuel = write_project(name, folder, registry_for(third_party=False))
    click.echo(printable(f"Wrote the plugin for {fuel} in {folder}. Next:"))
    click.echo(printable(f"  python -m pip install --editable {folder.absolute()}"))
    click.echo(f"  fuelecon-audit plugin check {fuel}")


@plugin.command()
@click.argument("fuel")
@use_option
@plugin_file_option
def check(fuel: str, use: dict[str, str], plugin_files: tuple[Path, ...]) -> int:
    """Run the conformance checks on an installed fuel."""
    from .._api.conformance import CHECKS, InstalledFuel
    from .._output.terminal import wrapped

    with working("Checking"), collecting_tracebacks() as tracebacks:
        try:
            installed = InstalledFuel(fuel, use, plugin_files)
        except AuditError:
            echo_tracebacks(tracebacks)
            raise
        verdicts = {name: installed.verdict(name) for name in CHECKS}
    if owner := installed.registry.owner(fuel):
        click.echo(printable(f"The fuel {owner.fuel.name}, by the plugin {owner.plugins[0].name}:"))
        for other in installed.registry.plugins:
            if other not in owner.plugins and owner.fuel.name in other.info().fuels:
                click.echo(printable(f"To check {other.name}, add --use {fuel}={other.name}"))
    for name, verdict in verdicts.items():
        word = "FAIL" if verdict.problems else "skip" if verdict.not_run else "pass"
        click.echo(f"{click.style(word, fg=_COLORS[word])}  {name.replace('_', ' ')}")
        for sentence in verdict.problems or filter(None, [verdict.not_run]):
            click.echo(wrapped(sentence, terminal_width(), "      "))
    for title in installed.untested():
        click.echo(f"note  No known answer reports the {title}, so its equation may be wrong.")
    echo_tracebacks(tracebacks)
    return int(any(verdict.problems for verdict in verdicts.values()))
