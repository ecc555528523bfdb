"""A drill that can be put down and taken up again, as when a page is reloaded or its engine is stopped.

Its journal is plain data that the face keeps: what was asked for, the question in hand, and the commands given so far.
Taking it up gives those commands again without recording them, and so returns the same events.
"""

import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from itertools import chain, islice
from typing import Any, NamedTuple

from problem_bank.catalogue import Style
from solutions.errors import InputError
from tutor.practice.drill import Drill
from tutor.practice.events import Event, LineTaken, NotRead, Tally
from tutor.practice.playlist import Playlist, Upcoming, mistakes_playlist, playlist
from tutor.progress.course import Course
from tutor.progress.memory import is_card, item_of
from tutor.progress.record import Progress

MOST_PASSED_OVER = 12


class Command(NamedTuple):
    name: str
    """One of `offer`, `line`, `tick`, `hint`, `skip`, `solution` and `quit`. `line` is an offer with more to come."""
    text: str = ""
    points: tuple[int, ...] = ()


Step = tuple[Command, list[Event]]


@dataclass(frozen=True)
class Wish:
    """What a student asked to practise. With `data`, `what` is one type."""

    what: list[str] = field(default_factory=list)
    count: int | None = None
    style: Style | None = None
    guided: bool = False
    mistakes: bool = False
    cards: bool = False
    """Only the concept cards of what is named."""
    data: dict[str, Any] | None = None

    def playlist(self, progress: Progress) -> Playlist:
        if self.data is not None:
            return Playlist(iter([Upcoming(self.what[0], "your own data", self.data, self.style)]), 1)
        if self.mistakes:
            return mistakes_playlist(self.what, progress, self.count, self.style, guided=self.guided)
        among = [item for item in Course(progress.usual_course).items if is_card(item) or not self.cards]
        return playlist(self.what, progress, self.count, None, self.style, guided=self.guided, among=among)


class KeptDrill:
    """`steps` holds each command of the question in hand with its events, starting from the `next` that began it."""

    def __init__(self, wish: Wish, drill: Drill, length: int | None, name: str) -> None:
        self.wish, self.drill, self._length, self.id = wish, drill, length, name
        self.steps: list[Step] = []

    @classmethod
    def begin(cls, wish: Wish, progress: Progress) -> "KeptDrill":
        questions = wish.playlist(progress)
        if questions.length == 0:
            raise InputError("You have no mistakes to put right here.")
        kept = cls(wish, Drill(questions, progress, guided=wish.guided), questions.length, os.urandom(8).hex())
        kept.next()
        return kept

    @classmethod
    def take_up(cls, journal: dict[str, Any], progress: Progress) -> "KeptDrill":
        wish, before = Wish(**journal["wish"]), [Tally(**tally) for tally in journal["before"]]
        current = Upcoming(journal["source"], journal["note"], wish.data, journal["style"])
        questions = Playlist(chain([current], _after(current, len(before) + 1, wish, progress)), journal["length"])
        kept = cls(wish, Drill(questions, progress, guided=wish.guided, before=before), questions.length, journal["id"])
        with progress.database.replaying():
            kept.steps = [(Command("next"), kept.drill.next())]
            for name, text, points in journal["commands"]:
                kept.obey(Command(name, text, tuple(points)))
        kept.drill.attempt.repeat = journal["repeat"]
        return kept

    @property
    def is_repeat(self) -> bool:
        """Known only from the first answer's being recorded, so giving the commands again cannot tell."""
        return self.drill.attempt.repeat

    @property
    def journal(self) -> dict[str, Any]:
        drill = self.drill
        return {
            "id": self.id,
            "wish": asdict(self.wish),
            "length": self._length,
            "before": [asdict(tally) for tally in drill.tallies[:-1]],
            "source": drill.chosen.source,
            "note": drill.chosen.note,
            "style": drill.chosen.style,
            "repeat": self.is_repeat,
            "commands": [[name, text, list(points)] for (name, text, points), _ in self.steps[1:]],
        }

    def next(self) -> list[Event]:
        """Where the choice is free, a question whose algebra cannot be loaded just now is passed over."""
        for _ in range(MOST_PASSED_OVER * (self._length is None)):
            with suppress(ModuleNotFoundError):
                return self._next()
        return self._next()

    def _next(self) -> list[Event]:
        events = self.drill.next()
        is_over = self.drill.stage == "over"
        self.steps = [*self.steps, (Command("quit"), events)] if is_over else [(Command("next"), events)]
        return events

    def obey(self, command: Command) -> list[Event]:
        drill = self.drill
        match command.name:
            case "offer" | "line":
                events = drill.offer(command.text, more=command.name == "line")
            case "tick":
                events = drill.tick(command.points)
            case "hint" | "skip" | "solution" if drill.stage in ("answering", "self-marking"):
                events = getattr(drill, command.name)()
            case "quit":
                events = drill.quit()
            case _:
                raise InputError("That cannot be done now.")
        if not all(isinstance(event, NotRead | LineTaken) for event in events):
            self.steps.append((command, events))
        return events


def _after(current: Upcoming, asked: int, wish: Wish, progress: Progress) -> Iterator[Upcoming]:
    """The codes that are left, and then a fresh plan. That would begin with the item in hand, which is passed over."""
    if wish.data is not None:
        return
    questions, codes = wish.playlist(progress).questions, sum(":" in name for name in wish.what)
    yield from list(islice(questions, codes))[asked:]
    yield from (first for first in islice(questions, 1) if item_of(first.source) != item_of(current.source))
    yield from questions
