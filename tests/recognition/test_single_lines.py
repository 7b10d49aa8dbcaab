"""A clean plan of single lines comes through with every coordinate as it was drawn."""

import numpy as np
import pytest

from planner.formats.drawings.importer import interpret
from planner.recognition.options import ImportOptions
from planner.recognition.sheet import Sheet, Source, Strokes

SHELL = [(0, 20), (20, 20 + 12j), (20 + 12j, 12j), (12j, 0)]


def assert_unchanged(lines):
    segments = np.array(lines, complex)
    linework = Strokes(segments, np.zeros(len(segments)), np.empty((0, 3), complex))
    (floor,) = interpret(Sheet({Source("WALL"): linework}), "plan", ImportOptions(unit="m")).plan.floors
    assert [[complex(*wall.start_m), complex(*wall.end_m)] for wall in floor.walls] == segments.tolist()


@pytest.mark.parametrize("apart_m", [0.3, 0.4, 0.5, 0.7, 1.0])
@pytest.mark.parametrize("shell", [[], SHELL])
@pytest.mark.parametrize("count", [2, 3, 4])
def test_close_parallel_walls_stay_apart(apart_m, shell, count):
    assert_unchanged(shell + [(5 + step * apart_m, 5 + step * apart_m + 12j) for step in range(count)])


@pytest.mark.parametrize("length_m", [0.05, 0.15, 0.3])
def test_short_walls_stay(length_m):
    jog = [(8, 8 + 5j), (8 + 5j, 8 + length_m + 5j), (8 + length_m + 5j, 8 + length_m + 12j)]
    assert_unchanged([*SHELL, *jog, (3, 3 + 1j * length_m), (14 + 6j, 14 + length_m + 6j)])


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("count", [5, 30, 100])
def test_random_crossing_lines_stay(seed, count):
    assert_unchanged(np.random.default_rng(seed).uniform(0, 50, (count, 2, 2)) @ np.array([1, 1j]))
