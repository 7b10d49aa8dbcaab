"""Measure either side of a wall, and give its material that loss."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QApplication

from planner.errors import InputError
from planner.gui.dialogs.dialog import Dialog
from planner.gui.state.background import Job
from planner.gui.state.session import Session
from planner.gui.tools.tool import Pointer, Tool
from planner.gui.widgets.basics import button, label, row, sentence
from planner.gui.widgets.fields import Form, attribute
from planner.plan.materials import Material
from planner.plan.picking import wall_index
from planner.progress import Progress
from planner.survey.wall_loss import wall_loss_db, with_measured_loss
from planner.wifi.bands import band_label

if TYPE_CHECKING:
    from planner.survey.scanning.listening import Heard
    from planner.survey.scanning.sighting import Sighting

_HOW = (
    "Put an access point square to the wall, 4 m or more from it. Measure half a metre before the wall, and half a "
    "metre behind it. Signals vary by several dB within a step, so average a few places on each side."
)


class WallLossDialog(Dialog):
    manual_page = "surveys#before-anything-is-installed"

    def __init__(self, session: Session, material: Material) -> None:
        super().__init__(QApplication.activeWindow(), "Measure a wall", "Set the loss")
        self._session, self._job = session, Job(self)
        self._radio: Sighting | None = None
        self.near_dbm: float | None = None
        self.far_dbm: float | None = None
        self.distance_m, self.loss_db = 5.0, 0.0
        self._form, self.message = Form(lambda: session.plan.units), label(wrap=True)
        self._form.note(_HOW)
        self._form.fact("Material", lambda: f"{material.name}, at {band_label(session.plan.prediction.band)}")
        self._form.length("Access point to wall", attribute(self, "distance_m", (1, 100)))
        self._form.number("Signal before it", attribute(self, "near_dbm", (-120, 0)), "dBm", empty="Such as −48")
        self._form.number("Signal behind it", attribute(self, "far_dbm", (-120, 0)), "dBm", empty="Such as −57")
        scans = (button(f"Scan {side} it", partial(self._scan, side == "before")) for side in ("before", "behind"))
        self._form.rows.addRow(row(*scans))
        self.add(self._form)
        self.add(self.message)
        self._job.progressed.connect(lambda share, step: self.message.setText(step))
        self._job.refused.connect(lambda cause: self.message.setText(sentence(cause)))
        self._job.done.connect(self._take)
        self.finished.connect(self._job.cancel)
        self.setMinimumSize(420, 300)

    def _scan(self, is_near: bool) -> None:
        def work(progress: Progress) -> tuple[bool, "Heard"]:
            from planner.survey.scanning.listening import listen

            return is_near, listen(self._session.scans_a_place, progress)

        self._job.start(work)

    def _take(self, result: tuple[bool, "Heard"]) -> None:
        """Before the wall, the loudest radio. Behind it, the same one."""
        (is_near, heard), band, radio = result, self._session.plan.prediction.band, self._radio
        found = [each for each in heard.sightings if each.band == band]
        if radio and not is_near:
            found = [e for e in found if (e.bssid, e.network, e.channel) == (radio.bssid, radio.network, radio.channel)]
        if not found or found[0].at_least:
            beyond = "The signal is past the top of this computer's scale: move the access point farther off."
            self.message.setText(beyond if found else "The access point was not heard.")
            return
        self._radio = found[0] if is_near else radio
        setattr(self, "near_dbm" if is_near else "far_dbm", found[0].signal_dbm)
        self.message.setText(f"Measured “{found[0].network}”, on channel {found[0].channel}.")
        self._form.refresh()

    def accept(self) -> None:
        self.go.setFocus()  # A field takes its text when it loses the focus.
        try:
            if self.near_dbm is None or self.far_dbm is None:
                raise InputError("give the signal on both sides")
            self.loss_db = wall_loss_db(self.near_dbm, self.far_dbm, self.distance_m)
        except InputError as error:
            self.message.setText(sentence(str(error)))
        else:
            super().accept()


class WallLossTool(Tool):
    name = "Measure a wall"
    hint = "Click a wall, a door or a window that you can measure on both sides. Esc ends."
    manual_page = "surveys#before-anything-is-installed"

    def release(self, pointer: Pointer) -> None:
        session, walls = self.session, self.session.floor.walls
        if not (found := wall_index(walls).nearest(pointer.point_m, 2 * pointer.reach_m)):
            raise InputError("click on the wall that you measure")
        wall, along_m = walls[found[0]], found[1]
        hit = next((each for each in wall.openings if abs(each.centre_m - along_m) < each.width_m / 2), wall)
        material = session.committed.all_materials()[hit.material]
        if (dialog := WallLossDialog(session, material)).ask():
            session.edit(self.name, with_measured_loss(session.committed, material.id, dialog.loss_db))
            session.said.emit(f"{material.name} now loses {dialog.loss_db:g} dB in this band, wherever it is used.")
