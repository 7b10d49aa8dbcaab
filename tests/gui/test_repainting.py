import numpy as np
from msgspec.structs import replace

import planner
from benchmarks.offices import office
from planner.bundled import sample_path
from planner.coverage.floor_coverage import FloorCoverage
from planner.gui.state.live_map import LiveMap
from planner.plan.building import Cabinet, Label
from planner.plan.edits import add_access_points, with_access_point, with_floor, with_prediction
from planner.plan.materials import library
from planner.plan.selection import Item
from planner.render.floor import FloorPainter
from tests.gui.driver import LEFT


def pixels(canvas):
    image = canvas.grab().toImage()
    return np.array(image.constBits()).astype(int)


def test_what_is_kept_between_frames_looks_as_if_it_were_painted_anew(user):
    session, canvas, plan = user.session, user.canvas, planner.load(sample_path("apartment"))
    user.start(plan)
    floor, first = plan.floors[0], plan.access_points[0]
    pink = replace(library()[floor.walls[0].material], colour="#ff00ff")
    for change in (
        lambda: session.edit("", with_floor(user.plan, 0, walls=floor.walls[:-1])),
        lambda: session.edit("", with_floor(user.plan, 0, labels=(Label("Den", (2.0, 2.0)),))),
        lambda: session.edit("", with_floor(user.plan, 0, cabinets=(Cabinet("Rack", (3.0, 1.0)),))),
        lambda: session.edit("", replace(user.plan, materials=(pink,))),
        lambda: session.edit("", with_access_point(user.plan, 0, name="Hall", locked=True)),
        lambda: session.select(frozenset({Item("access_points", 0)})),
        lambda: session.preview(with_access_point(user.plan, 0, x_m=first.x_m + 1)),
        lambda: session.preview(with_access_point(user.plan, 0, x_m=first.x_m + 2)),
        lambda: session.preview(None),
        lambda: session.show_map("sinr"),
        lambda: session.edit("", with_prediction(user.plan, band="6")),
        lambda: session.restyle(hidden=frozenset({"walls"})),
        lambda: canvas.zoom(1),
    ):
        before = pixels(canvas)
        change()
        user.settle()
        *_, kept = (pixels(canvas) for _ in range(2))
        canvas._floor = FloorPainter()
        assert np.abs(kept - pixels(canvas)).max() <= 4
        assert kept.shape != before.shape or np.abs(kept - before).max() > 4


def test_moves_that_come_faster_than_maps_are_skipped_but_the_last_one_counts(user, monkeypatch):
    first = user.start(planner.load(sample_path("apartment"))).coverage.plan.access_points[0]
    monkeypatch.setattr(LiveMap, "imminent", LiveMap.is_drawing)
    user.press((first.x_m, first.y_m))
    for step_m in (0.5, 1.0, 1.5):
        user.move((first.x_m + step_m, first.y_m), LEFT)
    assert round(user.session.plan.access_points[0].x_m - first.x_m, 2) == 0.5
    assert round(user.settle().coverage.plan.access_points[0].x_m - first.x_m, 2) == 1.5


def test_the_dominant_path_says_that_it_is_rough_in_a_drag_and_is_exact_after_it(user):
    user.start(with_prediction(add_access_points(office(30, 12), [(0, (5.0, 6.0))]), model="dominant-path"))
    user.press((5, 6))
    user.move((12, 6), LEFT)
    user.settle()
    assert "rough" in user.window.strip.detail.text()
    user.release((12, 6))
    shown = user.settle().coverage
    assert "rough" not in user.window.strip.detail.text()
    np.testing.assert_allclose(shown.signal_dbm, FloorCoverage(user.plan, 0, shown.grid).signal_dbm, atol=0.01)


def test_the_map_keeps_its_cells_while_an_outer_wall_moves_and_grows_once_it_rests(user):
    before = user.start(add_access_points(office(60, 25), [(0, (5.0, 6.0))])).coverage.grid
    user.session.select(frozenset({Item("walls", 1)}))
    user.canvas.setFocus()
    grids = []
    user.window.live_map.changed.connect(lambda: grids.append(user.window.live_map.heatmap.coverage.grid))
    user.keys("Right")
    user.settle()
    assert grids[0] == before
    assert grids[-1].bounds_m[2] >= user.walls[1].start_m[0] > 60
