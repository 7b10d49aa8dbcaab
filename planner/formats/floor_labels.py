"""Which of a plan's floors a table's labels mean."""

import re
from collections.abc import Mapping

from planner.errors import InputError
from planner.plan.document import Plan


class FloorQuestion(InputError):
    """The labels do not settle it: the user has to say."""

    def __init__(self, labels: list[str], floor_count: int) -> None:
        super().__init__(
            f"the floor labels {', '.join(label or '(blank)' for label in labels)} do not match the plan's "
            f"{floor_count} floor(s): use the floors' names or numbers from 0, or give --floor-map LABEL=N,…"
        )
        self.labels = labels


def floor_indices(plan: Plan, labels: list[str], chosen: Mapping[str, int] | None = None) -> list[int]:
    """A label is a floor's name or index. A building's own numbers do when there is one for every floor."""
    distinct = sorted(set(labels) - set(chosen or ()))
    names = {floor.name.casefold(): index for index, floor in enumerate(plan.floors)}
    numbers = {label: int(m[1]) for label in distinct if (m := re.fullmatch(r"([+-]?\d+)([.,]0+)?", label))}
    levels = sorted(set(numbers.values()))
    if all(label.casefold() in names for label in distinct):
        meaning = {label: names[label.casefold()] for label in distinct}
    elif len(plan.floors) == 1 and len({numbers.get(label, label) for label in distinct if label}) <= 1:
        meaning = dict.fromkeys(distinct, 0)
    elif len(numbers) == len(distinct) and all(0 <= level < len(plan.floors) for level in levels):
        meaning = numbers
    elif len(numbers) == len(distinct) and len(levels) == len(plan.floors):
        meaning = {label: levels.index(number) for label, number in numbers.items()}
    else:
        raise FloorQuestion(distinct, len(plan.floors))
    for label, index in (chosen or {}).items():
        plan.floor(index)
        meaning[label] = index
    return [meaning[label] for label in labels]
