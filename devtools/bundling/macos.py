"""The application's declarations to macOS, and its disk image."""

import subprocess
import tempfile
from pathlib import Path
from typing import Any

from devtools.bundling.file_types import OTHER_SUFFIXES
from planner.formats.project import CLICKABLE_SUFFIX

IDENTIFIER = "planner.wifi.Planner"
_WHY_LOCATION = (
    "macOS shows the Wi-Fi networks nearby only with this permission. Planner keeps nothing of where you are."
)


def info_plist() -> dict[str, Any]:
    kinds = (
        ("Planner project", "Editor", "Owner", [CLICKABLE_SUFFIX]),
        ("Plan", "Viewer", "Alternate", OTHER_SUFFIXES),
    )
    return {
        "CFBundleExecutable": "planner-window",
        "LSBackgroundOnly": False,  # PyInstaller would set it, as one of the programs has a console.
        "NSHighResolutionCapable": True,
        "NSLocationUsageDescription": _WHY_LOCATION,
        "NSLocationWhenInUseUsageDescription": _WHY_LOCATION,
        "CFBundleDocumentTypes": [
            {
                "CFBundleTypeName": name,
                "CFBundleTypeRole": role,
                "LSHandlerRank": rank,
                "CFBundleTypeExtensions": [each.lstrip(".") for each in suffixes],
            }
            for name, role, rank, suffixes in kinds
        ],
    }


def pack(folder: Path, stem: Path) -> Path:
    image = stem.with_name(f"{stem.name}.dmg")
    with tempfile.TemporaryDirectory() as shown:
        subprocess.run(["ditto", folder.with_name("Planner.app"), Path(shown, "Planner.app")], check=True)
        Path(shown, "Applications").symlink_to("/Applications")
        options = ["-volname", "Planner", "-format", "ULMO", "-ov"]
        subprocess.run(["hdiutil", "create", *options, "-srcfolder", shown, image], check=True)
    return image
