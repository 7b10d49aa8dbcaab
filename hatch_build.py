"""Compiles the kernels while Planner is installed or its wheel is built, so that no first start waits for them."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

COMPILED = "planner/kernels/compiled"


class CompileKernels(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._scratch = tempfile.TemporaryDirectory()
        folder = Path(self.root, COMPILED) if version == "editable" else Path(self._scratch.name)
        path = os.pathsep.join(filter(None, (self.root, os.environ.get("PYTHONPATH"))))
        command = [sys.executable, "-B", "-m", "planner.kernels", str(folder)]
        if subprocess.call(command, cwd=self.root, env=os.environ | {"PYTHONPATH": path}):
            self.app.display_warning("The kernels could not be compiled here, so the first start will do it.")
        elif version != "editable":
            build_data["force_include"][str(folder)] = COMPILED

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()
