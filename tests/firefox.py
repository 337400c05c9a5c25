"""Printing a page in the system's own Firefox, which Playwright cannot drive."""

import base64
import json
import shutil
import socket
import subprocess
import time

import pytest

_QUIET = {
    "marionette.port": 0,
    # It would otherwise ask its maker's servers for news and updates.
    "network.dns.disabled": True,
}


def printed_by_firefox(path, profile):
    """Return the PDF. It speaks Marionette: each message is its length, a colon and JSON."""
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    if not program:
        pytest.skip("install Firefox to test printing in it")
    profile.mkdir()
    settings = (f"user_pref({json.dumps(n)}, {json.dumps(v)});\n" for n, v in _QUIET.items())
    (profile / "user.js").write_text("".join(settings))
    command = [program, "--headless", "--marionette", "--no-remote", "--profile", profile]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, **quiet) as firefox:
        try:
            port = profile / "MarionetteActivePort"
            while not (port.exists() and port.read_text()):
                assert firefox.poll() is None
                time.sleep(0.1)
            with socket.create_connection(("127.0.0.1", int(port.read_text())), 120) as connection:
                stream = connection.makefile("rwb")
                _received(stream)
                _ask(stream, "WebDriver:NewSession", {})
                _ask(stream, "WebDriver:Navigate", {"url": path.as_uri()})
                return base64.b64decode(_ask(stream, "WebDriver:Print", {})["value"])
        finally:
            firefox.kill()


def _ask(stream, command, arguments):
    message = json.dumps([0, 1, command, arguments]).encode()
    stream.write(b"%d:%s" % (len(message), message))
    stream.flush()
    _, _, error, answer = _received(stream)
    assert error is None, error
    return answer


def _received(stream):
    length = b"".join(iter(lambda: stream.read(1) or b":", b":"))
    return json.loads(stream.read(int(length)))
