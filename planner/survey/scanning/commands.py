"""Running the system's commands so that they can be cancelled."""

import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass

from planner.children import NO_CONSOLE
from planner.errors import InputError

PATIENCE_S = 40.0
SYSTEM_FOLDERS = ("/usr/sbin", "/sbin")  # Often not on an ordinary user's PATH.

Tick = Callable[[], object]  # Called while waiting. It raises to cancel.


@dataclass(frozen=True)
class Outcome:
    failed: bool
    output: str
    complaint: str


def find_program(name: str) -> str | None:
    return shutil.which(name) or shutil.which(name, path=os.pathsep.join(SYSTEM_FOLDERS))


def run(name: str, *arguments: str, tick: Tick) -> Outcome:
    english = os.environ | {"LC_ALL": "C.UTF-8", "LANGUAGE": "en"}
    try:
        process = subprocess.Popen(
            [find_program(name) or name, *arguments],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env=english,
            creationflags=NO_CONSOLE,
        )
    except OSError as error:
        raise InputError(f"{name} cannot be run: {error.strerror}") from None
    give_up_at = time.monotonic() + PATIENCE_S
    with process:
        try:
            while time.monotonic() < give_up_at:
                tick()
                try:
                    output, complaint = process.communicate(timeout=0.1)
                except subprocess.TimeoutExpired:
                    continue
                return Outcome(process.returncode != 0, _text(output), _text(complaint).strip()[:300])
        finally:
            process.kill()
    raise InputError(f"{name} gave no answer in {PATIENCE_S:g} s: switch Wi-Fi off and on, and try again")


def _text(data: bytes) -> str:
    """Windows' console programs write in the OEM code page. What is parsed is ASCII in all of them."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("oem" if sys.platform == "win32" else "cp850", "backslashreplace")
