"""Whether this machine can show a window. Standard library only, since run.py uses it before installing."""

import ctypes
import os
import shutil
import sys

# What Qt's wheels link against on Linux: the library, then its package for apt, dnf and pacman.
_FOR_IMAGES = (
    ("libEGL.so.1", "libegl1", "libglvnd-egl", "libglvnd"),
    ("libGL.so.1", "libgl1", "libglvnd-glx", "libglvnd"),
    ("libglib-2.0.so.0", "libglib2.0-0", "glib2", "glib2"),
    ("libdbus-1.so.3", "libdbus-1-3", "dbus-libs", "dbus"),
    ("libfontconfig.so.1", "libfontconfig1", "fontconfig", "fontconfig"),
    ("libxkbcommon.so.0", "libxkbcommon0", "libxkbcommon", "libxkbcommon"),
)
_FOR_WINDOWS = (
    ("libX11-xcb.so.1", "libx11-xcb1", "libX11-xcb", "libx11"),
    ("libxkbcommon-x11.so.0", "libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
    ("libxcb-cursor.so.0", "libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    ("libxcb-icccm.so.4", "libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    ("libxcb-image.so.0", "libxcb-image0", "xcb-util-image", "xcb-util-image"),
    ("libxcb-keysyms.so.1", "libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    ("libxcb-render-util.so.0", "libxcb-render-util0", "xcb-util-renderutil", "xcb-util-renderutil"),
    *(
        (f"libxcb-{name}.so.{version}", f"libxcb-{name}{version}", "libxcb", "libxcb")
        for name, version in (("randr", 0), ("shape", 0), ("shm", 0), ("sync", 1), ("xfixes", 0), ("xkb", 1))
    ),
)
_INSTALLERS = (["apt-get", "install", "-y"], ["dnf", "install", "-y"], ["pacman", "-S", "--noconfirm"])

Library = tuple[str, ...]


def has_display() -> bool:
    variables = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform in ("win32", "darwin") or any(os.environ.get(name) for name in variables)


def missing_libraries(for_window: bool) -> list[Library]:
    if sys.platform != "linux":
        return []
    platform = os.environ.get("QT_QPA_PLATFORM") or ("xcb" if os.environ.get("DISPLAY") else "")
    wanted = _FOR_IMAGES + (_FOR_WINDOWS if for_window and platform == "xcb" else ())
    return [library for library in wanted if not _loads(library[0])]


def install_command(libraries: list[Library]) -> list[str] | None:
    """None where the package manager is not one of those known."""
    for column, installer in enumerate(_INSTALLERS, start=1):
        if shutil.which(installer[0]):
            return installer + sorted({library[column] for library in libraries})
    return None


def library_advice(libraries: list[Library]) -> str:
    command, names = install_command(libraries), ", ".join(library[0] for library in libraries)
    return f"Qt needs {names}. " + (f"Run: sudo {' '.join(command)}" if command else "Install their packages.")


def window_obstacle() -> str | None:
    """Checked first because Qt, on meeting one, aborts the process."""
    if not has_display():
        return "there is no display to open the window on; `planner heatmap` writes an image without one"
    missing = missing_libraries(for_window=True)
    return library_advice(missing) if missing else None


def _loads(name: str) -> bool:
    try:
        ctypes.CDLL(name)
    except OSError:
        return False
    return True
