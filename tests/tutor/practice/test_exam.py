"""Whole mock exams, with no terminal."""

import json
from dataclasses import asdict

import pytest

from tutor import question
from tutor.practice import events
from tutor.practice.exam import Sitting
from tutor.practice.exam_paper import set_exam, unfinished_exam
from tutor.progress.database import Database, default_path
from tutor.progress.record import Progress

STRATA = question("mantel-haenszel:1")
MODEL = [part.answer for part in STRATA.parts]


@pytest.fixture
def progress(capsys):
    yield Progress(Database(default_path()))
    assert capsys.readouterr() == ("", "")


def kinds(caused):
    json.dumps([asdict(event) for event in caused])  # they are plain data
    return [type(event).__name__ for event in caused]


def sitting_of(progress, *codes, clock=lambda: 0):
    exam = set_exam(progress, codes, 12, None, 1)
    exam.begin("")
    return Sitting(exam, clock)


def test_a_whole_exam_in_any_order(progress):
    sitting = sitting_of(progress, STRATA.code, "concept:trial-phases")
    assert kinds(sitting.start()) == ["PaperOpened", "QuestionBegun", "PartAsked"]
    assert kinds(sitting.submit("9.99")) == ["PartAsked"]
    assert kinds(sitting.next()) == ["QuestionBegun", "PartAsked"]
    assert (kinds(sitting.submit("Safety first")), sitting.stage) == (["Overview"], "checking")
    assert kinds(sitting.go(7)) == ["Notice"]
    assert sitting.go(1, "a")[-1].answer == "9.99"
    assert kinds(sitting.submit("lsit")) == ["NotRead"]
    assert sitting.question()[-1].answer == "9.99"
    assert sitting.clear()[-1].answer == ""
    assert "Marked" not in kinds([event for answer in MODEL for event in sitting.submit(answer)])
    assert sitting.blanks == 0
    (scheme,) = sitting.finish()
    assert (scheme.label, scheme.answer) == ("2(a)", "Safety first")
    assert kinds(sitting.leave()) == ["Results", "PaperLeft"]

    sitting = Sitting(unfinished_exam(progress, None))
    assert sitting.start() == [scheme]
    (results,) = sitting.tick([1, 2])
    assert (results.score, results.marks, sitting.stage) == (STRATA.marks + 2, STRATA.marks + 4, "marked")
    assert unfinished_exam(progress, None) is None
    with pytest.raises(events.OutOfTurn):
        sitting.submit("1")


@pytest.mark.parametrize(("late", "counted"), [(1, 2), (80, 1)])
def test_the_clock_stops_between_sittings_and_a_late_answer_does_not_count(progress, late, counted):
    now = [0]
    sitting = sitting_of(progress, STRATA.code, clock=lambda: now[0])
    sitting.start()
    sitting.submit(MODEL[0])
    now[0] = 400
    assert sitting.leave() == [events.PaperLeft(handed_in=False, saved=True)]
    now[0] += 86_400
    sitting = Sitting(unfinished_exam(progress, None), lambda: now[0])
    assert (sitting.start()[-1].label, sitting.seconds_left) == ("b", 320)
    now[0] += 320 + late
    time_up, results = sitting.submit(MODEL[1])
    assert (time_up, results.score) == (events.TimeUp(), sum(part.marks for part in STRATA.parts[:counted]))


def test_working_is_saved_line_by_line_and_no_line_is_judged(progress):
    sitting = sitting_of(progress, "likelihood-mle:6010")
    sitting.start()
    sitting.go(1, question("likelihood-mle:6010").part("estimator").label)
    assert sitting.keep("U = d") == []
    assert unfinished_exam(progress, None).answers == {(1, "estimator"): "U = d"}
    assert kinds(sitting.submit("U = d\nlambda = v")) == ["ReadAs", "PartAsked"]
