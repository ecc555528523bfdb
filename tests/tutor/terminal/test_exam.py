import re

import pytest

from tutor.practice.exam_paper import unfinished_exam
from tutor.progress.database import Database, default_path
from tutor.progress.record import Progress
from tutor.questions import question

CODE = "mantel-haenszel:1"
Q = question(CODE)
MODEL = [part.answer for part in Q.parts]


def test_a_piped_script_is_marked_once(run, stats, tmp_path):
    assert f"Score: {Q.marks} out of {Q.marks}" in run("exam", CODE, lines=MODEL)
    run("exam", "--last", "-o", "script.html")
    assert "Model answer" in (tmp_path / "script.html").read_text(encoding="utf-8")
    assert (stats()["answers"], len(stats()["exams"])) == (len(MODEL), 1)


def test_marking_follows_through_and_nothing_is_said_before_it(run):
    out = run("exam", CODE, lines=["3.00", "hint", "solution", "(2.18, 4.13)", "finish"])
    sitting, results = out.split("> finish")
    assert not re.search("Correct|Not right|" + Q.parts[0].answer, sitting)
    assert "(b) Correct by follow-through" in results


def test_answers_can_be_changed_and_cleared_but_a_typing_slip_rubs_nothing_out(run):
    lines = ["9.99", MODEL[1], "go 1a", MODEL[0], "clear", "back", "lsit", "go 9", "time", "list", "finish"]
    assert f"Score: {Q.parts[0].marks} out of" in run("exam", CODE, lines=lines)


def test_another_paper_leaves_an_unfinished_one_to_be_resumed(run):
    assert "To carry on" in run("exam", CODE, lines=MODEL[:1])
    assert "Score: 0" in run("exam", "kaplan-meier:1", lines=["finish"])
    out = run("exam", lines=MODEL[1:])
    assert "(100%)" in out
    assert f"tutor drill {CODE}" in out


def test_new_starts_afresh(run):
    run("exam", CODE, lines=MODEL[:1])
    assert "Score: 0" in run("exam", CODE, "--new", lines=["finish"])
    assert unfinished_exam(Progress(Database(default_path())), None) is None


def test_self_marking_can_be_left_until_later(run):
    assert "yet to mark" in run("exam", "concept:trial-phases", lines=["my answer"])
    assert "Score: 4 out of 4" in run("exam", lines=["all"])


def test_the_paper_fits_the_time(run):
    out = run("exam", "kaplan-meier", "mantel-haenszel", "concepts", "--minutes", 45, "--seed", 1)
    marks = re.search(r"(\d+) marks, 45 min left", out)
    assert 0.85 * 45 / 1.2 <= int(marks[1]) <= 45 / 1.2


def test_a_paper_file_keeps_its_parts_and_marks_when_resumed(run, tmp_path):
    paper = f'title = "Quiz"\nduration = 10\n[[question]]\ncode = "{CODE}"\nparts = ["a"]\nmarks = 7\n'
    paper += 'intro = "From last week."\n'
    (tmp_path / "quiz.toml").write_text(paper, encoding="utf-8")
    assert "7 marks, 10 min left" in run("exam", "--paper", "quiz.toml")
    out = run("exam", lines=MODEL[:1])
    assert "From last week." in out
    assert "Score: 7 out of 7" in out


@pytest.mark.parametrize(
    "arguments", [["--minutes", "0"], ["--minutes", "nan"], ["--last"], ["-o", "x.doc"], ["cox", "--paper", "p.toml"]]
)
def test_bad_usage(run, arguments):
    assert run("exam", *arguments, status=2).startswith("Error: ")
