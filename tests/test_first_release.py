"""A program written against the reference page of the first release, commit 76905c0. It passes there too."""

import json
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import typer.main

import planner
from planner.cli.main import app, run

SAVED = Path(__file__).parent / "formats" / "format-1.plan.json"
OPTIONS = {
    "window": "sample",
    "import": "access-points antenna column crop floor-map json layer layer-material linework material no-linework "
    "output parts positions scale unit wall-layers whole-sheet",
    "link": "floor frequency from json model to to-floor",
    "heatmap": "all-floors antenna band cell dpi floor height json map model output width",
    "suggest": "band client confidence count country coverage curve dfs effort json keep-existing margin model no-dfs "
    "output preset second-signal seed signal throughput time-limit user-rate users",
    "channels": "band country dfs json no-dfs output width",
    "calibrate": "ap-map band column corrected floor-map frequency json model not-heard output plan positions "
    "sensitivity sigma-margin",
    "fading": "column frequency json window",
    "report": "band bound client json maps model no-bound output paper title",
    "export": "json output",
    "models": "json",
    "loss": "distance floors frequency json set walls",
}
# A key with a dot is one of each entry in a list.
KEYS = {
    "import walls.csv -o new.json": "metres_per_unit warnings floors.name floors.walls floors.access_points "
    "floors.origin_m floors.bounds_m",
    "link old.json --from=1,2 --to=11,2,1.5": "distance_m path_loss_db crossings.kind crossings.material "
    "crossings.angle_deg crossings.loss_db",
    "heatmap old.json -o a.png --width 500": "coverage_percent area_m2 met files",
    "suggest walls.csv -o new.json --signal -60 --curve --effort 0.05": "coverage_percent met lower_bound explanation "
    "curve access_points.floor access_points.x_m access_points.y_m access_points.z_m access_points.eirp_dbm "
    "access_points.frequency_mhz",
    "channels old.json -o new.json": "mean_overlap access_points",
    "calibrate walk.csv --model log-distance --frequency 2437": "models.id models.parameters models.rmse_db "
    "models.cv_rmse_db",
    "fading walk.csv": "exponent shadowing fast_fading",
    "report old.json -o a.pdf --no-bound --maps signal": "files",
    **{f"export old.json -o new.{ending}": "files" for ending in ("csv", "dxf", "zip", "json")},
    "models": "models.id models.name models.parameters",
    "loss multi-wall --distance 10": "path_loss_db",
}
MAPS = (
    "signal path-loss throughput shared-throughput requirement walls snr sinr best-server second-signal "
    "channel-overlap phy-rate probability residuals"
)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch, qapp):
    monkeypatch.chdir(tmp_path)
    shutil.copy(SAVED, "old.json")
    shutil.copy(Path(__file__).parents[1] / "sample_plans" / "walk-synthetic.csv", "walk.csv")
    Path("walls.csv").write_text("x1_m,y1_m,x2_m,y2_m\n0,0,9,0\n9,0,9,6\n9,6,0,6\n0,6,0,0\n4,0,4,6\n")


def test_every_option_is_still_there():
    commands = typer.main.get_command(app).commands
    for name, options in OPTIONS.items():
        known = {flag for each in commands[name].params for flag in (*each.opts, *each.secondary_opts)}
        assert {f"--{each}" for each in options.split()} <= known


@pytest.mark.parametrize("line", KEYS)
def test_every_command_gives_its_keys(line, capsys):
    assert run([*line.split(), "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    for key, _, inner in (each.partition(".") for each in KEYS[line].split()):
        assert key in answer
        assert not inner or {inner in entry for entry in answer[key]} == {True}
    assert all(Path(each).stat().st_size for each in answer.get("files", ()))


def test_the_exit_statuses(capsys):
    assert run(["suggest", "walls.csv", "-o", "best.json", "--signal", "-5", "--effort", "0.05"]) == 1
    assert Path("best.json").exists()
    capsys.readouterr()
    assert run(["heatmap", "absent.json", "-o", "a.png"]) == 2
    assert ["absent.json" in line for line in capsys.readouterr().err.splitlines()] == [True]


def test_the_library():
    plan, steps = planner.load("walls.csv"), []
    found = planner.suggest(plan, throughput_mbps=50, band="5", curve=True, progress=lambda *step: steps.append(step))
    assert (found.met, found.lower_bound, bool(found.curve), bool(steps)) == (True, 1, True, True)
    assert [(0 < each.x_m < 9, 0 < each.y_m < 6) for each in found.plan.access_points] == [(True, True)]
    verdict = planner.plan_coverage(found.plan, model="multi-wall", band="5", cell_m=0.25)
    assert (verdict.met, verdict.coverage_percent, round(verdict.area_m2)) == (True, found.coverage_percent, 54)
    planner.save(found.plan, "new.json")
    assert planner.load("new.json") == found.plan
    assert list(planner.export(found.plan, "new.csv")) == []
    for name in MAPS.split():
        (file,) = planner.export_map(planner.load("old.json"), f"{name}.png", map=name, floor=0, width_px=400)
        assert Path(file).stat().st_size
    (fit,) = planner.calibrate(None, "walk.csv", models=["log-distance"], frequency_mhz=2437).models
    assert (fit.id, round(fit.parameters["n"]), fit.rmse_db <= fit.cv_rmse_db) == ("log-distance", 3, True)
    assert issubclass(planner.InputError, ValueError)


def test_a_project_that_it_saved_gives_the_losses_that_it_gave():
    """Recorded from that release, for each model: every fifth cell of both floors."""
    plan, recorded = planner.load("old.json"), json.loads(SAVED.with_name("format-1.losses.json").read_bytes())

    def losses_db(model):
        maps = [planner.path_loss_map(plan, (1.1, 2.3, 2.5), 2437, model, 2.0, floor, tx_floor=0) for floor in (0, 1)]
        assert all(each.values.shape == (len(each.y_m), len(each.x_m)) for each in maps)
        return [value for each in maps for value in each.values.ravel()[::5].tolist()]

    with ThreadPoolExecutor(2) as pool:
        for model, found in zip(recorded, pool.map(losses_db, recorded), strict=True):
            assert found == pytest.approx(recorded[model], abs=0.01), model
