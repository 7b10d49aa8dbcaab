"""The cover, and the one page that a manager reads."""

import datetime

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from planner.coverage.assumptions import import_warnings
from planner.coverage.confidence import uncertainty
from planner.coverage.criteria import criteria_text, listed
from planner.coverage.maps import MAP_KINDS
from planner.coverage.verdict import Verdict, percent_text, rooms_short
from planner.placement.channel_limits import out_of_channels_sentence
from planner.placement.shared_channels import ChannelWarnings
from planner.plan.briefs import brief_title
from planner.plan.document import Plan
from planner.plan.installation.bill import bill, money_text, silent_sentence, total_sentence
from planner.plan.installation.cabling import cables, installed
from planner.plan.left_out import AreaToCover
from planner.plan.legality import power_warnings
from planner.plan.lengths import area_text, length_text
from planner.plan.regions import far_off_warnings, visible_bounds_m
from planner.render.floor import draw_floor
from planner.render.heatmap import Heatmap
from planner.render.photos import thumbnail
from planner.render.report.pages import Pages, draw_picture, wrapped_height_px, write
from planner.render.style import LIGHT, Look, faded
from planner.render.view import View
from planner.wifi.bands import band_label
from planner.wifi.channels import country_name
from planner.wording import counted, listing

_MOST_ROWS = 6
_MOST_TITLE_CHARACTERS = 120


def cover(pages: Pages, plan: Plan) -> None:
    pages.new_page(has_foot=False)
    logo, today = plan.report.logo and thumbnail(plan.report.logo, 900), datetime.date.today()
    if logo:
        pages.draw(lambda painter, box: draw_picture(painter, QRectF(box.x(), box.y(), 240, 80), logo), 80)
    pages.space(50 if logo else 130)
    pages.text("Wi-Fi plan", 20, colour=LIGHT.accent, after_px=4)
    pages.text(plan.name, 38 if len(plan.name) < _MOST_TITLE_CHARACTERS else 18, bold=True, after_px=14)
    pages.draw(lambda painter, box: painter.fillRect(QRectF(box.x(), box.y(), 90, 4), QColor(LIGHT.accent)), 24)
    option = plan.option * bool(plan.other_options)
    for lead, name in (("Option:", option), ("For", plan.client_name), ("By", plan.report.author)):
        pages.text(name and f"{lead} {name}", 18, after_px=4)
    pages.text(f"{today.day} {today:%B %Y}", 15, colour=LIGHT.faint_ink, after_px=30)
    floor = min(each.floor for each in plan.access_points)
    look = Look(
        hidden=frozenset({"labels", "picture", "rooms"} if plan.floors[floor].walls else {"labels"}),
        other_floors=0,
        mark_failing=False,
    )
    heatmap = Heatmap.of(plan, floor, MAP_KINDS["signal"], look)

    def paint(painter: QPainter, box: QRectF) -> None:
        draw_floor(painter, View.fitting(visible_bounds_m(plan, floor), box, 12), plan, floor, heatmap, look)

    pages.draw(paint, pages.room_px)


def summary(pages: Pages, plan: Plan, verdict: Verdict, shared: ChannelWarnings) -> None:
    pages.new_page()
    pages.text("Summary", 24, bold=True, after_px=12)
    _banner(pages, plan, verdict)
    _outcomes(pages, plan, verdict)
    too_long = sum(each.is_too_long for each in cables(plan).values())
    cautions = [*import_warnings(plan), *far_off_warnings(plan), verdict.crowding_sentence(), *power_warnings(plan)[:2]]
    cautions.append(out_of_channels_sentence(plan))
    for caution in (*cautions, f"Too long for Ethernet: {counted(too_long, 'cable')}." * bool(too_long)):
        pages.text(caution, colour=LIGHT.bad, after_px=4)
    pages.text(shared.sentence(), colour=LIGHT.caution, after_px=4)
    _purchases(pages, plan)
    _assumed(pages, plan)
    errors, margin_db = uncertainty(plan), plan.requirement.margin_db
    pages.heading("How sure it is", 16)
    pages.text(f"These are predictions. {errors.chance_sentence(margin_db)} {errors.basis_sentence()}")
    pages.text("Measure the signal once the access points are up." * (errors.basis != "survey"))


def _banner(pages: Pages, plan: Plan, verdict: Verdict) -> None:
    count, colour = counted(len(installed(plan)), "access point"), LIGHT.good if verdict.met else LIGHT.bad
    said = f"With {count}, {verdict.sentence(plan.units)} at {band_label(plan.prediction.band)}."
    if short := len(verdict.short_rooms):
        said += f" {rooms_short(short)}."

    def paint(painter: QPainter, box: QRectF) -> None:
        painter.fillRect(box, faded(colour, 0.08))
        painter.fillRect(QRectF(box.x(), box.y(), 5, box.height()), QColor(colour))
        write(
            painter,
            box.adjusted(20, 12, -16, 0),
            f"The requirement is {'met' if verdict.met else 'not met'}",
            20,
            True,
            colour,
        )
        write(painter, box.adjusted(20, 42, -16, 0), said, 14)

    pages.draw(paint, 56 + wrapped_height_px(said, 14, False, pages.width_px - 36))
    pages.space(14)


def _outcomes(pages: Pages, plan: Plan, verdict: Verdict) -> None:
    shares = (
        sorted(verdict.shares, key=lambda each: not each.cells_short) if verdict.shares[_MOST_ROWS:] else verdict.shares
    )
    failing_floors = {each.floor for each in verdict.short_rooms if each.cells_short}
    rows = [
        (
            each.name,
            criteria_text(each.requirement) * (len(plan.requirements()) > 1),
            area_text(each.area_m2, plan.units),
            f"{each.requirement.coverage_percent:g}%",
            percent_text(each.coverage_percent),
            "Not met" if each.cells_short or each.floor in failing_floors else "Met",
        )
        for each in shares[:_MOST_ROWS]
    ]
    pages.table(
        ("Floor or area", "Needs", "Area", "Target", "Predicted", "Verdict"),
        rows,
        (6, 6, 2.3, 1.7, 2.2, 1.8),
        (2, 3, 4, 5),
    )
    if rest := shares[_MOST_ROWS:]:
        pages.text(
            f"And {len(rest):,} more, of which {sum(bool(each.cells_short) for each in rest):,} miss their target."
        )
    pages.text(verdict.criteria_sentence() * (not verdict.met))


def _purchases(pages: Pages, plan: Plan) -> None:
    lines = bill(plan)
    rows = [(e.item, e.quantity_text, money_text(e.total, plan)) for e in lines[: _MOST_ROWS + 2]]
    pages.heading("What to buy", 16)
    pages.table(("Item", "Quantity", "Cost"), rows, (11, 2.2, 3.4), (1, 2))
    more = f"And {counted(len(lines) - len(rows), 'more item')}." * (len(rows) < len(lines))
    pages.text(f"{more} {total_sentence(plan, lines)} {silent_sentence(plan)}")


def _assumed(pages: Pages, plan: Plan) -> None:
    client, asked, units = plan.client, plan.requirement, plan.units
    heights_m = sorted(each.z_m for each in installed(plan).values())
    heights = " to ".join(dict.fromkeys(length_text(each, units, 1) for each in (heights_m[0], heights_m[-1])))
    bands = listed([band_label(each) for each in plan.required_bands()])
    margin = f"{asked.margin_db:g} dB of signal is kept in hand" if asked.margin_db else "No signal is kept in hand"
    further_m = sorted({z_m for each in plan.requirements() for z_m in each.heights_m} - {client.z_m})
    held = listed([length_text(each, units, 1) for each in (client.z_m, *further_m)])
    racks = ". The racks' losses are estimates" * any(each.is_rack for floor in plan.floors for each in floor.areas)
    rows = [
        ("Use", f"{brief_title(plan) or 'Wi-Fi'} at {bands}. Radio rules: {country_name(plan.channels.country)}"),
        ("Device", f"{client.name}, held {held} above the floor"),
        ("Access points", f"Hung at {heights}. Speeds are for one device with the channel to itself"),
        ("Building", f"The walls and materials as drawn, with doors shut{racks}"),
        ("Area", _area_text(plan)),
        ("Fade margin", f"{margin}, for people, furniture and error"),
    ]
    pages.heading("What was assumed", 16)
    pages.table(("", ""), rows, (1, 5))


def _area_text(plan: Plan) -> str:
    wanted = AreaToCover.of(plan)
    parts = wanted.left_out()
    named = [f"{each.name[:40]} ({area_text(each.area_m2, plan.units)})" for each in parts]
    rest_m2 = sum(each.area_m2 for each in parts)
    rest = f". Another {area_text(rest_m2, plan.units)} indoors is left out: {listing(named, 2)}" * bool(parts)
    return f"{area_text(wanted.area_m2, plan.units)} is judged{rest}"
