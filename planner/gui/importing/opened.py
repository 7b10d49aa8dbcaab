"""A drawing read once, so that many options can be tried on it."""

from dataclasses import dataclass, replace
from pathlib import Path

from planner.formats.drawings.importer import interpret
from planner.formats.drawings.reading import read_sheet
from planner.formats.drawings.underlays import unscaled_underlay
from planner.formats.files import naming
from planner.formats.imported import Imported
from planner.plan.building import Underlay
from planner.progress import Progress
from planner.recognition.cache import cached
from planner.recognition.findings import NoWalls
from planner.recognition.options import ImportOptions
from planner.recognition.preparation import head_on
from planner.recognition.sheet import Pixels, Sheet
from planner.render.lines import LineBatch
from planner.render.linework import longest_first


@dataclass(frozen=True)
class Attempt:
    result: Imported | NoWalls
    picture: Underlay | None  # Straightened if it is a photograph, in drawing coordinates.


@dataclass(frozen=True)
class OpenDrawing:
    file_name: str
    sheet: Sheet
    backdrop: LineBatch | Underlay  # As the file has it, in its own coordinates.
    options: ImportOptions
    first: Attempt  # Without a picture's words, so that its walls show sooner.

    @staticmethod
    def read(path: Path, progress: Progress, code_page: str | None = None, page: int = 1) -> "OpenDrawing":
        with naming(path):
            sheet = read_sheet(path, progress, code_page, page)
            return OpenDrawing.of(path.name, sheet, ImportOptions(code_page=code_page), progress)

    @staticmethod
    def of(file_name: str, sheet: Sheet, options: ImportOptions, progress: Progress) -> "OpenDrawing":
        first = attempt(sheet, file_name, replace(options, words=False), progress)
        backdrop = _picture_of(sheet.pixels) if sheet.pixels else longest_first(sheet.all_segments())
        return OpenDrawing(file_name, sheet, backdrop, options, first)


def attempt(sheet: Sheet, file_name: str, options: ImportOptions, progress: Progress) -> Attempt:
    try:
        result: Imported | NoWalls = interpret(sheet, Path(file_name).stem, options, progress)
    except NoWalls as nothing:
        result = nothing
    pixels = sheet.pixels and head_on(sheet, options).pixels
    return Attempt(result, _picture_of(pixels) if pixels else None)


def _picture_of(pixels: Pixels) -> Underlay:
    whole = (0.0, 0.0, pixels.size.real, pixels.size.imag)
    return cached(pixels, "picture", whole, lambda: unscaled_underlay(pixels, whole))
