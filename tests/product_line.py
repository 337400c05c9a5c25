"""An invented product line of diesel vehicles, and its values by the oracle."""

from fractions import Fraction as F

import oracle
from support import cells, checks


def diesel(name, vehicle, cycle, co2, **more):
    row = cells(
        "fuel=diesel model_year=2022 hc=0 co=0",
        test_id=name,
        vehicle_id=vehicle,
        cycle=cycle,
        co2=f"{co2}.00",
    )
    return row | {"reported_mpg": mpg_at(co2)} | more


def mpg_at(co2):
    return oracle.rounded(2778 / F("0.273") / co2, 1)


# A vehicle that passes the litmus test, with each result as a share of its FTP.
# It serves the labels of its model year that have `test_group=G`.
_SHARES = cells(
    "ftp=1 ftp_bag1=0.98 ftp_bag2=0.96 ftp_bag3=1.12 cold_bag1=0.80 cold_bag2=0.86 cold_bag3=1.02 "
    "us06=1.02 us06_city=0.66 us06_highway=1.21 hfet=1.48 sc03=0.85"
)
LITMUS = cells("vehicle_id=L fuel=diesel model_year=2022 test_group=G") | {
    f"{name}_mpg": oracle.rounded(30 * F(share), 1) for name, share in _SHARES.items()
}


CO2 = {"ftp": (480, 500, 560, 610, 700), "hfet": (330, 340, 380, 410, 470)}


TESTS = [
    diesel(f"{cycle}{n}", vehicle, cycle, grams[n])
    for cycle, grams in CO2.items()
    for n, vehicle in enumerate("AABCD")
]


SALES = [
    cells(
        "model_type=M base_level=light configuration=c1 subconfiguration=s1 sales=1000 vehicle_id=A"
    ),
    cells(
        "model_type=M base_level=light configuration=c1 subconfiguration=s2 sales=2000 vehicle_id=B"
    ),
    cells("model_type=M base_level=light configuration=c1 subconfiguration=untested sales=500"),
    cells("model_type=N base_level=light configuration=c2 sales=1500 vehicle_id=C"),
    cells("model_type=M base_level=heavy configuration=c3 sales=7000 vehicle_id=D"),
]


def average(values, places, harmonic, last=None):
    """Model type M, level by level, with sales fractions to 0.0001."""

    def mean(*pairs, places=places):
        total = oracle.harmonic(*pairs) if harmonic else sum(F(s) * F(v) for s, v in pairs)
        return round(total, places)

    a = mean(("0.5", values[0]), ("0.5", values[1]))
    c1 = mean(("0.3333", a), ("0.6667", values[2]))
    light = mean(("0.7", c1), ("0.3", values[3]))
    return mean(("0.3333", light), ("0.6667", values[4]), places=places if last is None else last)


FTP, HFET = (average([mpg_at(grams) for grams in CO2[cycle]], 4, True) for cycle in CO2)
CITY, HIGHWAY = round(oracle.derived("city", FTP), 4), round(oracle.derived("highway", HFET), 4)
COMBINED = round(oracle.combined(CITY, HIGHWAY), 4)


def label(tests=TESTS, sales=SALES, **reported):
    row = cells("model_type=M method=derived") | {
        f"reported_{q}": str(v) for q, v in reported.items()
    }
    found = checks(*tests, sales=sales, labels=[row])
    return found["M", next(iter(reported))] if len(reported) == 1 else found
