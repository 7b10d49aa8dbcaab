"""Starts a `planner` program as a new user would: with no Python on the PATH, and no settings or caches."""

import json
import os
import shlex
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image, ImageGrab

_PATIENCE_S = 300
_MAP_SHARE = 0.1  # Of the screen. The first page's small pictures of the samples take less.


@dataclass(frozen=True)
class Program:
    path: Path
    folder: Path  # Its working folder, which also holds its home.

    def environment(self) -> dict[str, str]:
        (home := self.folder / "home").mkdir(exist_ok=True)
        ours = ("PYTHON", "NUMBA_", "XDG_", "VIRTUAL_ENV", "CONDA")
        given = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
        return given | dict.fromkeys(("PATH", "HOME", "LOCALAPPDATA"), str(home))

    def answer(self, line: str) -> Any:
        started_s, command = time.perf_counter(), [str(self.path), *shlex.split(line)]
        streams: dict[str, Any] = {"input": b"", "capture_output": True, "timeout": _PATIENCE_S}
        done = subprocess.run(command, cwd=self.folder, env=self.environment(), check=False, **streams)
        print(f"{time.perf_counter() - started_s:5.1f} s  planner {line}", flush=True)
        if done.returncode or b"Traceback" in done.stderr or b"No module named" in done.stderr:
            sys.exit(f"It ended with status {done.returncode}:\n{done.stderr.decode(errors='replace')}")
        return json.loads(done.stdout) if "--json" in command else done.stdout

    def seconds_to_a_map(self, *arguments: str) -> tuple[float, Image.Image]:
        """From its launch until the screen shows a heatmap, and that screen."""
        before, started_s = _coloured_share(ImageGrab.grab()), time.perf_counter()
        command = [str(self.path), *arguments]
        with subprocess.Popen(command, cwd=self.folder, env=self.environment(), stdin=subprocess.PIPE) as process:
            try:
                while process.poll() is None and time.perf_counter() < started_s + _PATIENCE_S:
                    if _coloured_share(screen := ImageGrab.grab()) > before + _MAP_SHARE:
                        return time.perf_counter() - started_s, screen
                    time.sleep(0.1)
            finally:
                process.kill()
        sys.exit("The window showed no map.")


def _coloured_share(screen: Image.Image) -> float:
    pixels = np.asarray(screen.convert("RGB").resize((160, 90), Image.Resampling.NEAREST))
    return float((np.ptp(pixels, axis=2) > 40).mean())
