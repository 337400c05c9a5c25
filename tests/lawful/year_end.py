"""The year-end report, on the labeled model types and on others whose values it states."""

from fractions import Fraction as F

import fleet_curves
import fleet_oracle
import oracle
from oracle import rounded

from .draft import reported

_PLACES = {"cafe": 1, "cafe_standard": 1}


def _stated(draft, name, category, usual, **more):
    city, highway = (F(draft.number(mpg, mpg + 2, 1)) for mpg in (usual, 1.4 * usual))
    mpg = oracle.combined(city, highway)
    row = {"model_type": name, "category": category, "fuel": "gasoline", **more}
    row |= {"two_cycle_mpg": rounded(mpg, 1), "combined_cree": rounded(8887 / mpg)}
    if "alt_fuel" in row:
        row |= {"alt_mpg": rounded(mpg * F("0.72"), 1), "alt_cree": rounded(8700 / mpg)}
    if category != "light_truck":
        row |= {"ftp_mpg": rounded(city, 1), "hfet_mpg": rounded(highway, 1)}
    return row | {"states": row}


def _without_tests(draft):
    approved = {"alt_share": "0.14"} if draft.year >= 2020 else {}
    yield _stated(draft, "Oak", "domestic_car", 34, inertia_weight=3000)
    yield _stated(draft, "Pine", "import_car", 27, inertia_weight=4000, test_weight=4000)
    yield _stated(draft, "Quince", "light_truck", 22, alt_fuel="E85", **approved)
    yield _stated(draft, "Rowan", "light_truck", 20, alt_fuel="CNG", alt_range=20)
    yield _stated(draft, "Spruce", "light_truck", 16, emergency_vehicle="yes", production=20)


def _produce(draft, model_type):
    """Add its row of production, and return all that the oracle needs."""
    row = {name: model_type[name] for name in ("model_type", "category")}
    rows = draft.tables.get("sales", ())
    sold = sum(each["sales"] for each in rows if each["model_type"] == row["model_type"])
    built = round(sold * draft.random.uniform(0.9, 1.1)) or int(draft.number(150, 300))
    row |= {"production": built} | model_type.get("states", {})
    if model_type["model_type"] == "Pine":
        row["footprint"] = draft.number(43, 50, 1)
    else:
        row["wheelbase_in"] = draft.number(104, 124, 1)
        row |= {f"{end}_track_in": draft.number(60, 66, 1) for end in ("front", "rear")}
    place = (fleet_oracle.footprint(row), draft.year, row["category"] == "light_truck")
    row |= reported(1, footprint=place[0], target_co2=fleet_oracle.target_co2(*place))
    row |= reported(2, target_mpg=fleet_oracle.target_mpg(*place))
    return model_type | draft.add("production", row)


def _claims(draft, category, rows):
    """Credits of a few g/mi each, and a small manufacturer's own standards."""
    if category == "import_car":
        return draft.either({"approved_cafe_standard": "30.0"}, {})
    if category == "domestic_car":
        return {"pef": 82049}
    trucks = [row for row in rows if row["category"] == category]
    a_gram = fleet_oracle.lifetime_miles(trucks, truck=True) // 10**6
    claims = {"ac_efficiency_credits": 4 * a_gram, "ac_leakage_credits": 9 * a_gram}
    claims |= {"off_cycle_credits": 3 * a_gram, "other_credits": -a_gram}
    if draft.year in (2018, 2024):
        claims["pickup_credits"] = a_gram
    return claims | draft.either({}, {"approved_co2_standard": 350})


def _give_curves(draft):
    """From 2022 the product has none. Any curve will do, so these are the oracle's own."""
    cars, (minimum,), trucks = fleet_curves.MPG[draft.year]
    for category, curve in (("domestic_car", cars), ("light_truck", trucks)):
        row = {name: rounded(value, 8) for name, value in zip("abcd", curve, strict=True)}
        least = {"minimum": rounded(minimum, 1)} if curve is cars else {}
        draft.add("target_curves", row | least, category=category)


def report(draft):
    if draft.year >= 2022:
        _give_curves(draft)
    rows = [_produce(draft, each) for each in (*draft.model_types, *_without_tests(draft))]
    for category in ("domestic_car", "import_car", "light_truck"):
        claims = _claims(draft, category, rows)
        values = fleet_oracle.report(rows, draft.year, category, claims)
        if credits := [value for name, value in claims.items() if name.endswith("_credits")]:
            values["total_co2_credits"] = values["co2_credits"] + sum(credits)
        if category == "import_car":  # CO2 has one fleet of cars, which the domestic row reports
            values = {name: value for name, value in values.items() if name.startswith("cafe")}
        row = {f"reported_{n}": rounded(value, _PLACES.get(n, 0)) for n, value in values.items()}
        draft.add("fleets", row | claims, category=category)
