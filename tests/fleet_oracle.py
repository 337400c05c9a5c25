"""600.510-12 and the standards in exact fractions. It shares only the tables of coefficients."""

from fractions import Fraction as F

from fuelecon_audit._regulation.fleets import coefficients


def dated(table, year):
    return {name: F(value) for name, value in getattr(coefficients, table)[year].items()}


def footprint(row):
    track = round((F(row["front_track_in"]) + F(row["rear_track_in"])) / 2, 1)
    return round(track * F(row["wheelbase_in"]) / 144, 1)


def target_mpg(area, year, truck):
    tables = ["TRUCK_MPG", *["TRUCK_MPG_FLOOR"] * (2017 <= year <= 2020)] if truck else ["CAR_MPG"]
    curves = (dated(table, year) for table in tables)
    return max(round(sorted((k["b"], 1 / (k["c"] * area + k["d"]), k["a"]))[1], 2) for k in curves)


def target_co2(area, year, truck):
    k = dated("TRUCK_CO2" if truck else "CAR_CO2", year)
    if truck and area > {2017: F("50.7"), 2018: F("60.2")}.get(year, 999):
        k |= {"a": F("4.04"), "b": F("80.5") if year == 2017 else 75}
    if area <= k["low"] or area > k["high"]:
        return k["least" if area <= k["low"] else "most"]
    return round(min(k["a"] * area + k["b"], k["most"]), 1)


def counted_mpg(row, year, credited=True):
    mpg, fuel = F(row["two_cycle_mpg"]), row.get("fuel")
    if fuel == "electricity":
        return round(mpg * 82049 / 33705, 1)
    if fuel in ("E85", "CNG"):
        return round(mpg / F("0.15"), 1)
    if "alt_mpg" in row and credited and year <= 2019:
        return round(2 / (1 / mpg + F("0.15") / F(row["alt_mpg"])), 1)
    return mpg


def counted_cree(row, year, credited=True):
    cree = F(row["combined_cree"])
    if year <= 2015 and row.get("fuel") in ("E85", "CNG"):
        return round(cree * F("0.15"))
    if year <= 2015 and "alt_cree" in row and credited:
        return round((cree + F("0.15") * F(row["alt_cree"])) / 2)
    return cree


def harmonic(rows, value):
    return sum(r["production"] for r in rows) / sum(r["production"] / value(r) for r in rows)


def arithmetic(rows, value):
    return F(sum(r["production"] * value(r) for r in rows), sum(r["production"] for r in rows))


def cap(year):
    return min(F("1.2"), F(2020 - year, 5))


def cafe(rows, year, truck):
    average = round(harmonic(rows, lambda r: counted_mpg(r, year)), 4)
    if year <= 2019:
        alone = round(harmonic(rows, lambda r: counted_mpg(r, year, credited=False)), 4)
        average = min(average, alone + cap(year))
    if truck:
        return round(average, 1)

    def side(name):
        def value(r):
            return F(r[name]) * counted_mpg(r, year) / F(r["two_cycle_mpg"])

        return round(harmonic(rows, value), 4)

    a, c = round(side("hfet_mpg") / side("ftp_mpg"), 4), F("0.0014")
    above = F("0.55") * a * c + F("0.45") * c + F("0.5556") * a + F("0.4487")
    credit = 0
    for weight, slope in ((3000, F("0.0092917")), (4000, -F("0.0035123"))):
        if own := [r for r in rows if r["inertia_weight"] == weight]:
            share = round(arithmetic(rows, lambda r, own=own: r in own), 4)
            credit += slope * share * round(harmonic(own, lambda r: F(r["two_cycle_mpg"])), 4)
    return round(average * above / (F("0.55") * a + F("0.45")) + max(credit, 0), 1)


def fleet_cree(rows, year):
    average = arithmetic(rows, lambda r: counted_cree(r, year))
    if year <= 2015:
        alone = arithmetic(rows, lambda r: counted_cree(r, year, credited=False))
        most = round(8887 / (F(8887, round(alone)) - cap(year)) - round(alone), 1)
        average = max(average, alone - most)
    return round(average)


def report(every, year, category):
    """Each value of one category's row of `fleets`."""
    truck = category == "light_truck"
    own = [row for row in every if row["category"] == category]
    both = [row for row in every if (row["category"] == "light_truck") == truck]
    standard = round(harmonic(own, lambda r: target_mpg(footprint(r), year, truck)), 1)
    if category == "domestic_car":
        standard = max(standard, dated("CAR_MPG", year)["minimum"])
    allowed = round(arithmetic(both, lambda r: target_co2(footprint(r), year, truck)))
    mpg, cree = cafe(own, year, truck), fleet_cree(both, year)
    miles = sum(r["production"] for r in both) * (225865 if truck else 195264)
    return {
        "cafe": mpg,
        "cafe_standard": standard,
        "cafe_credits": (mpg - standard) * 10 * sum(r["production"] for r in own),
        "fleet_cree": cree,
        "co2_standard": allowed,
        "co2_credits": round(F((allowed - cree) * miles, 10**6)),
    }
