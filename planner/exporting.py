"""Write whichever file a name's ending asks for. The window and the command line both come through here."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from planner.coverage.comparison import Comparison
from planner.coverage.floor_coverage import FloorCoverage
from planner.coverage.maps import MapKind, difference_from_option
from planner.coverage.readiness import check_access_points
from planner.errors import InputError
from planner.formats import data_out
from planner.formats.data_out import floor_paths
from planner.formats.opening import is_project
from planner.formats.project import write_project
from planner.plan.document import Plan
from planner.progress import Progress, no_progress

if TYPE_CHECKING:
    from planner.render.style import Look

VALUE_SUFFIXES = (".csv", ".npz")


def export_map(
    plan: Plan,
    floors: Sequence[int],
    kind: MapKind,
    path: Path,
    size: dict[str, Any],
    look: "Look | None" = None,
    progress: Progress = no_progress,
) -> list[Path]:
    """An image, or the map's values. `size` holds any of `ImageSize`'s fields."""
    if path.suffix.lower() not in VALUE_SUFFIXES:
        from planner.render.export import ImageSize, write_images

        return write_images(plan, floors, kind, path, ImageSize(**size), look, progress)
    paths = floor_paths(plan, floors, path)
    for floor, each in zip(floors, paths, strict=True):
        coverage = FloorCoverage(plan, floor)
        unit = {"dBm": "_dbm", "dB": "_db", "Mbit/s": "_mbps", "%": "_percent"}.get(kind.unit, "")
        data_out.write_map_values(
            each, kind.id.replace("-", "_") + unit, coverage.grid, kind.values(coverage), coverage.wanted
        )
    return paths


def export_comparison(
    comparison: Comparison, path: Path, kind: MapKind, floor: int | None = None, progress: Progress = no_progress
) -> list[Path]:
    """All of it as a PDF, with `kind` side by side; the list of work as CSV; or else the map of the difference."""
    plan = comparison.after.plan
    if path.suffix.lower() == ".pdf":
        from planner.render.report.writing import write_comparison

        write_comparison(comparison, path, kind, progress)
    elif path.suffix.lower() == ".csv":
        data_out.write_work(plan, comparison.work, path)
    else:
        floors = range(len(plan.floors)) if floor is None else [floor]
        return export_map(plan, floors, difference_from_option(comparison.before.plan.option), path, {}, None, progress)
    return [path]


def export_plan(plan: Plan, path: Path, progress: Progress = no_progress) -> list[str]:
    """Returns warnings about what the format cannot hold."""
    suffix = path.suffix.lower()
    if suffix in (".zip", ".esx"):
        others = f"Only the option “{plan.option}” was written. The others need files of their own."
        return [*[others] * bool(plan.other_options), *_export_for_planner(plan, path)]
    if suffix in (".html", ".htm"):
        from planner.render.browser.writing import write_handover

        return write_handover(plan, path, progress)
    writers = {".csv": data_out.write_access_point_table, ".dxf": data_out.write_access_point_drawing}
    if not is_project(path) and suffix not in writers:
        raise InputError(
            f"{path}: export writes .csv or .dxf (access points), .esx (Ekahau), .zip (OpenIntent), .html, .pdf or "
            ".plan.json"
        )
    if suffix in writers:
        check_access_points(plan)
    writers.get(suffix, write_project)(plan, path)
    return []


def _export_for_planner(plan: Plan, path: Path) -> list[str]:
    from planner.formats.ekahau.writing.writer import write_ekahau
    from planner.formats.openintent.writer import write_openintent
    from planner.render.export import plain_picture

    if path.suffix.lower() == ".esx":
        return write_ekahau(plan, path, plain_picture)
    return write_openintent(plan, path, partial(plain_picture, plan))
