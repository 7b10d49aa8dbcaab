"""Form fields bound to values. With several things selected, a field shows what they share."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import msgspec.inspect
from PySide6.QtCore import QPoint, QSignalBlocker, Qt
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QSlider, QToolTip, QWidget

from planner.errors import InputError
from planner.gui.widgets.basics import Chooser, Option, label, sentence, tooltip
from planner.gui.widgets.paragraph import Paragraph
from planner.plan.lengths import Units, length_text, parse_length_m
from planner.plan.values import MAX_NOTE_LENGTH
from planner.wording import signed

MIXED = "Mixed"
_MAX_TEXT = 500
_UNLIMITED = (-1e9, 1e9)


@dataclass(frozen=True)
class Binding:
    read: Callable[[], Sequence[Any]]  # One value for each thing being edited.
    write: Callable[[Any], object]
    limits: tuple[float, float] = _UNLIMITED


def attribute(owner: object, name: str, limits: tuple[float, float] = _UNLIMITED) -> Binding:
    """For a dialog's own choices."""
    return Binding(lambda: [getattr(owner, name)], lambda value: setattr(owner, name, value), limits)


def entry(
    values: dict[str, Any],
    key: str,
    changed: Callable[[], object] = lambda: None,
    limits: tuple[float, float] = _UNLIMITED,
) -> Binding:
    """For choices that a dialog keeps by name."""

    def write(value: object) -> None:
        values[key] = value
        changed()

    return Binding(lambda: [values[key]], write, limits)


@cache
def field_limits(struct: type, name: str) -> tuple[float, float]:
    """The range that a struct declares for a number, so that no form repeats it."""
    info: Any = msgspec.inspect.type_info(struct)
    kind = next(field.type for field in info.fields if field.name == name)
    kind = getattr(kind, "types", [kind])[0]
    low, high = getattr(kind, "ge", None), getattr(kind, "le", None)
    return _UNLIMITED[0] if low is None else low, _UNLIMITED[1] if high is None else high


def parse_number(text: str, unit: str = "") -> float:
    typed = text.replace("−", "-").replace(",", ".").strip()
    typed = re.sub(rf"\s*{re.escape(unit)}$", "", typed, flags=re.IGNORECASE) if unit else typed
    if not re.fullmatch(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", typed):
        raise InputError(f"{text!r} is not a number")
    return float(typed)


def _shared(values: Sequence[Any]) -> tuple[bool, Any]:
    return (True, values[0]) if values and all(value == values[0] for value in values) else (False, None)


class Form(QWidget):
    """Rows of fields. `refresh` reads every value again."""

    def __init__(self, units: Callable[[], Units] = lambda: "m", margin_px: int = 10) -> None:
        super().__init__()
        self._units = units
        self.retired = False
        self._refreshers: list[Callable[[], object]] = []
        self.rows = QFormLayout(self)
        self.rows.setContentsMargins(*[margin_px] * 4)
        self.rows.setVerticalSpacing(5)
        self.rows.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        self.rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)

    def refresh(self) -> None:
        for refresh in self._refreshers:
            refresh()

    def on_refresh(self, refresh: Callable[[], object]) -> None:
        self._refreshers.append(refresh)
        refresh()

    def focus(self, name: str) -> None:
        if field := self.findChild(QWidget, name):
            field.setFocus()

    def show_only(self, name: str, when: Callable[[], bool]) -> None:
        if field := self.findChild(QWidget, name):
            self.on_refresh(lambda: self.rows.setRowVisible(field, when()))

    def heading(self, text: str) -> None:
        made = label(text, bold=True)
        made.setContentsMargins(0, 8 if self.rows.rowCount() else 0, 0, 0)
        self.rows.addRow(made)

    def note(self, text: str | Callable[[], str], faint: bool = True) -> None:
        made = label(wrap=True, faint=faint)
        self.rows.addRow(made)

        def refresh() -> None:
            made.setText(text if isinstance(text, str) else text())
            self.rows.setRowVisible(made, bool(made.text()))

        self.on_refresh(refresh)

    def fact(self, name: str, text: Callable[[], str], tip: str = "") -> None:
        """A value that cannot be edited."""
        shown = label()
        self._add(name, shown, tip)
        self.on_refresh(lambda: shown.setText(text()))

    def text(self, name: str, binding: Binding, tip: str = "") -> None:
        self._line(name, binding, str, str.strip, None, tip)

    def paragraph(self, name: str, binding: Binding) -> None:
        box = Paragraph()
        self._add(name, box, "")

        def write() -> None:
            if len(text := box.toPlainText().strip()) > MAX_NOTE_LENGTH:
                raise InputError(f"a note has at most {MAX_NOTE_LENGTH:,} characters")
            box.document().setModified(False)
            binding.write(text)

        def refresh() -> None:
            same, value = _shared(binding.read())
            box.setPlaceholderText("" if same else MIXED)
            if not box.document().isModified() and box.toPlainText() != (value or ""):
                box.setPlainText(value or "")

        box.finished.connect(lambda: self._write(box, write))
        self.on_refresh(refresh)

    def number(
        self,
        name: str,
        binding: Binding,
        unit: str = "",
        empty: str | None = None,
        whole: bool = False,
        tip: str = "",
    ) -> None:
        """With `empty`, a blank field means None and shows that text."""

        def show(value: float) -> str:
            return signed(value, ".6g") + (f" {unit}" if unit not in ("", "%", "°") else unit)

        def parse(text: str) -> float:
            value = parse_number(text, unit)
            if whole and not value.is_integer():
                raise InputError(f"{name.lower()} is a whole number")
            return int(value) if whole else value

        self._line(name, binding, show, _within(parse, show, binding.limits, name), empty, tip)

    def length(self, name: str, binding: Binding, empty: str | None = None, tip: str = "") -> None:
        def show(value_m: float) -> str:
            return length_text(value_m, self._units(), 3)

        parse = _within(lambda text: parse_length_m(text, self._units()), show, binding.limits, name)
        self._line(name, binding, show, parse, empty, tip)

    def choice(
        self,
        name: str,
        binding: Binding,
        options: Callable[[], Iterable[Option]] | Sequence[Option],
        tip: str = "",
    ) -> None:
        chooser: Chooser = Chooser(lambda value: self._write(chooser, lambda: binding.write(value)))
        chooser.setPlaceholderText(MIXED)
        self._add(name, chooser, tip)

        def refresh() -> None:
            same, value = _shared(binding.read())
            chooser.show_options(options() if callable(options) else options, value if same else MIXED)

        self.on_refresh(refresh)

    def slider(self, name: str, binding: Binding, preview: Callable[[float], object]) -> None:
        """For a share from 0 to 1. Dragging previews, and letting go writes."""
        slider = QSlider(Qt.Orientation.Horizontal)
        slider.setRange(0, 100)
        self._add(name, slider, "")
        slider.valueChanged.connect(
            lambda percent: (preview if slider.isSliderDown() else binding.write)(percent / 100)
        )
        slider.sliderReleased.connect(lambda: binding.write(slider.value() / 100))

        def refresh() -> None:
            with QSignalBlocker(slider):
                slider.setValue(round(100 * binding.read()[0]))

        self.on_refresh(refresh)

    def check(self, name: str, binding: Binding, tip: str = "", bold: bool = False) -> None:
        box = QCheckBox(name)
        if bold:
            box.setFont(label(bold=True).font())
        box.setObjectName(name)
        box.setToolTip(tooltip(tip))
        box.clicked.connect(lambda: self._write(box, lambda: binding.write(not all(binding.read()))))
        self.rows.addRow(box)

        def refresh() -> None:
            same, value = _shared(binding.read())
            box.setTristate(not same)
            states = Qt.CheckState
            box.setCheckState(states.PartiallyChecked if not same else states.Checked if value else states.Unchecked)

        self.on_refresh(refresh)

    def _add(self, name: str, field: QWidget, tip: str) -> None:
        caption = label(name)
        caption.setBuddy(field)
        field.setObjectName(name)
        for widget in (caption, field):
            widget.setToolTip(tooltip(tip))
        self.rows.addRow(caption, field)

    def _line(
        self,
        name: str,
        binding: Binding,
        show: Callable[[Any], str],
        parse: Callable[[str], Any],
        empty: str | None,
        tip: str,
    ) -> None:
        line = QLineEdit(maxLength=_MAX_TEXT)
        self._add(name, line, tip)

        def refresh() -> None:
            if not line.isModified():
                same, value = _shared(binding.read())
                line.setPlaceholderText((empty or "") if same else MIXED)
                line.setText("" if value is None else show(value))
                line.setCursorPosition(0)

        def commit() -> None:
            if line.isModified():
                line.setModified(False)
                typed = line.text().strip()
                self._write(line, lambda: binding.write(None if empty is not None and not typed else parse(typed)))

        line.editingFinished.connect(commit)
        self.on_refresh(refresh)

    def attempt(self, act: Callable[[], object]) -> None:
        self._write(self, act)

    def _write(self, field: QWidget, write: Callable[[], object]) -> None:
        if self.retired:  # What it was bound to may be gone.
            return
        try:
            write()
        except InputError as error:
            QToolTip.showText(field.mapToGlobal(QPoint(0, field.height() // 2)), tooltip(sentence(str(error))), field)
            self.refresh()
        else:
            if not self.retired:  # A write may have replaced this very form.
                self.refresh()


def _within(
    parse: Callable[[str], float], show: Callable[[float], str], limits: tuple[float, float], name: str
) -> Callable[[str], float]:
    def checked(text: str) -> float:
        value = parse(text)
        if not limits[0] <= value <= limits[1]:
            raise InputError(f"{name} lies from {show(limits[0])} to {show(limits[1])}")
        return value

    return checked
