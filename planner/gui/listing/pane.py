"""Below the canvas: search, sort and edit the access points. Its selection is the plan's."""

from msgspec.structs import replace
from PySide6.QtCore import QItemSelection, QItemSelectionModel, QModelIndex, QSortFilterProxyModel, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLineEdit, QTableView, QVBoxLayout, QWidget

from planner.gui.listing.model import EDITABLE, HEADERS, SORT_ROLE, AccessPointModel
from planner.gui.listing.numbering import NumberingDialog
from planner.gui.state.session import Session
from planner.gui.widgets.basics import button, label, row
from planner.plan.heights import check_typed_height
from planner.plan.lengths import parse_length_m
from planner.plan.naming import renamed
from planner.plan.selection import Item, positions
from planner.plan.validation import check_height
from planner.plan.values import checked

_WIDEST_COLUMN_PX = 190
_SelectionFlag = QItemSelectionModel.SelectionFlag


class AccessPointPane(QWidget):
    manual_page = "editing#the-table-of-access-points"

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._following = session, False
        self._model = AccessPointModel(session, self._take, self)
        self.rows = QSortFilterProxyModel(self)
        self.rows.setSourceModel(self._model)
        self.rows.setSortRole(SORT_ROLE)
        self.rows.setFilterKeyColumn(-1)
        self.rows.setFilterCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self.table = self._table()
        search, self._count = QLineEdit(placeholderText="Search", clearButtonEnabled=True), label(faint=True)
        search.setObjectName("Search")
        search.textChanged.connect(self._search)
        self._go = button("Go to it", lambda: self._jump(self.table.currentIndex()))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 4, 6, 0)
        layout.setSpacing(4)
        layout.addWidget(row(search, self._count, None, self._go, button("Number…", self.number)))
        layout.addWidget(self.table)
        session.changed.connect(self._follow)

    def _table(self) -> QTableView:
        table = QTableView(sortingEnabled=True, showGrid=False, wordWrap=False)
        table.setTabKeyNavigation(False)
        table.setModel(self.rows)
        table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        table.sortByColumn(0, Qt.SortOrder.AscendingOrder)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(table.fontMetrics().height() + 6)
        table.horizontalHeader().setStretchLastSection(True)
        table.horizontalHeader().setHighlightSections(False)
        table.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        table.horizontalHeader().setResizeContentsPrecision(100)
        table.selectionModel().selectionChanged.connect(self._select)
        table.doubleClicked.connect(lambda at: None if HEADERS[at.column()] in EDITABLE else self._jump(at))
        return table

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def _chosen(self) -> set[int]:
        return {self.rows.mapToSource(each).row() for each in self.table.selectionModel().selectedRows()}

    def _search(self, text: str) -> None:
        self._following = True
        self.rows.setFilterFixedString(text.strip())
        self._following = False
        self._follow()

    def _follow(self) -> None:
        session, plan = self._session, self._session.committed
        if not self.isVisible() or self._following:
            return
        self._following = True
        self.setEnabled(session.editable)
        if plan is not self._model.plan:
            self._model.show(plan)
            self.table.setColumnHidden(HEADERS.index("Floor"), len(plan.floors) == 1)
            self.table.setColumnHidden(
                HEADERS.index("Cable"),
                not any(each.cabinets for each in plan.floors) and not any(e.is_mesh_node for e in plan.access_points),
            )
            for column in range(len(HEADERS) - 1):
                self.table.resizeColumnToContents(column)
                self.table.setColumnWidth(column, min(self.table.columnWidth(column) + 6, _WIDEST_COLUMN_PX))
        wanted = positions(session.selection, "access_points")
        if wanted != self._chosen():
            shown = [
                at for each in sorted(wanted) if (at := self.rows.mapFromSource(self._model.index(each, 0))).isValid()
            ]
            selection = QItemSelection()
            for at in shown:
                selection.select(at, at)
            self.table.selectionModel().select(selection, _SelectionFlag.ClearAndSelect | _SelectionFlag.Rows)
            for at in shown[:1]:
                self.table.selectionModel().setCurrentIndex(at, _SelectionFlag.NoUpdate)
        self._count.setText(f"{self.rows.rowCount():,} of {len(plan.access_points):,}")
        self._go.setEnabled(bool(self._chosen()))
        self._following = False

    def _select(self) -> None:
        if not self._following:
            self._session.attempt(lambda: self._session.check_open("access_points"))
            self._session.select(frozenset(Item("access_points", each) for each in self._chosen()))

    def _jump(self, at: QModelIndex) -> None:
        if at.isValid():
            own = self._session.committed.access_points[index := self.rows.mapToSource(at).row()]
            self._session.show_place(own.floor, (own.x_m, own.y_m), frozenset({Item("access_points", index)}))

    def _take(self, index: int, header: str, text: str) -> None:
        """A height or a note goes to every selected row."""
        session, plan = self._session, self._session.committed

        def write() -> None:
            session.check_open("access_points")
            if header == "Name":
                return session.edit("Rename", renamed(plan, {index: text}))
            access_points = list(plan.access_points)
            for each in self._chosen() | {index}:
                if header == "Height":
                    check_typed_height(plan, access_points[each], z_m := parse_length_m(text, plan.units))
                    check_height(plan, access_points[each].floor, z_m)
                    access_points[each] = replace(access_points[each], z_m=z_m)
                else:
                    access_points[each] = checked(replace(access_points[each], note=text))
            return session.edit(f"Change {header.lower()}", replace(plan, access_points=tuple(access_points)))

        session.attempt(write)

    def number(self) -> None:
        """The selected ones if there are several, or else all."""
        session, plan = self._session, self._session.committed
        chosen = positions(session.selection, "access_points")
        dialog = NumberingDialog(
            self.window(), plan, chosen if len(chosen) > 1 else set(range(len(plan.access_points)))
        )
        if dialog.ask():
            session.attempt(lambda: session.edit("Number access points", renamed(plan, dialog.names)))
