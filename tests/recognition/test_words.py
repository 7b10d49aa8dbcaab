"""What is written in a picture: names, kinds, titles and the scale."""

import numpy as np
import pytest
from PIL import Image, ImageDraw

from planner.errors import Cancelled
from planner.formats.drawings.importer import interpret
from planner.formats.drawings.picture import read_picture
from planner.plan.rooms.labelled import room_at
from planner.progress import no_progress
from planner.recognition.options import AUTOMATIC, ImportOptions
from planner.recognition.preparation import prepare
from planner.render.labels import labels_over_picture
from tests.flats import MARGIN_M, ROOM_POINTS_M, SHEET_M, as_bytes, flat_picture, furthest_off_m, write

PX_PER_M = 50


def px(x_m, y_m):
    return (x_m + MARGIN_M) * PX_PER_M, (SHEET_M[1] - MARGIN_M - y_m) * PX_PER_M


def imported(picture, **options):
    return interpret(read_picture(as_bytes(picture)), "flat", ImportOptions(**options))


def flat_with(*words, size_px=18):
    picture = flat_picture()
    for each, point_m in zip(words, ROOM_POINTS_M, strict=False):
        write(picture, each, px(*point_m), size_px)
    return picture


@pytest.mark.parametrize(
    ("words", "font"),
    [
        (["Küche", "Salle à manger", "Baño", "Łazienka"], "DejaVuSans.ttf"),
        (["Кабинет", "Коридор", "Office", "Лестница"], "DejaVuSans.ttf"),
        (["会议室", "卫生间", "办公室", "电梯厅"], "wqy-microhei.ttc"),
    ],
    ids=["Latin", "Cyrillic", "Chinese"],
)
def test_words_are_read_where_they_stand_and_whichever_way_they_are_turned(words, font):
    picture, places, turns_deg = (
        Image.new("L", (440, 360), 255),
        [(110, 60), (60, 230), (200, 230), (330, 130)],
        (0, 90, -90, 35),
    )
    for each in zip(words, places, [22] * 4, turns_deg, strict=True):
        write(picture, *each, font=font)
    sheet = prepare(read_picture(as_bytes(picture)), AUTOMATIC, no_progress)
    read = {text.words: text for text in sheet.texts}
    assert set(read) == set(words)
    for each, (column, row), turn_deg in zip(words, places, turns_deg, strict=True):
        assert read[each].point == pytest.approx(complex(column, 360 - row), abs=6)
        assert np.angle(read[each].heading, deg=True) == pytest.approx(turn_deg, abs=5)
    assert "Arabic" in sheet.notes[-1]


def test_rooms_get_their_names_and_kinds_and_the_floor_its_title():
    picture = write(flat_with("Meeting\nroom", "2.14", "WC", "3110", "Stairs"), "SECOND FLOOR", px(6, -1.2), 26)
    (floor,) = imported(picture, metres_per_unit=0.02).plan.floors
    rooms = [room_at(floor, np.add(each, MARGIN_M)) for each in ROOM_POINTS_M]
    assert [room.name for room in rooms] == ["Meeting room", "", "WC", "3110", "Stairs"]
    assert [room.kind for room in rooms] == ["room", "room", "toilet", "room", "stairs"]
    assert floor.name == "Second floor"
    assert not any(label.text for label in labels_over_picture(floor))


def test_large_lettering_is_no_wall():
    picture = write(flat_picture(), "HALL E", px(2, 5), 90, 90)
    assert furthest_off_m(imported(picture, metres_per_unit=0.02).plan.floors[0]) < 0.1


def with_dimensions(picture, text_of):
    draw = ImageDraw.Draw(picture)
    for start, end in ((0, 4), (4, 6.2), (6.2, 12)):
        draw.line([px(start, 9), px(end, 9)], 0)
        for x_m in (start, end):
            draw.line([px(x_m, 8.7), px(x_m, 9.2)], 0)
        write(picture, text_of(end - start), px((start + end) / 2, 9.25), 15)
    return picture


def with_scale_bar(picture):
    for start in range(5):
        ImageDraw.Draw(picture).rectangle([px(start, -1.3), px(start + 1, -1.45)], 255 * (start % 2), 0)
    for at, words in ((0, "0"), (1, "1"), (2, "2"), (5.22, "5 m")):
        write(picture, words, px(at, -1), 16)
    return picture


@pytest.mark.parametrize(
    ("picture", "evidence"),
    [
        (lambda: with_dimensions(flat_picture(), lambda m: f"{m:.2f} m"), "dimensions"),
        (lambda: with_dimensions(flat_picture(), lambda m: f"{m * 1000:.0f}"), "dimensions"),
        (lambda: with_scale_bar(flat_picture()), "scale bar"),
        # Between the faces: 3.79 × 7.7, 4.38 × 4.29 and 3.29 × 4.29 m.
        (lambda: flat_with("29.2 m²", "18.8 m²", "14.1 m²"), "areas"),
        (lambda: flat_with("3.79 x 7.70", "4.38 x 4.29", "3.29 x 4.29"), "sizes"),
    ],
    ids=["metres", "bare millimetres", "scale bar", "areas", "sizes"],
)
def test_the_scale_is_measured_from_what_is_written(picture, evidence):
    unit = imported(picture()).findings.unit
    assert (unit.sure, evidence in unit.evidence[0]) == (True, True)
    assert unit.metres_per_unit * PX_PER_M == pytest.approx(1, abs=min(0.02, unit.uncertainty_percent / 100))


def test_numbers_of_rooms_are_no_dimensions():
    assert not imported(flat_with("4001", "4502", "3503", "4004", "4005")).findings.unit.sure


def test_reading_can_be_cancelled():
    def cancel(share, step):
        if step == "Reading the words":
            raise Cancelled

    with pytest.raises(Cancelled):
        prepare(read_picture(as_bytes(flat_with("Office"))), AUTOMATIC, cancel)
