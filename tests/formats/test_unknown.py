import pytest

import planner
from planner.errors import InputError
from tests.plans import box, one_floor

ZIP, COMPOUND = b"PK\x03\x04" + bytes(30), b"\xd0\xcf\x11\xe0" + bytes(30)


@pytest.mark.parametrize(
    ("name", "content", "told"),
    [
        ("home.sh3d", ZIP, "Sweet Home 3D project.*export the plan as SVG.*Planner opens DXF"),
        ("Tower.RVT", COMPOUND, "Revit model.*export it as IFC"),
        ("floor.vsdx", ZIP, "Visio drawing.*PDF or SVG"),
        ("brief.rtf", b"{\\rtf1", "text document"),
        ("site.geojson", b'{"type": "FeatureCollection"}', "map data"),
        ("a.xyz", b"\x01\x02", "does not know this kind of file.*Planner opens"),
        ("download", b"%PDF-1.7", r"a PDF under another name.*\.pdf"),
        ("a.plan.json", b"\x89PNG\r\n", r"a PNG picture under another name"),
        ("a.bak", b"AC1032\0", r"a DWG drawing under another name"),
        ("a.plan.json", b"oops", "not a Planner project"),
    ],
)
def test_a_file_that_cannot_be_read_is_told_what_it_is(tmp_path, name, content, told):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=f"{name}: .*{told}"):
        planner.load(tmp_path / name)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_project_opens_under_any_ending(tmp_path, encoding):
    planner.save(plan := one_floor(*box(8, 5)), saved := tmp_path / "a.json")
    (tmp_path / "a.bak").write_text(saved.read_text("utf-8"), encoding)
    assert planner.load(tmp_path / "a.bak") == plan
