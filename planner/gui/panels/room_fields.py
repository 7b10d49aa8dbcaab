"""The selected rooms: what they are, how they fare, and what they need."""

from collections.abc import Hashable

from msgspec.structs import replace

from planner.gui.panels.panel import Change, Target
from planner.gui.panels.requirement import requirement_fields
from planner.gui.panels.zone_fields import level_fields
from planner.gui.state.live_map import LiveMap
from planner.gui.state.session import Session
from planner.gui.widgets.fields import Binding, Form
from planner.plan.building import Label, RoomKind
from planner.plan.document import Plan
from planner.plan.edits import with_floor
from planner.plan.lengths import area_text
from planner.plan.network import Requirement
from planner.plan.rooms.edits import label_of, selected_rooms, with_rooms_changed
from planner.plan.rooms.kinds import ROOM_KINDS
from planner.plan.rooms.labelled import Room, region_of
from planner.recognition.rooms.labelling import renamed
from planner.wording import counted, signed


def _rooms(session: Session) -> list[Room]:
    return selected_rooms(session.floor, session.selection)


def rooms_shape(session: Session) -> Hashable:
    return tuple((room.requirement is None, room.level is None) for room in _rooms(session))


def room_fields(form: Form, live_map: LiveMap) -> None:
    session = live_map.session
    if not (rooms := _rooms(session)):
        return

    def labels(plan: Plan) -> list[Label]:
        floor = plan.floors[session.floor_index]
        return [label_of(floor, room) for room in selected_rooms(floor, session.selection)]

    def change(plan: Plan, inner: Change) -> Plan:
        floor = plan.floors[session.floor_index]
        changed = with_rooms_changed(floor, selected_rooms(floor, session.selection), inner)
        return with_floor(plan, session.floor_index, labels=changed.labels)

    def with_own_needs(label: Label, own: bool) -> Label:
        return replace(label, requirement=(label.requirement or session.plan.requirement) if own else None)

    target = Target(session, Label, "room", labels, change)
    form.heading("Room" if len(rooms) == 1 else counted(len(rooms), "room"))
    if not any(item.kind == "labels" for item in session.selection):  # Those show their own text.
        form.text("Name", target.bind(lambda label: label.text, renamed))
    kind = Binding(lambda: [room.kind for room in _rooms(session)], target["kind"].write)
    form.choice("Kind", kind, [(each, facts.name) for each, facts in ROOM_KINDS.items()])
    form.note(lambda: _consequences(session, {room.kind for room in _rooms(session)}))
    area_tip = "To the centre lines of its walls."
    form.fact("Area", lambda: area_text(region_of(_rooms(session)).area, session.plan.units, 1), area_tip)
    form.fact("Weakest signal", lambda: _weakest(live_map), "As predicted, before the fade margin.")
    ceiling_tip = "Above the rest of the floor. New access points hang from it."
    form.length("Ceiling", target["ceiling_m"], empty="Not its own", tip=ceiling_tip)
    level_fields(form, target)
    form.check("Has its own needs", target.bind(lambda label: label.requirement is not None, with_own_needs))
    if all(room.requirement for room in rooms):
        requirement_fields(form, target.part("requirement", Requirement))


def _consequences(session: Session, kinds: set[RoomKind]) -> str:
    if len(kinds) != 1:
        return ""
    facts, is_drawn = ROOM_KINDS[kind := kinds.pop()], any(area.kind == "cover" for area in session.floor.areas)
    spared = not any(room.needs_coverage for room in _rooms(session))
    return " ".join(
        [
            *["The drawn coverage areas decide whether it counts." if is_drawn else "It needs no coverage."] * spared,
            *["No access point is suggested here."] * (not facts.takes_access_points),
            *["The slab is open here."] * (kind == "void" and session.floor_index > 0),
        ]
    )


def _weakest(live_map: LiveMap) -> str:
    if not live_map.heatmap:
        return "…"
    coverage = live_map.heatmap.coverage
    signal_dbm = coverage.weakest_dbm(region_of(_rooms(live_map.session)))
    if signal_dbm is None:
        return "Smaller than a cell" if coverage.sources else "No access point yet"
    return f"{signed(signal_dbm, '.0f')} dBm"
