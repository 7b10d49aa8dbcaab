"""Where the data that ships with the program lies."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from planner.errors import InputError

LICENCES_FILE = "licences.txt"  # In the bundled application, those of all that it holds.


def bundled_folder(name: str) -> Path:
    """`docs`, `resources` or `sample_plans`: inside the package when installed, beside it in a checkout."""
    package = Path(__file__).resolve().parent
    return package / name if (package / name).is_dir() else package.parent / name


@cache
def resource_table(name: str) -> dict[str, Any]:
    return tomllib.loads((bundled_folder("resources") / f"{name}.toml").read_text(encoding="utf-8"))


def sample_paths() -> list[Path]:
    return sorted(bundled_folder("sample_plans").glob("*.plan.json"))


def sample_path(name: str) -> Path:
    samples = {path.name.split(".")[0]: path for path in sample_paths()}
    if name not in samples:
        raise InputError(f"there is no sample {name!r}: use one of {', '.join(samples)}")
    return samples[name]
