"""A cap on the memory of a process that exists to be expendable."""

import ctypes
import os
import sys
import threading
import time
from contextlib import suppress

_POLL_S = 0.02


def limit_memory(most_bytes: int) -> None:
    """Past the cap, the process ends with a failing status."""
    if sys.platform == "linux":
        import resource

        with suppress(OSError, ValueError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_DATA, (most_bytes, most_bytes))
    else:  # Windows has no such limit, and macOS does not hold a process to it.
        threading.Thread(target=_exit_past, args=(most_bytes,), daemon=True).start()


def _exit_past(most_bytes: int) -> None:
    while _peak_bytes() < most_bytes:
        time.sleep(_POLL_S)
    os._exit(1)


def _peak_bytes() -> int:
    if sys.platform == "win32":
        counters = (ctypes.c_uint64 * 9)()  # PROCESS_MEMORY_COUNTERS, whose second word is the peak working set.
        ctypes.windll.kernel32.K32GetProcessMemoryInfo(ctypes.c_void_p(-1), counters, ctypes.sizeof(counters))
        return counters[1]
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss  # In bytes on macOS.
