"""Ekahau itself is not run: the files are read as plain JSON, read back, and held against real ones."""

import io
import json
import math
import re
import zipfile

import numpy as np
import pytest
from msgspec.structs import replace
from PIL import Image

import planner
from planner import api
from planner.bundled import sample_path
from planner.formats.ekahau.writing.writer import NOT_TRIED
from planner.formats.opening import open_any
from planner.plan.building import Area, Cabinet, Floor, Opening, Underlay, Wall, Zone
from planner.plan.document import Plan
from planner.plan.edits import with_access_point, with_floor, with_prediction
from planner.plan.floor_edits import add_floor, delete_floor, scale_floor, shift_floor
from planner.plan.network import AccessPoint, Antenna, Radio, Requirement
from tests.formats.test_interchange import PER_METRE, at, esx, zipped
from tests.plans import box, one_floor, rectangle

pytestmark = pytest.mark.usefixtures("qapp")

REAL_FILES = ("hospital-ekahau-10.4.esx", "no-walls-ekahau-10.3.esx")
UUID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")


def members(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def records(path, name):
    return json.loads(members(path).get(f"{name}.json", "{}")).get(name, [])


def picture(colour, size=(40, 20), kind="PNG"):
    Image.new("RGB", size, colour).save(data := io.BytesIO(), kind)
    return data.getvalue()


def values_of(tree, key=""):
    """Each leaf with the keys that lead to it."""
    if isinstance(tree, dict):
        return [leaf for name, each in tree.items() for leaf in values_of(each, f"{key}.{name}")]
    return [leaf for each in tree for leaf in values_of(each, key)] if isinstance(tree, list) else [(key, tree)]


def leaves(path):
    return [
        leaf for name, data in members(path).items() if name.endswith(".json") for leaf in values_of(json.loads(data))
    ]


def dangling(path):
    found = [(key, value) for key, value in leaves(path) if isinstance(value, str) and UUID.fullmatch(value)]
    ids = {value for key, value in found if key.endswith(".id")}
    images = {name.removeprefix("image-") for name in members(path) if name.startswith("image-")}
    return {(key, value) for key, value in found if value not in ids} | (
        images ^ {e["id"] for e in records(path, "images")}
    )


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out.esx"


@pytest.fixture
def design():
    door = Wall((8.0, 0.0), (8.0, 10.0), "light-wall", openings=(Opening("door", "door-wood", 5.0, 1.0),))
    areas = (
        Area("clutter", rectangle(10, 2, 14, 4), "Shelves", zone=Zone(2.0, db_per_m=3.0)),
        Area("exclude", rectangle(17, 7, 20, 10), "Shaft"),
        Area("own-needs", rectangle(0, 0, 8, 10), "Ward", Requirement(0, -60, margin_db=0)),
    )
    radios = (Radio("2.4", channel=11, eirp_dbm=17), Radio("5", "ac", 44, 40, 23))
    access_points = (
        AccessPoint("=Süd <1>", 3, 4, 2.4, radios=radios, maker="Acme", model="X1", note="Above the door"),
        AccessPoint("Aisle", 19, 5, 2.8, 1, antenna=Antenna("sector", 270, 15, 60), mount="wall", photo=picture("red")),
    )
    plan = one_floor(*box(20, 10), door, Wall((14.0, 6.0), (18.0, 6.0), "light-wall", height_m=1.5), areas=areas)
    plan = replace(plan, floors=(*plan.floors, Floor("Upstairs", 3.4, walls=box(20, 10))), access_points=access_points)
    wanted = Requirement(0, -67, margin_db=0, second_signal_dbm=-75, snr_db=25)
    return with_prediction(replace(plan, requirement=wanted, notes="Ask for the key", client_name="Clinic"), band="5")


def test_a_design_reads_back_with_the_same_signals(design, out):
    assert api.export(design, out) == [NOT_TRIED]
    back = open_any(out).plan
    for floor in (0, 1):
        for source in ((3, 4), (15, 8)):
            for end in ((19, 1), (1, 9), (12, 5), (16, 2)):
                losses_db = [api.link(each, source, end, 0, floor, 5220).path_loss_db for each in (design, back)]
                assert losses_db[1] == pytest.approx(losses_db[0], abs=0.01)
    for old, new in zip(design.access_points, back.access_points, strict=True):
        assert (new.x_m, new.y_m) == pytest.approx((old.x_m, old.y_m), abs=1e-4)
        radios = tuple(replace(each, gain_dbi=None) for each in new.radios)
        assert replace(new, x_m=old.x_m, y_m=old.y_m, id="", radios=radios) == old
    assert (back.requirement.signal_dbm, back.requirement.second_signal_dbm, back.requirement.snr_db) == (-67, -75, 25)
    assert [(each.name, each.height_m) for each in back.floors] == [("Ground floor", 3.0), ("Upstairs", 3.4)]
    assert [each.requirement.signal_dbm for each in back.floors[0].areas if each.kind == "own-needs"] == [-60]
    assert ("Ask for the key" in back.notes, back.client_name, back.prediction.band) == (True, "Clinic", "5")
    assert not dangling(out)


def test_places_are_measured_from_the_pictures_top_left(out):
    """40 × 20 pixels for 20 × 10 m: (3, 4) m is 6 pixels from the left and 12 from the top."""
    underlay = Underlay(picture("white"), (10.0, 5.0), 20.0, 10.0, (40.0, 20.0))
    radio = Radio("5", "ax", 44, 80, 23, gain_dbi=5)
    plan = with_floor(
        one_floor(*box(20, 10), access_points=(AccessPoint("A", 3, 4, radios=(radio,)),)), 0, underlay=underlay
    )
    api.export(plan, out)
    (floor,), (access_point,), (simulated,) = (
        records(out, e) for e in ("floorPlans", "accessPoints", "simulatedRadios")
    )
    assert (floor["width"], floor["height"], floor["metersPerUnit"]) == (40, 20, 0.5)
    assert access_point["location"] == {"floorPlanId": floor["id"], "coord": {"x": 6, "y": 12}}
    assert members(out)[f"image-{floor['imageId']}"] == underlay.image
    assert (simulated["transmitPower"], simulated["channel"]) == (18, [44, 36, 40, 48])
    assert len(records(out, "wallPoints")) == len(records(out, "wallSegments")) == 4


def test_a_floor_without_a_picture_is_drawn_where_its_walls_are(design, out):
    api.export(design, out)
    floor = records(out, "floorPlans")[1]
    image = np.array(Image.open(io.BytesIO(members(out)[f"image-{floor['imageId']}"])).convert("L"))
    assert image.shape == (floor["height"], floor["width"])
    corners = [
        e["location"]["coord"] for e in records(out, "wallPoints") if e["location"]["floorPlanId"] == floor["id"]
    ]
    assert all(image[round(each["y"]), round(each["x"])] < 150 for each in corners)
    assert image[image.shape[0] // 2, image.shape[1] // 2] > 240


def test_what_ekahau_cannot_hold_is_said(design, out):
    plan = with_floor(design, 1, cabinets=(Cabinet("C", (1.0, 1.0)),), areas=(Area("no-mount", rectangle(1, 1, 2, 2)),))
    warnings = api.export(replace(plan, requirement=Requirement(0, -67, margin_db=5)), out)
    assert warnings[0] == "Left out of the Ekahau project: no-mount areas, switch cabinets."
    assert "5 dB fade margin, asks for −62 dBm there" in warnings[1]
    assert open_any(out).plan.requirement.signal_dbm == -62


@pytest.mark.parametrize("name", ["office", "apartment", "laboratory"])
def test_a_sample_keeps_its_verdict(name, out):
    plan = planner.load(sample_path(name))
    api.export(plan, out)
    back = replace(open_any(out).plan, client=plan.client, prediction=plan.prediction)  # Ekahau has its own.
    before, after = (planner.plan_coverage(each).coverage_percent for each in (plan, back))
    assert before < 100 or name == "apartment"
    assert after == pytest.approx(before, abs=0.5)


@pytest.fixture
def theirs(tmp_path):
    """With much that is not read: tags, a survey, a Bluetooth radio, a member of an unknown kind."""
    placed = [
        {"id": "a", "name": "A", "location": at(60, 40, "high"), "tags": [{"value": "PoE"}], "noteIds": ["n"]},
        {"id": "b", "name": "B", "location": at(300, 100), "color": "#FF0000"},
    ]
    radio = {"antennaTypeId": "t", "transmitPower": 14, "technology": "AC", "antennaHeight": 2.4, "channel": [44, 48]}
    radios = [{"id": f"r{each}", "accessPointId": each, "greenfield": True, **radio} for each in "ab"]
    radios += [{"id": f"bt{each}", "accessPointId": each, "radioTechnology": "BLUETOOTH"} for each in "ab"]
    more = {
        "accessPoints": placed,
        "simulatedRadios": radios,
        "notes": [{"id": "n", "text": "Old note"}],
        "wallSegments": [{"id": "w", "wallTypeId": "brick", "point1Id": "p", "point2Id": "q", "originType": "CAD"}],
        "oddities": [{"id": "o", "floorPlanId": "low", "weight": 3}],
    }
    path = esx(tmp_path / "theirs.esx", PER_METRE, {}, {}, **more)
    return zipped(path, members(path) | {"track-1.bin": b"\x00\x01"})


def reopened(path):
    planner.save(open_any(path).plan, saved := path.with_suffix(".plan.json"))
    return planner.load(saved)


def changed(theirs, out):
    before, after = members(theirs), members(out)
    return {name.removesuffix(".json") for name in {*before, *after} if before.get(name) != after.get(name)}


def test_an_untouched_project_goes_back_as_it_came(theirs, out):
    api.export(reopened(theirs), out)
    assert members(out) == members(theirs)


def test_shifting_the_whole_plan_changes_no_record(theirs, out):
    plan = shift_floor(shift_floor(reopened(theirs), 0, (5.0, 7.0), 30.0), 1, (5.0, 7.0), 30.0)
    api.export(plan, out)
    assert not changed(theirs, out)


def test_only_what_was_edited_changes(theirs, out):
    plan = reopened(theirs)
    first = plan.access_points[0]
    edits = {"x_m": first.x_m + 1, "name": "Renamed", "note": "New note"}
    api.export(with_access_point(plan, 0, radios=(replace(first.radios[0], channel=36, width_mhz=20),), **edits), out)
    assert changed(theirs, out) == {"accessPoints", "simulatedRadios", "notes"}
    (old, other), radios = records(theirs, "accessPoints"), records(theirs, "simulatedRadios")
    assert records(out, "accessPoints") == [old | {"name": "Renamed", "location": at(80, 40, "high")}, other]
    assert records(out, "simulatedRadios") == [radios[0] | {"channel": [36]}, *radios[1:]]
    assert records(out, "notes") == [{"id": "n", "text": "New note"}]


def test_a_removed_access_point_takes_its_radios_and_a_new_one_brings_its_own(theirs, out):
    plan = reopened(theirs)
    api.export(replace(plan, access_points=(plan.access_points[1], AccessPoint("C", 5, 5))), out)
    owners = {each["id"]: each["name"] for each in records(out, "accessPoints")}
    assert [owners[each["accessPointId"]] for each in records(out, "simulatedRadios")] == ["B", "B", "C", "C"]
    assert not records(out, "notes")


def test_walls_are_added_beside_those_that_stay(theirs, out):
    plan = reopened(theirs)
    (wall,) = plan.floors[0].walls
    api.export(with_floor(plan, 0, walls=(wall, Wall(wall.end_m, (10.0, 2.5), "heavy-wall"))), out)
    old, new = records(out, "wallSegments")
    assert (old, new["point1Id"]) == (records(theirs, "wallSegments")[0], "q")
    assert records(out, "wallPoints")[2]["location"] == at(200, 150)


def test_a_new_scale_changes_the_scale_alone(theirs, out):
    api.export(scale_floor(reopened(theirs), 0, (0.0, 0.0), (10.0, 0.0), 20.0), out)
    assert {each["id"]: each["metersPerUnit"] for each in records(out, "floorPlans")}["low"] == pytest.approx(0.1)
    assert not changed(theirs, out) & {"wallPoints", "wallSegments", "accessPoints"}


def test_floors_come_and_go(theirs, out):
    warnings = api.export(add_floor(delete_floor(reopened(theirs), 0), 0), out)
    assert "All that Ekahau held on 1 deleted floor is gone from this copy too." in warnings
    assert not [key for key, value in leaves(out) if value == "low"]
    back = open_any(out).plan
    assert (len(back.floors), back.floors[0].name, [each.name for each in back.access_points]) == (2, "high", ["A"])


def test_a_damaged_copy_in_the_project_is_refused_by_name(out):
    with pytest.raises(planner.InputError, match=r"out\.esx.*Ekahau project.*damaged"):
        api.export(Plan(ekahau_project=b"PK not a zip"), out)
    assert not out.exists()


@pytest.mark.parametrize("name", REAL_FILES)
def test_a_real_project_goes_back_byte_for_byte(shared, name, out):
    api.export(open_any(shared / "interchange" / name).plan, out)
    assert members(out) == members(shared / "interchange" / name)


@pytest.mark.parametrize("name", REAL_FILES)
def test_a_real_project_takes_edits(shared, name, out):
    path = shared / "interchange" / name
    plan = open_any(path).plan
    first, _, *rest = plan.access_points
    plan = replace(plan, access_points=(replace(first, x_m=first.x_m + 2), *rest, AccessPoint("New", 5, 5)))
    api.export(with_floor(plan, 0, walls=(*plan.floors[0].walls[5:], *box(4, 4))), out)
    back = open_any(out).plan
    assert [each.name for each in back.access_points] == [each.name for each in plan.access_points]
    assert math.isclose(back.access_points[0].x_m, first.x_m + 2, abs_tol=1e-4)
    assert back.access_points[1:-1] == tuple(rest)
    assert built(back)[:-4] == built(plan)[5:]
    assert dangling(out) <= dangling(path)


def test_a_new_file_has_the_keys_and_types_of_real_ones(shared, design, out):
    """Neither real file has notes or alignment points, so those follow the keys that are read."""
    api.export(design, out)
    real = [{(key, type(value)) for key, value in leaves(shared / "interchange" / name)} for name in REAL_FILES]
    ours = {(key, type(value)) for key, value in leaves(out)}
    unseen = {key for key, _ in ours - real[0] - real[1] if not re.match(r"\.(notes|referencePoints)|.*noteIds", key)}
    assert not unseen
    for name in {name for name in members(out) if name in members(shared / "interchange" / REAL_FILES[0])} - {
        "version"
    }:
        kind = name.removesuffix(".json")
        examples = [each for file in REAL_FILES for each in as_list(records(shared / "interchange" / file, kind))]
        always = set.intersection(*map(set, examples)) - {"key", "legacyId"}  # Those name Ekahau's built-in records.
        assert all(always <= set(each) for each in as_list(records(out, kind))), kind


def built(plan):
    return [replace(each, material=plan.all_materials()[each.material].name) for each in plan.floors[0].walls]


def as_list(found):
    return found if isinstance(found, list) else [found]
