"""Damaged files give a plan or one clear refusal, and nothing else."""

import json
import re
import zipfile
from contextlib import suppress
from pathlib import Path

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import planner
from planner.bundled import sample_path
from planner.formats.antenna_files import read_pattern
from planner.formats.tables.access_points import add_access_point_table
from planner.formats.tables.distances import read_trace
from planner.formats.tables.surveys import read_survey
from planner.plan.edits import with_prediction
from planner.survey.scanning.macos import parse_system_profiler
from tests.formats.test_interchange import PER_METRE, annotated_esx, cut, esx, zipped
from tests.formats.test_survey_table import LONG, PLAN
from tests.survey.test_scanning import profiler

ODD = [None, True, -1, 0, 7, 1e-30, 1e9, -1e300, 10**30, "", "x", "NaN", [], {}, [[]], [1, 2]]
BITS = [b"", b",", b";", b"\n", b'"', b"-", b"nan", b"1e999", b"9" * 30, b"0", b"\0", b"\xff", b" ", b".", "²".encode()]
CUT = "".join(f"{angle} {angle / 20}\n" for angle in range(0, 360, 45))
TEXTS = {
    "survey.csv": (LONG, lambda path: read_survey(path, PLAN)),
    "distances.csv": (
        "distance_m,loss_db,walls_brick,humidity\n" + "".join(f"{d},{40 + d},{d % 3},60\n" for d in range(1, 9)),
        lambda path: planner.calibrate(None, path, models=["multi-wall", "souza-lins"]),
    ),
    "trace.csv": ("distance_m,rssi_dbm\n1,-40\n2,-45\n", read_trace),
    "aps.csv": (
        "ap,x_m,y_m,z_m,floor,frequency_mhz,width_mhz,streams,azimuth,model\nA,1,2,2.5,0,5180,40,2,90,U6 Pro\n",
        lambda path: add_access_point_table(PLAN, path),
    ),
    "walls.csv": ("x1_m,y1_m,x2_m,y2_m,floor,material\n0,0,5,0,1,wall\n5,0,5,4,2,door\n", planner.load),
    "a.msi": (f"NAME A\nGAIN 5 dBi\nHORIZONTAL 8\n{CUT}VERTICAL 8\n{CUT}", read_pattern),
}
brief = settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])


def places(node):
    for key in node if isinstance(node, dict) else range(min(len(node), 4)) if isinstance(node, list) else ():
        yield node, key
        yield from places(node[key])


def damaged(document, changes):
    for where, value in changes:
        found = list(places(document))
        node, key = found[where % len(found)]
        node[key] = json.loads(json.dumps(value))
    return document


json_changes = st.lists(st.tuples(st.integers(0, 5000), st.sampled_from(ODD)), min_size=1, max_size=2)


def opens_or_is_refused(path):
    try:
        plan = planner.load(path)
    except planner.InputError as error:
        assert path.name in str(error)
        return
    planner.save(plan, path.with_name("again.json"))
    with suppress(planner.InputError):
        assert (
            planner.plan_coverage(with_prediction(plan, cell_m=max(plan.prediction.cell_m, 2.0))).coverage_percent >= 0
        )


@brief
@given(st.sampled_from([1, 2, 3]), json_changes)
def test_projects(tmp_path, version, changes):
    saved = json.loads(Path(__file__).with_name(f"format-{version}.plan.json").read_bytes())
    (tmp_path / "a.json").write_text(json.dumps(damaged(saved, changes)))
    opens_or_is_refused(tmp_path / "a.json")


@pytest.fixture(scope="module")
def archives(tmp_path_factory, qapp):
    folder = tmp_path_factory.mktemp("archives")
    annotated_esx(folder / "a.esx")
    planner.export(planner.load(sample_path("apartment")), folder / "a.zip")
    return folder


@pytest.mark.parametrize("name", ["a.esx", "a.zip"])
@brief
@given(changes=json_changes)
def test_archives(archives, tmp_path, name, changes):
    with zipfile.ZipFile(archives / name) as archive:
        members = {each: json.loads(archive.read(each)) for each in archive.namelist() if each.endswith(".json")}
    opens_or_is_refused(zipped(tmp_path / name, damaged(members, changes)))


@pytest.mark.parametrize("name", TEXTS)
@brief
@given(
    changes=st.lists(st.tuples(st.integers(0, 500), st.integers(0, 4), st.sampled_from(BITS)), min_size=1, max_size=3)
)
def test_tables_and_patterns(tmp_path, name, changes):
    text, read = TEXTS[name]
    data = text.encode()
    for where, length, bit in changes:
        data = data[: where % len(data)] + bit + data[where % len(data) + length :]
    (tmp_path / name).write_bytes(data)
    try:
        read(tmp_path / name)
    except planner.InputError as error:
        assert "\n" not in str(error)


def test_a_number_that_is_none_is_refused(tmp_path):
    antenna = {"id": "t", "frequencyBand": "FIVE", "hplane": cut([2, "NaN"]), "eplane": cut([2, 2])}
    with pytest.raises(planner.InputError, match=r"antennaTypes\.json: a number is infinite, or NaN"):
        planner.load(esx(tmp_path / "a.esx", PER_METRE, {"wallPoints": ["p", "q"]}, {}, antennaTypes=[antenna]))


@brief
@given(json_changes)
def test_a_macs_scan(changes):
    with suppress(planner.InputError):
        found = parse_system_profiler(json.dumps(damaged(json.loads(profiler("a", "b")), changes)))
        assert all(each.signal_dbm <= 0 for each in found)


def with_other_numbers(data, changes):
    for where, number in changes:
        found = list(re.finditer(rb"-?\d+\.?\d*", data))
        data = data[: found[where % len(found)].start()] + number + data[found[where % len(found)].end() :]
    return data


number_changes = st.lists(
    st.tuples(st.integers(0, 50_000), st.sampled_from([b"0", b"-1.", b"1.E30", b"7", b"$", b""])),
    min_size=1,
    max_size=3,
)


@settings(brief, max_examples=20)
@given(number_changes)
def test_workbooks(tmp_path, changes):
    book = openpyxl.Workbook()
    for line in LONG.splitlines():
        book.active.append(line.split(","))
    book.save(tmp_path / "whole.xlsx")
    with zipfile.ZipFile(tmp_path / "whole.xlsx") as whole, zipfile.ZipFile(tmp_path / "a.xlsx", "w") as broken:
        for name in whole.namelist():
            broken.writestr(name, with_other_numbers(whole.read(name), changes * ("sheet1" in name)))
    try:
        read_survey(tmp_path / "a.xlsx", PLAN)
    except planner.InputError as error:
        assert "a.xlsx" in str(error)


@settings(brief, max_examples=8)
@given(number_changes)
def test_building_models(tmp_path, changes):
    path = (
        pytest.importorskip("tests.modelling", exc_type=ModuleNotFoundError)
        .Modelling(tmp_path / "a.ifc")
        .house()
        .save()
    )
    path.write_bytes(with_other_numbers(path.read_bytes(), changes))
    opens_or_is_refused(path)
