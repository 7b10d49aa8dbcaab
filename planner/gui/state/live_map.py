"""Keeps a heatmap in step with the session."""

import math
import operator
import time
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from planner.coverage.demand import floor_demands
from planner.coverage.estimate.cache import correcting_estimate
from planner.coverage.geometry import shown_grid
from planner.coverage.live.coverage import LiveFloors
from planner.coverage.live.walls import MOST_CHANGED
from planner.coverage.maps import MAP_KINDS, MapKind
from planner.coverage.residuals import is_corrected
from planner.coverage.room_cells import short_rooms
from planner.gui.state.background import Job
from planner.gui.state.session import Session
from planner.plan.building import Wall
from planner.plan.document import Plan
from planner.plan.edits import with_floor
from planner.propagation.models import find_model
from planner.render.heatmap import Heatmap

IMMINENT_MS = 70  # An edit is painted with its map, unless that takes longer than this.
_PAUSE_MS = 200
_MANY_WALLS = 200


class LiveMap(QObject):
    changed = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self.session = session
        self._variant: Callable[[Plan], Plan] | None = None
        self._kind: MapKind | None = None
        self.heatmap: Heatmap | None = None
        self.refusal = ""
        self._last_wait_s = math.inf
        self._asked: tuple[object, ...] = ()
        self._job = Job(self)
        self._job.done.connect(self._show)
        self._job.refused.connect(self._refuse)
        self._floors = LiveFloors()
        self._outlined_by: tuple[Wall, ...] = ()
        self._outlining, self._pause = Job(self), QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._outlining.done.connect(self._take_outline)
        self._pause.timeout.connect(self._outline)
        session.changed.connect(self.refresh)
        session.opened.connect(self._forget)

    @property
    def busy(self) -> bool:
        """Until the map, the building's outline and its rooms are all those of the plan on show."""
        return self._job.busy or self._outlining.busy or self._pause.isActive()

    @property
    def is_drawing(self) -> bool:
        return self._job.busy

    @property
    def imminent(self) -> bool:
        """Whether a new map is so near that a repaint may as well wait for it."""
        return self.is_drawing and self.heatmap is not None and 1000 * self._last_wait_s < IMMINENT_MS

    def show_variant(self, variant: Callable[[Plan], Plan], kind: MapKind | None = None) -> None:
        """The session's plan with another model or option, and perhaps another kind of map."""
        self._variant, self._kind = variant, kind
        self.refresh()

    @property
    def plan(self) -> Plan:
        return self._variant(self.session.plan) if self._variant else self.session.plan

    def refresh(self) -> None:
        session, plan = self.session, self.plan
        floor, kind, look = session.floor_index, self._kind or MAP_KINDS[session.map_kind], session.look
        is_dragging = session.editable and session.plan is not session.committed
        bends = find_model(plan.prediction.model).bends
        if (plan, floor, kind, look, bends and is_dragging) == self._asked:
            return
        if self._asked[1:2] != (floor,):  # Another floor's map would mislead, even for a moment.
            self._job.cancel()
            self._show(None)
        self._asked, walls = (plan, floor, kind, look, bends and is_dragging), plan.floors[floor].walls
        outlined_by = self._outlined_by if self.heatmap and _is_slight(self._outlined_by, walls, plan) else walls
        self._outlined_by = outlined_by
        is_outlined = outlined_by == walls
        self._pause.stop() if is_outlined else self._pause.start()
        is_rough = bends and (is_dragging or not is_outlined)

        def work(_progress: object) -> Heatmap:
            start = time.perf_counter()
            # With the earlier walls' cells, or moving an outer wall would make every map anew at each step.
            grid = shown_grid(with_floor(plan, floor, walls=outlined_by), floor)
            heatmap = Heatmap.showing(self._floors.coverage(plan, floor, grid, outlined_by, is_rough), kind, look)
            self._last_wait_s = time.perf_counter() - start
            return heatmap

        self._job.start(work)

    def _outline(self) -> None:
        """Once the walls rest, find the outline, rooms and estimate that the maps have meanwhile done without."""
        plan, floor = self.plan, self.session.floor_index

        def work(_progress: object) -> tuple[Wall, ...]:
            correcting_estimate(plan)
            demands = floor_demands(plan, floor, grid := shown_grid(plan, floor))
            short_rooms(plan, floor, grid, demands, np.ones(grid.shape, bool))
            return plan.floors[floor].walls

        self._outlining.start(work)

    def _take_outline(self, walls: tuple[Wall, ...]) -> None:
        if walls == self.session.floor.walls:
            self._outlined_by, self._asked = walls, (None, self.session.floor_index)
            self.refresh()

    def _forget(self) -> None:
        self._asked = ()
        self.refresh()

    def _show(self, heatmap: Heatmap | None) -> None:
        self.heatmap, self.refusal = heatmap, ""
        is_surveyed = heatmap and heatmap.coverage.estimate and not self._variant
        if heatmap and is_surveyed and heatmap.errors != self.session.surveyed_errors:
            self.session.surveyed_errors = heatmap.errors
            self.session.errors_changed.emit()
        self.changed.emit()

    def _refuse(self, message: str) -> None:
        self.heatmap, self.refusal = None, message
        self.changed.emit()


def _is_slight(before: tuple[Wall, ...], after: tuple[Wall, ...], plan: Plan) -> bool:
    """Whether the old outline may stand in for a moment. A small floor's is found as quickly as its map."""
    if min(len(before), len(after)) < _MANY_WALLS and not is_corrected(plan):
        return False
    if len(before) == len(after):
        return before is after or sum(map(operator.is_not, before, after)) <= MOST_CHANGED
    return abs(len(before) - len(after)) <= MOST_CHANGED
