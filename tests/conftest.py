import gc
import os
import sys
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if sys.platform == "win32":  # There, Qt without a screen finds no fonts by itself.
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["WINDIR"], "Fonts")))
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Its spinning threads would starve a second worker.

import pytest
from hypothesis import settings
from numba.core.dispatcher import Dispatcher

from planner.kernels.declaring import DECLARED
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
def undeclared_calls():
    """Filled whenever the product calls a kernel with types that are not compiled ahead of use."""
    found, dispatch = [], Dispatcher._compile_for_args

    def watched(kernel, *arguments):
        declared = next((signatures for each, signatures in DECLARED[kernel.__module__] if each is kernel), None)
        types = tuple(map(kernel.typeof_pyval, arguments))
        if sys._getframe(1).f_globals["__name__"].startswith("planner.") and types not in (declared or ()):
            found.append((kernel.__name__, types))
        return dispatch(kernel, *arguments)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Dispatcher, "_compile_for_args", watched)
        yield found


@pytest.fixture(autouse=True)
def no_wait_for_the_compiler(undeclared_calls):
    yield
    found, undeclared_calls[:] = list(undeclared_calls), []
    assert not found, "a user would wait for these to compile: add the types to the kernel's declaration"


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
    monkeypatch.setattr("planner.survey.scanning.listening.has_corewlan", lambda: False)
    monkeypatch.setattr("planner.survey.scanning.windows._wlan_api", lambda: None)
    return StandIns(tmp_path / "bin")
