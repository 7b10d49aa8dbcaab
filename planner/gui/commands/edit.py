"""Undo, the clipboard, selecting, and the canvas's context menu."""

from collections.abc import Callable
from functools import partial

import msgspec
from PySide6.QtCore import QMimeData, QObject, QPoint
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from planner.errors import InputError
from planner.gui.canvas.canvas import Canvas
from planner.gui.panels.wall_fields import material_options
from planner.gui.tools.snapping_tool import snapped
from planner.gui.widgets.basics import HEADING, action, menu_text, swatch
from planner.plan import item_edits, picking
from planner.plan.building import Wall
from planner.plan.edits import with_floor
from planner.plan.free_channels import placed_by_hand
from planner.plan.selection import NOTHING, Item, ItemKind, positions
from planner.plan.wall_edits import split_wall

_CLIPBOARD_TYPE = "application/x-planner-clipping"
_PASTE_OFFSET_M = (1.0, -1.0)
_BUILT: tuple[ItemKind, ...] = ("walls", "openings")
_Key = QKeySequence.StandardKey


class EditCommands(QObject):
    def __init__(self, window: QWidget, canvas: Canvas) -> None:
        super().__init__(window)
        self._canvas, self.session = canvas, canvas.session
        self.undo = action(
            window,
            "&Undo",
            partial(self._step, self.session.undo_stack.undo),
            _Key.Undo,
            icon_name="mdi6.undo",
        )
        self.redo = action(
            window,
            "&Redo",
            partial(self._step, self.session.undo_stack.redo),
            _Key.Redo,
            "Ctrl+Y",
            "Ctrl+Shift+Z",
            icon_name="mdi6.redo",
        )
        self.cut = action(window, "Cu&t", self._cut, _Key.Cut)
        self.copy = action(window, "&Copy", self._copy, _Key.Copy)
        self.paste = action(window, "&Paste", self._paste, _Key.Paste)
        self.paste_in_place = action(window, "Paste in p&lace", partial(self._paste, in_place=True), "Ctrl+Shift+V")
        self.delete = action(window, "&Delete", self._delete, _Key.Delete, "Backspace")
        self.split = action(window, "&Split wall", self._split, "S")
        self.select_all = action(window, "Select &all", self._select_all, _Key.SelectAll)
        self.select_alike = action(window, "Select same &material", self._select_alike)
        self.select_drawn_alike = action(window, "Select same colour, pen or la&yer", self._select_drawn_alike)
        canvas.menu_asked.connect(self._context_menu)

    def possible(self) -> dict[QAction, bool]:
        stack, kinds = self.session.undo_stack, {item.kind for item in self.session.selection}
        return {
            self.undo: stack.canUndo(),
            self.redo: stack.canRedo(),
            self.select_alike: not kinds.isdisjoint(_BUILT),
            self.select_drawn_alike: any(wall.drawn_as for wall in self._selected_walls()),
            **dict.fromkeys((self.cut, self.copy, self.delete), bool(kinds - {"rooms"})),
        }

    def name_steps(self) -> None:
        self.undo.setText(f"&Undo {self.session.undo_stack.undoText().lower()}".strip())
        self.redo.setText(f"&Redo {self.session.undo_stack.redoText().lower()}".strip())

    def _step(self, step: Callable[[], None]) -> None:
        self._canvas.tool.cancel()
        step()

    def _copy(self) -> bool:
        clipping = item_edits.copied(self.session.committed, self.session.floor_index, self.session.selection)
        if clipping:
            data = QMimeData()
            data.setData(_CLIPBOARD_TYPE, msgspec.json.encode(clipping))
            QApplication.clipboard().setMimeData(data)
        else:
            self.session.said.emit("A door or window is copied with its wall: select the wall.")
        return clipping is not None

    def _cut(self) -> None:
        if self._copy():
            self._delete()

    def _paste(self, in_place: bool = False) -> None:
        session, data, pointer = self.session, QApplication.clipboard().mimeData(), self._canvas.pointer
        try:
            clipping = msgspec.json.decode(data.data(_CLIPBOARD_TYPE).data() if data else b"", type=item_edits.Clipping)
        except msgspec.DecodeError:
            session.said.emit("The clipboard holds nothing from a plan.")
            return
        by_m = (0.0, 0.0) if in_place else _PASTE_OFFSET_M
        if pointer and not in_place:
            (x_m, y_m), (corner_x_m, corner_y_m) = snapped(session, pointer).point_m, clipping.corner_m
            by_m = (x_m - corner_x_m, y_m - corner_y_m)
        session.edit("Paste", *item_edits.pasted(session.committed, session.floor_index, clipping, by_m))

    def _delete(self) -> None:
        session = self.session
        self._canvas.tool.cancel()
        session.edit("Delete", item_edits.deleted(session.committed, session.floor_index, session.selection), NOTHING)

    def _split(self) -> None:
        """Under the cursor, or else the one selected wall in its middle."""
        session, pointer, walls = self.session, self._canvas.pointer, self.session.floor.walls
        place = pointer and picking.wall_index(walls).nearest(snapped(session, pointer).point_m, pointer.reach_m)
        if not place and len(chosen := positions(session.selection, "walls")) == 1:
            place = (index := chosen.pop(), walls[index].length_m / 2)

        def split() -> None:
            session.check_open("walls")
            if not place:
                raise InputError("point at a wall, or select one, to split it")
            halves = frozenset({Item("walls", place[0]), Item("walls", len(walls))})
            session.edit(
                "Split wall",
                with_floor(session.committed, session.floor_index, walls=split_wall(walls, *place)),
                halves,
            )

        session.attempt(split)

    def _select_all(self) -> None:
        plan = self.session.plan
        locked = {Item("access_points", index) for index, each in enumerate(plan.access_points) if each.locked}
        self.session.select(picking.select_all(plan, self.session.floor_index) - locked)

    def _select_alike(self) -> None:
        session = self.session
        chosen = (
            each
            for kind in _BUILT
            for each in item_edits.selected(session.plan, session.floor_index, session.selection, kind)
        )
        session.select(
            NOTHING.union(
                *(picking.items_of_material(session.floor.walls, each) for each in {each.material for each in chosen})
            )
        )

    def _selected_walls(self) -> list[Wall]:
        return [self.session.floor.walls[item.position] for item in self.session.selection if item.kind in _BUILT]

    def _select_drawn_alike(self) -> None:
        self.session.select(picking.drawn_alike(self.session.floor.walls, self._selected_walls()))

    def _give_material(self, material: str) -> None:
        session, plan = self.session, self.session.committed
        for kind in _BUILT:
            plan = item_edits.changed(
                plan,
                session.floor_index,
                session.selection,
                kind,
                lambda each: msgspec.structs.replace(each, material=material),
            )
        session.edit("Change material", plan)

    def _context_menu(self, at: QPoint) -> None:
        session, menu, pointer = self.session, QMenu(self._canvas), self._canvas.pointer
        if self.select_alike.isEnabled():
            materials = menu.addMenu("Material")
            for material, text, *colour in material_options(session.plan, "wall", "door", "window"):
                if material is HEADING:
                    materials.addAction(text).setEnabled(False)
                else:
                    materials.addAction(swatch(colour[0]), menu_text(text), partial(self._give_material, str(material)))
            menu.addActions([self.select_drawn_alike, self.select_alike, self.split])
        elif (
            pointer
            and "access_points" not in session.barred
            and all(item.kind == "rooms" for item in session.selection)
        ):
            site = (session.floor_index, pointer.rounded_m)
            menu.addAction(
                "Add an access point here",
                lambda: session.edit("Add access point", placed_by_hand(session.committed, *site)),
            )
        menu.addSeparator()
        menu.addActions([self.cut, self.copy, self.paste, self.delete])
        menu.exec(at)
        menu.deleteLater()
