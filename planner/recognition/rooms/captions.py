"""Texts to captions: stacked lines joined, and sizes, codes and remarks taken out."""

import re
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from planner.geometry.clusters import members
from planner.geometry.lines import components, near_pairs
from planner.recognition.sheet import Text
from planner.recognition.words.measures import MEASURE, plain
from planner.recognition.words.names import matches

MAX_NAME_CHARACTERS = 40
MAX_NAME_WORDS = 6
LINE_HEIGHTS = (0.8, 2.1)  # From one line of a caption to the next.
MAX_INDENT_HEIGHTS = 4.0
MAX_NUMBERS = 2
_CODE = re.compile(r"[A-Z]+\d+")
_MAP_NUMBER = re.compile(r"[A-Z]{0,2}[ .-]?(?!\d\d?[05]0$)\d{1,4}[A-Za-z]?")
_REMARK = re.compile(r"\w+ ?=.*|(?<!\S)[+±]? ?\d+[.,]\d+\S*|\(.*\)|（.*）")
_WORD = re.compile(r"[^\W\d_]{3}|[\u3040-\ud7af]{2}")
_NUMBER = re.compile(r"[A-Z][ .-]?\d{3,4}[A-Za-z]?|\d(?![05]0)\d\d[A-Za-z]?")  # A round one is likelier a length.


@dataclass(frozen=True)
class Caption:
    name: str  # Empty for a mark that only tells the kind.
    point_m: complex
    height_m: float
    kind: str | None  # A key of the table of kinds, "flight" or "below".
    is_labelled: bool = False  # It follows a word such as "Name:".
    heading: complex = 1
    is_number: bool = False  # On a map, where stairs have one too.


def kind_of_name(name: str) -> str | None:
    """A key of the table of kinds."""
    return next(iter(matches("room_kinds", name)), None)


def captions_of(texts_m: list[Text], spaces: np.ndarray, is_picture: bool = False) -> list[tuple[int, Caption]]:
    """Each with its space. `spaces` has the one that holds each text."""
    cleaned = [_cleaned(text) for text in texts_m]
    if is_picture:  # Maps number their rooms in any way. Where a room holds several numbers, they are dimensions.
        numbers = np.array([bool(_MAP_NUMBER.fullmatch(text.words)) for text in texts_m], bool)
        counts = np.bincount(spaces[numbers], minlength=spaces.max(initial=0) + 1)
        for k in np.flatnonzero(numbers & (counts[spaces] <= MAX_NUMBERS)):
            text = texts_m[k]
            cleaned[k] = Caption(text.words, text.point, text.height, None, heading=text.heading, is_number=True)
        uses = Counter(text.words for text in texts_m if _CODE.fullmatch(text.words))  # As of a type of door.
        cleaned = [
            None if uses[text.words] > MAX_NUMBERS else each for text, each in zip(texts_m, cleaned, strict=True)
        ]
    found = [(int(space), each) for space, each in zip(spaces, cleaned, strict=True) if each and space >= 0]
    marks = [each for each in found if each[1].kind or each[1].is_labelled]
    lines = [each for each in found if not (each[1].kind or each[1].is_labelled)]
    for group in _stacks(lines, is_picture):
        space, first = lines[group[0]]
        stack = [lines[index][1] for index in group]
        if caption := _named(" ".join(each.name for each in stack), stack, first.height_m):
            marks.append((space, caption))
    return [(space, _with_kind(each)) for space, each in marks]


def _with_kind(caption: Caption) -> Caption:
    return replace(caption, kind=caption.kind or kind_of_name(caption.name))


def _cleaned(text: Text) -> Caption | None:
    bare = text.words.strip(" .")
    if " " not in bare and bare.isalpha() and "flight" in matches("room_texts", bare):
        return Caption("", text.point, text.height, "flight")
    kept, keyed = [], {}
    for line in text.lines.splitlines():
        key, *value = re.split(r"[:：]", line, maxsplit=1)
        if value:
            keyed.update(dict.fromkeys(matches("room_texts", key), value[0].strip()))
        elif (
            _WORD.search(line := _REMARK.sub(" ", MEASURE.sub(" ", plain(line))).strip(" ,;-"))
            or _NUMBER.fullmatch(line)
            or kind_of_name(line)
        ):
            kept.append(line)
    if keyed.get("name_key"):
        name = f"{keyed.get('number_key', '')} {keyed['name_key']}".strip()
        return Caption(name, text.point, text.height, None, is_labelled=True)
    return (
        Caption(" ".join(" ".join(kept).split()), text.point, text.height, None, False, text.heading) if kept else None
    )


def _stacks(lines: list[tuple[int, Caption]], is_picture: bool) -> list[list[int]]:
    """Lines of one size, one under another in one space. Each stack is in reading order."""
    if not lines:
        return []
    points_m, heights_m = np.array([each.point_m for _, each in lines]), np.array([each.height_m for _, each in lines])
    spaces = np.array([space for space, _ in lines])
    upper, lower = near_pairs(
        points_m, points_m, min(20.0 if is_picture else 2.0, MAX_INDENT_HEIGHTS * heights_m.max())
    )
    headings = np.array([each.heading for _, each in lines], complex)
    step = (points_m[upper] - points_m[lower]) / headings[upper] / np.maximum(heights_m[upper], 1e-9)
    stacked = (LINE_HEIGHTS[0] < step.imag) & (step.imag < LINE_HEIGHTS[1]) & (np.abs(step.real) < MAX_INDENT_HEIGHTS)
    stacked &= (spaces[upper] == spaces[lower]) & np.isclose(
        heights_m[upper], heights_m[lower], rtol=0.3 if is_picture else 0.1
    )
    stacked &= np.abs(headings[upper] - headings[lower]) < 0.3
    groups = members(components(len(lines), upper[stacked], lower[stacked]))
    return [sorted(group.tolist(), key=lambda index: -(points_m[index] / headings[group[0]]).imag) for group in groups]


def _named(words: str, stack: list[Caption], height_m: float) -> Caption | None:
    name, point_m = words.rstrip(" .,&"), complex(np.mean([each.point_m for each in stack]))
    signs = matches("room_texts", name)
    if "below" in signs and kind_of_name(name) != "void":
        return Caption("", point_m, height_m, "below")
    if "remark" in signs or len(name) > MAX_NAME_CHARACTERS or len(name.split()) > MAX_NAME_WORDS:
        # A remark may stand right under the name.
        return _named(stack[0].name, stack[:1], height_m) if stack[1:] and kind_of_name(stack[0].name) else None
    return Caption(name, point_m, height_m, None, is_number=all(each.is_number for each in stack))
