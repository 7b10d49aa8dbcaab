"""The project file: the plan's structs as JSON, with a format version."""

from pathlib import Path
from typing import Any

import msgspec

from planner.errors import InputError
from planner.formats.drawings.suffixes import DRAWING_SUFFIXES
from planner.formats.encodings import decode_text
from planner.formats.files import naming, read_bytes, write_bytes
from planner.plan.document import Plan
from planner.plan.validation import validate
from planner.plan.values import checked, explain

FORMAT_VERSION = 3  # Each version only added keys, so that older files read as they are.
SUFFIX = ".plan.json"
CLICKABLE_SUFFIX = ".plan"  # The same file. Windows and macOS choose a program by the last ending alone.
_OTHER_FORMATS = (*DRAWING_SUFFIXES, ".ifc", ".ifczip", ".esx", ".zip", ".html", ".csv", ".xlsx")
_LINE_LENGTH = 160


def read_project(path: Path) -> Plan:
    with naming(path):
        return decode_project(read_bytes(path))


def check_project_name(path: Path) -> None:
    """A slip must not put JSON over the architect's drawing."""
    if path.suffix.lower() in _OTHER_FORMATS:
        raise InputError(f"{path}: a project's name ends in {SUFFIX}")


def write_project(plan: Plan, path: Path) -> None:
    check_project_name(path)
    with naming(path):
        data = encode_project(plan)
    write_bytes(path, data)


def decode_project(data: bytes) -> Plan:
    try:
        fields = msgspec.json.decode(decode_text(data))
    except (msgspec.DecodeError, RecursionError, UnicodeError) as error:
        raise InputError(f"not a Planner project, or one that is cut short or damaged ({error})") from None
    version = fields.pop("format_version", None) if isinstance(fields, dict) else None
    if type(version) is not int or version < 1:
        raise InputError(
            "not a Planner project: it has no valid format_version. Other programs' surveys are read as CSV or .xlsx"
        )
    if version > FORMAT_VERSION:
        raise InputError(f"saved by a newer Planner (format {version}; this one reads {FORMAT_VERSION}): upgrade")
    try:
        plan = msgspec.convert(fields, Plan)
    except msgspec.ValidationError as error:
        raise InputError(explain(error)) from None
    validate(plan)
    return plan


def encode_project(plan: Plan) -> bytes:
    """Refuses a plan that could not be opened again."""
    plan = checked(plan)
    validate(plan)
    return _lines({"format_version": FORMAT_VERSION, **msgspec.to_builtins(plan)}, b"") + b"\n"


def _lines(value: Any, indent: bytes) -> bytes:
    """JSON with what is short on one line, so that a wall is a line in a diff."""
    flat = msgspec.json.encode(value)
    if len(flat) <= _LINE_LENGTH or not isinstance(value, dict | list | tuple):
        return flat
    inner = indent + b" "
    if isinstance(value, dict):
        items = [msgspec.json.encode(key) + b": " + _lines(item, inner) for key, item in value.items()]
    else:
        items = [_lines(item, inner) for item in value]
    return flat[:1] + b"\n" + b",\n".join(inner + item for item in items) + b"\n" + indent + flat[-1:]
