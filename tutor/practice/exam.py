"""Sitting a mock exam: against the clock, in any order, with no feedback until it has been marked."""

import time
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from typing import Literal

from tutor.marking.grading import Marker, grade
from tutor.marking.marked_script import MarkedQuestion, marks_table, verdict_line
from tutor.practice.events import (
    Event,
    Notice,
    NotRead,
    OutOfTurn,
    Overview,
    PaperLeft,
    PaperOpened,
    PartAsked,
    PartResult,
    QuestionBegun,
    QuestionResult,
    ReadAs,
    Results,
    SchemeShown,
    Shown,
    TimeUp,
    ticked_score,
)
from tutor.practice.exam_paper import Exam
from tutor.questions import Part

Stage = Literal["answering", "checking", "self-marking", "marked", "left"]
GRACE = 2.0
"""Seconds in which what was being typed on the stroke of time may still arrive."""


class Sitting:
    """Each command returns the events that it causes. The clock runs from `start` until the student leaves.

    One place past the last part is the final check. Any command that finds the time up hands the paper in.
    """

    def __init__(self, exam: Exam, clock: Callable[[], float] = time.monotonic) -> None:
        self.exam, self._parts, self._clock = exam, exam.parts, clock
        self._started: float | None = None
        self._showing = 0

    @property
    def stage(self) -> Stage:
        exam = self.exam
        if exam.state == "marked":
            return "marked"
        if self._started is None:
            return "left"
        if exam.state == "handed-in":
            return "self-marking"
        return "answering" if exam.position < len(self._parts) else "checking"

    @property
    def seconds_left(self) -> float:
        return max(0, 60 * self.exam.minutes - self._seconds_used())

    @property
    def blanks(self) -> int:
        """How many parts have no answer."""
        return sum(not self._answer(*place) for place in self._parts)

    @property
    def answer(self) -> str:
        """What has been given so far for the part that is open."""
        return self._answer(*self._parts[self.exam.position])

    def heading(self, number: int) -> QuestionBegun:
        q = self.exam.questions[number - 1]
        return QuestionBegun(number, len(self.exam.questions), q.title, q.marks, [*q.stem, *q.quantiles])

    def scheme(self) -> SchemeShown:
        """That of the next written answer for the student to mark."""
        self._expect("self-marking")
        number, part = self._unmarked()[0]
        q = self.exam.questions[number - 1]
        points = Marker(q).points(part, self.exam.answers_to(number))
        shown = SchemeShown.of(part, points, self._answer(number, part), f"{number}({part.label})")
        return replace(shown, stem=[*q.stem, *part.ask.before])

    def start(self) -> list[Event]:
        """Take the paper up from wherever it stands."""
        exam = self.exam
        self._expect("left")
        self._started, self._showing = self._clock() - exam.seconds_used, 0
        if exam.state == "handed-in":
            return self._mark()
        marks, resumed = sum(q.marks for q in exam.questions), bool(exam.seconds_used or exam.answers)
        return [PaperOpened(exam.title, len(exam.questions), marks, resumed), *self._move(exam.position)]

    def submit(self, text: str) -> list[Event]:
        """Answer the part and go on. All that is told is whether it can be read, and how a formula was read."""
        self._expect("answering")
        number, part = self._parts[self.exam.position]
        if not text.strip() or self._is_late():
            return self.skip()
        mark = grade(self.exam.questions[number - 1], {part.id: text}).get(part.id)
        events: list[Event] = [ReadAs(mark.read_as)] if mark and mark.read_as and part.symbolic else []
        if not mark or mark.verdict != "unreadable":
            self._store(text)
            return [*events, *self.skip()]
        if not self._answer(number, part):  # a mistyped command must not rub one out
            self._store(text)
        return [*events, NotRead(text, mark.feedback, mark.position), *self.check_time()]

    def keep(self, text: str) -> list[Event]:
        """Save an answer that is still being written, and stay at it."""
        self._expect("answering")
        if not self._is_late():
            self._store(text)
        return self.check_time()

    def clear(self) -> list[Event]:
        return (self.stage == "answering" and self.keep("")) or self._move(self.exam.position)

    def skip(self) -> list[Event]:
        return self._move(self.exam.position + 1)

    def back(self) -> list[Event]:
        return self._move(self.exam.position - 1)

    def next(self) -> list[Event]:
        """Go on to the next question."""
        return self._move(sum(number <= self._showing for number, _ in self._parts) or len(self._parts))

    def question(self) -> list[Event]:
        """Show the question again."""
        self._showing = 0
        return self._move(self.exam.position)

    def go(self, number: int | None, label: str | None = None) -> list[Event]:
        """To a question, a part of one, or a part of the one that is showing."""
        for position, (of, part) in enumerate(self._parts):
            if (
                of == (self._showing if number is None else number)
                and label in (None, part.label)
                and (number or label)
            ):
                return self._move(position)
        return self.check_time() or [
            Notice("There is no such part. Type go and a place, such as go 1a. Type list to see them.")
        ]

    def go_to(self, position: int, text: str | None = None) -> list[Event]:
        """To a place among all the parts. A `text` written there is saved, even on the stroke of time."""
        self._expect("answering", "checking")
        if text is not None and 0 <= position < len(self._parts) and not self._is_late():
            self.exam.position = position
            self._store(text.strip())
        return self._move(position)

    def overview(self) -> list[Event]:
        return self.check_time() or [Overview([(f"{n}{p.label}", self._answer(n, p)) for n, p in self._parts])]

    def check_time(self) -> list[Event]:
        self._expect("answering", "checking")
        return [] if self.seconds_left else self.finish()

    def finish(self) -> list[Event]:
        """Hand the paper in."""
        self._expect("answering", "checking")
        self.exam.state = "handed-in"
        self._save()
        return [*[TimeUp()] * (not self.seconds_left), *self._mark()]

    def tick(self, points: Collection[int]) -> list[Event]:
        """Self-mark the written answer whose scheme is showing."""
        self._expect("self-marking")
        number, part = self._unmarked()[0]
        self.exam.self_marks[number, part.id] = ticked_score(part, points)
        self.exam.save((number, part.id))
        return self._mark()

    def leave(self) -> list[Event]:
        """Stop the clock. Nothing is lost."""
        self._expect("answering", "checking", "self-marking")
        if not (handed_in := self.stage == "self-marking"):
            self._save()
        self._started = None
        so_far = [results(self.exam.script())] if handed_in else []
        return [*so_far, PaperLeft(handed_in, self.exam.progress.database.saved)]

    def _expect(self, *stages: Stage) -> None:
        if self.stage not in stages:
            raise OutOfTurn(f"That cannot be done now: the exam's stage is {self.stage}.")

    def _seconds_used(self) -> float:
        return self.exam.seconds_used if self._started is None else self._clock() - self._started

    def _is_late(self) -> bool:
        return self._seconds_used() > 60 * self.exam.minutes + GRACE

    def _answer(self, number: int, part: Part) -> str:
        return self.exam.answers.get((number, part.id), "")

    def _store(self, text: str) -> None:
        number, part = self._parts[self.exam.position]
        self.exam.answers[number, part.id] = text
        self._save((number, part.id))

    def _save(self, place: tuple[int, str] | None = None) -> None:
        self.exam.seconds_used = 60 * self.exam.minutes - self.seconds_left
        self.exam.save(place)

    def _move(self, position: int) -> list[Event]:
        if ending := self.check_time():
            return ending
        exam, events = self.exam, list[Event]()
        exam.position = min(max(position, 0), len(self._parts))
        self._save()
        if self.stage == "checking":
            self._showing = 0
            return self.overview()
        number, part = self._parts[exam.position]
        if number != self._showing:
            q, self._showing = exam.questions[number - 1], number
            events.append(self.heading(number))
            events += [Shown(earlier.ask.before) for earlier in q.parts[: q.parts.index(part)] if earlier.ask.before]
        return [*events, PartAsked.of(part, part.label, self._answer(number, part))]

    def _unmarked(self) -> list[tuple[int, Part]]:
        written = ((n, part) for n, part in self._parts if part.takes.by_hand and self._answer(n, part))
        return [(number, part) for number, part in written if (number, part.id) not in self.exam.self_marks]

    def _mark(self) -> list[Event]:
        """The next written answer for the student to mark, or when there is none the results."""
        if self._unmarked():
            return [self.scheme()]
        script = self.exam.script()
        self.exam.close(script)
        return [results(script)]


def results(script: Sequence[MarkedQuestion]) -> Results:
    def of_part(marked: MarkedQuestion, part: Part) -> PartResult:
        mark = marked.marks.get(part.id)
        missed = mark is not None and mark.verdict != "correct" and not part.takes.by_hand
        return PartResult(
            part.label, mark, verdict_line(part, marked.answers.get(part.id, ""), mark), part.shown * missed
        )

    questions = [
        QuestionResult(m.question.title, m.question.code, [of_part(m, p) for p in m.question.parts]) for m in script
    ]
    return Results(questions, marks_table(script), sum(m.score for m in script), sum(m.question.marks for m in script))
