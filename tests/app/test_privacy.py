"""What the app refuses."""

import io
import json

import pytest

from fuelecon_audit import InputError, audit
from fuelecon_audit._app.routes import create_app
from fuelecon_audit._app.workspace import Workspace
from fuelecon_audit._submission import limits
from tabs import in_its_own_process

ROOT = "http://127.0.0.1:8123"


@pytest.fixture
def ask(tmp_path):
    (tmp_path / "cases").mkdir()
    client = create_app(tmp_path / "cases", "secret").test_client()
    return lambda path, method="GET", **more: client.open(
        path, base_url=ROOT, method=method, **more
    )


@in_its_own_process
def test_it_listens_on_the_loopback_address_with_a_long_token(app):
    assert app.address.startswith("http://127.0.0.1:")
    assert len(app.address.partition("token=")[2]) >= 32


@pytest.mark.parametrize("path", ["/", "/?token=wrong", "/?token=é", "/blank.xlsx", "/nowhere"])
def test_it_needs_the_token(ask, path):
    assert ask(path).status_code == 403


@pytest.mark.parametrize(
    "header",
    [
        {"Host": "example.test:8123"},
        {"Origin": "http://example.test"},
        {"Origin": "http://127.0.0.1:9"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_it_refuses_another_host_or_site(ask, tmp_path, header):
    assert ask("/?token=secret").status_code == 200
    assert ask("/example", "POST", headers=header).status_code == 403
    assert list((tmp_path / "cases").iterdir()) == []


def test_a_files_name_is_no_path_and_it_is_never_run(ask, tmp_path, monkeypatch):
    monkeypatch.setattr(Workspace, "begin", lambda self, work: "")  # the files stay as they came
    script = f"open({str(tmp_path / 'ran')!r}, 'w')".encode()
    files = [(io.BytesIO(script), name) for name in ("../../up.py", "CON", ".hidden", "..")]
    assert ask("/cases?token=secret", "POST", data={"files": files}).status_code == 200
    (submitted,) = (tmp_path / "cases").glob("*/round-1/submitted")
    assert sorted(path.name for path in submitted.iterdir()) == [
        "01-up.py", "02-CON", "03-hidden", "04-file",
    ]  # fmt: skip
    assert [path.name for path in tmp_path.iterdir()] == ["cases"]
    assert ask("/cases/../documents/1/case.json").status_code == 404
    assert ask("/cases/case-001/documents/1/..%2Fcase.json").status_code == 404


def test_the_limit_on_size_applies(ask):
    size = {"CONTENT_LENGTH": str(limits.UNPACKED_BYTES + 1)}
    answer = ask("/cases?token=secret", "POST", data={"name": "x"}, environ_overrides=size)
    assert (answer.status_code, "Split them up" in answer.text) == (413, True)


def test_a_case_of_a_later_format_is_refused(tmp_path):
    (tmp_path / "case.json").write_text(json.dumps({"fuelecon_audit_case": 3}))
    with pytest.raises(InputError, match="Upgrade"):
        audit(tmp_path)
