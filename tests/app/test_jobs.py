"""Long work in the app."""

import signal
import subprocess
import sys
import threading
import time
from urllib.request import ProxyHandler, build_opener

from fuelecon_audit import InputError
from fuelecon_audit._app.jobs import Jobs

WITH_ENDLESS_JOBS = """
import signal, time
from fuelecon_audit._app.jobs import Jobs
from fuelecon_audit._cli import main

def endless(say):
    print("working", flush=True)
    time.sleep(600)

start = Jobs.start
Jobs.start = lambda jobs, work: start(jobs, endless)
signal.signal(signal.SIGINT, signal.default_int_handler)
main()
"""


def outcome(jobs, number):
    while "doing" in (state := jobs.state(number)):
        time.sleep(0.01)
    return state


def test_jobs_run_one_at_a_time_and_one_that_fails_stops_no_other():
    jobs, begun, may_end = Jobs(), threading.Event(), threading.Event()

    def refused(say):
        say("Reading")
        begun.set()
        may_end.wait(60)
        raise InputError("No such file.")

    first, second, third = map(jobs.start, (refused, lambda say: 1 / 0, lambda say: "/done"))
    begun.wait(60)
    states = [jobs.state(first), jobs.state(third)]
    may_end.set()
    assert states == [{"doing": "Reading"}, {"doing": "Waiting for other work"}]
    assert outcome(jobs, first) == {"error": "No such file."}
    assert "ZeroDivisionError" in outcome(jobs, second)["error"]
    assert outcome(jobs, third) == {"go": "/done"}


def test_ctrl_c_does_not_wait_for_a_job(tmp_path):
    command = [sys.executable, "-c", WITH_ENDLESS_JOBS, "app", tmp_path, "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as app:
        try:
            example = app.stdout.readline().strip().replace("/?", "/example?")
            for _ in range(2):
                build_opener(ProxyHandler({})).open(example, data=b"").close()
            assert app.stdout.readline() == "working\n"
            app.send_signal(signal.SIGINT)
            assert app.wait(timeout=20) == 0
        finally:
            app.kill()
