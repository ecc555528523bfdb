import csv
import re
import subprocess
import sys

import pytest

from tutor import question
from tutor.marking.scheme import scheme_of

# At risk 5, 3, 2 at times 2, 5, 7, so S is 4/5, 8/15 and 4/15.
SAMPLE = "time,event\n2,1\n3,0\n5,1\n7,1\n9,0\n"
CODE = "mantel-haenszel:1"
Q = question(CODE)
FIRST, SECOND = Q.parts[:2]
MODEL = [part.answer for part in Q.parts]
MISTAKE, WRONG = next(iter(FIRST.mistakes.items()))


def flat(text):
    return " ".join(text.split())


def test_model_answers_score_full_marks_and_the_code_is_given(run, stats):
    out = run("drill", CODE, lines=MODEL)
    assert out.startswith("Welcome!")
    assert f"Score: {Q.marks} out of {Q.marks} (100%)" in out
    assert f"tutor drill {CODE}" in out
    assert stats()["items"][0]["mastery"] == 1
    assert stats()["due"] == []


def test_a_mistake_is_explained_without_the_answer_and_a_second_try_earns_half(run, stats):
    out = run("drill", CODE, lines=[WRONG, FIRST.answer])
    before, after = out.split(f"> {FIRST.answer}\n")
    assert FIRST.answer not in before.split("(a)")[1]
    assert flat(scheme_of(FIRST).explanation(MISTAKE)) in flat(before)
    assert "second try" in after
    assert (stats()["answers"], stats()["score"]) == (2, 1.5)  # 1 for the method, and half of the rest
    assert stats()["mistakes"][0]["name"] == MISTAKE


def test_two_wrong_tries_bring_the_working_and_the_next_part_follows_through(run):
    # The table is 132, 138, 131, 249, so the limits are OR times exp(-+1.96 * 0.16269).
    out = run("drill", CODE, lines=["5.55", "3.00", "(2.18, 4.13)"])
    assert f"Answer: {FIRST.answer}" in out
    assert "follow-through" in out
    assert f"Score: {SECOND.marks} out of {FIRST.marks + SECOND.marks}" in out


def test_unreadable_and_coarse_answers_cost_nothing(run, stats):
    out = run("drill", CODE, lines=["1.8 # 2", "", "9" * 1_000_000, "\x1b[31m", "1.8", FIRST.answer])
    assert "  1.8 # 2\n      ^\n" in out
    assert "example" in out
    assert "\x1b" not in out
    assert (stats()["answers"], stats()["score"]) == (1, FIRST.marks)


@pytest.mark.parametrize("then", ["1.8", "skip"])
def test_a_coarse_answer_that_is_left_to_stand_earns_half(run, stats, then):
    run("drill", CODE, lines=["1.8", then])
    assert stats()["score"] == FIRST.marks / 2


def test_commands(run):
    out = run("drill", CODE, lines=["help", *["hint"] * 4, "solution", "why", "question", "skip", "quit", "1"])
    for expected in ("Hints cost no marks", "Hint 3 of 3", "no more hints", "Skipped", "Score: 0 out of"):
        assert expected in out
    assert out.count("Answer: " + FIRST.answer) >= 2
    assert "> 1\n" not in out


def test_a_written_answer_is_self_marked_and_exported(run, tmp_path):
    out = run("drill", "concept:trial-phases", lines=["=safety first", "9", "1 3"])
    assert out.index("=safety first") < out.index("Phase I:")
    run("stats", "--csv", "mine.csv")
    (row,) = csv.DictReader((tmp_path / "mine.csv").read_text(encoding="utf-8").splitlines())
    assert (row["answer"], row["verdict"], row["score"], row["out_of"]) == ("'=safety first", "self-marked", "2", "4")


def test_a_choice_gets_the_reason_for_the_option_chosen(run):
    (part,) = question("concept:phase-first-in-human").parts
    wrong = next(option for option in part.options if not option.correct)
    out = flat(run("drill", "concept:phase-first-in-human", lines=[wrong.letter]))
    assert [option.reason in out for option in part.options] == [option is wrong for option in part.options]


def test_guided_asks_every_step(run):
    guided = Q.guided()
    assert len(guided.parts) > len(Q.parts)
    out = run("drill", CODE, "--guided", lines=[part.answer for part in guided.parts])
    assert f"Score: {guided.marks} out of {guided.marks}" in out


def codes(out):
    return re.findall(r"  tutor drill (\S+)", out)


def test_a_seed_fixes_the_questions_and_without_one_they_are_fresh(run):
    arguments = ("drill", "kaplan-meier", "mantel-haenszel", "-n", 3)
    seeded = codes(run(*arguments, "--seed", 7, lines=["next"] * 3))
    assert seeded == ["kaplan-meier:7", "mantel-haenszel:7", "kaplan-meier:8"]
    assert len({code for _ in range(2) for code in codes(run(*arguments, lines=["next"] * 3))}) == 6


def test_a_bare_tutor_and_mistakes_both_return_to_what_went_wrong(run):
    assert "no mistakes" in run("drill", "--mistakes")
    run("drill", CODE, lines=[WRONG])
    for arguments in ((), ("drill", "--mistakes")):
        (code,) = codes(run(*arguments))
        assert code.startswith("mantel-haenszel:")
        assert code != CODE
    assert "tutor drill --mistakes" in flat(run("stats"))


def test_own_data(run, tmp_path):
    (tmp_path / "sample.csv").write_text(SAMPLE, encoding="utf-8")
    out = run("drill", "kaplan-meier", "--data", "sample.csv", lines=["5 3 2", "4/5, 8/15, 4/15"])
    assert "5 subjects" in out
    assert out.count("Correct.") == 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["kaplan-meir"], "Did you mean kaplan-meier"),
        (["kaplan-meier:x"], "whole number"),
        (["--data", "a.csv"], "needs one question type"),
        (["kaplan-meier", "--data", "-"], "name of a file"),
        (["kaplan-meier", "--data", "absent.csv"], "absent.csv"),
        (["--mistakes", "--seed", "1"], "only one"),
    ],
)
def test_bad_usage(run, arguments, message):
    assert message in run("drill", *arguments, status=2)


def test_practice_goes_on_when_progress_cannot_be_saved(run, tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("TUTOR_HOME", str(tmp_path / "file"))
    out = run("drill", CODE, lines=MODEL)
    assert "(100%)" in out
    assert out.count("Warning") == 1
    assert "progress is saved" not in out


@pytest.mark.parametrize(
    ("settings", "encoding"),
    [({"PYTHONIOENCODING": "cp1252"}, "cp1252"), ({"LC_ALL": "C", "LANG": "C", "PYTHONUTF8": "0"}, "ascii")],
)
def test_narrow_consoles_without_unicode(environment, settings, encoding):
    del environment["PYTHONIOENCODING"]
    environment |= {**settings, "COLUMNS": "60", "PYTHONCOERCECLOCALE": "0"}
    typed = b"help\nhint\n" + b"solution\n" * (len(Q.parts) + len(question("kaplan-meier:1").parts))
    command = [sys.executable, "-m", "tutor", "drill", CODE, "kaplan-meier:1"]
    done = subprocess.run(command, input=typed, env=environment, capture_output=True, check=True)
    out = done.stdout.decode(encoding)
    assert "Score: 0 out of" in out
    assert max(map(len, out.splitlines())) <= 60
    assert not re.search(r"\?\?|\\[a-z]{3}|\x1b", out)


def test_nothing_slow_is_loaded_before_the_first_prompt(environment):
    command = [sys.executable, "-X", "importtime", "-m", "tutor", "drill", "kaplan-meier"]
    done = subprocess.run(command, input="", env=environment, capture_output=True, check=True, encoding="utf-8")
    loaded = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "sqlite3" in loaded
    assert not loaded & {"sympy", "scipy", "numpy", "matplotlib", "prompt_toolkit", "fsrs", "jinja2"}
