"""How often a planted mistake gets its cause, and how often a random error gets one by chance.

Mistakes are made in `Fraction` arithmetic that shares nothing with the product.
"""

import random
from fractions import Fraction as F
from functools import partial
from math import floor

from fuelecon_audit import audit

PER_KIND, ALONE = 500, 100
_QUANTITIES = ("mpg", "cree", "ftp_mpg", "combined_mpg", "label_combined")
draw = random.Random(113)
BATCHES = {
    f"B{n}": {
        "sg": f"0.{draw.randint(735, 750)}",
        "cwf": f"0.{draw.randint(860, 870)}",
        "nhv": str(draw.randint(18350, 18550)),
    }
    for n in range(8)
}


def new_test(name, **cells):
    return {
        "test_id": name, "vehicle_id": name, "fuel": "gasoline", "model_year": 2020, "cycle": "ftp",
        "fuel_batch": draw.choice(list(BATCHES)), "co2": f"{draw.uniform(150, 600):.1f}",
        "hc": f"{draw.uniform(0.01, 0.15):.3f}", "co": f"{draw.uniform(0.05, 2):.2f}",
        "nmhc": "0.010", "ch4": "0.005", "n2o": f"{draw.uniform(0.005, 0.03):.3f}",
        **cells,
    }  # fmt: skip


def numbers(test, *names):
    return [F((BATCHES[test["fuel_batch"]] | test)[name]) for name in names]


def mpg(test, rounding=round):
    hc, co, co2, sg, cwf, nhv = numbers(test, "hc", "co", "co2", "sg", "cwf", "nhv")
    carbon = cwf * hc + F("0.429") * co + F("0.273") * rounding(co2)
    return 51740000 * cwf * sg / (carbon * (F("0.6") * sg * nhv + 5471))


def fixed_factor_mpg(test, factor):
    hc, co, co2 = numbers(test, "hc", "co", "co2")
    return factor / (F("0.866") * hc + F("0.429") * co + F("0.273") * round(co2))


def cree(test, option=False):
    hc, co, co2, cwf, n2o, ch4 = numbers(
        test, "nmhc" if option else "hc", "co", "co2", "cwf", "n2o", "ch4"
    )
    return cwf / F("0.273") * hc + F("1.571") * co + round(co2) + option * (298 * n2o + 25 * ch4)


def tenths(value):
    return f"{float(round(value, 1)):.1f}"


def transposed(text):
    digits, at = list(text.replace(".", "")), draw.randrange(2)
    digits[at], digits[at + 1] = digits[at + 1], digits[at]
    return f"{''.join(digits[:-1])}.{digits[-1]}"


def with_mpg(make, **cells):
    def rows(name):
        test = new_test(name, **cells)
        return {"tests": [test | {"reported_mpg": make(test)}]}

    return rows


def with_cree(make, deteriorates=False):
    def rows(name):
        factor = {"co2_df_add": f"{draw.uniform(0.5, 6):.1f}"} if deteriorates else {}
        test = new_test(name, **factor)
        return {"tests": [test | {"reported_cree": round(make(test))}]}

    return rows


def harmonic(pairs):
    return 1 / sum(share / value for share, value in pairs)


def arithmetic(pairs):
    return sum(share * value for share, value in pairs)


def average(configurations, cycle, mean=harmonic):
    """Of a model type with one base level, from each configuration's sales and its tests."""
    total = sum(sales for sales, _ in configurations)
    shares = [(round(F(n, total), 4), round(mpg(own[cycle]), 1)) for n, own in configurations]
    return round(mean(shares), 4)


def combined(configurations):
    """By the derived equations of 600.210-12, with the coefficients for 2017 and later."""
    city = 1 / (F("0.004091") + F("1.1601") / average(configurations, "ftp"))
    highway = 1 / (F("0.003191") + F("1.2945") / average(configurations, "hfet"))
    return harmonic([(F("0.55"), city), (F("0.45"), highway)])


def with_label(quantity, make, places=4):
    """A model type of three configurations, each with an FTP and an HFET."""

    def rows(name):
        tests, sales, configurations, usual = [], [], [], draw.uniform(200, 550)
        for vehicle in (f"{name}-{letter}" for letter in "ABC"):
            sold, own = draw.randint(500, 9000), {}
            for cycle, share in (("ftp", 1), ("hfet", 0.68)):
                co2 = f"{usual * share * draw.uniform(0.92, 1.08):.1f}"
                own[cycle] = new_test(
                    f"{vehicle}-{cycle}", vehicle_id=vehicle, cycle=cycle, co2=co2
                )
            tests += own.values()
            configurations.append((sold, own))
            place = {"model_type": name, "base_level": name, "configuration": vehicle}
            sales.append(place | {"vehicle_id": vehicle, "sales": sold})
        value = f"{float(make(configurations)):.{places}f}"
        label = {"model_type": name, "method": "derived", f"reported_{quantity}": value}
        return {"tests": tests, "sales": sales, "labels": [label]}

    return rows


def half_up(name):
    test = new_test(name, co2=f"{draw.randint(150, 600)}.5")
    return {"tests": [test | {"reported_mpg": tenths(mpg(test, lambda grams: floor(grams) + 1))}]}


def per_kilometre(name):
    test = new_test(name)
    per_mile = {each: F(test[each]) * F("1.609344") for each in ("hc", "co", "co2")}
    return {"tests": [test | {"reported_mpg": tenths(mpg(test | per_mile))}]}


def exchanged(first, second):
    def rows(name):
        a, b = new_test(name, **first), new_test(name, **second)
        b |= {"fuel_batch": a["fuel_batch"]} if "phase" in b else {"test_id": f"{name}-2"}
        both = [a | {"reported_mpg": tenths(mpg(b))}, b | {"reported_mpg": tenths(mpg(a))}]
        return {"tests": both}

    return rows


KINDS = {
    "co2-not-rounded": with_mpg(lambda t: tenths(mpg(t, F))),
    "result-not-rounded": with_mpg(lambda t: f"{float(mpg(t)):.{draw.randint(2, 12)}f}"),
    "rounded-half-up": half_up,
    "truncated": with_mpg(lambda t: tenths(F(floor(mpg(t) * 10), 10))),
    "digits-transposed": with_mpg(lambda t: transposed(tenths(mpg(t)))),
    "decimal-slip": with_mpg(lambda t: float(round(mpg(t), 1) * draw.choice([10, F(1, 10)]))),
    "wrong-equation": with_mpg(lambda t: tenths(fixed_factor_mpg(t, 2421))),
    "wrong-unit": per_kilometre,
    "wrong-fuel-batch": with_mpg(
        lambda t: tenths(mpg(t | {"fuel_batch": draw.choice(list(BATCHES))}))
    ),
    "deterioration-omitted": with_cree(cree, deteriorates=True),
    "cree-option-swapped": with_cree(partial(cree, option=True)),
    "cycles-swapped": exchanged({}, {"cycle": "hfet"}),
    "phases-swapped": exchanged(
        {"cycle": "us06", "phase": "city"}, {"cycle": "us06", "phase": "highway"}
    ),
    "arithmetic-mean": with_label("ftp_mpg", lambda each: average(each, "ftp", arithmetic)),
    "configuration-omitted": with_label("ftp_mpg", lambda each: average(each[1:], "ftp")),
}
RANGES = ((0.0, 0.02), (0.01, 0.10))


def random_errors(least, most):
    """Each kind of value, wrong by a share between these two, either way."""

    def off(value):
        return float(value) * (1 + draw.choice([-1, 1]) * draw.uniform(least, most))

    return {
        "A test's mpg": with_mpg(lambda t: tenths(off(mpg(t)))),
        "A test's CREE": with_cree(lambda t: off(cree(t))),
        "A test's CREE, with a deterioration factor": with_cree(
            lambda t: off(cree(t) + F(t["co2_df_add"])), deteriorates=True
        ),
        "A model type's FTP mpg, to 0.0001": with_label(
            "ftp_mpg", lambda each: off(average(each, "ftp"))
        ),
        "A model type's combined mpg, to 0.1": with_label(
            "combined_mpg", lambda each: off(combined(each)), places=1
        ),
        "A combined label": with_label(
            "label_combined", lambda each: off(combined(each)), places=0
        ),
    }


def audited(make, count):
    batches = [{"fuel_batch": name, "fuel": "gasoline", **cells} for name, cells in BATCHES.items()]
    tables = {"fuel_batches": batches}
    for number in range(count):
        for kind, rows in make(f"T{number}").items():
            tables.setdefault(kind, []).extend(rows)
    return audit(tables=tables)


def differing(make, count):
    """A mistake that happens to give the right value leaves nothing to explain."""
    checks = audited(make, count).checks
    return [check for check in checks if check.direction and check.quantity in _QUANTITIES]


def given_a_cause(make, count):
    """Return how many of the errors are discrepancies, and how many of those have any cause."""
    found = [check for check in differing(make, count) if check.status == "discrepancy"]
    return len(found), sum(bool(check.causes) for check in found)


def blamed_on_an_input(least, most, count):
    """The same, where a test's mpg and CREE both follow from a CO2 that is off at random.

    That is the error most likely to pass for a slip in the input, which counts as a cause.
    """

    def rows(name):
        test = new_test(name)
        share = 1 + draw.choice([-1, 1]) * draw.uniform(least, most)
        other = test | {"co2": f"{float(test['co2']) * share:.1f}"}
        reported = {"reported_mpg": tenths(mpg(other)), "reported_cree": round(cree(other))}
        return {"tests": [test | reported]}

    named = [
        bool(check.causes) or not (problem.root.cell and "reported" in problem.root.cell.column)
        for problem in audited(rows, count).problems
        for check in problem.checks
        if check.status == "discrepancy"
    ]
    return len(named), sum(named)


def main():
    print("| Planted | Values that differ | Given the cause | Alone, given the cause |")
    print("|---|---|---|---|")
    for cause, make in KINDS.items():
        found = differing(make, PER_KIND)
        alone = [check for _ in range(ALONE) for check in differing(make, 1)]
        shares = (sum(cause in c.causes for c in each) / len(each) for each in (found, alone))
        print(f"| `{cause}` | {len(found):,} | " + " | ".join(f"{s:.0%}" for s in shares) + " |")

    print("\n| Random error in | Size | Discrepancies | Given any cause |\n|---|---|---|---|")
    for least, most in RANGES:
        kinds = random_errors(least, most)
        counts = {name: given_a_cause(make, PER_KIND) for name, make in kinds.items()}
        counts["The CO2 behind a test's mpg and CREE"] = blamed_on_an_input(least, most, PER_KIND)
        for name, (wrong, named) in counts.items():
            print(f"| {name} | {least:.0%} to {most:.0%} | {wrong:,} | {named / wrong:.1%} |")


if __name__ == "__main__":
    main()
