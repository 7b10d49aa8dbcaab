"""Few readings, a fit for each band, the measuring device, and where the correction counts."""

import numpy as np
import pytest
from msgspec.structs import replace

import planner
from planner import api
from planner.coverage.budget import budget_at
from planner.coverage.confidence import uncertainty
from planner.coverage.estimate.sensitivity import sensitivity
from planner.coverage.floor_coverage import FloorCoverage
from planner.formats.tables.surveys import read_survey
from planner.plan.briefs import with_brief
from planner.plan.edits import with_prediction, without_fit
from planner.plan.network import AccessPoint, Requirement
from planner.plan.survey import Reading, Survey, as_surveyed
from planner.propagation.model import OUTDOORS
from tests.plans import box, friis_db, one_floor
from tests.survey.test_calibration import surveyed

CORNERS = tuple(AccessPoint(f"{x},{y}", x, y, 1.2) for x in (1.0, 29.0) for y in (1.0, 9.0))


def hall(band, weaker_db, sources=CORNERS, survey=None):
    """Free space, less `weaker_db(x)`, read on a 2 m lattice."""
    sources = [as_surveyed(each, band) for each in sources]
    readings = [
        Reading(
            n, 0, x, y, 1.2, 20 - friis_db(np.hypot(x - e.x_m, y - e.y_m), e.radios[0].frequency_mhz) - weaker_db(x)
        )
        for n, e in enumerate(sources)
        for x in np.arange(2.0, 30, 2).tolist()
        for y in (2.0, 4.0, 6.0, 8.0)
    ]
    plan = one_floor(*box(30, 10), access_points=CORNERS)
    return with_prediction(
        replace(plan, survey=(survey or Survey()).extended(sources, readings, plan.client)), band=band
    )


@pytest.mark.parametrize("count", [5, 10])
def test_few_readings_keep_the_plans_model_and_do_not_understate_the_scatter(count):
    stated_db, real_db = [], []
    for seed in range(6):
        found = planner.calibrate(surveyed(count, noise_db=6, seed=seed))
        best = found.models[0]
        assert best.id == "multi-wall"
        assert OUTDOORS not in {each.model.group for each in found.models}
        is_beaten = any(round(each.cv_rmse_db, 3) < round(best.cv_rmse_db, 3) for each in found.models)
        assert not is_beaten or f"only {count} places" in found.warnings[0]
        unseen = replace(found.plan, survey=surveyed(100, noise_db=6, seed=99).survey)
        stated_db.append(best.sigma_db)
        real_db.append(planner.calibrate(unseen, models=["multi-wall"]).models[0].before.rmse_db)
    assert np.mean(stated_db) > np.mean(real_db) - 0.5


def test_each_band_keeps_its_own_fit(tmp_path):
    low = hall("2.4", lambda x: 3)
    low = planner.calibrate(
        replace(low, survey=hall("5", lambda x: 9, survey=low.survey).survey), models=["free-space"]
    )
    assert api.adjusted(low.plan, band="5").prediction.model == "multi-wall"
    planner.save(planner.calibrate(low.plan, band="5", models=["keenan-motley"]).plan, tmp_path / "a.json")
    plan = planner.load(tmp_path / "a.json")
    for band, model, more_db, basis in (
        ("2.4", "free-space", 3, "survey"),
        ("6", "multi-wall", 0, "buildings"),
        ("5", "keenan-motley", 9, "survey"),
    ):
        plan = api.adjusted(plan, band=band)
        link = api.link(plan, (5, 5, 1.2), (15, 5))
        assert (plan.prediction.model, uncertainty(plan).basis) == (model, basis)
        assert link.path_loss_db == pytest.approx(friis_db(10, link.frequency_mhz) + more_db, abs=0.05)
    loss = planner.path_loss_map(plan, (5.125, 5.125, 1.2), 2437, "free-space")
    assert loss.values[20, 60] == pytest.approx(friis_db(10) + 3, abs=0.05)
    assert (with_brief(plan, "office").prediction.model, without_fit(plan).prediction.settings) == ("keenan-motley", ())


def test_a_phones_offset_is_not_counted_twice(tmp_path):
    rows = [f"A,{x},5,{10 - friis_db(x - 1, 5180):.3f}" for x in range(3, 28, 3)]
    (tmp_path / "a.csv").write_text("\n".join(["ap,x,y,rssi", *rows]))
    plan = with_brief(one_floor(*box(30, 10), access_points=(AccessPoint("A", 1, 5, 1.2),)), "office")
    plan = planner.calibrate(read_survey(tmp_path / "a.csv", plan).plan).plan
    assert budget_at(plan, 0, (11, 5)).signal_dbm == pytest.approx(10 - friis_db(10, 5180), abs=0.05)


def test_the_inspector_and_suggest_know_of_a_dead_end():
    plain = replace(hall("2.4", lambda x: 20 * (x > 20)), requirement=Requirement(0, -62, 100, 0))
    corrected = with_prediction(plain, corrected=True)
    coverage, point_m = FloorCoverage(corrected, 0), (24.125, 4.125)
    budget = budget_at(corrected, 0, point_m)
    assert budget.correction_db == pytest.approx(-20, abs=2)
    assert budget.signal_dbm == pytest.approx(coverage.signal_dbm[coverage.grid.cell_at(*point_m)], abs=0.01)
    assert "The survey's correction" in [name for name, *_ in budget.rows()]
    before, after = (planner.suggest(each, effort=0.1) for each in (plain, corrected))
    assert (before.met, after.met, len(before.plan.access_points), len(after.plan.access_points)) == (True, True, 1, 1)
    assert after.plan.access_points[0].x_m > before.plan.access_points[0].x_m + 2


@pytest.mark.parametrize("softness_db", [0.01, 8])
def test_the_receivers_floor_is_found_however_soft(softness_db):
    random = np.random.default_rng(0)
    expected_dbm = random.uniform(-100, -40, 5000)
    signal_dbm = expected_dbm - 5 + random.normal(0, 7, 5000)
    heard = signal_dbm + random.normal(0, softness_db, 5000) > -78
    assert sensitivity(expected_dbm, signal_dbm, heard) == pytest.approx((-78, softness_db), abs=1)
