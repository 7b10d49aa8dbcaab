"""A table of places: x_m, y_m, and optionally floor."""

from pathlib import Path

from planner.formats.files import naming
from planner.formats.questions import Answers
from planner.formats.tables.floor_labels import floor_indices
from planner.formats.tables.positions import points_m
from planner.formats.tables.reading import read_table
from planner.plan.document import Plan
from planner.plan.survey import MAX_READINGS, Scan
from planner.plan.values import Point, checked


def read_places(path: Path, plan: Plan, answers: Answers | None = None) -> tuple[list[tuple[int, Point]], list[str]]:
    """Each place once, with its floor; and any warnings."""
    table = read_table(path, answers, MAX_READINGS, "places")
    with naming(path):
        floors = floor_indices(plan, table)
        places = list(dict.fromkeys(zip(floors, points_m(plan, table, floors), strict=True)))
        for pick in (min, max):
            x_m, y_m = map(pick, zip(*(point_m for _, point_m in places), strict=True))
            checked(Scan(0, x_m, y_m, 0, ()))
    return places, table.warnings()
