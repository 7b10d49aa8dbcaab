"""What a revision does to each option: the access points that now hang in a bad place, and the coverage."""

from collections.abc import Iterator
from dataclasses import dataclass

import shapely

from planner.coverage.floor_coverage import plan_verdict
from planner.coverage.verdict import Verdict, percent_text
from planner.placement.review import Finding, misplaced
from planner.plan.building import Wall
from planner.plan.document import Plan
from planner.plan.lengths import area_text
from planner.plan.options.switching import every_option
from planner.plan.rooms.labelled import room_at
from planner.progress import Progress
from planner.revision.changes import Changes

TOUCHING_M = 0.3  # From a wall's face.
SHRUNK_SHARE = 0.4


@dataclass(frozen=True)
class Effect:
    plan: Plan  # Revised, with this option on show.
    before: Verdict
    after: Verdict
    findings: list[Finding]  # One for each access point that has a fault which it did not have.

    @property
    def is_lost(self) -> bool:
        return self.before.met and not self.after.met

    def sentence(self) -> str:
        before, after = (percent_text(each.coverage_percent) for each in (self.before, self.after))
        change = f"stays at {after}" if before == after else f"goes from {before} to {after}"
        subject = f"The coverage of {self.plan.option}" if self.plan.other_options else "Coverage"
        return f"{subject} {change}{', and no longer meets the requirement' * self.is_lost}."


def effects_of(before: Plan, after: Plan, floor: int, changes: Changes, progress: Progress) -> list[Effect]:
    """For the options that have access points."""
    pairs = [
        (old, new) for old, new in zip(every_option(before), every_option(after), strict=True) if new.access_points
    ]
    effects = []
    for done, (old, new) in enumerate(pairs):
        progress(done / len(pairs), "Checking the access points")
        known = {(each.access_points, each.text) for each in misplaced(old, floor)}
        fresh = (each for each in misplaced(new, floor) if (each.access_points, each.text) not in known)
        findings: dict[tuple[int, ...], Finding] = {}
        for each in (*_caught(old, new, floor, changes), *fresh):
            findings.setdefault(each.access_points, each)
        effects.append(Effect(new, plan_verdict(old), plan_verdict(new), [findings[key] for key in sorted(findings)]))
    return effects


def _caught(old: Plan, new: Plan, floor: int, changes: Changes) -> Iterator[Finding]:
    for index, own in enumerate(new.access_points):
        if own.floor != floor:
            continue
        point = shapely.Point(point_m := (own.x_m, own.y_m))
        was_in, is_in = (room_at(each.floors[floor], point_m) for each in (old, new))
        if own.mount == "ceiling" and _touches(point, changes.added):
            yield Finding.of(new, "misplaced", index, "a new wall runs where it hangs")
        elif own.mount == "wall" and _touches(point, changes.removed) and not _touches(point, new.floors[floor].walls):
            yield Finding.of(new, "misplaced", index, "the wall that it hangs on is gone")
        elif was_in and is_in and is_in.area_m2 < SHRUNK_SHARE * was_in.area_m2:
            sizes = (area_text(each.area_m2, new.units) for each in (was_in, is_in))
            yield Finding.of(new, "misplaced", index, "its room has shrunk from {} to {}".format(*sizes))


def _touches(point: shapely.Point, walls: list[Wall] | tuple[Wall, ...]) -> bool:
    if not walls:
        return False
    lines = shapely.linestrings([(each.start_m, each.end_m) for each in walls])
    return bool(shapely.dwithin(lines, point, [each.thickness_m / 2 + TOUCHING_M for each in walls]).any())
