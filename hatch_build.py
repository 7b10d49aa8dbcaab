"""Compiles the kernels while Planner is installed or its wheel is built, so that no first start waits for them."""

import os
import shutil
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
        sources, folder = Path(self._scratch.name, "sources"), Path(self._scratch.name, "compiled")
        # From a copy, since pip takes the project off the module path where it is installed as editable.
        for name in ("planner", "resources"):
            shutil.copytree(Path(self.root, name), sources / name, ignore=shutil.ignore_patterns("compiled", "*.onnx"))
        if version == "editable":
            folder = Path(self.root, COMPILED).resolve()
        else:
            build_data["force_include"][str(folder)] = COMPILED
        path = os.pathsep.join(filter(None, (str(sources), os.environ.get("PYTHONPATH"))))
        command = [sys.executable, "-B", "-m", "planner.kernels", str(folder)]
        subprocess.run(command, cwd=sources, env=os.environ | {"PYTHONPATH": path}, check=True)

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()
