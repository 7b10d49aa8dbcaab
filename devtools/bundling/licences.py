"""Gathers the licences of all that the bundle holds, from the packages that its files came from."""

import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable
from importlib.metadata import Distribution, distribution, distributions
from pathlib import Path

from devtools.bundling.contents import ROOT

_NOTICE = re.compile(r"(?i)(^|/)(licen[cs]es/.*|[^/]*(licen[cs]e|copying|notice)[^/]*)$")
_NOT_TEXT = (".py", ".pyc", ".pyi", ".so", ".pyd", ".dll")
# Qt's and ifcopenshell's wheels name these and do not hold their text, so another package must bring it.
_NEEDED_TEXTS = (r"GNU LESSER GENERAL PUBLIC LICENSE\s+Version 3", r"GNU GENERAL PUBLIC LICENSE\s+Version 3")
_RULE = "=" * 100


def licences_text(sources: Iterable[str]) -> str:
    """`sources` are the files that went into the bundle."""
    used = {os.path.normcase(os.path.realpath(each)) for each in sources}
    packages = {each.name: each for each in distributions() if each.name != "planner" and _paths(each) & used}
    packages["pyinstaller"] = distribution("pyinstaller")  # Its launcher is the start of each program.
    sections = [(ROOT / "docs" / "licences.md").read_text("utf-8"), _python_section()]
    sections += [_package_section(packages[name]) for name in sorted(packages, key=str.lower)]
    text = f"\n\n{_RULE}\n".join([*sections, *_debian_sections(used), *_conda_sections(used)])
    if lacking := [each for each in _NEEDED_TEXTS if not re.search(each, text)]:
        raise RuntimeError(f"no package brings the text that matches {lacking}")
    return text


def _paths(package: Distribution) -> set[str]:
    folder = os.path.realpath(str(package.locate_file("")))
    return {os.path.normcase(Path(folder, each)) for each in package.files or ()}


def _read(path: Path) -> str:
    return path.read_text("utf-8", "replace").strip()


def _package_section(package: Distribution) -> str:
    facts = package.metadata
    kinds = [each.rpartition(":: ")[2] for each in facts.get_all("Classifier", []) if each.startswith("License")]
    stated = [*facts.get_all("License-Expression", []), *kinds, *facts.get_all("License", []), "see below"]
    addresses = [*facts.get_all("Home-page", []), *facts.get_all("Project-URL", [])]
    files = (Path(str(each.locate())) for each in package.files or () if _NOTICE.search(each.as_posix()))
    texts = dict.fromkeys(_read(path) for path in files if path.suffix not in _NOT_TEXT and path.is_file())
    heading = f"{package.name} {package.version}\nLicence: {stated[0].splitlines()[0]}"
    return "\n\n".join(["\n".join([heading, *addresses]), *texts])


def _python_section() -> str:
    places = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    found = next((path for place in places for path in place.glob("LICENSE*.txt")), None)
    return f"Python {sys.version.split()[0]}\nLicence: PSF-2.0\n\n{_read(found) if found else ''}"


def _debian_sections(used: set[str]) -> list[str]:
    """For the system's libraries that PyInstaller copied."""
    libraries = [f"*/{Path(each).name}" for each in used if each.startswith(("/usr/lib/", "/lib/")) and ".so" in each]
    if not libraries or not shutil.which("dpkg-query"):
        return []
    owners = subprocess.run(["dpkg-query", "--search", *libraries], capture_output=True, text=True, check=False).stdout
    paths = (Path("/usr/share/doc", name, "copyright") for name in sorted(set(re.findall(r"(?m)^[\w.+-]+", owners))))
    return [f"{path.parent.name}\n\n{_read(path)}" for path in paths if path.is_file()]


def _conda_sections(used: set[str]) -> list[str]:
    """For the libraries of a Python that came from conda."""
    sections = []
    for path in sorted(Path(sys.base_prefix, "conda-meta").glob("*.json")):
        record = json.loads(_read(path))
        if used & {os.path.normcase(Path(sys.base_prefix, each)) for each in record["files"]}:
            notices = Path(record.get("extracted_package_dir", ""), "info", "licenses").rglob("*")
            texts = [_read(each) for each in notices if each.is_file()]
            sections.append(
                "\n\n".join([f"{record['name']} {record['version']}\nLicence: {record['license']}", *texts])
            )
    return sections
