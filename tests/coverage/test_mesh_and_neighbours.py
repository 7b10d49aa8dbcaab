import math

import numpy as np
import pytest
from msgspec.structs import replace

import planner
from planner.coverage.floor_coverage import FloorCoverage, plan_airtime
from planner.coverage.maps import MAP_KINDS
from planner.coverage.mesh import hops, stranded
from planner.coverage.roaming import Roamer, walk
from planner.errors import InputError
from planner.formats.tables.access_points import add_access_point_table
from planner.placement.review import review
from planner.placement.tuning.powers import tune_radios
from planner.plan.building import Area, Neighbour, Wall
from planner.plan.edits import with_floor, with_prediction
from planner.plan.installation.bill import bill
from planner.plan.network import AccessPoint, Radio, Requirement
from tests.plans import friis_db, one_floor, rectangle


def street(*units, length_m=60, walls=()):
    plan = one_floor(*walls, areas=(Area("cover", rectangle(0, -2, length_m, 2)),), access_points=units)
    return with_prediction(replace(plan, requirement=Requirement(margin_db=0)), model="multi-wall", cell_m=0.5)


def unit(name, x_m, backhaul="cable"):
    return AccessPoint(name, x_m, 0.0, 1.2, radios=(Radio(standard="ax"),), backhaul=backhaul)


def chain(backhaul="shared"):
    walls = [Wall((x_m, -99.0), (x_m, 99.0), "lift-shaft") for x_m in (10.0, 30.0)]
    return street(unit("A", 0), unit("B", 20, backhaul), unit("C", 40, backhaul), walls=walls)


def value_at(plan, kind, x_m):
    coverage = FloorCoverage(plan, 0)
    return MAP_KINDS[kind].values(coverage)[coverage.grid.cell_at(x_m, 0.1)]


def test_hops_on_one_channel_add_up_their_times_and_a_shared_radio_adds_the_clients():
    plan = chain()
    first, second = hops(plan).values()
    assert (first.route, second.route) == ((0,), (1, 0))
    assert first.signal_dbm == pytest.approx(20 - friis_db(20) - 30, abs=0.01)
    assert (first.route_mbps, second.route_mbps) == pytest.approx((first.mbps, first.mbps / 2))
    top_mbps = value_at(plan, "throughput", 0.6)
    assert value_at(plan, "throughput", 40.6) == pytest.approx(1 / (1 / top_mbps + 2 / first.mbps), rel=1e-3)


def test_a_dedicated_backhaul_only_caps_the_clients_rate():
    plan = chain("dedicated")
    assert value_at(plan, "throughput", 40.6) == pytest.approx(hops(plan)[2].route_mbps, rel=1e-3)


def test_a_node_that_reaches_no_cable_serves_nobody_and_the_check_says_so():
    plan = chain()
    plan = replace(plan, access_points=plan.access_points[::2])
    assert (stranded(plan), value_at(plan, "throughput", 40.6)) == ([1], 0)
    assert "C: it reaches no access point with a cable." in [each.text for each in review(plan)]


def test_a_mesh_shares_one_channel_and_its_airtime_and_needs_one_port():
    plan = tune_radios(
        replace(chain(), requirement=Requirement(throughput_mbps=1, margin_db=0, users=6, user_mbps=1)), ()
    )[0]
    airtime = plan_airtime(plan)
    assert len({each.radios[0].channel for each in plan.access_points}) == 1
    assert airtime.total == pytest.approx([airtime.own.sum()] * 3)
    counts = {each.item: each.quantity for each in bill(plan)}
    assert (counts["PoE switch port"], counts["Mains adapter for a mesh node"]) == (1, 2)


def test_a_table_of_access_points_keeps_the_mesh(tmp_path):
    planner.export(chain(), tmp_path / "units.csv")
    read, _ = add_access_point_table(replace(chain(), access_points=()), tmp_path / "units.csv")
    assert [each.backhaul for each in read.access_points] == ["cable", "shared", "shared"]


def with_neighbour(plan, channel=6, **more):
    return with_floor(plan, 0, neighbours=(Neighbour("Next door", (30.0, 0.0), 1.2, channel=channel, **more),))


def test_a_neighbour_on_the_channel_sets_the_sinr_and_takes_airtime_and_is_avoided():
    plan = replace(street(unit("A", 0), length_m=20), requirement=Requirement(users=5, user_mbps=2))
    shared, apart = with_neighbour(plan, busy_percent=40), with_neighbour(plan, 11)
    assert value_at(shared, "sinr", 10.3) == pytest.approx(20 * math.log10(19.75 / 10.25), abs=0.02)
    assert value_at(apart, "sinr", 10.3) == pytest.approx(value_at(plan, "snr", 10.3), abs=0.01)
    assert plan_airtime(shared).total - plan_airtime(apart).total == pytest.approx([0.4])
    for taken in (1, 6, 11):
        assert tune_radios(with_neighbour(plan, taken), ())[0].access_points[0].radios[0].channel != taken


@pytest.mark.parametrize(("trigger_dbm", "better_db", "roams_at_m"), [(-30, 0, 30), (-30, 6.02, 40), (-54.17, 3, 50)])
def test_a_client_roams_once_it_is_below_its_trigger_and_another_is_enough_stronger(trigger_dbm, better_db, roams_at_m):
    """Twice as far is 6.02 dB, and 20 dBm arrive at −54.17 dBm after 50 m."""
    found = walk(street(unit("A", 0), unit("B", 60)), 0, [(1, 0), (59, 0)], Roamer("", trigger_dbm, better_db))
    assert [found.points_m[step, 0] for step in found.roams] == [pytest.approx(roams_at_m, abs=0.6)]
    assert (found.name_at(0), found.name_at(-1), found.gaps) == ("A", "B", [])


def test_a_walk_tells_a_hole_from_a_client_that_holds_on():
    plan = replace(street(unit("A", 0), unit("B", 60)), requirement=Requirement(signal_dbm=-46.2, margin_db=0))  # 20 m.
    found = walk(plan, 0, [(0, 0), (60, 0)], Roamer("", -54.17, 3))
    assert [each.value for each in found.gaps] == [1, 2]
    assert np.ravel([found.span_m(each) for each in found.gaps]) == pytest.approx([20, 40, 40, 50], abs=0.6)
    with pytest.raises(InputError, match="leaves the map"):
        walk(plan, 0, [(0, 0), (0, 90)], found.roamer)
