"""The scale of a picture or a page: given, measured, printed and confirmed, or else only estimated."""

import re
from dataclasses import replace

import numpy as np

from planner.geometry.swings import with_leaves
from planner.recognition.findings import Scale, UnitFinding
from planner.recognition.scale.measured import Measured, by_dimensions
from planner.recognition.sheet import Sheet

M_PER_POINT = 0.0254 / 72
USUAL_DOOR_M = 0.85
MIN_DOORS = 3
DOOR_RATIO = 1.9  # How far from the first estimate the swings may put the scale.
SAME_DOOR_SHARE = 0.18
CONFIRMED_BY_DOORS, CONFIRMED_BY_LOOK, CONFIRMED_BY_MEASURE = 1.25, 1.35, 1.02
_RATIO = re.compile(r"(?<![\d:.])1 ?: ?(\d{2,4})(?![\d:])")
_INCHES = re.compile(r"""(\d+)(?:/([1-9]\d*))? ?["”] ?= ?([1-9]\d*) ?['’]""")
ESTIMATED = "The scale is an estimate, from {}, and may be off by {}: give one known length."


def page_scale(sheet: Sheet, seen_m_per_unit: float) -> Scale:
    """`seen_m_per_unit` is the network's estimate."""
    strokes, printed = sheet.of(sheet.linework), printed_scales(sheet)
    likeliest = printed.get(_nearest(printed, seen_m_per_unit, DOOR_RATIO) or "", seen_m_per_unit)
    if measured := by_dimensions(sheet.texts, strokes.segments, likeliest):
        return measured_scale(sheet, measured, "dimensions")
    arcs = with_leaves(strokes.arcs, strokes.segments)
    by_doors = _by_doors(np.abs(arcs[:, 1] - arcs[:, 0]), seen_m_per_unit)
    rough, ratio = (by_doors, CONFIRMED_BY_DOORS) if by_doors else (seen_m_per_unit, CONFIRMED_BY_LOOK)
    sign = "the door swings" if by_doors else "the size of doors and fittings"
    if words := _nearest(printed, rough, ratio):
        warning = f"The scale is the printed one, {words}, which fits {sign}. Sheets get resized: check a length."
        return Scale(UnitFinding("", printed[words], False, (f"The printed {words} fits {sign}.",)), warning)
    evidence = (f"Estimated from {sign}.", *_overruled(printed))
    return Scale(UnitFinding("", rough, False, evidence), ESTIMATED.format(sign, "10%" if by_doors else "25% or more"))


def measured_scale(sheet: Sheet, measured: Measured, texts_name: str) -> Scale:
    printed = printed_scales(sheet)
    evidence = f"{measured.agreeing} of {measured.tried} {texts_name} agree on the scale."
    finding = UnitFinding("", measured.metres_per_unit, True, (evidence,))
    if words := _nearest(printed, measured.metres_per_unit, CONFIRMED_BY_MEASURE):
        return Scale(
            replace(finding, metres_per_unit=printed[words], evidence=(evidence, f"So does the printed {words}."))
        )
    return Scale(finding, " ".join([*_overruled(printed), f"The {texts_name} were used."]) if printed else None)


def printed_scales(sheet: Sheet) -> dict[str, float]:
    """Metres a point, by the words on the sheet."""
    found: dict[str, float] = {}
    for words in (text.words for text in sheet.texts):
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
