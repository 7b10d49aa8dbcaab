import math

import numpy as np
import pytest
from msgspec.structs import replace

import planner
from planner import api
from planner.formats.tables.access_points import add_access_point_table
from planner.plan.building import Floor, Wall
from planner.plan.document import Plan
from planner.plan.network import AccessPoint
from planner.plan.survey import Reading, Survey, as_surveyed
from planner.survey.calibration import samples_of
from planner.survey.statistics import regressions
from tests.plans import SOUZA_LINS_SITES, box, friis_db

ACCESS_POINTS = (AccessPoint("A", 2.0, 5.0, 1.2), AccessPoint("B", 38.0, 15.0, 1.2))
WALLS = (
    *box(40, 20, "brick"),
    *(
        Wall((x, 0.0), (x, 20.0), material)
        for x, material in ((10.0, "light-wall"), (20.0, "heavy-wall"), (30.0, "light-wall"))
    ),
)
TRUTH = {"n": 2.4, "lc_db": 6.0, "light-wall": 5.0, "heavy-wall": 11.0, "floor": 13.0}


def surveyed(count=400, noise_db=3.0, sensitivity_dbm=-200, keep_unheard=True, floors=1, seed=0):
    """Readings worked out here from TRUTH, with no help from the kernels."""
    random, readings = np.random.default_rng(seed), []
    for x, y in random.uniform(0.5, (39.5, 19.5), (count, 2)).tolist():
        floor = int(random.integers(floors))
        for number, source in enumerate(ACCESS_POINTS):
            crossed = [wall.material for wall in WALLS[4:] if (x < wall.start_m[0]) != (source.x_m < wall.start_m[0])]
            distance_m = max(math.hypot(x - source.x_m, y - source.y_m, 3 * floor), 1)
            loss_db = (
                friis_db(1)
                + 10 * TRUTH["n"] * math.log10(distance_m)
                + TRUTH["lc_db"]
                + sum(TRUTH[each] for each in crossed + ["floor"] * floor)
            )
            signal_dbm = 20 - loss_db + random.normal(0, noise_db)
            if signal_dbm >= sensitivity_dbm or keep_unheard:
                readings.append(
                    Reading(number, floor, x, y, 1.2, signal_dbm if signal_dbm >= sensitivity_dbm else None)
                )
    survey = Survey("", tuple(as_surveyed(each, "2.4") for each in ACCESS_POINTS), tuple(readings))
    return Plan(
        floors=tuple(Floor(str(n), walls=WALLS) for n in range(floors)), access_points=ACCESS_POINTS, survey=survey
    )


def fitted(plan):
    return planner.calibrate(plan, models=["multi-wall"]).models[0]


def test_known_values_come_back_within_their_intervals():
    fit = fitted(surveyed(floors=2))
    assert {each.name for each in fit.estimates} == TRUTH.keys()
    for each in fit.estimates:
        assert each.low - 0.1 < TRUTH[each.name] < each.high + 0.1
        assert each.high - each.low < 4
    assert fit.sigma_db == pytest.approx(3, abs=0.2)
    assert fit.warnings == ("No measured link crosses these, so they keep their values: Brick.",)
    assert fit.before.rmse_db == pytest.approx(math.hypot(fit.before.mean_db, fit.before.deviation_db))


def test_noisy_readings_stay_near_the_defaults():
    values = {each.name: each.value for each in fitted(surveyed(count=20, noise_db=25)).estimates}
    assert (values["n"], values["heavy-wall"]) == (pytest.approx(2, abs=0.4), pytest.approx(6.9, abs=2))


def test_links_not_heard_undo_the_bias_of_leaving_them_out():
    def far_error_db(keep_unheard):
        plan = fitted(plan := surveyed(noise_db=7, sensitivity_dbm=-72, keep_unheard=keep_unheard)).applied(plan)
        return api.link(plan, (2, 5, 1.2), (38, 5)).path_loss_db - (friis_db(1) + 24 * math.log10(36) + 6 + 21)

    assert far_error_db(False) < -5
    assert abs(far_error_db(True)) < 2.5


def test_no_fold_learns_from_the_readings_that_test_it():
    plan = surveyed(count=150)
    samples = samples_of(plan)
    assert all(len(set(samples.fold[samples.block == block])) == 1 for block in set(samples.block))
    readings = [each for number in (0, 1) for each in plan.survey.readings if each.source == number]
    spoilt = tuple(
        replace(each, signal_dbm=each.signal_dbm - 30 * (fold == 0))
        for each, fold in zip(readings, samples.fold, strict=True)
    )
    honest, other = fitted(plan), fitted(replace(plan, survey=replace(plan.survey, readings=spoilt)))
    (test, errors_db), (_, spoilt_errors_db) = honest.folds[0], other.folds[0]
    assert spoilt_errors_db[test] == pytest.approx(errors_db[test] - 30, abs=1e-3)


def test_an_applied_fit_is_saved_and_drives_the_maps(tmp_path):
    planner.save(planner.calibrate(surveyed(noise_db=0.1), models=["multi-wall"]).plan, tmp_path / "a.json")
    found = planner.path_loss_map(planner.load(tmp_path / "a.json"), (0.5, 0.5, 1.2), cell_m=1)
    assert found.values[0, 25] == pytest.approx(friis_db(1) + 24 * math.log10(25) + 6 + 16, abs=0.1)


@pytest.mark.parametrize(
    ("site", "model", "name", "value"),
    [
        ("outdoor-1", "log-distance", "n", 2.093),
        ("outdoor-2", "log-distance", "n", 2.739),
        ("indoor-1-line-1", "log-distance", "n", 2.330),
        ("indoor-2", "log-distance", "n", 4.235),
        ("indoor-1-line-1", "itu-p1238", "N", 20.94),
        ("indoor-2", "itu-p1238", "N", 35.9),
        ("outdoor-2", "young", "beta", 0.01075),
    ],
)
def test_the_fits_of_souza_and_lins_are_reproduced(tmp_path, site, model, name, value):
    (tmp_path / "a.csv").write_text(
        "distance_m,path_loss_db\n" + "".join(f"{d},{loss}\n" for d, loss in SOUZA_LINS_SITES[site])
    )
    fits = {each.id: each for each in planner.calibrate(None, tmp_path / "a.csv", frequency_mhz=2422).models}
    assert fits[model].parameters[name] == pytest.approx(value, rel=6e-4)
    assert "multi-wall" not in fits


def test_the_regression_recovers_the_humidity_term():
    distance_m, humidity = np.meshgrid([1.0, 3, 6, 9, 12], [0.55, 0.7, 0.8])
    loss_db = 38.63 + 11.157 * np.log10(distance_m) + 1.724 * distance_m + 18.417 * np.log10(humidity)
    found = regressions(distance_m.ravel(), loss_db.ravel(), humidity.ravel(), None)
    assert (found[-1].coefficients, found[-1].r_squared) == (
        pytest.approx((38.63, 11.157, 1.724, 18.417)),
        pytest.approx(1),
    )
    assert found[0].r_squared == pytest.approx(np.corrcoef(np.log10(distance_m).ravel(), loss_db.ravel())[0, 1] ** 2)


@pytest.mark.parametrize(
    ("site", "offset_only_db", "fitted_db", "corrected_db"),
    [("office-2.4ghz", 8.0, 8.1, 6.8), ("office-5ghz", 8.5, 8.4, 5.8), ("flat-ble", 4.4, 3.9, 3.2)],
)
def test_real_surveys_reach_their_baselines(shared, site, offset_only_db, fitted_db, corrected_db):
    folder = shared / "surveys" / site
    plan, _ = add_access_point_table(planner.load(folder / "walls.csv"), folder / "aps.csv")
    fit = planner.calibrate(plan, folder / "points.csv", models=["dominant-path"]).models[0]
    found = (fit.before.deviation_db, fit.cv_rmse_db, fit.corrected_cv_rmse_db)
    assert np.less_equal(
        np.round(found, 1), (offset_only_db, fitted_db, corrected_db)
    ).all()  # As the baselines are given.
