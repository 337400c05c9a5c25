"""Options and behavior that several commands have."""

from __future__ import annotations

import shutil
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout
from pathlib import Path
from typing import Any, TypeVar

import click

from .._model.editions import EDITIONS
from .._model.text import printable

Command = TypeVar("Command", bound=Callable[..., Any])

PATH = click.Path(path_type=Path, readable=False)


def _pairs(context: object, parameter: object, values: tuple[str, ...]) -> dict[str, str]:
    if any("=" not in value for value in values):
        raise click.BadParameter("write it as FUEL=PLUGIN")
    return dict(value.split("=", 1) for value in values)


edition_option = click.option(
    "--edition",
    type=click.Choice(list(EDITIONS)),
    help="Pin the law to this edition's text, for every test and fleet.",
)
columns_option = click.option(
    "--columns",
    type=PATH,
    metavar="F",
    help="Read your own headers, by a table with the columns header, column and unit.",
)
use_option = click.option(
    "--use",
    multiple=True,
    metavar="FUEL=PLUGIN",
    callback=_pairs,
    help="Have this plugin calculate this fuel: an alternate method, or one of two rivals.",
)
plugin_file_option = click.option(
    "--plugin-file",
    "plugin_files",
    multiple=True,
    type=PATH,
    metavar="FILE",
    help="Also load the plugin in this Python file. It runs with your rights.",
)


def plugin_options(command: Command) -> Command:
    third_party = click.option(
        "--no-third-party",
        "third_party",
        is_flag=True,
        # A flag that is off unless given means the same in every version of click.
        callback=lambda context, option, given: not given,
        help="Load no installed plugin but the built-in ones.",
    )
    return use_option(third_party(plugin_file_option(command)))


def terminal_width() -> int:
    return min(max(shutil.get_terminal_size((100, 24)).columns, 50), 120)


@contextmanager
def working(message: str) -> Iterator[None]:
    """Do a stage of the work, with a spinner on a terminal once it has taken a second."""
    with ExitStack() as stack:
        # What a plugin prints must not end up inside `--json -`.
        stack.enter_context(redirect_stdout(sys.stderr))
        if sys.stderr.isatty():
            spinner = stack.enter_context(ExitStack())
            timer = threading.Timer(1, _spin, (spinner, message))
            stack.callback(timer.join)
            stack.callback(timer.cancel)
            timer.start()
        yield


def _spin(stack: ExitStack, message: str) -> None:
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = (SpinnerColumn(), TextColumn("{task.description}", markup=False), TimeElapsedColumn())
    progress = Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
    )
    stack.enter_context(progress).add_task(message, total=None)


def echo_tracebacks(tracebacks: Iterable[str]) -> None:
    for text in tracebacks:
        click.echo("\n" + "\n".join(map(printable, text.splitlines())), err=True)
