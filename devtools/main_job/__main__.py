"""python -m devtools.main_job FOLDER PROGRAM [--no-window]

Goes through the job with PROGRAM, checks the answers, and leaves what it wrote in a new folder inside FOLDER.
"""

import math
import sys
import tempfile
from pathlib import Path

import pypdfium2

from devtools.main_job.inputs import DWG, DXF, MODEL, PDF, PICTURE, ROOM_M, SVG, write_inputs
from devtools.main_job.program import Program
from planner.cli.legacy_text import spell_out_what_cannot_be_encoded

OFFICE_M = (54, 30)
# Each loads a library or a file of its own, which a bundle could lack.
_THE_REST = (
    "--help",
    "models",
    "hardware",
    "check design.plan",
    "channels design.plan -o design.plan --powers",
    "heatmap design.plan -o map.svg --model cheung-sau-murch",
    "heatmap design.plan -o map.jpg --map throughput",
    "bill design.plan -o bill.csv",
    "export design.plan -o page.html",
    "export design.plan -o points.dxf",
    "export design.plan -o design.esx",
    "import design.esx -o back.plan",
    f"revise picture.plan '{DXF}' -o revised.plan",
    "view samples/mesh-home.plan.json -o home.png",
    "section samples/hall.plan.json -o hall.png --from 12,0 --to 12,30",
    "roam samples/warehouse.plan.json --at 5,5 --at 60,5 -o route.png",
    "calibrate samples/office-survey-synthetic.csv --plan samples/office.plan.json -o fitted.plan",
    "where fitted.plan --count 3",
    "fading walk.xlsx --frequency 2437",
)


def expect(holds: bool, found: object) -> None:
    if not holds:
        sys.exit(f"That is not the expected answer: {found}")


def import_files(program: Program) -> None:
    for line, size_m in (
        (f"'{DXF}' -o office.plan", OFFICE_M),
        (f"{DWG} -o dwg.plan --unit m", ROOM_M),
        (f"{SVG} -o svg.plan --scale 0.035278", ROOM_M),
        (f"{MODEL} -o model.plan", ROOM_M),
        (f"'{PICTURE}' -o picture.plan --scale 0.025", OFFICE_M),
    ):
        west, south, east, north = bounds_m = program.answer(f"import {line} --json")["floors"][0]["bounds_m"]
        expect(math.dist((east - west, north - south), size_m) < 0.5, bounds_m)
    program.answer(f"import {PDF} -o pdf.plan")


def design_and_report(program: Program) -> None:
    link = program.answer("link dwg.plan --from=2,4,1 --to=7,4,1 --frequency 5180 --json")
    expect(abs(link["path_loss_db"] - (20 * math.log10(5 * 5180) - 27.55)) < 0.05, link)  # Friis, over 5 m.
    found = program.answer("suggest office.plan -o design.plan --use office --json")
    shown = program.answer("heatmap design.plan -o map.png --json")
    expect(shown["coverage_percent"] == found["coverage_percent"] >= 95, (shown, found))
    program.answer("report design.plan -o 'Bericht für Müller.pdf' --client Müller")
    with pypdfium2.PdfDocument(program.folder / "Bericht für Müller.pdf") as report:
        expect("Müller" in (cover := report[0].get_textpage().get_text_bounded()), cover)


def main(parent: Path, path: Path, with_window: bool) -> None:
    parent.mkdir(parents=True, exist_ok=True)
    program = Program(path.resolve(), Path(tempfile.mkdtemp(prefix="Pläne ", dir=parent.resolve())))
    write_inputs(program.folder)
    import_files(program)
    design_and_report(program)
    for line in _THE_REST:
        program.answer(line)
    if with_window:
        windowed = path.resolve().with_stem("planner-window")
        window = Program(windowed, program.folder) if windowed.exists() else program
        seconds, screen = window.seconds_to_a_map("design.plan")
        screen.save(program.folder / "window.png")
        print(f"{seconds:5.1f} s  until the window showed the map")
    compiled = [each.name for each in program.folder.glob("home/**/kernels/*")]
    expect(not compiled, f"it had to compile {compiled}")
    print(f"The job is done. Its files are in {program.folder}")


spell_out_what_cannot_be_encoded()
if len(sys.argv) < 3 or sys.argv[3:] not in ([], ["--no-window"]):
    sys.exit(__doc__)
main(Path(sys.argv[1]), Path(sys.argv[2]), with_window=not sys.argv[3:])
