"""Suggest in a large warehouse, beside an office of the same area; and the 3D view of a campus."""

import statistics

from msgspec.structs import replace
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

import planner
from benchmarks.offices import office
from benchmarks.timing import seconds
from devtools.buildings import shell
from planner.coverage.maps import MAP_KINDS
from planner.plan.briefs import with_brief
from planner.plan.building import Floor
from planner.plan.document import Plan
from planner.plan.edits import add_access_points
from planner.plan.racks import Rows, block_of_rows
from planner.plan.report_choices import Viewpoint
from planner.render.solid.building import Building
from planner.render.solid.frame import Frame
from planner.render.solid.painting import draw_frame
from planner.render.style import LIGHT


def distribution_centre(rows: Rows | None = None, across: int = 25) -> Plan:
    """200 × 100 m with 400 racks that do not touch: there is a gap after each, and a cross aisle after every fifth."""
    rows, racks, pitch_m = rows or Rows(height_m=8.0, runs="east-west"), [], 190 / across
    for column in range(across):
        west_m, gap_m = 6 + column * pitch_m, 3.0 if column % 5 == 4 else 0.3
        racks += block_of_rows((west_m, 12.0), (west_m + pitch_m - gap_m, 96.0), rows)
    floor = Floor(height_m=11.0, walls=tuple(shell(200, 100, "concrete-20")), areas=tuple(racks))
    return with_brief(Plan("Distribution centre", (floor,)), "high-bay")


def suggestions() -> None:
    narrow = distribution_centre(Rows(1.2, 2.2, 8.0, runs="east-west"), 16)
    planner.suggest(distribution_centre(), effort=0.01, time_limit_s=1)  # Loads the libraries and kernels.
    plans = {"office": with_brief(office(200, 100), "office"), "3 m aisles": distribution_centre(), "2.2 m": narrow}
    times_s = {}
    for name, plan in plans.items():
        found: list[planner.Suggestion] = []
        times_s[name] = seconds(lambda plan=plan, found=found: found.append(planner.suggest(plan)))
        timed = f"{times_s[name]:5.1f} s, {times_s[name] / times_s['office']:.1f} × the office"
        print(f"{name:12}{len(plan.floors[0].areas):4} racks {timed}. {found[0].sentence()} {found[0].explanation()}")


def orbit() -> None:
    places_m = [(0, (x_m, y_m)) for x_m in range(10, 316, 30) for y_m in range(10, 200, 30)]
    plan, image = add_access_points(office(316, 200), places_m), QImage(1100, 600, QImage.Format.Format_RGB32)

    def frame_ms(shown: Plan, is_cut: bool) -> float:
        building = Building.of(shown, MAP_KINDS["signal"], LIGHT, is_cut)

        def draw(turn_deg: float) -> None:
            with QPainter(image) as painter:
                frame = Frame(building, Viewpoint(turn_deg), QRectF(image.rect()), LIGHT.paper, 1)
                draw_frame(painter, frame, LIGHT, is_moving=True)

        return 1e3 * statistics.median(seconds(lambda turn=turn: draw(turn)) for turn in range(0, 360, 9))

    bare_ms = frame_ms(replace(plan, floors=(Floor(walls=tuple(shell(316, 200, "heavy-wall"))),)), True)
    for is_cut in (True, False):
        time_ms, walls = frame_ms(plan, is_cut), f"{len(plan.floors[0].walls):,} walls{', cut low' * is_cut}"
        print(f"3D, {walls}: {1e3 / time_ms:.0f} frames a second, {time_ms / bare_ms:.1f} × the time of four walls")


if __name__ == "__main__":
    orbit()
    suggestions()
