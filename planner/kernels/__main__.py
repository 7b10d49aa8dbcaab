"""`python -m planner.kernels [FOLDER]` compiles the kernels for this computer, or into a folder for a wheel."""

import sys
from pathlib import Path

from planner.kernels.building import build, build_for_this_computer
from planner.kernels.store import portable_processors

if sys.argv[1:]:
    build(Path(sys.argv[1]), portable_processors()[0])
else:
    build_for_this_computer()
