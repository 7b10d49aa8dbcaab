"""Briefs, the catalogue and the law."""

import csv

import pytest
from msgspec.structs import replace

import planner
from planner.bundled import sample_path
from planner.coverage.service import sources_of
from planner.formats.tables.access_points import add_access_point_table
from planner.plan.briefs import brief_title, briefs, with_brief
from planner.plan.catalogue import as_product, catalogue, find_product, matching_product, own_products
from planner.plan.document import Plan
from planner.plan.edits import add_access_points, with_prediction
from planner.plan.legality import held_power_sentence, power_warnings
from planner.plan.network import AccessPoint, Antenna, ChannelRules, Hardware, Radio
from planner.plan.validation import validate
from planner.wifi.channels import COUNTRIES, allowed_channels
from planner.wifi.law import client_limit_dbm, eirp_limit_dbm, is_allowed
from tests.plans import box, one_floor

# These briefs ask for 27 and 24 dBm. The lowest limit at 5 GHz is 24 dBm in India, and less in the others here.
HELD_IN = {"high-bay": ("EU", "UK", "CA", "AU", "IN", "JP"), "hall": ("EU", "UK", "CA", "AU", "JP")}


@pytest.mark.parametrize("country", COUNTRIES)
@pytest.mark.parametrize("name", briefs())
def test_every_brief_is_legal_everywhere(name, country):
    plan = with_brief(Plan(channels=ChannelRules(country, dfs=True)), name)
    placed = add_access_points(plan, [(0, (1, 1))])
    validate(placed)
    assert power_warnings(placed) == []
    assert bool(held_power_sentence(plan)) == (country in HELD_IN.get(name, ()))
    assert (plan.prediction.band, plan.client.gain_db) == (("2.4", -3) if name == "sensors" else ("5", -10))


def test_a_brief_leaves_placed_access_points_and_knows_when_it_was_changed():
    plan = with_brief(Plan(access_points=(AccessPoint("A", 0, 0),)), " Voice")
    assert (plan.access_points[0].radios[0].eirp_dbm, brief_title(plan)) == (20, "Voice brief")
    assert brief_title(with_prediction(plan, band="6")) == "Voice brief, adjusted"


def test_the_office_brief_gives_the_density_of_practice():
    found = planner.suggest(planner.load(sample_path("office")), use="office", effort=0.1)
    assert 110 <= found.verdict.area_m2 / len(found.plan.access_points) <= 465


@pytest.mark.parametrize(
    ("tuning", "access_point_dbm", "client_dbm"),
    [
        (("US", "6", 37, 20), 18, 12),
        (("US", "6", 37, 80), 24, 18),
        (("US", "6", 37, 320), 30, 24),
        (("US", "5", 36, 20), 36, 24),
        (("US", "5", 36, 160), 30, 24),
        (("EU", "2.4", 6, 20), 20, 20),
        (("EU", "5", 149, 20), 14, 14),
        (("EU", "6", 37, 80), 23, 23),
        (("BR", "6", 37, 20), 30, 12),
        (("IN", "6", 37, 20), 24, 24),
        (("JP", "5", 100, 40), 23, 23),
    ],
)
def test_power_limits(tuning, access_point_dbm, client_dbm):
    assert (eirp_limit_dbm(*tuning), client_limit_dbm(*tuning)) == pytest.approx(
        (access_point_dbm, client_dbm), abs=0.1
    )


@pytest.mark.parametrize("country", COUNTRIES)
def test_assigned_channels_are_allowed_and_wide_6_ghz_ones_can_be_found(country):
    for band, width_mhz in (("2.4", 20), ("5", 20), ("5", 80), ("6", 20), ("6", 40), ("6", 80), ("6", 160), ("6", 320)):
        channels = allowed_channels(country, band, width_mhz, dfs=True)
        assert channels and all(is_allowed(country, band, each, width_mhz) for each in channels)
        if band == "6" and width_mhz > 20:
            assert set(channels) <= set(range(5, 230, 16))
    assert allowed_channels(country, "6", 80, dfs=False)[:3] == [5, 21, 37]


def test_new_radios_and_the_client_keep_to_the_law():
    plan = with_prediction(Plan(hardware=Hardware((Radio("6", channel=37, eirp_dbm=25),))), band="6")
    source = sources_of(add_access_points(plan, [(0, (0, 0))]))[0]
    assert (source.radio.eirp_dbm, source.service.link_dbm) == (18, 12)
    assert "18 dBm EIRP at 6 GHz (United States)" in held_power_sentence(plan)


def test_the_users_own_settings_are_kept_and_named():
    radios = (Radio(channel=13), Radio("5", channel=52, eirp_dbm=29, gain_dbi=3), Radio("6", "ax", 1, 80, 20))
    plan = Plan(access_points=(AccessPoint("A", 0, 0, radios=radios),))
    assert [each.split(": ")[1][:44] for each in power_warnings(plan)] == [
        "channel 13 at 2.4 GHz is not allowed (United",
        "the EIRP at 5 GHz is over the legal 27 dBm (",
        "a wide 6 GHz channel needs 5, 21, 37, … as i",
    ]


def test_every_product_is_a_radio_that_can_exist():
    for product in catalogue().values():
        validate(Plan(hardware=as_product(Hardware(), product)))
        assert matching_product(product.name) is product


def test_the_catalogue_holds_its_sources_figures_and_no_others(shared):
    rows = list(csv.DictReader((shared / "hardware" / "access-points.csv").open(encoding="utf-8")))
    assert len(rows) == sum(len(each.radios) for each in catalogue().values() if each.maker != "Generic")
    for row in rows:
        product = catalogue()[f"{row['maker']} {row['model']}"]
        radio = product.radio(row["band"])
        listed = (radio.streams, radio.gain_dbi, radio.max_conducted_dbm, radio.max_width_mhz, product.max_watts)
        columns = ("streams", "gain_dbi", "max_tx_dbm", "max_width_mhz", "max_watts")
        assert listed == tuple(float(row[each]) if row[each] else None for each in columns)


def test_a_product_keeps_the_radiated_power_as_far_as_it_can():
    loud = Hardware((Radio(eirp_dbm=30), Radio("5", channel=36, eirp_dbm=18)))
    unit = as_product(loud, find_product("u6-in wall"))
    assert (unit.maker, unit.mount, [each.eirp_dbm for each in unit.radios]) == ("Ubiquiti", "wall", [22 + 5, 18])
    assert unit.radios[1].conducted_dbm(unit.antenna) == pytest.approx(18 - 5.9)
    sector = as_product(replace(loud, antenna=Antenna("sector")), find_product("U6 In-Wall"))
    assert sector.radios[1].conducted_dbm(sector.antenna) == 18 - 8


def test_the_gain_helps_the_uplink():
    plan = with_brief(Plan(), "office")
    better = replace(plan, hardware=as_product(plan.hardware, find_product("U7 Pro")))
    assert [sources_of(add_access_points(each, [(0, (0, 0))]))[0].service.link_dbm for each in (plan, better)] == [5, 8]


def test_makers_and_models_go_through_a_table(tmp_path):
    (tmp_path / "a.csv").write_text(
        "Name;x;y;Vendor;Model;Mounting\nA;1;1;;u7 pro;\nB;2;2;'=Acme;X1;Wall\nC;3;3;;;pole\n", encoding="utf-8"
    )
    empty = with_brief(one_floor(*box(9, 9)), "office")
    plan, warnings = add_access_point_table(empty, tmp_path / "a.csv")
    assert [(e.maker, e.model, e.mount, e.radios[0].gain_dbi, e.radios[0].eirp_dbm) for e in plan.access_points] == [
        ("Ubiquiti", "U7 Pro", "ceiling", 6, 18),
        ("=Acme", "X1", "wall", None, 18),
        ("", "", "ceiling", None, 18),
    ]
    assert ("'pole'" in warnings[0], [each.name for each in own_products(plan)]) == (True, ["=Acme X1"])
    planner.export(plan, tmp_path / "b.csv")
    assert add_access_point_table(empty, tmp_path / "b.csv")[0] == plan
