"""A drill: questions one part at a time, until they run out or the student leaves."""

from collections.abc import Collection, Sequence
from functools import partial
from importlib import import_module
from itertools import islice
from typing import Literal

from solutions.blocks import Text
from tutor.marking.grading import Marker, grade
from tutor.practice.events import (
    DrillEnded,
    Event,
    Notice,
    OutOfTurn,
    PartAsked,
    QuestionBegun,
    QuestionEnded,
    Shown,
    Tally,
)
from tutor.practice.playlist import Playlist, Upcoming
from tutor.practice.tries import Tries
from tutor.progress.attempts import attempt_at
from tutor.progress.record import Attempt, Progress
from tutor.questions import Part, Question

Stage = Literal["answering", "self-marking", "between", "over"]


class Drill:
    """Each command returns the events that it causes. `next` begins the first question, as it does the others."""

    chosen: Upcoming
    current: Question

    def __init__(
        self, playlist: Playlist, progress: Progress, *, guided: bool = False, before: Sequence[Tally] = ()
    ) -> None:
        """A drill that is being taken up again has had the questions `before`, which count towards its length."""
        self._progress, self._guided, self._length, self._before = progress, guided, playlist.length, before
        self._questions = islice(playlist.questions, playlist.length and playlist.length - len(before))
        self._upcoming = next(self._questions, None)
        self._attempts: list[Attempt] = []
        self._earlier: dict[str, str] = {}
        self._at = 0
        self.stage: Stage = "between"

    @property
    def tallies(self) -> list[Tally]:
        """One for each question so far."""
        return [*self._before, *(Tally(a.code, a.score, a.out_of, bool(a.tries)) for a in self._attempts)]

    @property
    def attempt(self) -> Attempt:
        return self._attempts[-1]

    @property
    def part(self) -> Part:
        return self.current.parts[self._at]

    @property
    def lines(self) -> Sequence[str]:
        """The working that has been taken so far for this part."""
        return tuple(self._tries.lines) if self.stage == "answering" else ()

    def next(self) -> list[Event]:
        """Go on to another question, even from the middle of one. One that cannot be drawn is not tried again."""
        self._expect("answering", "self-marking", "between")
        if not (chosen := self._upcoming):
            return self.quit()
        self._upcoming = next(self._questions, None)
        q = self.current = chosen.draw().guided() if self._guided else chosen.draw()
        self._marker, self._earlier, self.chosen = Marker(q), {}, chosen
        self._attempts.append(attempt_at(q, "guided" if self._guided else "drill"))
        blocks = [*q.stem, *q.quantiles]
        return [
            QuestionBegun(len(self.tallies), self._length, q.title, q.marks, blocks, q.code, chosen.note),
            self._ask(0),
        ]

    def submit(self, text: str) -> list[Event]:
        """An answer, or some working towards one. Nothing hands in the working so far."""
        self._expect("answering")
        is_something = text.strip() or self.lines or self.part.takes.entry == "drawing"
        return self._after(self._tries.submit(text.strip())) if is_something else []

    def add_line(self, line: str) -> list[Event]:
        """Take a derivation, a task or a written answer one line at a time. An empty line hands it in."""
        self._expect("answering")
        if self.part.takes.entry == "text" and line.strip():
            self._tries.lines.append(line.strip())
            return []
        return self.submit(line) if self.part.takes.entry != "lines" else self._after(self._tries.add_line(line))

    def offer(self, text: str, *, more: bool = False) -> list[Event]:
        """The whole answer, from a face that lets the student edit it. With `more`, they are still writing."""
        self._expect("answering")
        is_something = text.strip() or self.part.takes.entry == "drawing"
        return self._after(self._tries.offer(text.strip(), more=more)) if is_something else []

    def rub_out(self) -> list[Event]:
        """Take back the last line."""
        self._expect("answering")
        del self._tries.lines[-1:]
        return []

    def tick(self, points: Collection[int]) -> list[Event]:
        """Self-mark a written answer, by the numbers of the points that it made."""
        self._expect("self-marking")
        return self._after(self._tries.tick(points))

    def hint(self) -> list[Event]:
        return self._tries.hint() if self._in_a_part() else []

    def skip(self) -> list[Event]:
        return self._after(self._tries.give_up(worked=False)) if self._in_a_part() else self.next()

    def solution(self) -> list[Event]:
        """Give up the part and see it worked, or after the last see them all."""
        return self._after(self._tries.give_up(worked=True)) if self._in_a_part() else self._worked(0)

    def why(self) -> list[Event]:
        """The working for the part before this one."""
        if not self._in_a_part():
            return self._worked(-1)
        if not self._at:
            return [Notice("This is the first part. Type hint for a nudge.")]
        return [Shown(self.current.parts[self._at - 1].solution, worked=True), self._asked()]

    def working(self, position: int) -> list[Event]:
        """The working for any part of this question that is over, even once the drill is."""
        if not 0 <= position < self._at + self._tries.done:
            raise OutOfTurn("That part is not finished yet.")
        return [Shown(self.current.parts[position].solution, worked=True)]

    def question(self) -> list[Event]:
        """The question again, with what its earlier parts said and their answers."""
        if not self._in_a_part():
            return [Shown(self.current.stem)] if self._attempts else []
        q = self.current
        given = [
            block
            for part in q.parts[: self._at]
            if part.numeric or part.symbolic
            for block in (*part.ask.before, Text(f"({part.label}) {part.prompt} Answer: {part.shown}"))
        ]
        return [Shown([*q.stem, *q.quantiles, *given]), self._asked()]

    def quit(self) -> list[Event]:
        self.stage = "over"
        self._progress.database.flush()
        return [DrillEnded(self.tallies, self._guided, self._progress.database.saved)]

    def prepare(self) -> None:
        """Slow work that a face may have done while the student thinks, though never beside a command."""
        first = self.current.parts[0]
        grade(self.current, {first.id: first.answer})
        import_module("fsrs")
        if self._upcoming:
            self._upcoming.draw()

    def _expect(self, *stages: Stage) -> None:
        if self.stage not in stages:
            raise OutOfTurn(f"That cannot be done now: the drill's stage is {self.stage}.")

    def _in_a_part(self) -> bool:
        self._expect("answering", "self-marking", "between")
        return self.stage != "between"

    def _ask(self, position: int) -> PartAsked:
        self._at, self.stage = position, "answering"
        record = partial(self._progress.record, self.attempt)
        self._tries: Tries = Tries(self.part, self._marker, self._earlier, record)
        return self._asked()

    def _asked(self) -> PartAsked:
        return PartAsked.of(self.part, self.part.label if len(self.current.parts) > 1 else "")

    def _after(self, events: list[Event]) -> list[Event]:
        """Move on, if these events have ended the part."""
        tries, q, attempt = self._tries, self.current, self.attempt
        if not tries.done:
            self.stage = "self-marking" if tries.self_marking else "answering"
            return events
        if tries.answer:
            self._earlier[self.part.id] = tries.answer
        if self._at + 1 < len(q.parts):
            return [*events, self._ask(self._at + 1)]
        self._progress.finish(attempt)
        self.stage = "between"
        events += [QuestionEnded(attempt.score, q.marks)] * (len(q.parts) > 1)
        return events if self._upcoming else [*events, *self.quit()]

    def _worked(self, first: int) -> list[Event]:
        return [
            event
            for part in (self.current.parts[first:] if self._attempts else ())
            for event in (Shown([Text(f"({part.label}) {part.prompt}")]), Shown(part.solution, worked=True))
        ]
