"""The command that serves the local app."""

from __future__ import annotations

from pathlib import Path

import click

from ..errors import OutputError
from .shared import PATH


@click.command()
@click.argument("folder", type=PATH, required=False)
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=0,
    metavar="N",
    help="Listen on this port; 0 picks a free one.",
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def app(folder: Path | None, port: int, no_browser: bool) -> None:
    """Work on cases in your browser. Nothing leaves this computer.

    FOLDER holds the cases. Without it, they are in "Fuel economy cases" in your home folder.
    """
    import gc
    import os
    import secrets
    import threading
    import webbrowser

    import waitress

    from .._app.routes import create_app

    # Unlike an audit, this runs for long enough to leave garbage. A full collection rescans every
    # result in memory, so it should come after a few audits, and not after a few decisions.
    gc.set_threshold(50_000)
    gc.enable()
    folder = (folder or Path.home() / "Fuel economy cases").absolute()
    token = secrets.token_urlsafe(24)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise OutputError(f"{folder}: {error.strerror}. Name another folder.") from None
    try:
        server = waitress.create_server(create_app(folder, token), host="127.0.0.1", port=port)
    except OSError as error:
        raise OutputError(f"Port {port}: {error.strerror}. Try --port 0.") from None
    address = f"http://127.0.0.1:{server.effective_port}/?token={token}"
    click.echo(address)
    click.echo(
        "Open that address in your browser. To stop, close this window or press Ctrl+C.", err=True
    )
    if not no_browser:
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    server.run()
    # Python would wait for the job that is running, and for those behind it. A save is one
    # transaction and a file is replaced whole, so no case is harmed by stopping now.
    os._exit(0)
