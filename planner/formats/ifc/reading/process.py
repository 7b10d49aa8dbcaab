"""ifcopenshell runs as its own process, so that it can be cancelled and a damaged file cannot crash ours."""

import os
import pickle
import sys
import tempfile
import time
from pathlib import Path

from planner.children import end_with_parent, is_bundled, start_child
from planner.errors import InputError
from planner.formats.ifc.dependency import command_text
from planner.formats.ifc.model import Model
from planner.progress import Progress

STALL_LIMIT_S = 300
POLL_S = 0.03
_TEXT, _STATE, _RESULT = "model.ifc", "state", "result"


def read_model(text: bytes, progress: Progress) -> Model:
    with tempfile.TemporaryDirectory(prefix="planner-", ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch)
        (folder / _TEXT).write_bytes(text)
        # After a crash, once more with the slower and more forgiving geometry kernel alone. The bundled application
        # has only that one, as the quick one is under the GPL.
        manners = ("careful",) if is_bundled() else ("quick", "careful")
        if not any(_succeeds(folder, manner, progress) for manner in manners):
            raise InputError("ifcopenshell stopped on it: the file is damaged, or too large for this memory")
        result = pickle.loads((folder / _RESULT).read_bytes())
    if isinstance(result, str):
        raise InputError(result)
    return result


def _succeeds(folder: Path, manner: str, progress: Progress) -> bool:
    (folder / _STATE).write_bytes(b"")
    share, step, heard_s = 0.0, "Reading the model", time.monotonic()
    with (
        (folder / _STATE).open(encoding="utf-8", errors="replace") as state,
        start_child(__name__, folder, manner) as process,
    ):
        try:
            while process.poll() is None:
                for line in state.readlines():
                    if len(fields := line.split("\t")) == 3:  # A line may be caught half written.
                        share, step, heard_s = float(fields[0] or share), fields[1], time.monotonic()
                if time.monotonic() - heard_s > STALL_LIMIT_S:
                    raise InputError(f"ifcopenshell made no headway on it for {STALL_LIMIT_S // 60} minutes")
                progress(share, step)
                time.sleep(POLL_S)
        finally:
            process.kill()
    return process.returncode == 0


def _main(folder: Path, manner: str) -> None:
    end_with_parent()
    result: Model | str
    with (folder / _STATE).open("a", buffering=1, encoding="utf-8", errors="replace") as state:
        try:
            from planner.formats.ifc.reading.entities import model_of

            result = model_of(
                folder / _TEXT, manner == "quick", lambda share, step: print(f"{share:.4f}\t{step}\t", file=state)
            )
        except ImportError as error:
            remedy = "install Planner again" if is_bundled() else f"run `{command_text()} --force-reinstall`"
            result = f"ifcopenshell does not load ({error}): {remedy}"
        except InputError as error:
            result = str(error)
        except MemoryError:
            result = "there is not enough memory to read it"
        except (AttributeError, TypeError):  # A damaged file can put anything in any attribute.
            result = "the file is damaged: a record lacks a value, or refers to one of the wrong kind"
        except Exception as error:
            result = f"the file is damaged ({' '.join(str(error).split())[:120] or type(error).__name__})"
    (folder / _RESULT).write_bytes(pickle.dumps(result))
    os._exit(0)  # Freeing a large model takes seconds.


if __name__ == "__main__":
    _main(Path(sys.argv[1]), sys.argv[2])
