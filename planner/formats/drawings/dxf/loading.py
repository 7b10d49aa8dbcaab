"""A DXF or DWG file to an ezdxf document, with progress and a named cause for each refusal."""

import io
import logging
import re
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

from ezdxf import recover
from ezdxf.document import Drawing as Document
from ezdxf.entitydb import EntityDB
from ezdxf.lldxf.tagger import ascii_tags_loader, binary_tags_loader
from ezdxf.lldxf.types import DXFTag

from planner.errors import Cancelled, InputError
from planner.formats.drawings.code_pages import HEAD_BYTES, encoding_of, recoded
from planner.formats.drawings.dwg.converting import convert
from planner.formats.drawings.dwg.tally import Tally
from planner.formats.files import read_bytes
from planner.progress import Progress

MAX_FILE_BYTES = 500_000_000
MAX_ENTITIES = 2_000_000
END_BYTES = 4096
TAGS_PER_REPORT = 20_000
ENTITIES_PER_REPORT = 1000
BINARY_MARK = b"AutoCAD Binary DXF"
BYTES_PER_BINARY_TAG = 9
# Shares of the whole import.
CONVERTED_SHARE = 0.05
PARSED_SHARE = 0.25
LOADED_SHARE = 0.4
STEP = "Reading the drawing"

# Without a handler, ezdxf's remarks on odd files would reach standard error.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())


@dataclass(frozen=True)
class Loaded:
    document: Document
    file_format: str
    has_unit: bool  # Where the file has no header, ezdxf supplies one of its own.
    repaired: bool = False
    tally: Tally = field(default_factory=Tally)


def load(path: Path, progress: Progress, code_page: str | None = None) -> Loaded:
    progress(0.0, STEP)
    data = read_bytes(path, MAX_FILE_BYTES)
    if not re.match(rb"AC(10\d\d|[12]\.\d)", data):
        return _load_dxf(data, progress, code_page)
    with tempfile.TemporaryDirectory(prefix="planner-") as folder:
        target = Path(folder) / "drawing.dxf"
        tally = convert(path, target, lambda share, step: progress(share * CONVERTED_SHARE, step))
        return Loaded(_load_dxf(target.read_bytes(), progress, code_page).document, "DWG", has_unit=True, tally=tally)


def _load_dxf(data: bytes, progress: Progress, code_page: str | None) -> Loaded:
    head, binary = data[:HEAD_BYTES], data.startswith(BINARY_MARK)
    if not head.strip():
        raise InputError("the file is empty")
    if not binary and b"SECTION" not in head:
        raise InputError("not a DXF or DWG file")
    ended = re.search(rb"\0EOF" if binary else rb"[\r\n] *0\s+EOF", data[-END_BYTES:])
    kind, has_unit = "binary DXF" if binary else "DXF", b"$INSUNITS" in head
    # ezdxf signals damage with many kinds of exception, StopIteration and IndexError among them.
    try:
        document = _parse(data, binary, progress, code_page)
        return Loaded(document, f"{kind} {document.acad_release}", has_unit)
    except (Cancelled, InputError):
        raise
    except Exception:
        if not ended:  # Recovery would return part of the building, or none, without a word.
            raise InputError("the DXF file is truncated: its end is missing") from None
        if binary:
            raise InputError("the binary DXF file is damaged") from None
    try:
        return Loaded(recover.read(_WatchedBytes(data, progress))[0], kind, has_unit, repaired=True)
    except Cancelled:
        raise
    except Exception as error:
        cause = " ".join(str(error).split())[:120] or type(error).__name__
        raise InputError(f"the DXF file is damaged ({cause})") from None


def _parse(data: bytes, binary: bool, progress: Progress, code_page: str | None) -> Document:
    stream, entity_count = io.BytesIO(data), 0

    def watched(tags: Iterable[Any]) -> Iterator[Any]:
        nonlocal entity_count
        tags, tag_count = iter(tags), 0
        while batch := list(islice(tags, TAGS_PER_REPORT)):
            tag_count += len(batch)
            entity_count += [tag.code for tag in batch].count(0)
            if entity_count > MAX_ENTITIES:
                raise InputError(f"it holds more than {MAX_ENTITIES:,} entities: export only the floor plan")
            done = min(1.0, (tag_count * BYTES_PER_BINARY_TAG if binary else stream.tell()) / len(data))
            progress(CONVERTED_SHARE + (PARSED_SHARE - CONVERTED_SHARE) * done, STEP)
            yield from batch

    # Building the entities takes as long as parsing them, and ezdxf offers no other hook in that stage.
    class WatchedEntities(EntityDB):
        def add(self, entity: Any) -> None:
            super().add(entity)
            if entity_count and len(self) % ENTITIES_PER_REPORT == 0:
                progress(PARSED_SHARE + (LOADED_SHARE - PARSED_SHARE) * min(1.0, len(self) / entity_count), STEP)

    class WatchedDocument(Document):
        def __init__(self) -> None:
            super().__init__()
            self.entitydb = WatchedEntities()

    if binary:
        tags = binary_tags_loader(data)
        return WatchedDocument.load(watched(_in_code_page(tags, code_page) if code_page else tags))
    text = io.TextIOWrapper(stream, code_page or encoding_of(data), "surrogateescape")
    document = WatchedDocument.load(watched(ascii_tags_loader(text)))
    entity_count = 0  # What is added from here on is not loading.
    return document


def _in_code_page(tags: Iterable[Any], code_page: str) -> Iterator[Any]:
    """ezdxf decodes a binary file by itself."""
    return (DXFTag(tag.code, recoded(tag.value, code_page)) if isinstance(tag.value, str) else tag for tag in tags)


class _WatchedBytes(io.BytesIO):
    def __init__(self, data: bytes, progress: Progress) -> None:
        super().__init__(data)
        self._progress, self._line_count = progress, 0

    def readline(self, size: int | None = -1, /) -> bytes:
        self._line_count += 1
        if self._line_count % TAGS_PER_REPORT == 0:
            self._progress(LOADED_SHARE, "Repairing the drawing")
        return super().readline(size)
