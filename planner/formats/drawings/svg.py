"""An SVG file becomes a PDF page, and is then read as one.

Typst does that with the usvg engine, which follows style sheets, clips, symbols and fonts. It runs in a process of its
own, since a file whose parts repeat each other can ask for any amount of memory.
"""

import json
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from planner.children import start_child
from planner.errors import InputError
from planner.formats.files import read_bytes
from planner.memory import limit_memory

MAX_SVG_BYTES = 100_000_000
MAX_CONVERSION_S = 30
MAX_CONVERSION_BYTES = 3_000_000_000
_ADVICE = "export it as PDF or PNG"
_DOCUMENT = '#set page(width: auto, height: auto, margin: 0pt)\n#image("plan.svg")'
_SVG = "http://www.w3.org/2000/svg"


@dataclass(frozen=True)
class Converted:
    pdf: bytes
    warnings: tuple[str, ...]


def svg_as_pdf(path: Path) -> Converted:
    return _converted(read_bytes(path, MAX_SVG_BYTES), path.resolve().parent)


@lru_cache(1)
def _converted(data: bytes, folder: Path) -> Converted:
    with tempfile.TemporaryDirectory(prefix="planner-") as name:
        work = Path(name)
        (work / "given").write_bytes(data)
        with start_child(__name__, work, folder) as process:
            try:
                process.wait(MAX_CONVERSION_S)
            except subprocess.TimeoutExpired:
                process.kill()
        if process.returncode:
            limits = f"{MAX_CONVERSION_BYTES / 1e9:g} GB or {MAX_CONVERSION_S} s"
            raise InputError(f"the SVG file is damaged, or takes over {limits} to draw: {_ADVICE}")
        report = json.loads((work / "report").read_bytes())
        if "error" in report:
            raise InputError(f"it is damaged, or not an SVG drawing ({report['error']}): {_ADVICE}")
        return Converted((work / "plan.pdf").read_bytes(), tuple(report["warnings"]))


def _self_contained(data: bytes, folder: Path) -> tuple[bytes, list[str]]:
    """As plain UTF-8, with the pictures that it links to inside it; and what could not be kept."""
    import base64
    import gzip
    from urllib.parse import unquote
    from xml.etree import ElementTree

    root, warnings = ElementTree.fromstring(gzip.decompress(data) if data[:2] == b"\x1f\x8b" else data), []
    if root.tag.rpartition("}")[2] != "svg":
        raise ValueError("it is some other kind of XML")
    for element in root.iter():
        element.tag = element.tag if element.tag.startswith("{") else f"{{{_SVG}}}{element.tag}"
    for picture in (*root.iter(f"{{{_SVG}}}image"), *root.iter(f"{{{_SVG}}}feImage")):
        for key in [each for each in picture.attrib if each.endswith("href")]:
            if not (link := picture.attrib[key].strip()).startswith(("data:", "#")):
                del picture.attrib[key]
                # Only a picture beside the drawing: a client's file must not reach elsewhere on this computer.
                beside = folder / re.split(r"[/\\:]", unquote(link))[-1]
                if re.fullmatch(r"(?i)\.(png|jpe?g|gif|webp)", beside.suffix) and beside.is_file():
                    picture.set(key, f"data:;base64,{base64.b64encode(beside.read_bytes()).decode()}")
                else:
                    warnings.append(f"It links to the picture “{link[-60:]}”, which is not beside it and was left out.")
    if next(root.iter(f"{{{_SVG}}}foreignObject"), None) is not None:
        warnings.append("Parts of it are HTML, so words may be missing: export it as PDF to keep them.")
    ElementTree.register_namespace("", _SVG)
    return ElementTree.tostring(root, "utf-8"), list(dict.fromkeys(warnings))[:5]


def _main(work: Path, folder: Path) -> None:
    import typst

    limit_memory(MAX_CONVERSION_BYTES)
    try:
        drawing, warnings = _self_contained((work / "given").read_bytes(), folder)
        (work / "plan.svg").write_bytes(drawing)
        (work / "plan.typ").write_text(_DOCUMENT)
        typst.compile(work / "plan.typ", work / "plan.pdf", root=work)
        report: dict[str, object] = {"warnings": warnings}
    except (OSError, EOFError, LookupError, RuntimeError, SyntaxError, ValueError) as error:
        report = {"error": " ".join(str(error).split())[:120]}
    (work / "report").write_text(json.dumps(report))


if __name__ == "__main__":
    _main(*map(Path, sys.argv[1:]))
