"""Errors planted in EPA's Fuel Economy Guides, which are found through FUELECON_EPA_DATA.

Each round gives every row one error, of a kind and a direction chosen by a seeded generator. An
error is caught when its row, which was not flagged before, is flagged.
"""

import csv
import os
import random
import re
import sys
from collections import Counter
from copy import deepcopy
from itertools import chain, product
from pathlib import Path
from tempfile import TemporaryDirectory

from python_calamine import CalamineWorkbook

from fuelecon_audit import audit

ROUNDS = 4
# Positions on the first sheet: city, highway and combined.
LABEL, TESTED, ADJUSTED, CO2 = range(9, 12), range(12, 15), range(15, 18), range(152, 155)
NAMES = {LABEL: "label mpg", TESTED: "unadjusted mpg", ADJUSTED: "unrounded mpg", CO2: "CO2"}
SIDES = ("city", "highway", "combined")


def harmonic(row, columns):
    return 1 / (0.55 / row[columns[0]] + 0.45 / row[columns[1]])


def alone(row, columns, side, sign):
    at = columns[side]
    if columns is LABEL:
        row[at] += sign
    elif columns is CO2:
        row[at] = round(row[at] * (1 - sign * 0.10))
    else:
        row[at] = round(row[at] * (1 + sign * 0.05), 4)


def carried(row, columns, side, sign):
    """An error of 10%, with every later value made to agree. For combined, both sides move."""
    sides = (0, 1) if side == 2 else (side,)
    if columns is CO2:
        for each in sides:
            row[CO2[each]] = round(row[CO2[each]] * (1 - sign * 0.10))
        row[CO2[2]] = round(0.55 * row[CO2[0]] + 0.45 * row[CO2[1]])
        return
    chain = [TESTED, ADJUSTED, LABEL]
    for later in chain[chain.index(columns) :]:
        for each in sides:
            row[later[each]] = round(row[later[each]] * (1 + sign * 0.10), 4)
        row[later[2]] = round(harmonic(row, later), 4)
    source = LABEL if columns is LABEL else ADJUSTED
    row[LABEL.start : LABEL.stop] = [round(row[at]) for at in source]


def is_lowered(row):
    return any(row[at] == int(row[at]) for at in ADJUSTED)


def plant(row, generator):
    """Changes the row, and says how."""
    columns, side = generator.choice(list(NAMES)), generator.randrange(3)
    sign = generator.choice((1, -1))
    if generator.random() < 0.5:
        carried(row, columns, side, sign)
        return NAMES[columns], "carried", SIDES[side]
    way = "beside a lowered label" if is_lowered(row) else "alone"
    alone(row, columns, side, sign)
    return NAMES[columns], way, SIDES[side]


def flagged(header, rows):
    """The positions of the flagged rows."""
    names = [name or f"blank {at}" for at, name in enumerate(header)]
    result = audit(tables={"guide": [dict(zip(names, row, strict=True)) for row in rows]})
    return {check.source.row - 1 for check in result.findings}


def usable(row):
    return all(isinstance(row[at], float) for columns in NAMES for at in columns)


def measure(path, rounds=ROUNDS):
    """The share of untouched rows that are flagged, and how many errors were planted and caught."""
    sheet = CalamineWorkbook.from_path(path).get_sheet_by_index(0, load_merged_cells=False)
    header, *rows = sheet.to_python()
    before, generator = flagged(header, rows), random.Random(path.name)
    planted, caught = Counter(), Counter()
    for _ in range(rounds):
        changed = [list(row) for row in rows]
        sound = (at for at, row in enumerate(rows) if at not in before and usable(row))
        kinds = {at: plant(changed[at], generator) for at in sound}
        found = flagged(header, changed)
        planted.update(kinds.values())
        caught.update(kind for at, kind in kinds.items() if at in found)
    return len(before) / len(rows), planted, caught


# Each is the sheets that it applies to, the position, and what is added there.
ON_EVERY_SHEET = {
    "cost $200 low": ("", 44, -200),
    "saving $1,000 high": ("", 150, 1000),
    "fuel economy rating one too high": ("", 131, 1),
    "greenhouse gas rating one too high": ("", 132, 1),
    **{f"{side} MPGe raised by 3": ("EV|FCV", LABEL[at], 3) for at, side in enumerate(SIDES)},
    **{f"{side} composite raised by 3": ("PHEV", 159 + at, 3) for at, side in enumerate(SIDES)},
    **{f"{side} second fuel raised by 3": ("", 46 + at, 3) for at, side in enumerate(SIDES)},
}


def vehicles(path):
    """Each sheet's header, with each vehicle as its rows."""
    book = CalamineWorkbook.from_path(path)
    for name in book.sheet_names:
        rows = book.get_sheet_by_name(name, load_merged_cells=False).to_python(
            skip_empty_area=False
        )
        top = next(at for at, row in enumerate(rows) if "Carline" in row)
        header, *rows = (row[rows[top].index("Carline") - 3 :] for row in rows[top:])
        rows = [row for row in rows if isinstance(row[9], float)]
        size = 2 if re.search("EV|FCV", name) else 1
        yield name, header, [rows[at : at + size] for at in range(0, len(rows), size)]


def add(rows, position, amount):
    """Changes a vehicle's rows, unless it has no such value."""
    if position == 150:
        saving = amount + (rows[0][150] or 0) - (rows[0][151] or 0)
        changes = {150: max(saving, 0) or "", 151: max(-saving, 0) or ""}
    elif isinstance(rows[0][position], float):
        changes = {position: None}
    else:
        return False
    if position < 12 or 46 <= position < 49:
        # Of the two rows, the one in MPGe has the higher unadjusted value for its label.
        rows = [max(rows, key=lambda row: (row[position + 3] / row[position], row[position]))]
    for row, (at, value) in product(rows, changes.items()):
        row[at] = (row[at] and row[at] + amount) if value is None else value
    return True


def flagged_vehicles(sheets):
    """Each as its sheet and its place there."""
    with TemporaryDirectory() as folder:
        for name, header, own in sheets:
            with Path(folder, f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
                csv.writer(file).writerows([header, *chain(*own)])
        findings = audit(folder).findings
    sizes = {name: len(own[0]) for name, _, own in sheets}
    places = ((Path(check.source.file).stem, check.source.row - 2) for check in findings)
    return {(name, row // sizes[name]) for name, row in places}


def measure_every_sheet(path):
    sheets, kinds = list(vehicles(path)), list(ON_EVERY_SHEET.items())
    before, planted, caught = flagged_vehicles(sheets), Counter(), Counter()
    for turn in range(len(kinds)):
        changed, errors = deepcopy(sheets), {}
        for name, _, own in changed:
            for at, rows in enumerate(own):
                kind, (where, position, amount) = kinds[(at + turn) % len(kinds)]
                fits = re.search(rf"(?<!PH)({where})", name) and (name, at) not in before
                if fits and add(rows, position, amount):
                    errors[name, at] = re.sub(f"^({'|'.join(SIDES)}) ", "", kind)
        found = flagged_vehicles(changed)
        planted.update(errors.values())
        caught.update(kind for place, kind in errors.items() if place in found)
    return planted, caught


def main(folder):
    planted, caught = Counter(), Counter()
    print("| Guide | Untouched rows flagged | Planted errors | Caught |\n|---|---|---|---|")
    for path in sorted(folder.glob("*-fe-guide.xlsx")):
        share, own, found = measure(path)
        rate = found.total() / own.total()
        print(f"| {path.name[:4]} | {share:.2%} | {own.total():,} | {rate:.1%} |")
        planted, caught = planted + own, caught + found
    print("\n| Column | Planted | City | Highway | Combined |\n|---|---|---|---|---|")
    for name, way in sorted({kind[:2] for kind in planted}):
        shares = (f"{caught[name, way, s] / planted[name, way, s]:.1%}" for s in SIDES)
        print(f"| {name} | {way} | {' | '.join(shares)} |")
    planted, caught = Counter(), Counter()
    for path in sorted(folder.glob("*-fe-guide.xlsx")):
        own, found = measure_every_sheet(path)
        planted, caught = planted + own, caught + found
    print("\n| On every sheet | Planted | Caught |\n|---|---|---|")
    for kind, count in sorted(planted.items()):
        print(f"| {kind} | {count:,} | {caught[kind] / count:.1%} |")


if __name__ == "__main__":
    main(Path(os.environ.get("FUELECON_EPA_DATA") or sys.exit("Set FUELECON_EPA_DATA.")))
