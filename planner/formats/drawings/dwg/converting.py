"""DWG to DXF. It runs as its own process, so that it can be cancelled and cannot crash ours."""

import json
import os
import sys
import time
from dataclasses import asdict
from pathlib import Path

from planner.children import end_with_parent, start_child
from planner.errors import InputError
from planner.formats.drawings.dwg.tally import ADVICE, Tally
from planner.progress import Progress

TIME_LIMIT_S = 600
POLL_S = 0.05
USUAL_S = 5.0


def convert(source: Path, target: Path, progress: Progress) -> Tally:
    started_s = time.monotonic()
    with start_child(__name__, source.resolve(), target) as process:
        try:
            while process.poll() is None:
                spent_s = time.monotonic() - started_s
                if spent_s > TIME_LIMIT_S:
                    raise InputError(f"the DWG file takes over {TIME_LIMIT_S // 60} minutes to convert: {ADVICE}")
                progress(spent_s / (spent_s + USUAL_S), "Converting the DWG file")
                time.sleep(POLL_S)
        finally:
            process.kill()
    report = (
        json.loads(_report_path(target).read_text()) if process.returncode == 0 else {"error": "the reader stopped"}
    )
    if "error" in report:
        raise InputError(f"the DWG file is truncated, damaged or of an unknown version ({report['error']}): {ADVICE}")
    return Tally(**report)


def _report_path(target: Path) -> Path:
    return target.with_suffix(".json")


def _main(source: str, target: str) -> None:
    from planner.formats.drawings.dwg.rebuilding import rebuild

    try:
        document, tally = rebuild(source)
        document.saveas(target, fmt="bin")
        report = asdict(tally)
    except Exception as error:
        report = {"error": " ".join(str(error).split())[:120] or type(error).__name__}
    _report_path(Path(target)).write_text(json.dumps(report))


if __name__ == "__main__":
    end_with_parent()
    _main(*sys.argv[1:])
    os._exit(0)
