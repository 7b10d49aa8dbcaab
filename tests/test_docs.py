import inspect
import re
import shlex
import shutil
from pathlib import Path

import pytest

import planner
from docs.update_models import PAGE, updated_page
from planner.cli.main import run
from planner.gui.manual.pages import page_html
from planner.plan.edits import with_prediction

ROOT = PAGE.parents[1]
PAGES = [ROOT / "README.md", *sorted(PAGE.parent.glob("*.md"))]


def quickened(arguments):
    """A search runs briefly and on large cells, and one model is fitted: how well they do is tested elsewhere."""
    if arguments[0] == "calibrate":
        return [*arguments, "--model", "multi-wall"]
    if arguments[0] != "suggest":
        return arguments
    planner.save(with_prediction(planner.load(arguments[1]), cell_m=1.0), arguments[1])
    return [*arguments, "--effort", "0.05"]


def test_the_models_page_matches_the_declarations():
    assert PAGE.read_text(encoding="utf-8") == updated_page()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_command_example_and_link_works_as_written(page, tmp_path, monkeypatch, qapp):
    text = page.read_text(encoding="utf-8")
    for target, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)", text):
        assert (page.parent / target).exists()
        assert not anchor or f'name="{anchor}"' in page_html(Path(target).stem), (target, anchor)
    names = {}
    shutil.copytree(ROOT / "sample_plans", tmp_path / "sample_plans")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("planner.placement.problem.SITES_PER_FLOOR", 600)
    for language, block in re.findall(r"```(\w*)\n(.*?)```", text, re.DOTALL):
        if language == "python":
            exec(block, names)
        for line in (line for line in block.splitlines() if line.startswith("planner ")):
            assert run(quickened(shlex.split(line)[1:])) == 0, line


@pytest.mark.parametrize("name", [each for each in planner.__all__ if each.islower()])
def test_the_reference_explains_every_argument_and_has_an_example(name):
    sections = (PAGE.parent / "reference.md").read_text(encoding="utf-8").split("\n### ")[1:]
    (own,) = [each for each in sections if name in each.splitlines()[0].split()]
    prose, example = own.split("```python")
    named = set(re.findall(r"\w+", " ".join(re.findall(r"`([^`]+)`", prose))))
    assert set(inspect.signature(getattr(planner, name)).parameters) <= named
    assert f"planner.{name}(" in example
