import pytest
from msgspec.structs import replace

import planner
from benchmarks.offices import office
from planner.errors import Cancelled
from planner.plan.document import Plan
from planner.plan.network import AccessPoint
from tests.plans import sealed_rooms


@pytest.mark.parametrize(("percent", "count"), [(100, 5), (95, 5), (80, 4), (41, 3), (20, 1)])
def test_sealed_rooms_need_one_each(percent, count):
    found = planner.suggest(sealed_rooms(5), coverage_percent=percent)
    assert (len(found.plan.access_points), found.lower_bound, found.met) == (count, count, True)
    assert found.coverage_percent == 20 * count


def test_the_reported_coverage_is_that_of_the_saved_plan(tmp_path):
    found = planner.suggest(office(40, 25), signal_dbm=-55, model="cheung-sau-murch", band="5")
    planner.save(found.plan, tmp_path / "a.plan.json")
    assert (
        planner.plan_coverage(planner.load(tmp_path / "a.plan.json")).coverage_percent == found.coverage_percent >= 95
    )
    assert found.plan.requirement.throughput_mbps == 0


def test_locked_access_points_stay_and_others_go_unless_kept():
    locked, loose = AccessPoint("Old", 3, 3, locked=True), AccessPoint("AP 1", 3.5, 3)
    plan = replace(sealed_rooms(3), access_points=(locked, loose))
    assert [each.name for each in planner.suggest(plan).plan.access_points] == ["Old", "AP 1", "AP 2"]
    assert planner.suggest(plan, keep_existing=True).plan.access_points[:2] == (locked, loose)


def test_a_search_can_be_cancelled():
    def cancel(share, step):
        raise Cancelled

    with pytest.raises(Cancelled):
        planner.suggest(sealed_rooms(3), progress=cancel)


def test_a_plan_with_no_area_is_refused():
    with pytest.raises(planner.InputError, match="no area"):
        planner.suggest(Plan())
