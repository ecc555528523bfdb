import io
import math
import subprocess
import sys

import pytest

from solutions.blocks import Equation, Table, Text, literal
from solutions.figures import Arrow, Axis, Diagram, Node, Plot, Series
from tutor.rendering.plain import plain_lines
from tutor.rendering.text import columns
from tutor.terminal.screen import Screen


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize("width", [40, 60, 80])
@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "cp437", "ascii"])
def test_everything_fits_and_can_be_encoded(blocks, width, encoding):
    lines = plain_lines(blocks, width, encoding)
    text = "\n".join(lines).encode(encoding).decode(encoding)
    assert max(map(columns, lines)) <= width
    assert not {"\\", "$", "?"} & set(text)


def test_a_long_equation_breaks_at_its_signs():
    lines = plain_lines([Equation("V", [r"\frac1a + \frac1b", "1/109 + 1/58 + 1/71 + 1/169", "0.046"])], 30)
    assert lines == ["    V = 1/a + 1/b", "      = 1/109 + 1/58 + 1/71", "        + 1/169", "      = 0.046"]


def test_a_matrix_is_set_over_several_lines():
    lines = plain_lines([Equation("Q", [r"\begin{pmatrix} -\mu & \mu \\ 0 & 0 \end{pmatrix}"])])
    assert lines == ["    Q = ⎛ −μ  μ ⎞", "        ⎝  0  0 ⎠"]


def test_numbers_align_on_the_point_beside_wide_characters_and_blanks_show():
    lines = plain_lines([Table(["Name", "Rate", "Risk"], [["张伟", "1.5", None], ["Al", "10.25", None]])])
    assert lines[3:5] == ["  张伟    1.5    _______", "  Al     10.25   _______"]


def test_a_wide_table_is_folded_with_its_labels_and_loses_nothing():
    times = [str(time) for time in range(101, 131)]
    lines = plain_lines([Table(["Time", *times], [["Deaths", *times]])], 60)
    for label in ("Time", "Deaths"):
        assert [word for line in lines if label in line for word in line.split()[1:]] == times


def test_control_characters_cannot_reach_the_terminal():
    text = literal("a\x1b[2Jb\x07\r\x9bc\u202ed")
    assert "".join(plain_lines([Text(text), Table([text], [[text]])])).isprintable()


@pytest.mark.parametrize(
    ("stream", "no_colour", "coloured"), [(Terminal, "", True), (Terminal, "1", False), (io.StringIO, "", False)]
)
def test_colour_is_for_terminals_that_allow_it(monkeypatch, stream, no_colour, coloured):
    monkeypatch.setenv("NO_COLOR", no_colour)
    monkeypatch.setenv("TERM", "xterm")
    screen = Screen(stream())
    screen.say("Correct.", "good")
    assert ("\x1b[" in screen.stream.getvalue()) == coloured


def test_the_screen_spells_for_its_stream():
    stream = io.TextIOWrapper(io.BytesIO(), encoding="ascii", newline="")
    Screen(stream).say(r"$\lambda \le 2$", label="(a) ")
    assert stream.buffer.getvalue() == b"(a) lambda <= 2\n"


def row(lines, tick):
    return next(line for line in lines if line.lstrip().startswith(f"{tick} ┤"))


def test_steps_and_censoring_marks_are_where_the_axes_say(figures):
    lines = plain_lines([figures["survival"]])
    times = next(line for line in lines if line.split() == ["0", "5", "10", "15", "20", "25"])
    assert row(lines, "0.8").index("└") == times.index("5")
    assert row(lines, "0.4").index("+") == times.index("20") + 1
    assert "  ─── Treated    ═══ Control    + censored" in lines
    assert lines[-1] == "  Two step curves."


def test_a_reversed_axis_has_nought_at_the_top(figures):
    lines = plain_lines([figures["funnel"]])
    assert lines[1] == row(lines, "0.0")
    assert row(lines, "0.0").index("●") > row(lines, "0.5").index("●")


def test_a_forest_plot_shows_which_intervals_cross_the_line_or_leave_the_axis(figures):
    aberdeen, bristol, _, pooled, *_ = plain_lines([figures["forest"]])
    assert aberdeen.index("█") < aberdeen.index("┼") == bristol.index("┼") < bristol.index("►")
    assert aberdeen.endswith("0.50 (0.20, 1.25)")
    assert "◆" in pooled


@pytest.mark.parametrize("name", ["triangle", "chain", "states", "flow"])
@pytest.mark.parametrize("width", [60, 80])
def test_every_arrow_of_a_diagram_is_drawn_with_its_label(figures, name, width):
    text = "\n".join(plain_lines([figures[name]], width))
    assert sum(map(text.count, "►◄▲▼")) == len(figures[name].arrows)
    assert all(plain_lines([Text(arrow.label)])[0] in text for arrow in figures[name].arrows)


def test_a_diagram_too_wide_to_draw_is_listed():
    nodes = [Node(str(k), f"State {k}", k, 0) for k in range(6)]
    lines = plain_lines([Diagram(nodes, [Arrow("0", "1", r"$\mu$")], "")], 60)
    assert lines == ["  State 0 → State 1: μ"]


@pytest.mark.parametrize("style", ["line", "steps", "points", "bars"])
@pytest.mark.parametrize("y", [[], [0], [5, 5], [math.nan, 1, math.inf], [-1, 0, 1e12], [1e-9, 2e-9]])
@pytest.mark.parametrize("log", [False, True])
def test_awkward_data_still_plot(style, y, log):
    plot = Plot([Series(range(len(y)), y, style, band=(y, y))], Axis("x", log=log), Axis("y", log=log), "Odd.")
    assert max(map(columns, plain_lines([plot], 60))) <= 60


def test_showing_maths_loads_nothing_heavy():
    script = (
        "import sys; from tutor.terminal.screen import Screen; Screen().say('$x^2$');"
        "print({'jinja2', 'typst', 'numpy', 'rich', 'latex2mathml.converter'} & set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).stdout.split()[-1] == b"set()"
