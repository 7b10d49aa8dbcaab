"""Models that add up the walls and floors on the straight path."""

import numpy as np

from planner.propagation.model import (
    CLASSIC,
    INDOORS,
    REFERENCE_LOSS,
    Model,
    Parameter,
    Settings,
    exponent,
    loss_at_1m_db,
)
from planner.propagation.paths import Paths, Values
from planner.propagation.validity import Validity

# Fitted from 900 to 1,800 MHz; the material tables carry them through the Wi-Fi bands.
WI_FI_BANDS = Validity(frequency_mhz=(800, 7125))
FLOOR_SATURATION = Parameter("b", "Floor saturation", 0.46, "", 0, 1, spread=0.1)
_PARTITION_BELOW_DB = 5.0


def floors_together_db(paths: Paths, summed_db: Values, b: float) -> Values:
    """Lf·k^((k+2)/(k+1) − b), with Lf the mean loss, is the sum of the losses times k^(1/(k+1) − b)."""
    if isinstance(summed_db, float) and not summed_db:
        return 0.0
    floors = paths.floor_count
    saturation = np.maximum(floors, 1) ** (1 / (floors + 1) - b)
    return summed_db * (saturation if np.ndim(saturation) else float(saturation))


def _multi_wall_db(paths: Paths, settings: Settings) -> Values:
    floors_db = floors_together_db(paths, paths.floor_loss_db(), settings["b"])
    level_db = loss_at_1m_db(paths, settings) + settings["lc_db"] + floors_db
    return paths.with_walls_db(paths.slopes_db(settings["n"]), level_db)


def _keenan_motley_db(paths: Paths, settings: Settings) -> Values:
    return paths.with_walls_db(paths.slopes_db(settings["n"]), loss_at_1m_db(paths, settings) + paths.floor_loss_db())


def _cheung_sau_murch_db(paths: Paths, settings: Settings) -> Values:
    cap, slopes_db = settings["max_angle_factor"], paths.slopes_db(settings["n1"], settings["n2"], settings["break_m"])
    return paths.with_walls_db(slopes_db, loss_at_1m_db(paths, settings) + paths.floor_loss_db(cap), cap)


def _attenuation_factor_db(paths: Paths, settings: Settings) -> Values:
    partition = paths.material_loss_db < _PARTITION_BELOW_DB
    walls_db = paths.wall_sum(np.where(partition, float(settings["spaf_db"]), float(settings["waf_db"])))
    floors_db = np.interp(
        paths.floor_count, (0, 1, 2, 3), (0, settings["faf1_db"], settings["faf2_db"], settings["faf3_db"])
    )
    return paths.slopes_db(settings["n"]) + walls_db + (loss_at_1m_db(paths, settings) + floors_db)


MULTI_WALL = Model(
    id="multi-wall",
    name="Multi-Wall",
    group=CLASSIC,
    summary="The usual choice indoors: each wall counts in full, and each further floor counts less.",
    formula="L0 + 10 n log d + Lc + Σ wall losses + Lf · k^((k+2)/(k+1) − b), for k floors of mean loss Lf",
    source="COST 231 final report, equation 4.7.2",
    loss_db=_multi_wall_db,
    parameters=(
        exponent(),
        Parameter("lc_db", "Constant loss", 0.0, "dB", -150, 150, spread=30, is_level=True),
        FLOOR_SATURATION,
        REFERENCE_LOSS,
    ),
    validity=WI_FI_BANDS,
    counts_walls=True,
)

KEENAN_MOTLEY = Model(
    id="keenan-motley",
    name="Keenan-Motley",
    group=CLASSIC,
    summary="Every wall and floor counts in full: equal to Multi-Wall on one floor, more cautious between.",
    formula="L0 + 10 n log d + Σ floor losses + Σ wall losses",
    source="Keenan and Motley, as given by COST 231",
    loss_db=_keenan_motley_db,
    parameters=(exponent(), REFERENCE_LOSS),
    validity=WI_FI_BANDS,
    counts_walls=True,
)

CHEUNG_SAU_MURCH = Model(
    id="cheung-sau-murch",
    name="Cheung-Sau-Murch",
    group=CLASSIC,
    summary="Walls and floors lose more when met at a slant: the most cautious of the three.",
    formula="L0 + 10 n1 log min(d, break) + 10 n2 log max(d / break, 1) + Σ loss · min(1 / cos θ, cap)",
    source="Cheung, Sau and Murch (1998), in the form of Souza and Lins, equation 10",
    loss_db=_cheung_sau_murch_db,
    most_wall_db=lambda loss_db, settings: loss_db * settings["max_angle_factor"],
    parameters=(
        exponent("n1", 2.0, "Exponent before the break"),
        exponent("n2", 2.5, "Exponent beyond the break"),
        Parameter("break_m", "Break distance", 10.0, "m", 1, 1000, spread=4),
        Parameter("max_angle_factor", "Cap on 1 / cos θ", 2.0, "", 1, 100, spread=0.5),
        REFERENCE_LOSS,
    ),
    validity=WI_FI_BANDS,
    counts_walls=True,
)

ATTENUATION_FACTOR = Model(
    id="attenuation-factor",
    name="Attenuation factor",
    group=INDOORS,
    summary="When materials are unknown: one loss for every wall, one for every partition, one by floor count.",
    formula="L0 + 10 n log d + FAF + p · SPAF + q · WAF; a partition is whatever loses under 5 dB",
    source="Souza and Lins, equation 9, with their WAF; SPAF and FAF default to Multi-Wall's values",
    loss_db=_attenuation_factor_db,
    most_wall_db=lambda loss_db, settings: max(settings["waf_db"], settings["spaf_db"]),
    parameters=(
        exponent(),
        Parameter("waf_db", "Each wall (WAF)", 6.29, "dB", 0, 100, spread=3),
        Parameter("spaf_db", "Each partition (SPAF)", 3.4, "dB", 0, 100, spread=2),
        Parameter("faf1_db", "One floor (FAF)", 18.3, "dB", 0, 200, spread=7),
        Parameter("faf2_db", "Two floors", 33.5, "dB", 0, 200, spread=10),
        Parameter("faf3_db", "Three or more", 43.6, "dB", 0, 200, spread=10),
        REFERENCE_LOSS,
    ),
    validity=WI_FI_BANDS,
    counts_walls=True,
)
