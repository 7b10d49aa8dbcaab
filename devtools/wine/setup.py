"""Makes a Wine prefix with conda-forge's Python for Windows and the Windows wheels."""

import hashlib
import os
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
HOME = Path(os.environ.get("PLANNER_WINE_HOME", ROOT / "build" / "wine"))
PREFIX = HOME / "prefix"
PYTHON_FOLDER = PREFIX / "drive_c" / "python"
PYTHON = r"C:\python\python.exe"
PYTHON_VERSION = "3.11"  # Later ones call functions that Wine 8 lacks.
_SYSTEM = PREFIX / "drive_c" / "windows" / "system32"
# pip judges markers by the system that it runs on, so it misses the first three. The rest install Planner itself.
_ALSO = ("colorama", "pefile", "pywin32-ctypes", "pip", "hatchling", "editables")
_FONTS = ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf", "wqy-microhei.ttc")  # Wine leaves its own Fonts folder empty.
_PROGRAMS = {"wine": "wine wine64", "xvfb-run": "xvfb xauth", "ld": "binutils", "objdump": "binutils"}


def wine_program(name: str = "wine64") -> str:
    """Debian's `wine` is a script that complains of the missing 32-bit half, which is not needed."""
    return shutil.which(name, path="/usr/lib/wine") or shutil.which(name) or "wine"


def wine_environment() -> dict[str, str]:
    own = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "PIP_", "QT_"))}
    # Wine's C runtime lacks complex numbers, which NumPy needs; its debugger would wait for a click after a crash.
    overrides = "ucrtbase,mscms=n,b;winedbg.exe,winemenubuilder.exe,mscoree,mshtml=d"
    own["WINEPATH"] = r"C:\python\Library\bin"  # Where PyInstaller must find the libraries of conda's Python.
    return own | {"WINEPREFIX": str(PREFIX), "WINEDEBUG": "-all", "WINEDLLOVERRIDES": overrides, "LC_ALL": "C.UTF-8"}


def run_in_wine(*command: str | Path, folder: Path = ROOT) -> int:
    """Through pipes, since Microsoft's C runtime takes Wine's handles of files and terminals for invalid."""
    streams = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen([wine_program(), *command], cwd=folder, env=wine_environment(), **streams) as process:  # type: ignore[call-overload]
        process.stdin.close()
        for line in process.stdout:
            print(line.decode("cp1252", "replace").rstrip(), flush=True)  # What Windows writes to a pipe.
    return process.returncode


def start_wine() -> None:
    """Ahead of any command, so that Wine's services do not hold that command's pipes open."""
    PREFIX.mkdir(parents=True, exist_ok=True)
    for command in ([wine_program("wineserver"), "--persistent"], [wine_program(), "wineboot"]):
        null = subprocess.DEVNULL
        subprocess.call(command, env=wine_environment(), stdin=null, stdout=null, stderr=null)


def stop_wine() -> None:
    subprocess.call([wine_program("wineserver"), "--kill"], env=wine_environment())


def check_programs() -> None:
    if lacking := {packages for name, packages in _PROGRAMS.items() if not shutil.which(name)}:
        sys.exit(f"Run: sudo apt-get install --no-install-recommends {' '.join(sorted(lacking))} nsis")
    if not shutil.which("micromamba"):
        sys.exit("Install micromamba, which fetches Python for Windows.")


def prepare() -> None:
    """On the first run, and again when the dependencies change."""
    settings = (ROOT / "pyproject.toml").read_bytes()
    stamp, wanted = HOME / "installed", hashlib.sha256(settings + os.fsencode(ROOT)).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Setting up Windows' Python in {HOME}. This takes a few minutes, once.", flush=True)
    _succeed(run_in_wine("winecfg", "-v", "win10"))
    if not PYTHON_FOLDER.exists():
        _fetch_from_conda_forge(PYTHON_FOLDER, f"python={PYTHON_VERSION}")
        for for_linux in ("lib", "bin"):  # Where micromamba puts pip, as if this were a Linux environment.
            shutil.rmtree(PYTHON_FOLDER / for_linux, ignore_errors=True)
        _supply_system_libraries()
    for font in (each for name in _FONTS for each in Path("/usr/share/fonts").rglob(name)):
        shutil.copy(font, _SYSTEM.with_name("Fonts"))
    project = tomllib.loads(settings.decode())["project"]
    extras = project["optional-dependencies"]
    wheels = ["--platform=win_amd64", f"--python-version={PYTHON_VERSION}", "--only-binary=:all:", "--no-compile"]
    target = ["--upgrade", "--target", str(PYTHON_FOLDER / "Lib" / "site-packages")]
    packages = [*project["dependencies"], *extras["test"], *extras["bundle"], *_ALSO]
    subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", *wheels, *target, *packages], check=True)
    local = ["--no-index", "--no-deps", "--no-build-isolation", "--no-warn-script-location"]
    _succeed(run_in_wine(PYTHON, "-m", "pip", "install", "--quiet", *local, "--editable", "."))
    stamp.write_text(wanted)


def _succeed(status: int) -> None:
    if status:
        sys.exit("Setting up failed: see the message above.")


def _fetch_from_conda_forge(folder: Path, *wanted: str) -> None:
    options = ["--yes", "--quiet", "--platform=win-64", "--channel=conda-forge", f"--prefix={folder}"]
    subprocess.run(["micromamba", "create", *options, *wanted], check=True)


def _supply_system_libraries() -> None:
    """What Windows 10 has and Wine 8 lacks: a full C runtime, ICU and colour profiles for Qt, and random bytes."""
    shutil.copy(PYTHON_FOLDER / "ucrtbase.dll", _SYSTEM)
    _forwarding_library("bcryptprimitives", {"ProcessPrng": "advapi32.SystemFunction036"})
    profiles = ("OpenColorProfileW", "CloseColorProfile", "GetColorProfileFromHandle", "WcsCreateIccProfile")
    _forwarding_library("mscms", dict.fromkeys(profiles, "kernel32.IsDebuggerPresent"))  # Each returns 0: no profile.
    with tempfile.TemporaryDirectory() as scratch:
        _fetch_from_conda_forge(Path(scratch, "icu"), "--no-deps", "icu")
        for library in Path(scratch, "icu", "Library", "bin").glob("icu[ud][ct][0-9]*.dll"):
            shutil.copy(library, _SYSTEM)
    icu = next(_SYSTEM.glob("icuuc[0-9]*.dll"))
    exported = re.findall(r"\] (u\w+)(_\d+)$", subprocess.check_output(["objdump", "-p", icu], text=True), re.I | re.M)
    _forwarding_library("icuuc", {name: f"{icu.stem}.{name}{version}" for name, version in exported})


def _forwarding_library(name: str, targets: dict[str, str]) -> None:
    exports = HOME / f"{name}.def"
    exports.write_text("EXPORTS\n" + "".join(f"{symbol} = {target}\n" for symbol, target in targets.items()))
    subprocess.run(["ld", "-m", "i386pep", "--shared", "-e", "0", exports, "-o", _SYSTEM / f"{name}.dll"], check=True)
