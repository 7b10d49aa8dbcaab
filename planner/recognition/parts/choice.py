"""Which parts become floors: the user's choice, or else the layout's."""

from planner.errors import InputError
from planner.plan.document import MAX_FLOORS
from planner.recognition.options import ImportOptions
from planner.recognition.parts.part import Part
from planner.recognition.parts.storeys import Layout


def chosen_parts(layout: Layout, options: ImportOptions) -> list[list[Part]]:
    """The parts of each floor."""
    if options.whole_sheet:
        return [layout.parts]
    for number in options.parts:
        if not 0 <= number < len(layout.parts):
            raise InputError(f"there is no part {number}: choose from 0 to {len(layout.parts) - 1}")
    groups = [[layout.parts[number]] for number in options.parts] or layout.floors
    if len(groups) > MAX_FLOORS:
        raise InputError(f"it gives {len(groups)} floors, and a plan holds {MAX_FLOORS}: crop it or choose parts")
    return groups
