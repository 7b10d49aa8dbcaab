import json
import math
from pathlib import Path

import pytest
from msgspec.structs import replace

import planner
from planner.bundled import sample_path, sample_paths
from planner.plan.network import AccessPoint
from tests.plans import sealed_rooms

PLAN = sealed_rooms(2, name="Escritório 办公室 <b>", access_points=(AccessPoint("A", 1.0, 2.0),))


@pytest.fixture
def saved(tmp_path):
    planner.save(PLAN, tmp_path / "a.plan.json")
    return tmp_path / "a.plan.json"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_a_plan_comes_back_equal(saved, encoding):
    saved.write_bytes(saved.read_text("utf-8").replace("\n", "\r\n").encode(encoding))
    assert planner.load(saved) == PLAN


@pytest.mark.parametrize("path", sample_paths(), ids=lambda path: path.name)
def test_samples_open_with_access_points_and_an_area(path):
    assert planner.plan_coverage(planner.load(path)).coverage_percent > 40


def test_the_office_drawing_is_the_office_sample():
    drawn, sample = (
        planner.load(sample_path("office").with_name("office.dxf")),
        planner.load(sample_path("office")),
    )
    full_m = sum(wall.length_m for wall in sample.floors[0].walls if wall.height_m is None)
    assert sum(wall.length_m for wall in drawn.floors[0].walls) == pytest.approx(full_m, rel=0.02)
    assert planner.plan_coverage(drawn).area_m2 == pytest.approx(54 * 18 + 33 * 12, rel=0.01)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda d: d.update(format_version=99), "newer"),
        (lambda d: d.pop("format_version"), "not a Planner project"),
        (lambda d: d.update(floors=[]), "floors"),
        (lambda d: d.update(flors=[]), "unknown field flors"),
        (lambda d: d["floors"][0].update(height_m=-3), r"floors\[0\].height_m"),
        (lambda d: d["floors"][0].update(height_m=math.nan), "damaged"),
        (lambda d: d["floors"][0]["walls"][0].update(material="cheese"), "cheese"),
        (lambda d: d["access_points"][0].update(floor=3), "no floor 3"),
        (lambda d: d["access_points"][0]["radios"][0].update(channel=36), "no channel 36"),
        (lambda d: d["prediction"].update(model="guess"), "unknown model"),
    ],
)
def test_a_damaged_file_is_refused_by_name_and_cause(saved, damage, cause):
    data = json.loads(saved.read_bytes())
    damage(data)
    saved.write_text(json.dumps(data))
    with pytest.raises(planner.InputError, match=f"a.plan.json: .*{cause}"):
        planner.load(saved)


@pytest.mark.parametrize(
    "content",
    [b"", b"[]", b'{"format_version": 1, "na', b"\x89PNG\r\n\x1a\n\0\0\xff", b"[" * 100_000],
    ids=len,
)
def test_what_is_no_project_is_refused(saved, content):
    saved.write_bytes(content)
    with pytest.raises(planner.InputError, match=r"a\.plan\.json"):
        planner.load(saved)


def test_a_failed_save_leaves_the_old_file_whole(saved, monkeypatch):
    with pytest.raises(planner.InputError, match="x_m"):
        planner.save(replace(PLAN, access_points=(AccessPoint("A", math.nan, 0),)), saved)

    def fill_the_disk(path, data):
        with path.open("wb") as file:
            file.write(data[:20])
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill_the_disk)
    with pytest.raises(planner.InputError, match="no space left"):
        planner.save(replace(PLAN, name="Other"), saved)
    assert planner.load(saved) == PLAN
    assert list(saved.parent.iterdir()) == [saved]
