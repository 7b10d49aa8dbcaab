"""Zip archives, read in place and within limits. Nothing is ever unpacked to disk."""

import io
import zipfile
import zlib
from pathlib import Path
from typing import Any

import msgspec

from planner.errors import InputError
from planner.formats.encodings import decode_text
from planner.formats.files import read_bytes

MAX_MEMBERS = 20_000
MAX_MEMBER_BYTES = 200_000_000
MAX_UNPACKED_BYTES = 1_000_000_000  # Of the members that are read.
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    NotImplementedError,
    RuntimeError,
    ValueError,
    OSError,
    OverflowError,
)


class Archive:
    def __init__(self, file: Path | bytes, max_member_bytes: int | None = None) -> None:
        self.data = file if isinstance(file, bytes) else read_bytes(file)
        self._max_member_bytes = max_member_bytes or MAX_MEMBER_BYTES
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(self.data))
        except _DAMAGE:
            raise InputError("it is cut short, or not a zip archive") from None
        self._members = {each.filename.replace("\\", "/"): each for each in self._zip.infolist() if not each.is_dir()}
        if len(self._members) > MAX_MEMBERS:
            raise InputError(f"it holds more than the limit of {MAX_MEMBERS:,} files")
        self._read_bytes = 0

    @property
    def names(self) -> list[str]:
        return list(self._members)

    @property
    def comment(self) -> bytes:
        return self._zip.comment

    def read(self, name: str) -> bytes | None:
        """None when there is no such member."""
        member = self._members.get(name)
        if member is None:
            return None
        self._read_bytes += member.file_size
        if member.file_size > self._max_member_bytes or self._read_bytes > MAX_UNPACKED_BYTES:
            limits = f"{self._max_member_bytes // 10**6} MB a file and {MAX_UNPACKED_BYTES // 10**6:,} MB in all"
            raise InputError(f"{name} unpacks past the limit of {limits}")
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # Others cannot be read in part.
            raise InputError(f"{name} is packed in an unusual way: zip it again with the default method")
        try:
            with self._zip.open(member) as stream:
                return stream.read(member.file_size + 1)  # Bounded, whatever the header claims.
        except _DAMAGE:
            raise InputError(f"{name} in it is damaged or needs a password") from None

    def json(self, name: str) -> Any:
        data = self.read(name)
        try:
            return None if data is None else msgspec.json.decode(decode_text(data))
        except (msgspec.DecodeError, RecursionError, UnicodeError):
            raise InputError(f"{name} in it is not valid JSON") from None
