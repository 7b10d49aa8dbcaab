import json

import pytest

from planner.cli.common import answer, table


@pytest.mark.parametrize("name", ["Büro 一层.png", "not-unicode-\udc80.png"])
def test_json_is_indented_as_python_indents_it(name, capsys):
    answer(True, facts := {"files": [name], "warnings": [], "costs": {"rules": 1e-7}})
    assert capsys.readouterr().out == json.dumps(facts, indent=2) + "\n"


def test_a_long_table_looks_like_a_short_one():
    rows = [("一层", 0, "[bold]as typed"), ("Ground floor", 12, "text")]
    short, long = (table(("Name", "Floor", "Note"), rows * times).splitlines() for times in (1, 400))
    assert (long[:4], len(long)) == (short, 802)
