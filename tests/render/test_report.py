import numpy as np
import pytest
from msgspec.structs import replace

import planner
from planner.bundled import sample_path
from planner.plan.building import Area, Cabinet, Floor, Label
from planner.plan.document import Plan
from planner.plan.edits import add_access_points, with_floor, with_prediction
from planner.plan.network import AccessPoint, Radio, Requirement
from planner.plan.report_choices import Price, ReportChoices
from planner.render.underlay import encoded, image_of
from tests.pdfs import page_sizes_pt, page_texts
from tests.plans import box, one_floor, rectangle, sealed_rooms

PICTURE = encoded(image_of(np.zeros((30, 40, 3), np.uint8)))


@pytest.fixture
def report(tmp_path, qapp):
    def write(plan, **choices):
        planner.export(replace(plan, report=replace(plan.report, **choices)), tmp_path / "a.pdf")
        return [" ".join(each.split()) for each in page_texts(tmp_path / "a.pdf")], page_sizes_pt(tmp_path / "a.pdf")

    return write


def test_a_house_gets_a_report_with_every_part(report):
    floors = (
        Floor(
            "Down", walls=box(12, 9), labels=(Label("<u>Den</u>", (9.0, 5.0)),), cabinets=(Cabinet("C", (1.0, 1.0)),)
        ),
        Floor("Up", walls=box(12, 9)),
    )
    access_points = (
        AccessPoint("=A", 3.0, 7.0, maker="Ubiquiti", model="U6 Pro", note="Over the sofa", photo=PICTURE),
        AccessPoint("B", 6.0, 4.0, floor=1),
        AccessPoint("Silent", 9.0, 2.0, radios=()),
    )
    choices = ReportChoices(author="Me & co", logo=PICTURE, currency="€", prices=(Price("Ubiquiti U6 Pro", 150),))
    plan = Plan("<i>A&B</i>\x1b", floors, access_points, client_name="Ñandú", report=choices, notes="Private")
    pages, sizes = report(plan, paper="letter")
    # The cover, the summary and the bill. For each floor: three maps, the installer's two pages, the cables.
    assert (len(pages), set(sizes)) == (3 + 2 * 6, {(612, 792), (792, 612)})
    assert pages[12].startswith("Cable routes: Down") and "=A · 13 m" in pages[12]
    assert ["from another floor" in page for page in pages[12:14]] == [False, True]
    assert "<i>A&B</i> For Ñandú By Me & co" in pages[0]
    for words in ("The requirement is met", "With 2 access points", "Ubiquiti U6 Pro 1 150.00 €", "How sure it is"):
        assert words in pages[1]
    # The walls are 10 cm thick. The cable rises 1.5 m, runs 2 + 6, drops 0.5 and has 3 to spare.
    for words in (
        "=A <u>Den</u>",
        "m from the top wall",
        "m from the left wall",
        "Ceiling at 2.5 m",
        "13 m Over the sofa",
    ):
        assert words in pages[9]
    assert all(f"Page {number} of 15" in page for number, page in enumerate(pages[1:], start=2))
    assert not any(words in page for page in pages for words in ("How few", "Private", "no radio on)"))
    assert "fewer than 1." in report(plan, sections=("bound", "notes"))[0][0]


def test_each_criterion_gets_a_map_and_the_page_is_turned_to_fit(report):
    needs = Requirement(10, -70, second_signal_dbm=-75, users=5, snr_db=20, max_co_channel=1, bands=("5",))
    plan = one_floor(*box(90, 55), access_points=(AccessPoint("A", 20.0, 20.0),), requirement=needs)
    pages, sizes = report(replace(plan, prediction=replace(plan.prediction, cell_m=1.0)), sections=("maps",))
    names = ("Signal", "Throughput, alone", "SNR", "Second-best signal", "Channel overlap", "Airtime in use", "Channel")
    assert [page.split(":")[0] for page in pages] == [f"{name} at {ghz} GHz" for ghz in (2.4, 5) for name in names]
    assert (set(sizes), "0% of the area gets a second −75 dBm" in pages[3]) == ({(842, 595)}, True)


def test_rooms_that_fall_short_are_listed_with_what_they_lack(report):
    (_map, page), _ = report(sealed_rooms(2, access_points=(AccessPoint("A", 3.0, 3.0),)), sections=("rooms",))
    assert "1 Room 12 Mbit/s 36 m² 0%" in page


def test_the_installers_table_breaks_between_rows_and_marks_an_origin_where_there_are_no_walls(report):
    plan = add_access_points(one_floor(*box(30, 12)), [(0, (1 + n % 14 * 2.0, 1 + n // 14 * 2.0)) for n in range(65)])
    with_rows = [page for page in report(plan, sections=("installing",))[0] if "20 MHz" in page]
    assert (len(with_rows) >= 2, sum(page.count("20 MHz") for page in with_rows)) == (True, 2 * 65)
    assert all("Name and room Place" in page for page in with_rows)
    field = add_access_points(with_floor(plan, 0, walls=box(200, 100)), [(0, (100.0, 50.0))])
    assert "100 m right of the cross, 50 m above it" in " ".join(report(field, sections=("installing",))[0])


def test_a_report_gives_a_surveys_errors(report):
    office = sample_path("office")
    fitted = planner.calibrate(
        planner.load(office), office.with_name("office-survey-synthetic.csv"), models=["multi-wall"]
    )
    text = " ".join(report(fitted.plan, sections=("survey", "method"))[0])
    assert all(words in text for words in ("RMSE", "Measured − predicted", "Measured signal", "Heavy wall"))


def test_what_is_left_out_of_the_area_to_cover_is_listed(report):
    labels = Label("Store", (14.0, 2.0)), Label("Riser", (17.0, 4.0), "shaft")
    plan = with_floor(sealed_rooms(3, access_points=(AccessPoint("A", 3.0, 3.0),)), 0, labels=labels)
    plan = with_floor(plan, 0, areas=(Area("exclude", rectangle(6, -1, 10, 7), "Tenant"),))
    summary, *rest = report(plan, sections=("summary", "method"))[0]
    assert "48 m² is judged. Another 60 m² indoors is left out: Store, Riser (36 m²), Tenant (24 m²)" in summary
    assert all(row in " ".join(rest) for row in ("Store, Riser Lift or shaft 36 m²", "Tenant Drawn as left out 24 m²"))


@pytest.mark.parametrize(("second_channel", "is_shared"), [(5, True), (21, False)])
def test_a_shared_channel_is_never_printed_without_a_warning(report, second_channel, is_shared):
    """In a band that the requirement does not ask for, too."""
    radios = [(Radio(channel=a), Radio("6", channel=b)) for a, b in ((1, 5), (11, second_channel))]
    plan = one_floor(
        *box(12, 9),
        access_points=tuple(AccessPoint(n, x, 4.0, radios=r) for n, x, r in zip("AB", (3.0, 9.0), radios, strict=True)),
    )
    summary, _drawing, table = report(plan, sections=("summary", "installing"))[0]
    channel_map = report(with_prediction(plan, band="6"), sections=("maps",))[0][-1]
    assert channel_map.startswith("Channel at 6 GHz") and f"B · ch {second_channel}" in channel_map
    assert ["costs speed: 2 radios at 6 GHz." in page for page in (summary, table, channel_map)] == [is_shared] * 3
    assert ("6 GHz: 5, 20 MHz, 20 dBm Shares it with B" in table) == is_shared


def test_a_maps_caption_and_legend_give_the_same_level_and_margin(report):
    needs = Requirement(0, -72, margin_db=8)
    plan = one_floor(
        *box(12, 9), access_points=(AccessPoint("A", 3.0, 3.0, radios=(Radio(eirp_dbm=10),)),), requirement=needs
    )
    page = report(plan, sections=("maps",))[0][0]
    assert all(
        words in page for words in ("gets −72 dBm plus the 8 dB fade margin", "−72 needed + 8 dB fade margin", "−64")
    )


@pytest.mark.parametrize(("size_m", "page_pt"), [((12, 7), (842, 595)), ((7, 12), (595, 842))])
def test_even_a_small_plan_gets_the_whole_page(report, size_m, page_pt):
    pages, sizes = report(one_floor(*box(*size_m), access_points=(AccessPoint("A", 3.0, 3.0),)), sections=("maps",))
    assert ([page.count(" GHz: ") for page in pages], set(sizes)) == ([1, 1, 1], {page_pt})
