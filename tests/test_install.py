"""The package as users get it: installed outside the checkout, in a clean environment."""

import json
import shutil
import subprocess
import sys
import urllib.request
import zipfile

import pytest

from support import BIODIESEL, EXAMPLE, ROOT, blocks, pdf_pages, shell


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """Built from the source archive, so that both are proved."""
    folder = tmp_path_factory.mktemp("dist")
    shell(f"python -m build --outdir '{folder}' '{ROOT}'", folder)
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="module")
def environment(tmp_path_factory, wheel):
    folder = tmp_path_factory.mktemp("environment")
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    shell(f"python -m pip install --quiet --no-compile '{wheel}'", folder, folder / "bin")
    return folder / "bin"


def assert_the_main_job_runs(environment, folder):
    files = " ".join(f"'{path}'" for path in EXAMPLE)
    outputs = "--pdf r.pdf --json r.json --html r.html --xlsx r.xlsx --letter letter.pdf"
    shell(f"fuelecon-audit audit {files} {outputs} || [ $? = 1 ]", folder, environment)
    first = json.loads((folder / "r.json").read_text())["checks"][0]
    assert (first["id"], first["status"]) == ("IM-101", "discrepancy")
    assert "need action" in pdf_pages(folder / "r.pdf")[0]


def assert_the_app_is_served(environment, folder):
    command = [environment / "fuelecon-audit", "app", folder / "cases", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=folder) as app:
        try:
            browser = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            assert b"Start a case" in browser.open(app.stdout.readline().strip()).read()
        finally:
            app.kill()


def test_the_wheel_holds_packages_and_nothing_loose(wheel):
    names = zipfile.ZipFile(wheel).namelist()
    assert all(name.startswith("fuelecon_") and "/" in name for name in names)
    assert {"fuelecon_audit/results.schema.json", "fuelecon_lpg/known_answers.csv"} <= set(names)


def test_the_wheel_runs_the_main_job_and_the_app(environment, tmp_path):
    assert_the_main_job_runs(environment, tmp_path)
    assert_the_app_is_served(environment, tmp_path)


def test_the_plugin_guide_word_for_word(environment, tmp_path):
    for script in blocks(ROOT / "docs" / "new-fuel.md", "sh"):
        shell(script, tmp_path, environment)
    text = " ".join(pdf_pages(tmp_path / "b20.pdf"))
    assert all(
        words in text
        for words in ("Fuel economy by carbon balance", "rounded to 33.4", "fuelecon-b20 0.1.0")
    )
    assert "b20" not in shell("fuelecon-audit plugins --no-third-party", tmp_path, environment)


def test_the_example_plugin_as_its_readme_says(environment, tmp_path):
    project = shutil.copytree(BIODIESEL.parent, tmp_path / "project")
    shell(
        "python -m pip uninstall --yes fuelecon-b20; python -m pip install pytest",
        project,
        environment,
    )
    (script,) = blocks(project / "README.md", "sh")
    assert "b20-city, fuel economy: match" in shell(script, project, environment)


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="it installs the last commit")
def test_a_git_url_runs_the_main_job_and_the_app(environment, tmp_path):
    install = f"python -m pip install --force-reinstall --no-deps 'git+{ROOT.as_uri()}'"
    shell(install, tmp_path, environment)
    assert_the_main_job_runs(environment, tmp_path)
    assert_the_app_is_served(environment, tmp_path)
