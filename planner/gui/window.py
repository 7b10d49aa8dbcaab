"""The main window. It only lays the parts out; each has a file of its own."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import (
    QApplication,
    QMainWindow,
    QSplitter,
    QStackedWidget,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from planner.gui.canvas import Canvas
from planner.gui.commands import Commands
from planner.gui.live_map import LiveMap
from planner.gui.map_bar import MapBar
from planner.gui.panels.requirement import RequirementPanel
from planner.gui.project_files import ProjectFiles
from planner.gui.session import Session
from planner.gui.status_bar import StatusBar
from planner.gui.theme import apply_theme
from planner.gui.tool_bar import ToolBar
from planner.gui.verdict_strip import VerdictStrip
from planner.gui.welcome import Welcome

_PANEL_WIDTH_PX = 320


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.session = session = Session(self)
        self._follow_theme()
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_theme)
        self.files = ProjectFiles(session, self)
        self.live_map = LiveMap(session, self)
        self.canvas = Canvas(session, self.live_map)
        self.strip = VerdictStrip(self.live_map)
        self.map_bar = MapBar(session)
        self.tools = ToolBar(self.canvas)
        self.status = StatusBar(self.canvas, self.tools)
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.setMinimumWidth(_PANEL_WIDTH_PX - 20)
        for panel in (RequirementPanel(session),):
            self.tabs.addTab(panel, panel.title)
        self.commands = Commands(self, session, self.files, self.canvas)
        self._lay_out()
        self._show_editor(False)
        session.opened.connect(lambda: self._show_editor(True))
        session.changed.connect(self._show_title)
        session.undo_stack.cleanChanged.connect(self._show_title)
        self.setWindowTitle("Planner")
        self.resize(1366, 740)

    def _lay_out(self) -> None:
        middle = QWidget()
        column = QVBoxLayout(middle)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.canvas, 1)
        column.addWidget(self.strip)
        self.splitter = QSplitter(childrenCollapsible=False)
        self.splitter.addWidget(middle)
        self.splitter.addWidget(self.tabs)
        self.splitter.setStretchFactor(0, 1)
        self.splitter.setSizes([1000, _PANEL_WIDTH_PX])
        self.pages = QStackedWidget()
        self.pages.addWidget(Welcome(self.files))
        self.pages.addWidget(self.splitter)
        self.setCentralWidget(self.pages)
        self.setStatusBar(self.status)
        self.commands.fill(self.menuBar(), self.map_bar)
        self.addToolBar(self.map_bar)
        self.addToolBar(Qt.ToolBarArea.LeftToolBarArea, self.tools)
        for bar in (self.map_bar, self.tools):
            bar.setMovable(False)
            bar.toggleViewAction().setVisible(False)

    def _show_editor(self, shown: bool) -> None:
        self.pages.setCurrentIndex(int(shown))
        for part in (self.map_bar, self.tools, self.status):
            part.setVisible(shown)
        self.commands.enable(shown)
        self.canvas.setFocus()

    def _show_title(self) -> None:
        session = self.session
        name = session.path.name if session.path else session.plan.name
        self.setWindowTitle(f"{name}{'' if session.undo_stack.isClean() else ' •'} — Planner")

    def _follow_theme(self) -> None:
        self.session.restyle(theme=apply_theme())

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.files.may_leave())
