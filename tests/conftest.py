import gc
import os
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Its spinning threads would starve a second worker.

import pytest
from hypothesis import settings

from tests.drafting import Drafting
from tests.remembered_network import RememberedNetwork
from tests.stand_ins import StandIns

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")


def pytest_collection_finish():
    gc.freeze()  # The window's tests each end with a collection, which need not go through the modules again.


@pytest.fixture(scope="session", autouse=True)
def remembered_networks():
    with pytest.MonkeyPatch.context() as patch:
        for module in ("vision.network", "ocr.letters", "ocr.boxes"):
            patch.setattr(f"planner.recognition.{module}.open_network", RememberedNetwork)
        yield


@pytest.fixture(scope="session")
def shared():
    """Real drawings and surveys. They belong to their authors, so they lie beside the project."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("the reference files in ../shared are absent")
    return folder


@pytest.fixture
def new_sheet(tmp_path):
    return lambda insunits=6: Drafting(tmp_path / "floor.dxf", insunits)


@pytest.fixture
def sheet(new_sheet):
    return new_sheet()


@pytest.fixture
def stand_ins(tmp_path, monkeypatch):
    (tmp_path / "bin").mkdir()
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    monkeypatch.setattr("planner.survey.scanning.commands.SYSTEM_FOLDERS", ())
    return StandIns(tmp_path / "bin")
