import json
import re
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest

import planner
from planner.cli.main import run
from planner.errors import Cancelled, InputError
from planner.formats.ifc import dependency
from planner.formats.opening import open_any
from planner.recognition.options import ImportOptions
from tests.modelling import rectangle


@pytest.fixture
def house(new_model):
    return new_model().house().save()


def zipped(path, **members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name.replace("_", "."), data)
    return path


def refusal(path, **options):
    with pytest.raises(InputError) as caught:
        open_any(path, ImportOptions(**options))
    assert str(caught.value).startswith(f"{path}: ")
    return f"{caught.value}: {caught.value.hint}"


def test_the_command_imports_a_zipped_model_with_chosen_materials(house, tmp_path, capsys):
    source, output = zipped(tmp_path / "a.IFCZIP", a_ifc=house.read_bytes()), tmp_path / "a.plan.json"
    options = ["--material", "cubicle", "--outer-material", "brick", "--json"]
    assert run(["import", str(source), "-o", str(output), *options]) == 0
    facts = json.loads(capsys.readouterr().out)
    assert [(k["name"], k["walls"], k["rooms"]) for k in facts["floors"]] == [("Ground", 5, 2), ("Upper", 4, 1)]
    assert sorted(wall.material for wall in planner.load(output).floors[0].walls) == 4 * ["brick"] + ["cubicle"]


@pytest.mark.usefixtures("in_process")
def test_a_plain_zip_may_hold_a_model(house, tmp_path):
    assert len(planner.load(zipped(tmp_path / "a.zip", a_ifc=house.read_bytes())).floors) == 2


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda text: text[: len(text) // 2], "truncated"),
        (lambda text: text.replace(b"'IFC4'", b"'IFC2X2_FINAL'"), "IFC2X2_FINAL, is too old"),
        (lambda text: text.replace(b"'IFC4'", b"'AUTOMOTIVE_DESIGN'"), "AUTOMOTIVE_DESIGN, is not one"),
        (lambda text: b"<?xml version='1.0'?>", "XML"),
        (lambda text: b"\x89PNG" + text[20:], "not an IFC model"),
        (lambda text: b"", "empty"),
        (lambda text: b"PK" + text, "not a zip"),
        (lambda text: text.replace(b"IFCCARTESIANPOINT", b"IFCNONSENSE"), "damaged"),
    ],
)
def test_a_bad_file_has_its_cause_named(house, change, cause):
    house.write_bytes(change(house.read_bytes()))
    assert cause in refusal(house)


def test_a_bad_archive_has_its_cause_named(tmp_path, monkeypatch):
    path = tmp_path / "a.ifczip"
    assert "no .ifc file" in refusal(zipped(path, a_txt="x"))
    assert "2 models (a.ifc, b.ifc)" in refusal(zipped(path, a_ifc="x", b_ifc="x"))
    monkeypatch.setattr("planner.formats.ifc.reading.source.MAX_MODEL_BYTES", 10**6)
    assert "unpacks past the limit of 1 MB" in refusal(zipped(path, a_ifc=bytes(2 * 10**6)))


@pytest.mark.usefixtures("in_process")
def test_a_model_with_no_walls_says_what_it_holds(model):
    model.add("IfcBeam", model.prism(rectangle(0, 0, 5, 0.2), 2, 2.4))
    assert "no walls, only IfcBeam (1)" in refusal(model.save())
    model.add("IfcWall")
    assert "none of its 1 walls has a solid shape" in refusal(model.save())


@pytest.mark.usefixtures("in_process")
def test_what_cannot_be_read_is_counted(model):
    model.shell()
    model.add("IfcWall")
    path = model.save()
    path.write_text(path.read_text().replace("IFCWALL(", "IFCWOLL(", 1))
    warnings = " ".join(open_any(path).warnings)
    assert "unreadable records: 1;" in warnings
    assert "no solid shape that can be read: IfcWall (1)" in warnings


@pytest.mark.usefixtures("in_process")
@pytest.mark.parametrize(("name", "encoding"), [("Küche 厨房 <b>", "utf-8-sig"), ("Küche", "cp1252")])
def test_names_written_raw_keep_their_letters(house, name, encoding):
    house.write_bytes(house.read_text().replace("Kitchen", name).encode(encoding))
    assert name in [label.text for label in planner.load(house).floors[0].labels]


def test_options_for_drawings_are_refused(house):
    assert "--scale, --page cannot be used on it" in refusal(house, metres_per_unit=0.1, page=1)
    assert "unknown material" in refusal(house, material="cheese")


def test_a_project_is_never_written_over_a_model(house):
    with pytest.raises(InputError, match="a project's name"):
        planner.save(planner.load(Path(__file__).parents[1] / "format-2.plan.json"), house)


def test_cancel_ends_the_readers_process(house, monkeypatch):
    started, start = [], subprocess.Popen
    monkeypatch.setattr("subprocess.Popen", lambda *a, **k: started.append(start(*a, **k)) or started[-1])

    def cancel_once_started(share, step):
        if started:
            raise Cancelled

    with pytest.raises(Cancelled):
        open_any(house, progress=cancel_once_started)
    assert [each.returncode not in (None, 0) for each in started] == [True]


def test_a_crash_of_the_reader_is_one_message(house, monkeypatch):
    start = subprocess.Popen
    monkeypatch.setattr("subprocess.Popen", lambda _, **k: start([sys.executable, "-c", "raise SystemExit(139)"], **k))
    assert "ifcopenshell stopped" in refusal(house)


def test_without_ifcopenshell_it_gives_the_command_for_this_python(house, monkeypatch):
    monkeypatch.setitem(sys.modules, "ifcopenshell", None)
    assert re.search(rf"planner\[ifc\].*{re.escape(sys.executable)}.*ifcopenshell>=", refusal(house))
    project = tomllib.loads((Path(__file__).parents[3] / "pyproject.toml").read_text())["project"]
    assert project["optional-dependencies"]["ifc"] == [dependency.REQUIREMENT]


def test_a_real_model_has_its_storeys_spaces_and_stairwells(shared):
    path = shared / "ifc" / "duplex.ifc"
    floors, text = planner.load(path).floors, path.read_text()
    assert [(floor.name, floor.height_m) for floor in floors] == [("Level 1", 3.1), ("Level 2", 2.9)]
    assert sum(len(floor.labels) for floor in floors) == text.count("=IFCSPACE(") - 1  # One is the roof.
    assert sum(k.kind == "door" for f in floors for wall in f.walls for k in wall.openings) == text.count("=IFCDOOR(")
    assert len(floors[1].areas) == text.count("=IFCSTAIR(")
