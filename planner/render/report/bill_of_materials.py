"""The bill of materials, and what each cabinet has to supply."""

from planner.coverage.mesh_text import MESH_HEADERS, backhaul_rows
from planner.plan.catalogue import SECOND_HAND, product_of
from planner.plan.document import Plan
from planner.plan.installation.bill import bill, money_text, silent_sentence, total_sentence
from planner.plan.installation.cabling import MAX_CABLE_M, METHOD, Cable, cables, loads, poe_w, wired
from planner.plan.lengths import METRES_PER, length_text
from planner.plan.text import natural_order
from planner.render.report.pages import Pages
from planner.render.style import LIGHT
from planner.wording import listing


def bill_and_cabling(pages: Pages, plan: Plan) -> None:
    lines = bill(plan)
    rows = [
        (
            each.item,
            each.quantity_text,
            money_text(each.price, plan),
            money_text(each.total, plan),
        )
        for each in lines
    ]
    pages.heading("Bill of materials")
    pages.table(("Item", "Quantity", "Price", "Cost"), rows, (9, 2.2, 3, 3.4), (1, 2, 3))
    pages.text(total_sentence(plan, lines), bold=True)
    pages.text(silent_sentence(plan))
    if any((product := product_of(each)) and product.sources for each in plan.access_points):
        pages.text(SECOND_HAND, colour=LIGHT.faint_ink)
    if laid := cables(plan):
        _cabling(pages, plan, laid)
    else:
        total_w = round(sum(map(poe_w, wired(plan).values())))
        pages.text(f"The switches should supply {total_w:,} W of PoE. Cable lengths are not planned.")
    if links := backhaul_rows(plan):
        pages.heading("Mesh")
        pages.table(MESH_HEADERS, links, (3, 3, 2, 2.4, 4), (2, 3, 4))
        pages.text("Each node needs a mains socket. Rates are after the fade margin.", colour=LIGHT.faint_ink)


def _cabling(pages: Pages, plan: Plan, laid: dict[int, Cable]) -> None:
    found = loads(plan, laid)
    rows = [
        (
            each.cabinet.name,
            plan.floors[each.floor].name * (len(plan.floors) > 1),
            f"{len(each.cables):,}" + f" of {each.cabinet.ports}" * bool(each.cabinet.ports),
            f"{each.poe_w:,.0f}" + f" of {each.cabinet.poe_budget_w or 0:,.0f}" * bool(each.cabinet.poe_budget_w),
            f"{sum(cable.length_m for cable in each.cables) / METRES_PER[plan.units]:,.0f} {plan.units}",
            length_text(max((cable.length_m for cable in each.cables), default=0), plan.units, 0),
        )
        for each in found
    ]
    pages.heading("Cabling")
    pages.table(
        ("Cabinet", "Floor", "Ports", "PoE (W)", "Cable", "Longest"), rows, (4, 4, 2.2, 3, 2.2, 2.2), (2, 3, 4, 5)
    )
    if long := [plan.access_points[index].name for index, each in laid.items() if each.is_too_long]:
        limit = length_text(MAX_CABLE_M, plan.units, 0)
        names = listing(sorted(long, key=natural_order), 30)
        pages.text(
            f"Past the {limit} that Ethernet allows, so they need a nearer cabinet: {names}.",
            colour=LIGHT.bad,
        )
    for each in found:
        pages.text(" ".join(f"{each.cabinet.name}: {fault}." for fault in each.faults()), colour=LIGHT.bad)
    pages.text(METHOD, colour=LIGHT.faint_ink)
