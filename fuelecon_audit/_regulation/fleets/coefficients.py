"""The coefficients of the standards, by model year, in the order of the CFR's own tables."""

from __future__ import annotations

from decimal import Decimal

Coefficients = dict[str, Decimal]


def _dated(table: str) -> dict[int, Coefficients]:
    (_, *names), *rows = map(str.split, table.strip().splitlines())
    return {int(year): dict(zip(names, map(Decimal, row), strict=True)) for year, *row in rows}


# 49 CFR 531.5(c), and the minimum for domestic cars of 531.5(d).
CAR_MPG = _dated("""
    year      a      b           c           d  minimum
    2012  35.95  27.95   0.0005308    0.006057     30.7
    2013  36.80  28.46   0.0005308    0.005410     31.4
    2014  37.75  29.03   0.0005308    0.004725     32.1
    2015  39.24  29.90   0.0005308    0.003719     33.3
    2016  41.09  30.96   0.0005308    0.002573     34.7
    2017  43.61  32.65   0.0005131    0.001896     36.7
    2018  45.21  33.84   0.0004954    0.001811     38.0
    2019  46.87  35.07   0.0004783    0.001729     39.4
    2020  48.74  36.47   0.0004603    0.001643     40.9
    2021  49.48  37.02    0.000453     0.00162     39.9
    2022  50.24  37.59    0.000447     0.00159     40.6
    2023  51.00  38.16    0.000440     0.00157     41.1
    2024  55.44  41.48    0.000405     0.00144     44.3
    2025  60.26  45.08    0.000372     0.00133     48.1
    2026  66.95  50.09    0.000335     0.00120     53.5
    2027  68.32  51.12  0.00032841  0.00117220     54.2
    2028  69.71  52.16  0.00032184  0.00114876     55.2
    2029  71.14  53.22  0.00031541  0.00112579     56.4
    2030  72.59  54.31  0.00030910  0.00110327     57.5
    2031  74.07  55.42  0.00030292  0.00108120     58.7
""")

# 49 CFR 533.5(a).
TRUCK_MPG = _dated("""
    year      a      b           c           d
    2012  29.82  22.27   0.0004546    0.014900
    2013  30.67  22.74   0.0004546    0.013968
    2014  31.38  23.13   0.0004546    0.013225
    2015  32.72  23.85   0.0004546    0.011920
    2016  34.42  24.74   0.0004546    0.010413
    2017  36.26  25.09   0.0005484    0.005097
    2018  37.36  25.20   0.0005358    0.004797
    2019  38.16  25.25   0.0005265    0.004623
    2020  39.11  25.25   0.0005140    0.004494
    2021  39.71  25.63    0.000506     0.00443
    2022  40.31  26.02    0.000499     0.00436
    2023  40.93  26.42    0.000491     0.00429
    2024  44.48  26.74    0.000452     0.00395
    2025  48.35  29.07    0.000416     0.00364
    2026  53.73  32.30    0.000374     0.00327
    2027  53.73  32.30  0.00037418  0.00327158
    2028  53.73  32.30  0.00037418  0.00327158
    2029  54.82  32.96  0.00036670  0.00320615
    2030  55.94  33.63  0.00035936  0.00314202
    2031  57.08  34.32  0.00035218  0.00307918
""")

# Its second curve, which it names e, f, g and h. A truck's target is the higher of the two.
TRUCK_MPG_FLOOR = _dated("""
    year      a      b          c         d
    2017  35.10  25.09  0.0004546  0.009851
    2018  35.31  25.20  0.0004546  0.009682
    2019  35.41  25.25  0.0004546  0.009603
    2020  35.41  25.25  0.0004546  0.009603
""")

# 40 CFR 86.1818-12(c)(2) and (h). The line a f + b holds for footprints from low to high. The last
# year's row also serves all later years.
CAR_CO2 = _dated("""
    year  low  high  least   most     a      b
    2012   41    56  244.0  315.0  4.72   50.5
    2013   41    56  237.0  307.0  4.72   43.3
    2014   41    56  228.0  299.0  4.72   34.8
    2015   41    56  217.0  288.0  4.72   23.4
    2016   41    56  206.0  277.0  4.72   12.7
    2017   41    56  195.0  263.0  4.53    8.9
    2018   41    56  185.0  250.0  4.35    6.5
    2019   41    56  175.0  238.0  4.17    4.2
    2020   41    56  166.0  226.0  4.01    1.9
    2021   41    56  161.8  220.9  3.94    0.2
    2022   41    56  159.0  217.3  3.88   -0.1
    2023   41    56  145.6  199.1  3.56   -0.4
    2024   41    56  138.6  189.5  3.39   -0.4
    2025   41    56  130.5  179.4  3.26   -3.2
    2026   41    56  114.3  160.9  3.11  -13.1
    2027   42    56  135.9  145.2  0.66  108.0
    2028   43    56  123.8  131.6  0.60   97.9
    2029   44    56  110.6  117.0  0.54   87.0
    2030   45    56   98.2  103.4  0.47   76.9
    2031   45    56   85.3   89.8  0.41   66.8
    2032   45    56   71.8   75.6  0.35   56.2
""")

# 40 CFR 86.1818-12(c)(3) and (h).
TRUCK_CO2 = _dated("""
    year  low  high  least   most     a      b
    2012   41  66.0  294.0  395.0  4.04  128.6
    2013   41  66.0  284.0  385.0  4.04  118.7
    2014   41  66.0  275.0  376.0  4.04  109.4
    2015   41  66.0  261.0  362.0  4.04   95.1
    2016   41  66.0  247.0  348.0  4.04   81.1
    2017   41  66.0  238.0  347.0  4.87   38.3
    2018   41  66.0  227.0  342.0  4.76   31.6
    2019   41  66.4  220.0  339.0  4.68   27.7
    2020   41  68.3  212.0  337.0  4.57   24.6
    2021   41  68.3  206.5  329.4  4.51   21.5
    2022   41  68.3  203.0  324.1  4.44   20.6
    2023   41  74.0  181.1  312.1  3.97   18.4
    2024   41  74.0  172.1  296.5  3.77   17.4
    2025   41  74.0  159.3  277.4  3.58   12.5
    2026   41  74.0  141.8  254.4  3.41    1.9
    2027   42  73.0  150.3  239.9  2.89   28.9
    2028   43  72.0  136.8  211.7  2.58   25.8
    2029   44  71.0  122.7  184.0  2.27   22.7
    2030   45  70.0  108.8  158.3  1.98   19.8
    2031   45  70.0   91.8  133.5  1.67   16.7
    2032   45  70.0   75.7  110.1  1.38   13.8
""")

# In two years a second line takes over above a footprint.
TRUCK_CO2_UPPER = _dated("""
    year  above     a     b
    2017   50.7  4.04  80.5
    2018   60.2  4.04  75.0
""")

# 40 CFR 600.510-12(h): the most mpg that dual-fuel vehicles may add. The first row is from 1993.
DUAL_FUEL_CAP = _dated("""
    year  mpg
    2014  1.2
    2015  1.0
    2016  0.8
    2017  0.6
    2018  0.4
    2019  0.2
""")

# 40 CFR 600.510-12(c)(2)(vii): natural gas's utility factor, in thousandths, for each 10 miles.
NATURAL_GAS_UTILITY = (
    228, 397, 523, 617, 689, 743, 785, 818, 844, 865, 882, 896, 907, 917, 925,
    932, 939, 944, 949, 954, 958, 962, 965, 968, 971, 973, 976, 978, 980, 981,
)  # fmt: skip

# 40 CFR 86.1865-12(k)(4).
CAR_LIFETIME_MILES, TRUCK_LIFETIME_MILES = Decimal(195_264), Decimal(225_865)

# 10 CFR 474.3, in Wh per gallon: the factors that a fleet may have used, besides the law's own.
OTHER_FACTORS = {
    Decimal(73_844): "the rule of 2000, for a vehicle with petroleum-powered accessories",
    Decimal(12_307): "the interim rule of February 2026",
}
# The interim rule's factor with accessories. One source has the first, and 0.15 of the former
# factor is the second.
UNCONFIRMED_FACTORS = (Decimal(11_706), Decimal(11_077))
# The rule of 2024, which was vacated in 2025. The last row also served all later years.
VACATED_FACTORS = {
    2027: Decimal(79_989),
    2028: Decimal(50_427),
    2029: Decimal(36_820),
    2030: Decimal(28_996),
}

# 40 CFR 86.1866-12(b)(1). Fuel cells count as electric.
MULTIPLIERS = _dated("""
    year  electric  plug_in   gas
    2017       2.0      1.6   1.6
    2018       2.0      1.6   1.6
    2019       2.0      1.6   1.6
    2020      1.75     1.45  1.45
    2021       1.5      1.3   1.3
    2022         1        1   2.0
    2023       1.5      1.3     1
    2024       1.5      1.3     1
""")

# 40 CFR 86.1818-12(g)(5)(i): the year whose CO2 targets a small manufacturer meets instead.
SMALL_MAKERS_SCHEDULE = {2027: 2025, 2028: 2025, 2029: 2027, 2030: 2028, 2031: 2030}
# The former 86.1818-12(e)(3)(ii): the same, for those that sold fewer than 50,000 in 2009.
LEAD_TIME_SCHEDULE = {2017: 2016, 2018: 2016, 2019: 2018, 2020: 2019}

# The most that a credit may be, in g/mi, from each model year until the next row's.
# 40 CFR 86.1868-12(b).
AC_EFFICIENCY_CAP = _dated("""
    year  cars  trucks
    2012   5.7     5.7
    2017   5.0     7.2
""")
# 40 CFR 86.1867-12.
AC_LEAKAGE_CAP = _dated("""
    year  cars  trucks
    2012  13.8    17.2
    2027  11.0    13.8
    2028   8.3    10.3
    2029   5.5     6.9
    2030   2.8     3.4
""")
# 40 CFR 86.1869-12(b)(2), on cars and trucks together.
OFF_CYCLE_CAP = _dated("""
    year  cars  trucks
    2012    10      10
    2023    15      15
    2027    10      10
    2031   8.0     8.0
    2032   6.0     6.0
    2033     0       0
""")
# 40 CFR 86.1870-12, if every truck were a pickup that earns the most.
PICKUP_CAP = _dated("""
    year  cars  trucks
    2012     0       0
    2017     0      20
    2022     0       0
    2023     0      20
    2025     0       0
""")
