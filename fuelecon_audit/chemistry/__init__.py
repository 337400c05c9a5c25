"""What several fuels share: carbon fractions, property columns, correlations and blend rules."""

from ._astm import cwf_by_d3343, nhc_by_d3338, nhc_from_nhv, nhv_by_d3338, nhv_from_nhc
from ._bags import co_corrections, gaseous_bags, petroleum_bags
from ._blends import blend_properties, exhaust_hydrocarbons
from ._carbon import carbon_in_oxides, cree_of_gases, cree_of_oxides
from ._columns import (
    ALCOHOL_FRACTION,
    ANALYSIS,
    BLEND,
    CWF,
    ENERGY,
    NHC,
    NHV,
    SG,
    TARGET_CO2,
)
from ._energy import mpge, upstream_cree

__all__ = [
    "ALCOHOL_FRACTION",
    "ANALYSIS",
    "BLEND",
    "CWF",
    "ENERGY",
    "NHC",
    "NHV",
    "SG",
    "TARGET_CO2",
    "blend_properties",
    "carbon_in_oxides",
    "co_corrections",
    "cree_of_gases",
    "cree_of_oxides",
    "cwf_by_d3343",
    "exhaust_hydrocarbons",
    "gaseous_bags",
    "mpge",
    "nhc_by_d3338",
    "nhc_from_nhv",
    "nhv_by_d3338",
    "nhv_from_nhc",
    "petroleum_bags",
    "upstream_cree",
]
