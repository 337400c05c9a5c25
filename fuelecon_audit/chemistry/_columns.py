"""Columns that several fuels use. The steps are the recording precision of 600.113-12(g)(3)."""

from ..plugin import Column

SG = Column(
    "sg", "Specific gravity", "ratio", symbol="SG", batch=True,
    synonyms=("specific gravity", "relative density", "fuel sg"),
    minimum="0.3", maximum="1.5", step="0.001",
)  # fmt: skip
CWF = Column(
    "cwf", "Carbon weight fraction", "mass fraction", symbol="CWF", batch=True,
    synonyms=("cmf", "carbon weight fraction", "carbon mass fraction", "carbon fraction"),
    minimum="0.1", maximum=1, step="0.001",
)  # fmt: skip
_NET_HEAT = ("net heating value", "net heat", "net heat of combustion", "lhv")
NHV = Column(
    "nhv", "Net heating value", "Btu/lb", symbol="NHV", batch=True,
    synonyms=(*_NET_HEAT, "nhc"), minimum=4000, maximum=60000, step=1,
)  # fmt: skip
NHC = Column(
    "nhc", "Net heat of combustion", "MJ/kg", symbol="NHC", batch=True,
    synonyms=(*_NET_HEAT, "nhv"), minimum=9, maximum=140, step="0.001",
)  # fmt: skip

ANALYSIS = (
    Column(
        "aromatics", "Aromatics", "vol %", symbol="A", batch=True,
        minimum=0, maximum=100, usual_step="0.1", detection_limit=1,
    ),
    *(
        Column(
            f"t{point}", f"Temperature at which {point}% has distilled", "°F",
            symbol=f"T_{point}", batch=True, minimum=32, maximum=800, usual_step=1,
        )
        for point in (10, 50, 90)
    ),
    Column(
        "sulfur", "Sulfur; blank counts as zero", "mass %", symbol="S", batch=True,
        synonyms=("sulphur",), minimum=0, maximum=1, usual_step="0.0001", detection_limit="0.01",
    ),
)  # fmt: skip

ALCOHOL_FRACTION = Column(
    "alcohol_fraction", "Alcohol's share of the volume, 0 to 1", "vol fraction",
    symbol="VF_{a}", batch=True, selects=True,
    synonyms=("ethanol fraction", "methanol fraction", "ethanol content", "alcohol content"),
    minimum=0, maximum=1, usual_step="0.001", detection_limit="0.005",
)  # fmt: skip
BLEND = (
    ALCOHOL_FRACTION,
    Column(
        "sg_gasoline", "Specific gravity of the blend's gasoline", "ratio", symbol="SG_{g}",
        batch=True, minimum="0.3", maximum="1.5", usual_step="0.001",
    ),
    Column(
        "sg_alcohol", "Specific gravity of the blend's alcohol", "ratio", symbol="SG_{a}",
        batch=True, minimum="0.3", maximum="1.5", usual_step="0.001",
    ),
    Column(
        "cwf_gasoline", "Carbon weight fraction of the blend's gasoline", "mass fraction",
        symbol="CWF_{g}", batch=True, minimum="0.1", maximum=1, step="0.001",
    ),
)  # fmt: skip

ENERGY = Column(
    "energy_wh_mi", "Energy consumption", "Wh/mi", symbol="EC",
    synonyms=("energy", "energy consumption"), minimum=10, maximum=10000, usual_step=1,
)  # fmt: skip
TARGET_CO2 = Column(
    "target_co2", "The vehicle's CO2 target under 86.1818-12(c)", "g/mi", symbol="TargetCO_2",
    synonyms=("co2 target",), minimum=0, maximum=1000, usual_step="0.1", shared=True,
)  # fmt: skip
