"""Public files that people will try, and that are not audited."""

from __future__ import annotations

from collections.abc import Iterable

from .._model.text import key

_USE_THE_GUIDE = (
    "Use the Fuel Economy Guide's workbook for the model year, from the Download Data page of "
    "fueleconomy.gov."
)
_EARLY_GUIDE = (
    "it is a Fuel Economy Guide in the layout of 2008 and before. It gives neither the method of a "
    "label nor its unrounded values, so nothing in it can be recomputed. Use a later Guide, or "
    "EPA's Test Car List for that model year."
)
_CERTIFIED = (
    "it is EPA's Certified Vehicle Test Result Report{}. Each row is one pollutant against its "
    "standard, without the fuel economy or the fuel's properties, so nothing in it can be "
    "recomputed. Use EPA's Test Car List for the model year."
)
# Headers that only such a file has together, and what to say of it.
_FILES = (
    (
        ("city08", "highway08", "comb08"),
        "it is fueleconomy.gov's vehicles.csv. Its values were converted so that all years "
        "compare, and it does not give the method of a label, so they cannot be recomputed. "
        + _USE_THE_GUIDE,
    ),
    (("Emission Name", "Rounded Emission Result"), _CERTIFIED.format("")),
    (("EMSN_SHRT_NM", "ERER_CRT_LVL_MSR"), _CERTIFIED.format(", in its older layout")),
    (
        ("MODEL_TYPE_INDEX", "UNRD_UNADJ_MT_CITY_FE", "UNRD_5C_ADJ_MT_CITY_FE"),
        "it is the file of model types from EPA's Automotive Trends data, which this program does "
        "not audit. The footprint file of the same data is audited, and the labels are in the "
        "Fuel Economy Guide. " + _USE_THE_GUIDE,
    ),
    (("UNRND CITY", "UNRND HWY"), _EARLY_GUIDE),
    (("ucty", "uhwy"), _EARLY_GUIDE),
)


def why_not_audited(headers: Iterable[str]) -> str | None:
    """Return what the file is and which to use, if these are the headers of one of them."""
    names = {key(header.partition("(")[0]) for header in headers if len(header) < 100}
    return next((why for own, why in _FILES if names.issuperset(map(key, own))), None)
