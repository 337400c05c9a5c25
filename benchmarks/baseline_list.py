"""What an analyst does with EPA's Test Car List without us: read it, and find each fuel factor.

python benchmarks/baseline_list.py LIST.xlsx RESULT.json
"""

import sys

import pandas as pd

tests = pd.read_excel(sys.argv[1], engine="calamine")
carbon = 0.866 * tests["THC (g/mi)"] + 0.429 * tests["CO (g/mi)"] + 0.273 * tests["CO2 (g/mi)"]
tests["fuel_factor"] = tests["RND_ADJ_FE"] * carbon
tests.to_json(sys.argv[2], orient="records")
