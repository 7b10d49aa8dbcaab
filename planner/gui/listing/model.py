"""The plan's access points as rows."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

from planner.gui.state.session import Session
from planner.gui.widgets.basics import tooltip
from planner.plan.catalogue import product_name
from planner.plan.document import Plan
from planner.plan.installation.cabling import Cable, cables
from planner.plan.installation.particulars import cable_text, room_text
from planner.plan.lengths import length_text
from planner.plan.network import AccessPoint
from planner.plan.text import natural_order, one_line
from planner.wording import signed

HEADERS = ("Name", "Floor", "Room", "Model", "Mount", "Height", "Channels", "Transmit power (dBm)", "Cable", "Note")
EDITABLE = ("Name", "Height", "Note")
SORT_ROLE = Qt.ItemDataRole.UserRole
_Role = Qt.ItemDataRole
_Index = QModelIndex | QPersistentModelIndex
_TOP = QModelIndex()


class AccessPointModel(QAbstractTableModel):
    """A row's number is its access point's index."""

    def __init__(self, session: Session, typed: Callable[[int, str, str], object], parent: QObject) -> None:
        super().__init__(parent)
        self._session, self._typed = session, typed
        self.plan = Plan()
        self._rows: list[tuple[str, ...]] = []
        self._cables: dict[int, Cable] = {}

    def show(self, plan: Plan) -> None:
        self._cables, is_alike = cables(plan), len(plan.access_points) == len(self._rows)
        if not is_alike:
            self.beginResetModel()
        self.plan = plan
        self._rows = [_cells(plan, each, self._cables.get(index)) for index, each in enumerate(plan.access_points)]
        if not is_alike:
            self.endResetModel()
        elif self._rows:
            self.dataChanged.emit(self.index(0, 0), self.index(len(self._rows) - 1, len(HEADERS) - 1))

    def rowCount(self, parent: _Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self._rows)

    def columnCount(self, parent: _Index = _TOP) -> int:
        return len(HEADERS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        return HEADERS[section] if (orientation, role) == (Qt.Orientation.Horizontal, _Role.DisplayRole) else None

    def flags(self, index: _Index) -> Qt.ItemFlag:
        usual = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return usual | Qt.ItemFlag.ItemIsEditable if HEADERS[index.column()] in EDITABLE else usual

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> Any:
        text, header = self._rows[index.row()][index.column()], HEADERS[index.column()]
        own, cable = self.plan.access_points[index.row()], self._cables.get(index.row())
        if role in (_Role.DisplayRole, _Role.EditRole):
            return text
        if role == SORT_ROLE:
            return {"Floor": own.floor, "Height": own.z_m}.get(header, natural_order(text))
        if role == _Role.ToolTipRole and header == "Note":
            return tooltip(text[:1000])
        if role == _Role.ForegroundRole and header == "Cable" and cable and cable.is_too_long:
            return QColor(self._session.look.theme.bad)
        return None

    def setData(self, index: _Index, value: Any, role: int = _Role.EditRole) -> bool:
        if value != self.data(index):
            self._typed(index.row(), HEADERS[index.column()], str(value).strip())
        return True


def _cells(plan: Plan, own: AccessPoint, cable: Cable | None) -> tuple[str, ...]:
    cells = (
        own.name,
        plan.floors[own.floor].name,
        room_text(plan, own),
        product_name(own),
        own.mount.capitalize(),
        length_text(own.z_m, plan.units),
        " / ".join(str(each.channel) for each in own.radios) or "Off",
        " / ".join(signed(round(each.conducted_dbm(own.antenna))) for each in own.radios),
        "Mesh" if own.is_mesh_node else cable_text(cable, plan.units),
        own.note,
    )
    return tuple(map(one_line, cells))
