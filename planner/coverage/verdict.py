"""Whether a plan meets its requirement, in figures and in words."""

import math
from dataclasses import dataclass, field

from planner.coverage.demand import NO_AREA, Demand
from planner.plan.document import Plan
from planner.plan.lengths import Units, area_text
from planner.plan.network import Requirement
from planner.plan.rooms.labelled import Room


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


@dataclass(frozen=True)
class ShortRoom:
    room: Room
    floor: int
    coverage_percent: float


@dataclass(frozen=True)
class Verdict:
    shares: tuple[Share, ...]
    short_rooms: tuple[ShortRoom, ...] = field(default=(), compare=False)  # They do not decide whether it is met.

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

    @property
    def cells_short(self) -> int:
        return sum(share.cells_short for share in self.shares)

    def shortfalls(self) -> list[str]:
        return [
            f"{share.name} has {percent_text(share.coverage_percent)} of {share.requirement.coverage_percent:g}%"
            for share in self.shares
            if share.cells_short
        ]

    def worst_rooms(self) -> list[ShortRoom]:
        """By the area that is not served, so that cupboards do not crowd out the boardroom."""
        return sorted(self.short_rooms, key=lambda each: (each.coverage_percent - 100) * each.room.shape.area)

    def rooms_sentence(self, plan: Plan, most: int = 4) -> str:
        """Empty when no room falls short. Floors are named where the verdict spans several."""
        rooms, several = self.worst_rooms(), len({share.floor for share in self.shares}) > 1
        named = [
            f"{each.room.title(plan.units)} ({f'{plan.floors[each.floor].name}, ' * several}"
            f"{math.floor(each.coverage_percent)}%)"
            for each in rooms[:most]
        ]
        more = f"; and {len(rooms) - most:,} more" * (len(rooms) > most)
        verb = "falls" if len(rooms) == 1 else "fall"
        return f"{counted(len(rooms), 'room')} {verb} short: {'; '.join(named)}{more}." if rooms else ""

    def sentence(self, units: Units = "m") -> str:
        if not self.shares:
            return NO_AREA.capitalize()
        criteria = {criteria_text(share.requirement) for share in self.shares}
        outcome = f"gets {criteria.pop()}" if len(criteria) == 1 else "meets its requirements"
        return f"{percent_text(self.coverage_percent)} of {area_text(self.area_m2, units)} {outcome}"


def percent_text(percent: float) -> str:
    """Rounded down, so that 94.96% never reads as the 95% that it misses."""
    return f"{math.floor(percent * 10 + 1e-9) / 10:g}%"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def signed(value: float, form: str = "g") -> str:
    return format(value, form).replace("-", "−")


def criteria_text(requirement: Requirement) -> str:
    criteria = [f"{requirement.throughput_mbps:g} Mbit/s"] if requirement.throughput_mbps else []
    if requirement.signal_dbm is not None:
        criteria.append(f"{signed(requirement.signal_dbm)} dBm")
    if requirement.second_signal_dbm is not None:
        criteria.append(f"a second {signed(requirement.second_signal_dbm)} dBm")
    if requirement.users:
        criteria.append(f"{requirement.users} × {requirement.user_mbps:g} Mbit/s")
    return " and ".join(filter(None, [", ".join(criteria[:-1]), *criteria[-1:]])) or "a link"


def target_text(requirement: Requirement) -> str:
    return f"target {requirement.coverage_percent:g}%, fade margin {requirement.margin_db:g} dB"
