"""Files that earlier releases wrote. `progress-1-full.json` is what release 0.1 printed for its file's stats."""

import json
import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from datetime import date
from pathlib import Path

import pytest

from tutor.practice.exam_paper import last_marked_exam, unfinished_exam
from tutor.progress.course import set_course, stored_course
from tutor.progress.database import Database, default_path
from tutor.progress.record import Answer, Attempt, Progress
from tutor.questions import question

FIXTURES = Path(__file__).parents[2] / "fixtures"
WRITER = """
from tutor.progress.database import *; from tutor.progress.record import *
progress = Progress(Database(default_path(), strict=True))
for _ in range(10):
    progress.record(Attempt('ancova', 'trials', None, 1), Answer('a', '1', 'correct', 1, 1))
"""


def opened(name="progress-1-full"):
    shutil.copy(FIXTURES / f"{name}.sqlite3", default_path())
    return Progress(Database(default_path(), strict=True))


def version():
    with closing(sqlite3.connect(default_path())) as connection:
        return connection.execute("PRAGMA user_version").fetchone()[0]


def at_exam(progress):
    return {item for item, standing in progress.standings().items() if standing.style == "exam"}


def holds(now, released):
    if isinstance(released, dict):
        return all(holds(now[key], value) for key, value in released.items())
    if isinstance(released, list):
        return len(now) == len(released) and all(map(holds, now, released))
    return now == released


@pytest.mark.parametrize("upgraded", [False, True])
def test_a_released_file_gives_the_stats_that_the_release_gave(upgraded, stats):
    progress = opened()
    if upgraded:
        progress.database.write(lambda connection: None)
    released = json.loads((FIXTURES / "progress-1-full.json").read_text(encoding="utf-8"))
    for key in ("due", "next_due", "next"):  # these depend on today's date
        del released[key]
    released["topics"] = [{key: topic[key] for key in ("topic", "score", "out_of")} for topic in released["topics"]]
    assert holds(stats(), released)
    assert sum(marked.score for marked in last_marked_exam(progress).script()) == 12
    # The others had full marks too, but were guided, hinted, left after one part, or one part of a paper.
    assert at_exam(progress) == {"log-rank", "kaplan-meier"}
    assert version() == 1 + upgraded


@pytest.mark.parametrize("name", ["progress-1-full", "progress-2"])
def test_a_released_exam_resumes_by_the_words_that_asked_for_it(name, run, stats):
    opened(name)
    first, second = question("kaplan-meier:1"), question("mantel-haenszel:2")
    rest = [part.answer for part in (*first.parts[2:], *second.parts)]
    out = run("exam", first.code, second.code, "--minutes", 40, lines=rest)
    assert f"Score: {first.marks + second.marks} out of {first.marks + second.marks}" in out
    assert (len(stats()["exams"]), version()) == (3, 2)


def test_a_file_of_version_2_keeps_its_course_its_styles_and_its_exam():
    progress = opened("progress-2")
    course = stored_course(progress)
    assert (course.names, course.exam_date) == (("biostatistics", "case-cohort"), date(2031, 5, 14))
    assert at_exam(progress) == {"log-rank", "kaplan-meier"}
    exam = unfinished_exam(progress, None)
    assert [(q.code, q.style) for q in exam.questions] == [("log-rank:2:exam", "exam")]
    assert exam.script()[0].score == exam.questions[0].parts[0].marks


def test_a_read_only_file_is_read_whole_and_left_as_it_was(monkeypatch, run, stats):
    opened()
    before, connect = default_path().read_bytes(), sqlite3.connect
    monkeypatch.setattr(  # permissions do not bind root
        sqlite3, "connect", lambda path, *rest, **more: connect(f"{path.as_uri()}?mode=ro", *rest, uri=True, **more)
    )
    assert stats()["styles"]["log-rank"] == "exam"
    out = run("drill", "log-rank", lines=["skip"])
    assert ":exam" in out
    assert out.count("not being saved") == 1
    assert "Cannot use" in run("course", "survival", status=2)
    assert [path.read_bytes() for path in default_path().parent.iterdir()] == [before]


def test_a_kill_in_the_middle_of_the_upgrade_leaves_version_1():
    answers = opened().answers()
    script = """
import os
from tutor.progress.database import *
def die(connection):
    connection.execute("PRAGMA cache_size = 1")  # so that the unfinished transaction reaches the file
    connection.executemany("INSERT INTO codes VALUES (?)", [(f"{n:0200}",) for n in range(2000)])
    os._exit(9)
Database(default_path()).write(die)
"""
    assert subprocess.run([sys.executable, "-c", script], env=os.environ).returncode == 9
    assert Path(f"{default_path()}-journal").exists()
    progress = Progress(Database(default_path(), strict=True))
    assert (progress.answers(), version()) == (answers, 1)
    set_course(progress, ("survival",), None)
    assert (progress.answers(), version(), len(at_exam(progress))) == (answers, 2, 2)


def test_several_processes_may_upgrade_at_once():
    progress = opened()
    before = len(progress.answers())
    writers = [subprocess.Popen([sys.executable, "-c", WRITER], env=os.environ) for _ in range(3)]
    assert [writer.wait() for writer in writers] == [0, 0, 0]
    assert (len(progress.answers()), len(at_exam(progress))) == (before + 30, 2)


def test_the_first_answer_is_saved_with_the_upgrade():
    progress = opened("progress-1")
    progress.record(Attempt("ancova", "trials", None, 1), Answer("a", "1", "correct", 1, 1))
    assert (version(), progress.answers()[-1][3]) == (2, "ancova")
