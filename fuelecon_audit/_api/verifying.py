"""Repeating the audit that a PDF report records."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import product
from pathlib import Path
from typing import Any

import attrs

from .._model.checks import FLAGGED, Status
from .._model.results import InputFile, Result
from .._model.text import clipped, counted, listed
from .._model.version import __version__, release
from .._output.signing import signatures_of
from .._review.codes import LEFT_OUT, RETIRED_NOTICES
from .._store.cases import case_at
from .._store.earlier import UNREADABLE, attached_inputs, key_of, options_from_json, parse_results
from .._store.folders import submitted_files
from .._store.json_results import RESULTS_NAME
from .._store.superseded import superseded_in
from .._submission import limits
from .._submission.files import File, StrPath, read_bytes
from .._submission.pdfs import attachments_of
from ..errors import AuditError, InputError
from .auditing import our_files, start
from .writing import to_json

# What must agree whichever version wrote the report. Wording may improve between versions.
_VERDICT = ("status", "reported", "recomputed", "low", "high", "disposition", "state")
_UNCHECKED = (Status.NOT_CHECKED, Status.COMPUTED, Status.PLAUSIBLE)
_FIRST_VERSION = "0.1.0"


@attrs.frozen
class Verification:
    """How a report's attached results compare with the same audit run again."""

    checks: int
    """How many checks the report holds."""
    differences: tuple[str, ...]
    remarks: tuple[str, ...]
    signers: tuple[str, ...] = ()
    """The subject of each certificate whose signature shows that the whole PDF is unchanged."""

    @property
    def agrees(self) -> bool:
        return not self.differences


def verify(report: StrPath, *files: StrPath, plugin_files: Iterable[StrPath] = ()) -> Verification:
    """Repeat a report's audit from these files or, if none is given, from those attached to it.

    Only a signature can vouch for the printed pages. It runs no code that the report names.
    """
    data = read_bytes(Path(report), limits.RESULTS_BYTES)
    attachments = attachments_of(data, report)
    try:
        recorded = parse_results(attachments[RESULTS_NAME], report)
        options = options_from_json(recorded["options"])
        inputs = [InputFile(str(each["name"]), each["sha256"]) for each in recorded["inputs"]]
        same_version = recorded.get("version") == __version__
        written_by = max(str(recorded.get("version")), _FIRST_VERSION, key=release)
        options = attrs.evolve(options, version=written_by)
        then, said = _index(recorded, same_version), _notices(recorded)
    except UNREADABLE:
        raise InputError(
            f"{report}: it has no readable {RESULTS_NAME} attached. Give the PDF as "
            "fuelecon-audit wrote it; printing it to a new PDF drops the attachments."
        ) from None
    attached = list(attached_inputs(recorded, attachments))
    if not files and not attached:
        wanted = ", ".join(each.name for each in inputs) or "none; it was made from memory"
        raise InputError(f"{report}: its inputs are not attached. Give them after it: {wanted}.")
    differences, remarks = list[str](), list[str]()
    signers = _signers(data, differences, remarks)
    if options.manufacturers:
        remarks.append(f"The report covers only {listed(options.manufacturers)}.")
    round = case.arguments() if (case := case_at(files)) else None
    given, ours = (round.files, our_files(round.confirmatory)) if round else (files, [])
    paired, others = _pair(inputs, [*ours, *submitted_files(given)[0]] or attached, differences)
    of_ours = {each.name for each in inputs[: options.confirmatory]}
    options = attrs.evolve(options, confirmatory=sum(file.name in of_ours for file in paired))
    if options.manufacturers:
        # Such a report does not name the files that hold only other manufacturers' rows.
        paired += others
        options = attrs.evolve(options, superseded=superseded_in(given) or options.superseded)
    else:
        differences += [f"{file.name} is not one of the report's inputs." for file in others]
    try:
        result = start(paired, {}, options, plugin_files).result()
    except AuditError as error:
        differences.append(f"The audit could not be repeated: {error}")
    else:
        repeated = json.loads(to_json(result))
        now = _index(repeated, same_version)
        if not same_version:
            remarks += _set_aside_newer(result, recorded, then, now)
            replaced = dict.fromkeys(check.basis.later_law for check in result.checks)
            remarks += filter(None, replaced)
        if not options.weighs_claims_singly:
            remarks += _set_aside_idle_claims(recorded, then, now)
        differences += _compare(then, now, same_version, options.flagged)
        differences += _compare_notices(said, _notices(repeated), same_version)
        remarks += [] if same_version else [f"Version {recorded.get('version')} wrote the report."]
    if Counter(check["status"] for check in recorded["checks"]) != recorded["summary"]:
        differences.append("The report's summary is not the count of its checks.")
    return Verification(len(recorded["checks"]), tuple(differences), tuple(remarks), signers)


def _signers(data: bytes, differences: list[str], remarks: list[str]) -> tuple[str, ...]:
    try:
        signatures = signatures_of(data)
    except InputError as error:
        differences.append(str(error))
        return ()
    for each in signatures:
        if each.intact:
            remarks.append(
                f"Signed with a certificate for {each.signer}, and the pages are intact. Whose "
                f"certificate that is was not checked: its SHA-256 is {each.fingerprint}."
            )
        else:
            differences.append(f"The PDF was changed after it was signed as {each.signer}.")
    return tuple(each.signer for each in signatures if each.intact)


def _notices(results: Mapping[str, Any]) -> Counter[tuple[str, str]]:
    """The reports in a folder come and go, and are no part of its audit."""
    own = (each for each in results["notices"] if each["code"] != LEFT_OUT)
    return Counter((str(each["code"]), str(each["message"])) for each in own)


def _compare_notices(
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


def _pair(
    inputs: Sequence[InputFile], files: list[File], differences: list[str]
) -> tuple[list[File], list[File]]:
    """Return the inputs in their recorded order and under their names, and then any other files."""
    left = {index: (file, file.describe().sha256) for index, file in enumerate(files)}
    found: dict[InputFile, tuple[File, str]] = {}
    ways: tuple[Callable[[InputFile, File, str], bool], ...] = (
        lambda wanted, file, digest: digest == wanted.sha256,
        lambda wanted, file, digest: file.name == wanted.name,
        lambda wanted, file, digest: True,
    )
    for fits in ways:
        for wanted in (each for each in inputs if each not in found):
            for index, (file, digest) in left.items():
                if fits(wanted, file, digest):
                    found[wanted] = left.pop(index)
                    break
    for wanted in inputs:
        if wanted not in found:
            differences.append(f"The input {wanted.name} was not given.")
        elif (digest := found[wanted][1]) != wanted.sha256:
            differences.append(
                f"The input {wanted.name} differs: "
                f"its SHA-256 was {wanted.sha256} and is now {digest}."
            )
    paired = [attrs.evolve(found[each][0], name=each.name) for each in inputs if each in found]
    return paired, [file for file, _ in left.values()]


def _index(results: Mapping[str, Any], same_version: bool) -> dict[str, dict[str, Any]]:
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


def _set_aside_newer(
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


def _set_aside_idle_claims(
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


def _compare(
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
