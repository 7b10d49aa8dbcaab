"""A search under way: its proposal shows on the canvas until the user accepts or discards it."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from msgspec.structs import replace
from PySide6.QtCore import QObject, Signal

from planner.coverage.maps import MAP_KINDS
from planner.gui.state.background import Job
from planner.gui.state.session import Session
from planner.placement.request import Request
from planner.plan.options.edits import with_design_as_option
from planner.plan.selection import NOTHING
from planner.plan.values import Point
from planner.progress import Progress

if TYPE_CHECKING:
    from planner.placement.meshing import MeshSolver
    from planner.placement.solver import Solver
    from planner.placement.suggestion import CurvePoint, Suggestion


class Suggesting(QObject):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.session, self.request = session, Request()
        self.active = False
        self.answer: Suggestion | None = None
        self.curve: tuple[CurvePoint, ...] = ()
        self.refusal = ""
        self._solver: Solver | MeshSolver | None = None
        self._first_answer: Suggestion | None = None
        self._run = 0  # What an earlier run still posts is dropped.
        self.job = Job(self)
        self.job.done.connect(self._show)
        self.job.refused.connect(self._refuse)
        self.job.ended.connect(self.changed)
        session.opened.connect(self.discard)
        session.mesh_asked.connect(self._start_mesh)

    def start(self, request: Request | None = None) -> None:
        self._reset(active=True)
        if MAP_KINDS[self.session.map_kind].points:  # A survey's map would show nothing of the new layout.
            self.session.show_map("signal")
        self.request = request = request or replace(self.request, keep_existing=False, mesh_from=None)
        plan, run = self.session.committed, self._run

        def post(call: Callable[[], object]) -> None:
            self.job.post(lambda: run == self._run and call())

        def work(progress: Progress) -> "Suggestion":
            from planner.placement.solver import solver_for

            solver = solver_for(plan, request, progress, lambda better: post(lambda: self.session.preview(better)))
            post(lambda: setattr(self, "_solver", solver))
            answer = solver.solve()
            post(lambda: self._show(answer))
            return solver.with_curve(answer)

        self.job.start(work)
        self.changed.emit()

    def fix_gaps(self) -> None:
        """A mesh with one cable gets more nodes. Any other design gets access points with cables."""
        units = self.session.committed.access_points
        nodes, wired = [each for each in units if each.is_mesh_node], [each for each in units if not each.is_mesh_node]
        request = replace(self.request, count=None, keep_existing=True, mesh_from=None)
        if nodes and len(wired) == 1:
            request = replace(
                request, mesh_from=(wired[0].floor, wired[0].x_m, wired[0].y_m), backhaul=nodes[0].backhaul
            )
        self.start(request)

    def _start_mesh(self, point_m: Point) -> None:
        mesh_from = (self.session.floor_index, *point_m)
        self.start(replace(self.request, count=None, keep_existing=False, mesh_from=mesh_from))

    def stop(self) -> None:
        """Finish off the best layout so far. Before there is one, give up."""
        if self._solver:
            self._solver.clock.stopped = True
        else:
            self.discard()

    def pick(self, count: int) -> None:
        """Another point on the curve."""
        solver, first = self._solver, self._first_answer
        if solver and first and self.curve:
            solver.clock.stopped, self.answer = False, None
            self.job.cancel()
            self.job.start(lambda progress: first if count == len(first.plan.access_points) else solver.best_of(count))
            self.changed.emit()

    def accept(self) -> None:
        if answer := self.answer:
            self.discard()
            self.session.edit("Suggest", answer.plan, NOTHING)
            self.session.said.emit(answer.sentence())

    def accept_as_option(self, name: str) -> None:
        if answer := self.answer:
            plan = with_design_as_option(self.session.committed, answer.plan, name)
            self.discard()
            self.session.edit("Suggest a new option", plan, NOTHING)
            self.session.said.emit(answer.sentence())

    def discard(self) -> None:
        if self.active:
            self._reset(active=False)
            self.changed.emit()

    def _reset(self, active: bool) -> None:
        self.job.cancel()
        self._run += 1
        self.active, self.answer, self.curve, self.refusal = active, None, (), ""
        self._solver = self._first_answer = None
        self.session.hold(active)

    def _show(self, answer: "Suggestion") -> None:
        self.answer, self._first_answer, self.curve = answer, self._first_answer or answer, answer.curve or self.curve
        self.session.marked = [(each.floor, each.region) for each in answer.obstacles]
        self.session.preview(answer.plan)
        self.changed.emit()

    def _refuse(self, message: str) -> None:
        self.refusal = message
        self.changed.emit()
