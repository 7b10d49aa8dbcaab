"""Compiles every declared kernel ahead of use: for a wheel, a bundle or a checkout, or at a first start."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, suppress
from importlib import import_module
from pathlib import Path

from planner.children import end_with_parent, start_child
from planner.kernels.declaring import DECLARED
from planner.kernels.sources import source_digest
from planner.kernels.store import (
    StoredCode,
    file_name,
    name_prefix,
    own_folders,
    packed,
    portable_processors,
    readable_folders,
    write_whole,
)
from planner.progress import Progress, no_progress

# Each group has a process. Kernels that call each other share one, and the two take about as long.
MODULE_GROUPS = (
    (
        "planner.coverage.cell_totals",
        "planner.coverage.live.tiles",
        "planner.propagation.bends",
        "planner.propagation.incidence",
        "planner.propagation.layer_depths",
        "planner.propagation.rays",
        "planner.propagation.saturation",
        "planner.propagation.shadows",
        "planner.propagation.slants",
        "planner.propagation.slopes",
        "planner.render.contours",
        "planner.render.steps",
        "planner.wifi.sector_maps",
    ),
    (
        "planner.placement.covering.capacity",
        "planner.placement.covering.cover",
        "planner.placement.covering.moves",
        "planner.placement.parts",
        "planner.placement.tuning.channels",
        "planner.render.solid.triangles",
    ),
)
MODULES = tuple(module for group in MODULE_GROUPS for module in group)
_POLL_S = 0.1


class BuildError(RuntimeError):
    pass


def are_built() -> bool:
    places = [(folder, processor) for folder in readable_folders() for processor in portable_processors()]
    return all(any(_is_built(module, *place) for place in places) for module in MODULES)


def build_for_this_computer(progress: Progress = no_progress) -> None:
    """Does nothing where no folder can be written: each kernel is then compiled when it is first called."""
    for folder in own_folders():
        with suppress(OSError):
            write_whole(folder / ".writable", b"")
            (folder / ".writable").unlink()
            return build(folder, portable_processors()[0], progress)
    return None


def build(folder: Path, processor: str, progress: Progress = no_progress) -> None:
    """Those that the folder lacks. Other processes do it, since compiling holds Python's lock."""
    groups = [[each for each in group if not _is_built(each, folder, processor)] for group in MODULE_GROUPS]
    wanted = [module for group in groups for module in group]
    settings = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_")}
    settings |= {"NUMBA_CPU_NAME": processor, "NUMBA_CPU_FEATURES": "", "NUMBA_DISABLE_INTEL_SVML": "1"}
    with ExitStack() as stack:
        log, children = stack.enter_context(tempfile.TemporaryFile()), list[subprocess.Popen[bytes]]()
        for group in filter(None, groups):
            child = start_child("planner.kernels.building", folder, processor, *group, env=settings, stderr=log)
            children.append(stack.enter_context(child))
            stack.callback(child.kill)
        while any(child.poll() is None for child in children):
            progress(sum(_is_built(each, folder, processor) for each in wanted) / len(wanted), "Compiling")
            time.sleep(_POLL_S)
        if any(child.returncode for child in children):
            log.seek(0)
            raise BuildError(log.read().decode(errors="replace"))


def _marker(module: str, folder: Path, processor: str) -> Path:
    return folder / file_name(module, "complete", processor)


def _is_built(module: str, folder: Path, processor: str) -> bool:
    return os.access(_marker(module, folder, processor), os.R_OK)


def _compile(module: str, folder: Path, processor: str) -> None:
    import_module(module)
    for kernel, signatures in DECLARED[module]:
        for signature in signatures:
            kernel.compile(signature)
            write_whole(folder / kernel._cache.file_name(signature, processor), packed(kernel.overloads[signature]))
    for path in folder.glob(f"{name_prefix(module)}*"):
        if source_digest(module) not in path.name:
            path.unlink(missing_ok=True)
    write_whole(_marker(module, folder, processor), b"")


if __name__ == "__main__":
    end_with_parent()
    StoredCode.enabled = False  # What is stored may be for another processor.
    for name in sys.argv[3:]:
        _compile(name, Path(sys.argv[1]), sys.argv[2])
    os._exit(0)
