"""The commands that need no submission: `rule` and `template`."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from .._model.text import listed, printable, quoted
from ..errors import InputError, OutputError
from .plugins import registry_for
from .shared import PATH, plugin_options, terminal_width


@click.command()
@click.argument("code", required=False)
@plugin_options
def rule(code: str | None, **options: Any) -> None:
    """List the finding codes, or explain one."""
    from .._output.terminal import wrapped
    from .._run.run import all_codes

    rules = all_codes(registry_for(**options)).rules
    if code is None:
        click.echo("\n".join(printable(f"{r.code}  {r.title}") for r in rules.values()))
        return
    found = rules.get(code.upper())
    if found is None:
        raise InputError(f"There is no code {quoted(code)}. `fuelecon-audit rule` lists them.")
    click.secho(printable(f"{found.code}  {found.title}"), bold=True)
    for label, text in (("Why", found.why), ("Citation", found.citation), ("To do", found.action)):
        click.echo(f"\n{label}\n{wrapped(text or 'None given.', terminal_width(), '  ')}")


@click.command()
@click.argument("file", type=PATH)
@click.option("--table", metavar="NAME", help="Write only this table. A CSV holds one: tests.")
@click.option(
    "--fuel",
    "fuels",
    multiple=True,
    metavar="NAME",
    help="Keep only this fuel's columns. Repeatable.",
)
@click.option("--example", is_flag=True, help="Fill in a small submission that audits cleanly.")
@click.option("--force", is_flag=True, help="Replace FILE if it exists.")
@plugin_options
def template(
    file: Path,
    table: str | None,
    fuels: tuple[str, ...],
    example: bool,
    force: bool,
    **options: Any,
) -> None:
    """Write a blank submission, .xlsx or .csv, for the installed fuels."""
    from .._api.templates import forms_for
    from .._output.blank import write_blank_csv, write_blank_workbook
    from .._store.atomic import whole_or_nothing

    kind = file.suffix.lower()
    if kind not in (".xlsx", ".csv"):
        raise OutputError(f"{file}: give a name that ends in .xlsx or .csv.")
    if file.exists() and not force:
        raise OutputError(f"{file} exists, and may be filled in. Choose another name, or --force.")
    registry = registry_for(**options)
    every = forms_for(registry, fuels, example)
    forms = [form for form in every if table in (None, form.kind)]
    if not forms:
        names = listed((form.kind for form in every), "or")
        raise InputError(f"There is no table {quoted(table)}. Choose {names}.")
    with whole_or_nothing(file) as stream:
        if kind == ".csv":
            write_blank_csv(forms[0], stream)
        else:
            write_blank_workbook(forms, [owner.fuel.name for owner in registry.owners], stream)
    click.echo(printable(f"Wrote {file}"), err=True)
