import os
import subprocess
import sys
from pathlib import Path

import pytest
from msgspec.structs import replace
from PySide6.QtGui import QImage

import planner
from planner.bundled import bundled_folder
from planner.cli.main import run
from planner.plan.building import Cabinet
from planner.plan.edits import with_floor
from planner.plan.network import AccessPoint, Radio
from tests.pdfs import page_texts
from tests.plans import friis_db, one_floor, sealed_rooms

SERVER = AccessPoint("AP 1", 2, 2)


def test_the_main_job(cli):
    imported = cli("import -o a.plan.json", bundled_folder("sample_plans") / "office.dxf")
    assert imported["metres_per_unit"] == 0.001
    assert imported["floors"][0]["bounds_m"] == pytest.approx([0, 0, 54, 30], abs=0.2)
    assert imported["floors"][0]["origin_m"] == [0, 0]
    found = cli("suggest a.plan.json -o b.plan.json --throughput 50 --band 5 --effort 0.1")
    assert 1 <= found["lower_bound"] <= len(found["access_points"])
    assert found["access_points"][0].keys() >= {"floor", "x_m", "y_m", "z_m", "eirp_dbm", "frequency_mhz"}
    assert cli("heatmap b.plan.json -o b.png")["coverage_percent"] == found["coverage_percent"] >= 95
    assert QImage("b.png").width() == 2000


def test_import_options(cli):
    drawing = bundled_folder("sample_plans") / "office.dxf"
    found = cli(
        "import -o a.json --scale 0.002 --layer A-GLAZ=ignore --layer-material A-WALL=brick --no-linework",
        drawing,
        drawing,
    )
    assert [floor["bounds_m"] for floor in found["floors"]] == [pytest.approx([0, 0, 108, 60], abs=0.5)] * 2
    floor = planner.load("a.json").floors[1]
    assert ({wall.material for wall in floor.walls if wall.kind != "door"}, floor.linework) == ({"brick"}, None)
    assert "ends in .plan.json" in cli("import -o copy.dxf", drawing, status=2)
    assert "--parts" in cli("import -o a.json --parts one", drawing, status=2)


def test_link(cli):
    found = cli("link rooms.json --from=-4,3,1.2 --to=4,3 --frequency 5180")
    assert (found["distance_m"], found["path_loss_db"]) == pytest.approx((8, friis_db(8, 5180) + 6.9))
    expected = {
        "kind": "wall",
        "material": "heavy-wall",
        "angle_deg": pytest.approx(0, abs=1e-4),
        "loss_db": pytest.approx(6.9),
    }
    assert [{key: each[key] for key in expected} for each in found["crossings"]] == [expected]


def test_models_and_loss(cli):
    listed = cli("models")["models"]
    assert [each["id"] for each in listed[:3]] == ["multi-wall", "keenan-motley", "cheung-sau-murch"]
    assert (len(listed), listed[0]["parameters"][0]["name"]) == (22, "n")
    found = cli("loss multi-wall --distance 10 --set n=3 --walls light-wall,light-wall --floors 2")
    assert found["path_loss_db"] == pytest.approx(friis_db(1) + 30 + 6.8 + 33.52, abs=0.01)
    assert "frequency 150 to 1,500 MHz" in cli("loss okumura-hata --distance 2000")["warnings"][0]
    assert "no parameter 'q'" in cli("loss young --distance 5 --set q=1", status=2)
    assert "distance_m" in cli("loss young --distance -5", status=2)


def test_calibrate_and_fading(cli):
    samples = bundled_folder("sample_plans")
    found = cli(
        "calibrate -o fit.json --sigma-margin --plan",
        samples / "office.plan.json",
        samples / "office-survey-synthetic.csv",
    )
    best, plan = found["models"][0], planner.load("fit.json")
    assert (best["id"], plan.prediction.model, plan.requirement.margin_db) == (
        "dominant-path",
        "dominant-path",
        best["sigma_db"],
    )
    # The survey was made with 4 dB of independent noise, which neither a fit nor a correction can remove.
    assert (found["corrected_cv_rmse_db"], best["cv_rmse_db"]) == pytest.approx((4, 4), abs=0.2)
    assert best["before"]["rmse_db"] > 6
    assert cli("calibrate fit.json --model dominant-path")["models"][0]["parameters"] == pytest.approx(
        best["parameters"]
    )
    assert "--plan" in cli("calibrate", samples / "office-survey-synthetic.csv", status=2)
    assert cli("fading", samples / "walk-synthetic.csv")["exponent"] == pytest.approx(2.8, abs=0.5)


def test_report_and_export(cli):
    cli("suggest rooms.json -o b.json")
    assert cli("report b.json -o b.pdf --client Acme --maps snr --no-bound")["files"] == ["b.pdf"]
    cli("export b.json -o b.zip")
    assert cli("import b.zip -o c.json")["floors"][0]["access_points"] == 3
    cli("export b.json -o b.dxf")
    Path("plan.dxf").write_bytes((bundled_folder("sample_plans") / "office.dxf").read_bytes())
    assert "would overwrite" in cli("export plan.dxf -o plan.dxf", status=2)


def test_presets_confidence_and_channels(cli):
    found = cli(
        "suggest rooms.json -o b.json --preset voice --confidence 95 --client phone --band 5 --country eu --curve "
        "--spacing 1"
    )
    assert (len(found["access_points"]), found["curve"][-1]) == (6, {"access_points": 7, "coverage_percent": 100})
    # 5 dB more gain and 2 dB more power than the surveys had, and Multi-Wall's own 0.3 dB and 8.3 dB.
    assert planner.load("b.json").requirement.margin_db == pytest.approx(5 + 2 + 0.3 + 1.645 * 8.3, abs=0.01)
    assigned = cli("channels b.json -o c.json --dfs")
    assert (assigned["mean_overlap"], {each["width_mhz"] for each in assigned["access_points"]}) == (0, {80})
    assert "no 160 MHz channel at 5 GHz without DFS" in cli("channels b.json -o c.json --width 160", status=2)


def test_a_requirement_that_is_not_met_gives_status_1_and_the_best_plan(cli):
    assert cli("suggest rooms.json -o b.json --count 2", status=1)["coverage_percent"] == pytest.approx(200 / 3)
    assert cli("heatmap b.json -o b.png --map meets")["met"] is False


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("heatmap absent.json -o a.png", "absent.json: no such file"),
        ("heatmap served.json -o nowhere/a.png", f"nowhere{os.sep}a.png: the folder"),
        ("heatmap served.json -o a.doc", "a.doc"),
        ("heatmap served.json -o a.png --floor 2", "served.json: there is no floor 2"),
        ("heatmap served.json -o a.png --cell nan", "cell_m"),
        ("heatmap served.json -o a.png --map pretty", "unknown map"),
        ("heatmap rooms.json", "--output"),
        ("link rooms.json --from=1 --to=2,2", "--from"),
        ("link rooms.json --from=1,inf --to=2,2", "y_m"),
        ("suggest rooms.json -o b.json --coverage 120", "coverage_percent"),
        ("suggest rooms.json -o b.json --band 3", "unknown band"),
        ("sugest rooms.json", "sugest"),
    ],
)
def test_bad_input_gives_status_2_and_one_line(cli, line, words):
    planner.save(replace(sealed_rooms(3), access_points=(SERVER,)), "served.json")
    assert words in cli(line, status=2)


@pytest.mark.parametrize("command", ["heatmap -o a.png", "report -o a.pdf", "channels -o a.json", "export -o a.csv"])
def test_a_plan_with_no_access_points_is_refused(cli, command):
    assert "rooms.json: the plan has no access points" in cli(command, "rooms.json", status=2)
    assert not Path(command.split()[-1]).exists()


@pytest.mark.parametrize("command", ["heatmap -o a.png", "report -o a.pdf", "channels -o a.json"])
def test_a_band_with_no_radios_is_refused(cli, command):
    planner.save(replace(sealed_rooms(3), access_points=(SERVER,)), "served.json")
    assert "served.json: no access point has a 6 GHz radio" in cli(command, "served.json", "--band", 6, status=2)


@pytest.mark.parametrize("command", ["heatmap -o a.png", "report -o a.pdf", "suggest -o a.json"])
def test_a_plan_with_no_walls_or_area_is_refused(cli, command):
    planner.save(replace(one_floor(), access_points=(SERVER,)), "bare.json")
    assert "bare.json: there is no area to cover" in cli(command, "bare.json", status=2)


def test_plain_output_is_for_people(cli, capsys):
    assert run(["suggest", "rooms.json", "-o", "b.json"]) == 0
    assert "3 access points" in capsys.readouterr().out


def test_help_loads_no_heavy_library():
    code = "import sys; from planner.cli.main import run; run(['--help']); "
    code += "print({'numpy', 'PySide6'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).endswith("set()\n")


def test_a_brief_comes_before_every_other_option(cli, tmp_path):
    assert (
        "No design brief: 2.4 GHz at 20 dBm EIRP, Laptop (0 dB)" in cli("suggest rooms.json -o a.json")["assumptions"]
    )
    found = cli("suggest rooms.json -o b.json --use office --margin 3 --hardware u7-pro")
    assert {(e["eirp_dbm"], e["frequency_mhz"] > 5000, e["model"]) for e in found["access_points"]} == {
        (18, True, "U7 Pro")
    }
    assert (planner.load("b.json").requirement.margin_db, planner.load("b.json").requirement.signal_dbm) == (3, -72)
    (tmp_path / "aps.csv").write_text("ap,x,y,frequency,power\nA,1,1,2412,\nB,8,1,2412,23\n")
    imported = cli("import rooms.json -o c.json --use office --country uk --access-points aps.csv")
    assert [each.radios[0].eirp_dbm for each in planner.load("c.json").access_points] == [18, 23]
    assert imported["warnings"][-1] == "B: the EIRP at 2.4 GHz is over the legal 20 dBm (United Kingdom)."
    assert "use one of home, office" in cli("import rooms.json -o c.json --use shop", status=2)
    assert "planner hardware" in cli("suggest rooms.json -o c.json --hardware U99", status=2)
    assert "Wi-Fi 7" in [each["model"] for each in cli("hardware")["hardware"]]


def test_rules_check_and_powers(cli, tmp_path):
    found = cli(
        "suggest rooms.json -o a.json --coverage 50 --rooms 90 --mount wall --tolerance 0.3 --snr 20 --also-band 5"
    )
    assert ([each["mount"] for each in found["access_points"]], found["tolerance_percent"]) == (["wall"] * 3, 100)
    assert (found["costs"], len(found["criteria"])) == ({"rules": 0, "tolerance": 0}, 4)
    assert cli("check a.json")["findings"] == []
    assert "places" in cli("suggest rooms.json -o a.json --places attic", status=2)
    (tmp_path / "aps.csv").write_text("ap,x,y\nA,3,3\nB,4,3\n")
    cli("import rooms.json -o b.json --access-points aps.csv")
    close = next(each for each in cli("check b.json")["findings"] if each["kind"] == "too-close")
    assert (close["access_points"], close["x_m"]) == (["A", "B"], 3)
    loud = planner.load("a.json")
    loud = replace(loud, access_points=tuple(replace(e, radios=(Radio(eirp_dbm=25),)) for e in loud.access_points))
    planner.save(loud, "c.json")
    assert {each["eirp_dbm"] for each in cli("channels c.json -o c.json --country EU --powers")["access_points"]} == {
        20
    }


def test_scans_are_listed_added_and_mapped_with_no_access_point(cli, stand_ins):
    stand_ins.stand_at((3, 3), [("10:00:00:00:01:00", "Ours", 2412, (4, 3), 20)])
    assert cli("scan --scans 1")["heard"][0]["signal_dbm"] == -27  # 17 dBm less Friis over 1.64 m.
    assert cli("scan rooms.json --at 3,3 --scans 1 -o walked.json")["next_m"][0] > 6
    assert cli("heatmap walked.json --map measured -o m.png")["files"] == ["m.png"]
    assert "no measurements" in cli("heatmap rooms.json --map measured -o m.png", status=2)
    assert "--at" in cli("scan rooms.json", status=2)


def test_where_chooses_among_a_tables_places_and_a_stand_moves(cli, stand_ins):
    planner.save(sealed_rooms(2, access_points=(SERVER,)), "one.json")
    Path("places.csv").write_text("X (m);Y (m)\n3,5;3\n3,5;3\n8;2\n")
    found = cli("where one.json --count 3 --among places.csv")
    assert sorted((each["floor"], each["x_m"], each["y_m"]) for each in found["places"]) == [(0, 3.5, 3), (0, 8, 2)]
    assert found["warnings"] == ["There are only 2 places to choose from."]
    assert sorted(each["stop"] for each in cli("where one.json --count 4")["places"]) == [1, 2, 3, 4]
    assert "no access point" in cli("where rooms.json", status=2)
    stand_ins.stand_at((3, 3), [("10:00:00:00:01:00", "Ours", 2412, (4, 3), 20)])
    cli("scan one.json --at 3,3 --scans 1 -o one.json --stand-at 4,3 --stand", "AP 1")
    assert [(each.x_m, each.y_m) for each in planner.load("one.json").survey.sources] == [(4, 3)]


def test_control_characters_never_reach_the_terminal(cli, capsys):
    odd = "\x1b[31m\x9b\x07red"
    planner.save(sealed_rooms(1, access_points=(AccessPoint(odd, 3.0, 3.0), AccessPoint(odd, 9000.0, 3.0))), "odd.json")
    assert [run(["channels", name, "-o", "out.json"]) for name in ("odd.json", f"{odd}.json")] == [0, 2]
    said = "".join(capsys.readouterr())
    assert (said.count("red") >= 4, set(said) & set("\x1b\x9b\x07")) == (True, set())


def test_the_bill_and_the_reports_sections(cli):
    plan = sealed_rooms(1, access_points=(AccessPoint("A", 4.0, 3.0, maker="=Acme", model="X"),))
    planner.save(with_floor(plan, 0, cabinets=(Cabinet("C", (1.0, 1.0)),)), "a.json")
    found = cli("bill a.json -o a.csv")
    assert (found["cables"][0]["length_m"], found["cabinets"]) == (10, [{"name": "C", "ports": 1, "poe_w": 30}])
    assert "'=Acme X,'=Acme,X,1,,,," in Path("a.csv").read_text("utf-8-sig").splitlines()
    cli("report a.json -o a.pdf --sections cover --author Me --maps walls")
    assert [words in page for words, page in zip(("By Me", "Walls crossed"), page_texts("a.pdf"), strict=True)] == [
        1,
        1,
    ]
    assert "unknown section 'covers'" in cli("report a.json -o a.pdf --sections covers", status=2)
