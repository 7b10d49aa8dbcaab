import itertools
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

import planner
from planner.coverage.comparison import Comparison
from planner.coverage.floor_coverage import FloorCoverage
from planner.coverage.maps import difference_from_option
from planner.errors import InputError
from planner.formats.project import decode_project, encode_project
from planner.plan import floor_edits
from planner.plan.briefs import with_brief
from planner.plan.building import Cabinet, Floor
from planner.plan.document import MAX_OPTIONS, Plan
from planner.plan.edits import with_fit, with_floor, without_fit
from planner.plan.naming import renamed
from planner.plan.network import AccessPoint, Antenna, Radio
from planner.plan.options.edits import with_design_as_option, with_new_option, with_option_renamed, without_option
from planner.plan.options.switching import every_option, option_names, switched
from planner.plan.options.work import instructions, work_between, work_sentence
from planner.plan.report_choices import Price, ReportChoices
from planner.plan.survey import HeardRadio, Level, Scan, Survey
from planner.survey.walking.matching import match_radios
from tests.plans import box, friis_db, one_floor, sealed_rooms


def unit(name, x_m, y_m=3.0, model="U6 Pro", **fields):
    return AccessPoint(name, x_m, y_m, maker="Ubiquiti", model=model, **fields)


def two_options():
    """On two floors. The first has an access point and a cabinet below, and the second has them above."""
    floors = (Floor(walls=box(12, 6), cabinets=(Cabinet("Low", (1, 1)),)), Floor("Upper", walls=box(12, 6)))
    plan = with_new_option(Plan(floors=floors, access_points=(unit("A", 2),)), "Voice")
    plan = with_floor(with_floor(plan, 0, cabinets=()), 1, cabinets=(Cabinet("High", (10, 5)),))
    sector = Antenna("sector", azimuth_deg=90)
    return replace(with_brief(plan, "voice"), access_points=(unit("B", 9, floor=1, antenna=sector),))


def test_each_option_keeps_its_design_and_they_share_the_building():
    voice = with_floor(two_options(), 0, walls=box(14, 6))
    first = switched(voice, " option 1 ")
    assert (first.option, option_names(first)) == ("Option 1", ["Option 1", "Voice"])
    assert [each.name for each in first.access_points] == ["A"]
    assert [[each.name for each in floor.cabinets] for floor in first.floors] == [["Low"], []]
    for field in ("requirement", "client", "hardware", "mounting", "channels", "brief", "prediction"):
        assert getattr(first, field) == getattr(Plan(), field)
    assert first.floors[0].walls == box(14, 6)
    assert switched(first, "Voice") == voice == decode_project(encode_project(voice))


@pytest.mark.parametrize(
    "edit",
    [
        lambda plan: floor_edits.swap_floors(plan, 0, 1),
        lambda plan: floor_edits.add_floor(plan, 0),
        lambda plan: floor_edits.delete_floor(plan, 0),
        lambda plan: floor_edits.delete_floor(plan, 1),
        lambda plan: floor_edits.duplicate_floor(plan, 0),
        lambda plan: floor_edits.duplicate_floor(plan, 1),
        lambda plan: floor_edits.shift_floor(plan, 1, (3, 4), 90),
        lambda plan: floor_edits.scale_floor(plan, 0, (0, 0), (1, 0), 2),
        lambda plan: floor_edits.under_ceilings(with_floor(plan, 0, height_m=2)),
    ],
)
def test_an_edit_of_floors_gives_each_option_what_it_would_get_alone(edit):
    for shown in every_option(two_options()):
        for before, after in zip(every_option(shown), every_option(edit(shown)), strict=True):
            alone = edit(replace(before, other_options=(), option_position=0))
            assert (after.access_points, after.floors) == (alone.access_points, alone.floors)


def test_a_turned_floor_turns_the_access_points_of_an_option_that_is_not_on_show():
    plan = floor_edits.shift_floor(switched(two_options(), "Option 1"), 1, (3, 4), 90)
    voice = switched(plan, "Voice")
    (own,) = voice.access_points
    assert (own.x_m, own.y_m, own.antenna.azimuth_deg) == pytest.approx((0, 13, 0))
    assert voice.floors[1].cabinets[0].point_m == pytest.approx((-2, 14))


def test_options_keep_their_order_through_renaming_and_deleting():
    plan = with_new_option(switched(two_options(), "Option 1"), "Cheap")
    plan = replace(plan, report=ReportChoices(compared_with="Voice"))
    plan = with_option_renamed(switched(plan, "Voice"), "Calls")
    assert (option_names(plan), plan.report.compared_with) == (["Option 1", "Calls", "Cheap"], "Calls")
    plan = without_option(plan)
    assert (option_names(plan), plan.option, plan.report.compared_with) == (["Option 1", "Cheap"], "Option 1", "")
    last = without_option(plan)
    assert option_names(last) == ["Cheap"]
    with pytest.raises(InputError, match="at least one"):
        without_option(last)


@pytest.mark.parametrize(("name", "why"), [("VOICE", "already"), (" \n", "from 1 to 80"), ("x" * 81, "from 1 to 80")])
def test_a_bad_name_is_refused(name, why):
    with pytest.raises(InputError, match=why):
        with_new_option(two_options(), name)


def test_there_is_a_limit_to_the_options():
    plan = Plan()
    for number in range(MAX_OPTIONS - 1):
        plan = with_new_option(plan, str(number))
    with pytest.raises(InputError, match="at most 50"):
        with_new_option(plan, "More")


@pytest.mark.parametrize(
    ("change", "why"),
    [
        ({"name": "Voice"}, "a name and a position of its own"),
        ({"cabinets": ()}, "option 'Option 1': it needs a list of cabinets"),
        ({"access_points": (unit("A", 1, floor=7),)}, "option 'Option 1': access point 'A': there is no floor 7"),
        ({"model": "magic"}, "option 'Option 1': unknown model"),
    ],
)
def test_an_option_that_is_not_on_show_is_checked_too(change, why):
    plan = two_options()
    with pytest.raises(InputError, match=why):
        encode_project(replace(plan, other_options=(replace(plan.other_options[0], **change),)))


def test_a_proposal_becomes_a_new_option_and_the_design_on_show_stays():
    plan = two_options()
    added = with_design_as_option(plan, replace(plan, access_points=(unit("C", 5),)), "Proposed")
    assert [[e.name for e in each.access_points] for each in every_option(added)] == [["A"], ["B"], ["C"]]


def test_a_fit_serves_every_option_in_its_band():
    plan = with_new_option(switched(two_options(), "Option 1"), "Copy")
    fitted = with_fit(plan, "keenan-motley", {}, 5.0)
    models = [each.prediction.model for each in every_option(fitted)]
    assert models == ["keenan-motley", switched(plan, "Voice").prediction.model, "keenan-motley"]
    assert switched(without_fit(fitted), "Option 1").prediction.model == "multi-wall"


def test_a_walk_stays_with_the_option_that_hung_in_the_building():
    radio = HeardRadio(("00:11:22:33:44:55",), ("Ours",), "2.4", 6, access_point="A", chosen=True)
    survey = Survey(radios=(radio,), scans=(Scan(0, 3, 3, 1.2, (Level(0, -40),)),))
    walked = match_radios(one_floor(*box(12, 6), access_points=(unit("A", 2),), survey=survey))
    moved = renamed(replace(with_new_option(walked, "Moved"), access_points=(unit("A", 9),)), {0: "Z"})
    assert [(each.name, each.x_m) for each in moved.survey.sources] == [("A", 2)]
    with pytest.raises(InputError, match="walked with the option “Option 1”"):
        match_radios(moved)
    assert (
        match_radios(with_option_renamed(switched(moved, "Option 1"), "Built")).survey.readings
        == walked.survey.readings
    )


def test_the_list_of_work_names_each_thing_to_do():
    quieter = (Radio(eirp_dbm=14, channel=11),)
    before = (unit("Stays", 1), unit("Goes far", 10), unit("Old", 20), unit("Spare", 30, model="U6 Lite"))
    after = (unit("AP 1", 1.1, radios=quieter), unit("Goes far", 13, 7), unit("Old", 20, model="U7 Pro"))
    after += (unit("New", 40, model="U7 Pro"), unit("Off", 50, radios=()))
    plan = Plan(access_points=after)
    tasks = work_between(Plan(access_points=before), plan)
    assert [(each.action, each.access_point.name, instructions(plan, each)) for each in tasks] == [
        ("keep", "AP 1", "Rename it from Stays. Set 2.4 GHz: 11, 20 MHz, 14 dBm. Switch off 5 GHz."),
        ("move", "Goes far", "Move it 5 m, to 13 m, 7 m."),
        ("swap", "Old", "Put a new Ubiquiti U7 Pro in place of Ubiquiti U6 Pro."),
        ("add", "New", "Hang a new Ubiquiti U7 Pro at 40 m, 3 m."),
        ("remove", "Spare", "Take it down from 30 m, 3 m."),
    ]
    assert work_sentence(tasks) == "Keep 1, move 1, swap 1, add 1, remove 1."


places = st.lists(st.tuples(st.integers(0, 6), st.integers(0, 3)), max_size=5, unique=True)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(places, places)
def test_the_work_accounts_for_every_unit_and_moves_them_no_further_than_any_pairing(old, new):
    plans = [Plan(access_points=tuple(unit(f"AP {n}", *at) for n, at in enumerate(each))) for each in (old, new)]
    tasks = work_between(*plans)
    assert sorted((e.before.x_m, e.before.y_m) for e in tasks if e.before) == sorted(old)
    assert sorted((e.after.x_m, e.after.y_m) for e in tasks if e.after) == sorted(new)
    assert sum(each.action == "keep" for each in tasks) == len({*old} & {*new})
    fewer, more = sorted(([*{*old} - {*new}], [*{*new} - {*old}]), key=len)
    least_m = min(sum(map(math.dist, fewer, each)) for each in itertools.permutations(more, len(fewer)))
    moves = [((e.before.x_m, e.before.y_m), (e.after.x_m, e.after.y_m)) for e in tasks if e.action == "move"]
    assert (len(moves), sum(itertools.starmap(math.dist, moves))) == (len(fewer), pytest.approx(least_m))


def test_the_figures_of_two_options():
    prices = ReportChoices(currency="EUR", prices=(Price("Ubiquiti U6 Pro", 150), Price("PoE switch port", 20)))
    full = sealed_rooms(3, access_points=tuple(unit(f"AP {n}", 3 + 6 * n) for n in range(3)), report=prices)
    plan = replace(with_new_option(full, "Cheap"), access_points=full.access_points[:1])
    comparison = Comparison.of(plan, "Option 1", "cheap")
    assert comparison.headers[1:] == ("Option 1", "Cheap")
    assert comparison.rows()[:4] == [
        ("Access points", "3", "1"),
        ("Cost", "510.00 EUR, without 2 items with no price", "170.00 EUR, without 2 items with no price"),
        ("Coverage", "100%, met", "33.3%, not met"),
        ("Rooms short", "0", "2"),
    ]
    assert not comparison.warnings()
    assert len(Comparison.of(with_brief(plan, "voice"), "Option 1", "Cheap").warnings()) == 2


def test_the_difference_is_that_of_two_distances():
    plan = one_floor(*box(12, 6), access_points=(unit("A", 2.125, 3.125, z_m=1.2),))
    plan = replace(with_new_option(plan, "Moved"), access_points=(unit("A", 8.125, 3.125, z_m=1.2),))
    coverage = FloorCoverage(plan, 0)
    gained_db = difference_from_option("Option 1").values(coverage)[coverage.grid.cell_at(10.125, 3.125)]
    assert gained_db == pytest.approx(friis_db(8) - friis_db(2), abs=0.01)


def test_the_library_suggests_into_an_option_and_loads_one(tmp_path):
    plan = sealed_rooms(2, access_points=(unit("Lone", 3),))
    planner.save(planner.suggest(plan, into="Full", effort=0.2).plan, tmp_path / "a.json")
    assert len(planner.load(tmp_path / "a.json").access_points) == 2
    assert planner.load(tmp_path / "a.json", option="Option 1").access_points == plan.access_points
