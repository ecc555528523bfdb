"""One part of a question in a drill: its tries, its hints and what they earn."""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial

from tutor.marking.grading import Marker
from tutor.marking.mark import Mark
from tutor.practice.events import (
    Event,
    Hint,
    LineTaken,
    Marked,
    Notice,
    NotRead,
    ReadAs,
    SchemeShown,
    SelfMarked,
    SentBack,
    Shown,
    TryAgain,
    ticked_score,
)
from tutor.progress.attempts import answer_of
from tutor.progress.record import Answer
from tutor.questions import Part

SECOND_TRY_SHARE = 0.5


class Tries:
    """An answer is marked in the light of the `earlier` parts', and `record` stores each try."""

    def __init__(
        self, part: Part, marker: Marker, earlier: Mapping[str, str], record: Callable[[Answer], None]
    ) -> None:
        self.part, self._record = part, record
        self._mark, self._points = partial(marker.mark, part, earlier=earlier), partial(marker.points, part, earlier)
        self.answer = ""
        """The last that was counted."""
        self.lines: list[str] = []
        """Working that has been taken line by line, and not yet handed in."""
        self.done = self.self_marking = False
        self._used, self._hints, self._score = 0, 0, 0.0
        self._settled: Sequence[str] = ()
        self._sent_back: tuple[str, Mark] | None = None
        self._offered = ""

    def submit(self, text: str) -> list[Event]:
        if self.part.takes.entry == "text":
            self.lines += filter(None, [text])
            text = "\n".join(self.lines)
            if not self.part.takes.by_hand:
                return self._hand_in(text)
        elif not self.part.takes.by_hand:
            return self._take(text) if text else self.add_line("")
        self.answer, self.self_marking = text, True
        self._store("unmarked", text)
        return [SchemeShown.of(self.part, self._points(), text)]

    def add_line(self, line: str) -> list[Event]:
        """A line that finishes the working, or goes wrong, hands it in. So does an empty one."""
        if not (text := "\n".join([*self.lines, line]).strip()):
            return []
        mark = self._mark(text)
        if not line:
            return self._judge(text, mark)
        if refusal := _not_read(text, mark):
            return refusal
        self.lines.append(line)
        return [
            *_read_as(mark),
            *(self._judge(text, mark) if mark.full or mark.bad_line else [LineTaken(mark.feedback)]),
        ]

    def offer(self, text: str, *, more: bool) -> list[Event]:
        """The whole answer, as it stands in a box. One that is unfinished is sent back, unless it is repeated.

        With `more` the student has only ended a line. That hands in a right answer, or a derivation when it first
        goes wrong, and nothing else: the opening lines of a right script can look like a wrong answer.
        """
        takes, self.lines = self.part.takes, []
        if takes.by_hand:
            return [] if more else self.submit(text)
        mark = self._mark(text)
        if more and not mark.full and takes.entry != "lines":
            return []
        if refusal := _not_read(text, mark):
            return refusal
        if more and not (mark.full or (mark.bad_line and not self._used)):
            return [LineTaken(mark.feedback)]
        if self._used and text == self.answer:
            return [SentBack("That is the answer that has just been marked. Change it, or ask for a hint.", mark)]
        if mark.unfinished and text != self._offered:
            self._offered = text
            self._keep_if_best(text, mark)
            advice = "Put it right" if mark.bad_line else "Carry on"
            return [SentBack(f"{mark.feedback} No try has been used. {advice}, or hand it in as it is.", mark)]
        return [*_read_as(mark), *self._judge(text, mark)]

    def _keep_if_best(self, text: str, mark: Mark) -> None:
        if mark.score and not (self._sent_back and self._sent_back[1].score > mark.score):
            self._sent_back = text, mark

    def _hand_in(self, text: str) -> list[Event]:
        """A whole task. If a result is missing it is sent back once, in case it was there and has been overlooked."""
        mark = self._mark(text)
        if refusal := _not_read(text, mark):
            if len(self.lines) > len(self._settled) + 1:
                return [*refusal, Notice("Your lines have been kept. Add to them, or take the last one back.")]
            self.lines = list(self._settled)
            return refusal
        if mark.unfinished and not self._sent_back:
            self._sent_back = text, mark
            return [Notice(f"{mark.feedback} No try has been used. Add to your answer, or hand it in as it is.")]
        events = [*_read_as(mark), *self._judge(text, mark)]
        self._settled, self.lines = mark.settled, list(mark.settled)
        return events

    def _take(self, line: str) -> list[Event]:
        """Working that stops short of an answer is checked without using a try, and kept if it is sound."""
        mark = self._mark(line)
        if refusal := _not_read(line, mark):
            return refusal
        text = "\n".join([*self.lines, line])
        if self.lines and not mark.full:
            mark, text = (whole, text) if (whole := self._mark(text)).verdict != "unreadable" else (mark, line)
        if not (mark.unfinished and self.part.numeric):
            return [*_read_as(mark), *self._judge(text, mark)]
        self._keep_if_best(text, mark)
        self.lines += [line] * (not mark.bad_line)
        advice = "Put it right." if mark.bad_line else "Carry on, or press Enter to hand in what you have."
        return [*_read_as(mark), Notice(f"{mark.feedback} No try has been used. {advice}")]

    def tick(self, points: Collection[int]) -> list[Event]:
        self._score, self.done = ticked_score(self.part, points), True
        self._store("self-marked", self.answer)
        return [SelfMarked(self._score, self.part.marks)]

    def hint(self) -> list[Event]:
        hints = self.part.hints
        if self._hints == len(hints):
            left = "There are no more hints" if hints else "This part has no hints"
            return [Notice(f"{left}. Have a go, or type solution.")]
        self._hints += 1
        return [Hint(self._hints, len(hints), hints[self._hints - 1])]

    def give_up(self, *, worked: bool) -> list[Event]:
        """An answer that was sent back, as too coarse or unfinished, keeps what it earned."""
        self.done = True
        if self._sent_back:
            self._count(*self._sent_back)
        else:
            self._store("skipped", "")
        if worked or self.part.takes.by_hand:
            return [Shown(self.part.solution, worked=True)]
        return [Notice(f"Skipped. The answer is {self.part.shown}")]

    def _judge(self, text: str, mark: Mark) -> list[Event]:
        """An answer that is too coarse is sent back, unless it is repeated."""
        if mark.too_coarse and not (self._sent_back and self._sent_back[0] == text):
            self._sent_back = text, mark
            return [SentBack(f"{mark.feedback} Trying again is free.", mark)]
        self._count(text, mark)
        self.done = mark.full or self._used == self.part.takes.tries
        marked = Marked(mark, self._used, self._score, self.done, self.part.shown * (mark.verdict == "follow-through"))
        if self.done:
            return [marked] if mark.full else [marked, Shown(self.part.solution, worked=True)]
        if self.part.numeric:
            self.lines = list(mark.settled)
        elif mark.bad_line:
            del self.lines[-1:]
        return [marked, TryAgain("\n".join(self.lines) or text)]

    def _count(self, text: str, mark: Mark) -> None:
        self._score += (SECOND_TRY_SHARE if self._used else 1) * max(0, mark.score - self._score)
        self.answer, self._sent_back, self._used = text, None, self._used + 1
        self._record(answer_of(self.part, text, mark, self._score, self._hints))

    def _store(self, verdict: str, text: str) -> None:
        self._record(Answer(self.part.id, text, verdict, self._score, self.part.marks, self._hints))


def _not_read(text: str, mark: Mark) -> list[Event]:
    return [NotRead(text, mark.feedback, mark.position)] if mark.verdict == "unreadable" else []


def _read_as(mark: Mark) -> list[Event]:
    return [ReadAs(mark.read_as)] if mark.read_as else []
