"""Tasks, comments and sketches in a drill and in a mock exam."""

import pytest

from tests.students.past_papers import DATA
from tutor import question
from tutor.practice import events
from tutor.practice.drill import Drill
from tutor.practice.playlist import Playlist, Upcoming
from tutor.progress.database import Database, default_path
from tutor.progress.record import Progress

CODE = "kaplan-meier:3:exam"


def drill_of(name):
    drill = Drill(Playlist(iter([Upcoming(f"{name}:exam", data=DATA[name])]), 1), Progress(Database(default_path())))
    drill.next()
    return drill


def handed_in(drill, *lines):
    assert [drill.add_line(line) for line in lines] == [[]] * len(lines), "nothing is said until it is handed in"
    return drill.add_line("")


def test_a_second_try_keeps_the_results_that_were_right():
    drill = drill_of("mantel-haenszel")
    marked, _ = handed_in(drill, "OR = 1.87", "SE = 0.2255", "CI = (0.18, 1.07)")
    assert (marked.mark.mistake, marked.score, drill.lines) == ("log_scale", 4, ("crude odds ratio = 1.87",))
    marked, _ = handed_in(drill, "CI = (1.20, 2.91)")
    assert (marked.mark.verdict, marked.score) == ("correct", 4.5)


def test_a_missing_result_is_asked_for_once_and_no_working_is_lost():
    drill = drill_of("mantel-haenszel")
    (notice,) = handed_in(drill, "OR = 1.87")
    assert "No try has been used" in notice.text
    refusal, _ = handed_in(drill, "CI = (1.20, 2.91) or (0.18, 1.07)")
    assert isinstance(refusal, events.NotRead) and len(drill.lines) == 2
    drill.rub_out()
    assert drill.add_line("")[0].score == 2


def test_a_comment_of_several_lines_is_shown_beside_its_scheme():
    drill = drill_of("mantel-haenszel")
    drill.submit("1.87 (1.20, 2.91)")
    (scheme,) = handed_in(drill, "Smokers have higher odds.", "It is significant.")
    assert scheme.answer == "Smokers have higher odds.\nIt is significant."
    assert "87% higher" in scheme.points[0] and "87% higher" in scheme.model[0].text
    assert drill.tick({2})[0] == events.SelfMarked(1, 2)


def test_a_sketch_has_empty_axes_and_is_not_given_away_by_the_part_before():
    drill = drill_of("kaplan-meier")
    worked, asked = drill.solution()
    assert not any(hasattr(block, "series") for block in worked.blocks)
    assert [axes.series for axes in asked.blanks] == [[]]
    (scheme,) = drill.submit("")
    assert list(scheme.model[0].series[0].y) == pytest.approx([1, 7 / 9, 14 / 27, 7 / 18, 7 / 36, 0, 0])


def answers(q):
    return [{"written": "My view.", "sketch": "done"}.get(part.kind, part.answer) for part in q.parts]


def test_a_piped_drill_and_mock_earn_full_marks(run):
    q = question(CODE)
    lines = [
        line for part, text in zip(q.parts, answers(q), strict=True) for line in [text, *["all"] * bool(part.points)]
    ]
    assert f"Score: {q.marks} out of {q.marks}" in run("drill", CODE, lines=lines)
    assert f"Score: {q.marks} out of {q.marks}" in run("exam", CODE, lines=[*answers(q), "finish", "all", "all"])


def test_a_long_answer_in_a_mock_is_added_to_and_not_replaced(terminal):
    q = question(CODE)
    first, *rest = (f"{t} {s:.3f}" for t, s in zip(q.working["event_time"], q.working["survival"], strict=True))
    child = terminal("exam", CODE)
    for line in [first, *rest[:-1], "", "go 1a", rest[-1], "", "finish", "yes", "no"]:
        child.answer(line)
    assert f"Score: {q.parts[0].marks} out of {q.marks}" in child.finish()
