"""After any decisions, rounds, tabs, processes and kills, all that was shown as saved is there.

The seed settles what is done. How the processes interleave is left to the machine.
"""

import http.client
import random
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import count
from typing import NamedTuple

import pytest

from fuelecon_audit import audit
from product_line import diesel
from tabs import App, RefusedError, Tab, journal_of

SEEDS = range(2)
WRITERS, SAVES = ("Ada", "Bo", "Cy"), 6
# Each test is wrong in its own way, so each is a problem of its own. A writer has two.
IDS = {who: [f"{who}-1", f"{who}-2"] for who in WRITERS}
TESTS = [
    diesel(id, id, "ftp", 300, reported_mpg=mpg)
    for id, mpg in zip(
        (id for own in IDS.values() for id in own),
        ("36.1", "37.4", "38.2", "30.5", "29.3", "41.7"),
        strict=True,
    )
]
DOWN = (OSError, http.client.HTTPException, ValueError)
"""What asking a process raises when it is killed before it has answered in full."""


class Save(NamedTuple):
    who: str
    round: int
    id: str
    parts: dict
    answer: str
    """`saved`, `refused`, or `none` when the process died first."""


class Office:
    """Two processes on one folder, and a record of what each of them answered."""

    def __init__(self, folder, seed):
        self.draw, self.numbers = random.Random(seed), count()
        self.apps = [App(folder), App(folder)]
        self.folder = Tab(self.apps[0], "Di").start({"tests": TESTS}).folder
        self.saves, self.taken_back, self.others, self.before = [], [], [], []

    def tab(self, who):
        return Tab(self.draw.choice(self.apps), who).open()

    def step(self, action):
        """All three save at once, and the action begins when the first of them has an answer."""
        begun, tab = threading.Event(), self.tab("Di")
        plans = [(self.tab(who), [self.plan(who) for _ in range(SAVES)]) for who in WRITERS]
        with ThreadPoolExecutor(len(plans)) as pool:
            writers = [pool.submit(self.write, *plan, begun) for plan in plans]
            begun.wait()
            action(self, tab, plans[0][0].app)
            self.saves += [save for writer in writers for save in writer.result()]
        for app in self.apps:
            if app.process.poll() is not None:
                app.start()
        if action is Office.take_back and tab.round < plans[0][0].round:
            self.taken_back += [save for save in self.saves if save.round > tab.round]

    def plan(self, who):
        text = f"Text {next(self.numbers)}"
        decided = {"decision": self.draw.choice(["accepted", "rejected"]), "reason": text}
        return self.draw.choice(IDS[who]), self.draw.choice([decided, decided, {"response": text}])

    def write(self, tab, plan, begun):
        saves = []
        for id, parts in plan:
            try:
                tab.decide(id, **parts)
                answer = "saved"
            except RefusedError:
                answer = "refused"
            except DOWN:
                answer = "none"
            finally:
                begun.set()
            saves.append(Save(tab.who, tab.round, id, parts, answer))
        return saves

    def set_a_detail(self, tab, _):
        name, text = self.draw.choice(["number", "marking"]), f"Text {next(self.numbers)}"
        tab.details(**{name: text})
        self.others.append(("detail", {name: text}))

    def add_round(self, tab, _):
        tab.add_round({"tests": TESTS})
        self.others.append(("round_added", tab.round))

    def take_back(self, tab, _):
        if (round := tab.round) > 1:
            tab.take_back()
            self.others.append(("round_taken_back", round))

    def kill(self, _, app):
        app.kill()

    def kill_while_adding_a_round(self, tab, _):
        killer = threading.Timer(self.draw.uniform(0, 0.1), tab.app.kill)
        killer.start()
        with suppress(*DOWN):
            self.add_round(tab, None)
        killer.join()

    def assert_nothing_is_lost(self):
        entries = journal_of(self.folder)
        assert entries[: len(self.before)] == self.before
        self.before = entries
        written = Counter(
            (each["who"], each["round"], each["content"].get("id"), each["content"].get(part))
            for each in entries
            for part in ("reason", "response")
        )
        for save in self.saves:
            text = save.parts.get("reason") or save.parts["response"]
            times = {"saved": [1], "refused": [0], "none": [0, 1]}[save.answer]
            assert written[save.who, save.round, save.id, text] in times, save
        by_di = [each for each in entries if each["who"] == "Di"]
        for kind, what in self.others:
            assert any(e["kind"] == kind and what in (e["round"], e["content"]) for e in by_di)
        for check in audit(self.folder).findings:
            made = check.disposition
            decided = (made.decision, made.reason, made.reviewer) if made and made.reason else None
            assert decided in self.may_stand(check.id, "reason"), check.id
            assert ((made and made.response) or None) in self.may_stand(check.id, "response")

    def may_stand(self, id, part):
        """Return the last that was saved, and any after it that may have been."""
        possible = [None]
        for save in self.saves:
            if save.id == id and part in save.parts and save not in self.taken_back:
                said = (*save.parts.values(), save.who) if part == "reason" else save.parts[part]
                if save.answer == "saved":
                    possible = [said]
                elif save.answer == "none":
                    possible.append(said)
        return possible


@pytest.mark.parametrize("seed", SEEDS)
def test_nothing_saved_is_lost(tmp_path, seed):
    office = Office(tmp_path / "cases", seed)
    actions = [Office.set_a_detail, Office.add_round, Office.take_back]
    actions += [Office.kill, Office.kill_while_adding_a_round]
    try:
        for action in [Office.add_round, *office.draw.sample(actions, len(actions))]:
            office.step(action)
            office.assert_nothing_is_lost()
    finally:
        for app in office.apps:
            app.kill()
    answers = Counter(save.answer for save in office.saves)
    # Even a step that ends every writer's turn begins with an answer, and one step ends none.
    assert answers["saved"] >= len(WRITERS) * SAVES + len(actions)
    assert {kind for kind, _ in office.others} == {"detail", "round_added", "round_taken_back"}
