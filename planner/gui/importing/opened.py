"""A drawing read once, so that many options can be tried on it."""

from dataclasses import dataclass
from pathlib import Path

from planner.formats.drawings.importer import interpret
from planner.formats.drawings.reading import read_sheet
from planner.formats.drawings.underlays import unscaled_underlay
from planner.formats.files import naming
from planner.formats.imported import Imported
from planner.plan.building import Underlay
from planner.progress import Progress
from planner.recognition.findings import NoWalls
from planner.recognition.options import CadOptions
from planner.recognition.sheet import Sheet
from planner.render.lines import LineBatch
from planner.render.linework import longest_first


@dataclass(frozen=True)
class OpenDrawing:
    file_name: str
    sheet: Sheet
    backdrop: LineBatch | Underlay  # In drawing coordinates.
    options: CadOptions
    first: Imported | NoWalls

    @staticmethod
    def read(path: Path, progress: Progress, code_page: str | None = None, page: int = 1) -> "OpenDrawing":
        with naming(path):
            sheet = read_sheet(path, progress, code_page, page)
            return OpenDrawing.of(path.name, sheet, CadOptions(code_page=code_page), progress)

    @staticmethod
    def of(file_name: str, sheet: Sheet, options: CadOptions, progress: Progress) -> "OpenDrawing":
        first, pixels = attempt(sheet, file_name, options, progress), sheet.pixels
        if not pixels:
            return OpenDrawing(file_name, sheet, longest_first(sheet.all_segments()), options, first)
        picture = unscaled_underlay(pixels, (0, 0, pixels.size.real, pixels.size.imag))
        return OpenDrawing(file_name, sheet, picture, options, first)


def attempt(sheet: Sheet, file_name: str, options: CadOptions, progress: Progress) -> Imported | NoWalls:
    try:
        return interpret(sheet, Path(file_name).stem, options, progress)
    except NoWalls as nothing:
        return nothing
