"""Multi-Wall with a wall sum that saturates: behind many walls, the signal comes round rather than through."""

import numpy as np

from planner.propagation.model import INDOORS, REFERENCE_LOSS, Model, Parameter, Settings, exponent, loss_at_1m_db
from planner.propagation.models.walls import FLOOR_SATURATION, WI_FI_BANDS, floors_together_db
from planner.propagation.paths import Paths, Values
from planner.propagation.saturation import add_saturated
from planner.propagation.scene import Floats

_HELD_LEVEL = "floor"  # COST 231's slab, whose one figure stands for every band. Other materials have their own.
_RISE_MHZ = (2500, 5150)  # The floor factor grows from 1 between these.


def _add_walls(loss_db: Floats, paths: Paths, knee_db: float) -> None:
    """One wall loses just what its table says, since the same cubic stands on both sides."""
    each_db = paths.material_loss_db
    add_saturated(loss_db, np.asarray(paths.wall_sum(each_db + each_db**3 / knee_db**2)), knee_db)


def _floors_db(paths: Paths, settings: Settings) -> Values:
    summed_db = paths.floor_loss_db()
    if _HELD_LEVEL in paths.material_ids and np.any(summed_db):
        held_db = paths.slab_sum(paths.material_loss_db * [each == _HELD_LEVEL for each in paths.material_ids])
        rise = np.interp(paths.frequency_mhz, _RISE_MHZ, (0, settings["floor_factor"] - 1))
        summed_db = summed_db + held_db * (rise if np.ndim(rise) else float(rise))
    return floors_together_db(paths, summed_db, settings["b"])


def _saturating_db(paths: Paths, settings: Settings) -> Values:
    loss_db = paths.slopes_db(settings["n"])
    loss_db += loss_at_1m_db(paths, settings) + _floors_db(paths, settings)
    _add_walls(loss_db, paths, float(settings["knee_db"]))
    return loss_db


SATURATING_WALL = Model(
    id="saturating-wall",
    name="Saturating walls",
    group=INDOORS,
    summary="The best without a survey: one wall counts in full, and each further wall counts less.",
    formula="L0 + 10 n log d + W + Multi-Wall's floors, where W + W³/K² = Σ (w + w³/K²) over the walls' losses w; "
    "the usual slab loses more from 5 GHz",
    source="Planner's own. K is fitted to five buildings; the floor factor is ITU-R P.1238's, 22 dB against 14",
    loss_db=_saturating_db,
    parameters=(
        exponent(),
        Parameter("knee_db", "Walls saturate from (K)", 18.0, "dB", 1, 1000, spread=0.25, logarithmic=True),
        Parameter("floor_factor", "Slab at 5 and 6 GHz, times", 1.57, "", 1, 5),
        FLOOR_SATURATION,
        REFERENCE_LOSS,
    ),
    validity=WI_FI_BANDS,
    counts_walls=True,
)
