"""The main window. It only lays the parts out; each has a file of its own."""

from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QMainWindow,
    QScrollArea,
    QSplitter,
    QStackedWidget,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from planner.gui.canvas.canvas import Canvas
from planner.gui.commands.files import ProjectFiles
from planner.gui.commands.floor import FloorCommands
from planner.gui.commands.menus import Menus
from planner.gui.commands.network import NetworkCommands
from planner.gui.commands.survey import SurveyCommands
from planner.gui.frame.area_notice import AreaNotice
from planner.gui.frame.map_bar import MapBar
from planner.gui.frame.status_bar import StatusBar
from planner.gui.frame.tool_bar import ToolBar
from planner.gui.frame.verdict_strip import VerdictStrip
from planner.gui.frame.welcome import Welcome
from planner.gui.listing.pane import AccessPointPane
from planner.gui.manual.pages import FIRST_PAGE
from planner.gui.panels.details import DetailsPanel
from planner.gui.panels.floor import FloorPanel
from planner.gui.panels.model import ModelPanel
from planner.gui.panels.panel import Panel
from planner.gui.panels.requirement import RequirementPanel
from planner.gui.panels.room_fields import rooms_shape
from planner.gui.panels.suggest import SuggestPanel
from planner.gui.panels.survey import SurveyPanel
from planner.gui.state.area_watch import AreaWatch
from planner.gui.state.autosave import Autosave
from planner.gui.state.live_map import LiveMap
from planner.gui.state.preferences import restore_layout, save_layout
from planner.gui.state.session import Session
from planner.gui.tools.select import SelectTool
from planner.gui.widgets.basics import fit_to_screen
from planner.gui.widgets.theme import apply_theme

_PANEL_WIDTH_PX = 336


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.session = session = Session(self)
        self._follow_theme()
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_theme)
        self.live_map = LiveMap(session, self)
        self.canvas = Canvas(session, self.live_map)
        self.area_watch = AreaWatch(session, self)
        self.area_notice = AreaNotice(self.area_watch, self.canvas)
        self.strip = VerdictStrip(self.live_map)
        self.map_bar = MapBar(session)
        self.tools = ToolBar(self.canvas)
        self.status = StatusBar(self.canvas, self.tools)
        self.pane = AccessPointPane(session)
        floors, network = FloorCommands(self, session, self.tools), NetworkCommands(self, session, self.pane)
        surveys = SurveyCommands(self, session, self.tools)
        self.files = ProjectFiles(session, self, floors, surveys)
        self.autosave = Autosave(session, self)
        self.menus = Menus(self, self.canvas, self.files, floors, network, surveys, self.tools, self._manual_page)
        self.strip.offer(floors.review)
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.setMinimumWidth(_PANEL_WIDTH_PX)
        model = ModelPanel(session, network.materials.trigger, network.compare.trigger)
        panels = (DetailsPanel(self.canvas), FloorPanel(floors), RequirementPanel(session), model, SurveyPanel(surveys))
        places = {panel.title: self.tabs.addTab(panel, panel.title) for panel in panels}
        session.tab_asked.connect(lambda title: self.tabs.setCurrentIndex(places[title]))
        self.suggesting = network.suggesting
        self.suggest_panel = SuggestPanel(self.suggesting)
        self._side = QStackedWidget()
        self._side.addWidget(self.tabs)
        self._side.addWidget(self.suggest_panel)
        self.suggesting.changed.connect(lambda: self._side.setCurrentIndex(int(self.suggesting.active)))
        self._attention: tuple[object, ...] = ()
        session.changed.connect(self._bring_details)
        self._lay_out()
        self._show_editor(False)
        session.opened.connect(lambda: self._show_editor(True))
        session.changed.connect(self._show_title)
        session.history_changed.connect(self._show_title)
        self.setWindowTitle("Planner")
        self.setAcceptDrops(True)
        self.resize(1440, 900)
        session.restyle(**restore_layout(self, self.splitter))
        fit_to_screen(self)

    def _lay_out(self) -> None:
        middle = QWidget()
        column = QVBoxLayout(middle)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.canvas, 1)
        column.addWidget(self.strip)
        above_table = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        above_table.addWidget(middle)
        above_table.addWidget(self.pane)
        above_table.setStretchFactor(0, 1)
        above_table.setSizes([600, 210])
        self.pane.hide()
        self.splitter = QSplitter(childrenCollapsible=False)
        self.splitter.addWidget(above_table)
        self.splitter.addWidget(self._side)
        self.splitter.setStretchFactor(0, 1)
        self.splitter.setSizes([1000, _PANEL_WIDTH_PX])
        self.pages = QStackedWidget()
        welcome = QScrollArea(widgetResizable=True)
        welcome.setFrameShape(QFrame.Shape.NoFrame)
        welcome.setWidget(Welcome(self.files))
        self.pages.addWidget(welcome)
        self.pages.addWidget(self.splitter)
        self.setCentralWidget(self.pages)
        self.setStatusBar(self.status)
        self.menus.add_buttons(self.map_bar)
        self.addToolBar(self.map_bar)
        self.addToolBar(Qt.ToolBarArea.LeftToolBarArea, self.tools)
        for bar in (self.map_bar, self.tools):
            bar.setMovable(False)
            bar.toggleViewAction().setVisible(False)

    def _show_editor(self, shown: bool) -> None:
        self.pages.setCurrentIndex(int(shown))
        for part in (self.map_bar, self.tools, self.status):
            part.setVisible(shown)
        self.canvas.setFocus()

    def _manual_page(self) -> str:
        """That of whatever the user is most likely to be looking at."""
        if self.pages.currentIndex() == 0:
            return FIRST_PAGE
        if self.suggesting.active:
            return self.suggest_panel.manual_page
        if self.pane.isAncestorOf(self.focusWidget() or self):
            return self.pane.manual_page
        tab, tool = self.tabs.currentWidget(), self.canvas.tool
        if not isinstance(tool, SelectTool):
            return tool.manual_page
        assert isinstance(tab, Panel)
        return "rooms" if isinstance(tab, DetailsPanel) and rooms_shape(self.session) else tab.manual_page

    def _show_title(self) -> None:
        session = self.session
        name = session.path.name if session.path else session.plan.name
        if session.editable:
            self.setWindowTitle(f"{name}{'' if session.undo_stack.isClean() else ' •'} — Planner")

    def _follow_theme(self) -> None:
        self.session.restyle(theme=apply_theme())

    def _bring_details(self) -> None:
        """When something new is selected, or a tool with options is taken up."""
        tool = self.canvas.tool
        attention = (self.session.selection, tool.has_options and tool)
        if attention != self._attention and any(attention):
            self.tabs.setCurrentIndex(0)
        self._attention = attention

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        QTimer.singleShot(0, self, lambda: self.files.drop(*paths))  # The file manager waits until this returns.

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.files.may_leave())
        if event.isAccepted():
            self.suggesting.discard()
            save_layout(self, self.splitter, self.session.look)
            self.autosave.close()
