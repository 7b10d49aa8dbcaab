"""Adding, renaming and deleting options."""

from itertools import count

from msgspec.structs import replace

from planner.errors import InputError
from planner.plan.document import MAX_OPTIONS, Plan
from planner.plan.options.switching import option_names, shown_option, switched
from planner.plan.text import one_line

MAX_OPTION_NAME = 80


def free_option_name(plan: Plan) -> str:
    taken = {each.casefold() for each in option_names(plan)}
    return next(name for name in (f"Option {n}" for n in count(len(taken) + 1)) if name.casefold() not in taken)


def with_new_option(plan: Plan, name: str) -> Plan:
    """A copy of the one on show, which comes last and is then on show itself."""
    name = _checked_name(name, option_names(plan))
    if len(plan.other_options) + 1 >= MAX_OPTIONS:
        raise InputError(f"a project holds at most {MAX_OPTIONS} options")
    survey = replace(plan.survey, option=plan.survey.option or plan.option) if plan.survey.is_matched else plan.survey
    copy = replace(shown_option(plan), name=name)
    return switched(replace(plan, other_options=(*plan.other_options, copy), survey=survey), name)


def with_design_as_option(plan: Plan, designed: Plan, name: str) -> Plan:
    """`designed` is `plan` with another design on show. It becomes a new option, and the plan's own stays."""
    added = with_new_option(designed, name)
    kept = tuple(shown_option(plan) if each.name == plan.option else each for each in added.other_options)
    return replace(added, other_options=kept)


def with_option_renamed(plan: Plan, name: str) -> Plan:
    name = _checked_name(name, [each.name for each in plan.other_options])
    return replace(_with_references_to(plan, name), option=name)


def without_option(plan: Plan) -> Plan:
    """Without the one on show. The one before it is shown in its place."""
    if not plan.other_options:
        raise InputError("a project keeps at least one option")
    position = max(plan.option_position - 1, 0)
    rest = switched(_with_references_to(plan, ""), plan.other_options[position].name)
    others = tuple(each for each in rest.other_options if each.name != plan.option)
    return replace(rest, other_options=others, option_position=position)


def _with_references_to(plan: Plan, name: str) -> Plan:
    """What names the option on show names this instead."""
    survey = replace(plan.survey, option=name) if plan.survey.option == plan.option else plan.survey
    report = replace(plan.report, compared_with=name) if plan.report.compared_with == plan.option else plan.report
    return replace(plan, survey=survey, report=report)


def _checked_name(name: str, taken: list[str]) -> str:
    if not 1 <= len(name := one_line(name)) <= MAX_OPTION_NAME:
        raise InputError(f"an option's name has from 1 to {MAX_OPTION_NAME} characters")
    if name.casefold() in {each.casefold() for each in taken}:
        raise InputError(f"there is already an option named {name!r}")
    return name
