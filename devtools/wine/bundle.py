"""Builds the Windows bundle and its installer, installs it, goes through the main job, and removes it again."""

import sys
import time

from devtools.bundling.building import pack_download
from devtools.wine.setup import PREFIX, PYTHON, run_in_wine

_REMOVING_S = 60


def build_and_try() -> int:
    if status := run_in_wine(PYTHON, "-m", "devtools.bundling", "--folder-only"):
        return status
    if status := run_in_wine(pack_download("windows"), "/S"):
        return status
    installed = next(PREFIX.glob("drive_c/users/*/AppData/Local/Programs/Planner"))
    program = str(installed.relative_to(PREFIX / "drive_c") / "planner.exe")
    status = run_in_wine("reg", "query", r"HKCU\Software\Classes\PlannerWiFi.Plan\shell\open\command")
    status |= run_in_wine(PYTHON, "-m", "devtools.main_job", "build/main-job-wine", f"C:/{program}")
    status |= run_in_wine(installed / "uninstall.exe", "/S")
    give_up_at = time.monotonic() + _REMOVING_S
    while installed.exists():  # The uninstaller returns at once, and a copy of it does the work.
        if time.monotonic() > give_up_at:
            sys.exit(f"The uninstaller left {installed} behind.")
        time.sleep(1)
    return status
