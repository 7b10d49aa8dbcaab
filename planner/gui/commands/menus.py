"""The menu bar and the buttons that repeat it, and which commands are possible just now."""

from collections.abc import Callable
from functools import partial
from importlib.metadata import version

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from planner.bundled import LICENCES_FILE, bundled_folder, sample_paths
from planner.children import is_bundled
from planner.gui.canvas.canvas import Canvas
from planner.gui.commands.edit import EditCommands
from planner.gui.commands.export import ExportCommands
from planner.gui.commands.files import ProjectFiles
from planner.gui.commands.floor import FloorCommands
from planner.gui.commands.network import NetworkCommands
from planner.gui.commands.options import OptionCommands
from planner.gui.commands.survey import SurveyCommands
from planner.gui.commands.view import ViewCommands
from planner.gui.failures.handling import log_path
from planner.gui.frame.layers import LayersMenu
from planner.gui.frame.map_bar import MapBar
from planner.gui.frame.tool_bar import ToolBar
from planner.gui.manual.pages import FIRST_PAGE
from planner.gui.manual.window import MANUAL_KEY, show_manual
from planner.gui.state.preferences import recent_files
from planner.gui.widgets.basics import action, menu_text, tell

_Key = QKeySequence.StandardKey


def _about() -> str:
    licences = f"\n\nThe licences of its libraries are in {bundled_folder('resources').with_name(LICENCES_FILE)}"
    return (
        f"Planner {version('planner')}\n\nThe samples, with a drawing, a picture and a survey to try, are in "
        f"{bundled_folder('sample_plans')}\n\nUnexpected errors are logged in {log_path()}"
    ) + licences * is_bundled()


class Menus(QObject):
    def __init__(
        self,
        window: QMainWindow,
        canvas: Canvas,
        files: ProjectFiles,
        floor: FloorCommands,
        network: NetworkCommands,
        survey: SurveyCommands,
        tools: ToolBar,
        manual_page: Callable[[], str],
    ) -> None:
        super().__init__(window)
        self._session, self._files, self._network = canvas.session, files, network
        self._edit, self._view, self._floor = edit, view, _ = (
            EditCommands(window, canvas),
            ViewCommands(window, canvas),
            floor,
        )
        self._survey, self._export = survey, ExportCommands(window, canvas.session)
        export, self._layers = self._export, LayersMenu(canvas.session, window)
        self._options = options = OptionCommands(window, canvas.session, network)
        self._recent = QMenu("Open &recent", window)
        self._recent.aboutToShow.connect(self._list_recent)
        starts = [
            action(window, "&New", files.new, _Key.New),
            action(window, "&Open…", files.choose_and_open, _Key.Open),
            self._recent.menuAction(),
        ]
        samples = QMenu("Open a sa&mple", window)
        for path in sample_paths():
            samples.addAction(path.name.split(".")[0].replace("-", " ").capitalize(), partial(files.open, path))
        starts.append(samples.menuAction())
        about = action(window, "&About Planner", lambda: tell(window, "About Planner", _about(), warning=False))
        manual = action(window, "&Help for what is on screen", lambda: show_manual(window, manual_page()), MANUAL_KEY)
        first_steps = action(window, "Your &first design", lambda: show_manual(window, FIRST_PAGE))
        leave = action(window, "&Quit", window.close, "Ctrl+Q")
        self._save = action(window, "&Save", files.save, _Key.Save)
        save_as = action(window, "Save &as…", files.save_as, "Ctrl+Shift+S")
        drawings = action(window, "Add &floors from drawings…", files.add_drawings)
        layout: dict[str, list[list[QAction]]] = {
            "&File": [
                starts,
                [self._save, save_as],
                [drawings, floor.trace, survey.access_points],
                [export.image, export.report, export.bill, *export.others],
                [leave],
            ],
            "&Edit": [
                [edit.undo, edit.redo],
                [edit.cut, edit.copy, edit.paste, edit.paste_in_place, edit.delete, edit.split],
                [edit.select_all, edit.select_alike, edit.select_drawn_alike],
                [export.copy],
            ],
            "&View": [
                [view.fit, view.zoom_in, view.zoom_out],
                [network.solid],
                [self._layers.menuAction(), *view.aids],
                view.themes,
            ],
            "&Tools": tools.groups(),
            "F&loor": [
                [floor.above, floor.below],
                [floor.add, floor.duplicate, floor.delete, floor.up, floor.down, floor.align],
                [floor.revise, floor.review, floor.guess_rooms],
                [floor.trace, floor.find_walls, floor.scale, floor.move_picture, floor.remove_picture],
            ],
            "&Network": [
                [network.suggest, network.mesh, network.fix, network.channels, network.check],
                [network.table, network.number],
                [network.materials, network.compare],
            ],
            "&Options": [[options.add, options.rename, options.delete], [options.next], [options.compare]],
            "&Survey": [
                [survey.walk, survey.radios],
                [survey.readings, survey.unheard, survey.enter, survey.wall, survey.remove],
                [survey.calibrate, survey.fading],
            ],
            "&Help": [[manual, first_steps], [about]],
        }
        for title, groups in layout.items():
            menu = window.menuBar().addMenu(title)
            for group in groups:
                menu.addActions(group)
                menu.addSeparator()
        every = {each for groups in layout.values() for group in groups for each in group}
        self._need_a_plan = every - {*starts, leave, manual, first_steps, about, *view.themes}
        self._need_a_plan -= {
            view.fit,
            view.zoom_in,
            view.zoom_out,
            self._layers.menuAction(),
            floor.above,
            floor.below,
        }
        self._session.changed.connect(self._update)
        self._session.history_changed.connect(self._update)
        self._update()

    def add_buttons(self, bar: MapBar) -> None:
        aids = [self._edit.undo, self._edit.redo, self._view.fit, self._layers.menuAction()]
        aids += [self._network.table, self._network.solid]
        bar.add_buttons(aids, [self._network.suggest, self._network.check, self._export.image, self._export.report])

    def _list_recent(self) -> None:
        self._recent.clear()
        for path in recent_files():
            self._recent.addAction(menu_text(str(path)), partial(self._files.open, path))
        if self._recent.isEmpty():
            self._recent.addAction("None yet").setEnabled(False)

    def _update(self) -> None:
        if self._session.editable and self._session.plan is not self._session.committed:  # In the midst of a drag.
            return
        possible = self._edit.possible() | self._floor.possible() | self._survey.possible() | self._options.possible()
        for each in self._need_a_plan:
            each.setEnabled(self._session.editable and possible.get(each, True))
        for each in (self._floor.above, self._floor.below):  # A proposal is looked at floor by floor.
            each.setEnabled(possible[each])
        self._edit.name_steps()
        self._view.update_ticks()
