"""What a student studies, and when their exam is. It is stored as it was named, so it grows with the catalogue."""

import sqlite3
import tomllib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from problem_bank import catalogue
from solutions.errors import InputError, did_you_mean
from solutions.working.display import listed
from tutor.progress.memory import CARD_PREFIX, is_card
from tutor.progress.pace import Deadline
from tutor.progress.record import Progress
from tutor.questions import expand

EVERYTHING = "all"
_ALL_CARDS = "concepts"


@dataclass(frozen=True)
class Course:
    """`names` are built-in courses, topics, types and cards. With none it is the whole syllabus."""

    names: tuple[str, ...] = ()
    exam_date: date | None = None
    days_at_start: int = 0
    work_at_start: int = 0

    @property
    def title(self) -> str:
        titles = [built_in()[name]["title"] if name in built_in() else name for name in self.names]
        return listed(titles) or "The whole syllabus"

    @cached_property
    def items(self) -> frozenset[str]:
        """Its types and cards."""
        return frozenset(item for name in self.names for item in _contents(name)) or frozenset(expand([]))

    @cached_property
    def deadline(self) -> Deadline | None:
        if not self.exam_date:
            return None
        return Deadline(self.exam_date, self.items, self.days_at_start, self.work_at_start)

    def within(self, what: Sequence[str]) -> list[str]:
        """`expand`, except that nothing means this course, and `concepts` means its cards if it has any."""
        own = [item for item in expand([]) if item in self.items]
        cards = list(filter(is_card, own))
        found = (cards if cards and _plain(name) == _ALL_CARDS else expand([name]) for name in what)
        return list(dict.fromkeys(item for items in found for item in items)) if what else own


@cache
def built_in() -> dict[str, dict[str, Any]]:
    """The courses that can be named. Each has a `title`, a line `about` it, and what it `takes` and `leaves`."""
    return tomllib.loads(Path(__file__).with_name("courses.toml").read_text(encoding="utf-8"))


def checked_names(what: Sequence[str]) -> tuple[str, ...]:
    """What a student typed, as the names of a course."""
    whole = "-".join(map(_plain, what))  # so that a course's title needs no quotes
    names = [whole] if whole in built_in() else [_plain(name) for text in what for name in text.split(",") if name]
    known = [*built_in(), *catalogue.topics(), _ALL_CARDS, *catalogue.type_names(), EVERYTHING]
    for name in names or [""]:
        if is_card(name):
            expand([name])
        elif ":" in name:
            raise InputError(f"A course holds topics and types, and {name[:60]!r} is one question. Name its type.")
        elif name not in known:
            near = did_you_mean(name, known)
            raise InputError(f"There is no course, topic or type {name[:60]!r}.{near} See tutor course and tutor list.")
    return () if EVERYTHING in names else tuple(dict.fromkeys(names))


def stored_course(progress: Progress) -> Course:
    """A name that this release does not know is passed over."""
    query = "SELECT names, exam_date, days_at_start, work_at_start FROM course"
    for names, day, days_at_start, work_at_start in progress.database.read(query):
        course = Course(tuple(filter(_contents, names.split())) or progress.usual_course)
        with suppress(TypeError, ValueError):
            return Course(course.names, date.fromisoformat(day), days_at_start, work_at_start)
        return course
    return Course(progress.usual_course)


def set_course(progress: Progress, names: tuple[str, ...], exam_date: date | None) -> Course:
    """Store a course. If anything has changed, its pace is measured from now."""
    course, before = Course(names or progress.usual_course, exam_date), stored_course(progress)
    if (before.names, before.exam_date) == (course.names, exam_date):
        return before
    if deadline := course.deadline:
        work = sum(deadline.owed(progress.memories()).values())
        course = replace(course, days_at_start=deadline.days_left(progress.clock()), work_at_start=work)
    row = (" ".join(names), exam_date and exam_date.isoformat(), course.days_at_start, course.work_at_start)

    def change(connection: sqlite3.Connection) -> None:
        connection.execute("INSERT OR REPLACE INTO course VALUES (1, ?, ?, ?, ?)", row)

    progress.database.write(change)
    return course


def _contents(name: str) -> set[str]:
    if course := built_in().get(name):
        taken, left = (
            [*course.get(key, ()), *(CARD_PREFIX + card for card in course.get(f"{key}_cards", ()))]
            for key in ("takes", "leaves")
        )
        return set(expand(taken)).difference(left)
    try:
        return set(expand([name]))
    except InputError:
        return set()


def _plain(name: str) -> str:
    plain = "-".join(name.lower().replace("_", " ").replace(": ", ":").split())
    return _ALL_CARDS if plain == "concept" else plain
