"""Small pieces that every part of the window uses. Users' text is always shown as plain text."""

import html
from collections.abc import Callable, Iterable

import qtawesome
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QColor, QIcon, QKeySequence, QPainter, QPixmap, QStandardItemModel, QWheelEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLabel, QMessageBox, QPushButton, QWidget

Option = tuple[object, str] | tuple[object, str, str]  # A value, its text, and perhaps a colour.
ICON_INK = QColor("black")  # Every icon holds this very object, so changing it recolours them all.
HEADING = object()  # As an option's value: it cannot be chosen.
Keys = str | QKeySequence.StandardKey


def icon(name: str) -> QIcon:
    return qtawesome.icon(name, color=ICON_INK, color_disabled=QColor(128, 134, 143, 150))


def swatch(colour: str) -> QIcon:
    pixmap = QPixmap(12, 12)
    pixmap.fill(QColor("#b8bdc6"))
    with QPainter(pixmap) as painter:
        painter.fillRect(1, 1, 10, 10, QColor(colour))
    return QIcon(pixmap)


def sentence(message: str) -> str:
    """An error's message, to be shown by itself. One that starts with a file's name keeps its case."""
    first = message.split(" ", 1)[0]
    return (message[0].upper() + message[1:] if first.isalpha() else message) + "." * (message[-1] not in ".?")


def menu_text(text: str) -> str:
    return text.replace("&", "&&")


def tooltip(text: str) -> str:
    return f"<qt>{html.escape(text)}</qt>" if text else ""


def label(text: str = "", wrap: bool = False, bold: bool = False, faint: bool = False) -> QLabel:
    made = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    if bold:
        font = made.font()
        font.setBold(True)
        made.setFont(font)
    if faint:
        made.setForegroundRole(made.palette().ColorRole.PlaceholderText)
    return made


def set_text_colour(text: QLabel, colour: str) -> None:
    palette = text.palette()
    palette.setColor(palette.ColorRole.WindowText, QColor(colour))
    text.setPalette(palette)


def button(text: str, clicked: Callable[[], object], icon_name: str = "") -> QPushButton:
    made = QPushButton(text, autoDefault=False)
    if icon_name:
        made.setIcon(icon(icon_name))
    made.clicked.connect(lambda: clicked())
    return made


def button_for(command: QAction, text: str) -> QPushButton:
    made = button(text, command.trigger)
    made.setEnabled(command.isEnabled())
    command.enabledChanged.connect(made.setEnabled)
    return made


def row(*parts: QWidget | None) -> QWidget:
    """Widgets side by side. None is a stretch."""
    holder = QWidget()
    layout = QHBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    for part in parts:
        layout.addWidget(part) if part else layout.addStretch()
    return holder


def action(parent: QWidget, text: str, triggered: Callable[[], object], *keys: Keys, icon_name: str = "") -> QAction:
    made = QAction(text, parent)
    made.setObjectName(text.replace("&", "").rstrip("…"))
    sequences = [
        each
        for key in keys
        for each in ([QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key))
    ]
    made.setShortcuts([each for index, each in enumerate(sequences) if each not in sequences[:index]])
    if sequences:
        made.setToolTip(f"{made.objectName()} ({sequences[0].toString(QKeySequence.SequenceFormat.NativeText)})")
    if icon_name:
        made.setIcon(icon(icon_name))
    made.triggered.connect(lambda: triggered())
    return made


def fit_to_screen(window: QWidget) -> None:
    title_bar = QSize(0, 28)
    if screen := window.screen():  # None where the system fails to list its screens.
        window.resize(window.size().boundedTo(screen.availableSize() - title_bar))


def message_box(parent: QWidget, title: str, text: str, detail: str = "", warning: bool = True) -> QMessageBox:
    kind = QMessageBox.Icon.Warning if warning else QMessageBox.Icon.Information
    box = QMessageBox(kind, title, text, QMessageBox.StandardButton.Ok, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    if detail:
        box.setDetailedText(detail)
    return box


def tell(parent: QWidget, title: str, text: str, detail: str = "", warning: bool = True) -> None:
    box = message_box(parent, title, sentence(text), detail, warning)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()


class Chooser(QComboBox):
    """A combo box over values. Only the user's own choices call back."""

    def __init__(self, chosen: Callable[[object], object], characters: int = 8) -> None:
        super().__init__()
        self._options: list[Option] = []
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(characters)
        self.setMaxVisibleItems(30)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.activated.connect(lambda index: chosen(self._options[index][0]))

    @property
    def value(self) -> object:
        return self._options[self.currentIndex()][0] if self.currentIndex() >= 0 else None

    def show_options(self, options: Iterable[Option], current: object) -> None:
        options = list(options)
        if options != self._options:
            self._options = options
            self.clear()
            for value, text, *colour in options:
                self.addItem(swatch(colour[0]) if colour else QIcon(), text)
                if value is HEADING and isinstance(model := self.model(), QStandardItemModel):
                    model.item(self.count() - 1).setFlags(Qt.ItemFlag.NoItemFlags)
                    model.item(self.count() - 1).setFont(label(bold=True).font())
            self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 36, 500))
        self.setCurrentIndex(next((index for index, option in enumerate(options) if option[0] == current), -1))

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # Scrolling a panel must not edit the plan.
