"""A copy of unsaved work, kept on disk and offered back after a crash."""

import threading
import uuid
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QStandardPaths, QTimer
from PySide6.QtWidgets import QMessageBox, QWidget

from planner.errors import InputError
from planner.formats.files import naming, write_bytes
from planner.formats.project import SUFFIX, read_project, write_project
from planner.gui.state.background import Job
from planner.gui.state.session import Session
from planner.gui.widgets.basics import message_box, tell
from planner.plan.document import Plan

AUTOSAVE_AFTER_MS = 3000


def data_folder() -> Path:
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation))


class _Slot:
    """One window's copy, the name of its project file, and a lock that says whether that window lives."""

    def __init__(self, name: str) -> None:
        self.copy = data_folder() / "recovery" / f"{name}{SUFFIX}"
        self.origin = self.copy.with_name(f"{name}.origin")
        self.lock = QLockFile(str(self.copy.with_name(f"{name}.lock")))
        self.lock.setStaleLockTime(0)  # Stale only when its process has gone, however old it is.

    def clear(self) -> None:
        if self.copy.parent.is_dir():
            self.copy.unlink(missing_ok=True)
            self.origin.unlink(missing_ok=True)


class Autosave(QObject):
    def __init__(self, session: Session, window: QWidget) -> None:
        super().__init__(window)
        self._session, self._window = session, window
        self.slot = _Slot(uuid.uuid4().hex)
        self._writing, self._closed = threading.Lock(), False
        self._job = Job(self)
        self._job.refused.connect(lambda message: session.said.emit(f"Autosave failed: {message}"))
        self._timer = QTimer(self, singleShot=True, interval=AUTOSAVE_AFTER_MS)
        self._timer.timeout.connect(self.save)
        session.history_changed.connect(self._schedule)
        session.opened.connect(self._schedule)

    def _schedule(self) -> None:
        if self._closed:
            return
        if self._session.undo_stack.isClean():
            self.save()
        elif not self._timer.isActive():  # Steady editing must not put it off for ever.
            self._timer.start()

    def _unsaved(self) -> tuple[Plan | None, Path | None]:
        return None if self._session.undo_stack.isClean() else self._session.to_save, self._session.path

    def save(self) -> None:
        unsaved = self._unsaved()
        self._job.start(lambda progress: self.write(*unsaved))

    def save_now(self) -> bool:
        """False when there was nothing to keep."""
        plan, path = self._unsaved()
        self.write(plan, path)
        return plan is not None

    def write(self, plan: Plan | None, path: Path | None) -> None:
        slot = self.slot
        with self._writing, naming(slot.copy):
            if plan is None or self._closed:
                slot.clear()
                return
            slot.copy.parent.mkdir(parents=True, exist_ok=True)
            if not slot.lock.isLocked():
                slot.lock.tryLock(0)
            write_bytes(slot.origin, str(path.resolve() if path else "").encode(errors="surrogateescape"))
            write_project(plan, slot.copy)

    def close(self) -> None:
        self._closed = True
        self.write(None, None)
        self.slot.lock.unlock()

    def offer_recovery(self) -> bool:
        """True when the user took a plan back."""
        copies = sorted(self.slot.copy.parent.glob(f"[!.]*{SUFFIX}"), key=lambda path: -path.stat().st_mtime)
        for slot in (_Slot(path.name.removesuffix(SUFFIX)) for path in copies):
            if slot.lock.tryLock(0):
                recovered = self._offer(slot)
                slot.lock.unlock()
                if recovered:
                    return True
        return False

    def _offer(self, slot: _Slot) -> bool:
        try:
            plan = read_project(slot.copy)
        except InputError as error:
            kept = slot.copy.rename(slot.copy.with_suffix(".damaged"))
            tell(self._window, "Unsaved work could not be recovered", f"{error}. It is kept as {kept}")
            return False
        box = message_box(
            self._window, "Recover unsaved work", f"Planner closed with unsaved changes to “{plan.name}”."
        )
        box.setStandardButtons(QMessageBox.StandardButton.Discard)
        recover = box.addButton("Recover", QMessageBox.ButtonRole.AcceptRole)
        box.setEscapeButton(box.addButton("Ask next time", QMessageBox.ButtonRole.RejectRole))
        box.setDefaultButton(recover)
        answer = box.exec()
        if box.clickedButton() is recover:
            origin = slot.origin.read_bytes().decode(errors="surrogateescape") if slot.origin.exists() else ""
            self._session.open(plan, Path(origin) if origin else None, unsaved=True)
            self.write(plan, self._session.path)
        if box.clickedButton() is recover or answer == QMessageBox.StandardButton.Discard:
            slot.clear()
        return box.clickedButton() is recover
