"""One storey drawn again: for another trade, under the same title, or a piece of it on its own."""

import re
from collections import Counter

from planner.geometry.lines import lengths
from planner.geometry.stacking import best_fit, best_turned_fit
from planner.recognition.parts.part import Part
from planner.recognition.sheet import Sheet, inside
from planner.recognition.words.names import matches, role_of_source, short_name

SAME_SHARE = 0.9  # Of one plan's walls, which lie on those of the other...
NEAR_SHARE = 0.65  # and of the other's. With a title to say so, this will do for both.
PIECE_SHARE = 0.6  # Of the whole plan's walls.
MIN_PIECE_DOORS = 3
MIN_CONTENT_M = 20.0
OWN_CONTENT_SHARE = 0.5
MAX_PLANS = 24


def mark_copies(plans: list[Part], sheet: Sheet, scale: float) -> None:
    """Sets `kind`. Plans that are identical in everything are left alone: they are the typical floors of any block."""
    plans = [part for part in plans if part.island.has_rooms]
    if not 1 < len(plans) <= MAX_PLANS:
        return
    contents = {part: _contents_m(part, sheet, scale) for part in plans}

    def standing(part: Part) -> tuple[bool, bool, bool, bool, float]:
        """The architect's own plan is titled, has its doors, and comes first on the sheet."""
        has_trade = any(matches("trades", layer) for layer in contents[part])
        return (
            _is_titled_for_a_trade(part),
            part.level is None,
            has_trade,
            not part.island.door_count,
            part.island.bounds[0],
        )

    plans.sort(key=standing)
    for part in plans:
        originals = (
            each for each in plans if each is not part and each.kind == "plan" and part.level in (None, each.level)
        )
        if any(
            _is_piece(part, each)
            or (standing(each) < standing(part) and _repeats(part, each, _differ(contents[part], contents[each])))
            for each in originals
        ):
            part.kind = "copy"


def _is_titled_for_a_trade(part: Part) -> bool:
    return bool(matches("trades", part.words))


def _contents_m(part: Part, sheet: Sheet, scale: float) -> Counter[str]:
    """What is drawn in it besides the building, by layer. Layers that differ only in a floor's number are one."""
    found: Counter[str] = Counter()
    for source, strokes in sheet.linework.items():
        if not source.hidden and not source.sifted and role_of_source(source) in (None, "ignore"):
            lines_m = strokes.segments * scale
            drawn_m = lengths(lines_m[inside(lines_m[:, 0], part.island.bounds)]).sum()
            found[re.sub(r"\d", "", short_name(source.layer))] += round(drawn_m)
    return +found


def _differ(one_m: Counter[str], other_m: Counter[str]) -> bool:
    own_m = (one_m - other_m).total() + (other_m - one_m).total()
    return own_m >= max(MIN_CONTENT_M, OWN_CONTENT_SHARE * (one_m + other_m).total())


def _repeats(part: Part, original: Part, shows_other_things: bool) -> bool:
    lines = original.island.long_lines, part.island.long_lines
    if _is_titled_for_a_trade(part):
        return best_fit(*lines).upper_share >= NEAR_SHARE
    if part.level is not None:
        return best_turned_fit(*lines)[0].agreement >= NEAR_SHARE
    if not shows_other_things:
        return False
    fit = best_fit(*lines)
    return max(fit.upper_share, fit.lower_share) >= SAME_SHARE and min(fit.upper_share, fit.lower_share) >= NEAR_SHARE


def _is_piece(part: Part, whole: Part) -> bool:
    if (
        part.title
        or part.island.door_count < MIN_PIECE_DOORS
        or part.island.length_m > PIECE_SHARE * whole.island.length_m
    ):
        return False
    return best_fit(whole.island.long_lines, part.island.long_lines).upper_share >= SAME_SHARE
