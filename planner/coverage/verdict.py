"""Whether a plan meets its requirement, in figures and in words."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

from msgspec import Struct

from planner.coverage.criteria import criteria_text
from planner.coverage.demand import NO_AREA, Demand
from planner.plan.document import Plan
from planner.plan.lengths import Units, area_text
from planner.plan.network import Requirement
from planner.plan.rooms.labelled import Room
from planner.wording import counted

_CROWDED_SHARE = 0.01


@dataclass(frozen=True)
class Share:
    """How much of one floor or area meets its requirement."""

    name: str
    floor: int
    requirement: Requirement
    area_m2: float
    coverage_percent: float
    cells_short: int

    @staticmethod
    def of(demand: Demand, cells_met: int) -> "Share":
        percent, short = 100 * cells_met / demand.cell_count, max(demand.cells_needed - cells_met, 0)
        return Share(demand.name, demand.floor, demand.requirement, demand.area_m2, percent, short)

    def shortfall(self) -> str:
        return f"{self.name} has {percent_text(self.coverage_percent)} of {self.requirement.coverage_percent:g}%"


class ShortRoom(Struct, frozen=True, gc=False):  # A large floor makes thousands with each map.
    room: Room
    floor: int
    coverage_percent: float
    cells_short: int  # 0 unless every room is asked for.


@dataclass(frozen=True)
class CriterionShare:
    """Of the area in which one criterion is asked, how much has it."""

    text: str
    area_m2: float
    met_m2: float

    @property
    def percent(self) -> float:
        return round(100 * self.met_m2 / self.area_m2, 9)


@dataclass(frozen=True)
class Verdict:
    shares: tuple[Share, ...]
    short_rooms: tuple[ShortRoom, ...] = field(default=(), compare=False)
    criteria: tuple[CriterionShare, ...] = ()
    crowded_m2: float = 0.0  # Served, but below the throughput once the radios on its channel take their turns.

    @staticmethod
    def joined(verdicts: list["Verdict"]) -> "Verdict":
        return Verdict(
            tuple(share for each in verdicts for share in each.shares),
            tuple(room for each in verdicts for room in each.short_rooms),
            summed(criterion for each in verdicts for criterion in each.criteria),
            sum(each.crowded_m2 for each in verdicts),
        )

    @property
    def area_m2(self) -> float:
        return sum(share.area_m2 for share in self.shares)

    @property
    def coverage_percent(self) -> float:
        met = sum(share.area_m2 * share.coverage_percent for share in self.shares)
        return round(met / self.area_m2, 9) if self.shares else 0.0

    @property
    def met(self) -> bool:
        """Every floor and area has to reach its share: a good one does not make up for a bad one."""
        return bool(self.shares) and not self.cells_short

    @cached_property
    def cells_short(self) -> int:
        return sum(each.cells_short for each in self.shares) + sum(each.cells_short for each in self.short_rooms)

    def shortfalls(self) -> list[str]:
        rooms = sum(each.cells_short > 0 for each in self.short_rooms)
        return [share.shortfall() for share in self.shares if share.cells_short] + [rooms_short(rooms)] * bool(rooms)

    def criteria_sentence(self) -> str:
        """Empty where there is only one."""
        shares = "; ".join(f"{each.text}, {percent_text(each.percent)}" for each in self.criteria)
        return f"By criterion: {shares}." if len(self.criteria) > 1 else ""

    @property
    def is_crowded(self) -> bool:
        return self.crowded_m2 > _CROWDED_SHARE * self.area_m2

    def crowding_sentence(self) -> str:
        if not self.is_crowded:
            return ""
        return f"Shared channels take {self.crowded_m2 / self.area_m2:.0%} of the area below the throughput when busy."

    @cached_property
    def worst_rooms(self) -> list[ShortRoom]:
        """By the area that is not served, so that cupboards do not crowd out the boardroom."""
        return sorted(self.short_rooms, key=lambda each: (each.coverage_percent - 100) * each.room.area_m2)

    def rooms_sentence(self, plan: Plan, most: int = 4) -> str:
        """Empty when no room falls short. Floors are named where the verdict spans several."""
        rooms, several = self.worst_rooms, len({share.floor for share in self.shares}) > 1
        named = [
            f"{each.room.title(plan.units)} ({f'{plan.floors[each.floor].name}, ' * several}"
            f"{math.floor(each.coverage_percent)}%)"
            for each in rooms[:most]
        ]
        more = f"; and {len(rooms) - most:,} more" * (len(rooms) > most)
        return f"{rooms_short(len(rooms))}: {'; '.join(named)}{more}." if rooms else ""

    def sentence(self, units: Units = "m", most_criteria: int = 99) -> str:
        if not self.shares:
            return NO_AREA.capitalize()
        criteria = {criteria_text(share.requirement) for share in self.shares}
        is_brief = len(criteria) == 1 and len(self.criteria) <= most_criteria
        outcome = f"gets {criteria.pop()}" if is_brief else "meets its requirements"
        return f"{percent_text(self.coverage_percent)} of {area_text(self.area_m2, units)} {outcome}"


def summed(shares: Iterable[CriterionShare]) -> tuple[CriterionShare, ...]:
    totals: dict[str, CriterionShare] = {}
    for each in shares:
        before = totals.get(each.text, CriterionShare(each.text, 0, 0))
        totals[each.text] = CriterionShare(each.text, before.area_m2 + each.area_m2, before.met_m2 + each.met_m2)
    return tuple(totals.values())


def rooms_short(count: int) -> str:
    return f"{counted(count, 'room')} {'falls' if count == 1 else 'fall'} short"


def percent_text(percent: float) -> str:
    """Rounded down, so that 94.96% never reads as the 95% that it misses."""
    return f"{math.floor(percent * 10 + 1e-9) / 10:g}%"


def target_text(requirement: Requirement) -> str:
    rooms = f" and {requirement.room_percent:g}% of every room" if requirement.room_percent else ""
    return f"target {requirement.coverage_percent:g}%{rooms}, fade margin {requirement.margin_db:g} dB"
