"""Times each job and its pandas script as whole processes, alternately. Needs Linux.

With FUELECON_EPA_DATA set, it begins with EPA's Test Car Lists for 2022 and 2024. With
FUELECON_RELEASE set to the command of an earlier release, it times that too, in the same run.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from synthetic import fleet, generate

COMMAND = str(Path(sys.executable).with_name("fuelecon-audit"))
BASELINE = [sys.executable, str(Path(__file__).with_name("baseline.py"))]
MEASURE = [sys.executable, str(Path(__file__).with_name("measure.py"))]
LIST_BASELINE = [sys.executable, str(Path(__file__).with_name("baseline_list.py"))]


def run(command):
    """Seconds, and peak megabytes."""
    measured = subprocess.run([*MEASURE, *command], capture_output=True, text=True, check=True)
    status, seconds, megabytes = json.loads(measured.stdout)
    if status not in (0, 1, 3):
        sys.exit(f"{command} failed")
    return seconds, megabytes


def alternately(rounds, *commands, output):
    """Each command's median time and highest peak. Each writes its `output` anew."""

    def afresh(command):
        output.unlink(missing_ok=True)
        return run(command)

    results = zip(*(list(map(afresh, commands)) for _ in range(rounds)), strict=True)
    return [(statistics.median(t for t, _ in runs), max(mb for _, mb in runs)) for runs in results]


class Job(NamedTuple):
    name: str
    rounds: int
    files: list
    option: str = "--json"
    script: list | None = None


def jobs(folder):
    if data := os.environ.get("FUELECON_EPA_DATA"):
        for name in ("24tstcar.xlsx", "22tstcar.xlsx"):
            yield Job(f"`{name}` to JSON", 15, [Path(data, name)], script=LIST_BASELINE)
        yield Job("`24tstcar.xlsx` to a PDF", 7, [Path(data, "24tstcar.xlsx")], "--pdf")
        yield Job("The Guide of 2024 to JSON", 5, [Path(data, "2024-fe-guide.xlsx")])
    for tests, rounds in ((5_000, 15), (50_000, 15), (500_000, 5)):
        yield Job(f"{tests:,} tests to JSON", rounds, generate(folder, tests), script=BASELINE)
    yield Job("5,000 tests to a workbook", 3, generate(folder, 5_000), "--xlsx")
    yield Job("A fleet of 2,000 model types to JSON", 5, [fleet(folder, 2_000)])
    test = {"fuel": "diesel", "hc": 0.01, "co": 0.1, "reported_mpg": 77.7}
    rows = [test | {"test_id": f"T{n}", "co2": 200 + n % 300} for n in range(2_000)]
    (wrong := folder / "wrong.json").write_text(json.dumps({"tests": rows}), "utf-8")
    yield Job("2,000 findings to a PDF", 3, [wrong], "--pdf")


def main(folder):
    output, release = folder / "output", os.environ.get("FUELECON_RELEASE")
    print("| Job | Median of | Time | Peak memory | pandas | Ratio |\n|---|---|---|---|---|---|")
    for job in jobs(folder):
        arguments = ["audit", *job.files, job.option, output]
        commands = {"ours": [COMMAND, *arguments]}
        if job.script:
            commands["script"] = [*job.script, *job.files, output]
        if release:
            commands["release"] = [release, *arguments]
        measured = alternately(job.rounds, *commands.values(), output=output)
        times = {name: seconds for name, (seconds, _) in zip(commands, measured, strict=True)}
        ours, script = times["ours"], times.get("script")
        cells = [job.name, str(job.rounds), f"{ours:.2f} s", f"{measured[0][1]:.0f} MB"]
        cells += [f"{script:.2f} s", f"{ours / script:.2f}"] if script else ["", ""]
        if release:
            cells.append(f"{ours / times['release']:.2f} of the release's time")
        print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
