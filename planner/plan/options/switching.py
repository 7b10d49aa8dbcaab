"""Which option is on show. Its design is in the plan's own fields, and switching swaps those."""

from collections.abc import Callable
from functools import wraps
from typing import Concatenate, ParamSpec

from msgspec.structs import replace

from planner.errors import InputError
from planner.plan.building import Floor
from planner.plan.document import Option, Plan
from planner.plan.edits import with_prediction
from planner.wording import listing

_Arguments = ParamSpec("_Arguments")
_SWAPPED = ("access_points", "requirement", "client", "hardware", "channels", "mounting", "brief")


def option_names(plan: Plan) -> list[str]:
    names = [each.name for each in plan.other_options]
    return [*names[: plan.option_position], plan.option, *names[plan.option_position :]]


def find_option(plan: Plan, name: str) -> str:
    """Its name as the plan spells it."""
    names = option_names(plan)
    alike = [each for each in names if each.casefold() == name.strip().casefold()]
    if name in names or alike:
        return name if name in names else alike[0]
    raise InputError(f"there is no option {name!r}: the plan has {listing([repr(each) for each in names], 12)}")


def shown_option(plan: Plan) -> Option:
    return Option(
        name=plan.option,
        band=plan.prediction.band,
        model=plan.prediction.model,
        cabinets=tuple(floor.cabinets for floor in plan.floors),
        **{field: getattr(plan, field) for field in _SWAPPED},
    )


def switched(plan: Plan, name: str) -> Plan:
    name = find_option(plan, name)
    if name == plan.option:
        return plan
    options, position = list(plan.other_options), option_names(plan).index(name)
    options.insert(plan.option_position, shown_option(plan))
    chosen = options.pop(position)
    return replace(_showing(plan, chosen), other_options=tuple(options), option_position=position)


def every_option(plan: Plan) -> list[Plan]:
    return [switched(plan, name) for name in option_names(plan)]


def reaching_every_option(
    edit: Callable[Concatenate[Plan, _Arguments], Plan],
) -> Callable[Concatenate[Plan, _Arguments], Plan]:
    """For an edit that moves, adds or removes floors. The other options get it on floors with no walls."""

    @wraps(edit)
    def reaching(plan: Plan, /, *arguments: _Arguments.args, **named: _Arguments.kwargs) -> Plan:
        edited = edit(replace(plan, other_options=()), *arguments, **named)
        bare = Plan(floors=tuple(Floor(each.name, each.height_m) for each in plan.floors))
        others = (shown_option(edit(_showing(bare, each), *arguments, **named)) for each in plan.other_options)
        return replace(edited, other_options=tuple(others))

    return reaching


def _showing(plan: Plan, option: Option) -> Plan:
    floors = tuple(
        floor if floor.cabinets == cabinets else replace(floor, cabinets=cabinets)
        for floor, cabinets in zip(plan.floors, option.cabinets, strict=True)
    )
    plan = with_prediction(plan, band=option.band, model=option.model)
    return replace(plan, option=option.name, floors=floors, **{field: getattr(option, field) for field in _SWAPPED})
