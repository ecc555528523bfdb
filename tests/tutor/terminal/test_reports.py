"""`tutor list`, `show`, `check` and `stats`."""

import json

import pytest

import tutor
from tutor import question

CODE = "mantel-haenszel:1"
Q = question(CODE)


def test_list(run):
    topics = json.loads(run("list", "--json"))["topics"]
    names = [entry["type"] for topic in topics for entry in topic["types"]]
    assert names == tutor.question_types()
    assert "concept:trial-phases" in topics[0]["cards"]
    assert set(names) <= set(run("list").split())
    assert "concept:trial-phases" in run("list", "trials", "--cards")


@pytest.mark.parametrize("code", [CODE, "concept:trial-phases", "concept:phase-first-in-human"])
def test_show_holds_answers_only_when_asked(run, code):
    plain, solved = (json.loads(run("show", code, "--json", *extra)) for extra in ([], ["--solution"]))
    assert set(plain) == {"format", "code", "type", "style", "topic", "title", "marks", "stem", "quantiles", "parts"}
    for asked, answered, part in zip(plain["parts"], solved["parts"], question(code).parts, strict=True):
        assert set(asked) == {"id", "label", "kind", "marks", "prompt", "choices", "cells"}
        assert answered["answer"] == part.answer
    assert "Answer:" not in run("show", code)


def test_show_a_type_alone_and_a_solution(run):
    assert "(kaplan-meier:" in run("show", "kaplan-meier")
    assert "Answer: 1.82" in run("show", CODE, "--solution")  # 132 * 249 / (138 * 131)


def test_check_marks_with_follow_through_and_keeps_the_answers_back(run):
    arguments = ("check", CODE, f"{Q.parts[1].id}=(2.18, 4.13)", "a=OR = 3.00", "c=#")
    result = json.loads(run(*arguments, "--json"))
    assert [(p["label"], p["verdict"]) for p in result["parts"]] == [
        ("a", "incorrect"), ("b", "follow-through"), ("c", "unreadable"),
    ]  # fmt: skip
    assert result["score"] == Q.parts[1].marks
    assert "1.82" not in run(*arguments)


def test_check_leaves_a_written_answer_to_the_student(run):
    assert json.loads(run("check", "concept:trial-phases", "a=x", "--json"))["parts"][0]["verdict"] == "unmarked"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["list", "survivl"], "Did you mean survival"),
        (["show", "logrank:1"], "Did you mean log-rank"),
        (["show", "survival"], "is a topic"),
        (["check", CODE, "1.82"], "not PART=ANSWER"),
        (["check", CODE, "z=1"], "Its parts are"),
        (["check", CODE, "a=1", "A=2"], "twice"),
        (["stats", "--csv", "progress.sqlite3"], "End it with .csv"),
    ],
)
def test_bad_usage(run, arguments, message):
    assert message in run(*arguments, status=2)


def test_stats(run, stats):
    assert "No answers yet" in run("stats")
    run("drill", CODE, lines=[part.answer for part in Q.parts])
    run("drill", CODE, lines=[Q.parts[0].mistakes["inverted"]])
    out = " ".join(run("stats").split())
    for expected in ("1/11 types", "Due for revision mantel-haenszel", "mantel-haenszel (once)", "What to do next"):
        assert expected in out
    (topic,) = (topic for topic in stats()["topics"] if topic["mastery"])
    assert (topic["topic"], topic["questions"], topic["due"]) == ("epidemiology", 2, 1)
