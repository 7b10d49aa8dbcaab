"""A scale from dimensions, whose lines are among a page's strokes or in its pixels, and from a scale bar."""

import cv2
import numpy as np
from scipy import ndimage

from planner.geometry.lines import Segments, lengths
from planner.recognition.scale.votes import Measured, Quorum, count_votes
from planner.recognition.sheet import Sheet, Text, size_px
from planner.recognition.words.measures import BARE, possible_lengths_m, stated_m

MAX_TEXTS = 150
BESIDE_HEIGHTS = 2.6  # From a text's middle to its line.
OFF_CENTRE = 0.04  # Of the length.
STRIP_PX_PER_HEIGHT = 10
SEARCHED_PIXELS = 20_000_000
BAR_MISS = 0.02  # Of its length.
WITH_UNITS = Quorum("dimensions", 0.012, 8.0, 2, 0.25)
BARE_NUMBERS = Quorum("dimensions", 0.012, 2.8, 3, 0.5, 1.8)  # They may be the numbers of rooms, in boxes of one size.
BAR = Quorum("marks on the scale bar", 0.02, 6.0, 1, 0.0)
LONE = Quorum("written lengths", 0.05, 1.6, 1, 0.0)


def by_dimensions(sheet: Sheet, rough_m_per_unit: float) -> Measured | None:
    """A dimension's text is centred between two marks on the line beside it. One alone is a last resort."""
    stated = [(text, sizes_m) for text in sheet.texts if (sizes_m := possible_lengths_m(text.words))]
    groups = [[each for each in stated if bool(BARE.fullmatch(each[0].words)) == bare][:MAX_TEXTS] for bare in (0, 1)]
    strokes, lone = sheet.of(sheet.linework).segments, None
    for in_pixels in (False, True)[not len(strokes) :] if stated else ():
        grey = _grey_of(sheet) if in_pixels else None
        for these, quorum in zip(groups, (WITH_UNITS, BARE_NUMBERS), strict=True):
            beside = (
                _strokes_beside(text, strokes) if grey is None else _ink_beside(text, grey, sheet) for text, _ in these
            )
            spans = (_spans(lines, text.height) for lines, (text, _) in zip(beside, these, strict=True))
            votes = [np.divide.outer(sizes_m, each).ravel() for (_, sizes_m), each in zip(these, spans, strict=True)]
            values = [sizes_m[0] for _, sizes_m in these]
            if found := count_votes(
                votes, values, rough_m_per_unit, quorum._replace(same_share=0.02) if in_pixels else quorum
            ):
                return found
            lone = lone or (count_votes(votes, values, rough_m_per_unit, LONE) if quorum is WITH_UNITS else None)
    return _by_scale_bar(sheet.texts, rough_m_per_unit) or lone


def _strokes_beside(text: Text, lines: Segments) -> Segments:
    """With the text at the origin, along the x axis."""
    local, reach = (lines - text.point) / text.heading, BESIDE_HEIGHTS * text.height
    return local[(local.imag.min(axis=1) < reach) & (local.imag.max(axis=1) > -reach)]


def _grey_of(sheet: Sheet) -> np.ndarray:
    assert sheet.pixels
    x0, y0, x1, y1 = sheet.window
    px_per_unit = min(sheet.pixels.finest_px_per_unit, (SEARCHED_PIXELS / (x1 - x0) / (y1 - y0)) ** 0.5)
    grey = sheet.pixels.colours(sheet.window, size_px(sheet.window, px_per_unit)).min(axis=2)
    return grey if np.median(grey[::9, ::9]) > 100 else 255 - grey


def _ink_beside(text: Text, grey: np.ndarray, sheet: Sheet) -> Segments:
    """The same from pixels: the lines that run past the text, and a stroke across them at each mark and end."""
    (x0, _, x1, y1), unit, height_px = sheet.window, text.height / STRIP_PX_PER_HEIGHT, STRIP_PX_PER_HEIGHT
    half_px, rise_px, zoom = min(int((x1 - x0) / unit * 0.7), 4000), 4 * height_px, grey.shape[1] / (x1 - x0)
    along = text.heading.conjugate() * unit * zoom
    corner = (text.point - complex(x0, y1)).conjugate() * zoom - 0.5 - 0.5j - along * complex(half_px, rise_px)
    matrix, size = np.array([along, 1j * along, corner]), (2 * half_px + 1, 2 * rise_px + 1)
    strip = cv2.warpAffine(
        grey, np.array([matrix.real, matrix.imag]), size, None, cv2.WARP_INVERSE_MAP | cv2.INTER_LINEAR, borderValue=255
    )
    darkness = cv2.morphologyEx(strip, cv2.MORPH_BLACKHAT, np.ones((2 * height_px + 1,) * 2, np.uint8))
    words_px = min(int(text.width / unit / 2) or height_px * len(text.words) // 2, half_px - 2 * height_px)
    near = darkness[:, half_px - words_px - height_px : half_px + words_px + height_px]
    flanks = np.median(np.hstack([near[:, : height_px // 2], near[:, -height_px // 2 :]]), axis=1)
    strengths = np.where(
        np.abs(np.arange(len(near)) - rise_px) < height_px / 2, flanks, np.percentile(near, 20, axis=1)
    )
    found = []
    for row in np.flatnonzero((strengths > 25) & (strengths >= ndimage.maximum_filter1d(strengths, 7))):
        if abs(row - rise_px) < BESIDE_HEIGHTS * height_px:
            ink = darkness[row - 6 : row + 7] > 0.45 * strengths[row]
            drawn = ndimage.binary_closing(ink[4:9].any(axis=0), np.ones(4))
            drawn[half_px - words_px - 4 : half_px + words_px + 4] = True
            ends = np.flatnonzero((runs := ndimage.label(drawn)[0]) == runs[half_px])[[0, -1]]
            crossed = ndimage.label(ink[:6].all(axis=0) | ink[7:].all(axis=0))[0]
            marks = [
                (each.start + each.stop - 1) / 2
                for (each,) in ndimage.find_objects(crossed)
                if each.stop - each.start < 8
            ]
            marks += [end for end in ends if np.abs(np.array(marks) - end).min(initial=99) > 1.5 * height_px]
            found += [ends + 1j * row, *(mark + 1j * (row + np.array([-1, 1])) for mark in marks)]
    return (np.array(found, complex).reshape(-1, 2) - complex(half_px, rise_px)) * unit


def _spans(local: Segments, height: float) -> np.ndarray:
    """The lengths that a text at the origin, along the x axis, may stand for."""
    rise = np.abs(np.diff(local.imag)[:, 0])
    level = (rise < 0.02 * lengths(local)) & (np.abs(local.imag[:, 0]) < BESIDE_HEIGHTS * height)
    close = level & (local.real.min(axis=1) < 5 * height) & (local.real.max(axis=1) > -5 * height)
    marks, found = local[rise > 0.3 * lengths(local)], []
    for aside in np.unique((local.imag[close, 0] / height).round(1))[:6] * height:
        own = np.sort(local.real[level & (np.abs(local.imag[:, 0] - aside) < 0.1 * height)], axis=1)
        low, high = marks.imag.min(axis=1), marks.imag.max(axis=1)
        start, end = marks[(low <= aside + 0.1 * height) & (high >= aside - 0.1 * height)].T
        stops = start.real + (aside - start.imag) * (end - start).real / (end - start).imag
        before, after = np.sort(-stops[stops < -height])[:12], np.sort(stops[stops > height])[:12]
        for left, right in zip(
            *np.nonzero(np.abs(before[:, None] - after) < 2 * OFF_CENTRE * after + height / 2), strict=True
        ):
            span = before[left] + after[right]
            if np.ptp(own.clip(-before[left], after[right]), axis=1).sum() > 0.8 * span - 8 * height:
                found.append(span)
    return np.array(found)


def _by_scale_bar(texts: tuple[Text, ...], rough_m_per_unit: float) -> Measured | None:
    """Numbers in a row, each as far from the first as it is larger, and a unit at the end."""
    numbers = [(text, float(found[0].replace(",", "."))) for text in texts if (found := BARE.match(text.words))]
    for last, most in numbers[: 10 * MAX_TEXTS]:
        after = (each.words for each in texts if len(each.words) < 8 and abs(each.point - last.point) < 6 * last.height)
        if not most or not (
            length_m := next(
                filter(None, (stated_m(last.words + unit) for unit in ("", *after) if not unit[:1].isdigit())), None
            )
        ):
            continue
        row = [
            (local.real, value)
            for text, value in numbers
            if abs((local := (text.point - last.point) / last.heading).imag) < last.height / 2
            and local.real < 0
            and value < most
            and BARE.fullmatch(text.words)
        ]
        places, values = np.array(row[-12:]).reshape(-1, 2).T
        end = (
            -0.4 * last.height * (len(last.words) - len(f"{most:g}"))
        )  # The number stands over its mark, not the unit.
        for step in (end - places) / (most - values):
            fits = np.abs(end - (most - values) * step - places) < BAR_MISS * most * step + last.height
            if len(set(values[fits])) >= 2 and values[fits].min() <= most / 4 and most * step > 8 * last.height:
                slope = np.polyfit(np.append(values[fits], most), np.append(places[fits], end), 1)[0]
                votes = [np.array([length_m / most / slope])] * (int(fits.sum()) + 1)
                return count_votes(votes, [length_m] * len(votes), rough_m_per_unit, BAR)
    return None
