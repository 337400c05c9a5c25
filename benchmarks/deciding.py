"""The app with EPA's list and Guide of 2024: its first screen, its pages, and a decision."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

from tabs import App, Tab

NAMES = ("24tstcar.xlsx", "2024-fe-guide.xlsx")
RUNS, DECISIONS = 3, 40
VIEWS = ("", "several", "values", "rounds", "documents", "leads", "method", "headers", "details")


def seconds(work, *arguments, **keywords):
    start = time.perf_counter()
    work(*arguments, **keywords)
    return time.perf_counter() - start


def first_screen(tab, paths):
    tab.address = tab.work("/cases", files=[(path.open("rb"), path.name) for path in paths])
    assert "problems need action" in tab.text()


def largest_page(tab, count):
    """Of each view, each item and each chart."""
    items = [f"items/{number}" for number in range(1, count + 1)]
    charts = tab.view("leads").xpath("//a[contains(@href, 'chart=')]/@href")
    addresses = [*map(tab.at, (*VIEWS, *items)), *charts]
    return max((len(tab.app.ask("GET", each)), each) for each in addresses)


def decide(tab, number):
    """From pressing Save until the next item's page, with the new outcome, has come."""
    address, fields, _ = tab.form(number)
    fields |= {"decision-0": "accepted", "reason-0": "On file", "next": "yes"}
    return seconds(lambda: tab.app.ask("GET", tab.work(address, **fields)))


def main(folder, paths):
    command = [sys.executable, "-m", "fuelecon_audit", "audit", *paths, "--json"]
    by_command, in_the_app = [], []
    for run in range(RUNS):
        audit = [*command, folder / f"{run}.json"]
        by_command.append(seconds(subprocess.run, audit, capture_output=True))
        tab = Tab(App(folder / f"cases-{run}"), "Reviewer 1")
        try:
            in_the_app.append(seconds(first_screen, tab, paths))
            if run == RUNS - 1:
                measure(tab)
        finally:
            tab.app.kill()
    command_time, app_time = map(statistics.median, (by_command, in_the_app))
    print(f"audit --json: {command_time:.1f} s")
    print(f"The first screen: {app_time:.1f} s, or {app_time / command_time:.2f} times that")


def measure(tab):
    count = int(tab.text().partition("Open (")[2].partition(")")[0])
    size, address = largest_page(tab, count)
    print(f"The largest page: {size / 1000:.0f} kB, {address}")
    numbers = range(1, count, count // DECISIONS)
    times = [decide(tab, number) for number in numbers]
    print(
        f"{len(times)} decisions: {statistics.median(times):.2f} s each, {max(times):.2f} at most"
    )


if __name__ == "__main__":
    if "FUELECON_EPA_DATA" not in os.environ:
        sys.exit(0)
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), [Path(os.environ["FUELECON_EPA_DATA"], name) for name in NAMES])
