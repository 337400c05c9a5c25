"""How a report's results differ from those of the repeated audit, allowing for its version."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from itertools import product
from typing import Any

from .._model.checks import FLAGGED, Status
from .._model.results import Result
from .._model.text import clipped, counted
from .._model.version import __version__, release
from .._review.codes import LEFT_OUT, RETIRED_NOTICES
from .._store.earlier import key_of

# What must agree whichever version wrote the report. Wording may improve between versions.
_VERDICT = ("status", "reported", "recomputed", "low", "high", "disposition", "state")
_UNCHECKED = (Status.NOT_CHECKED, Status.COMPUTED, Status.PLAUSIBLE)


def notices_in(results: Mapping[str, Any]) -> Counter[tuple[str, str]]:
    """The reports in a folder come and go, and are no part of its audit."""
    own = (each for each in results["notices"] if each["code"] != LEFT_OUT)
    return Counter((str(each["code"]), str(each["message"])) for each in own)


def compare_notices(
    then: Counter[tuple[str, str]], now: Counter[tuple[str, str]], same_version: bool
) -> Iterator[str]:
    """Between versions the wording may change, a retired notice may go, and any notice may come."""
    given = {code for code, _ in now} | RETIRED_NOTICES
    for code, message in then - now:
        if same_version or code not in given:
            yield f"The notice {code} is only in the report: {_shown(message)}"
    if same_version:
        for code, message in now - then:
            yield f"The notice {code} is only in the repeated audit: {_shown(message)}"


def comparable_parts(results: Mapping[str, Any], same_version: bool) -> dict[str, dict[str, Any]]:
    """Everything to compare, under the words that name it."""
    used = {check.get("plugin") for check in results["checks"]}
    fuels = {check.get("fuel") for check in results["checks"]}
    index = {}
    for plugin in (each for each in results["plugins"] if each["name"] in used):
        # 0.2.0 also recorded the approvals of fuels that no row was on.
        approvals = {f: each for f, each in plugin.get("approvals", {}).items() if f in fuels}
        index[f"The plugin {plugin['name']}"] = {**plugin, "approvals": approvals}
    index["The summary"] = {**results["summary"], "number of checks": len(results["checks"])}
    checks = {(check["id"], check["quantity"]): check for check in results["checks"]}
    for check in checks.values():
        index[f"The check of {_subject(results, check)}"] = _comparable(check, same_version)
    if same_version:
        parts = ("outcome", "items", "problems", "needs")
        index["The conclusion"] = {name: results.get(name) for name in parts}
        for account in results.get("ledger", ()):
            index[f"The count of the rows of {account['file']}"] = dict(account)
    for entry in results.get("history", ()):
        check = checks.get((entry["id"], entry["quantity"]), entry)
        index[f"The history of {_subject(results, check)}"] = _comparable(entry, same_version)
    return index


def _comparable(fields: Mapping[str, Any], same_version: bool) -> dict[str, Any]:
    """Before 0.4.0, a decision on a problem's root was not shown on its other findings."""
    is_inherited = (fields.get("disposition") or {}).get("inherited")
    return {**fields, "disposition": None} if is_inherited and not same_version else dict(fields)


def _subject(results: Mapping[str, Any], check: Mapping[str, Any]) -> str:
    # 0.2.0 added the manufacturer to an id that another also had, even in a report on one.
    is_about_one = len(results["options"].get("manufacturers", ())) == 1
    has_a_table = "table" in check
    name = key_of(check).record if is_about_one and not has_a_table else check["id"]
    return f"{name}, {check['quantity']}"


def set_aside_newer(
    result: Result, recorded: Mapping[str, Any], then: dict[str, Any], now: dict[str, Any]
) -> Iterator[str]:
    """Take out of both what the report's version did not check, and remark on what that found."""
    version, passed = release(str(recorded.get("version"))), 0
    for check in result.checks:
        subject = f"{check.id}, {check.quantity}"
        old = then.get(f"The check of {subject}")
        if old is None:
            is_newer = release(check.trail.quantity.since) > version
        else:
            is_newer = old.get("status") in _UNCHECKED and old.get("status") != check.status
            # A version is only a claim, so it never excuses a reported value that is wrong.
            is_wrong = check.status is Status.DISCREPANCY and check.reported is not None
            is_newer &= version < release(__version__) and not is_wrong
        if is_newer:
            for index, kind in product((then, now), ("check", "history")):
                index.pop(f"The {kind} of {subject}", None)
            if check.status in FLAGGED:
                yield f"This version also checks {subject}, and finds it {check.status}."
            passed += check.status not in FLAGGED
    if passed:
        yield f"This version makes {counted(passed, 'more check')}, which found nothing."


def set_aside_idle_claims(
    recorded: Mapping[str, Any], then: dict[str, Any], now: Mapping[str, Any]
) -> Iterator[str]:
    """Such a report may list a claim that changes nothing, for its neighbor's effect."""
    for check in recorded["checks"]:
        subject = _subject(recorded, check)
        is_gone = f"The check of {subject}" not in now
        if check.get("claim") and check["status"] == Status.PLAUSIBLE and is_gone:
            for kind in ("check", "history"):
                then.pop(f"The {kind} of {subject}", None)
            yield f"This version finds that the claim of {subject} changes no result."


def compare_parts(
    then: Mapping[str, dict[str, Any]],
    now: Mapping[str, dict[str, Any]],
    same_version: bool,
    flagged: Collection[str],
) -> Iterator[str]:
    for name in {**then, **now}:
        old, new = then.get(name), now.get(name)
        if new is None:
            yield f"{name} is in the report, but not in the repeated audit."
        elif old is None:
            # A later version may check more than the one that wrote the report, but a version
            # is only a claim, so a finding that the report lacks always counts.
            if same_version or new.get("status") in flagged or "state" in new:
                yield f"{name} is in the repeated audit, but not in the report."
        else:
            fields = {**old, **new} if same_version or old.get("third_party") else _VERDICT
            changes = [
                f"{field} was {_shown(old.get(field))} and is now {_shown(new.get(field))}"
                for field in fields
                if _differ(old.get(field), new.get(field), same_version)
            ]
            if changes:
                yield f"{name} differs: {'; '.join(changes[:3])}."


def _differ(old: object, new: object, same_version: bool) -> bool:
    """Another version may write a number with other trailing zeros."""
    if old != new and not same_version and isinstance(old, str) and isinstance(new, str):
        with suppress(ArithmeticError):
            return Decimal(old) != Decimal(new)
    return old != new


def _shown(value: object) -> str:
    return "absent" if value is None else clipped(str(value), 80)
