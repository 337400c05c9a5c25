"""What all labels share: their sales, their prices, and the values that follow from their mpg."""

from fractions import Fraction as F

import oracle

from .draft import reported

PRICES = {
    ("gasoline", "regular"): "3.50", ("gasoline", "premium"): "4.30", ("diesel", "regular"): "4.10",
    ("electricity", "regular"): "0.15", ("hydrogen", "regular"): "5.55",
}  # fmt: skip
AVERAGE_COST, LOWEST_MPG = 9500, (14, 17, 20, 24, 28, 33, 41, 55, 85)
SIDES = {"city": "ftp", "highway": "hfet"}


def announce(draft):
    if "label_years" not in draft.tables:
        bins = {f"rating_{n}_mpg": mpg for n, mpg in enumerate(LOWEST_MPG, 2)}
        draft.add("label_years", bins, annual_miles=15000, average_five_year_cost=AVERAGE_COST)
        for (fuel, grade), price in PRICES.items():
            draft.add("fuel_prices", fuel=fuel, fuel_grade=grade, price=price)


def sell(draft, name, configuration="1", weight=4500, **cells):
    row = {"model_type": name, "base_level": f"{name} base", "configuration": configuration}
    return draft.add("sales", row | cells, sales=int(draft.number(80, 250)), inertia_weight=weight)


def price(fuel, grade="regular"):
    return F(PRICES[fuel, grade])


def mixed(city, highway):
    return F("0.55") * city + F("0.45") * highway


def with_combined(sides, mean=oracle.combined, places=4):
    return sides | {"combined": round(mean(sides["city"], sides["highway"]), places)}


def derived(draft, tested):
    year = 2017 if draft.year >= 2017 else 2016
    return with_combined({s: round(oracle.derived(s, tested[s], year), 4) for s in SIDES})


def derived_co2(draft, tested, per_gallon):
    sides = {s: round(oracle.derived_co2(s, tested[s], draft.year, per_gallon), 1) for s in SIDES}
    return with_combined(sides, mixed, 1)


def named(pattern, values):
    """`named("label_{}", mpg)` has the keys label_city and so on."""
    return {pattern.format(side): value for side, value in values.items()}


def compared(draft, dollars_a_mile, mpg, co2=None):
    """Return the cost, the saving and the ratings. A label on gasoline has one rating."""
    announce(draft)
    cost, rating = round(15000 * dollars_a_mile / 50) * 50, 1 + sum(mpg >= n for n in LOWEST_MPG)
    most = [round(8887 / (lowest - F(1, 2))) for lowest in LOWEST_MPG]
    return reported(
        0,
        annual_cost=cost,
        five_year_saving=AVERAGE_COST - 5 * cost,
        fe_rating=rating,
        ghg_rating=rating if co2 is None else 1 + sum(co2 <= grams for grams in most),
    )


def to_fleet(draft, name, category, mpg, cree, **more):
    """Give the fleet oracle the model type's 2-cycle values, rounded as 600.510-12(b)(2) says."""
    draft.model_types.append({
        "model_type": name, "category": category, "inertia_weight": 4500,
        "ftp_mpg": round(mpg["city"], 1), "hfet_mpg": round(mpg["highway"], 1),
        "two_cycle_mpg": round(mpg["combined"], 1), "combined_cree": round(cree), **more,
    })  # fmt: skip
