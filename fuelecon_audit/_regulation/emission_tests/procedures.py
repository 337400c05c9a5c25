"""The charge-depleting procedures of EPA's Test Car List, named in a manufacturer's own table."""

from __future__ import annotations

from ..._model.rows import DraftRow, Obstacle
from ..._model.text import key, quoted
from .codes import PROCEDURE_NOT_COVERED

_DEPLETING = {
    key("Charge Depleting UDDS"): "ftp",
    key("Charge Depleting Highway"): "hfet",
    key("Charge Depleting US06"): "us06",
    key("Charge Depleting SC03"): "sc03",
    key("Charge Depleting 20 Degree F FTP"): "cold_ftp",
    key("Multi-Cycle Test (MCT)"): None,
}


def read_depleting_procedures(rows: list[DraftRow]) -> None:
    """With no exhaust, each is its cycle. With some, it must not pass for a sustaining test."""
    for row in rows:
        fault = row.fault("cycle") if row.faults else None
        if fault is None or (name := key(str(fault.cell))) not in _DEPLETING:
            continue
        row.faults = tuple(each for each in row.faults if each is not fault)
        del row.values["cycle"]
        if _DEPLETING[name] and not (row.get("co2") or row.get("co2_g")):
            row.values["cycle"] = _DEPLETING[name]
            continue
        cure = (
            "Give its phases in depleting_phases"
            if _DEPLETING[name]
            else "Give a row for each cycle"
        )
        problem = f"{quoted(fault.cell)} is not one of the five tests that 600.113 covers. {cure}."
        row.unusable = row.unusable or Obstacle(PROCEDURE_NOT_COVERED, problem)
