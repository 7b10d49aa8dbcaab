"""A CAD file to a `Drawing`. Each block is flattened once, however often it is inserted."""

import cmath
import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import ezdxf
import numpy as np
from ezdxf.document import Drawing as Document
from ezdxf.lldxf.encoding import decode_dxf_unicode, decode_mif_to_unicode

from planner.errors import InputError
from planner.formats.cad.drawing import Dimension, Drawing, Linework, Source, Text
from planner.formats.cad.entities import Pen
from planner.formats.cad.loading import LOADED_SHARE, load
from planner.formats.cad.titles import title_of
from planner.progress import Progress, no_progress

MAX_SEGMENTS = 5_000_000  # Once blocks are expanded.
MAX_HELD_SEGMENTS = 4 * MAX_SEGMENTS  # In all the expanded block definitions together.
MAX_NESTING = 64
MAX_SYMBOL_SEGMENTS = 1500  # A larger block is part of the building, whatever it is called.
MAX_COORDINATE = 1e12
MAX_TITLES = 2000
MAX_DIMENSIONS = 300
ENTITIES_PER_REPORT = 200
READ_SHARE = 0.5
OPAQUE_TYPES = ("ACAD_PROXY_ENTITY", "AEC", "TCH_", "3DSOLID", "REGION", "BODY", "MESH")
METRES_BY_INSUNITS = {1: 0.0254, 2: 0.3048, 4: 0.001, 5: 0.01, 6: 1.0, 10: 0.9144, 14: 0.1, 21: 1200 / 3937}


def read_drawing(path: Path, progress: Progress = no_progress) -> Drawing:
    """Reports progress from 0 to 0.5. Raises InputError with the cause; the caller adds the file's name."""
    loaded = load(path, progress)
    document = loaded.document
    flattener = _Flattener(document, progress)
    with np.errstate(all="ignore"):  # Overflows are dropped as undrawable.
        content = flattener.flatten(document.modelspace())
        linework = {source: _drawable(part) for source, part in content.linework.items()}
    return Drawing(
        {source: part for source, part in linework.items() if len(part.segments)},
        METRES_BY_INSUNITS.get(document.header.get("$INSUNITS", 0)) if loaded.has_unit else None,
        dict(flattener.unreadable),
        tuple(sorted(flattener.missing_blocks)),
        loaded.repaired,
        tuple(text for text in content.texts if abs(text.point) + text.height < MAX_COORDINATE),
        tuple(flattener.dimensions),
        dict(flattener.counts + Counter(loaded.tally.annotation)),
        loaded.file_format,
        tuple(sorted(flattener.looping_blocks)),
        sum(each.dxftype() != "VIEWPORT" for page in document.layouts if page.is_any_paperspace for each in page),
        tuple(loaded.tally.warnings()),
    )


def _drawable(part: Linework) -> Linework:
    keep = (np.abs(part.segments) < MAX_COORDINATE).all(axis=1) & (part.segments[:, 0] != part.segments[:, 1])
    arcs = part.arcs[(np.abs(part.arcs) < MAX_COORDINATE).all(axis=1)]
    return Linework(part.segments[keep], np.nan_to_num(part.widths[keep], posinf=0), arcs)


def _plain_name(name: str) -> str:
    try:
        name = decode_mif_to_unicode(decode_dxf_unicode(name))
    except ValueError:
        return name
    return name.encode("utf-8", "replace").decode()  # Undecodable bytes arrive as lone surrogates.


@dataclass
class _Content:
    """What a block or the model space draws."""

    linework: dict[Source, Linework] = field(default_factory=dict)
    texts: list[Text] = field(default_factory=list)
    count: int = 0  # Of segments.


class _Flattener:
    def __init__(self, document: Document, progress: Progress) -> None:
        self.counts: Counter[str] = Counter()
        self.unreadable: Counter[str] = Counter()
        self.missing_blocks: set[str] = set()
        self.looping_blocks: set[str] = set()
        self.dimensions: list[Dimension] = []
        self._document, self._progress = document, progress
        self._blocks: dict[str, _Content] = {}
        self._open_blocks: list[str] = []
        self._seen = self._held = 0
        self._names = {each.dxf.name.lower(): _plain_name(each.dxf.name) for each in document.layers}
        self._frozen = {_plain_name(each.dxf.name) for each in document.layers if each.is_frozen()}
        self._hidden = self._frozen | {_plain_name(each.dxf.name) for each in document.layers if each.is_off()}

    def flatten(self, entities: Iterable[Any]) -> _Content:
        pens: dict[str, Pen] = defaultdict(Pen)
        parts: dict[Source, list[Linework]] = defaultdict(list)
        content = _Content()
        for entity in entities:
            kind = entity.dxftype()
            self._count(kind)
            try:
                if kind.startswith(OPAQUE_TYPES):
                    self.unreadable[kind] += 1
                elif not entity.dxf.is_supported("layer") or entity.dxf.get("invisible", 0):
                    continue
                elif kind == "INSERT":
                    self._insert(entity, parts, content)
                elif kind in ("TEXT", "MTEXT"):
                    self._text(entity, content)
                elif kind == "DIMENSION":
                    self._dimension(entity)
                else:
                    pen = pens[self._layer(entity)]
                    before = len(pen)
                    pen.draw(entity)
                    self._grow(content, len(pen) - before)
            except InputError:
                raise
            except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError, ezdxf.DXFError):
                self.unreadable[kind] += 1
        for layer, pen in pens.items():
            parts[Source(layer, hidden=self._is_hidden(layer))].append(pen.linework())
        content.linework = {source: Linework.joined(each) for source, each in parts.items()}
        return content

    def _count(self, kind: str) -> None:
        self.counts[kind] += 1
        self._seen += 1
        if self._seen % ENTITIES_PER_REPORT == 0:
            done = min(1.0, self._seen / len(self._document.entitydb))
            self._progress(LOADED_SHARE + (READ_SHARE - LOADED_SHARE) * done, "Expanding blocks and curves")

    def _grow(self, content: _Content, count: int) -> None:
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

    def _text(self, entity: Any, content: _Content) -> None:
        if len(content.texts) >= MAX_TITLES or self._is_hidden(self._layer(entity)):
            return
        words = " ".join(_plain_name(entity.plain_text()).split())
        if title_of(words):
            if entity.dxftype() == "MTEXT":
                point, height = entity.dxf.insert, entity.dxf.char_height
            else:
                point, height = entity.ocs().to_wcs(entity.dxf.insert), entity.dxf.height
            content.texts.append(Text(words, complex(point.x, point.y), abs(height)))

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
            self.looping_blocks.add(_plain_name(name))
            return _Content()
        if key not in self._blocks:
            block = self._document.blocks.get(name)
            if block is None or (block.block is not None and block.block.is_xref and not len(block)):
                self.missing_blocks.add(_plain_name(name))
                return _Content()
            if len(self._open_blocks) >= MAX_NESTING:
                raise InputError(f"its blocks are nested more than {MAX_NESTING} deep")
            self._open_blocks.append(key)
            self._blocks[key] = self.flatten(block)
            self._open_blocks.pop()
        return self._blocks[key]

    def _insert(self, insert: Any, parts: dict[Source, list[Linework]], content: _Content) -> None:
        block, layer = self._block(insert.dxf.name), self._layer(insert)
        for attribute in insert.attribs:
            if not attribute.is_invisible:
                self._text(attribute, content)
        x_axis, y_axis, origin = (complex(*row[:2]) for k, row in enumerate(insert.matrix44().rows()) if k != 2)
        for text in () if self._is_hidden(layer) else block.texts[: MAX_TITLES - len(content.texts)]:
            point = text.point.real * x_axis + text.point.imag * y_axis + origin
            content.texts.append(Text(text.words, point, text.height * abs(y_axis)))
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
            parts[source].append(_copies(part, x_axis, y_axis, origins))


def _copies(part: Linework, x_axis: complex, y_axis: complex, origins: np.ndarray) -> Linework:
    segments, arcs = (
        (each.real * x_axis + each.imag * y_axis + origins[:, None, None]).reshape(-1, each.shape[1])
        for each in (part.segments, part.arcs)
    )
    return Linework(segments, np.tile(part.widths * abs(x_axis), len(origins)), arcs)
