"""The fields of walls, doors and windows, whether selected or about to be drawn."""

from msgspec.structs import replace

from planner.errors import InputError
from planner.gui.panels.panel import Change, Target
from planner.gui.state.session import Session
from planner.gui.widgets.basics import HEADING, Option
from planner.gui.widgets.fields import Form
from planner.plan.building import Wall
from planner.plan.document import Plan
from planner.plan.material_edits import loss_in_band_db
from planner.plan.materials import group_materials


def material_options(plan: Plan, *uses: str) -> list[Option]:
    """By group; within one, those meant for the first use come first. Each shows its loss in the band being planned."""
    options: list[Option] = []
    for group, materials in group_materials(plan.all_materials()).items():
        fitting = sorted((each for each in materials if each.use in uses), key=lambda each: uses.index(each.use))
        options += [(HEADING, group)] * bool(fitting)
        options += [
            (each.id, f"{each.name}, {loss_in_band_db(each, plan.prediction.band):.3g} dB", each.colour)
            for each in fitting
        ]
    return options


def template_target(session: Session, name: str, struct: type) -> Target:
    """What the next wall, door or window will be. It is no part of the plan, so no undo step is made."""

    def change(plan: Plan, inner: Change) -> Plan:
        session.templates[name] = inner(session.template(name))
        return plan

    return Target(session, struct, name, lambda plan: [session.template(name)], change)


def _with_heights(wall: Wall, bottom_m: float, height_m: float | None) -> Wall:
    if height_m is not None and height_m <= bottom_m:
        raise InputError("a wall's top has to be above its bottom")
    return replace(wall, bottom_m=bottom_m, height_m=height_m)


def wall_fields(form: Form, target: Target) -> None:
    form.choice(
        "Material",
        target["material"],
        lambda: material_options(target.session.plan, "wall", "door", "window", "floor"),
    )
    form.length("Thickness", target["thickness_m"], tip="As drawn. The loss comes from the material.")
    top = target.bind(
        lambda wall: wall.height_m, lambda wall, top_m: _with_heights(wall, wall.bottom_m, top_m), "height_m"
    )
    bottom = target.bind(
        lambda wall: wall.bottom_m,
        lambda wall, bottom_m: _with_heights(wall, bottom_m, wall.height_m),
        "bottom_m",
    )
    form.length("Height", top, empty="To the ceiling", tip="Rays that pass above a low partition lose nothing.")
    form.length("Starts at", bottom, tip="The height of its lower edge.")


def opening_fields(form: Form, target: Target) -> None:
    def options() -> list[Option]:
        order = ("window", "door") if all(each.kind == "window" for each in target.values) else ("door", "window")
        return material_options(target.session.plan, *order, "wall")

    form.choice("Material", target["material"], options)
    form.length("Width", target["width_m"])
