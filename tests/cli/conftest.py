import json

import pytest

import planner
from planner.cli.main import run
from tests.plans import sealed_rooms


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch, qapp):
    """Runs a command line in a folder that holds rooms.json. Returns its JSON, or its one line of refusal."""
    monkeypatch.chdir(tmp_path)
    planner.save(sealed_rooms(3), "rooms.json")

    def call(line, *more, status=0):
        assert run([*line.split(), *map(str, more), "--json"]) == status
        out, error = capsys.readouterr()
        if status == 2:
            assert (out, error.count("\n")) == ("", 1)
            return error
        return json.loads(out)

    return call
