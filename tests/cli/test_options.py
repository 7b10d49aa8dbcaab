import csv
from pathlib import Path

import numpy as np
import pytest
from typer.main import get_command

from planner.cli.main import app
from tests.pdfs import page_texts


@pytest.fixture
def two(cli):
    """Three sealed rooms, with one access point in "Cheap" and three in "Full"."""
    cli("suggest rooms.json --count 1 --effort 0.2 -o two.json", status=1)
    cli("options two.json --rename Cheap -o two.json")
    assert cli("suggest two.json --into Full --keep-existing --effort 0.2 -o two.json")["option"] == "Full"


def test_every_command_that_reads_a_plan_takes_an_option():
    commands = get_command(app).commands
    lacking = {name for name, each in commands.items() if "option" not in [param.name for param in each.params]}
    assert lacking == {"compare", "fading", "hardware", "loss", "models"}


def test_two_options_are_compared(cli, two):
    found = cli("compare two.json cheap Full")
    assert [(e["name"], e["access_points"], e["rooms_short"]) for e in found["options"]] == [
        ("Cheap", 1, 2),
        ("Full", 3, 0),
    ]
    assert [each["coverage_percent"] for each in found["options"]] == pytest.approx([100 / 3, 100])
    assert [each["action"] for each in found["work"]] == ["keep", "add", "add"]
    assert [each["action"] for each in cli("compare two.json Full Cheap")["work"]] == ["keep", "remove", "remove"]
    assert cli("heatmap two.json --option Cheap -o a.npz")["coverage_percent"] == pytest.approx(100 / 3)
    assert [cli(f"bill two.json {more}")["items"][0]["quantity"] for more in ("", "--option Cheap")] == [3, 1]


def test_the_comparison_is_written_as_pages_a_table_and_a_map(cli, two):
    for name in ("both.pdf", "work.csv", "gain.npz", "gain.png"):
        assert cli(f"compare two.json Cheap Full -o {name}")["files"] == [name]
    rows = list(csv.DictReader(Path("work.csv").read_text("utf-8-sig").splitlines()))
    assert [(each["action"], bool(each["from_x_m"])) for each in rows] == [("keep", 1), ("add", 0), ("add", 0)]
    assert np.mean(np.load("gain.npz")["values"] > 50) == pytest.approx(2 / 3)
    cli("report two.json --compare Cheap --sections summary -o report.pdf")
    for text in (" ".join(page_texts(each)) for each in ("both.pdf", "report.pdf")):
        assert "From “Cheap” to “Full”: keep 1, add 2." in text
        assert "Ground floor (Cheap)" in text
        assert "Signal above that of “Cheap”" in text


def test_options_are_copied_and_deleted(cli, two):
    found = cli("options two.json --option Cheap --copy-as Third -o two.json")
    assert [(e["name"], e["access_points"]) for e in found["options"]] == [("Cheap", 1), ("Full", 3), ("Third", 1)]
    cli("options two.json --option Full --delete -o two.json")
    assert [each["name"] for each in cli("options two.json")["options"]] == ["Cheap", "Third"]


def test_slips_about_options_are_refused(cli, two):
    assert "two.json: there is no option 'X': the plan has 'Cheap', 'Full'" in cli(
        "check two.json --option X", status=2
    )
    assert "there is no option 'X'" in cli("compare two.json Cheap X", status=2)
    assert "already an option named 'full'" in cli("suggest two.json --into full -o b.json", status=2)
    assert "with -o" in cli("options two.json --delete", status=2)
    assert "only one of" in cli("options two.json --delete --rename A -o b.json", status=2)
    assert "about 'Full' itself" in cli("report two.json --compare Full -o a.pdf", status=2)
