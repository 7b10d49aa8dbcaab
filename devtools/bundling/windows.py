"""An installer for one user, which needs no administrator, made with NSIS."""

import os
import shutil
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

from devtools.bundling.file_types import OTHER_SUFFIXES
from planner.formats.project import CLICKABLE_SUFFIX


def pack(folder: Path, stem: Path) -> Path:
    """On Linux too, for a folder that was built under Wine."""
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    if not (compiler := shutil.which("makensis") or shutil.which("makensis", path=usual)):
        sys.exit(f"The application is in {folder}. Its installer needs NSIS, which was not found.")
    installer = stem.with_name(f"{stem.name}-setup.exe")
    lines = [
        # NSIS for Windows makes only 32-bit installers, and Wine without its 32-bit half runs only 64-bit ones.
        f"Target {'x86' if sys.platform == 'win32' else 'amd64'}-unicode",
        f'!define VERSION "{version("planner")}"',
        f'!define FOLDER "{folder}"',
        f'!define ICON "{folder / "planner.ico"}"',
        f'!define INSTALLER "{installer}"',
        f'!define PROJECT_SUFFIX "{CLICKABLE_SUFFIX}"',
        "!macro ForEachSuffix action",
        *(f"!insertmacro ${{action}} {suffix}" for suffix in (CLICKABLE_SUFFIX, *OTHER_SUFFIXES)),
        "!macroend",
        Path(__file__).with_name("installer.nsi").read_text("utf-8"),
    ]
    (script := folder.with_name("installer.nsi")).write_text("\n".join(lines), "utf-8-sig")
    subprocess.run([compiler, "-V2", script], check=True)
    return installer
