"""What other people's radios put on each channel: those that a walk heard, and those placed by hand."""

from collections.abc import Callable, Iterator
from functools import lru_cache, partial

import numpy as np

from planner.coverage.geometry import transmitter
from planner.coverage.predictor import Predictor
from planner.plan.building import USUAL_BUSY_PERCENT, Neighbour
from planner.plan.document import Plan
from planner.plan.neighbours import neighbours
from planner.plan.survey import Survey
from planner.propagation.map_cache import MAPS
from planner.propagation.scene import Floats, Grid, Indices
from planner.wifi.bands import Band, channel_frequency_mhz
from planner.wifi.channels import Span

Effect = Callable[[Floats, float], Floats]  # Of a radio, from its signal and the share of the time that it is busy.


def neighbours_spans(plan: Plan) -> list[Span]:
    """In the plan's band, each once."""
    heard = neighbours(plan.survey, plan.prediction.band, 0).spans_mhz
    return sorted({*heard, *(each.span_mhz for _, each in _placed(plan))})


def _placed(plan: Plan) -> list[tuple[int, Neighbour]]:
    return [(n, e) for n, floor in enumerate(plan.floors) for e in floor.neighbours if e.band == plan.prediction.band]


def neighbours_maps(plan: Plan, floor: int, grid: Grid, effect: Effect) -> Iterator[tuple[Span, Floats]]:
    """Maps to add up by channel. A place hears what the nearest scan heard, if one is near enough."""
    around = neighbours(plan.survey, plan.prediction.band, floor)
    for span in set(around.spans_mhz) if len(around.places_m) else ():
        by_place = effect(around.signals_dbm[:, [each == span for each in around.spans_mhz]], USUAL_BUSY_PERCENT / 100)
        yield (
            span,
            by_place.sum(axis=1, dtype=np.float32)[_nearest_scans(plan.survey, plan.prediction.band, floor, grid)],
        )
    for index, each in _placed(plan):
        predictor = Predictor.of(plan)
        tx = transmitter(plan, index, (*each.point_m, each.z_m))
        ends = (tx, grid, channel_frequency_mhz(each.band, each.channel))
        loss_db = MAPS.get((predictor, *ends), partial(predictor.loss_map_db, *ends))
        yield each.span_mhz, effect(each.eirp_dbm + plan.client.net_gain_db - loss_db, each.busy_percent / 100)


@lru_cache(8)
def _nearest_scans(survey: Survey, band: Band, floor: int, grid: Grid) -> Indices:
    return neighbours(survey, band, floor).nearest(np.stack(np.meshgrid(grid.x_m, grid.y_m), -1))
