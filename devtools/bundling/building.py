"""The steps from the sources to a folder that runs, and from that to one file to download."""

import platform
import shutil
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

from devtools.bundling import linux, macos, windows
from devtools.bundling.contents import ROOT
from devtools.bundling.icons import write_icons
from planner.bundled import LICENCES_FILE
from planner.kernels.building import build
from planner.kernels.store import portable_processors

_PACKERS = {"linux": linux.pack, "windows": windows.pack, "macos": macos.pack}
THIS_SYSTEM = {"win32": "windows", "darwin": "macos"}.get(sys.platform, "linux")


def application_folder(system: str) -> Path:
    return ROOT / "dist" / system / "Planner"


def build_folder() -> None:
    work, folder = ROOT / "build" / f"bundle-{THIS_SYSTEM}", application_folder(THIS_SYSTEM)
    for processor in portable_processors():
        build(work / "kernels", processor)
    write_icons(work)
    places = ["--workpath", str(work / "pyinstaller"), "--distpath", str(folder.parent)]
    recipe = [*places, "--noconfirm", "--log-level=WARN", str(Path(__file__).with_name("planner.spec"))]
    subprocess.run([sys.executable, "-m", "PyInstaller", *recipe], cwd=ROOT, check=True)
    shutil.copy(work / LICENCES_FILE, folder)
    if THIS_SYSTEM == "windows":
        shutil.copy(work / "planner.ico", folder)
    elif THIS_SYSTEM == "linux":
        linux.strip_symbols(folder)
        linux.add_desktop_files(folder)


def pack_download(system: str) -> Path:
    folder, machine = application_folder(system), platform.machine().lower().replace("amd64", "x86_64")
    download = _PACKERS[system](folder, ROOT / "dist" / f"Planner-{version('planner')}-{system}-{machine}")
    installed_bytes = sum(path.lstat().st_size for path in folder.rglob("*") if not path.is_dir())
    print(f"{download}: {download.stat().st_size / 1e6:.0f} MB, and {installed_bytes / 1e6:.0f} MB once installed")
    return download
