import re
from itertools import count, islice

import pytest

from tutor.practice.drill import Drill
from tutor.practice.events import QuestionBegun
from tutor.practice.exam_paper import set_exam, unfinished_exam
from tutor.practice.playlist import mistakes_playlist, playlist
from tutor.progress.database import Database, default_path
from tutor.progress.record import Answer, Attempt, Progress
from tutor.progress.styles import Standing
from tutor.questions import question

TYPES = ["log-rank", "kaplan-meier", "mantel-haenszel"]
SEEDS = count(1)


@pytest.fixture
def progress():
    return Progress(Database(default_path()))


def sit(progress, *scores, code=None, mode="drill", hints=0, mistake=None, finish=True, parts="abcd"):
    attempt = Attempt("log-rank", "survival", code or f"log-rank:{next(SEEDS)}", 4, mode)
    for part, score in zip(parts, scores, strict=False):
        progress.record(attempt, Answer(part, "1", "partial", score, 1, hints, mistake))
    if finish:
        progress.finish(attempt)
    return progress.standings().get("log-rank", Standing("")).style


def codes(out):
    return re.findall(r"^  tutor drill (\S+)", out, re.M)


@pytest.mark.parametrize(
    ("shares", "styles"),
    [
        ([0.8], "e"),
        ([0.79, 0.7, 0.79], "sss"),
        ([1, 0.5, 0.6, 0.5, 0.5], "eeeee"),
        ([1, 0, 1, 0, 0.6, 0], "eeeeee"),
        ([1, 0.4, 0.3, 1, 1], "eesse"),
        ([0, 1, 1], "sse"),
    ],
)
def test_it_takes_more_to_move_up_than_to_stay(shares, styles):
    standing, seen = Standing("log-rank"), ""
    for share in shares:
        standing = standing.after(share)
        seen += standing.style[0]
    assert seen == styles


def test_help_a_single_part_and_a_seen_solution_are_not_mastery(progress):
    assert sit(progress, 1, 1, 1, 1, mode="guided") == "steps"
    assert sit(progress, 1, finish=False, code="log-rank:0") == "steps"
    assert sit(progress, 1, 1, 1, 1, code="log-rank:0:exam") == "steps"
    assert sit(progress, 1, 1, 1, 1, hints=1) == "steps"
    assert sit(progress, 1, 1, 1, 1) == "exam"


def test_a_question_that_is_already_lost_counts_once_even_if_it_is_left(progress):
    sit(progress, 1, 1, 1, 1)
    assert sit(progress, 0, 0, 0, 0) == "exam"
    assert sit(progress, 0, finish=False) == "exam"
    assert sit(progress, 0, 0, 0, 0, finish=False) == "steps"


def test_one_part_of_a_paper_is_not_mastery(run, stats, tmp_path):
    (tmp_path / "q.toml").write_text('title = "Q"\n[[question]]\ncode = "log-rank:1"\nparts = ["a"]\n', "utf-8")
    assert "(100%)" in run("exam", "--paper", "q.toml", lines=[question("log-rank:1").parts[0].answer, "finish"])
    assert stats()["styles"]["log-rank"] == "steps"


def test_data_seen_in_one_style_is_seen_in_the_other(progress):
    sit(progress, 1, code="log-rank:7:exam")
    sit(progress, 1, code="log-rank:8")
    assert all(map(progress.has_seen, ["log-rank:7", "log-rank:8:exam"]))


def test_the_very_next_question_of_a_drill_moves_and_says_so(progress):
    drill, seen = Drill(playlist(["log-rank"], progress), progress), []
    for right in (True, False, False, True):
        begun = next(event for event in drill.next() if isinstance(event, QuestionBegun))
        drill.prepare()
        seen.append((question(begun.code).style, begun.note.split(", ")[-1]))
        for part in question(begun.code).parts:
            drill.submit(part.answer) if right else drill.skip()
    assert [style for style, _ in seen] == ["steps", "exam", "exam", "steps"]
    assert "mastered" in seen[1][1]
    assert (seen[2][1], seen[3][1][:13]) == ("exam style", "back to steps")


def test_a_seed_a_code_a_style_or_guidance_overrides_the_style_reached(progress, run, stats):
    seeded = run("drill", "--seed", 4, lines=["next"] * 3)
    sit(progress, 1, 1, 1, 1)
    run("course", "log-rank")
    assert (stats()["styles"], stats()["items"][0]["style"]) == ({"log-rank": "exam"}, "exam")
    assert "now asked in the exam style: log-rank." in run("stats")
    assert codes(run())[0].endswith(":exam")
    assert run("drill", "--seed", 4, lines=["next"] * 3) == seeded
    for arguments in (["--guided"], ["--style", "steps"], ["log-rank", "--seed", 1], ["log-rank:1"]):
        assert codes(run("drill", *arguments))[0].count(":") == 1


@pytest.mark.parametrize(
    ("arguments", "asked"),
    [
        (["log-rank:1", "log-rank:1:exam", "--style", "exam"], ["log-rank:1:exam"]),
        (["log-rank:1:exam", "--style", "steps"], ["log-rank:1"]),
        (["log-rank", "--seed", 5, "-n", 2, "--style", "exam"], ["log-rank:5:exam", "log-rank:6:exam"]),
        (["concept:time-origin", "--style", "exam"], ["concept:time-origin"]),
    ],
)
def test_style_on_a_drill(run, arguments, asked):
    assert codes(run("drill", *arguments, lines=["next"])) == asked


def test_style_on_ones_own_data(run):
    arguments = ("drill", "kaplan-meier", "--set", "times=2, 3+, 5, 7, 9+")
    assert run(*arguments, "--style", "exam") != run(*arguments) == run(*arguments, "--style", "steps")


def test_a_mistake_comes_back_in_the_style_it_was_made_in(progress):
    def style(**options):
        return next(mistakes_playlist([], progress, **options).questions).draw().style

    sit(progress, 0, mistake="m")
    assert (style(), style(style="exam")) == ("steps", "exam")
    sit(progress, 0, mistake="m", code="log-rank:0:exam")
    assert (style(), style(guided=True)) == ("exam", "steps")
    assert len(list(islice(mistakes_playlist([], progress, 3).questions, 9))) == 3


def test_a_faultless_exam_question_puts_right_a_mistake_from_the_steps(progress):
    sit(progress, 0, mistake="m")
    sit(progress, 1, 0, code="log-rank:90:exam", parts="xy")
    assert progress.mistakes()[0].outstanding == 1
    sit(progress, 1, 1, code="log-rank:91:exam", parts="xy")
    assert progress.mistakes()[0].outstanding == 0


@pytest.mark.parametrize(
    ("what", "paper", "seed", "style", "expected"),
    [
        (TYPES, None, None, None, "exam"),
        (TYPES, None, None, "steps", "steps"),
        (TYPES, None, 1, None, "steps"),
        (TYPES, None, 1, "exam", "exam"),
        (["log-rank:1", "kaplan-meier"], None, None, None, "steps"),
        ([], "biostatistics", None, None, "steps"),
    ],
)
def test_an_exams_style_survives_being_stored(progress, what, paper, seed, style, expected):
    exam = set_exam(progress, what, None, paper, seed, style)
    exam.begin(None)
    stored = unfinished_exam(progress, None).questions
    assert {q.style for q in stored if q.type != "concept"} == {expected}
    assert [[p.prompt for p in q.parts] for q in stored] == [[p.prompt for p in q.parts] for q in exam.questions]


def test_an_exam_asked_for_in_another_style_is_another_exam(run, progress):
    run("exam", "log-rank:1")
    run("exam", "log-rank:1", "--style", "exam")
    assert unfinished_exam(progress, '[["log-rank:1"], null, null, null]').questions[0].style == "steps"
    assert unfinished_exam(progress, None).questions[0].style == "exam"
    assert "--last" in run("exam", "--last", "--style", "exam", status=2)


@pytest.mark.parametrize("minutes", [4, 10, 15, 30, 60])
@pytest.mark.parametrize("what", [["log-rank"], TYPES, [*TYPES, "concepts"]])
def test_a_free_exam_fits_its_minutes_and_model_answers_earn_its_marks(progress, what, minutes):
    exam = set_exam(progress, what, minutes, None, None)
    assert (0.7 * minutes if minutes >= 60 else 0) < 1.2 * sum(q.marks for q in exam.questions) <= minutes + 1e-9
    exam.begin(None)
    exam = unfinished_exam(progress, None)
    for number, part in exam.parts:
        exam.answers[number, part.id] = part.answer
        if part.takes.by_hand:
            exam.self_marks[number, part.id] = part.marks
    assert all(marked.score == marked.question.marks for marked in exam.script())
