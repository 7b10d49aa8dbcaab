"""The texts in a sheet's pixels, whichever way they are turned."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

import cv2
import numpy as np

from planner.geometry.clusters import members
from planner.geometry.lines import components
from planner.progress import Progress, part_of
from planner.recognition.ocr.boxes import Box, find_boxes
from planner.recognition.ocr.letters import HEIGHT_PX, STEP_PX, Reading, read_line
from planner.recognition.sheet import Sheet, Text, size_px

LEAST_PIXELS, MOST_PIXELS = 1_500_000, 16_000_000  # In which words are looked for.
PAGE_PIXELS = 6_000_000  # A page has no size of its own in pixels.
PAGE_PX_PER_POINT = 2.8
SHARP_PIXELS = 40_000_000  # From which they are read.
MAX_LINES = 1200
MAX_ASPECT = 40
SURE, LEGIBLE = 0.93, 0.7
CAPITAL_SHARE = 0.6  # Of a box's height.
COLUMN_GAP = 1.15  # In heights of a box. Two letters further apart belong to two texts.
WORD_GAP = 0.25  # In capitals, between boxes that have margins of their own.
CYRILLIC_WORD = 3  # So many letters that only Cyrillic has, in one word, show that a sheet uses it.


@dataclass(frozen=True)
class Words:
    texts: tuple[Text, ...]
    illegible: int  # Lines that were seen and could not be read.
    unread: int  # Lines past the limit.


def read_words(sheet: Sheet, progress: Progress) -> Words:
    """Those that are not among a page's own texts."""
    assert sheet.pixels
    pixels, window = sheet.pixels, sheet.window
    area = (window[2] - window[0]) * (window[3] - window[1])
    own_px = area * pixels.finest_px_per_unit**2
    searched_px = (
        min(PAGE_PIXELS, area * PAGE_PX_PER_POINT**2)
        if pixels.finest_px_per_unit > 1
        else min(max(own_px, min(LEAST_PIXELS, 9 * own_px)), MOST_PIXELS)
    )
    picture = pixels.colours(window, size_px(window, math.sqrt(searched_px / area)))
    boxes = find_boxes(picture, part_of(progress, 0, 0.45))
    sharp_px = min(own_px, 4 * searched_px, SHARP_PIXELS)
    sharp = pixels.colours(window, size_px(window, math.sqrt(sharp_px / area))) if sharp_px > searched_px else picture
    zoom, unit = sharp.shape[1] / picture.shape[1], (window[2] - window[0]) / sharp.shape[1]
    boxes = [Box((box.middle + 0.5 + 0.5j) * zoom, box.heading, box.size * zoom) for box in boxes]

    def on_sheet(point_px: complex) -> complex:
        return complex(window[0], window[3]) + point_px.conjugate() * unit

    places = np.array([text.point for text in sheet.texts], complex)
    boxes = [box for box in boxes if not _holds((places - on_sheet(box.middle)) / box.heading.conjugate() / unit, box)]
    boxes.sort(key=lambda box: -box.size.imag)
    lines = list(_read_all(sharp, boxes[:MAX_LINES], part_of(progress, 0.45, 1)))
    is_cyrillic = any(
        own.cyrillic_letters >= CYRILLIC_WORD and own.confidence > max(SURE, usual.confidence)
        for _, usual, own in lines
    )
    chosen = [(box, own if is_cyrillic and _reads_better(own, usual) else usual) for box, usual, own in lines]
    legible = [(box, each) for box, each in chosen if each.confidence >= LEGIBLE and re.search(r"\w", each.words)]
    texts = (
        Text(
            words,
            on_sheet(box.middle),
            CAPITAL_SHARE * box.size.imag * unit,
            box.heading.conjugate(),
            box.size.real * unit,
            each.confidence,
        )
        for whole, each in legible
        for box, words in _columns(whole, each)
    )
    return Words(_joined(list(texts)), len(lines) - len(legible), len(boxes[MAX_LINES:]))


def _joined(texts: list[Text]) -> tuple[Text, ...]:
    """The words of one line can be seen apart. Numbers stay apart, as they may be a chain of dimensions."""
    points, headings = (np.array([getattr(each, name) for each in texts], complex) for name in ("point", "heading"))
    widths, heights = np.array([(each.width, each.height) for each in texts]).reshape(-1, 2).T
    worded = np.array([any(map(str.isalpha, each.words)) for each in texts], bool)
    apart, height = (points - points[:, None]) / headings[:, None], np.maximum.outer(heights, heights)
    gaps = apart.real - np.add.outer(widths, widths) / 2
    follows = (
        (apart.real > 0) & (gaps < WORD_GAP * height) & (np.abs(apart.imag) < height / 2) & worded & worded[:, None]
    )
    follows &= (np.abs(headings - headings[:, None]) < 0.2) & (np.minimum.outer(heights, heights) > 0.6 * height)
    lines = []
    for group in members(components(len(texts), *np.nonzero(follows))) if texts else ():
        first, *rest = line = sorted((texts[k] for k in group), key=lambda each: (each.point / headings[group[0]]).real)
        start, end = (each.point + way * each.heading * each.width / 2 for each, way in ((first, -1), (line[-1], 1)))
        words = " ".join(each.words for each in line)
        lines.append(replace(first, lines=words, point=(start + end) / 2, width=abs(end - start)) if rest else first)
    return tuple(lines)


def _holds(local_px: np.ndarray, box: Box) -> bool:
    return bool(((np.abs(local_px.real) < box.size.real / 2) & (np.abs(local_px.imag) < box.size.imag / 2)).any())


def _reads_better(cyrillic: Reading, usual: Reading) -> bool:
    has_word = "?" not in cyrillic.words and re.search(r"[^\W\d]{2}", cyrillic.words)
    return bool(has_word) and cyrillic.confidence > usual.confidence - 0.1 * bool(cyrillic.cyrillic_letters) - 0.03


def _read_all(picture: np.ndarray, boxes: list[Box], progress: Progress) -> Iterator[tuple[Box, Reading, Reading]]:
    """Each is tried first the way round that has served most often. Long ones come first, as they tell that best."""
    served: Counter[int] = Counter()

    def way(box: Box) -> int:
        return round(np.angle(box.heading) / math.pi * 2) % 4

    for number, box in enumerate(sorted(boxes, key=lambda box: -box.size.real / box.size.imag)):
        progress(number / len(boxes), "Reading the words")
        ways = [box, replace(box, heading=-box.heading)]
        if box.size.real < 1.4 * box.size.imag:  # A letter or two may be taller than they are wide.
            ways += [Box(box.middle, each.heading * -1j, 1j * box.size.conjugate()) for each in ways]
        ways.sort(key=lambda each: (-served[way(each)], way(each) in (1, 2), way(each)))
        tried: list[tuple[float, Box, Reading, Reading]] = []
        for each in ways[:2]:
            usual, cyrillic = read_line(_cut(picture, each))
            tried.append(
                (
                    max(usual.confidence, cyrillic.confidence * bool(cyrillic.cyrillic_letters)) - 0.04 * len(tried),
                    each,
                    usual,
                    cyrillic,
                )
            )
            if tried[-1][0] > SURE and (served[way(each)] > 2 or len(usual.words) < 3):
                break
        confidence, best, usual, cyrillic = max(tried, key=lambda each: each[0])
        served[way(best)] += confidence > LEGIBLE and len(usual.words) > 2
        yield best, usual, cyrillic


def _cut(picture: np.ndarray, box: Box) -> np.ndarray:
    shrink = math.ceil(box.size.imag / HEIGHT_PX)  # Large letters are cut larger, and then reduced.
    width_px = STEP_PX * max(3, round(min(box.size.real / box.size.imag, MAX_ASPECT) * HEIGHT_PX / STEP_PX))
    along, down = box.heading * box.size.real / width_px / shrink, 1j * box.heading * box.size.imag / HEIGHT_PX / shrink
    corner = box.middle - box.heading * box.size / 2 + (along + down) / 2 - 0.5 - 0.5j
    reach_px = abs(box.size) / 2 + 4  # OpenCV takes time for all of a picture, however little of it is used.
    left, top = (max(int(each - reach_px), 0) for each in (box.middle.real, box.middle.imag))
    picture = picture[top : int(box.middle.imag + reach_px), left : int(box.middle.real + reach_px)].copy()
    matrix = np.array([along, down, corner - complex(left, top)])
    flags, size = cv2.WARP_INVERSE_MAP | cv2.INTER_CUBIC, (width_px * shrink, HEIGHT_PX * shrink)
    cut = cv2.warpAffine(picture, np.array([matrix.real, matrix.imag]), size, None, flags, cv2.BORDER_REPLICATE)
    return cv2.resize(cut, (width_px, HEIGHT_PX), interpolation=cv2.INTER_AREA)


def _columns(box: Box, reading: Reading) -> Iterator[tuple[Box, str]]:
    """The numbers along a scale bar or a chain of dimensions can be seen as one line."""
    letters = [(k, share * box.size.real) for k, share in enumerate(reading.places) if reading.words[k] != " "]
    gaps = np.diff([along_px for _, along_px in letters])
    cuts = (
        np.flatnonzero(
            gaps > max(COLUMN_GAP * box.size.imag, 1.8 * np.min(gaps, initial=1e9) * (not reading.words.isascii()))
        )
        + 1
    )
    for piece in np.split(np.array(letters), cuts):
        (first, start_px), (last, end_px) = piece[0], piece[-1]
        middle = box.middle + box.heading * (start_px + end_px - box.size.real) / 2
        own = Box(middle, box.heading, complex(end_px - start_px + box.size.imag, box.size.imag))
        yield own if len(cuts) else box, reading.words[int(first) : int(last) + 1]
