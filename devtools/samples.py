"""Make the samples again: the designs, and the office's survey and picture. python -m devtools.samples"""

from pathlib import Path

import numpy as np
import shapely
from ezdxf import readfile
from ezdxf.addons.drawing import Frontend, RenderContext, config, layout, svg
from msgspec.structs import replace
from PySide6.QtCore import QByteArray
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

import planner
from devtools import buildings
from planner.bundled import bundled_folder, sample_path
from planner.coverage.geometry import transmitter_of
from planner.coverage.predictor import Predictor
from planner.plan.briefs import with_brief
from planner.plan.document import Plan
from planner.plan.edits import with_floor, with_prediction, with_settings
from planner.plan.material_edits import with_band_losses, with_material
from planner.plan.regions import floor_bounds_m, wanted_region
from planner.recognition.rooms.labelling import with_guessed_kinds
from planner.render.headless import ensure_qt

BRIEFS = {"apartment": "home", "office": "office", "laboratory": "school", "park": "sensors"}
TRUTH = {"n": 2.2, "turn_db": 14.0, "offset_db": 2.0}
WALLS_DB = {"light-wall": 4.5, "heavy-wall": 9.5}
NOISE_DB, FLOOR_DBM, STEP_M = 4.0, -92, 2.6


def designed(name: str) -> Plan:
    plan = with_brief(replace(planner.load(sample_path(name)), access_points=()), BRIEFS[name])
    for index, floor in enumerate(plan.floors):
        plan = with_floor(
            plan, index, labels=with_guessed_kinds(floor, plan.floors[index - 1] if index else None).labels
        )
    if name == "park":  # It has no walls, and its access points stand on masts.
        plan = replace(with_prediction(plan, model="dual-slope"), hardware=replace(plan.hardware, z_m=5.0))
    found = planner.suggest(plan, effort=3)
    print(name, found.sentence(), *found.details())
    return found.plan


def survey_text(plan: Plan) -> str:
    real = with_settings(with_prediction(plan, model="dominant-path"), "dominant-path", TRUTH)
    for material, loss_db in WALLS_DB.items():
        real = with_material(real, with_band_losses(real.all_materials()[material], {"5": loss_db}))
    random, (west_m, south_m, east_m, north_m) = np.random.default_rng(0), floor_bounds_m(plan, 0)
    points_m = np.stack(
        np.meshgrid(np.arange(west_m + 1.3, east_m, STEP_M), np.arange(south_m + 1.3, north_m, STEP_M)), -1
    )
    points_m = (points_m.reshape(-1, 2) + random.uniform(-0.4, 0.4, (points_m.size // 2, 2))).round(1)
    points_m = points_m[shapely.contains_xy(wanted_region(plan.floors[0], floor_bounds_m(plan, 0)), *points_m.T)]
    receivers_m, predictor = np.insert(points_m, 2, plan.client.z_m, axis=1), Predictor.of(real)
    columns = []
    for each in plan.access_points:
        radio = each.radio("5")
        assert radio
        paths = predictor.links(transmitter_of(plan, each), receivers_m, plan.client.z_m, radio.frequency_mhz)
        signals_dbm = (
            radio.eirp_dbm + plan.client.gain_db - predictor.loss_db(paths) + random.normal(0, NOISE_DB, len(points_m))
        )
        columns.append([f"{dbm:.0f}" if dbm >= FLOOR_DBM else "" for dbm in signals_dbm])
    rows = [[*map(str, point), *cells] for point, *cells in zip(points_m.tolist(), *columns, strict=True)]
    truth = "; ".join(f"{name} {value:g}" for name, value in (TRUTH | WALLS_DB).items())
    title = f"# Synthetic: not measured. A phone at 5 GHz. Dominant path with {truth}; {NOISE_DB:g} dB of noise."
    header = ["x_m", "y_m", *(each.name for each in plan.access_points)]
    return "\n".join([title, *map(",".join, [header, *rows])]) + "\n"


def plot(drawing: Path, picture: Path) -> None:
    """As a CAD program would print it, at 2.5 cm a pixel."""
    space, backend = readfile(drawing).modelspace(), svg.SVGBackend()
    look = config.Configuration(
        background_policy=config.BackgroundPolicy.WHITE, color_policy=config.ColorPolicy.BLACK, lineweight_scaling=1.2
    )
    Frontend(RenderContext(space.doc), backend, look).draw_layout(space)
    page = layout.Page(580, 340, margins=layout.Margins.all(10))
    text = backend.get_string(page, settings=layout.Settings(fit_page=False, scale=0.01))
    ensure_qt()
    image = QImage(2320, 1360, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        QSvgRenderer(QByteArray(text.encode())).render(painter)
    image.convertToFormat(QImage.Format.Format_Grayscale8).save(str(picture))


def drawn_by_code() -> dict[str, Plan]:
    return {
        "warehouse": planner.suggest(buildings.warehouse(), effort=3).plan,
        "mesh-home": planner.suggest(buildings.house(), mesh_from=buildings.LINE_ENTERS_M).plan,
        "hall": planner.suggest(buildings.hall(), effort=3).plan,
    }


def main() -> None:
    for name, plan in drawn_by_code().items():
        planner.save(plan, bundled_folder("sample_plans") / f"{name}.plan.json")
    plot(sample_path("office").with_name("office.dxf"), sample_path("office").with_name("office.png"))
    for name in BRIEFS:
        planner.save(plan := designed(name), sample_path(name))
        if name == "office":
            sample_path(name).with_name("office-survey-synthetic.csv").write_text(survey_text(plan), encoding="utf-8")


if __name__ == "__main__":
    main()
