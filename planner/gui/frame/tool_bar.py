"""The tools, down the left side."""

from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QGridLayout, QToolBar, QToolButton, QWidget

from planner.gui.canvas.canvas import Canvas
from planner.gui.tools.access_point import AccessPointTool
from planner.gui.tools.areas import (
    ClutterTool,
    CoverTool,
    ExcludeTool,
    NoMountTool,
    OwnNeedsTool,
    RaisedTool,
    SeatsTool,
    SlabOpeningTool,
    TreesTool,
)
from planner.gui.tools.cabinet import CabinetTool
from planner.gui.tools.inspect import InspectTool
from planner.gui.tools.label import LabelTool
from planner.gui.tools.measuring import ProfileTool, RulerTool, SectionTool
from planner.gui.tools.openings import DoorTool, WindowTool
from planner.gui.tools.path import PathTool
from planner.gui.tools.racks import RacksTool
from planner.gui.tools.radios import NeighbourTool
from planner.gui.tools.repairs import FillTool, PaintInTool, PaintOutTool, SearchTool
from planner.gui.tools.select import SelectTool
from planner.gui.tools.tool import Tool
from planner.gui.tools.touch_up import EraserTool, LineTool
from planner.gui.tools.walls import RoomTool, WallTool
from planner.gui.widgets.basics import action, label
from planner.plan.selection import NOTHING
from planner.render.style import font

_GROUPS: dict[str, tuple[type[Tool], ...]] = {
    "Edit": (SelectTool, LabelTool),
    "Network": (AccessPointTool, CabinetTool, NeighbourTool),
    "Building": (WallTool, RoomTool, DoorTool, WindowTool, SlabOpeningTool, RaisedTool),
    "Repair": (FillTool, EraserTool, LineTool, SearchTool, PaintInTool, PaintOutTool),
    "Areas": (CoverTool, OwnNeedsTool, ExcludeTool, NoMountTool, RacksTool, SeatsTool, TreesTool, ClutterTool),
    "Examine": (InspectTool, ProfileTool, SectionTool, PathTool, RulerTool),
}
_COLUMNS = 3


class ToolBar(QToolBar):
    tool_changed = Signal(object)

    def __init__(self, canvas: Canvas) -> None:
        super().__init__("Tools")
        self._canvas = canvas
        self._actions: dict[type[Tool], QAction] = {}
        self._group = QActionGroup(self)
        self.setAllowedAreas(Qt.ToolBarArea.LeftToolBarArea)
        holder = QWidget()
        grid = QGridLayout(holder)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(0)
        for title, kinds in _GROUPS.items():
            caption, top = label(title, faint=True), grid.rowCount()
            caption.setFont(font(11))
            caption.setContentsMargins(3, 6, 0, 1)
            grid.addWidget(caption, top, 0, 1, _COLUMNS)
            for number, kind in enumerate(kinds):
                grid.addWidget(self._button(kind), top + 1 + number // _COLUMNS, number % _COLUMNS)
        self.addWidget(holder)
        canvas.session.changed.connect(lambda: self._group.setEnabled(canvas.session.editable))
        canvas.session.tool_finished.connect(lambda: self.choose(SelectTool))
        canvas.session.tool_asked.connect(self.choose)
        canvas.escaped.connect(self._escape)
        canvas.session.opened.connect(lambda: self.choose(SelectTool))

    def _button(self, kind: type[Tool]) -> QToolButton:
        made = action(self, kind.name, partial(self.choose, kind), kind.shortcut, icon_name=kind.icon)
        made.setCheckable(True)
        made.setToolTip(f"<b>{made.toolTip()}</b><br>{kind.hint}")
        self._actions[kind] = self._group.addAction(made)
        shown = QToolButton(autoRaise=True)
        shown.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        shown.setIconSize(QSize(20, 20))
        shown.setDefaultAction(made)
        return shown

    def groups(self) -> list[list[QAction]]:
        return [[self._actions[kind] for kind in kinds] for kinds in _GROUPS.values()]

    def _escape(self) -> None:
        if isinstance(self._canvas.tool, SelectTool):
            self._canvas.session.select(NOTHING)
        self.choose(SelectTool)

    def choose(self, kind: type[Tool]) -> None:
        self._group.setExclusive(kind in self._actions)  # A tool started from a menu has no button.
        for each, button in self._actions.items():
            button.setChecked(each is kind)
        self._canvas.use(kind(self._canvas.session))
        self._canvas.setFocus()
        self.tool_changed.emit(self._canvas.tool)
        self._canvas.tool.start_up()
