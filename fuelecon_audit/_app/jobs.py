"""Long work, done one piece at a time while the page asks how far it has come."""

from __future__ import annotations

import threading
import traceback
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from ..errors import AuditError

Say = Callable[[str], None]
Work = Callable[[Say], str]
"""Says what it is doing, and returns the address to go to afterward."""


class Jobs:
    def __init__(self) -> None:
        self._states: list[dict[str, str]] = []
        self._lock = threading.Lock()
        self._executor = ThreadPoolExecutor(max_workers=1)

    def start(self, work: Work) -> int:
        with self._lock:
            self._states.append({"doing": "Waiting for other work"})
            number = len(self._states) - 1
        self._executor.submit(self._do, number, work)
        return number

    def state(self, number: int) -> dict[str, str]:
        if number >= len(self._states):
            return {"error": "The app was restarted. Reload the page."}
        return self._states[number]

    def _do(self, number: int, work: Work) -> None:
        def say(doing: str) -> None:
            self._states[number] = {"doing": doing}

        try:
            self._states[number] = {"go": work(say)}
        except AuditError as error:
            self._states[number] = {"error": error.in_the_app}
        except Exception as error:
            traceback.print_exc()
            problem = f"Something unexpected went wrong ({type(error).__name__})."
            self._states[number] = {"error": f"{problem} The app's own window says where."}
