import pytest

from planner.errors import InputError
from planner.plan.lengths import length_text, parse_length_m
from planner.plan.materials import group_materials, library


@pytest.mark.parametrize(
    ("material", "frequency_mhz", "loss_db"),
    [
        ("window", 2437, 3),
        ("window-metallic", 2437, 6.5),
        ("wood-thin", 2412, 6.5),
        ("wood-medium", 2437, 10),
        ("wall-thick", 2437, 17.5),
        ("wall-very-thick", 2484, 22.5),
        ("floor-thick", 2437, 17.5),
        ("floor-very-thick", 2437, 22.5),
        ("concrete-thick", 1800, 13),
        ("concrete-thick", 2437, 17),
        ("concrete-thick", 5200, 36),
        ("glass-pane", 5180, 15),
        ("wall-with-window", 5200, 25.5),
        *(
            (name, mhz, db)
            for name, db in (("light-wall", 3.4), ("heavy-wall", 6.9), ("floor", 18.3))
            for mhz in (433, 915, 6500, 60_000)
        ),
    ],
)
def test_the_cost_231_tables(material, frequency_mhz, loss_db):
    assert library()[material].loss_db(frequency_mhz) == pytest.approx(loss_db)


def test_between_and_beyond_the_bands_the_loss_is_an_estimate():
    concrete = library()["concrete-thick"]
    assert concrete.loss_db((2500 + 5150) / 2) == pytest.approx((17 + 36) / 2)
    assert concrete.loss_db(6500) == pytest.approx(36 * (5 + 4 * 6.5) / (5 + 4 * 5.35))
    assert concrete.loss_db(900) == pytest.approx(13 * (5 + 4 * 0.9) / (5 + 4 * 1.7))
    assert [concrete.band_at(mhz) is None for mhz in (900, 2437, 3500)] == [True, False, True]


@pytest.mark.parametrize(
    ("text", "units", "metres"),
    [
        ("3,5", "m", 3.5),
        ("350 cm", "ft", 3.5),
        ("10", "ft", 3.048),
        ("5' 6\"", "m", 1.6764),
        ("−2m", "m", -2),
    ],
)
def test_typed_lengths(text, units, metres):
    assert parse_length_m(text, units) == pytest.approx(metres)
    assert parse_length_m(length_text(metres, units, 6), units) == pytest.approx(metres)


@pytest.mark.parametrize("text", ["", "nan", "3 parsecs", "1.2.3"])
def test_what_is_no_length_is_refused(text):
    with pytest.raises(InputError):
        parse_length_m(text, "m")


def test_every_material_is_in_one_group():
    assert sorted(each.id for group in group_materials(library()).values() for each in group) == sorted(library())


@pytest.mark.parametrize("frequency_mhz", [915, 2437, 5500, 6500])
def test_everyday_walls_lose_more_when_thicker_and_more_than_glass(frequency_mhz):
    for series in (("masonry-12", "masonry-25", "masonry-50"), ("window", "concrete-10", "concrete-20", "concrete-30")):
        losses_db = [library()[each].loss_db(frequency_mhz) for each in series]
        assert losses_db == sorted(set(losses_db))


def test_concrete_is_that_of_p2040():
    assert [library()["concrete-20"].loss_db(mhz) for mhz in (2400, 5500)] == pytest.approx([14.57, 26.47], abs=0.1)
