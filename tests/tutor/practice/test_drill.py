"""Whole drills, with no terminal."""

import json
from dataclasses import asdict

import pytest

from tutor import question
from tutor.practice import events
from tutor.practice.drill import Drill
from tutor.practice.playlist import playlist
from tutor.progress.database import Database, default_path
from tutor.progress.record import Progress

STRATA, CARD, ESTIMATOR = question("mantel-haenszel:1"), "concept:trial-phases", "likelihood-mle:6010"
LINES = ["l = d*log(lambda) - lambda*v", "U = d/lambda - v", "lambda = d/v"]


@pytest.fixture
def progress(capsys):
    yield Progress(Database(default_path()))
    assert capsys.readouterr() == ("", "")


def begun(progress, *codes):
    drill = Drill(playlist(codes, progress), progress)
    return drill, drill.next()


def kinds(caused):
    json.dumps([asdict(event) for event in caused])  # they are plain data
    return [type(event).__name__ for event in caused]


def test_a_whole_drill(progress):
    drill, opening = begun(progress, STRATA.code, CARD)
    first, second, *rest = STRATA.parts
    assert kinds(opening) == ["QuestionBegun", "PartAsked"]
    assert kinds(drill.submit("1.8 # 2")) == ["NotRead"]
    assert kinds(drill.submit("1.8")) == ["SentBack"]
    assert kinds(drill.hint()) == ["Hint"]
    marked, _ = drill.submit(first.mistakes["inverted"])
    assert (marked.mark.mistake, marked.final, marked.answer) == ("inverted", False, "")
    marked, asked = drill.submit(first.answer)
    assert (marked.number, marked.score, asked.label) == (2, 1.5, "b")  # 1 for the method, and half of the rest
    assert kinds(drill.why() + drill.question()) == ["Shown", "PartAsked"] * 2
    assert kinds(drill.skip()) == ["Notice", "PartAsked"]
    *_, ended = (event for part in rest for event in drill.submit(part.answer))
    score = STRATA.marks - 0.5 - second.marks
    assert (ended, drill.stage) == (events.QuestionEnded(score, STRATA.marks), "between")
    assert kinds(drill.solution()) == ["Shown"] * 2 * len(STRATA.parts)

    assert drill.next()[0].number == 2
    assert kinds(drill.submit("Safety first")) == ["SchemeShown"]
    self_marked, end = drill.tick([1, 3])
    assert self_marked == events.SelfMarked(2, 4)
    assert ([(q.code, q.score) for q in end.questions], end.saved) == ([(STRATA.code, score), (CARD, 2)], True)
    assert sum(memory.score for memory in progress.memories().values()) == score + 2


@pytest.fixture
def at_the_interval(progress):
    """The table is 132, 138, 131, 249: log OR = 0.598, SE = 0.1627, and the interval is (1.32, 2.50)."""
    drill, _ = begun(progress, STRATA.code)
    drill.submit(STRATA.parts[0].answer)
    return drill


def test_lines_of_working_are_checked_without_using_a_try(at_the_interval):
    drill = at_the_interval
    assert "goes wrong" in drill.submit("SE = 0.27")[-1].text
    assert "right so far" in drill.submit("SE = 0.1627")[-1].text
    assert "right so far" in drill.submit("log OR = 0.598")[-1].text
    assert drill.lines == ("SE = 0.1627", "log OR = 0.598")
    marked = drill.submit("(1.32, 2.50)")[0]
    assert (marked.number, marked.score) == (1, 3)


@pytest.mark.parametrize("ending", ["", "(1.10, 3.90)", None])
def test_those_lines_keep_their_marks_however_the_part_ends(at_the_interval, progress, ending):
    at_the_interval.submit("SE = 0.1627")
    at_the_interval.skip() if ending is None else at_the_interval.submit(ending)
    assert progress.memories()["mantel-haenszel"].score == 2 + 1


def test_a_command_out_of_turn_changes_nothing(progress):
    drill, _ = begun(progress, CARD)
    with pytest.raises(events.OutOfTurn):
        drill.tick([1])
    drill.submit("Safety first")
    with pytest.raises(events.OutOfTurn):
        drill.submit("More")
    with pytest.raises(ValueError, match="from 1 to 4"):
        drill.tick([5])
    assert drill.tick([4])[0].score == 1
    with pytest.raises(events.OutOfTurn):
        drill.hint()


@pytest.fixture
def deriving(progress):
    drill, caused = begun(progress, ESTIMATOR)
    while caused[-1].entry != "lines":
        caused = drill.skip()
    return drill


def test_a_derivation_ends_by_itself_at_the_result_and_slips_of_typing_are_free(deriving):
    assert deriving.add_line("") == []
    assert kinds(deriving.add_line(LINES[0])) == ["ReadAs", "LineTaken"]
    assert kinds(deriving.add_line("U = d/#")) == ["NotRead"]
    deriving.add_line(LINES[1])
    deriving.rub_out()
    assert deriving.lines == (LINES[0],)
    deriving.add_line(LINES[1])
    marked = deriving.add_line(LINES[2])[1]
    assert (marked.mark.verdict, marked.number) == ("correct", 1)


@pytest.mark.parametrize(("last", "bad_line"), [("U = d/lambda + v", 2), ("", None)])
def test_a_wrong_or_empty_line_ends_the_try_and_the_second_carries_on(deriving, last, bad_line):
    deriving.add_line(LINES[0])
    *_, marked, again = deriving.add_line(last)
    assert (marked.mark.bad_line, marked.final, again.answer) == (bad_line, False, LINES[0])
    deriving.add_line(LINES[1])
    marked = deriving.add_line(LINES[2])[1]
    assert (marked.mark.verdict, marked.number) == ("correct", 2)
