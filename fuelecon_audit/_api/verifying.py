"""Repeating the audit that a PDF report records."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import attrs

from .._model.results import InputFile
from .._model.text import listed
from .._model.version import __version__, release
from .._output.signing import signatures_of
from .._store.cases import case_at
from .._store.earlier import UNREADABLE, attached_inputs, options_from_json, parse_results
from .._store.folders import submitted_files
from .._store.json_results import RESULTS_NAME
from .._store.superseded import superseded_in
from .._submission import limits
from .._submission.files import File, StrPath, read_bytes
from .._submission.pdfs import attachments_of
from ..errors import AuditError, InputError
from .auditing import our_files, start
from .differences import (
    comparable_parts,
    compare_notices,
    compare_parts,
    notices_in,
    set_aside_idle_claims,
    set_aside_newer,
)
from .writing import to_json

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
        then, said = comparable_parts(recorded, same_version), notices_in(recorded)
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
    given: Sequence[StrPath] = files
    ours = []
    if case := case_at(files):
        round = case.arguments()
        given, ours = round.files, our_files(round.confirmatory)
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
        now = comparable_parts(repeated, same_version)
        if not same_version:
            remarks += set_aside_newer(result, recorded, then, now)
            replaced = dict.fromkeys(check.basis.later_law for check in result.checks)
            remarks += filter(None, replaced)
        if not options.decisions_change_values:
            remarks += set_aside_idle_claims(recorded, then, now)
        differences += compare_parts(then, now, same_version, options.flagged)
        differences += compare_notices(said, notices_in(repeated), same_version)
        if not same_version:
            remarks.append(f"Version {recorded.get('version')} wrote the report.")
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
