"""Past a limit, a file is refused at once: in a process with little memory and little time."""

import subprocess
import sys
import zipfile

import pytest

from fuelecon_audit._submission import limits

resource = pytest.importorskip("resource")

HEADER = b"test_id,fuel,co2\n"


def huge_file(path):
    with path.open("wb") as stream:
        stream.truncate(limits.FILE_BYTES + 1)


def expanding_workbook(path, member="xl/worksheets/sheet1.xml"):
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open(member, "w") as sheet,
    ):
        for _ in range(limits.UNPACKED_BYTES // 10**7 + 1):
            sheet.write(bytes(10**7))


def cap():
    resource.setrlimit(resource.RLIMIT_AS, (300 * 10**6,) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (10, 10))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (huge_file, "250,000,000 bytes"),
        (expanding_workbook, "500,000,000 bytes when unpacked"),
        (lambda p: p.write_bytes(HEADER + b"T,diesel,1\n" * limits.ROWS), "2,000,000 rows"),
        (lambda p: p.write_bytes(HEADER + b"T" * 32_768 + b",diesel,1\n"), "32,767 characters"),
        (lambda p: p.write_bytes(HEADER + b"T" * 200_000 + b",diesel,1\n"), "32,767 characters"),
        (lambda p: p.write_bytes(HEADER + b"," * 20_000_000), "characters in a line"),
        (lambda p: p.write_bytes(b"[" + b'{"co2":1},' * (limits.ROWS + 2)), "2,000,000 rows"),
        (lambda p: p.write_bytes(b'{"tests":[' + b"1," * 20_000_000), "2,000,000 rows"),
        (lambda p: expanding_workbook(p, "tests.csv"), "500,000,000 bytes when unpacked"),
        (lambda p: p.write_bytes(b'{"tests":' + b"[" * 1_000_000), "20 levels of nesting"),
    ],
)
def test_past_a_limit(tmp_path, make, words):
    make(tmp_path / "big")
    command = [sys.executable, "-m", "fuelecon_audit", "audit", tmp_path / "big"]
    done = subprocess.run(command, capture_output=True, text=True, preexec_fn=cap)
    assert done.returncode == 2
    assert len(done.stderr.splitlines()) == 1
    assert words in done.stderr
