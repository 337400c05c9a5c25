"""How long the app takes to save a decision, with EPA's list and Guide of 2024 in the case."""

import os
import statistics
import sys
import tempfile
import time
from pathlib import Path

from fuelecon_audit._app.routes import create_app

NAMES = ("24tstcar.xlsx", "2024-fe-guide.xlsx")


def main(folder, data):
    client = create_app(folder, "token").test_client()

    def ask(path, **more):
        method = "POST" if more else "GET"
        return client.open(
            f"{path}?token=token", base_url="http://127.0.0.1:1", method=method, **more
        )

    start = time.perf_counter()
    job = ask("/cases", data={"files": [((data / name).open("rb"), name) for name in NAMES]}).json
    while "go" not in (state := ask(job["job"]).json):
        time.sleep(0.1)
    print(f"The first audit and its page: {time.perf_counter() - start:.1f} s")
    times = []
    for number in range(300):
        check = {"id": f"Test {number}", "quantity": "mpg", "reported": "30.0"}
        change = {"check": check, "parts": {"decision": "accepted", "reason": "On file"}}
        start = time.perf_counter()
        assert ask(f"{state['go']}rounds/1/decisions", json=[change]).json == {"saved": True}
        times.append(1000 * (time.perf_counter() - start))
    print(f"300 decisions: {statistics.median(times):.0f} ms each, and at most {max(times):.0f} ms")


if __name__ == "__main__":
    if "FUELECON_EPA_DATA" not in os.environ:
        sys.exit(0)
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), Path(os.environ["FUELECON_EPA_DATA"]))
