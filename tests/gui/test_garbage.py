"""Each case runs in a process of its own, since the fault ends it."""

import subprocess
import sys

import pytest

PRELUDE = """
import gc, os, threading
from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from planner.gui.application import prepare
from planner.gui.state.background import Job

prepare(application := QApplication([]))
job, died_on, kept = Job(application), [], []

def ticking():
    made = QObject()
    QTimer(made, interval=1).start()
    made.destroyed.connect(lambda: died_on.append(threading.current_thread().name), Qt.ConnectionType.DirectConnection)
    return made

def cycle():
    made = ticking()
    made.itself = made
"""
ENDING = """
for _ in range(500):
    QTest.qWait(10)
    if died_on and not job.busy:
        break
print(*died_on, flush=True)
os._exit(0)
"""
CASES = {
    "a worker asks for a collection": "cycle(); job.start(lambda progress: gc.collect())",
    "a worker's own objects set one off": "cycle(); job.start(lambda progress: kept.extend([] for _ in range(30_000)))",
    "a worker holds the last reference": (
        "go = threading.Event(); job.start(lambda progress, held=ticking(): go.wait()); QTest.qWait(20); go.set()"
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_qts_objects_die_on_the_windows_thread(case):
    code = f"{PRELUDE}\n{CASES[case]}\n{ENDING}"
    ran = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=60)
    assert (ran.returncode, ran.stdout.strip()) == (0, "MainThread"), ran.stderr
