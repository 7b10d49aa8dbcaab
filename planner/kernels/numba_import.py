"""numba takes anything that is named `coverage` for the test tool, and dies on a planner's folder of that name."""

import sys


def import_numba() -> None:
    if "numba" in sys.modules:
        return
    users_own = sys.modules.get("coverage")
    sys.modules["coverage"] = None  # type: ignore[assignment]  # Importing it now fails, which numba expects.
    try:
        import numba  # noqa: F401
    finally:
        del sys.modules["coverage"]
        if users_own:
            sys.modules["coverage"] = users_own
