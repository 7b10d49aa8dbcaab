"""Somewhere for numba to keep compiled kernels, even where nothing else can be written."""

import atexit
import os
import sys
from pathlib import Path


def ensure_cache_folder() -> None:
    """numba tries beside the code, then the user's cache folder, and refuses to import if both are read-only."""
    if os.name == "nt" or "NUMBA_CACHE_DIR" in os.environ or os.access(Path(__file__).parent, os.W_OK):
        return
    home = Path(os.environ.get("HOME", "/"))
    cache = (
        home / "Library/Caches" if sys.platform == "darwin" else Path(os.environ.get("XDG_CACHE_HOME", home / ".cache"))
    )
    if not os.access(next(each for each in (cache, *cache.parents) if os.access(each, os.F_OK)), os.W_OK):
        import shutil
        import tempfile

        os.environ["NUMBA_CACHE_DIR"] = folder = tempfile.mkdtemp(prefix="planner-kernels-")
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
        if "numba" in sys.modules:
            sys.modules["numba"].config.reload_config()
