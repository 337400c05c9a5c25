"""The regulation's equations again, in `Fraction`, sharing nothing with the product.

Each function takes a mapping of exact, already rounded inputs. Python rounds a Fraction half to
even, which is the rule of 40 CFR 1065.20(e).
"""

from decimal import Decimal
from fractions import Fraction as F
from math import exp
from types import SimpleNamespace

POLLUTANTS = ["hc", "co", "co2", "nmhc", "nmog", "ch4", "n2o", "ch3oh", "c2h5oh", "c2h4o", "hcho"]


def rounded(value, places=0):
    """As text, the way a submission would hold it."""
    return f"{Decimal(round(F(value) * 10**places)).scaleb(-places):f}"


def inputs(row, round_co2=True):
    """A row's numbers, with CO2 to the gram."""
    found = {}
    for name, cell in row.items():
        try:
            found[name] = F(cell)
        except (ValueError, TypeError):
            continue
    if round_co2 and "co2" in found:
        found["co2"] = F(round(found["co2"]))
    return SimpleNamespace(**found)


def _c(x):
    return F("0.429") * x.co + F("0.273") * x.co2


def _k(x):
    return F("1.571") * x.co + x.co2


def _g(x):
    return 298 * x.n2o + 25 * x.ch4


def gasoline_1978(x):
    return 2421 / (F("0.866") * x.hc + _c(x))


def gasoline(x):
    return 51740000 * x.cwf * x.sg / ((x.cwf * x.hc + _c(x)) * (F("0.6") * x.sg * x.nhv + 5471))


def diesel(x):
    return 2778 / (F("0.866") * x.hc + _c(x))


def e10(x):
    base, r = F("0.7394") * F("43.047"), F("0.81")
    carbon = x.cwf * x.nmog + F("0.749") * x.ch4 + _c(x)
    return x.cwf * x.sg * F("3781.69") * base / (carbon * (r * x.sg * x.nhc + (1 - r) * base))


def _exhaust(x):
    return getattr(x, "exhaust", x.cwf)


def methanol(x, more=0):
    carbon = _exhaust(x) * x.hc + _c(x) + F("0.375") * x.ch3oh + F("0.4") * x.hcho + more
    return x.cwf * x.sg * F("3781.8") / carbon


def ethanol(x):
    return methanol(x, F("0.521") * x.c2h5oh + F("0.545") * x.c2h4o)


def natural_gas(x):
    carbon = F("0.749") * x.ch4 + x.cwf_nmhc * x.nmhc + _c(x)
    from_fuel = carbon / (x.cwf * x.density) * x.density * x.wf_co2
    return x.cwf_hc * x.density * F("121.5") / (carbon - F("0.273") * from_fuel)


def lpg(x):
    return x.cwf * x.sg * F("3781.8") / (x.cwf * x.hc + _c(x))


def mpge(x):
    return 33705 / x.energy_wh_mi


def _as_co2(fraction, grams):
    return fraction / F("0.273") * grams


def _methanol_terms(x):
    return F("1.374") * x.ch3oh + F("1.466") * x.hcho + _k(x)


def _ethanol_terms(x):
    return _methanol_terms(x) + F("1.911") * x.c2h5oh + F("1.998") * x.c2h4o


MPG = {
    "gasoline": gasoline,
    "diesel": diesel,
    "e10": e10,
    "methanol": methanol,
    "ethanol": ethanol,
    "natural_gas": natural_gas,
    "lpg": lpg,
    "electricity": mpge,
    "hydrogen": mpge,
}
CREE = {
    "gasoline": lambda x: _as_co2(x.cwf, x.hc) + _k(x),
    "diesel": lambda x: F("3.172") * x.hc + _k(x),
    "e10": lambda x: _as_co2(x.cwf, x.nmog) + _k(x) + F("0.749") * x.ch4,
    "methanol": lambda x: _as_co2(_exhaust(x), x.hc) + _methanol_terms(x),
    "ethanol": lambda x: _as_co2(_exhaust(x), x.hc) + _ethanol_terms(x),
    "natural_gas": lambda x: F("2.743") * x.ch4 + _as_co2(x.cwf_nmhc, x.nmhc) + _k(x),
    "lpg": lambda x: _as_co2(x.cwf, x.hc) + _k(x),
    # The October 2012 text, from model year 2017.
    "electricity": lambda x: (
        x.energy_wh_mi / F("0.935") * F("0.534") - F(2478, 8887) * x.target_co2
    ),
    "hydrogen": lambda x: x.cree_up - F(2478, 8887) * x.target_co2,
}
OPT_CREE = {
    "gasoline": lambda x: _as_co2(x.cwf, x.nmhc) + _k(x) + _g(x),
    "diesel": lambda x: F("3.172") * x.nmhc + _k(x) + _g(x),
    "e10": lambda x: _as_co2(x.cwf, x.nmog) + _k(x) + _g(x),
    "methanol": lambda x: _as_co2(_exhaust(x), x.nmhc) + _methanol_terms(x) + _g(x),
    "ethanol": lambda x: _as_co2(_exhaust(x), x.nmhc) + _ethanol_terms(x) + _g(x),
    "natural_gas": lambda x: _as_co2(x.cwf_nmhc, x.nmhc) + _k(x) + _g(x),
    "lpg": lambda x: _as_co2(x.cwf, x.nmhc) + _k(x) + _g(x),
}
EQUATIONS = {"mpg": MPG, "cree": CREE, "opt_cree": OPT_CREE}


def exact(quantity, row, round_co2=True):
    return EQUATIONS[quantity][row["fuel"]](inputs(row, round_co2))


def expected(quantity, row, round_co2=True):
    return rounded(exact(quantity, row, round_co2), 1 if quantity == "mpg" else 0)


def d3343(sg, a, v):
    g = F("141.5") / sg - F("131.5")
    h = F("0.06317") * g - F("0.041089") * a + F("0.000072135") * a * v
    return 1 - (h + F("0.00005684") * g * v - F("0.000496") * g * a + F("10.56")) / 100


def d3338(sg, a, v, sulfur=0):
    g = F("141.5") / sg - F("131.5")
    q = F("16.24") * g - F("3.007") * a + F("0.01714") * g * v - F("0.2983") * a * g
    return (q + F("0.00053") * a * g * v + 17685) * (1 - F(sulfur) / 100) + F("43.7") * sulfur


def five_cycle(rates, sampling=3, a=1):
    """City, highway and modified highway, per mile before the 0.905, from each bag's rate."""
    x = SimpleNamespace(**rates)
    if sampling == 2:
        s75, f = F("7.5") * (x.ftp_bag12 - x.ftp_bag34), x.ftp_bag34
        r = F("0.9") * x.ftp_bag34 + F("0.1") * x.us06_city
    else:
        stable = x.ftp_bag4 if sampling == 4 else x.ftp_bag2
        s75 = F("3.6") * (x.ftp_bag1 - x.ftp_bag3) + F("3.9") * (x.ftp_bag2 - stable)
        r = F("0.48") * stable + F("0.41") * x.ftp_bag3 + F("0.11") * x.us06_city
        f = F("0.61") * x.ftp_bag3 + F("0.39") * stable
    start = F("0.33") * (F("0.76") * s75 + F("0.24") * F("3.6") * (x.cold_bag1 - x.cold_bag3))
    cruise = F("1.007") * (F("0.79") * x.us06_highway + F("0.21") * x.hfet)
    cold, ac = F("0.09") * (x.cold_bag2 + x.cold_bag3), F("0.133") * (x.sc03 - f)
    modified = F("0.33") * (F("0.005515") * a + F("1.13637") * s75) / 60 + cruise
    return (
        start / F("4.1") + F("0.82") * r + cold + F("1.083") * ac,
        start / 60 + cruise + F("0.377") * ac,
        modified + F("0.377") * F("0.133") * (F("0.0054") * a + F("0.1357") * x.us06),
    )


DERIVED = {
    (2016, "city"): ("0.003259", "1.1805"),
    (2016, "highway"): ("0.001376", "1.3466"),
    (2017, "city"): ("0.004091", "1.1601"),
    (2017, "highway"): ("0.003191", "1.2945"),
}


def derived(side, mpg, year=2017):
    intercept, slope = DERIVED[year, side]
    return 1 / (F(intercept) + F(slope) / F(mpg))


def harmonic(*shares_and_values):
    return 1 / sum(F(share) / F(value) for share, value in shares_and_values)


def combined(city, highway):
    return harmonic(("0.55", city), ("0.45", highway))


def guzzler(fe, city, highway):
    a, c = round(F(highway) / F(city), 4), F("0.0013")
    above = F("0.55") * a * c + F("0.45") * c + F("0.5556") * a + F("0.4487")
    return F(fe) * above / (F("0.55") * a + F("0.45"))


def prepared(row, full_life):
    """A row with each pollutant in g/mi, deteriorated if asked, and rounded by its standard."""
    row = dict(row)
    for name in POLLUTANTS:
        if f"{name}_g" in row:
            row[name] = F(row[f"{name}_g"]) / F(row["distance_mi"])
        if name in row and full_life and row.get("aged_components") != "yes":
            worn = F(row[name]) * F(row.get(f"{name}_df_mult", 1))
            row[name] = worn + F(row.get(f"{name}_df_add", 0))
        if name in row and name != "co2" and f"{name}_standard" in row:
            row[name] = round(F(row[name]), len(row[f"{name}_standard"].partition(".")[2]) + 1)
    return row


def weighted_ftp(grams, miles):
    """86.144-94(a), from three phases."""
    (m1, m2, m3), (d1, d2, d3) = map(F, grams), map(F, miles)
    return F("0.43") * (m1 + m2) / (d1 + d2) + F("0.57") * (m3 + m2) / (d3 + d2)


def derived_co2(side, co2, year, grams_per_gallon):
    intercept, slope = DERIVED[2017 if year >= 2017 else 2016, side]
    return F(intercept) * grams_per_gallon + F(slope) * F(co2)


def guzzler_tax(mpg):
    taxes = (1000, 1300, 1700, 2100, 2600, 3000, 3700, 4500, 5400, 6400, 7700)
    return max((tax for n, tax in enumerate(taxes) if mpg < F("22.5") - n), default=0)


_UTILITY = {
    "label": (13.1, -18.7, 5.22, 8.15, 3.53, -1.34, -4.01, -3.90, -1.15, 3.88),
    "ftp": (14.86, 2.965, -84.05, 153.7, -43.59, -96.94, 14.47, 91.70, -46.36),
    "hfet": (4.8, 13, -65, 120, -100, 31),
}


def utility(miles, curve="label"):
    """600.116-12(c)(10). The exponential is a float's."""
    terms = (c * (float(miles) / 399) ** j for j, c in enumerate(_UTILITY[curve], 1))
    return F(1 - exp(-sum(terms)))


def bags(fuel, row):
    """86.144-94: return the dilution factor, and the grams of each gas that was read."""
    n = {k: F(v) for k, v in row.items() if k not in ("test_id", "phase")}
    y, z, humid = n.get("h_to_c", F("1.85")), n.get("o_to_c", 0), F("0.000323") * n["humidity"]
    n["co_exhaust"] *= 1 - (F("0.01") + y / 200) * n["co2_exhaust"] - humid
    n["co_air"] *= 1 - humid
    for bag in ("exhaust", "air") if fuel == "methanol" else ():
        n[f"hc_{bag}"] -= n["ch3oh_response"] * n[f"ch3oh_{bag}"]
    carbon = sum(n.get(f"{gas}_exhaust", 0) for gas in ("hc", "co", "ch3oh", "hcho"))
    whole = 100 / (1 + y / 2 + F("3.76") * (1 + y / 4 - z / 2)) if "h_to_c" in n else F("13.4")
    dilution = whole / (n["co2_exhaust"] + carbon / 10**4)
    density = {"hc": "16.33", "nmhc": "16.33", "co": "32.97", "co2": "518100", "ch4": "18.89"}
    density |= {"n2o": "51.81", "ch3oh": "37.71", "hcho": "35.36"}
    if fuel == "natural_gas":
        for gas, ratio in (("hc", y), ("nmhc", n["nmhc_h_to_c"])):
            density[gas] = F("1.1771") * (F("12.011") + F("1.008") * ratio)
    read = [gas for gas in density if f"{gas}_air" in n]
    net = {gas: n[f"{gas}_exhaust"] - n[f"{gas}_air"] * (1 - 1 / dilution) for gas in read}
    if "ch4" in net:
        net["nmhc"] = net["hc"] - n.get("ch4_response", 1) * net["ch4"]
    return dilution, {gas: n["vmix"] * F(density[gas]) * net[gas] / 10**6 for gas in net}


RATIOS = {  # 1065.655
    "gasoline": ("1.85", 0), "e10": ("1.92", "0.03"), "diesel": ("1.80", 0), "lpg": ("2.64", 0),
    "ethanol": ("2.73", "0.38"), "natural_gas": ("3.78", "0.016"), "M100": (4, 1),
    "E100": (3, "0.5"),
}  # fmt: skip
_BAGS, _OXYGENATES, _KPA = ("exhaust", "air"), ("ch3oh", "c2h5oh", "c2h4o"), F("101.325") / 760
_DENSITIES = {  # 1066.1005(f), in g/ft3
    "hc": "16.3336", "nmhc": "16.3336", "co": "32.9725", "co2": "51.8064", "ch4": "18.8847",
    "n2o": "51.8103", "ch3oh": "37.7185", "hcho": "35.3455", "c2h5oh": "27.1151",
    "c2h4o": "25.9285",
}  # fmt: skip


def bags_by_1066(fuel, row):
    """1066.605 and 1066.610: return the dilution factor, and the grams of each gas read."""
    n = vars(inputs(row, round_co2=False))
    usual = RATIOS.get(fuel, (0, 0))
    a, b, r = n.get("h_to_c", F(usual[0])), n.get("o_to_c", F(usual[1])), n.get("ch4_response", 1)
    x = {}  # mol/mol, in the exhaust and in the air
    for gas in (gas for gas in _DENSITIES if f"{gas}_air" in n):
        x[gas] = [n[f"{gas}_{bag}"] / (100 if gas == "co2" else 10**6) for bag in _BAGS]
    for gas in ("co", "co2") if "water_dried" in n else ():
        left = [(1 - n[f"water_{bag}"] / 100) / (1 - n["water_dried"] / 100) for bag in _BAGS]
        x[gas] = [dry * share for dry, share in zip(x[gas], left, strict=True)]
    methane = x.get("ch4", [0])[0]
    carbon = x["co2"][0] + (x["hc"][0] - r * methane) + methane + x["co"][0]
    dilution = 1 / ((1 + a / 2 + F("3.76") * (1 + a / 4 - b / 2)) * carbon)
    if "exhaust_volume" in n:
        dilution = n["vmix"] / n["exhaust_volume"]
    net = {gas: exhaust - air * (1 - 1 / dilution) for gas, (exhaust, air) in x.items()}
    net["hc"] -= sum(n.get(f"{g}_response", 0) * net.get(g, 0) for g in _OXYGENATES)
    if "ch4" in net:
        net["nmhc"] = net["hc"] - r * net["ch4"]
    density = {gas: F(value) for gas, value in _DENSITIES.items()}
    if fuel in ("natural_gas", "lpg"):
        for gas, ratio in (("hc", a), ("nmhc", n.get("nmhc_h_to_c", 0))):
            density[gas] = F("41.57") * (F("12.011") + F("1.008") * ratio) * F("0.3048") ** 3
    return dilution, {gas: n["vmix"] * density[gas] * net[gas] for gas in net}


def standard_volume(row):
    """1066.605(g), in ft3."""
    n = inputs(row)
    kelvin, kilopascals = n.pump_temperature * 5 / 9, (n.barometer - n.pump_depression) * _KPA
    moved = n.pump_volume * n.pump_revolutions
    pumped = moved * kilopascals / F("101.325") * F("293.15") / kelvin
    return pumped + F(row.get("sample_volume", 0))
