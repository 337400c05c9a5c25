"""Files as laboratories export them, and what the regulation makes of their numbers."""

from fractions import Fraction

from oracle import expected

# 186.4 g/km is 299.98 g/mi, which 600.113-12(g)(1) rounds to 300.
KM = "186.4"
DIESEL = {"fuel": "diesel", "hc": "0", "co": "0"}
RIGHT = str(float(Fraction(expected("mpg", DIESEL | {"co2": "300"}))))
IF_MILES = str(float(Fraction(expected("mpg", DIESEL | {"co2": KM}))))
"""What a manufacturer would report who took g/km for g/mi."""

USUAL = {"Lauf": "test_id", "Sprit": "fuel", "Ist": "reported_mpg"}
OF_CO2 = USUAL | {"Kohlendioxid": "co2"}


def table(co2="Kohlendioxid", above="", below="", value=KM):
    """Test A is right, and test B is wrong."""
    rows = f"A,diesel,0,0,{value},{RIGHT}\nB,diesel,0,0,{value},{IF_MILES}\n"
    return f"{above}Lauf,Sprit,THC,CO,{co2},Ist\n{below}{rows}"


def german(text):
    return text.replace(",", ";").replace(".", ",")


def without_fuel(text):
    return text.replace("Sprit,", "").replace("diesel,", "")


def turned(text):
    rows = [line.split(",") for line in text.splitlines()]
    return "".join(",".join(column) + "\n" for column in zip(*rows, strict=True))


def with_header(co2, **more):
    return table(co2, **more), USUAL | {co2: "co2"}


_RECORDS = table().partition("\n")[2]
_NO_FUEL = without_fuel(table("Kohlendioxid (g/km)"))
_IN_KM = {"Lauf": "test_id", "Ist": "reported_mpg", "Kohlendioxid (g/km)": "co2"}
_LABELED = _IN_KM | {"Kraftstoff": "fuel"}

EXPORTS = {
    "brackets": with_header("Kohlendioxid [g/km]"),
    "suffix": with_header("CO2 gew g/km"),
    "underscores": with_header("abgas_co2_g_km"),
    "row of units": with_header("Kohlendioxid", below=",,g/km,g/km,g/km,mpg\n"),
    "title": with_header("Kohlendioxid", above="Alle Werte in g/km\n\n"),
    "cells": with_header("Kohlendioxid", value=f"{KM} g/km"),
    "upper row": (table(above="Lauf,,Abgas (g/km),,,\n").replace("\nLauf,", "\n,"), OF_CO2),
    "upper row of three groups": (
        table(above="Fahrt,Tank,Abgas (g/km),,,\n").replace("Ist", "mpg"),
        {"Lauf": "test_id", "Sprit": "fuel", "Kohlendioxid": "co2"},
    ),
    "two rows that mean nothing apart": (
        "Lauf,,Rest,,Abgas g/km,Ist\nNr,Art,Nr,Art,Wert,Wert\n" + _RECORDS,
        {"Lauf Nr": "test_id", "Lauf Art": "fuel", "Rest Nr": "hc", "Rest Art": "co"}
        | {"Abgas g/km Wert": "co2", "Ist Wert": "reported_mpg"},
    ),
    "left edge": (turned(table("Kohlendioxid (g/km)")), USUAL | _IN_KM),
    "left edge with semicolons": (german(turned(table("Kohlendioxid (g/km)"))), USUAL | _IN_KM),
    "semicolons under a title": (
        german("Bericht\n" + table("Kohlendioxid (g/km)").replace("THC,CO", "KW,Monoxid")),
        USUAL | _IN_KM | {"KW": "hc", "Monoxid": "co"},
    ),
    "fuel in one cell": (german("Kraftstoff: Diesel\n" + _NO_FUEL), _LABELED),
    "fuel in two cells": ("Kraftstoff,Diesel\n" + _NO_FUEL, _LABELED),
    "fuel alone": ("Diesel\n\n" + _NO_FUEL, _IN_KM | {"Fuel named above the table": "fuel"}),
    "fuel above a left edge": ("Kraftstoff: Diesel\n" + turned(_NO_FUEL), _LABELED),
    "reassigned": (
        table("CO (g/km)").replace(",CO,", ",CO2,"),
        USUAL | {"CO (g/km)": "co2", "CO2": "co"},
    ),
}
"""Each has the CO2 in g/km, and comes with the choices that a reviewer would make."""


def verdicts(result):
    return {check.id: check.status for check in result.checks if check.quantity == "mpg"}
