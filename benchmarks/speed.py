"""Times `audit --json` and the pandas baseline as whole processes, alternately. Needs Linux.

With FUELECON_EPA_DATA set, it also times a real workbook and its PDF.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pypdf

from synthetic import fleet, generate

COMMAND = str(Path(sys.executable).with_name("fuelecon-audit"))
BASELINE = [sys.executable, str(Path(__file__).with_name("baseline.py"))]


def run(command):
    """Seconds, and peak megabytes."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        sys.exit(f"{command} failed")
    return time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6


def alternately(rounds, *commands):
    """Each command's median time and highest peak."""
    results = zip(*([run(command) for command in commands] for _ in range(rounds)), strict=True)
    return [(statistics.median(t for t, _ in runs), max(mb for _, mb in runs)) for runs in results]


def main(folder):
    out = folder / "result.json"
    print("| Tests | fuelecon-audit | pandas | Ratio | Our peak memory |\n|---|---|---|---|---|")
    for tests, rounds in ((5_000, 15), (50_000, 5), (500_000, 3)):
        files = generate(folder, tests)
        (ours, peak), (theirs, _) = alternately(
            rounds, [COMMAND, "audit", *files, "--json", out], [*BASELINE, *files, out]
        )
        print(
            f"| {tests:,} | {ours:.2f} s | {theirs:.2f} s | {ours / theirs:.2f} | {peak:.0f} MB |"
        )
    (ours, _), (theirs, _) = alternately(
        15, [COMMAND, "--help"], [sys.executable, "-c", "import pandas"]
    )
    print(f"\n--help: {ours:.3f} s; import pandas: {theirs:.3f} s")
    ((seconds, peak),) = alternately(5, [COMMAND, "audit", fleet(folder, 2_000), "--json", out])
    print(f"A fleet of 2,000 model types: {seconds:.1f} s, {peak:.0f} MB")
    years = {"5,000 tests": generate(folder, 5_000)}
    if data := os.environ.get("FUELECON_EPA_DATA"):
        years["22tstcar.xlsx"] = [Path(data) / "22tstcar.xlsx"]
    for name, files in years.items():
        audit, pdf = [COMMAND, "audit", *files], folder / "report.pdf"
        (alone, _), (both, peak) = alternately(3, [*audit, "--json", out], [*audit, "--pdf", pdf])
        pages = len(pypdf.PdfReader(pdf).pages)
        print(f"{name}: {alone:.1f} s; with its {pages}-page PDF {both:.1f} s, {peak:.0f} MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
