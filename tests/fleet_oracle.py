"""600.510-12 and the standards in exact fractions. It shares nothing with the product."""

from fractions import Fraction as F

import fleet_curves


def footprint(row):
    if "footprint" in row:
        return F(row["footprint"])
    track = round((F(row["front_track_in"]) + F(row["rear_track_in"])) / 2, 1)
    return round(track * F(row["wheelbase_in"]) / 144, 1)


def target_mpg(area, year, truck):
    cars, _, trucks = fleet_curves.MPG[year]
    curves = [trucks, *fleet_curves.SECOND_MPG.get(year, [])] if truck else [cars]
    return max(round(sorted((b, 1 / (c * area + d), a))[1], 2) for a, b, c, d in curves)


def minimum_mpg(year):
    return fleet_curves.MPG[year][1][0]


def target_co2(area, year, truck):
    (low,), car_ends, car_line, (high,), truck_ends, truck_line = fleet_curves.CO2[min(year, 2032)]
    (least, most), (a, b) = (truck_ends, truck_line) if truck else (car_ends, car_line)
    for above, *line in fleet_curves.SECOND_CO2.get(year, []) if truck else ():
        a, b = line if area > above else (a, b)
    if area <= low:
        return least
    if area > (high if truck else 56):
        return most
    return round(min(a * area + b, most), 1)


def counted_mpg(row, year, credited=True):
    """A row may bring its own `counted_mpg`, where that comes from tests."""
    if "counted_mpg" in row:
        return row["counted_mpg"]
    mpg, fuel = F(row["two_cycle_mpg"]), row.get("fuel")
    if fuel == "electricity":
        return round(mpg * 82049 / 33705, 1)
    if fuel in ("E85", "CNG", "hydrogen"):
        return round(mpg / F("0.15"), 1)
    if "alt_mpg" not in row:
        return mpg
    gaseous = row.get("alt_fuel") == "CNG"
    if not credited and year <= (2015 if gaseous else 2019):
        return mpg
    share = F(1, 2) if year <= (2016 if gaseous else 2019) else alt_share(row, year)
    return round(1 / ((1 - share) / mpg + share * F("0.15") / F(row["alt_mpg"])), 1)


def alt_share(row, year):
    if row.get("alt_fuel") == "CNG" and "alt_share" not in row:
        if year <= 2020:  # so short a range is not twice that on gasoline
            return F(1, 2)
        return F({None: "0.5", 10: "0.228", 20: "0.397"}[row.get("alt_range")])
    return F(row.get("alt_share", 0))


def counted_cree(row, year, credited=True):
    cree = F(row["combined_cree"])
    if year <= 2015 and row.get("fuel") in ("E85", "CNG"):
        return round(cree * F("0.15"))
    if "alt_cree" not in row or (year <= 2015 and not credited):
        return cree
    if year <= 2015:
        return round((cree + F("0.15") * F(row["alt_cree"])) / 2)
    share = alt_share(row, year)
    return round(share * F(row["alt_cree"]) + (1 - share) * cree)


def harmonic(rows, value):
    return sum(r["production"] for r in rows) / sum(r["production"] / value(r) for r in rows)


def arithmetic(rows, value):
    return F(sum(r["production"] * value(r) for r in rows), sum(r["production"] for r in rows))


def cap(year):
    return min(F("1.2"), F(2020 - year, 5))


def cafe(rows, year, truck, megagrams=0):
    mpg = _adjusted_cafe(rows, year, truck)
    saved = F(megagrams * 10**6, lifetime_miles(rows, truck) * 8887) if year >= 2017 else 0
    return round(1 / (1 / mpg - saved), 1)


def lifetime_miles(rows, truck):
    return sum(r["production"] for r in rows) * (225865 if truck else 195264)


def _adjusted_cafe(rows, year, truck):
    average = round(harmonic(rows, lambda r: counted_mpg(r, year)), 4)
    if year <= 2019:
        alone = round(harmonic(rows, lambda r: counted_mpg(r, year, credited=False)), 4)
        average = min(average, alone + cap(year))
    if truck:
        return average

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
    return average * above / (F("0.55") * a + F("0.45")) + max(credit, 0)


def fleet_cree(rows, year):
    average = arithmetic(rows, lambda r: counted_cree(r, year))
    if year <= 2015:
        alone = arithmetic(rows, lambda r: counted_cree(r, year, credited=False))
        most = round(8887 / (F(8887, round(alone)) - cap(year)) - round(alone), 1)
        average = max(average, alone - most)
    return round(average)


def report(every, year, category, stated=None):
    """Each value of one category's row of `fleets`. `stated` is the rest of that row."""
    truck, stated = category == "light_truck", stated or {}
    own = [row for row in every if row["category"] == category]
    both = [row for row in every if (row["category"] == "light_truck") == truck]
    both = [row for row in both if row.get("emergency_vehicle") != "yes"]
    standard = round(harmonic(own, lambda r: target_mpg(footprint(r), year, truck)), 1)
    if category == "domestic_car":
        standard = max(standard, minimum_mpg(year))
    allowed = round(arithmetic(both, lambda r: target_co2(footprint(r), year, truck)))
    standard = F(stated.get("approved_cafe_standard", standard))
    allowed = F(stated.get("approved_co2_standard", allowed))
    saving = ("ac_efficiency_credits", "off_cycle_credits", "pickup_credits")
    mpg = cafe(own, year, truck, sum(stated.get(name, 0) for name in saving))
    cree = fleet_cree(both, year)
    return {
        "cafe": mpg,
        "cafe_standard": standard,
        "cafe_credits": (mpg - standard) * 10 * sum(r["production"] for r in own),
        "fleet_cree": cree,
        "co2_standard": allowed,
        "co2_credits": round((allowed - cree) * lifetime_miles(both, truck) / 10**6),
    }
