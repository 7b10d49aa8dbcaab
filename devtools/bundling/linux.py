"""An archive, with a script that puts Planner in the desktop's menu for one user."""

import os
import shutil
import subprocess
from pathlib import Path

from devtools.bundling.file_types import OTHER_TYPES, PROJECT_GLOBS, PROJECT_TYPE
from planner.bundled import bundled_folder

# The desktop's own database has the other types.
_NEW_TYPES = {
    PROJECT_TYPE: ("Planner project", PROJECT_GLOBS),
    "application/x-ekahau-project": ("Ekahau project", ("*.esx",)),
    "application/x-ifc": ("IFC model", ("*.ifc", "*.ifczip")),
}


def strip_symbols(folder: Path) -> None:
    """Not from a library that its wheel's builder patched to find a `.libs` folder, which stripping can break."""
    for path in (*folder.rglob("*.so"), *folder.rglob("*.so.*")):
        if not path.is_symlink() and path.parent.suffix != ".libs" and b".libs" not in path.read_bytes():
            subprocess.run(["strip", "--strip-unneeded", path], check=True)


def add_desktop_files(folder: Path) -> None:
    (desktop := folder / "desktop").mkdir(exist_ok=True)
    shutil.copy(bundled_folder("resources") / "icon.svg", desktop / "planner-wifi.svg")
    (desktop / "planner-wifi.desktop").write_text(
        "[Desktop Entry]\nType=Application\nName=Planner\nComment=Plan Wi-Fi in buildings\nIcon=planner-wifi\n"
        f"Categories=Network;\nStartupWMClass=Planner\nMimeType={';'.join([PROJECT_TYPE, *OTHER_TYPES])};\n"
    )
    types = (
        f'<mime-type type="{kind}"><comment>{name}</comment>'
        + "".join(f'<glob pattern="{each}"/>' for each in globs)
        + "</mime-type>\n"
        for kind, (name, globs) in _NEW_TYPES.items()
    )
    (desktop / "planner-wifi.xml").write_text(
        '<?xml version="1.0"?>\n<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">\n'
        f"{''.join(types)}</mime-info>\n"
    )
    Path(shutil.copy(Path(__file__).with_name("install.sh"), folder)).chmod(0o755)


def pack(folder: Path, stem: Path) -> Path:
    archive = stem.with_name(f"{stem.name}.tar.xz")
    command = ["tar", "--owner=0", "--group=0", "-cJf", str(archive), "-C", str(folder.parent), folder.name]
    subprocess.run(command, env=os.environ | {"XZ_OPT": "-T0"}, check=True)
    return archive
