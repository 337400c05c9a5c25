import gc
import os
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

from fuelecon_audit import _topics, audit
from fuelecon_audit._cli import run
from fuelecon_audit._host import loading

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# The usual threshold has an audit's objects scanned again and again while they are still in use.
# Each test's garbage is collected as it ends, below.
gc.set_threshold(200_000, 1000, 1000)
pytest.register_assert_rewrite("browsing", "support")


def pytest_collection_modifyitems(items):
    """The longest files start first, so that no worker is left alone with one at the end."""
    longest = ("test_in_a_browser", "test_release", "test_less_proves_less", "test_docs")
    items.sort(key=lambda item: item.path.stem not in longest)
    gc.freeze()  # what has been imported and collected lives to the end


def pytest_runtest_logfinish():
    gc.collect(generation=1)


@pytest.fixture(scope="session", autouse=True)
def plugins_are_loaded_once():
    """For each search path, since that takes a fifth of the time of a small audit."""
    look, load = loading.entry_points, _topics.Registry
    found = cache(lambda path: look())
    installed = cache(lambda path, third_party, names: load(third_party, reserved=names))

    def registry(third_party, files, use, reserved):
        if (files := list(files)) or use:
            return load(third_party, files, use, reserved)
        return installed(tuple(sys.path), third_party, frozenset(reserved))

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(loading, "entry_points", lambda: found(tuple(sys.path)))
        patch.setattr(_topics, "Registry", registry)
        yield


@pytest.fixture(scope="session")
def epa():
    """The folder of EPA's published files."""
    if not os.environ.get("FUELECON_EPA_DATA"):
        pytest.skip("set FUELECON_EPA_DATA to a folder of EPA's Test Car Lists and Guides")
    return Path(os.environ["FUELECON_EPA_DATA"])


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs the command line in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("FUELECON_DEBUG", "1")
    monkeypatch.setenv("COLUMNS", "120")

    def invoke(*arguments):
        status = run([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        return SimpleNamespace(status=status, out=out, err=err, words=" ".join(out.split()))

    return invoke


@pytest.fixture
def warm_shell(cli, tmp_path_factory, monkeypatch):
    """As `shell`, but each command is handed to this process, which has done its imports."""
    from support import shell  # at the top, it would come before register_assert_rewrite

    programs = tmp_path_factory.mktemp("bin")
    command, asked, answered = (programs / f"fuelecon-audit{end}" for end in ("", ".in", ".out"))
    command.write_text(
        '#!/bin/bash\nprintf \'%s\\0\' "$PWD" "$@" > "$0.in"\n'
        '{ read -r status; cat; } < "$0.out"\nexit $status\n'
    )
    command.chmod(0o755)
    for pipe in (asked, answered):
        os.mkfifo(pipe)
    monkeypatch.delenv("FUELECON_DEBUG")  # so that a crash is an answer too

    def run_and_hang_up(script, folder):
        try:
            return shell(script, folder, programs)
        finally:
            asked.write_text("")

    def run_script(script, folder):
        with ThreadPoolExecutor(1) as pool:
            running = pool.submit(run_and_hang_up, script, folder)
            while request := asked.read_text("utf-8"):
                place, *arguments, _ = request.split("\0")
                monkeypatch.chdir(place)
                done = cli(*arguments)
                answered.write_text(f"{done.status}\n{done.out}{done.err}", "utf-8")
            return running.result()

    return run_script


@pytest.fixture(scope="session")
def audited(epa):
    return cache(lambda name: audit(epa / name))


@pytest.fixture
def read(tmp_path):
    def audit_of(content, name="tests.csv", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return audit(tmp_path / name, **options)

    return audit_of


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    # The first is the same engine without a window, and takes a third of the processor's time.
    programs = ("chromium-headless-shell", "chromium", "chromium-browser")
    path = next(filter(None, map(shutil.which, programs)), None)
    if not path and not os.environ.get("CI"):
        pytest.skip("install Chromium to test the HTML report")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)
