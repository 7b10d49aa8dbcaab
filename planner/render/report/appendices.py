"""What an engineer checks the report by: notes, the model and materials, and open doubts."""

import textwrap
from collections import defaultdict

from planner.coverage.assumptions import assumptions, import_warnings, model_warnings
from planner.coverage.predictor import Predictor
from planner.plan.document import Plan
from planner.plan.left_out import AreaToCover
from planner.plan.lengths import METRES_PER, area_text, length_text
from planner.plan.touch_up.doubts import open_doubts
from planner.render.report.pages import Pages
from planner.render.style import LIGHT
from planner.survey.summary import survey_summary
from planner.wifi.bands import band_label, typical_frequency_mhz
from planner.wording import signed

_MOST_DOUBTS = 12
_MOST_LEFT_OUT = 30
_PARAGRAPH_CHARACTERS = 1500


def notes(pages: Pages, plan: Plan) -> None:
    if plan.notes:
        pages.heading("Notes")
    for line in plan.notes.splitlines():
        for part in textwrap.wrap(line, _PARAGRAPH_CHARACTERS):
            pages.text(part)


def left_out(pages: Pages, plan: Plan) -> None:
    if not (parts := AreaToCover.of(plan).left_out()):
        return
    pages.heading("Left out of the area to cover")
    rows = [(plan.floors[e.floor].name, e.name, e.reason, area_text(e.area_m2, plan.units)) for e in parts]
    pages.table(("Floor", "Room or area", "Why", "Area"), rows[:_MOST_LEFT_OUT], (3.5, 7, 5.5, 2.2), (3,))
    if rest := parts[_MOST_LEFT_OUT:]:
        pages.text(f"And {len(rest):,} smaller ones, of {area_text(sum(e.area_m2 for e in rest), plan.units)} in all.")


def doubts(pages: Pages, plan: Plan) -> None:
    if not (found := open_doubts(plan)):
        return
    pages.heading("Open doubts about the import")
    rows = [
        (
            plan.floors[index].name,
            *(signed(each / METRES_PER[plan.units], ".1f") for each in doubt.point_m),
            doubt.reason,
        )
        for index, doubt in found[:_MOST_DOUBTS]
    ]
    pages.table(("Floor", f"x ({plan.units})", f"y ({plan.units})", "Doubt"), rows, (3.5, 1.8, 1.8, 11), (1, 2))
    if found[_MOST_DOUBTS:]:
        pages.text(f"And {len(found) - _MOST_DOUBTS:,} more.")


def write_method(pages: Pages, plan: Plan) -> None:
    predictor, frequency_mhz = Predictor.of(plan), typical_frequency_mhz(plan.prediction.band)
    model, lengths_m = predictor.model, defaultdict[str, float](float)
    for part in (part for floor in plan.floors for wall in floor.walls for part in wall.stretches()):
        lengths_m[part.material] += part.length_m
    pages.heading("Model and materials")
    pages.text(f"{model.name}: loss = {model.formula}. Source: {model.source}.")
    pages.text(f"Assumed: {'; '.join(assumptions(plan))}.")
    if sentences := survey_summary(plan):
        pages.text("Site survey: " + " ".join(sentences))
    for warning in (each for each in model_warnings(plan) if each not in import_warnings(plan)):
        pages.text(warning, colour=LIGHT.bad)
    rows = [
        (
            each.name,
            f"{loss_db:.1f}" + " (estimate)" * (not each.band_at(frequency_mhz)),
            length_text(lengths_m[each.id], plan.units, 0) if each.id in lengths_m else "",
            each.source,
        )
        for each, loss_db in zip(predictor.materials, predictor.material_loss_db(frequency_mhz), strict=True)
    ]
    pages.table(
        ("Material", f"dB at {band_label(plan.prediction.band)}", "Length", "Source"), rows, (4, 2.4, 1.6, 7), (1, 2)
    )
