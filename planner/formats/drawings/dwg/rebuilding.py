"""A DWG file as an ezdxf document: each entity under its own owner, and a count of all that did not arrive.

ezdwg's `to_dxf` is no use here: it moves blocks and paper space into the model space, and drops block references.
"""

import re
from collections import Counter
from typing import Any

import ezdwg
import ezdxf
from ezdxf.document import Drawing as Document
from ezdxf.filemanagement import new

from planner.formats.drawings.dwg.entities import add_entity, add_text
from planner.formats.drawings.dwg.tally import Tally

IN_PAPER_SPACE, IN_MODEL_SPACE = 1, 2  # An entity's mode. In any other, it names its owner.
PARTS_OF_OTHERS = re.compile(r"BLOCK$|ENDBLK$|SEQEND$|VERTEX|VIEWPORT$")
ANNOTATION = re.compile(r"TEXT|^ATT|^DIM|DIMENSION|LEADER|TABLE|^OLE|^(POINT|TOLERANCE|SHAPE|RAY|XLINE|IMAGE|WIPEOUT)$")
INSERTS = ("INSERT", "MINSERT")


def rebuild(path: str) -> tuple[Document, Tally]:
    source = ezdwg.read(path)
    builder = _Builder(source)
    entities = sorted(source.entities().query(), key=lambda each: (each.dxftype == "ATTRIB", each.handle))
    arrived = {entity.handle for entity in entities if builder.add(entity)}
    index = ezdwg.raw.list_object_headers_with_type(path)
    decoded = {entity.handle for entity in entities}
    kinds = (kind for handle, *_, kind, group in index if (group == "E" or handle in decoded) and handle not in arrived)
    missing = Counter(kind.partition("|")[0] for kind in kinds if not PARTS_OF_OTHERS.match(kind))
    missing["of unknown type"] = len(ezdwg.raw.list_object_map_entries(path)) - len(index)
    return builder.document, Tally(
        {kind: count for kind, count in missing.items() if count > 0 and not ANNOTATION.search(kind)},
        {kind: count for kind, count in missing.items() if ANNOTATION.search(kind)},
        sum("SPATIAL_FILTER" in row[4] for row in index),
        sum(entity.dxftype == "MLINE" for entity in entities),
    )


def _valid_name(name: str) -> str:
    return re.sub(r'[<>/\\":;?*=`\x00-\x1f]', "_", name.replace("|", "$0$")) or "_"


class _Builder:
    """Owners and blocks are found by their handles: names repeat, and anonymous blocks have none."""

    def __init__(self, source: Any) -> None:
        self._source = source
        self.document = new("R2018", units=source.insunits or 0)
        self._layers = {layer.handle: self._add_layer(layer) for layer in source.layers}
        self._spaces: dict[int | None, Any] = {}
        self._active_page = self._add_pages()
        self._block_names = dict(self._add_block(row) for row in ezdwg.raw.decode_write_blocks(source.path))
        self._inserted = {row[0]: row[2] for row in ezdwg.raw.decode_insert_write_properties(source.path)}
        self._inserts: dict[int | None, Any] = {}

    def _add_layer(self, layer: Any) -> str:
        name, layers = _valid_name(layer.name), self.document.layers
        entry = layers.get(name) if layers.has_entry(name) else layers.add(name)
        if layer.frozen:
            entry.freeze()
        if not layer.on:
            entry.off()
        return name

    def _add_pages(self) -> Any:
        layouts = self.document.layouts
        active = layouts.active_layout()
        for name, row in self._source.layouts().items():
            name, handle = _valid_name(name), row["block_record_handle"]
            if not row["model"]:
                self._spaces[handle] = layouts.get(name) if name in layouts else layouts.new(name)
                active = self._spaces[handle] if row["active"] else active
        return active

    def _add_block(self, row: dict[str, Any]) -> tuple[int, str]:
        handle, name, blocks = row["handle"], _valid_name(row["name"]), self.document.blocks
        if row["name"].upper() == "*MODEL_SPACE":
            self._spaces[handle] = self.document.modelspace()
        elif row["name"].upper().startswith("*PAPER_SPACE"):
            self._spaces.setdefault(handle, self._active_page)
        else:
            name = f"{name} {handle}" if name in blocks else name
            flags = ezdxf.const.BLK_XREF if "xref" in row["losses"] else 0
            self._spaces[handle] = blocks.new(name, row["base_point"], {"flags": flags})
        return handle, name

    def add(self, entity: Any) -> bool:
        """False if it has no owner, is of a type that is not read, or holds nonsense."""
        fields = entity.dxf
        mode, owner = self._source.entity_placement(entity.handle) or (None, None)
        common = {
            "layer": self._layers.get(fields.get("layer_handle"), "0"),
            "invisible": int(fields.get("invisible", False)),
        }
        try:
            if entity.dxftype == "ATTRIB":
                add_text(self._inserts[owner], fields, common)
                return True
            fixed = {IN_MODEL_SPACE: self.document.modelspace(), IN_PAPER_SPACE: self._active_page}
            space = fixed[mode] if mode in fixed else self._spaces[owner]
            made = add_entity(space, entity.dxftype, fields | {"block": self._block_of(entity)}, common)
        except (ArithmeticError, LookupError, TypeError, ValueError, ezdxf.DXFError):
            return False
        if entity.dxftype in INSERTS:
            self._inserts[entity.handle] = made
        return made is not None

    def _block_of(self, entity: Any) -> str | None:
        if entity.dxftype not in INSERTS:
            return self._block_names.get(entity.dxf.get("anonymous_block_handle"))
        return self._block_names.get(self._inserted.get(entity.handle, 0)) or _valid_name(entity.dxf["name"])
