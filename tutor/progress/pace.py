"""Getting through a course by the date of its exam.

Each item is owed two finished questions: one to reach it, and a later one, in the last weeks, to revise it. What is
owed is shared evenly among the days before the exam, and shared out again each day.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from math import ceil
from typing import Literal

from tutor.progress.memory import Memory, is_card

REVISION_DAYS = 21
MINUTES_A_TYPE, MINUTES_A_CARD = 16, 2
"""About what a question's marks allow."""
MOST_MINUTES_A_DAY = 300

Status = Literal["on-pace", "behind", "too-much", "ready", "exam-day", "past"]


@dataclass(frozen=True)
class Pace:
    """Counts are of questions, or for `to_reach` and `to_revise` of items. docs/students.md describes each."""

    status: Status
    days_left: int
    to_reach: int
    to_revise: int
    behind: int = 0
    today: int = 0
    per_day: int = 0
    minutes_per_day: int = 0
    per_day_in_revision: int = 0


@dataclass(frozen=True)
class Deadline:
    """The days are the student's own, from midnight to midnight, and the exam's day is not one for work."""

    day: date
    items: Collection[str]
    days_at_start: int = 0
    work_at_start: int = 0
    """The questions that were owed when the date was set, `days_at_start` before the exam."""

    def days_left(self, now: float) -> int:
        return (self.day - date.fromtimestamp(now)).days

    def owed(self, memories: Mapping[str, Memory]) -> dict[str, int]:
        """The questions that each item still needs: 2, 1 or 0."""
        revision_begins = self._midnight(REVISION_DAYS)

        def count(memory: Memory | None) -> int:
            if memory is None or memory.last_review is None:
                return 2
            return int(memory.questions < 2 or memory.last_review < revision_begins)

        return {item: count(memories.get(item)) for item in self.items}

    def owed_today(self, memories: Mapping[str, Memory], now: float) -> dict[str, int]:
        """Those that can be done today. Revision waits for its weeks, and for a night's sleep if there is one left."""
        days, owed = self.days_left(now), self.owed(memories)
        if days <= 1:
            return {item: count for item, count in owed.items() if count and days == 1}
        done = self._finished_today(memories, days)
        return {
            item: 1
            for item, count in owed.items()
            if count == 2 or (count and days <= REVISION_DAYS and item not in done)
        }

    def pace(self, memories: Mapping[str, Memory], now: float) -> Pace:
        days, owed = self.days_left(now), self.owed(memories)
        work, to_reach, to_revise = (
            sum(owed.values()),
            sum(n == 2 for n in owed.values()),
            sum(map(bool, owed.values())),
        )
        if days <= 0 or not work:
            return Pace("past" if days < 0 else "ready" if days else "exam-day", days, to_reach, to_revise)
        revising, open_now = days <= REVISION_DAYS, self.owed_today(memories, now)
        done = sum(revising or memories[item].questions == 1 for item in self._finished_today(memories, days))
        share = ceil((work + done) / days)
        today = min(max(0, share - done), sum(open_now.values()))
        per_day = share if revising else min(share, to_reach + done) if to_reach else 0
        each = sum(n * (MINUTES_A_CARD if is_card(item) else MINUTES_A_TYPE) for item, n in owed.items()) / work
        behind = max(0, work - self._planned(days))
        too_much = each * work / days > MOST_MINUTES_A_DAY
        return Pace(
            "too-much" if too_much else "behind" if behind else "on-pace",
            days,
            to_reach,
            to_revise,
            behind,
            today,
            per_day,
            minutes_per_day=ceil(each * per_day),
            per_day_in_revision=share if revising else max(share, ceil(to_revise / REVISION_DAYS)),
        )

    def capped(self, memories: Mapping[str, Memory], now: float) -> dict[str, Memory]:
        """The memories with no review after the exam's eve: by its start if one is owed, and else by its end.

        Nothing is stored, so the dates that FSRS chose hold again once the exam has come or its date is cleared.
        """
        owed = self.owed(memories) if self.days_left(now) > 0 else {}
        start, end = self._midnight(1), self._midnight(0) - 1
        return {
            item: replace(memory, due=min(memory.due, start if owed[item] else end)) if item in owed else memory
            for item, memory in memories.items()
        }

    def _planned(self, days: int) -> int:
        """What steady work since the date was set would have left for these last days."""
        at_start = max(self.days_at_start, days)
        revision = min(len(self.items), self.work_at_start) * min(1, days / min(REVISION_DAYS, at_start))
        return ceil(max(self.work_at_start * days / at_start, revision))

    def _finished_today(self, memories: Mapping[str, Memory], days: int) -> set[str]:
        dawn = self._midnight(days)
        return {item for item, memory in memories.items() if item in self.items and (memory.last_review or 0) >= dawn}

    def _midnight(self, days_before: int) -> float:
        return datetime.combine(self.day - timedelta(days_before), time()).timestamp()
