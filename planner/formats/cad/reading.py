"""A DXF file to a `Drawing`. Each block is flattened once, however often it is inserted."""

import logging
from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import ezdxf
import numpy as np
from ezdxf import recover
from ezdxf.document import Drawing as Document
from ezdxf.lldxf.encoding import decode_dxf_unicode, decode_mif_to_unicode

from planner.errors import InputError
from planner.formats.cad.drawing import Drawing, Linework, Source
from planner.formats.cad.entities import Pen
from planner.progress import Progress, no_progress

MAX_SEGMENTS = 10_000_000
MAX_COPIES = 100_000  # Of one block in one array.
MAX_NESTING = 64
MAX_SYMBOL_SEGMENTS = 1500  # A larger block is part of the building, whatever it is called.
MAX_COORDINATE = 1e12
END_BYTES = 4096
OPAQUE_TYPES = ("ACAD_PROXY_ENTITY", "AEC", "TCH_", "3DSOLID", "REGION", "BODY", "MESH")
METRES_BY_INSUNITS = {1: 0.0254, 2: 0.3048, 4: 0.001, 5: 0.01, 6: 1.0, 10: 0.9144, 14: 0.1, 21: 1200 / 3937}

# Without a handler, ezdxf's remarks on odd files would reach standard error.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())


def read_drawing(path: Path, progress: Progress = no_progress) -> Drawing:
    """Raises InputError with the cause; the caller adds the file's name."""
    document, repaired = _open(path)
    flattener = _Flattener(document)
    linework = {source: _drawable(part) for source, part in flattener.flatten(document.modelspace()).items()}
    return Drawing(
        {source: part for source, part in linework.items() if len(part.segments)},
        # Where the file has no header, ezdxf supplies one of its own.
        METRES_BY_INSUNITS.get(document.header.get("$INSUNITS", 0)) if _has_unit(path) else None,
        dict(flattener.unreadable),
        tuple(sorted(flattener.missing_blocks)),
        repaired,
    )


def _has_unit(path: Path) -> bool:
    with path.open("rb") as file:
        return b"$INSUNITS" in file.read(64 * END_BYTES)


def _open(path: Path) -> tuple[Document, bool]:
    try:
        with path.open("rb") as file:
            head = file.read(16 * END_BYTES)
            file.seek(max(0, path.stat().st_size - END_BYTES))
            tail = file.read()
    except OSError as error:
        raise InputError((error.strerror or "cannot be read").lower()) from None
    if not head.strip():
        raise InputError("the file is empty")
    if head.startswith(b"AC10"):
        raise InputError("this is a DWG file: save it as DXF in a CAD program")
    if b"SECTION" not in head:
        raise InputError("not a DXF file")
    # ezdxf signals damage with many kinds of exception, StopIteration and IndexError among them.
    try:
        return ezdxf.readfile(path), False
    except Exception:
        if b"EOF" not in tail:  # Recovery would return part of the building, or none, without a word.
            raise InputError("the DXF file is truncated: its end is missing") from None
    try:
        return recover.readfile(path)[0], True
    except Exception as error:
        cause = " ".join(str(error).split())[:120] or type(error).__name__
        raise InputError(f"the DXF file is damaged ({cause})") from None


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


class _Flattener:
    def __init__(self, document: Document) -> None:
        self.unreadable: Counter[str] = Counter()
        self.missing_blocks: set[str] = set()
        self._document = document
        self._blocks: dict[str, dict[Source, Linework]] = {}
        self._depth = 0
        self._names = {each.dxf.name.lower(): _plain_name(each.dxf.name) for each in document.layers}
        self._frozen = {_plain_name(each.dxf.name) for each in document.layers if each.is_frozen()}
        self._hidden = self._frozen | {_plain_name(each.dxf.name) for each in document.layers if each.is_off()}

    def flatten(self, entities: Iterable[Any]) -> dict[Source, Linework]:
        pens: dict[str, Pen] = defaultdict(Pen)
        parts: dict[Source, list[Linework]] = defaultdict(list)
        inserted = 0
        for entity in entities:
            kind = entity.dxftype()
            try:
                if kind.startswith(OPAQUE_TYPES):
                    self.unreadable[kind] += 1
                elif not entity.dxf.is_supported("layer") or entity.dxf.get("invisible", 0):
                    continue
                elif kind == "INSERT":
                    inserted += self._insert(entity, parts, MAX_SEGMENTS - inserted)
                else:
                    pens[self._layer(entity)].draw(entity)
            except InputError:
                raise
            except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError, ezdxf.DXFError):
                self.unreadable[kind] += 1
        for layer, pen in pens.items():
            # In a block, layer 0 shows or hides with the insert.
            hidden = layer in self._hidden and not (layer == "0" and self._depth)
            parts[Source(layer, hidden=hidden)].append(pen.linework())
        return {source: Linework.joined(each) for source, each in parts.items()}

    def _layer(self, entity: Any) -> str:
        """Layer names ignore case."""
        name = entity.dxf.layer
        if name.lower() not in self._names:
            self._names[name.lower()] = _plain_name(name)
        return self._names[name.lower()]

    def _block(self, name: str) -> dict[Source, Linework]:
        if name not in self._blocks:
            self._blocks[name] = {}  # What a block that holds itself gets.
            block = self._document.blocks.get(name)
            if block is None or (block.block is not None and block.block.is_xref and not len(block)):
                self.missing_blocks.add(_plain_name(name))
            elif self._depth >= MAX_NESTING:
                raise InputError(f"its blocks are nested more than {MAX_NESTING} deep")
            else:
                self._depth += 1
                self._blocks[name] = self.flatten(block)
                self._depth -= 1
        return self._blocks[name]

    def _insert(self, insert: Any, parts: dict[Source, list[Linework]], room: int) -> int:
        """Adds the block's linework to `parts` and returns the number of segments."""
        content, layer = self._block(insert.dxf.name), self._layer(insert)
        count = sum(len(part.segments) for part in content.values())
        if not count:
            return 0
        if count * insert.mcount > room or insert.mcount > MAX_COPIES:
            raise InputError("its blocks expand to too many lines: export only the floor plan")
        matrices = [copy.matrix44() for copy in (insert.multi_insert() if insert.mcount > 1 else [insert])]
        symbol = (_plain_name(insert.dxf.name), layer) if count <= MAX_SYMBOL_SEGMENTS else ("", "")
        decided = layer != "0" or not self._depth
        for inner, part in content.items():
            inherits = inner.layer == "0"
            hidden = inner.hidden or (decided and layer in (self._hidden if inherits else self._frozen))
            block_layer = layer if inner.block_layer == "0" else inner.block_layer
            holder = (inner.block, block_layer) if inner.block else symbol
            source = Source(layer if inherits else inner.layer, *holder, hidden)
            parts[source] += [_transformed(part, matrix) for matrix in matrices]
        return count * len(matrices)


def _transformed(part: Linework, matrix: Any) -> Linework:
    x_axis, y_axis, origin = (complex(*matrix.get_row(row)[:2]) for row in (0, 1, 3))
    segments, arcs = (each.real * x_axis + each.imag * y_axis + origin for each in (part.segments, part.arcs))
    return Linework(segments, part.widths * abs(x_axis), arcs)
