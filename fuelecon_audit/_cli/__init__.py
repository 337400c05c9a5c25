"""The command line. Each command imports what it needs, so that `--help` is instant."""

from __future__ import annotations

import codecs
import errno
import gc
import os
import signal
import sys
import unicodedata
from contextlib import suppress

import click

from .._model.text import printable
from .._model.version import __version__
from ..errors import AuditError
from .app import app
from .auditing import audit, explain, verify
from .plugins import plugin, plugins
from .reference import rule, template


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(__version__, prog_name="fuelecon-audit")
def cli() -> None:
    """Audit fuel economy and CREE values reported to the US EPA under 40 CFR Part 600.

    Exit status: 0 when all is well, 1 when something needs action, 2 when the command could not do
    its work, and 3 when an audit is incomplete.
    """


for command in (app, audit, explain, rule, template, plugins, plugin, verify):
    cli.add_command(command)


_PLAINLY = {"−": "-", "–": "-", "—": "-", "×": "x", "…": "...", "’": "'", "°": " deg ", "·": "|"}


def _readable(error: UnicodeError) -> tuple[str, int]:
    """For a console whose encoding lacks a character: its nearest plain form, or else its code."""
    assert isinstance(error, UnicodeEncodeError)
    char = error.object[error.start]
    bare = unicodedata.normalize("NFKD", char).encode("ascii", "ignore").decode()
    return _PLAINLY.get(char) or bare or f"[U+{ord(char):04X}]", error.start + 1


def main() -> None:
    # So that being told to stop clears up a half-written file, as Ctrl-C does.
    for stop in (each for each in signal.Signals if each.name in ("SIGTERM", "SIGHUP")):
        if signal.getsignal(stop) is not signal.SIG_IGN:  # as it is under nohup
            signal.signal(stop, signal.default_int_handler)
    codecs.register_error("readable", _readable)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="readable")
    # An audit builds millions of records and frees none, so collecting would only rescan them,
    # both while it runs and as Python exits.
    gc.disable()
    status = run(sys.argv[1:])
    gc.freeze()
    sys.exit(status)


def run(arguments: list[str]) -> int:
    try:
        with cli.make_context("fuelecon-audit", arguments) as context:
            return int(cli.invoke(context) or 0)
    except click.exceptions.Exit as stop:
        return stop.exit_code
    except click.ClickException as error:
        error.show()
    except KeyboardInterrupt:
        with suppress(OSError):  # after a hangup, the terminal is gone
            click.echo("Interrupted. No file was left half written.", err=True)
        return 130
    except BrokenPipeError:
        _discard_output()
    except AuditError as error:
        click.echo(f"Error: {printable(str(error))}", err=True)
    except Exception as error:
        if isinstance(error, OSError) and error.errno == errno.EINVAL and not error.filename:
            _discard_output()  # Windows reports a closed pipe in this way
            return 2
        if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EFBIG):
            _discard_output()
            problem = f"Standard output could not be written: {error.strerror}"
            click.echo(f"Error: {problem}. Send it elsewhere.", err=True)
            return 2
        # Python's own exit status for a crash is 1, which would pass for a finding.
        if os.environ.get("FUELECON_DEBUG"):
            raise
        problem = printable(f"{type(error).__name__}: {error}")
        click.echo(f"Error: unexpected {problem}. Set FUELECON_DEBUG=1 to see where.", err=True)
    return 2


def _discard_output() -> None:
    """Python would try again to write what is left as it exits, and print a traceback."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
