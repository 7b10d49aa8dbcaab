"""The best of the straight path and those that bend round a corner or through a door."""

import numpy as np

from planner.propagation.model import INDOORS, REFERENCE_LOSS, Model, Parameter, Settings, exponent, loss_at_1m_db
from planner.propagation.models.walls import MULTI_WALL, WI_FI_BANDS
from planner.propagation.paths import Paths, Values


def _dominant_path_db(paths: Paths, settings: Settings) -> Values:
    straight_db = MULTI_WALL.loss_db(paths, {**MULTI_WALL.settings(), **settings})
    return np.minimum(
        straight_db, loss_at_1m_db(paths, settings) + paths.least_bent_db(settings["n"], settings["turn_db"])
    )


DOMINANT_PATH = Model(
    id="dominant-path",
    name="Dominant path",
    group=INDOORS,
    summary="For corridors and many rooms, where the signal goes round walls rather than through them. "
    "A path may bend once, at a corner or a door. It is slower than the others.",
    formula="the least of Multi-Wall and, over paths with one bend, L0 + 10 n log length + Σ wall losses + turn loss",
    source="Planner's own addition",
    loss_db=_dominant_path_db,
    parameters=(exponent(), Parameter("turn_db", "Loss per 90° of turn", 12.0, "dB", 0, 60, spread=4), REFERENCE_LOSS),
    validity=WI_FI_BANDS,
    counts_walls=True,
    bends=True,
)
