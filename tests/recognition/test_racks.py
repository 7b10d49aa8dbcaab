import pytest
import shapely


def racks(imported):
    return sorted(shapely.Polygon(each.outline_m).bounds for each in imported.plan.floors[0].areas if each.is_rack)


def sizes_m(imported):
    return [pytest.approx((east - west, north - south), abs=0.02) for west, south, east, north in racks(imported)]


def bays(sheet, layer):
    """Two rows, each of two lines of ten bays that stand back to back, 20 cm apart."""
    sheet.room(0, 0, 40, 20)
    for y in (4, 5.3, 10, 11.3):
        for n in range(10):
            sheet.box(5 + 2.7 * n, y, 7.7 + 2.7 * n, y + 1.1, layer)


@pytest.mark.parametrize("layer", ["A-EQPM-RACK", "Palettenregale", "货架"])
def test_the_bays_on_a_rack_layer_become_rows_and_no_walls(sheet, layer):
    bays(sheet, layer)
    imported = sheet.load()
    assert sizes_m(imported) == [(27, 2.4)] * 2
    assert (len(sheet.walls), imported.plan.floors[0].height_m) == (4, 8)
    assert any("2 rows of racks, but not their height" in each for each in imported.warnings)


def test_blocks_that_are_named_as_racks_become_rows(sheet):
    sheet.room(0, 0, 40, 20)
    block = sheet.document.blocks.new("PALLET_RACK_2700")
    block.add_lwpolyline([(0, 0), (2.7, 0), (2.7, 1.1), (0, 1.1)], close=True)
    for x in (10, 16, 22):
        for n in range(5):
            sheet.space.add_blockref(block.name, (x, 3 + 2.7 * n), dxfattribs={"rotation": 90, "layer": "EQ"})
    assert sizes_m(sheet.load()) == [(1.1, 13.5)] * 3


def test_any_layer_can_be_said_to_hold_racks_and_an_offices_few_are_left_alone(sheet):
    bays(sheet, "L7")
    sheet.box(35, 2, 38, 3, "SERVER-RACK")
    assert racks(sheet.load(wall_layers=("WALLS",))) == []
    assert sizes_m(sheet.load(layer_roles=(("L7", "rack"),)))[:2] == [(27, 2.4)] * 2
