"""A simulated student, on a fake clock, who does what the pace line asks."""

import time
from collections import defaultdict
from datetime import date, datetime, timedelta
from itertools import islice

import pytest

from tutor.practice.playlist import playlist
from tutor.progress.course import set_course, stored_course
from tutor.progress.database import Database, default_path
from tutor.progress.memory import is_card
from tutor.progress.pace import REVISION_DAYS
from tutor.progress.record import Answer, Attempt, Progress
from tutor.progress.stats import summary
from tutor.progress.syllabus import whole_syllabus
from tutor.terminal.course_view import course_blocks

START = date(2031, 3, 3)
SYLLABUS = whole_syllabus()


class Student:
    def __init__(self, names, days, share=1.0):
        self.progress, self.share = Progress(Database(default_path(), strict=True), lambda: self.now), share
        self.exam, self.done = START + timedelta(days), defaultdict(list)
        self.wake(0)
        self.items = set_course(self.progress, names, self.exam).items

    def wake(self, day):
        self.day, self.now = day, (datetime(START.year, START.month, START.day, 7) + timedelta(day)).timestamp()

    @property
    def pace(self):
        return stored_course(self.progress).deadline.pace(self.progress.memories(), self.now)

    @property
    def stats(self):
        return summary(self.progress, SYLLABUS, {})

    @property
    def told(self):
        return " ".join(getattr(block, "text", "") for block in course_blocks(self.stats["course"]))

    def drill(self, count):
        """As a drill does, it has the next question chosen before it answers this one."""
        questions = islice(playlist([], self.progress).questions, count)
        upcoming = next(questions, None)
        while upcoming:
            code, upcoming = upcoming.source, next(questions, None)
            item = code if is_card(code) else code.partition(":")[0]
            attempt = Attempt(item, SYLLABUS[item], code, 10)
            self.now += 60
            self.progress.record(attempt, Answer("a", "1", "partial", 10 * self.share, 10))
            self.progress.finish(attempt)
            self.done[item].append(self.day)


@pytest.mark.parametrize(
    ("names", "days", "share", "extra"),
    [
        (("medical-statistics",), 7, 1, 0),
        (("biostatistics",), 22, 0.2, 0),
        (("actuarial-survival-models",), 150, 1, 0),
        (("cox",), 60, 0.7, 3),
        (("regression",), 1, 1, 0),
        (("regression",), 2, 0, 0),
        (("log-rank",), 1, 1, 0),
        (("log-rank", "screening"), 400, 1, 0),
    ],
)
def test_doing_what_is_asked_reaches_and_revises_everything(names, days, share, extra):
    student = Student(names, days, share)
    promised = max(student.pace.per_day, student.pace.per_day_in_revision)
    for day in range(days):
        student.wake(day)
        pace = student.pace
        assert pace.status in ("on-pace", "ready")
        assert pace.today <= promised
        student.drill(pace.today + extra)
        assert student.pace.today == 0
        if pace.today:
            assert all(
                datetime.fromisoformat(item["due"]).astimezone().date() < student.exam
                for item in student.stats["items"]
            )
    assert student.pace.status == "ready"
    assert set(student.done) == student.items
    for first, *_, last in student.done.values():
        assert last >= days - REVISION_DAYS
        assert last > first or days == 1
    assert extra or sum(map(len, student.done.values())) == 2 * len(student.items)


def test_one_question_a_sitting_comes_to_the_same():
    student = Student(("regression",), 5)
    for day in range(5):
        student.wake(day)
        for left in range(student.pace.today, 0, -1):
            assert student.pace.today == left
            student.drill(1)
    assert student.pace.status == "ready"


def test_missed_days_put_a_student_behind_and_raise_the_load_until_it_is_made_up():
    student = Student(("regression",), 10)
    work, at_first = 2 * len(student.items), student.pace.per_day
    student.wake(5)
    assert (student.pace.status, student.pace.behind) == ("behind", work // 2)
    assert student.pace.per_day >= 2 * at_first - 1
    assert f"behind pace by {work // 2} questions" in student.told
    set_course(student.progress, ("regression",), student.exam)
    assert student.pace.status == "behind"
    for day in range(5, 10):
        student.wake(day)
        student.drill(student.pace.today)
    assert student.pace.status == "ready"


def test_what_no_day_could_hold_is_not_called_on_pace():
    assert "too much left" in Student((), 2).told


def test_calculations_are_not_left_until_after_the_cards():
    student = Student(("medical-statistics",), 20)
    student.drill(80)
    types = {item for item in student.items if not is_card(item)}
    assert len(types & set(student.done)) >= 4


def test_on_the_day_and_after_it_the_usual_schedule_returns():
    student = Student(("log-rank",), 2)
    student.drill(1)
    assert student.stats["items"][0]["due"] < "2031-03-05"
    for day, words in ((2, "Your exam is today"), (3, "Your exam was on Wednesday 5 March 2031")):
        student.wake(day)
        assert words in student.told
        assert (student.pace.today, student.stats["due"]) == (0, [])
        assert student.stats["items"][0]["due"] > "2031-03-10"


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="the time zone cannot be changed")
def test_days_are_the_students_own(monkeypatch):
    try:
        with monkeypatch.context() as patch:
            patch.setenv("TZ", "NZST-12")
            time.tzset()
            assert Student(("cox",), 1).pace.days_left == 1  # it is still the day before in UTC
    finally:
        time.tzset()
