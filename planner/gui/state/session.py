"""The open plan, its undo stack, and what is shown and selected. Every view subscribes to this."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import shiboken6
from msgspec import structs
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack
from shapely.geometry.base import BaseGeometry

from planner.coverage.confidence import Uncertainty, uncertainty
from planner.coverage.residuals import is_corrected
from planner.errors import InputError
from planner.gui.widgets.basics import sentence
from planner.plan.building import DEFAULT_MATERIALS, Floor, Opening, Wall
from planner.plan.document import Plan
from planner.plan.edits import following_first_readings, with_prediction
from planner.plan.layers import LAYER_NAMES, Layer, kinds_on
from planner.plan.options.switching import switched
from planner.plan.racks import Rows
from planner.plan.selection import NOTHING, ItemKind, Selection
from planner.plan.values import Point
from planner.render.style import Look

UNDO_STEPS = 1000
_AROUND_M = 12.0
_TEMPLATES: dict[str, Any] = {
    "wall": Wall((0.0, 0.0), (0.0, 0.0), DEFAULT_MATERIALS["wall"]),
    "door": Opening("door", DEFAULT_MATERIALS["door"], 0.0, 0.9),
    "window": Opening("window", DEFAULT_MATERIALS["window"], 0.0, 1.2),
    "rows": Rows(),
}


@dataclass(frozen=True)
class _State:
    plan: Plan
    floor: int
    selection: Selection


class _Step(QUndoCommand):
    def __init__(self, session: "Session", text: str, before: _State, after: _State) -> None:
        super().__init__(text)
        self._restore, self._before, self._after = session.restore, before, after

    def redo(self) -> None:
        self._restore(self._after)

    def undo(self) -> None:
        self._restore(self._before)


class Session(QObject):
    changed = Signal()  # Anything below.
    opened = Signal()  # Another plan altogether.
    history_changed = Signal()  # A step was made or undone, or the plan was saved.
    tab_asked = Signal(str)
    fit_asked = Signal()
    repaint_asked = Signal()
    view_asked = Signal(object)  # Bounds.
    tool_asked = Signal(object)  # A tool's class.
    tool_finished = Signal()
    mesh_asked = Signal(object)  # Where the line enters, on the floor on show.
    errors_changed = Signal()
    said = Signal(str)  # A passing remark for the status bar.

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self, undoLimit=UNDO_STEPS)
        self.undo_stack.indexChanged.connect(self._relay_history)
        self.undo_stack.cleanChanged.connect(self._relay_history)
        self.committed = Plan()
        self.plan = self.committed  # What is shown: during a gesture, a preview.
        self.path: Path | None = None
        self.floor_index = 0
        self.selection = NOTHING
        self.map_kind = "signal"
        self.look = Look()
        self.locked: frozenset[Layer] = frozenset()
        self.editable = False  # Not before a plan is open, nor while a proposal is shown.
        self.marked: list[tuple[int, BaseGeometry]] = []  # By floor: where a proposal cannot reach.
        self.needs_ghost = False  # A tool can ask for it, whatever the look says.
        self.templates = dict(_TEMPLATES)
        self.scans_a_place = 3
        self.stand = ""  # The access point that is moved about during a walk.
        self.surveyed_errors: Uncertainty | None = None  # The last map's, as an estimate is too slow for this thread.

    @property
    def floor(self) -> Floor:
        return self.plan.floors[self.floor_index]

    @property
    def errors(self) -> Uncertainty:
        """How far real signals lie from the prediction."""
        surveyed = self.surveyed_errors if is_corrected(self.plan) else None
        return surveyed or uncertainty(with_prediction(self.plan, corrected=False))

    @property
    def ghost(self) -> int | None:
        """The floor that shows faintly behind this one."""
        if self.floor_index:
            return self.floor_index - 1 if self.look.ghost or self.needs_ghost else None
        return 1 if self.needs_ghost and len(self.plan.floors) > 1 else None

    def template(self, name: str) -> Any:
        """The next wall, door or window to be drawn. Its material may since have been deleted or undone."""
        template = self.templates[name]
        return template if template.material in self.plan.all_materials() else _TEMPLATES[name]

    def attempt(self, act: Callable[[], object]) -> None:
        """Do something that may be refused, and say why if it is."""
        try:
            act()
        except InputError as error:
            self.said.emit(sentence(str(error)))

    def open(self, plan: Plan, path: Path | None = None, unsaved: bool = False) -> None:
        self.path, self.editable, self.map_kind = path, True, "signal"
        self.locked, self.look = frozenset(plan.locked_layers), replace(self.look, hidden=frozenset(plan.hidden_layers))
        self.stand, self.surveyed_errors = "", None
        floor = plan.access_points[0].floor if plan.access_points else 0
        self.restore(_State(plan, floor, NOTHING))
        self.undo_stack.clear()
        if unsaved:
            self.undo_stack.resetClean()
        self.opened.emit()
        if hidden := [LAYER_NAMES[each] for each in plan.hidden_layers]:
            self.said.emit(f"Hidden, as when it was saved: {', '.join(hidden)}. Change that under View > Layers.")

    @property
    def to_save(self) -> Plan:
        """With the layers as they are shown. Those are no edit, so they cannot be undone."""
        hidden, locked = (tuple(sorted(each)) for each in (self.look.hidden, self.locked))
        return structs.replace(self.committed, hidden_layers=hidden, locked_layers=locked)

    def edit(self, text: str, plan: Plan, selection: Selection | None = None, floor: int | None = None) -> None:
        """One undo step."""
        plan = following_first_readings(self.committed, plan)
        before = _State(self.committed, self.floor_index, self.selection)
        if floor is not None and selection is None:
            selection = NOTHING
        after = _State(
            plan,
            before.floor if floor is None else floor,
            before.selection if selection is None else selection,
        )
        if plan == self.committed:
            self.restore(after)
        else:
            self.undo_stack.push(_Step(self, text, before, after))

    def preview(self, plan: Plan | None) -> None:
        """Show a plan without making it an edit. None goes back to the real one."""
        plan = plan or self.committed
        if plan is not self.plan:
            self.plan = plan
            self.changed.emit()

    def hold(self, held: bool) -> None:
        """Keep the plan from being edited while a proposal is shown in its place."""
        self.tool_finished.emit()
        self.editable, self.plan, self.selection, self.marked = not held, self.committed, NOTHING, []
        self.changed.emit()

    def _relay_history(self) -> None:
        if shiboken6.isValid(self.undo_stack):  # It also signals while it is being destroyed.
            self.history_changed.emit()

    def restore(self, state: _State) -> None:
        self.committed = self.plan = state.plan
        self.floor_index, self.selection = state.floor, state.selection
        self.changed.emit()

    @property
    def barred(self) -> frozenset[ItemKind]:
        """What cannot be selected, since its layer is locked or hidden."""
        return kinds_on(self.locked | self.look.hidden)

    def check_open(self, layer: Layer | None) -> None:
        if layer and layer in self.locked | self.look.hidden:
            state = "locked" if layer in self.locked else "hidden"
            raise InputError(f"the layer “{LAYER_NAMES[layer]}” is {state}: change that under View > Layers")

    def set_layers(self, hidden: frozenset[Layer], locked: frozenset[Layer]) -> None:
        self.locked, self.look = locked, replace(self.look, hidden=hidden)
        self.select(self.selection)
        self.changed.emit()

    def select(self, selection: Selection) -> None:
        if barred := self.barred:
            selection = frozenset(each for each in selection if each.kind not in barred)
        if selection != self.selection:
            self.selection = selection
            self.changed.emit()

    def show_floor(self, index: int) -> None:
        if 0 <= index < len(self.plan.floors) and index != self.floor_index:
            self.floor_index, self.selection = index, NOTHING
            self.changed.emit()

    def show_place(self, floor: int, point_m: Point, selection: Selection) -> None:
        self.show_floor(floor)
        self.select(selection)
        self.view_asked.emit(
            (point_m[0] - _AROUND_M, point_m[1] - _AROUND_M, point_m[0] + _AROUND_M, point_m[1] + _AROUND_M)
        )

    def show_option(self, name: str) -> None:
        """It is saved with the plan, and so is a step to undo."""
        self.tool_finished.emit()
        self.edit("Switch option", switched(self.committed, name), NOTHING)

    def show_map(self, kind_id: str) -> None:
        self.map_kind = kind_id
        self.changed.emit()

    def restyle(self, **changes: Any) -> None:
        self.look = replace(self.look, **changes)
        self.changed.emit()
