"""The fields of racks, other zones, seats and raised floors."""

from collections.abc import Hashable

from msgspec.structs import replace

from planner.gui.panels.panel import Target
from planner.gui.panels.wall_fields import material_options
from planner.gui.widgets.basics import Option, button
from planner.gui.widgets.fields import Form
from planner.plan.building import RAISED_KINDS, ZONE_KINDS, Level, Seats, Zone
from planner.plan.racks import rack_contents, with_contents
from planner.plan.selection import Item
from planner.propagation.foliage import FOLIAGE

_KNEE_TIP = "Past this, each further metre loses less, as the signal comes round and over. Blank: it never saturates."


def contents_options() -> list[Option]:
    return [(key, each.name) for key, each in rack_contents().items()]


def zones_shape(areas: Target) -> Hashable:
    return frozenset((each.kind, each.is_rack, each.level is None) for each in areas.values)


def zone_fields(form: Form, areas: Target) -> None:
    kinds, zone, session = {each.kind for each in areas.values}, areas.part("zone", Zone), areas.session
    if kinds == {"seats"}:
        seats = areas.part("seats", Seats)
        form.number("Seats", seats["count"], whole=True)
        form.number("Active at once", seats["active_percent"], "%", tip="Each at the Needs tab's rate of each user.")
    if kinds == {"clutter"}:
        form.choice(
            "Rack of", zone.bind(lambda each: each.holds, with_contents), [("", "No rack"), *contents_options()]
        )
    if kinds <= set(ZONE_KINDS):
        form.length("Height", zone["height_m"])
        form.length("Starts at", zone["bottom_m"], tip="Such as the underside of a canopy.")
    if kinds == {"trees"}:
        form.choice("Foliage law", zone["foliage"], [(foliage_id, each.name) for foliage_id, each in FOLIAGE.items()])
        form.check("In leaf", zone["in_leaf"], tip="FITU-R and COST 235 tell the seasons apart.")
    if kinds <= {"clutter", "seats"}:
        form.number("Loss", zone["db_per_m"], "dB/m")
        form.number("Saturates from", zone["knee_db"], "dB", empty="Never", tip=_KNEE_TIP)
    if all(each.is_rack for each in areas.values):
        form.note("No measured losses by contents were found, so these are estimates. Check them with a survey.")
        racks = frozenset(Item("areas", n) for n, each in enumerate(session.floor.areas) if each.is_rack)
        if len(racks) > len(areas.values):
            form.rows.addRow(button(f"Select all {len(racks):,} racks", lambda: session.select(racks)))
    if kinds <= set(RAISED_KINDS):
        level_fields(form, areas)


def level_fields(form: Form, owners: Target) -> None:
    """Of areas, or of rooms' labels."""
    is_raised = owners.bind(
        lambda each: each.level is not None,
        lambda each, on: replace(each, level=(each.level or Level(0.6)) if on else None),
    )
    form.check("Raised or raked floor", is_raised, "Clients, access points and seats stand on it.")
    if all(each.level for each in owners.values):
        level = owners.part("level", Level, "raised floor")
        form.length("At the front", level["front_m"], tip="Above the rest of the floor.")
        form.length("At the back", level["back_m"], empty="The same")
        form.number("Rises towards", level["rises_deg"], "°", tip="From the front to the back, clockwise from the top.")
        form.choice("Made of", level["material"], lambda: material_options(owners.session.plan, "floor", "wall"))
