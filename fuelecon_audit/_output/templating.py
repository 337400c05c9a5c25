"""The Jinja environment: ours, with an agency's own folder in front of it."""

from __future__ import annotations

import os
from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from pathlib import Path

import jinja2
from markupsafe import Markup, escape

from .._model.checks import name_of
from .._model.expressions import Term, write, write_symbol
from .._model.numbers import plain
from .._model.text import amount, capitalized, clipped, counted, listed, long_date, printable
from .._topics import title_of
from .._words.checks import LOOKS, measured_from
from .._words.items import as_sentence, decision_of, in_short
from .._words.outcome import accounted, state_of
from ..errors import OutputError
from .case_history import local_time
from .explanation import has_working, working_of

Folder = str | os.PathLike[str] | None
_SPOKEN = '<span class="spoken">{}</span>'


class _HtmlNotation:
    stacks_fractions = True

    def symbol(self, pieces: Sequence[str]) -> str:
        safe = (escape(printable(piece)) for piece in pieces)
        text = "".join(f"<sub>{p}</sub>" if at % 2 else str(p) for at, p in enumerate(safe))
        return f"<var>{text}</var>"

    def fraction(self, above: str, below: str) -> str:
        # The words are for a screen reader, to which the line between the two says nothing.
        start, over, end = (_SPOKEN.format(words) for words in ("(", ") divided by (", ")"))
        return (
            f'<span class="frac"><span>{start}{above}</span><span>{over}{below}{end}</span></span>'
        )

    def power(self, base: str, exponent: str) -> str:
        return f"{base}{_SPOKEN.format(' to the power ')}<sup>{exponent}</sup>"


_HTML = _HtmlNotation()


def _shown(value: object) -> object:
    """Every value that a template prints passes through here, before it is escaped."""
    if isinstance(value, Markup):
        return value
    if isinstance(value, Decimal):
        return plain(value)
    return "" if value is None else printable(str(value))


def _math(term: Term, numbers: bool = False) -> Markup:
    return Markup(write(term, _HTML, numbers))


def _lines(text: str) -> Markup:
    """For a text box, or for the value of a field: the line breaks stay."""
    return Markup("&#10;").join(map(printable, text.splitlines()))


def render(name: str, folder: Folder, /, **context: object) -> str:
    environment = _our_environment() if folder is None else _environment(folder)
    try:
        return environment.get_template(name).render(context)
    except (jinja2.TemplateError, RecursionError, UnicodeDecodeError) as error:
        line = f", line {error.lineno}" if isinstance(error, jinja2.TemplateSyntaxError) else ""
        where = getattr(error, "filename", None) or name
        raise OutputError(
            f"The template {where}{line} failed: {error}. To build on ours, extend default/{name}."
        ) from None


@cache
def _our_environment() -> jinja2.Environment:
    """It keeps the compiled templates, which take the app longer than filling them in."""
    return _environment(None)


def _environment(folder: Folder) -> jinja2.Environment:
    ours = jinja2.PackageLoader("fuelecon_templates", ".")
    loaders: list[jinja2.BaseLoader] = [jinja2.PrefixLoader({"default": ours}), ours]
    if folder is not None:
        if not Path(folder).is_dir():
            raise OutputError(f"{folder} is not a folder of templates. Correct the path.")
        loaders.insert(0, jinja2.FileSystemLoader(folder))
    environment = jinja2.Environment(
        loader=jinja2.ChoiceLoader(loaders),
        autoescape=True,
        finalize=_shown,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        optimized=False,  # a command renders a template once, so compiling is the greater cost
    )
    environment.globals.update(
        looks=LOOKS,
        state_of=state_of,
        measured_from=measured_from,
        has_working=has_working,
        working_of=working_of,
        decision_of=decision_of,
        accounted=accounted,
        name_of=name_of,
        as_sentence=as_sentence,
        in_short=in_short,
    )
    environment.filters.update(
        math=_math,
        symbol=lambda symbol: Markup(write_symbol(symbol, _HTML)),
        quantity=title_of,
        amount=amount,
        counted=counted,
        words=lambda name: name.replace("_", " "),
        thousands="{:,}".format,
        listed=listed,
        clipped=clipped,
        capitalized=capitalized,
        lines=_lines,
        day=long_date,
        local_time=local_time,
    )
    return environment
