import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from tutor.practice.exam_paper import unfinished_exam
from tutor.progress import database as store
from tutor.progress.database import Database, ProgressUnavailable, default_path
from tutor.progress.memory import rating
from tutor.progress.record import Answer, Attempt, Progress

NOW = 1_800_000_000.0
DAY = 86_400


def progress_at(now=NOW, **options):
    return Progress(Database(default_path(), **options), lambda: now)


def answer_once(progress, score=2, mistake=None, text="1.5"):
    attempt = Attempt("screening", "epidemiology", "screening:1", 2)
    verdict = "correct" if score == 2 else "incorrect"
    progress.record(attempt, Answer("ppv", text, verdict, score, 2, mistake=mistake, remedy="Look along the row."))
    return attempt


def test_an_answer_can_be_read_at_once_by_another_process_and_a_retry_replaces_its_score():
    progress = progress_at()
    attempt = answer_once(progress, score=0)
    assert progress_at().memories()["screening"].answers == 1
    progress.record(attempt, Answer("ppv", "1.6", "correct", 1, 2))
    memory = progress_at().memories()["screening"]
    assert (memory.questions, memory.answers, memory.score, memory.out_of) == (1, 2, 1, 2)
    assert progress.has_seen("screening:1")
    assert not progress.has_seen("screening:2")


def test_a_question_left_half_done_is_due_and_a_finished_one_is_not():
    progress = progress_at()
    attempt = answer_once(progress)
    assert progress.memories()["screening"].due == NOW
    progress.finish(attempt)
    assert progress.memories()["screening"].due == NOW + 8 * DAY  # FSRS-6's first stability for Easy is 8.2956 days


@pytest.mark.parametrize(
    ("share", "hints", "card", "expected"),
    [(1, 0, False, "Easy"), (1, 0, True, "Good"), (1, 1, False, "Good"), (1, 3, False, "Hard"),
     (0.7, 0, False, "Hard"), (0.7, 2, False, "Again"), (0.5, 0, True, "Again")],
)  # fmt: skip
def test_rating_follows_the_score_and_the_hints(share, hints, card, expected):
    assert rating(share, hints, card=card) == expected


def test_a_mistake_stays_outstanding_until_its_part_has_been_right_as_often():
    progress = progress_at()
    for _ in range(2):
        answer_once(progress, score=0, mistake="swapped")
    for left in (2, 1, 0):
        assert [(m.name, m.times, m.outstanding) for m in progress.mistakes()] == [("swapped", 2, left)]
        answer_once(progress)


def test_text_is_stored_as_text():
    answer_once(progress_at(), text="'); DROP TABLE answers; -- λ")
    assert progress_at().answers()[0][7] == "'); DROP TABLE answers; -- λ"


def test_reading_makes_no_file():
    assert progress_at().memories() == {}
    assert list(default_path().parent.iterdir()) == []


def foreign(path):
    path.unlink()
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("CREATE TABLE recipes (name)")


@pytest.mark.parametrize(
    "damage",
    [
        lambda path: path.write_bytes(b"not a database at all" * 300),
        lambda path: path.write_bytes(path.read_bytes()[:6000]),
        lambda path: path.write_bytes(path.read_bytes()[:4096].ljust(path.stat().st_size, b"\xff")),
        foreign,
    ],
)
def test_a_damaged_file_is_set_aside_and_never_overwritten(damage, capsys):
    path, damaged = default_path(), []
    for _ in range(2):
        answer_once(progress_at())
        damage(path)
        damaged.append(path.read_bytes())
        answer_once(progress_at())
        assert len(progress_at().answers()) == 1
    assert [aside.read_bytes() for aside in sorted(path.parent.glob("*damaged*"))] == damaged
    assert capsys.readouterr().err.count("set aside") == 2


def test_a_file_from_a_newer_release_is_left_alone(capsys):
    answer_once(progress_at())
    with closing(sqlite3.connect(default_path())) as connection:
        connection.execute("PRAGMA user_version = 99")
    before = default_path().read_bytes()
    progress = progress_at()
    progress.finish(answer_once(progress))
    assert capsys.readouterr().err.count("newer release") == 1
    with pytest.raises(ProgressUnavailable, match="Upgrade"):
        progress_at(strict=True).memories()
    assert default_path().read_bytes() == before
    assert list(default_path().parent.iterdir()) == [default_path()]


def test_an_unusable_folder_gives_one_warning(tmp_path, monkeypatch, capsys):
    (tmp_path / "file").touch()
    monkeypatch.setenv("TUTOR_HOME", str(tmp_path / "file" / "home"))
    progress = progress_at()
    progress.finish(answer_once(progress))
    assert progress.memories() == {}
    assert not progress.database.saved
    assert capsys.readouterr().err.count("not being saved") == 1


def test_a_full_disk_loses_nothing_and_waiting_answers_are_saved_once_there_is_room(monkeypatch, capsys):
    progress, connect = progress_at(), sqlite3.connect
    answer_once(progress)

    def cramped(*arguments, **options):
        connection = connect(*arguments, **options)
        connection.execute("PRAGMA max_page_count = 1")  # SQLite then reports a full disk rather than grow
        return connection

    with monkeypatch.context() as patch:
        patch.setattr(sqlite3, "connect", cramped)
        for _ in range(5):
            answer_once(progress, text="9" * 3000)
        assert "disk is full" in capsys.readouterr().err
        assert 1 <= len(progress.answers()) == progress.memories()["screening"].answers < 6
    answer_once(progress)
    assert len(progress.answers()) == progress.memories()["screening"].answers == 7


def test_a_locked_file_only_delays_an_answer(monkeypatch):
    monkeypatch.setattr(store, "SECONDS_TO_WAIT_FOR_LOCK", 0.01)
    progress = progress_at()
    with closing(sqlite3.connect(default_path())) as other:
        other.execute("BEGIN EXCLUSIVE")
        answer_once(progress)
    answer_once(progress)
    assert len(progress.answers()) == 2


def test_two_writers_at_once_lose_nothing():
    script = (
        "from tutor.progress.database import *; from tutor.progress.record import *\n"
        "for _ in range(40):\n"
        "    attempt = Attempt('screening', 'epidemiology', None, 1)\n"
        "    Progress(Database(default_path())).record(attempt, Answer('ppv', '1', 'correct', 1, 1))"
    )
    writers = [subprocess.Popen([sys.executable, "-c", script], env=os.environ) for _ in range(2)]
    assert [writer.wait() for writer in writers] == [0, 0]
    assert len(progress_at().answers()) == progress_at().memories()["screening"].score == 80


def test_starting_and_answering_take_no_more_steps_after_100_000_answers(monkeypatch):
    connect, steps = sqlite3.connect, []

    def counting(*arguments, **options):
        connection = connect(*arguments, **options)
        connection.set_progress_handler(lambda: steps.append(1), 1)
        return connection

    def cost():
        steps.clear()
        with monkeypatch.context() as patch:
            patch.setattr(sqlite3, "connect", counting)
            progress = progress_at()
            progress.memories(), progress.mistakes(), progress.has_seen("screening:5"), answer_once(progress)
        return len(steps)

    answer_once(progress_at())
    before = cost()
    with closing(connect(default_path())) as connection, connection:
        row = connection.execute("SELECT * FROM answers").fetchone()
        connection.executemany(f"INSERT INTO answers VALUES (NULL{', ?' * (len(row) - 1)})", [row[1:]] * 100_000)
        connection.executemany("INSERT INTO codes VALUES (?)", [(f"log-rank:{n}",) for n in range(20_000)])
    assert cost() <= before + 5


def test_the_stored_file_of_format_1_can_be_read_and_added_to():
    shutil.copy(Path(__file__).parents[2] / "fixtures" / "progress-1.sqlite3", default_path())
    progress = progress_at(strict=True)
    memory = progress.memories()["mantel-haenszel"]
    assert memory.questions == 1
    assert memory.stability is not None
    assert progress.mistakes()[0].item == "mantel-haenszel"
    assert unfinished_exam(progress, None).answers == {(1, "at_risk"): "13 10 5 3 2"}
    before = len(progress.answers())
    answer_once(progress)
    assert len(progress.answers()) == before + 1
