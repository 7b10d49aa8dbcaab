"""Plan Wi-Fi in buildings. The names in `__all__` are public; everything else may change."""

from typing import TYPE_CHECKING, Any

from planner.errors import InputError
from planner.kernels.numba_import import import_numba
from planner.offline import switch_off_telemetry

if TYPE_CHECKING:
    from planner.api import (
        PathLossMap,
        calibrate,
        export,
        export_map,
        load,
        path_loss_map,
        plan_coverage,
        save,
        suggest,
    )

__all__ = [
    "InputError",
    "PathLossMap",
    "calibrate",
    "export",
    "export_map",
    "load",
    "path_loss_map",
    "plan_coverage",
    "save",
    "suggest",
]

switch_off_telemetry()


def __getattr__(name: str) -> Any:
    # NumPy and numba load on first use, so that `planner --help` is quick.
    if name not in __all__:
        raise AttributeError(f"module 'planner' has no attribute {name!r}")
    import_numba()
    from planner import api

    return getattr(api, name)
