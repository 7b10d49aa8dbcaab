"""The page, put together within its allowance of bytes."""

import base64
import datetime
import hashlib
from pathlib import Path
from typing import Any

import jinja2
import msgspec
from markupsafe import Markup

from planner.bundled import bundled_folder
from planner.coverage.maps import MAP_KINDS
from planner.coverage.readiness import check_coverage
from planner.errors import InputError
from planner.formats.files import check_writable, write_bytes
from planner.plan.document import Plan
from planner.plan.lengths import METRES_PER
from planner.plan.options.switching import every_option
from planner.plan.text import one_line, printable
from planner.progress import Progress, no_progress
from planner.render.browser import texts
from planner.render.browser.floors import floor_drawing, floor_lines, has_drawing
from planner.render.browser.maps import floor_maps, offered_maps
from planner.render.browser.packing import Arrays, Picture, deflated, picture_within
from planner.render.export import ImageSize, image_of_sheet, sheet_of
from planner.render.headless import ensure_qt
from planner.render.photos import thumbnail
from planner.render.report.maps import LOOK
from planner.render.underlay import rgb_of
from planner.wording import counted

BYTES_A_FLOOR, LEAST_FLOORS = 2_000_000, 5
_MAPS_SHARE, _DRAWINGS_SHARE, _STILLS_SHARE, _TEXT_SHARE = 0.3, 0.25, 0.06, 0.05  # Photos get what is left.
_BYTES_A_CELL = 1.0  # Of one map, packed: more than most take.
_MOST_CELLS = 1_000_000
_SHEET_BYTES = 1200
_PHOTO_SIDE_PX, _BLURRED_PX = 1200, 500
_SCRIPTS = ("grids.js", "painting.js", "gestures.js", "page.js")


def write_handover(plan: Plan, path: Path, progress: Progress = no_progress) -> list[str]:
    """Returns what had to be left out or made coarser."""
    options, warnings = _options_to_show(plan)
    check_writable(path)
    ensure_qt()
    allowance = BYTES_A_FLOOR * max(len(plan.floors), LEAST_FLOORS)
    shown = next((each for each in options if each.option == plan.option), options[0])
    sheets, arrays = [texts.installer_sheets(each) for each in options], Arrays()
    maps = _maps(options, arrays, allowance * _MAPS_SHARE, lambda share, step: progress(0.6 * share, step))
    drawings, stills = _floor_pictures(shown, allowance, lambda share, step: progress(0.6 + 0.25 * share, step))
    model = {
        "floors": [floor_lines(shown, floor) for floor in range(len(plan.floors))],
        "options": [
            {"markers": texts.markers(each, own), "floors": floors}
            for each, own, floors in zip(options, sheets, maps, strict=True)
        ],
        "unit": {"name": plan.units, "metres": METRES_PER[plan.units]},
    }
    data = {"model": deflated(msgspec.json.encode(model, enc_hook=float)), "arrays": arrays.texts, "drawings": drawings}
    used = len(msgspec.json.encode([data, stills])) + _SHEET_BYTES * sum(map(len, sheets))
    photos = _photos(
        options, allowance * (1 - _TEXT_SHARE) - used, lambda share, step: progress(0.85 + 0.15 * share, step)
    )
    page = _rendered(
        plan=plan,
        shown=shown,
        options=[(each, texts.summary(each), own) for each, own in zip(options, sheets, strict=True)],
        stills=stills,
        photos=photos,
        data=data,
    )
    write_bytes(path, page)
    if (stride := max(each["stride"] for floors in maps for each in floors)) > 1:
        warnings.append(f"To keep the file small, its maps have cells up to {stride} times as wide as the plan's.")
    if blurred := sum(each.is_blurred for each in photos.values()):
        warnings.append(
            f"To keep the file small, {counted(blurred, 'photo')} had to shrink below {_BLURRED_PX} pixels."
        )
    return warnings + [f"It takes {len(page) / 1e6:.0f} MB, which may be too much to mail."] * (len(page) > allowance)


def _options_to_show(plan: Plan) -> tuple[list[Plan], list[str]]:
    ready, warnings = [], []
    for each in every_option(plan):
        try:
            check_coverage(each)
            ready.append(each)
        except InputError as error:
            warnings.append(f"The option “{each.option}” was left out: {error}.")
    if not ready:
        check_coverage(plan)
    return ready, warnings


def _maps(options: list[Plan], arrays: Arrays, most_bytes: float, progress: Progress) -> list[list[dict[str, Any]]]:
    floors = range(len(options[0].floors))
    count = sum(len(offered_maps(each, floor)) for each in options for floor in floors)
    most_cells, found = min(most_bytes / _BYTES_A_CELL / count, _MOST_CELLS), list[list[dict[str, Any]]]()
    for number, each in enumerate(options):
        found.append([])
        for floor in floors:
            progress((number + floor / len(floors)) / len(options), f"Mapping {each.floors[floor].name}")
            found[-1].append(floor_maps(each, floor, arrays, most_cells))
    return found


def _floor_pictures(plan: Plan, allowance: float, progress: Progress) -> tuple[list[str | None], list[Picture]]:
    """Each floor's drawing, and its signal as a plain picture for previews that run no scripts."""
    count, drawings, stills = len(plan.floors), [], []
    for floor in range(count):
        progress(floor / count, f"Drawing {plan.floors[floor].name}")
        most_bytes = allowance * _DRAWINGS_SHARE / count
        drawings.append(floor_drawing(plan, floor, most_bytes).url if has_drawing(plan, floor) else None)
        still = image_of_sheet(sheet_of(plan, floor, MAP_KINDS["signal"], LOOK, 800), ImageSize(1400))
        stills.append(picture_within(rgb_of(still), allowance * _STILLS_SHARE / count))
    return drawings, stills


class _Photo(msgspec.Struct, frozen=True):
    number: int
    picture: Picture
    is_blurred: bool


def _photos(options: list[Plan], most_bytes: float, progress: Progress) -> dict[bytes, _Photo]:
    """Each once, however many options have it."""
    files = dict.fromkeys(each.photo for plan in options for each in plan.access_points if each.photo)
    found: dict[bytes, _Photo] = {}
    for number, file in enumerate(files):
        progress(number / len(files), "Packing the photos")
        if image := thumbnail(file, _PHOTO_SIDE_PX):
            picture = picture_within(rgb_of(image), most_bytes / (len(files) - number))
            is_blurred = max(picture.width_px, picture.height_px) < min(max(image.width(), image.height()), _BLURRED_PX)
            found[file], most_bytes = _Photo(number, picture, is_blurred), most_bytes - len(picture.url)
    return found


def _rendered(**values: Any) -> bytes:
    folder, today = bundled_folder("resources") / "handover", datetime.date.today()
    script = "\n".join((folder / name).read_text(encoding="utf-8") for name in _SCRIPTS)
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(folder),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: one_line(printable(value)) if type(value) is str else value,
    )
    return (
        environment.get_template("page.html")
        .render(
            **values,
            date=f"{today.day} {today:%B %Y}",
            script=Markup(script),
            script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        )
        .encode(errors="replace")
    )
