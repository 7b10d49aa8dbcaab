from statistics import NormalDist

import pytest
from msgspec.structs import replace

from planner.bundled import resource_table
from planner.coverage.confidence import uncertainty
from planner.coverage.floor_coverage import FloorCoverage
from planner.coverage.maps import MAP_KINDS
from planner.plan.briefs import with_brief
from planner.plan.document import Plan
from planner.plan.edits import with_prediction, with_settings
from planner.plan.network import AccessPoint, Radio, Requirement
from planner.propagation.model import OUTDOORS
from planner.propagation.models import MODELS
from tests.plans import box, friis_db, one_floor


def chance_on_the_edge(plan):
    plan = replace(plan, requirement=Requirement(0, 20 - friis_db(10) - 6, margin_db=6))
    coverage = FloorCoverage(plan, 0)
    return MAP_KINDS["probability"].values(coverage)[coverage.grid.cell_at(15.125, 5.125)]


def test_the_map_counts_the_bias_until_the_user_states_a_scatter():
    plan = one_floor(*box(40, 10), access_points=(AccessPoint("A", 5.125, 5.125, 1.2),))
    assert chance_on_the_edge(plan) == pytest.approx(100 * NormalDist(12.3, 8.3).cdf(6), abs=0.01)
    assert chance_on_the_edge(with_prediction(plan, sigma_db=6.0)) == pytest.approx(84.13, abs=0.01)


def test_the_plain_defaults_claim_what_real_buildings_gave():
    # About 40% of the links that only just passed after their 10 dB margin really did.
    assert uncertainty(Plan()).percent(10) == pytest.approx(40, abs=3)
    assert "12 dB too strong" in uncertainty(Plan()).basis_sentence()


def test_what_is_taken_off_the_prediction_comes_off_the_bias():
    office = with_brief(Plan(), "office")
    bias_db = uncertainty(office).bias_db
    assert uncertainty(with_settings(office, "saturating-wall", {"offset_db": 4})).bias_db == pytest.approx(bias_db - 4)
    assert uncertainty(replace(office, client=replace(office.client, body_loss_db=3))).bias_db == pytest.approx(
        bias_db - 3
    )
    for eirp_dbm, more_db in ((11, 0), (23, 5)):
        placed = replace(office, access_points=(AccessPoint("A", 0, 0, radios=(Radio("5", "ax", 36, 20, eirp_dbm),)),))
        assert uncertainty(placed).bias_db == pytest.approx(bias_db + more_db)


def test_every_indoor_model_was_measured_and_the_others_say_that_they_were_not():
    assert set(resource_table("errors")["model"]) == {key for key, each in MODELS.items() if each.group != OUTDOORS}
    assert "No survey has tested" in uncertainty(with_prediction(Plan(), model="sui")).basis_sentence()
