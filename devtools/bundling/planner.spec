# PyInstaller's recipe. `python -m devtools.bundling` prepares the work folder and runs it.
import sys
from importlib.metadata import version
from pathlib import Path

from PyInstaller.depend.bindepend import get_imports
from PyInstaller.utils.hooks import copy_metadata

from devtools.bundling import contents, macos
from devtools.bundling.licences import licences_text
from planner.bundled import LICENCES_FILE
from planner.gui.failures.report import library_versions

work = Path(workpath).parents[1]
metadata = [
    (str(Path(source, "METADATA")), target)
    for name in ("planner", *library_versions())
    for source, target in copy_metadata(name)
]
found = Analysis(
    [str(Path(SPECPATH, "entry.py"))],
    pathex=[str(contents.ROOT)],
    binaries=contents.ifcopenshell_plugins(),
    datas=contents.data_files(work / "kernels") + metadata,
    hiddenimports=contents.loaded_modules(),
    excludes=list(contents.UNUSED_MODULES),
    module_collection_mode={"planner": "pyz+py"},  # A kernel's file is named after its sources.
)
binaries, data = contents.pruned(found.binaries, found.datas, lambda path: [name for name, _ in get_imports(path)])
text = licences_text(source for _, source, _ in (*found.pure, *binaries, *data) if source)
(work / LICENCES_FILE).write_text(text, "utf-8")
data.append((f"planner/{LICENCES_FILE}", str(work / LICENCES_FILE), "DATA"))

archive = PYZ(found.pure)
icon = {"win32": str(work / "planner.ico"), "darwin": str(work / "planner.icns")}.get(sys.platform)
consoles = {"planner": True} if sys.platform == "linux" else {"planner-window": False, "planner": True}
programs = [
    EXE(archive, found.scripts, exclude_binaries=True, name=name, console=console, icon=icon, upx=False)
    for name, console in consoles.items()
]
folder = COLLECT(*programs, binaries, data, name="Planner", upx=False)
if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="Planner.app",
        icon=icon,
        bundle_identifier=macos.IDENTIFIER,
        version=version("planner"),
        info_plist=macos.info_plist(),
    )
