"""The window that shows the manual."""

from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, QUrl
from PySide6.QtGui import QImage, QKeySequence, QShortcut, QTextDocument
from PySide6.QtWidgets import QDialog, QGridLayout, QLineEdit, QTextBrowser, QTreeWidget, QTreeWidgetItem, QWidget

from planner.bundled import bundled_folder
from planner.gui.manual.pages import CONTENTS, page_has, page_html, page_title
from planner.gui.widgets.basics import button, fit_to_screen, row
from planner.render.style import font

MANUAL_KEY = "F1"
_CONTENTS_PX, _TEXT_PX, _PICTURE_PX = 265, 800, 660
_STYLE = """
h2, h3 { margin-top: 20px }
p, li { margin-bottom: 8px }
pre { white-space: pre-wrap; margin: 10px 16px }
table { border-collapse: collapse; margin: 8px 0px }
th, td { border: 1px solid #999; padding: 4px 8px; text-align: left }
"""


class _Text(QTextBrowser):
    def __init__(self) -> None:
        super().__init__()
        self.setFont(font(15))
        self.document().setDefaultStyleSheet(_STYLE)
        self.document().setDocumentMargin(22)

    def loadResource(self, kind: int, address: QUrl | str) -> Any:
        path = QUrl(address).path()
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return page_html(path.removesuffix(".md"))
        picture, ratio = QImage(str(bundled_folder("docs") / path)), self.devicePixelRatioF()
        picture = picture.scaledToWidth(round(_PICTURE_PX * ratio), Qt.TransformationMode.SmoothTransformation)
        picture.setDevicePixelRatio(ratio)
        return picture

    def doSetSource(self, address: QUrl | str, kind: Any = None) -> None:
        super().doSetSource(address, QTextDocument.ResourceType.HtmlResource)  # Qt's own Markdown has no anchors.


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Planner's manual")
        self.search = QLineEdit(placeholderText="Search the manual", clearButtonEnabled=True)
        self.contents = QTreeWidget()
        self.contents.setHeaderHidden(True)
        self.contents.setRootIsDecorated(False)
        self.contents.setItemsExpandable(False)
        self.contents.setIndentation(10)
        self.text, self._items = _Text(), dict[str, QTreeWidgetItem]()
        for title, names in CONTENTS.items():
            group = QTreeWidgetItem(self.contents, [title])
            group.setFlags(Qt.ItemFlag.ItemIsEnabled)
            group.setFont(0, font(13, bold=True))
            self._items |= {name: QTreeWidgetItem(group, [page_title(name)]) for name in names}
        self.contents.expandAll()
        back = button("Back", self.text.backward, "mdi6.arrow-left")
        back.setEnabled(False)
        back.setAutoDefault(False)
        layout = QGridLayout(self)
        layout.addWidget(row(back, self.search), 0, 0)
        layout.addWidget(self.contents, 1, 0)
        layout.addWidget(self.text, 0, 1, 2, 1)
        layout.setColumnMinimumWidth(0, _CONTENTS_PX)
        layout.setColumnStretch(1, 1)
        self.text.backwardAvailable.connect(back.setEnabled)
        self.text.sourceChanged.connect(self._mark_page)
        self.contents.currentItemChanged.connect(self._turn_to)
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._find_next)
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)
        self.resize(_CONTENTS_PX + _TEXT_PX, 720)
        fit_to_screen(self)

    @property
    def page(self) -> str:
        return self.text.source().path().removesuffix(".md")

    def show_page(self, page: str) -> None:
        """A page's name, and perhaps # and a heading's anchor."""
        name, mark, anchor = page.partition("#")
        self.text.setSource(QUrl(f"{name}.md{mark}{anchor}"))

    def _mark_page(self, address: QUrl) -> None:
        with QSignalBlocker(self.contents):
            self.contents.setCurrentItem(self._items[address.path().removesuffix(".md")])

    def _turn_to(self, item: QTreeWidgetItem) -> None:
        for name in (name for name, each in self._items.items() if each is item and name != self.page):
            self.show_page(name)
            self.text.find(self.search.text().strip())

    def _filter(self, words: str) -> None:
        found = [name for name in self._items if page_has(name, words.strip())]
        if found and words.strip():
            self.show_page(self.page if self.page in found else found[0])
            self.text.moveCursor(self.text.textCursor().MoveOperation.Start)
            self.text.find(words.strip())
        with QSignalBlocker(self.contents):
            for name, item in self._items.items():
                item.setHidden(name not in found)
            for number, names in enumerate(CONTENTS.values()):
                self.contents.setRowHidden(number, self.contents.rootIndex(), not set(names) & set(found))

    def _find_next(self) -> None:
        if not self.text.find(self.search.text().strip()):
            self._filter(self.search.text())


def show_manual(parent: QWidget, page: str) -> None:
    """Each window has its own, since a modal dialog blocks all but its children."""
    manual = parent.findChild(Manual, options=Qt.FindChildOption.FindDirectChildrenOnly) or Manual(parent)
    manual.search.clear()
    manual.show()
    manual.show_page(page)
    manual.text.setFocus()
    manual.raise_()
    manual.activateWindow()
