"""Times `audit --json` and the pandas baseline as whole processes, alternately. Needs Linux.

With FUELECON_EPA_DATA set, it begins with EPA's Test Car Lists for 2022 and 2024. With
FUELECON_RELEASE set to the command of an earlier release, it times that too, in the same run.
"""

import json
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
LIST_BASELINE = [sys.executable, str(Path(__file__).with_name("baseline_list.py"))]


def run(command):
    """Seconds, and peak megabytes."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1, 3):
        sys.exit(f"{command} failed")
    return time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6


def alternately(rounds, *commands):
    """Each command's median time and highest peak."""
    results = zip(*([run(command) for command in commands] for _ in range(rounds)), strict=True)
    return [(statistics.median(t for t, _ in runs), max(mb for _, mb in runs)) for runs in results]


def against_a_release(release, folder, listed):
    def compare(name, rounds, inputs, option):
        ours, theirs = [], []
        for number in range(rounds):
            for command, runs in ((COMMAND, ours), (release, theirs)):
                out = folder / f"new-{number}"
                runs.append(run([command, "audit", *inputs, option, out]))
                out.unlink()
        cells = [
            f"{statistics.median(t for t, _ in runs):.2f} s, {max(mb for _, mb in runs):.0f} MB"
            for runs in (ours, theirs)
        ]
        print(f"| {name} | {' | '.join(cells)} |", flush=True)

    print("| Job | This version | The release |\n|---|---|---|")
    for tests, rounds in ((5_000, 15), (500_000, 3)):
        compare(f"{tests:,} tests to JSON", rounds, generate(folder, tests), "--json")
    if listed:
        compare(f"{listed.name} to a PDF", 5, [listed], "--pdf")
    print()


def main(folder):
    out, other = folder / "result.json", folder / "baseline.json"
    data = os.environ.get("FUELECON_EPA_DATA")
    listed = data and Path(data, "24tstcar.xlsx")
    for path in (listed, listed.with_name("22tstcar.xlsx")) if listed else ():
        (ours, peak), (theirs, _) = alternately(
            15, [COMMAND, "audit", path, "--json", out], [*LIST_BASELINE, path, other]
        )
        print(f"{path.name}: {ours:.2f} s, {peak:.0f} MB; pandas {theirs:.2f} s", end="")
        print(f"; ratio {ours / theirs:.2f}\n")
    if release := os.environ.get("FUELECON_RELEASE"):
        against_a_release(release, folder, listed)
    print("| Tests | fuelecon-audit | pandas | Ratio | Our peak memory |\n|---|---|---|---|---|")
    for tests, rounds in ((5_000, 15), (50_000, 5), (500_000, 3)):
        files = generate(folder, tests)
        (ours, peak), (theirs, _) = alternately(
            rounds, [COMMAND, "audit", *files, "--json", out], [*BASELINE, *files, other]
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
    wrong = folder / "wrong.json"
    test = {"fuel": "diesel", "hc": 0.01, "co": 0.1, "reported_mpg": 77.7}
    rows = [test | {"test_id": f"T{n}", "co2": 200 + n % 300} for n in range(2_000)]
    wrong.write_text(json.dumps({"tests": rows}), "utf-8")
    for path in filter(None, (listed, wrong)):
        seconds, peak = run([COMMAND, "audit", path, "--pdf", pdf := folder / "report.pdf"])
        pages = len(pypdf.PdfReader(pdf).pages)
        print(f"{path.name} to a {pages}-page PDF: {seconds:.1f} s, {peak:.0f} MB")
    command = [COMMAND, "audit", *generate(folder, 5_000), "--xlsx", folder / "results.xlsx"]
    (new, _), (again, _) = run(command), run(command)
    print(f"5,000 tests to a new workbook: {new:.1f} s; over an earlier one: {again:.1f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
