"""Above the canvas: which option, floor, map, model and band are shown."""

from itertools import groupby
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QToolBar, QToolButton, QWidget

from planner.coverage.maps import MAP_KINDS
from planner.gui.state.session import Session
from planner.gui.widgets.basics import HEADING, Chooser, Option, label, tooltip
from planner.plan.edits import with_prediction
from planner.plan.options.switching import option_names
from planner.propagation.models import MODELS
from planner.wifi.bands import BANDS, band_label

_NARROWEST_PX = 76
_SQUEEZE_PX = 100  # That the choosers can give up and still be read.


def model_options() -> list[Option]:
    """Under a heading for each group but the first."""
    options: list[Option] = []
    for group, models in groupby(MODELS.values(), lambda model: model.group):
        options += [*[(HEADING, group)] * bool(options), *((model.id, model.name) for model in models)]
    return options


class MapBar(QToolBar):
    def __init__(self, session: Session) -> None:
        super().__init__("Map")
        self.setIconSize(QSize(20, 20))
        self.session = session
        self._captions: list[QAction] = []
        self._named: list[QToolButton] = []
        self.option = Chooser(lambda name: session.show_option(str(name)), 11)
        self.option.setAccessibleName("Option")
        self.option.setToolTip("Option")
        self.option.setMinimumWidth(_NARROWEST_PX)
        self._option_place = self.addWidget(self.option)
        self.floor = self._chooser("Floor", session.show_floor, 10)
        self.kind = self._chooser("Map", session.show_map, 15)
        self.model = self._chooser("Model", lambda model: self._predict("model", model), 13)
        self.band = self._chooser("Band", lambda band: self._predict("band", band), 5)
        session.changed.connect(self._refresh)
        self._refresh()
        for index, (model_id, *_) in enumerate(model_options()):
            if model_id in MODELS:
                self.model.setItemData(index, tooltip(MODELS[str(model_id)].summary), Qt.ItemDataRole.ToolTipRole)

    def _chooser(self, name: str, chosen: Any, characters: int) -> Chooser:
        caption, chooser = label(name, faint=True), Chooser(chosen, characters)
        caption.setContentsMargins(8, 0, 4, 0)
        chooser.setAccessibleName(name)
        chooser.setToolTip(name)
        chooser.setMinimumWidth(_NARROWEST_PX)
        self._captions.append(self.addWidget(caption))
        self.addWidget(chooser)
        return chooser

    def add_buttons(self, aids: list[QAction], main: list[QAction]) -> None:
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(gap)
        self.addActions(aids)
        self.addSeparator()
        self.addActions(main)
        for each in (*aids, *main):
            if isinstance(shown := self.widgetForAction(each), QToolButton):
                shown.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
                self._named += [shown] * (each in main)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._squeeze()
        super().resizeEvent(event)

    def _squeeze(self) -> None:
        """Rather than push buttons out of sight, it drops the captions, and then the buttons' names."""
        styles = Qt.ToolButtonStyle
        for captions, style in (
            (True, styles.ToolButtonTextBesideIcon),
            (False, styles.ToolButtonTextBesideIcon),
            (False, styles.ToolButtonIconOnly),
        ):
            for caption in self._captions:
                caption.setVisible(captions)
            for each in self._named:
                each.setToolButtonStyle(style)
            parts = [self.widgetForAction(each) for each in self.actions() if each.isVisible()]
            if sum(max(each.sizeHint().width(), 0) + 2 for each in parts) - _SQUEEZE_PX <= self.width():
                break

    def _predict(self, name: str, value: object) -> None:
        self.session.edit(f"Change {name}", with_prediction(self.session.committed, **{name: value}))

    def _refresh(self) -> None:
        session, plan = self.session, self.session.plan
        if self._option_place.isVisible() != bool(plan.other_options):
            self._option_place.setVisible(bool(plan.other_options))
            self._squeeze()
        for chooser in (self.option, self.model, self.band):
            chooser.setEnabled(session.editable)
        self.option.show_options(((name, name) for name in option_names(plan)), plan.option)
        self.floor.show_options(
            reversed([(index, floor.name) for index, floor in enumerate(plan.floors)]), session.floor_index
        )
        self.kind.show_options(((kind.id, kind.name) for kind in MAP_KINDS.values()), session.map_kind)
        self.model.show_options(model_options(), plan.prediction.model)
        self.model.setToolTip(tooltip(MODELS[plan.prediction.model].summary))
        self.band.show_options(((band, band_label(band)) for band in BANDS), plan.prediction.band)
