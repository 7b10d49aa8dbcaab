"""What goes into the bundle, and what is left out because Planner never loads it."""

import re
import subprocess
import sys
from collections.abc import Callable, Iterable
from importlib.metadata import distribution
from pathlib import Path, PurePath

ROOT = Path(__file__).resolve().parents[2]

Entry = tuple[str, str, str]  # PyInstaller's: the path in the bundle, the source, and the kind.

# Libraries import these only for what Planner does not use.
UNUSED_MODULES = (
    *("IPython", "OpenGL", "hypothesis", "imageio", "lark", "matplotlib", "mypy", "networkx", "pandas", "pip"),
    *("pkg_resources", "playwright", "pygments", "pytest", "rapidocr", "readline", "requests"),
    *("setuptools", "sqlite3", "_sqlite3", "tifffile", "tkinter", "torch", "yaml"),
    *("ifcopenshell.api", "ifcopenshell.mvd", "ifcopenshell.draw", "ifcopenshell.validate"),
    *("numba.cuda", "numba.np.ufunc.omppool", "numba.np.ufunc.tbbpool", "numba.tests", "PIL._avif", "pydoc_data"),
    *(f"skimage.{each}" for each in ("color", "feature", "io", "metrics", "restoration", "transform")),
    "scipy.signal",
    *("pyqtgraph.examples", "pyqtgraph.opengl", "PySide6.QtDBus", "PySide6.QtNetwork", "PySide6.QtUiTools"),
)
_UNUSED_FILES = re.compile(
    r"""
      PySide6/(Qt/)?translations/
    | /plugins/(egldeviceintegrations|generic|networkinformation|tls|xcbglintegrations)/
    | q(direct2d|eglfs|gtk3|linuxfb|minimal|minimalegl|pdf|tga|tvirtualkeyboardplugin|vkkhrdisplay|vnc|wbmp)\.\w+$
    | opengl32sw\.dll
    | opencv_videoio_ffmpeg
    | ^cv2/(data/|.*\.pyi$)
    | onnxruntime/capi/(lib)?onnxruntime\.(so|dll|[\d.]+dylib)
    | ifcopenshell_document_(json|xml)
    | ifcopenshell_geometry_(?!mapping|kernel_opencascade)
    | ^pyqtgraph/(examples|colors/maps)/
    | ^skimage/(data|filters/rank)/
    """,
    re.VERBOSE,
)


def loaded_modules() -> list[str]:
    names = subprocess.check_output([sys.executable, "-m", "devtools.bundling.loaded"], cwd=ROOT, text=True).split()
    # ifcopenshell loads a schema's rules whenever it is asked for an attribute that a file does not store.
    names += [f"ifcopenshell.express.rules.{each.stem}" for each in _express_folder().glob("rules/IFC*.py")]
    return [name for name in names if not f"{name}.".startswith(tuple(f"{each}." for each in UNUSED_MODULES))]


def data_files(kernels: Path) -> list[tuple[str, str]]:
    models = Path(str(distribution("rapidocr").locate_file("rapidocr/models")))
    return [
        (str(ROOT / "docs" / "*.md"), "planner/docs"),
        (str(ROOT / "docs" / "pictures"), "planner/docs/pictures"),
        (str(ROOT / "resources"), "planner/resources"),
        (str(ROOT / "sample_plans"), "planner/sample_plans"),
        (str(kernels), "planner/kernels/compiled"),
        (str(_express_folder() / "express_parser.py"), "ifcopenshell/express"),  # Or it would try to write one.
        *((str(models / f"PP-OCRv6_{name}_small.onnx"), "rapidocr/models") for name in ("det", "rec")),
    ]


def _express_folder() -> Path:
    return Path(str(distribution("ifcopenshell").locate_file("ifcopenshell/express")))


def ifcopenshell_plugins() -> list[tuple[str, str]]:
    """It finds them by their names as it runs, which PyInstaller cannot see."""
    folder = Path(str(distribution("ifcopenshell").locate_file("ifcopenshell")))
    plugins = (path for path in folder.glob("ifcopenshell_*") if path.suffix in (".so", ".dll", ".dylib"))
    return [(str(path), "ifcopenshell") for path in plugins if not _is_unused(f"ifcopenshell/{path.name}")]


def _is_unused(path_in_bundle: str) -> bool:
    return bool(_UNUSED_FILES.search(path_in_bundle.replace("\\", "/")))


def pruned(
    binaries: list[Entry], data: list[Entry], linked_by: Callable[[str], Iterable[str]]
) -> tuple[list[Entry], list[Entry]]:
    """Without the unused files, the libraries that only those link to, and the symbolic links to either."""
    links = {name: {_name(each) for each in linked_by(source)} for name, source, _ in binaries}
    linked = set().union(*links.values())
    waiting = [
        name
        for name, _, kind in binaries
        if not _is_unused(name) and (kind == "EXTENSION" or _name(name) not in linked or "python" in _name(name))
    ]
    kept = set()
    while waiting:
        kept.add(name := waiting.pop())
        waiting += [each for each in links if _name(each) in links[name] and each not in kept]
    dropped = {_name(name) for name in links} - {_name(name) for name in kept}
    return (
        [entry for entry in binaries if entry[0] in kept],
        [
            entry
            for entry in data
            if not _is_unused(entry[0]) and not (entry[2] == "SYMLINK" and _name(entry[1]) in dropped)
        ],
    )


def _name(path: str) -> str:
    return PurePath(path).name.lower()
