"""The places to measure next, kept in step with the session."""

import math

from PySide6.QtCore import QObject, Signal

from planner.coverage.service import sources_of
from planner.gui.state.background import Job
from planner.gui.state.session import Session
from planner.plan.document import Plan
from planner.plan.survey import Reading, Scan
from planner.plan.values import Point

Place = tuple[int, Point]

STOPS = 10
_VISITED_M = 2.5


class Route(QObject):
    """It stays as it is while it is walked, or the walker would be sent to and fro. Then another follows."""

    changed = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session, self._job = session, Job(self)
        self._stops: list[Place] = []
        self._made_for: tuple[object, ...] = ()
        self._known: set[Place] = set()  # Those that had been measured when it was made.
        self.left: list[tuple[int, Place]] = []  # Each with its number.
        self._job.done.connect(self._take)
        session.changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        plan, floor = self._session.committed, self._session.floor_index
        if (plan, floor) == self._made_for[1:]:
            return
        design = (plan.floors, plan.access_points, plan.prediction.band, self._session.stand)
        measured = _measured(plan)
        was_same, self._made_for = self._made_for[:1] == (design,), (design, plan, floor)
        self._show(set(measured) - self._known)
        if not (was_same and self.left and sources_of(plan)):
            self._known, self._stops, self.left = set(measured), [], []
            self.changed.emit()
            self._job.start(lambda _: _planned(plan, floor, measured[-1] if measured else None))

    def _take(self, stops: list[Place]) -> None:
        self._stops = stops
        self._show(set(_measured(self._session.committed)) - self._known)

    def _show(self, visited: set[Place]) -> None:
        self.left = [
            (number, stop)
            for number, stop in enumerate(self._stops, start=1)
            if not any(floor == stop[0] and math.dist(point_m, stop[1]) < _VISITED_M for floor, point_m in visited)
        ]
        self.changed.emit()


def _measured(plan: Plan) -> list[Place]:
    taken: list[Reading | Scan] = [*plan.survey.readings, *plan.survey.scans]
    return [(each.floor, (each.x_m, each.y_m)) for each in taken]


def _planned(plan: Plan, floor: int, last: Place | None) -> list[Place]:
    """With no access point to measure, it is the nearest place that the measured map lacks."""
    from planner.survey.walking.recording import next_place_m
    from planner.survey.walking.route import best_places, walking_order

    if sources_of(plan):
        return walking_order(best_places(plan, STOPS), last)
    return [(floor, point_m)] if (point_m := next_place_m(plan, floor)) else []
