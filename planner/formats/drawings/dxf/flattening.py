"""A layout's entities to a `Sheet`. Each block is flattened once, however often it is inserted."""

import cmath
import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import ezdxf
import numpy as np
import shapely
from ezdxf.document import Drawing as Document
from ezdxf.lldxf.encoding import decode_dxf_unicode, decode_mif_to_unicode
from shapely.errors import ShapelyError

from planner.errors import InputError
from planner.formats.drawings.dxf.clipping import Clip
from planner.formats.drawings.dxf.entities import Pen
from planner.formats.drawings.dxf.loading import LOADED_SHARE
from planner.formats.drawings.dxf.masking import Masks, mask_of, placed_mask
from planner.formats.drawings.dxf.texts import placed_text
from planner.progress import Progress
from planner.recognition.sheet import Dimension, Sheet, Source, Strokes, Text

MAX_SEGMENTS = 5_000_000  # Once blocks are expanded.
MAX_HELD_SEGMENTS = 4 * MAX_SEGMENTS  # In all the expanded block definitions together.
MAX_NESTING = 64
MAX_SYMBOL_SEGMENTS = 1500  # A larger block is part of the building, whatever it is called.
MAX_COORDINATE = 1e12
MAX_TEXTS = 50_000
MAX_TEXT_CHARACTERS = 120  # A longer one is a remark, not a title or a name.
MAX_DIMENSIONS = 300
ENTITIES_PER_REPORT = 200
READ_SHARE = 0.5
OPAQUE_TYPES = ("ACAD_PROXY_ENTITY", "AEC", "TCH_", "3DSOLID", "REGION", "BODY", "MESH")


@dataclass
class Census:
    """What was met on the way. A block's entities count once."""

    counts: Counter[str] = field(default_factory=Counter)  # By type.
    unreadable: Counter[str] = field(default_factory=Counter)
    missing_blocks: set[str] = field(default_factory=set)  # External references, mostly.
    looping_blocks: set[str] = field(default_factory=set)  # They hold themselves.
    masked_count: int = 0  # Lines and texts that lie under a wipeout, wholly or in part.


def flatten(document: Document, entities: Iterable[Any], progress: Progress) -> tuple[Sheet, Census]:
    flattener = _Flattener(document, progress)
    with np.errstate(all="ignore"):  # Overflows are dropped as undrawable.
        content = flattener.flatten(entities)
        linework = {source: _drawable(part) for source, part in content.linework.items()}
    sheet = Sheet(
        {source: part for source, part in linework.items() if len(part.segments)},
        texts=tuple(text for text in content.texts if abs(text.point) + text.height < MAX_COORDINATE),
        dimensions=tuple(flattener.dimensions),
    )
    return sheet, flattener.census


def in_drawing_order(layout: Any) -> list[Any]:
    """That of the file, unless the draughtsman brought things to the front or sent them to the back."""
    return list(layout.entities_in_redraw_order() if dict(layout.get_redraw_order()) else layout)


def _drawable(part: Strokes) -> Strokes:
    keep = (np.abs(part.segments) < MAX_COORDINATE).all(axis=1) & (part.segments[:, 0] != part.segments[:, 1])
    arcs = part.arcs[(np.abs(part.arcs) < MAX_COORDINATE).all(axis=1)]
    return Strokes(part.segments[keep], np.nan_to_num(part.widths[keep], posinf=0), arcs)


def _plain_name(name: str) -> str:
    try:
        name = decode_mif_to_unicode(decode_dxf_unicode(name))
    except ValueError:
        return name
    return name.encode("utf-8", "replace").decode()  # Undecodable bytes arrive as lone surrogates.


@dataclass
class _Content:
    """What a block or the model space draws."""

    linework: dict[Source, Strokes] = field(default_factory=dict)
    texts: list[Text] = field(default_factory=list)
    count: int = 0  # Of segments.
    masks: list[shapely.Geometry] = field(default_factory=list)


@dataclass
class _Draft:
    """The same while it is drawn. Each part and text comes with the number of masks that were drawn before it."""

    parts: dict[Source, list[tuple[int, Strokes]]] = field(default_factory=lambda: defaultdict(list))
    texts: list[tuple[int, Text]] = field(default_factory=list)
    count: int = 0
    masks: list[shapely.Geometry] = field(default_factory=list)


class _Flattener:
    def __init__(self, document: Document, progress: Progress) -> None:
        self.census = Census()
        self.dimensions: list[Dimension] = []
        self._document, self._progress = document, progress
        self._blocks: dict[str, _Content] = {}
        self._open_blocks: list[str] = []
        self._seen = self._held = 0
        self._names = {each.dxf.name.lower(): _plain_name(each.dxf.name) for each in document.layers}
        self._frozen = {_plain_name(each.dxf.name) for each in document.layers if each.is_frozen()}
        self._hidden = self._frozen | {_plain_name(each.dxf.name) for each in document.layers if each.is_off()}

    def flatten(self, entities: Iterable[Any]) -> _Content:
        pens: dict[tuple[str, int], Pen] = defaultdict(Pen)
        content = _Draft()
        for entity in entities:
            kind = entity.dxftype()
            self._count(kind)
            try:
                if kind.startswith(OPAQUE_TYPES):
                    self.census.unreadable[kind] += 1
                elif not entity.dxf.is_supported("layer") or entity.dxf.get("invisible", 0):
                    continue
                elif kind == "INSERT":
                    self._insert(entity, content)
                elif kind in ("TEXT", "MTEXT"):
                    self._text(entity, content)
                elif kind == "DIMENSION":
                    self._dimension(entity)
                else:
                    if not self._is_hidden(self._layer(entity)) and (mask := mask_of(entity)):
                        content.masks.append(mask)
                    pen = pens[self._layer(entity), len(content.masks)]
                    before = len(pen)
                    pen.draw(entity)
                    self._grow(content, len(pen) - before)
            except InputError:
                raise
            except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError, ezdxf.DXFError, ShapelyError):
                self.census.unreadable[kind] += 1
        for (layer, masks_before), pen in pens.items():
            content.parts[Source(layer, hidden=self._is_hidden(layer))].append((masks_before, pen.linework()))
        masks = Masks(content.masks)
        linework = {source: masks.shown_strokes(each) for source, each in content.parts.items()}
        texts = masks.shown_texts(content.texts)
        self.census.masked_count += masks.hidden_count
        return _Content(linework, texts, content.count, content.masks)

    def _count(self, kind: str) -> None:
        self.census.counts[kind] += 1
        self._seen += 1
        if self._seen % ENTITIES_PER_REPORT == 0:
            done = min(1.0, self._seen / len(self._document.entitydb))
            self._progress(LOADED_SHARE + (READ_SHARE - LOADED_SHARE) * done, "Expanding blocks and curves")

    def _grow(self, content: _Draft, count: int) -> None:
        content.count += count
        self._held += count
        if content.count > MAX_SEGMENTS or self._held > MAX_HELD_SEGMENTS:
            raise InputError(f"it expands to too many lines (over {MAX_SEGMENTS:,}): export only the floor plan")

    def _layer(self, entity: Any) -> str:
        """Layer names ignore case."""
        name = entity.dxf.layer
        if name.lower() not in self._names:
            self._names[name.lower()] = _plain_name(name)
        return self._names[name.lower()]

    def _is_hidden(self, layer: str) -> bool:
        """In a block, layer 0 shows or hides with the insert."""
        return layer in self._hidden and not (layer == "0" and self._open_blocks)

    def _text(self, entity: Any, content: _Draft) -> None:
        if len(content.texts) >= MAX_TEXTS or self._is_hidden(self._layer(entity)):
            return
        lines = (" ".join(line.split()) for line in _plain_name(entity.plain_text()).splitlines())
        if 0 < len(words := "\n".join(filter(None, lines))) <= MAX_TEXT_CHARACTERS:
            content.texts.append((len(content.masks), placed_text(entity, words)))

    def _dimension(self, entity: Any) -> None:
        """Only straight ones in the model space: a block may be scaled."""
        if self._open_blocks or len(self.dimensions) >= MAX_DIMENSIONS or entity.dimtype not in (0, 1):
            return
        span = complex(*(entity.dxf.defpoint3 - entity.dxf.defpoint2).vec2)
        length = abs(span if entity.dimtype else (span / cmath.rect(1, math.radians(entity.dxf.angle))).real)
        picture = self._document.blocks.get(entity.dxf.get("geometry", "")) or ()
        shown = (each.plain_text() for each in picture if each.dxftype() in ("TEXT", "MTEXT"))  # type: ignore[attr-defined]
        self.dimensions.append(Dimension(length, next(shown, entity.dxf.text)))

    def _block(self, name: str) -> _Content:
        key = name.lower()
        if key in self._open_blocks:
            self.census.looping_blocks.add(_plain_name(name))
            return _Content()
        if key not in self._blocks:
            block = self._document.blocks.get(name)
            if block is None or (block.block is not None and block.block.is_xref and not len(block)):
                self.census.missing_blocks.add(_plain_name(name))
                return _Content()
            if len(self._open_blocks) >= MAX_NESTING:
                raise InputError(f"its blocks are nested more than {MAX_NESTING} deep")
            self._open_blocks.append(key)
            self._blocks[key] = self.flatten(in_drawing_order(block))
            self._open_blocks.pop()
        return self._blocks[key]

    def _insert(self, insert: Any, content: _Draft) -> None:
        block, layer = self._block(insert.dxf.name), self._layer(insert)
        if clip := Clip.of(insert):
            linework = {source: clip.applied(part) for source, part in block.linework.items()}
            texts = [text for text in block.texts if clip.shows(text.point)]
            block = _Content(linework, texts, block.count, [clip.cut(each) for each in block.masks])
        x_axis, y_axis, origin = (complex(*row[:2]) for k, row in enumerate(insert.matrix44().rows()) if k != 2)
        if not self._is_hidden(layer):  # The block's own content has met them already, so they go in before it.
            self._grow(content, len(block.masks))
            content.masks += [placed_mask(each, x_axis, y_axis, origin) for each in block.masks]
        for attribute in () if layer in self._frozen else insert.attribs:
            if not attribute.is_invisible and not (self._layer(attribute) == "0" and self._is_hidden(layer)):
                self._text(attribute, content)
        for text in () if self._is_hidden(layer) else block.texts[: MAX_TEXTS - len(content.texts)]:
            point = text.point.real * x_axis + text.point.imag * y_axis + origin
            content.texts.append((len(content.masks), Text(text.lines, point, text.height * abs(y_axis))))
        if not block.count:
            return
        dxf = insert.dxf
        columns = max(1, dxf.column_count) if dxf.column_spacing else 1
        rows = max(1, dxf.row_count) if dxf.row_spacing else 1
        self._grow(content, block.count * columns * rows)
        origins = np.array([origin])
        if columns * rows > 1:  # The grid turns with the insert, but is not scaled with it.
            grid = np.add.outer(1j * dxf.row_spacing * np.arange(rows), dxf.column_spacing * np.arange(columns))
            grid = grid.ravel() * cmath.rect(1, math.radians(dxf.rotation))
            origins = origin + grid.real * complex(*insert.ocs().ux.vec2) + grid.imag * complex(*insert.ocs().uy.vec2)
        symbol = (_plain_name(dxf.name), layer) if block.count <= MAX_SYMBOL_SEGMENTS else ("", "")
        decided = layer != "0" or not self._open_blocks
        for inner, part in block.linework.items():
            inherits = inner.layer == "0"
            hidden = inner.hidden or (decided and layer in (self._hidden if inherits else self._frozen))
            block_layer = layer if inner.block_layer == "0" else inner.block_layer
            holder = (inner.block, block_layer) if inner.block else symbol
            source = Source(layer if inherits else inner.layer, *holder, hidden)
            content.parts[source].append((len(content.masks), _copies(part, x_axis, y_axis, origins)))


def _copies(part: Strokes, x_axis: complex, y_axis: complex, origins: np.ndarray) -> Strokes:
    segments, arcs = (
        (each.real * x_axis + each.imag * y_axis + origins[:, None, None]).reshape(-1, each.shape[1])
        for each in (part.segments, part.arcs)
    )
    return Strokes(segments, np.tile(part.widths * abs(x_axis), len(origins)), arcs)
