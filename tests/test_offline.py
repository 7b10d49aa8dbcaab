"""onnxruntime's official builds send usage data unless a variable is set before they load."""

import os
import subprocess
import sys
from pathlib import Path

import planner
from tests.flats import flat_picture, write

WATCHED = """
import os, sys
def watch(event, given):
    if event == "import" and given[0] in ("onnxruntime", "rapidocr"):
        print(given[0], os.environ.get("ORT_DISABLE_TELEMETRY"))
    if event in ("socket.connect", "socket.getaddrinfo"):
        print(event)
sys.addaudithook(watch)
import planner
print(planner.load(sys.argv[1]).floors[0].labels[0].text)
"""


def test_telemetry_is_off_before_onnxruntime_loads_and_nothing_is_fetched(tmp_path):
    write(flat_picture(), "Office", (200, 300)).save(tmp_path / "flat.png")
    asked_for = os.environ | {"ORT_DISABLE_TELEMETRY": "0"}
    done = subprocess.run([sys.executable, "-c", WATCHED, tmp_path / "flat.png"], capture_output=True, env=asked_for)
    assert done.stdout.decode().splitlines() == ["onnxruntime 1", "Office"]


def test_only_one_module_loads_onnxruntime():
    sources = Path(planner.__file__).parent.rglob("*.py")
    assert [path.name for path in sources if "import onnxruntime" in path.read_text("utf-8")] == ["offline.py"]
