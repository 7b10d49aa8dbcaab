import json
import zipfile
import zlib

import jsonschema
import numpy as np
import pytest
from msgspec.structs import replace
from PIL import Image

import planner
from planner import api
from planner.bundled import sample_path
from planner.coverage.predictor import pattern_db
from planner.formats.antenna_files import read_pattern
from planner.formats.archives import Archive
from planner.formats.ekahau.records import AntennaType, records
from planner.formats.opening import open_any
from planner.formats.orientation import as_stored, to_fit
from planner.plan.building import Area, Zone
from planner.plan.catalogue import as_product, catalogue
from planner.plan.edits import with_prediction
from planner.plan.floor_edits import shift_floor
from planner.plan.network import AccessPoint, Antenna, Requirement
from planner.render.underlay import decoded, encoded, image_of
from tests.flats import as_bytes
from tests.plans import box, one_floor, rectangle

pytestmark = pytest.mark.usefixtures("qapp")


PNG = encoded(image_of(np.zeros((2, 2, 3), np.uint8)))


def zipped(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content if isinstance(content, bytes) else json.dumps(content))
    return path


def at(x, y, floor="low"):
    return {"floorPlanId": floor, "coord": {"x": x, "y": y}}


def esx(path, wall_type, segment, radio, **more):
    """Two floors of 400 × 200 units at 5 cm. The upper is drawn 20 units to the right."""
    records = {
        "floorPlans": [
            {"id": each, "name": each, "width": 400, "height": 200, "metersPerUnit": 0.05} for each in ("high", "low")
        ],
        "buildingFloors": [
            {"floorPlanId": each, "floorNumber": n, "height": 3.5, "thickness": 0.4, "floorTypeId": "slab"}
            for n, each in enumerate(("low", "high"))
        ],
        "floorTypes": [{"id": "slab", "attenuationPerMeter": 30}],
        "referencePoints": [{"projections": [at(10, 10), at(30, 10, "high")]}],
        "wallPoints": [{"id": "p", "location": at(100, 0)}, {"id": "q", "location": at(100, 150)}],
        "wallTypes": [{"id": "brick", "name": "4) Wall, Brick", "thickness": 0.3, **wall_type}],
        "wallSegments": [
            {"wallTypeId": "brick", **segment},
            {"wallTypeId": "brick", "status": "DELETED", **segment},
            {"point1Id": "gone"},
        ],
        "accessPoints": [{"id": "a", "name": "=A", "location": at(60, 40, "high")}, {"id": "b", "name": "In the box"}],
        "antennaTypes": [{"id": "t", "maxGain": 3.5, "frequencyBand": "FIVE"}],
        "simulatedRadios": [
            {
                "accessPointId": "a",
                "antennaTypeId": "t",
                "transmitPower": 14,
                "technology": "AC",
                "antennaHeight": 2.4,
                **radio,
            },
            {"accessPointId": "a", "radioTechnology": "BLUETOOTH"},
        ],
    }
    return zipped(path, {f"{name}.json": {name: each} for name, each in (records | more).items()} | {"image-p": PNG})


PER_METRE = {"propagationProperties": [{"band": band, "attenuationFactor": 33.33} for band in ("SIX", "TWO", "FIVE")]}


@pytest.mark.parametrize(
    "layout",
    [
        ({"totalAttenuation": 10}, {"point1Id": "p", "point2Id": "q"}, {"channel": [44, 48]}),
        (PER_METRE, {"point1Id": "p", "point2Id": "q"}, {"channel": [44, 48]}),
        (PER_METRE, {"wallPoints": ["p", "q"]}, {"channelByCenterFrequencyDefinedNarrowChannels": [5220, 5240]}),
    ],
)
def test_each_ekahau_layout_gives_the_same_plan(tmp_path, layout):
    imported = open_any(esx(tmp_path / "a.esx", *layout))
    plan = imported.plan
    ((wall,), _), (access_point,) = (floor.walls for floor in plan.floors), plan.access_points
    assert (wall.start_m, wall.end_m) == ((5, 10), (5, 2.5))
    assert (access_point.x_m, access_point.y_m, access_point.z_m, access_point.floor) == (2, 8, 2.4, 1)
    assert [(r.band, r.standard, r.channel, r.width_mhz, r.eirp_dbm) for r in access_point.radios] == [
        ("5", "ac", 44, 40, 17.5)
    ]
    assert [each.loss_db for each in api.link(plan, (0, 5, 1), (6, 5, 0.1), to_floor=1).crossings] == pytest.approx(
        [10, 12]
    )
    for skipped in ("walls whose ends are missing (1)", "not placed (1)", "not Wi-Fi (1)"):
        assert skipped in imported.warnings[0]


def cut(gains_dbi, alignment_deg=0):
    gains = [{"angle": 360 * n / len(gains_dbi), "gain": each} for n, each in enumerate(gains_dbi)]
    return {"alignmentAngle": alignment_deg, "gains": gains}


def criterion(kind, value, limit=None, band=""):
    return {"type": kind, "value": value, "additionalLimit": limit, "frequencyBand": band}


def annotated_esx(path):
    unit = {"id": "a", "name": "Stage", "vendor": "Cisco", "model": "C9120i 2.4GHz + 5GHz", "noteIds": ["n"]}
    voice = [
        criterion("SIGNAL_STRENGTH", -70),
        criterion("SIGNAL_STRENGTH", -65, band="FIVE"),
        criterion("SECONDARY_SIGNAL_STRENGTH", -75),
        criterion("CHANNEL_OVERLAP", 2, -80),
        criterion("PING_RTT", 500),
    ]
    corners = [{"x": 0, "y": 0}, {"x": 100, "y": 0}, {"x": 0, "y": 100}]
    # From straight up, in steps of 30°: strongest at 120° and 240°, which are both 30° below the horizon.
    down = cut([-20, -15, -8, 2, 6, 0, -10, 0, 6, 2, -8, -15], 270)
    return esx(
        path,
        PER_METRE,
        {"point1Id": "p", "point2Id": "q"},
        {"channel": [44], "antennaHeight": 9, "antennaMounting": "CEILING"},
        accessPoints=[unit | {"location": at(60, 40)}],
        antennaTypes=[{"id": "t", "frequencyBand": "FIVE", "hplane": cut([2, 2]), "eplane": down}],
        notes=[{"id": "n", "text": "Needs a lift", "imageIds": ["p"]}, {"id": "m", "text": "Asbestos"}],
        pictureNotes=[{"noteIds": ["m"], "location": at(20, 100)}],
        project={"customer": "The theatre"},
        requirements=[
            {"id": "v", "name": "Voice", "isDefault": True, "criteria": voice},
            {"id": "d", "name": "Data", "criteria": [criterion("SIGNAL_TO_NOISE_RATIO", 20)]},
        ],
        areas=[{"floorPlanId": "low", "area": corners, "requirementId": "d"}],
    )


def test_ekahau_models_notes_profiles_and_patterns_are_kept_and_changes_are_told(tmp_path):
    imported = open_any(annotated_esx(tmp_path / "a.esx"))
    plan, said = imported.plan, " ".join(imported.warnings)
    (stage,) = plan.access_points
    assert (stage.maker, stage.model, stage.note, stage.photo) == ("Cisco", "C9120AXI", "Needs a lift", PNG)
    assert (plan.client_name, plan.notes) == ("The theatre", "low, at 1.0, 5.0 m: Asbestos")
    assert plan.requirement == Requirement(0, -65, 95, 0, -75, max_co_channel=1, co_channel_dbm=-80)
    assert plan.floors[0].areas[1].requirement == Requirement(0, margin_db=0, snr_db=20)
    assert ["Stage from 9 to 3.5 m" in said, "'Voice': round-trip time" in said] == [True, True]
    dips = np.radians([30, 0, -30])
    assert stage.radios[0].eirp_dbm + pattern_db(stage.antenna, 0 * dips, np.cos(dips), -np.sin(dips)) == pytest.approx(
        [14 + 6, 14 + 2, 14 - 8]
    )


def test_a_wall_antenna_on_the_ceiling_faces_down(tmp_path):
    panel = {"id": "t", "directional": True, "defaultMounting": "WALL", "maxGain": 6}
    for mounting, expected in (("WALL", ("wall", 0)), ("CEILING", ("ceiling", 90))):
        path = esx(tmp_path / "a.esx", {}, {}, {"channel": [44], "antennaMounting": mounting}, antennaTypes=[panel])
        (found,) = planner.load(path).access_points
        assert (found.mount, found.antenna.tilt_deg) == expected


def test_a_real_antenna_with_no_stated_gain_takes_the_larger_peak(shared):
    kinds = records(Archive(shared / "interchange" / "no-walls-ekahau-10.3.esx"), "antennaTypes", AntennaType)
    peaks_dbi = {each.name: each.peak_gain_dbi for each in kinds}
    assert (peaks_dbi["Cisco C9120 BLE"], peaks_dbi["Cisco AP2802 BLE"]) == (3.14, -1.53)  # Vertical, and horizontal.


def test_openintent_gets_the_catalogues_names_and_the_materials_of_areas(tmp_path):
    unit = as_product(AccessPoint("A", 2.0, 2.0), catalogue()["Ubiquiti U6 Pro"])
    shelves = Area("clutter", rectangle(1, 1, 5, 5), "Shelves", zone=Zone(2.0, db_per_m=1.5))
    planner.export(one_floor(*box(9, 9), areas=[shelves], access_points=(unit,)), tmp_path / "a.zip")
    with zipfile.ZipFile(tmp_path / "a.zip") as archive:
        text = archive.read("openintent.json").decode()
    written = json.loads(text)
    assert [written["accesspoints"][0][key] for key in ("manufacturer", "model")] == ["ubiquiti", "u6-pro"]
    assert written["area_materials"] == [
        {"name": "Shelves", "rf_properties": {"attenuation_per_m": 1.5}, "top_height": 2}
    ]
    assert "bottom_height" not in text
    again = planner.load(tmp_path / "a.zip")
    assert (again.access_points, again.floors[0].areas) == ((unit,), (shelves,))


def test_a_picture_past_the_limit_is_named_wherever_it_lies(tmp_path):
    header = b"IHDR" + (60_000).to_bytes(4) * 2 + PNG[24:29]
    huge = PNG[:12] + header + zlib.crc32(header).to_bytes(4) + PNG[33:]
    floor = {"id": "f", "name": "Hall", "width": 400, "height": 200, "metersPerUnit": 0.05, "imageId": "i"}
    imported = open_any(zipped(tmp_path / "a.esx", {"floorPlans.json": {"floorPlans": [floor]}, "image-i": huge}))
    planner.save(imported.plan, tmp_path / "a.plan.json")
    for each in (imported, open_any(tmp_path / "a.plan.json")):
        assert each.warnings[0] == "The picture of Hall is not shown: it is past the limit of 200 million pixels."


def test_the_hospital_arrives_whole_and_lies_on_its_picture(shared):
    plan = planner.load(shared / "interchange" / "hospital-ekahau-10.4.esx")
    floor = plan.floors[0]
    assert (len(floor.walls), len(plan.access_points)) == (834, 65)
    assert (floor.underlay.width_m, floor.underlay.depth_m) == pytest.approx((84.0, 59.3), abs=0.05)
    picture, per_m = decoded(floor.underlay.image), floor.underlay.size_px[0] / floor.underlay.width_m

    def darkness(shift_m):
        middles = (wall.point_at(wall.length_m / 2) for wall in floor.walls)
        return np.mean(
            [
                255 - picture.pixelColor(int((x + shift_m) * per_m), int((59.306 - y + shift_m) * per_m)).lightness()
                for x, y in middles
            ]
        )

    assert darkness(0) > 1.5 * darkness(0.6)
    assert planner.suggest(with_prediction(plan, cell_m=1.0), effort=0.05).met
    assert "no walls" in open_any(shared / "interchange" / "no-walls-ekahau-10.3.esx").warnings[-1]


def described(plan):
    materials = plan.all_materials()
    return [
        [
            (
                *np.round([*w.start_m, *w.end_m], 3),
                w.kind,
                materials[w.material].name,
                materials[w.material].loss_db(5180),
                w.thickness_m,
                w.height_m,
            )
            for wall in floor.walls
            for w in wall.stretches()
        ]
        for floor in plan.floors
    ]


@pytest.mark.parametrize("name", ["office", "laboratory"])
def test_an_openintent_round_trip_keeps_walls_materials_and_access_points(tmp_path, name):
    plan = shift_floor(planner.load(sample_path(name)), 0, (-70.5, 1300.25))
    plan = replace(
        plan,
        access_points=(
            replace(plan.access_points[0], antenna=Antenna("sector", 120.0, 10.0, 90.0)),
            *plan.access_points[1:],
        ),
    )
    planner.export(plan, tmp_path / "a.zip")
    again = planner.load(tmp_path / "a.zip")
    assert (described(again), again.access_points) == (described(plan), plan.access_points)
    assert max(decoded(again.floors[0].underlay.image).size().toTuple()) == 4000


def test_exports_validate_against_the_schema_and_its_example_opens(shared, tmp_path):
    folder = shared / "interchange"
    schema = json.loads((folder / "openintent-2.0.1.schema.json").read_text())
    for source in (sample_path("park"), sample_path("laboratory"), folder / "hospital-ekahau-10.4.esx"):
        planner.export(planner.load(source), tmp_path / "a.zip")
        with zipfile.ZipFile(tmp_path / "a.zip") as archive:
            jsonschema.validate(json.loads(archive.read("openintent.json")), schema)
    example = (folder / "openintent-2.0.1-example.json").read_bytes()
    plan = planner.load(zipped(tmp_path / "b.zip", {"openIntent_x.json": example}))
    assert len(plan.access_points) == len(json.loads(example)["accesspoints"])


def test_openintent_as_others_write_it_and_a_path_that_leads_outside(tmp_path):
    (tmp_path / "secret.png").write_bytes(b"not for the plan")
    corners = [(0, 0), (10, 0), (10, 0), (10, 5)]
    area = [
        {"coordinate_xyz": {"x": x * k, "y": y * k, "unit": unit}}
        for x, y in corners
        for k, unit in ((20, "pixels"), (1, "meters"))
    ]
    floor = {
        "name": "One",
        "map_uri": f"file://../{tmp_path.name}/secret.png",
        "dimensions": [
            {"width": 400, "length": 200, "unit": "pixels"},
            {"width": 65.6168, "length": 32.8084, "unit": "feet"},
        ],
        "wall_segments": [
            {"wall_type": name, "start_point": {"x": 100, "y": 0}, "end_point": {"x": 100, "y": 200}}
            for name in ("Own", "Door (Metal)")
        ],
        "coverage_areas": [{"area": {"coordinates": area}}],
    }
    radio = {
        "id": 0,
        "radio_function": "CLIENT_ACCESS",
        "band": "FREQ_5GHZ",
        "channel": 36,
        "transmit_power": 11,
        "mimo_chains": 4,
    }
    access_point = {"name": "A", "coordinate_xyz": {"x": 40, "y": 60, "unit": "pixels"}, "dot11_radios": [radio]}
    access_point["orientation"] = {"rotation": 10}
    access_point["antennas"] = [{"antenna_type": "DIRECTIONAL", "orientation": {"rotation": 250, "tilt": -20}}]
    material = {"name": "Own", "thickness_m": 0.2, "rf_properties": {"attenuation_per_m": 40}}
    imported = open_any(
        zipped(
            tmp_path / "a.zip",
            {"x/any.json": {"floorplans": [floor], "accesspoints": [access_point], "wall_materials": [material]}},
        )
    )
    plan = imported.plan
    assert [each.loss_db for each in api.link(plan, (0, 5), (9, 5)).crossings] == pytest.approx([8, 13])
    assert (plan.access_points[0].x_m, plan.access_points[0].radios[0].eirp_dbm) == (2, 17.02)
    assert (plan.floors[0].areas[0].outline_m, plan.floors[0].underlay) == (((0, 0), (10, 0), (10, 5)), None)
    assert plan.access_points[0].antenna == Antenna("sector", 250, 20)
    assert any("no antenna gain were given 0 dBi" in each for each in imported.warnings)
    assert "pictures that are not in the archive (1)" in imported.warnings[0]


def test_archives_past_the_limit_or_of_another_kind_are_refused(tmp_path, monkeypatch):
    with pytest.raises(planner.InputError, match=r"a\.esx: it has no floor plans"):
        planner.load(zipped(tmp_path / "a.esx", {"readme.txt": b"hello"}))
    monkeypatch.setattr("planner.formats.archives.MAX_MEMBER_BYTES", 10**6)
    with pytest.raises(planner.InputError, match="past the limit"):
        planner.load(zipped(tmp_path / "a.zip", {"a.json": b" " * (10**6 + 1)}))


def parabola_db(angles_deg, centre_deg, beamwidth_deg):
    return np.minimum(12 * (((angles_deg - centre_deg + 180) % 360 - 180) / beamwidth_deg) ** 2, 25)


@pytest.mark.parametrize("form", ["msi", "ant"])
def test_a_pattern_points_where_its_file_says(tmp_path, form):
    angles = np.arange(360)
    around, down = parabola_db(angles, 5, 80), parabola_db(angles, 10, 20)  # 5° to the right, and 10° down.
    if form == "msi":
        cuts = (
            f"{name} 360\n" + "".join(f"{a}\t{v:.2f}\n" for a, v in enumerate(cut))
            for name, cut in (("HORIZONTAL", around), ("VERTICAL", down))
        )
        (tmp_path / "a.msi").write_text(
            "NAME Panel\nGAIN 10\n" + "".join(cuts).replace(".", ","), "utf-8-sig", newline="\r\n"
        )
    else:
        (tmp_path / "a.ant").write_text("\n".join(f"{-v:.2f}" for v in [*around, *np.roll(down, 90)][:719]), "utf-16")
    pattern, _ = read_pattern(tmp_path / f"a.{form}")
    bearing, dip = np.radians([90, 135, 55, 90, 270]), np.radians([10, 10, 10, 0, 0])
    found = pattern_db(Antenna("pattern", 90.0, pattern=pattern), np.sin(bearing), np.cos(bearing), -np.tan(dip))
    assert found == pytest.approx([-0.05, -3, -3, -3.05, -25], abs=0.02)
    assert form == "ant" or pattern.gain_dbi == 12.15
    (tmp_path / f"a.{form}").write_bytes((tmp_path / f"a.{form}").read_bytes()[:3000])
    with pytest.raises(planner.InputError, match=f"a.{form}"):
        read_pattern(tmp_path / f"a.{form}")


def test_real_patterns(shared):
    found = {
        path.stem: read_pattern(path)
        for path in (shared / "interchange" / "antennas").glob("*.[ma]*")
        if path.suffix != ".md"
    }
    assert (len(found), found["SV460-SF2SNM_0920_00T"][0].gain_dbi) == (5, 17.15)
    assert "11.5 dB, not 0" in found["Linki_Larga_Sector_5GHz"][1][0]


@pytest.mark.parametrize("kind", ["JPEG", "PNG"])
def test_a_cameras_turn_is_dropped_where_the_walls_were_drawn_without_it(kind):
    stored, exif = Image.new("L", (40, 20), "white"), Image.Exif()
    stored.paste(0, (0, 0, 8, 8))
    exif[0x0112] = 6
    photo = as_bytes(stored, kind, exif=exif)
    for data in (as_stored(photo), to_fit(photo, 400, 200)):
        shown = decoded(data)
        assert (shown.width(), shown.height(), shown.pixelColor(2, 2).lightness() < 30) == (40, 20, True)
    assert to_fit(photo, 200, 400) == photo


def test_a_real_ekahau_photo_has_the_shape_of_its_floor(shared):
    for floor in planner.load(shared / "interchange" / "no-walls-ekahau-10.3.esx").floors:
        shown = decoded(floor.underlay.image)
        assert shown.width() / shown.height() == pytest.approx(floor.underlay.width_m / floor.underlay.depth_m, 0.01)
