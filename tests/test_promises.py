"""What programs and saved files rely on. Add to these; never take away."""

import inspect
from pathlib import Path

import pytest

import planner
from planner import api
from tests.plans import friis_db

FORMAT_1 = Path(__file__).parent / "formats" / "format-1.plan.json"
ARGUMENTS = {
    "load": "path use option",
    "save": "plan path",
    "path_loss_map": "plan tx frequency_mhz model cell_m floor tx_floor",
    "plan_coverage": "plan model band cell_m",
    "suggest": "plan throughput_mbps signal_dbm coverage_percent margin_db second_signal_dbm count model band "
    "keep_existing time_limit_s seed effort curve use room_percent snr_db max_co_channel bands mounting into "
    "heights_m mesh_from mesh_floor backhaul",
    "calibrate": "plan survey models band frequency_mhz not_heard sensitivity_dbm",
    "export_map": "plan path map floor width_px height_px dpi",
    "export": "plan path",
}


@pytest.mark.parametrize("name", ARGUMENTS)
def test_public_calls_keep_their_arguments(name):
    assert name in planner.__all__
    promised = ARGUMENTS[name].split()
    assert [each for each in inspect.signature(getattr(planner, name)).parameters if each in promised] == promised


def test_a_file_of_format_1_opens_whole(tmp_path):
    plan = planner.load(FORMAT_1)
    ground, upper = plan.floors
    assert [area.kind for area in upper.areas] == ["slab-opening", "own-needs", "trees", "clutter", "no-mount"]
    assert (upper.areas[1].requirement.users, upper.areas[2].zone.height_m, upper.areas[3].zone.db_per_m) == (
        20,
        10,
        0.6,
    )
    assert (ground.underlay.size_px, len(ground.linework.segments()), ground.labels[0].text) == ((4, 2), 2, "Hall")
    assert (plan.access_points[1].antenna.pattern.cuts_db[0, 180], len(plan.survey.readings)) == (-18, 2)
    # A door of 4 dB, a wall of the plan's own 9 dB, and the saved exponent of 2.5.
    assert api.link(plan, (1, 2, 1.2), (11, 2), frequency_mhz=2437).path_loss_db == pytest.approx(
        friis_db(1) + 25 + 4 + 9
    )
    planner.save(plan, tmp_path / "again.json")
    assert planner.load(tmp_path / "again.json") == plan


def test_a_file_of_format_1_keeps_its_area_whatever_its_labels_say(tmp_path):
    (tmp_path / "old.json").write_text(FORMAT_1.read_text("utf-8").replace('"Hall"', '"Terrace"'), "utf-8")
    plan = planner.load(tmp_path / "old.json")
    assert plan.floors[0].labels[0].text == "Terrace"
    assert planner.plan_coverage(plan).area_m2 == pytest.approx(191.0)  # As the first release gives it.


def test_a_file_of_format_2_opens_whole(tmp_path):
    plan = planner.load(FORMAT_1.with_name("format-2.plan.json"))
    assert plan.floors[0].underlay.estimated
    assert (plan.floors[0].turn_deg, plan.floors[0].doubts[0].walls[0].length_m) == (90, 6)
    labels = [
        (each.text, each.kind, each.requirement and each.requirement.signal_dbm) for each in plan.floors[0].labels
    ]
    assert labels == [("Hall", None, None), ("", "outdoors", None), ("Boardroom", "room", -60)]
    assert (plan.brief, plan.survey.gain_db, [fit.band for fit in plan.prediction.fits]) == ("office", -10, [None, "5"])
    assert (plan.mounting.spacing_m, plan.requirement.room_percent, plan.requirement.max_co_channel) == (8, 85, 2)
    assert (plan.hardware.model, plan.hardware.mount, plan.hardware.radios[0].gain_dbi) == ("U6 In-Wall", "wall", 5)
    (unit,), (scan,), (cabinet,) = plan.access_points, plan.survey.scans, plan.floors[0].cabinets
    assert (unit.note, unit.photo[:4], plan.notes, cabinet.ports) == ("By the beam", b"\x89PNG", "Keys at the desk", 24)
    assert (plan.survey.radios[0].networks, scan.levels[0].at_least, plan.survey.network) == (("Ours",), True, "Ours")
    assert (plan.report.author, plan.report.prices[0].each, plan.survey.readings[0].scanned) == ("Me", 1.5, True)
    assert planner.plan_coverage(plan).area_m2 == pytest.approx(72, abs=0.1)
    planner.save(plan, tmp_path / "again.json")
    assert planner.load(tmp_path / "again.json") == plan


@pytest.mark.parametrize("version", [1, 2])
def test_a_file_from_before_options_opens_as_one(version):
    plan = planner.load(FORMAT_1.with_name(f"format-{version}.plan.json"))
    assert (plan.option, plan.other_options, plan.title) == ("Option 1", (), plan.name)


def test_a_file_of_format_3_opens_whole(tmp_path):
    plan = planner.load(FORMAT_1.with_name("format-3.plan.json"))
    assert (plan.floors[0].homography[2], plan.floors[0].labels[0].printed) == ((0.0001, 0, 1), "Hall")
    assert plan.survey.radios[0].on_stand
    floor = plan.floors[0]
    assert (floor.walls[0].drawn_as, floor.imported_walls) == ("solid black", floor.walls[:2])
    assert [each.kind for each in floor.areas] == ["indoors", "outdoors", "service", "clutter", "seats"]
    rack, seats = floor.areas[3:]
    assert (rack.zone.holds, rack.zone.knee_db, seats.seats.count, seats.level.back_m) == ("dense", 10, 12, 0.8)
    assert (floor.labels[0].ceiling_m, floor.labels[0].level.front_m, floor.neighbours[0].channel) == (2.8, 0.2, 11)
    assert (plan.requirement.heights_m, plan.mounting.pole_m, plan.mounting.tilt) == ((2,), 1, True)
    assert (plan.access_points[-1].backhaul, plan.report.viewpoint.turn_deg) == ("dedicated", 70)
    assert [(each.kind, len(each.outlines_m)) for each in floor.doubts[1:]] == [("indoors", 1), ("outdoors", 1)]
    assert (floor.imported_labels[0].text, len(floor.imported_areas), len(floor.imported_doubts)) == ("Hall", 1, 1)
    assert (floor.import_choices.wall_layers, floor.import_choices.material) == (("A-WALL",), "brick")
    assert (floor.ekahau_sheet.id, plan.ekahau_project[:2], plan.access_points[0].id) == ("f", b"PK", "a1")
    assert (plan.hidden_layers, plan.locked_layers) == (("labels",), ("picture",))
    cheap = planner.load(FORMAT_1.with_name("format-3.plan.json"), option=plan.report.compared_with)
    assert (cheap.option, cheap.access_points[0].x_m, cheap.floors[0].cabinets) == ("Cheap", 9, ())
    planner.save(plan, tmp_path / "again.json")
    assert planner.load(tmp_path / "again.json") == plan
