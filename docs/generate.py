"""Rewrites the parts of the manual between `<!-- generated: NAME -->` and `<!-- end -->`."""

import ast
import inspect
import re
import textwrap
from itertools import groupby, pairwise
from pathlib import Path

import attrs
import click

import fuelecon_audit
from equations import fuels
from fuelecon_audit import chemistry, plugin
from fuelecon_audit._api.conformance import CHECKS
from fuelecon_audit._cli import cli
from fuelecon_audit._engine.causes import CAUSES
from fuelecon_audit._host import hookspecs
from fuelecon_audit._model.columns import POLLUTANTS
from fuelecon_audit._model.editions import EDITIONS, FIRST_MODEL_YEAR
from fuelecon_audit._model.law import TEXTS
from fuelecon_audit._run.run import all_codes
from fuelecon_audit._submission import limits as input_limits
from fuelecon_audit._submission.units import UNITS
from fuelecon_audit._topics import load_registry, own_layouts
from fuelecon_audit._words.checks import LOOKS

REGISTRY = load_registry(third_party=False)
RULES = all_codes(REGISTRY).rules


def table(headers, rows):
    lines = [headers, ["---"] * len(headers), *rows]
    return "\n".join(
        "| " + " | ".join(str(c).replace("|", r"\|") for c in line) + " |" for line in lines
    )


def causes():
    return table(
        ["Cause", "Consistent with"], ([f"`{c}`", cause.wording] for c, cause in CAUSES.items())
    )


def statuses():
    return table(["Status", "Meaning"], ([f"`{s}`", look.meaning] for s, look in LOOKS.items()))


def codes():
    rows = ([r.code, f"**{r.title}.** {r.why}", r.action, r.citation] for r in RULES.values())
    return table(["Code", "What and why", "What to do", "Citation"], rows)


def _years(first, last):
    if first and last:
        return f"{first} to {last}"
    return f"{first} on" if first else "All"


def law():
    starts = pairwise([*FIRST_MODEL_YEAR.items(), (None, None)])
    years = {name: _years(first, end and end - 1) for (name, first), (_, end) in starts}
    rows = [
        ["Tests", text, years.get(name, "On request"), "", f"It is edition `{name}`."]
        for name, text in EDITIONS.items()
    ]
    for text in TEXTS:
        since = f"{text.since:%B} {text.since.day}, {text.since.year}" if text.since else ""
        model_years = _years(text.first_year, text.last_year)
        rows.append([text.subject, text.citation, model_years, since, text.treatment])
    return table(["Subject", "Text", "Model years", "In force since", "What the audit does"], rows)


def _allowed(column):
    if column.choices:
        return "; ".join(
            (f"`{c}`" if c else "blank") + (f" ({', '.join(o)})" if o else "")
            for c, o in column.choices.items()
        )
    if column.minimum is not None:
        return f"{column.minimum:f} to {column.maximum:f}"
    return {"flag": "yes or no", "year": "1975 to 2100", "date": "a date"}.get(column.kind, "")


def columns():
    parts = []
    for layout in own_layouts(REGISTRY):
        needs = [
            f"`{each}`"
            if isinstance(each, str)
            else f"`{each[0]}` or " + ("the like" if each[2:] else f"`{each[1]}`")
            for each in layout.required
        ]
        rows = [
            [f"`{c.name}`", c.help, c.unit, _allowed(c), ", ".join(c.synonyms)]
            for c in layout.columns
            if not re.fullmatch(
                rf"(?!co_)({'|'.join(POLLUTANTS)})_(g|df_add|df_mult|standard)", c.name
            )
        ]
        text = f"### `{layout.kind}`\n\nRecognized by {', and '.join(needs)}."
        if layout.kind == "tests":
            text += (
                " Every pollutant has columns like `co_g`, `co_df_add`, `co_df_mult` "
                "and `co_standard`."
            )
        parts.append(
            f"{text}\n\n{table(['Column', 'Meaning', 'Unit', 'Values', 'Synonyms'], rows)}"
        )
    return "\n\n".join(parts)


def units():
    def spelt(unit):
        return f"`{unit.name}`" + (f" ({', '.join(unit.spellings)})" if unit.spellings else "")

    groups = groupby(UNITS, lambda unit: unit.measures)
    return table(
        ["Measure", "Units"], ([name, "; ".join(map(spelt, each))] for name, each in groups)
    )


def limits():
    names = {
        "FILE_BYTES": "Bytes in a file",
        "UNPACKED_BYTES": "Bytes in a folder, or in a workbook or a zip archive once unpacked",
        "RESULTS_BYTES": "Bytes in the results of an earlier audit, once unpacked",
        "FILES": "Files in a folder or an archive",
        "WORKBOOK_COLUMNS": "Columns in a sheet or a CSV file",
        "ROWS": "Rows in a table, or in a whole CSV or JSON file",
        "WORKBOOK_CELLS": "Cells in a sheet, from A1 to its last value",
        "LINE_CHARACTERS": "Characters in a line of text",
        "CELL_CHARACTERS": "Characters in a cell",
        "JSON_DEPTH": "Levels of nesting in JSON",
        "JSON_KEYS": "Different keys in a JSON table",
    }
    found = ((name, value) for name, value in vars(input_limits).items() if name.isupper())
    return table(["Limit", "At most"], ([names[name], f"{value:,}"] for name, value in found))


def _signature(function):
    text = str(inspect.signature(function)).replace("'", "").replace("StrPath", "path")
    return f"{function.__name__}{text}"


def hooks():
    specs = (each for name, each in vars(hookspecs).items() if name.startswith("fuelecon_"))
    return table(["Hook", "Purpose"], ([f"`{_signature(s)}`", inspect.getdoc(s)] for s in specs))


def _fields(record):
    """Each field, with the string that follows it in the source."""
    body = ast.parse(inspect.getsource(record)).body[0].body
    notes = {
        field.target.id: note.value.value
        for field, note in pairwise(body)
        if isinstance(field, ast.AnnAssign) and isinstance(note, ast.Expr)
    }
    for field in attrs.fields(record):
        traits = {"required": field.default is attrs.NOTHING, "positional": not field.kw_only}
        kinds = [name for name, holds in traits.items() if holds]
        required = f" ({', '.join(kinds)})" if kinds else ""
        yield f"- `{field.name}: {field.type}`{required}. {notes.get(field.name, '')}".rstrip(". ")


def records():
    found = [getattr(plugin, name) for name in plugin.__all__]
    return "\n\n".join(
        f"**`{each.__name__}`**. {' '.join(each.__doc__.split())}\n\n" + "\n".join(_fields(each))
        for each in found
        if isinstance(each, type) and attrs.has(each) and each is not plugin.Equation
    )


def shared_chemistry():
    def describe(name):
        thing = getattr(chemistry, name)
        if isinstance(thing, plugin.Equation):
            return [f"`{name}`", f"An equation: {thing.title}"]
        if callable(thing):
            parameters = ", ".join(inspect.signature(thing).parameters)
            return [f"`{name}({parameters})`", " ".join(inspect.getdoc(thing).split())]
        group = thing if isinstance(thing, tuple) else (thing,)
        return [f"`{name}`", "Declares " + ", ".join(f"`{column.name}`" for column in group)]

    return table(["Name", "What it is"], map(describe, chemistry.__all__))


def conformance():
    return "\n".join(
        f"- {name.replace('_', ' ').capitalize().replace('co2', 'CO2').replace('cree', 'CREE')}"
        for name in CHECKS
    )


def api():
    found = (getattr(fuelecon_audit, name) for name in fuelecon_audit.__all__)
    return "\n\n".join(
        f"`{_signature(each)}`\n\n{textwrap.fill(' '.join(each.__doc__.split()), 100)}"
        for each in found
        if inspect.isfunction(each)
    )


def commands(command=cli, parent=None, name="fuelecon-audit"):
    context = click.Context(command, parent, name, terminal_width=100, **command.context_settings)
    parts = [f"```text\n{command.get_help(context)}\n```"]
    for name, child in getattr(command, "commands", {}).items():
        path = f"{context.command_path} {name}".removeprefix("fuelecon-audit ")
        parts += [f"## {path}", commands(child, context, name)]
    return "\n\n".join(parts)


PARTS = {
    each.__name__.removeprefix("shared_"): each
    for each in (
        api, causes, codes, columns, commands, conformance, law, fuels, hooks, limits, records,
        shared_chemistry, statuses, units,
    )
}  # fmt: skip


def refreshed(text):
    return re.sub(
        r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)",
        lambda match: f"{match[1]}{PARTS[match[2]]()}\n{match[3]}",
        text,
        flags=re.DOTALL,
    )


if __name__ == "__main__":
    for page in Path(__file__).parent.glob("*.md"):
        page.write_text(refreshed(page.read_text("utf-8")), "utf-8")
