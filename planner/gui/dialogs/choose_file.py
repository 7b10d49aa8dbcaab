"""File dialogs that start where the user last was."""

from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from planner.gui.widgets.basics import message_box
from planner.plan.text import file_stem

_ENDINGS = {".plan.json": (".json", ".plan"), ".plan": (".json", ".plan"), ".jpg": (".jpg", ".jpeg")}


def name_filter(name: str, *suffixes: str) -> str:
    return f"{name} ({' '.join(f'*{suffix}' for suffix in suffixes)})"


def _dialog(parent: QWidget, title: str, *filters: str) -> QFileDialog:
    dialog = QFileDialog(parent, title, str(QSettings().value("folder", str(Path.cwd()))))
    dialog.setNameFilters(filters)
    return dialog


def _chosen(dialog: QFileDialog) -> list[Path]:
    paths = [Path(name) for name in dialog.selectedFiles()] if dialog.exec() else []
    dialog.deleteLater()
    if paths:
        QSettings().setValue("folder", str(paths[0].parent))
    return paths


def files_to_open(parent: QWidget, title: str, *filters: str, several: bool = False) -> list[Path]:
    dialog = _dialog(parent, title, *filters, "All files (*)")
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles if several else QFileDialog.FileMode.ExistingFile)
    return _chosen(dialog)


def file_to_save(parent: QWidget, title: str, stem: str, kind: str, suffix: str) -> Path | None:
    dialog = _dialog(parent, title, name_filter(kind, suffix))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix.lstrip("."))
    dialog.selectFile(file_stem(stem) + suffix)
    path = next(iter(_chosen(dialog)), None)
    if path is None or path.name.lower().endswith(_ENDINGS.get(suffix, suffix)):
        return path
    path = path.with_name(path.name + suffix)  # Qt takes the .2 of "trace v1.2" for an ending, and adds none.
    if path.exists():
        box = message_box(parent, title, f"{path.name} already exists. Replace it?")
        box.setStandardButtons(QMessageBox.StandardButton.Yes | QMessageBox.StandardButton.No)
        box.setDefaultButton(QMessageBox.StandardButton.No)
        return path if box.exec() == QMessageBox.StandardButton.Yes else None
    return path
