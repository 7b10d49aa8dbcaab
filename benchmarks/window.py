"""How quickly the real window answers. It needs a display, such as Xvfb."""

import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from itertools import chain, count, product

import numpy as np
from msgspec.structs import replace
from PySide6.QtCore import QEventLoop, QPoint, QPointF, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from benchmarks.offices import office
from benchmarks.timing import seconds
from benchmarks.warehouses import distribution_centre
from planner.gui.application import prepare
from planner.gui.window import MainWindow
from planner.plan.building import Cabinet
from planner.plan.document import Plan
from planner.plan.edits import add_access_points, with_floor, with_prediction
from planner.plan.options.edits import with_new_option
from planner.plan.options.switching import switched
from planner.plan.regions import floor_bounds_m
from planner.plan.selection import Item
from planner.plan.survey import Reading, as_surveyed

BASELINE = "plain repaint: a pan"
_MOUSE_MS = 16  # Window systems pass on about one move a frame.
_OTHER_MODELS = (
    "keenan-motley",
    "cheung-sau-murch",
    "saturating-wall",
    "attenuation-factor",
    "log-distance",
    "dominant-path",
)
START = """
import os
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from planner.gui.application import prepare
from planner.gui.window import MainWindow
prepare(QApplication([]))
window = MainWindow()
window.show()
QTest.qWaitForWindowExposed(window)
os._exit(0)
"""


def equipped(building: Plan, many: int, seed: int = 0) -> Plan:
    places_m = np.random.default_rng(seed).uniform(0, floor_bounds_m(building, 0)[2:], (many, 2)).tolist()
    return add_access_points(building, [(0, tuple(place_m)) for place_m in places_m])


def with_options(plan: Plan, many: int) -> Plan:
    """Each has its own access points and cabinet, so that no map is at hand when it is first shown."""
    for number in range(1, many + 1):
        bare = replace(with_new_option(plan, f"Design {number}"), access_points=())
        cabinets = (Cabinet("Cabinet", (float(number), 1.0)),)
        plan = with_floor(equipped(bare, len(plan.access_points), number), 0, cabinets=cabinets)
    return switched(plan, "Option 1")


def walked(plan: Plan, places: int, seed: int) -> Plan:
    """With readings of the ten nearest access points at some more places, and maps that follow them."""
    random, sources = np.random.default_rng(seed), [as_surveyed(e, plan.prediction.band) for e in plan.access_points]
    readings = []
    for x_m, y_m in random.uniform(0, floor_bounds_m(plan, 0)[2:], (places, 2)).tolist():
        away_m = np.array([np.hypot(each.x_m - x_m, each.y_m - y_m) + 1 for each in sources])
        levels_dbm = (-20 - 35 * np.log10(away_m) + random.normal(0, 5, len(sources))).tolist()
        readings += [Reading(each, 0, x_m, y_m, 1.2, levels_dbm[each]) for each in away_m.argsort()[:10].tolist()]
    return with_prediction(replace(plan, survey=plan.survey.extended(sources, readings, plan.client)), corrected=True)


def main() -> None:
    prepare(QApplication([]))
    window = MainWindow()
    window.resize(1366, 740)
    window.show()
    session, canvas = window.session, window.canvas

    def shown(change: Callable[[], object]) -> None:
        """Until the map of the changed plan is on the screen."""
        change()
        wait_while(lambda: window.live_map.is_drawing)

    def wait_while(is_busy: Callable[[], bool]) -> None:
        while is_busy():
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        QApplication.processEvents()

    def times_ms(change: Callable[[int], object], times: int) -> list[float]:
        return [1e3 * seconds(lambda step=step: shown(lambda: change(step))) for step in range(1, times + 1)]

    def measure(plan: Plan, briefly: bool = False) -> None:
        shown(lambda: session.open(plan))
        fitted, held = canvas.view, plan.access_points[0]
        start = fitted.to_px((held.x_m, held.y_m)).toPoint()

        def drag_ms(turn: int) -> list[float]:
            canvas.show_view(fitted)
            QTest.mousePress(canvas, Qt.MouseButton.LeftButton, pos=start)
            found = times_ms(lambda step: QTest.mouseMove(canvas, start + QPoint(-9 * step, turn * step)), 14)
            assert session.plan.access_points[0].x_m < held.x_m
            shown(lambda: QTest.mouseRelease(canvas, Qt.MouseButton.LeftButton, pos=start))
            return found

        def frames_ms(turn: int) -> list[float]:
            """From one map to the next, under a mouse that does not wait for them."""
            shown_at, steps, mouse = [], count(1), QTimer(interval=_MOUSE_MS)
            mouse.timeout.connect(lambda: QTest.mouseMove(canvas, start + QPoint(-next(steps), turn)))
            listening = window.live_map.changed.connect(lambda: shown_at.append(time.perf_counter()))
            QTest.mousePress(canvas, Qt.MouseButton.LeftButton, pos=start)
            mouse.start()
            wait_while(lambda: len(shown_at) < 14)
            mouse.stop()
            window.live_map.changed.disconnect(listening)
            shown(lambda: QTest.mouseRelease(canvas, Qt.MouseButton.LeftButton, pos=start))
            return (1e3 * np.diff(shown_at)).tolist()

        def wall_ms(turn: int) -> list[float]:
            wall = session.floor.walls[index := 40 + 200 * turn]
            session.select(frozenset({Item("walls", index)}))
            found = times_ms(lambda step: QTest.keyClick(canvas, Qt.Key.Key_Right), 3)
            assert session.floor.walls[index] != wall
            return found

        def zoom_ms(level: int) -> list[float]:
            return times_ms(lambda step: canvas.show_view(fitted.zoomed(1.3**level + step / 1e3, QPointF(500, 300))), 3)

        jobs: dict[str, Callable[[int], list[float]]] = {
            # Nothing that is kept from one frame to the next is of use in a pan.
            BASELINE: lambda turn: times_ms(lambda step: canvas.show_view(fitted.panned(QPointF(step, 0))), 14),
            "repaint, nothing new": lambda turn: times_ms(lambda step: canvas.update(), 8),
            "drag an access point": drag_ms,
            "  frame to frame": frames_ms,
            "move a wall": wall_ms,
            "then, the rooms anew": lambda turn: [1e3 * seconds(lambda: wait_while(lambda: window.live_map.busy))],
            "zoom, slowest level": lambda turn: [max(statistics.median(zoom_ms(level)) for level in range(12))],
        }
        if plan.other_options:
            jobs["switch to another option"] = lambda turn: times_ms(
                lambda step: session.edit("", switched(session.committed, f"Design {4 * turn + step}")), 4
            )
            jobs = {name: jobs[name] for name in (BASELINE, "switch to another option")}
        if len(plan.floors[0].walls) < 1000:
            jobs = {name: jobs[name] for name in (BASELINE, "drag an access point", "  frame to frame")}
        if briefly:
            is_slow = plan.prediction.model == "dominant-path" and len(plan.floors[0].walls) > 5000
            names = (BASELINE, "drag an access point", *["move a wall", "then, the rooms anew"] * (not is_slow))
            jobs = {name: jobs[name] for name in names}
        if plan.survey.readings:
            jobs["measure one more place"] = lambda turn: times_ms(
                lambda step: session.edit("", walked(session.committed, 1, turn + 1)), 1
            )
        turns = [[job(turn) for job in jobs.values()] for turn in range(5)]  # So that a busy moment slows them all.
        medians_ms = {name: statistics.median(chain(*each)) for name, *each in zip(jobs, *turns, strict=True)}
        print(f"\n{len(plan.floors[0].walls):,} walls, {len(plan.access_points)} access points", end="")
        print(f", {plan.prediction.model}", end="")
        print(f", {len(plan.floors[0].areas):,} racks" * bool(plan.floors[0].areas), end="")
        print(f", {len(plan.survey.readings):,} readings" * bool(plan.survey.readings))
        print(f"{'':24}{'ms':>8}{'a second':>10}  × repaint")
        for name, time_ms in medians_ms.items():
            print(f"{name:24}{time_ms:8.1f}{1e3 / time_ms:10.0f}{time_ms / medians_ms[BASELINE]:11.1f}")

    campus = office(316, 200)
    for building, many in ((office(), 30), (campus, 30), (campus, 300)):
        measure(equipped(building, many))
    for model, building in product(_OTHER_MODELS, (office(), campus)):
        measure(with_prediction(equipped(building, 30), model=model), briefly=True)
    measure(with_options(equipped(office(), 30), 20))
    measure(equipped(distribution_centre(), 60))
    for places in (30, 1000):
        measure(walked(equipped(office(), 30), places, 0))
    print(f"\nPeak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20:.2f} GB")
    bare_s, start_s = (
        min(seconds(lambda code=code: subprocess.call([sys.executable, "-c", code])) for _ in range(3))
        for code in ("import numba, PySide6.QtWidgets", START)
    )
    print(f"\nThe window appears in {start_s:.2f} s, {start_s / bare_s:.1f} × the time to import numba and Qt.")
    session.undo_stack.setClean()
    window.autosave.close()


if __name__ == "__main__":
    main()
