"""Where no compiled kernels fit this computer, the window stays alive while other processes make them."""

from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from planner.gui.dialogs.waiting import Waiting
from planner.kernels.building import are_built, build_for_this_computer
from planner.progress import Progress

_STEP = "Preparing the calculations for this computer. This happens once."


def when_kernels_are_built(window: QWidget, then: Callable[[], object]) -> None:
    """After Cancel or a failure it goes on too, and each kernel is compiled when it is first called."""

    def build(progress: Progress) -> None:
        build_for_this_computer(lambda share, _: progress(share, _STEP))

    if are_built():
        then()
    else:
        waiting = Waiting(window, "Planner", build, lambda _: None)
        waiting.job.ended.connect(lambda: QTimer.singleShot(0, window, then))
