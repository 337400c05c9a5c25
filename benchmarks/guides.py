"""Errors planted in EPA's Fuel Economy Guides, which are found through FUELECON_EPA_DATA.

Each round gives every row one error, of a kind and a direction chosen by a seeded generator. An
error is caught when its row, which was not flagged before, is flagged.
"""

import os
import random
import sys
from collections import Counter
from pathlib import Path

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
    header, *rows = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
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


if __name__ == "__main__":
    main(Path(os.environ.get("FUELECON_EPA_DATA") or sys.exit("Set FUELECON_EPA_DATA.")))
