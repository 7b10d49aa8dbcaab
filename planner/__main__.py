import os
import sys

from planner.cli.main import main

# `python -m` searches the working folder, where a planner's folders can pass for libraries.
sys.path[:] = [each for each in sys.path if each != os.getcwd()]  # noqa: PTH109
main()
