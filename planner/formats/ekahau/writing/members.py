"""The archive being written. Members that nothing changes stay as they were, byte for byte."""

import io
import json
import uuid
import zipfile
from collections.abc import Collection
from typing import Any

from PIL import Image

from planner.formats.archives import Archive
from planner.wifi.bands import Band

Json = dict[str, Any]

BAND_NAMES: dict[Band, str] = {"2.4": "TWO", "5": "FIVE", "6": "SIX"}
WIFI = "IEEE802_11"
SCHEMA_VERSION = "1.5.0"


class Members:
    def __init__(self, source: Archive | None) -> None:
        self._source = source
        self._files = {name: source.read(name) or b"" for name in source.names} if source else {"version": b"2.0"}
        self._parsed: dict[str, Json] = {}

    @property
    def schema(self) -> tuple[int, ...]:
        """New records follow the layout of those that are there."""
        version = self.single("project").get("schemaVersion", SCHEMA_VERSION)
        return tuple(int(each) for each in str(version).split(".")[:2] if each.isdecimal())

    def _member(self, name: str) -> Json:
        if name not in self._parsed:
            self._parsed[name] = (self._source and self._source.json(f"{name}.json")) or {}
        return self._parsed[name]

    def single(self, name: str) -> Json:
        return self._member(name).setdefault(name, {})

    def records(self, name: str) -> list[Json]:
        """Those that are not marked as deleted."""
        return [each for each in self._member(name).get(name, []) if each.get("status") != "DELETED"]

    def by_id(self, name: str) -> dict[str, Json]:
        return {each["id"]: each for each in self.records(name) if each.get("id")}

    def add(self, member: str, /, **fields: Any) -> Json:
        record = with_new_id(fields)
        self._member(member).setdefault(member, []).append(record)
        return record

    def remove(self, name: str, ids: Collection[str]) -> None:
        if ids and name in (member := self._member(name)):
            member[name] = [each for each in member[name] if not each.get("id") or each["id"] not in ids]

    def remove_all_about(self, key: str, ids: Collection[str]) -> list[Json]:
        """Every record, of whatever member, that belongs to one of these floors or access points. Returns them."""
        removed = []
        for file in [each for each in self._files if each.endswith(".json") and ids]:
            member = self._member(file.removesuffix(".json"))
            for name, records in member.items() if isinstance(member, dict) else ():
                if isinstance(records, list) and (gone := [each for each in records if _is_about(each, key, ids)]):
                    member[name] = [each for each in records if not _is_about(each, key, ids)]
                    removed += gone
        return removed

    def add_image(self, data: bytes) -> str:
        """A PNG or JPEG file. Returns its id."""
        with Image.open(io.BytesIO(data)) as image:
            kind, (width_px, height_px) = "PNG" if image.format == "PNG" else "JPEG", map(float, image.size)
        record = self.add("images", imageFormat=kind, resolutionWidth=width_px, resolutionHeight=height_px)
        self._files[f"image-{record['id']}"] = data
        return record["id"]

    def remove_images(self, ids: Collection[str]) -> None:
        self.remove("images", ids)
        for each in ids:
            self._files.pop(f"image-{each}", None)

    def packed(self, comment: str) -> bytes:
        files, buffer = dict(self._files), io.BytesIO()
        for name, member in self._parsed.items():
            before = self._source and self._source.json(f"{name}.json")
            if member != (before or {}) and (before or any(member.values())):
                files[f"{name}.json"] = json.dumps(member, indent=2, allow_nan=False).encode()
        with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.comment = comment.encode()
            for name, data in files.items():
                archive.writestr(name, data)
        return buffer.getvalue()


def with_new_id(fields: Json) -> Json:
    return {**fields, "id": str(uuid.uuid4()), "status": "CREATED"}


def patch(record: Json, before: Json, after: Json) -> None:
    """Only what the user changed, so that what was read inexactly is not written back inexactly."""
    record.update({key: value for key, value in after.items() if value != before.get(key)})


def _is_about(record: object, key: str, ids: Collection[str]) -> bool:
    if not isinstance(record, dict):
        return False
    return (isinstance(owner := record.get(key), str) and owner in ids) or _is_about(record.get("location"), key, ids)
