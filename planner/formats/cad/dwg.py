"""DWG to DXF through ezdwg. It runs as its own process, so that it can be cancelled and cannot crash ours."""

import json
import subprocess
import sys
import time
from collections import Counter
from dataclasses import asdict, dataclass
from pathlib import Path

from planner.errors import InputError
from planner.progress import Progress

TIME_LIMIT_S = 600
POLL_S = 0.1
USUAL_S = 10.0
ADVICE = "save it as DXF in a CAD program"
CUSTOM_TYPES = ("ACAD_PROXY", "PROXY", "AEC", "TCH_")
NOT_WALLS = ("ATTRIB", "ATTDEF", "TEXT", "MTEXT", "DIMENSION", "LEADER", "POINT", "VIEWPORT", "SEQEND", "VERTEX")


@dataclass(frozen=True)
class Converted:
    """What the DXF file does not tell."""

    insunits: int
    frozen_layers: list[str]
    off_layers: list[str]
    unread: dict[str, int]  # Entities that may be walls, by type.


def convert(source: Path, target: Path, progress: Progress) -> Converted:
    # -P keeps the working folder, which may be the one that the drawing came in, off the module path.
    command = [sys.executable, "-P", "-m", __name__, str(source.resolve()), str(target)]
    started_s, null = time.monotonic(), subprocess.DEVNULL
    with subprocess.Popen(command, stdin=null, stdout=null, stderr=null) as process:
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
    return Converted(**report)


def _report_path(target: Path) -> Path:
    return target.with_suffix(".json")


def _converted(source: str, target: str) -> Converted:
    import ezdwg

    document = ezdwg.read(source)
    skipped = Counter(ezdwg.to_dxf(document, target, explode_dimensions=False).skipped_by_type)
    # Custom objects never reach the converter, so they are counted in the file's index.
    kinds = (header[4] for header in ezdwg.raw.list_object_headers_with_type(source) if header[5] == "E")
    skipped |= Counter(kind for kind in kinds if kind.startswith(CUSTOM_TYPES))
    return Converted(
        document.insunits or 0,
        [layer.name for layer in document.layers if layer.frozen],
        [layer.name for layer in document.layers if not layer.on],
        {kind: count for kind, count in skipped.items() if not kind.startswith(NOT_WALLS)},
    )


def _main(source: str, target: str) -> None:
    try:
        report = asdict(_converted(source, target))
    except Exception as error:
        report = {"error": " ".join(str(error).split())[:120] or type(error).__name__}
    _report_path(Path(target)).write_text(json.dumps(report))


if __name__ == "__main__":
    _main(*sys.argv[1:])
