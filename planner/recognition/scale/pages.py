"""The scale of a picture or a page: given, measured, printed and confirmed, or else only estimated."""

import math
import re
from dataclasses import replace

import numpy as np

from planner.geometry.swings import with_leaves
from planner.recognition.findings import Apparent, Scale, UnitFinding
from planner.recognition.scale.dimension_lines import by_dimensions
from planner.recognition.scale.votes import Measured
from planner.recognition.sheet import Sheet

M_PER_POINT = 0.0254 / 72
USUAL_DOOR_M = 0.85
MIN_DOORS = 3
DOOR_RATIO = 1.9  # How far from the first estimate the swings may put the scale.
SAME_DOOR_SHARE = 0.18
CONFIRMED_BY_DOORS, CONFIRMED_BY_LOOK, CONFIRMED_BY_MEASURE = 1.25, 1.35, 1.02
_RATIO = re.compile(r"(?<![\d:.])1 ?: ?(\d{2,4})(?![\d:])")
_INCHES = re.compile(r"""(\d+)(?:/([1-9]\d*))? ?["”] ?= ?([1-9]\d*) ?['’]""")
RIVAL_RATIO = 1.06
BY_DOORS_PERCENT = 18
SPREADS = 2.3  # Nine errors in ten are within so many times their mean.
LEAST_PERCENT = 25


def page_scale(sheet: Sheet, apparent: Apparent) -> Scale:
    strokes, printed = sheet.of(sheet.linework), printed_scales(sheet)
    rough = apparent.metres_per_unit
    measured = by_dimensions(sheet, printed.get(_nearest(printed, rough, DOOR_RATIO) or "", rough))
    if measured and measured.agreeing > 1:
        return measured_scale(sheet, measured)
    arcs = with_leaves(strokes.arcs, strokes.segments)
    sign, ratio = "the size of rooms, doors and fittings", CONFIRMED_BY_LOOK
    percent = max(LEAST_PERCENT, 5 * math.ceil(20 * math.expm1(SPREADS * apparent.spread)))
    if measured:
        rough, sign, ratio, percent = measured.metres_per_unit, "one written length", CONFIRMED_BY_MEASURE, 10
    elif by_doors := _by_doors(np.abs(arcs[:, 1] - arcs[:, 0]), rough):
        rough, sign, ratio, percent = by_doors, "the door swings", CONFIRMED_BY_DOORS, BY_DOORS_PERCENT
    if words := _nearest(printed, rough, ratio):
        warning = f"The scale is the printed one, {words}, which fits {sign}. Sheets get resized: check a length."
        return Scale(UnitFinding("", printed[words], False, (f"The printed {words} fits {sign}.",), percent), warning)
    error = f"{percent}%" if percent < 100 else f"a factor of {1 + percent / 100:.1f}"
    warning = f"The scale is an estimate, from {sign}, and may be off by {error}: give one known length."
    return Scale(UnitFinding("", rough, False, (f"Estimated from {sign}.", *_overruled(printed)), percent), warning)


def measured_scale(sheet: Sheet, measured: Measured) -> Scale:
    printed, name = printed_scales(sheet), measured.quorum.texts_name
    evidence = f"{measured.agreeing} of {measured.tried} {name} agree on the scale."
    finding = UnitFinding("", measured.metres_per_unit, True, (evidence,), math.ceil(125 * measured.quorum.same_share))
    if words := _nearest(printed, measured.metres_per_unit, CONFIRMED_BY_MEASURE):
        return Scale(
            replace(finding, metres_per_unit=printed[words], evidence=(evidence, f"So does the printed {words}."))
        )
    if measured.rival_ratio > RIVAL_RATIO:
        percent = 5 * math.ceil(20 * (measured.rival_ratio - 1))
        warning = f"The {name} give two scales, up to {percent}% apart. The sheet may show both: give one known length."
        return Scale(replace(finding, sure=False, uncertainty_percent=percent), warning)
    return Scale(finding, " ".join([*_overruled(printed), f"The {name} were used."]) if printed else None)


def printed_scales(sheet: Sheet) -> dict[str, float]:
    """Metres a point, by the words on a page. A picture has no size on paper."""
    found: dict[str, float] = {}
    for words in (text.words for text in sheet.texts if sheet.on_paper):
        found |= {f"1:{each[1]}": int(each[1]) * M_PER_POINT for each in _RATIO.finditer(words)}
        for each in _INCHES.finditer(words):
            if inches := int(each[1]) / int(each[2] or 1):
                found[each[0]] = 12 * int(each[3]) / inches * M_PER_POINT
    return {words: scale for words, scale in found.items() if scale}


def _nearest(printed: dict[str, float], m_per_unit: float, ratio: float) -> str | None:
    ratios = {words: max(scale / m_per_unit, m_per_unit / scale) for words, scale in printed.items()}
    return min((words for words in ratios if ratios[words] <= ratio), key=lambda words: ratios[words], default=None)


def _overruled(printed: dict[str, float]) -> list[str]:
    return [f"The printed scale, {' or '.join(list(printed)[:3])}, does not fit the drawing."] if printed else []


def _by_doors(radii: np.ndarray, rough_m_per_unit: float) -> float | None:
    radii = radii[np.abs(np.log(radii * rough_m_per_unit / USUAL_DOOR_M)) < np.log(DOOR_RATIO)][:2000]
    alike = np.abs(radii[:, None] / radii - 1) < SAME_DOOR_SHARE
    if not len(radii) or alike.sum(axis=1).max() < MIN_DOORS:
        return None
    return USUAL_DOOR_M / float(np.median(radii[alike[alike.sum(axis=1).argmax()]]))
