"""The hand-over, in Chromium with no network. Signals are worked out by Friis' formula."""

import io
import math
import re
import shutil

import numpy as np
import pytest
from msgspec.structs import replace
from PIL import Image

import planner
from planner import api
from planner.plan.building import Cabinet, Floor, Label, Underlay
from planner.plan.document import Plan
from planner.plan.network import AccessPoint, Radio
from planner.plan.options.edits import with_new_option
from planner.plan.options.switching import switched
from planner.plan.report_choices import Price, ReportChoices
from tests.plans import box, friis_db

pytestmark = pytest.mark.usefixtures("qapp")

NASTY = '</script><img src=x onerror="document.title=1">{{7*7}} &amp; 会议室'
PHONE = {"viewport": {"width": 360, "height": 700}, "device_scale_factor": 2, "is_mobile": True, "has_touch": True}
DESK = {"viewport": {"width": 1200, "height": 800}}
QUIET = ("gpu", "quic", "background-networking", "component-update", "sync")


def noise(width, height, seed=0):
    pixels = np.random.default_rng(seed).integers(0, 256, (height, width, 3), np.uint8)
    Image.fromarray(pixels).save(data := io.BytesIO(), "JPEG", quality=60)
    return data.getvalue()


def hall():
    """40 × 20 m, so that its middle is at (20, 10)."""
    radios = (Radio(channel=6, eirp_dbm=20),)
    west = AccessPoint(NASTY, 5, 10, radios=radios, note=f"First line\n{NASTY}", photo=noise(60, 40), model=NASTY)
    ground = Floor(
        "Hall", walls=box(40, 20), labels=(Label(NASTY, (30.0, 5.0)),), cabinets=(Cabinet(NASTY, (1.0, 1.0)),)
    )
    report = ReportChoices(currency="<i>", prices=(Price(NASTY, 100.0),), author=NASTY)
    plan = Plan(NASTY, (ground, Floor(NASTY, walls=box(40, 20))), (west,), report=report, notes="Private")
    plan = replace(with_new_option(plan, NASTY), access_points=(west, AccessPoint("Middle", 20, 10, radios=radios)))
    return switched(plan, "Option 1")


@pytest.fixture(scope="module")
def handover(qapp, tmp_path_factory):
    path = tmp_path_factory.mktemp("browser") / "hall.html"
    assert api.export(hall(), path) == []
    return path


@pytest.fixture(scope="module")
def chromium():
    program = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not program:
        pytest.skip("Chromium is not installed")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=[f"--disable-{each}" for each in QUIET])
        yield browser
        browser.close()


class Reader:
    def __init__(self, page):
        self.page = page

    def settle(self):
        self.page.wait_for_selector(".live #canvas[aria-busy=false]", state="attached")

    def place(self, x_m, y_m):
        """On the screen, while the whole hall is in view."""
        frame = self.page.locator("#canvas").bounding_box()
        px_per_m = min((frame["width"] - 24) / 40, (frame["height"] - 48) / 20)
        middle = frame["x"] + frame["width"] / 2, frame["y"] + frame["height"] / 2
        return middle[0] + (x_m - 20) * px_per_m, middle[1] - (y_m - 10) * px_per_m

    def signal_dbm(self):
        return -int(re.search(r"−(\d+) dBm", self.page.inner_text("#readout"))[1])

    def choose(self, name, index):
        self.page.select_option(f"#{name}", index=index)
        self.settle()

    def slide(self, starts, ends, resting=False):
        """With one finger or two."""
        screen = self.page.context.new_cdp_session(self.page)
        for share in np.linspace(0, 1, 6):
            fingers = [{"x": x, "y": y} for x, y in np.add(starts, share * np.subtract(ends, starts)).tolist()]
            screen.send(
                "Input.dispatchTouchEvent", {"type": "touchMove" if share else "touchStart", "touchPoints": fingers}
            )
            if resting and not share:
                self.page.wait_for_selector("#readout:not(.hint)")
        screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        self.settle()


@pytest.fixture
def opened(chromium, handover):
    contexts, faults = [], []

    def open_page(**device):
        contexts.append(chromium.new_context(offline=True, **device))
        page = contexts[-1].new_page()
        page.on("pageerror", faults.append)
        page.on("console", faults.append)
        page.on("request", lambda each: each.url.startswith(("data:", handover.as_uri())) or faults.append(each.url))
        page.goto(handover.as_uri())
        reader = Reader(page)
        if device.get("java_script_enabled", True):
            reader.settle()
        return reader

    yield open_page
    for each in contexts:
        each.close()
    assert not faults


def expected_dbm(away_m, slack_db=0.8):
    return pytest.approx(20 - friis_db(math.hypot(away_m, 2.5 - 1.2)), abs=slack_db)


def test_the_mouse_reads_each_option_floor_and_map(opened):
    reader = opened(**DESK)
    page = reader.page
    page.mouse.move(*reader.place(35, 10))
    assert reader.signal_dbm() == expected_dbm(30)
    reader.choose("option", 1)
    assert (reader.signal_dbm(), "from Middle" in page.inner_text("#readout")) == (expected_dbm(15), True)
    reader.choose("floor", 1)
    assert reader.signal_dbm() < 20 - friis_db(15) - 15  # COST 231's floor takes 18.3 dB.
    reader.choose("map", 1)
    assert page.inner_text("#legend").startswith("Throughput, alone (Mbit/s)")


def test_the_map_has_the_legends_colour_for_its_signal(opened):
    reader = opened(**DESK)
    edges = [-int(each.lstrip("−")) for each in reader.page.locator(".steps span").all_inner_texts()[1:]]
    swatches = reader.page.locator(".steps div").evaluate_all("all => all.map(each => each.style.background)")
    reader.choose("floor", 1)
    shot, steps = Image.open(io.BytesIO(reader.page.screenshot())).convert("RGB"), set()
    for x_m in range(7, 39, 2):
        reader.page.mouse.move(*(at := reader.place(x_m, 12)))
        if min(abs(reader.signal_dbm() - each) for each in edges) > 1:
            steps.add(step := sum(each <= reader.signal_dbm() for each in edges))
            assert swatches[step] == "rgb({}, {}, {})".format(*shot.getpixel(tuple(map(round, at))))
    assert len(steps) > 1


def test_the_wheel_zooms_and_a_drag_pans(opened):
    reader = opened(**DESK)
    mouse, (west, east) = reader.page.mouse, (reader.place(x_m, 10) for x_m in (5, 35))
    mouse.move(*west)
    mouse.wheel(0, -math.log(3) / 0.002)  # Three times as large.
    reader.page.wait_for_selector("#stage.learnt")
    reader.settle()
    mouse.move(*east)
    assert reader.signal_dbm() == expected_dbm(10)
    mouse.down()
    mouse.move(*west, steps=3)
    mouse.up()
    mouse.move(*east)
    assert reader.signal_dbm() == expected_dbm(20)
    reader.page.click("#fit")
    mouse.move(*east)
    assert reader.signal_dbm() == expected_dbm(30)


def test_fingers_read_pinch_and_pan_on_a_phone(opened):
    reader = opened(**PHONE)
    west, near, middle, east = (reader.place(x_m, 10) for x_m in (5, 15, 20, 35))
    reader.slide([middle], [east], resting=True)
    assert reader.signal_dbm() == expected_dbm(30)
    reader.slide([west, near], [west, east])
    reader.page.touchscreen.tap(*east)
    assert reader.signal_dbm() == expected_dbm(10)
    reader.slide([middle], [west])
    reader.page.touchscreen.tap(*east)
    assert reader.signal_dbm() == expected_dbm(15)


def test_a_tap_opens_an_access_points_sheet_with_its_text_as_text(opened):
    reader = opened(**PHONE)
    page = reader.page
    page.touchscreen.tap(*reader.place(5, 10))
    sheet = page.inner_text("#drawer")
    # 5 m less half a wall; 1.5 m up, 4 + 9 m across, 0.5 m down and 3 m to spare.
    for line in ("m from the left wall", "Ceiling at 2.5 m", "2.4 GHz: 6, 20 MHz, 20 dBm", f"18 m, to {NASTY}"):
        assert line in sheet
    assert f"First line\n{NASTY}" in sheet
    assert page.locator("#drawer use").evaluate("each => each.getBBox().width") == 60
    assert (page.title(), page.inner_text("h1")) == (f"{NASTY}: Wi-Fi plan", NASTY)
    assert not page.locator("img[src=x], i").count()
    for tab in ("points", "bill", "summary", "map"):
        page.tap(f"[data-tab={tab}]")
        assert page.locator(f"#tab-{tab}").evaluate("each => each.scrollWidth <= innerWidth && innerWidth == 360")


def test_the_lists_follow_the_option(opened):
    reader = opened(**PHONE)
    page = reader.page
    page.tap("[data-tab=bill]")
    assert "In all 100.00 <i>" in page.inner_text("#tab-bill")
    page.tap("[data-tab=points]")
    assert page.locator("article:visible").count() == 1
    page.select_option("#option", index=1)
    page.locator("article:visible", has=page.locator("h3", has_text="Middle")).locator("button").tap()
    page.wait_for_selector("#drawer h3:text('Middle')")


def test_a_preview_without_scripts_still_shows_it_all(opened):
    page = opened(**PHONE, java_script_enabled=False).page
    assert [page.locator(f"{each}:visible").count() for each in ("img", "article", "select", "table")] == [2, 3, 0, 4]
    assert "Private" not in page.content()


def test_five_floors_with_pictures_and_photos_stay_under_10_mb(tmp_path):
    underlay = Underlay(noise(1200, 600), (20.0, 10.0), 40.0, 20.0, (1200.0, 600.0))
    photos = [noise(1200, 900, seed) for seed in range(15)]
    access_points = tuple(AccessPoint(f"AP {n}", 2 * n, 10, floor=n % 5, photo=each) for n, each in enumerate(photos))
    plan = Plan(floors=(Floor(walls=box(40, 20), underlay=underlay),) * 5, access_points=access_points)
    path = tmp_path / "tower.html"
    assert api.export(plan, path) == []
    assert path.stat().st_size < 1e7 < sum(map(len, photos)) * 4 / 3  # As they are, the photos alone would be more.
    assert path.read_text(encoding="utf-8").count('<image id="photo-') == 15


def test_what_is_left_out_or_coarser_is_said(tmp_path, monkeypatch):
    monkeypatch.setattr("planner.render.browser.writing.BYTES_A_FLOOR", 10_000)
    plan = replace(with_new_option(hall(), "Empty"), access_points=())
    left_out, coarser, large = api.export(plan, tmp_path / "small.html")
    assert left_out.startswith("The option “Empty” was left out: ")
    assert ("times as wide" in coarser, "too much to mail" in large) == (True, True)
    with pytest.raises(planner.InputError, match="no area to cover"):
        api.export(Plan(), tmp_path / "none.html")
