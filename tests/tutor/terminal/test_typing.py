import pytest

from tutor.practice.cells import split_cells, unreadable_cell
from tutor.terminal.feedback import pointed
from tutor.terminal.ticks import ticked


@pytest.mark.parametrize(
    ("line", "cells", "expected"),
    [
        ("0.9", 3, ["0.9"]),
        ("0,9", 2, ["0,9"]),
        ("1 - 1/8", 3, ["1 - 1/8"]),
        ("(7/8) * (5/6)", 3, ["(7/8) * (5/6)"]),
        ("S(2) = 0.9", 3, ["S(2) = 0.9"]),
        ("0.9 0.8", 3, ["0.9", "0.8"]),
        ("0.9,0.8", 3, ["0.9", "0.8"]),
        ("9,8,7", 3, ["9", "8", "7"]),
        ("0,9 0,8 0,7", 3, ["0,9", "0,8", "0,7"]),
        ("[0.9, 0.8, -0.7]", 3, ["0.9", "0.8", "-0.7"]),
        ("0.9，0.8；", 2, ["0.9", "0.8"]),
        ("1 - 1/8; 3/4", 2, ["1 - 1/8", "3/4"]),
        ("1 - 1/8, 3/4", 2, ["1 - 1/8", "3/4"]),
    ],
)
def test_a_line_holds_one_cell_or_several(line, cells, expected):
    assert split_cells(line, cells) == expected


@pytest.mark.parametrize(
    ("line", "points"),
    [("1 3", {1, 3}), ("1,1", {1}), ("1-3", {1, 2, 3}), ("1 and 2", {1, 2}), ("１，２", {1, 2}), ("ALL", {1, 2, 3, 4}),
     ("none", set()), ("5", None), ("", None), ("yes", None)],
)  # fmt: skip
def test_ticks(line, points):
    assert ticked(line, 4) == points


def test_a_position_in_a_column_is_traced_to_its_cell():
    assert unreadable_cell("0.9; 0.8?; 0.7", 8) == (1, "0.8?", 3)


def test_the_caret_stays_under_its_character():
    assert pointed("值 = ?", 4, 60) == "值 = ?\n     ^"
    assert pointed("L = p\nl = ?", 10, 60) == "l = ?\n    ^"
    line, caret = pointed("1+" * 200 + "?" + "+1" * 200, 400, 50).splitlines()
    assert len(line) <= 50
    assert line[caret.index("^")] == "?"
