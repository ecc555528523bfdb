"""The run of questions that a drill asks."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from problem_bank import catalogue
from problem_bank.draws import Draws
from tutor.progress.memory import is_card
from tutor.progress.planner import Planner
from tutor.progress.record import Progress
from tutor.progress.syllabus import fresh_code, topics_of
from tutor.questions import Question, expand, question

NOTES = {"due": "due for revision", "weak": "worth another go", "new": "new to you", "revision": ""}


@dataclass
class Upcoming:
    """A question that has been chosen, and is drawn when first needed. `source` is a code, or a type with `data`."""

    source: str
    note: str = ""
    data: dict[str, Any] | None = None
    _drawn: Question | None = None

    def draw(self) -> Question:
        if self._drawn is None:
            self._drawn = question(self.source) if self.data is None else question(self.source, data=self.data)
        return self._drawn


@dataclass(frozen=True)
class Playlist:
    questions: Iterator[Upcoming]
    length: int | None
    """None if it goes on until the student leaves."""


def playlist(what: Sequence[str], progress: Progress, count: int | None = None, seed: int | None = None) -> Playlist:
    """Codes are asked once each, first. Topics and types then give questions without end, unless there is a count.

    With a seed the run is the same for everyone, whatever their progress.
    """
    codes = list(dict.fromkeys(code for name in what if ":" in name for code in expand([name])))
    groups = [name for name in what if ":" not in name]
    offered = set(expand(groups)).difference(codes) if groups or not what else set()
    items = [item for item in expand([]) if item in offered]
    if not items:
        return Playlist(map(Upcoming, codes), min(count or len(codes), len(codes)))

    def questions() -> Iterator[Upcoming]:
        yield from map(Upcoming, codes)
        yield from _planned(items, progress) if seed is None else _seeded(items, groups, seed)

    return Playlist(questions(), count)


def mistakes_playlist(what: Sequence[str], progress: Progress, count: int | None = None) -> Playlist:
    """A question of each item that has mistakes still to put right, the most frequent first."""
    offered = {name if is_card(name) else name.partition(":")[0] for name in expand(what)}
    times: Counter[str] = Counter()
    for mistake in progress.mistakes():
        if mistake.outstanding and mistake.item in offered:
            times[mistake.item] += mistake.times
    items = [item for item, _ in times.most_common()]
    length = (count or len(items)) if items else 0
    codes = (_unseen_code(items[turn % len(items)], progress) for turn in range(length))
    return Playlist((Upcoming(code, "one that has tripped you up") for code in codes), length)


def _planned(items: Sequence[str], progress: Progress) -> Iterator[Upcoming]:
    planner = Planner(topics_of(items))
    while True:
        pick = planner.pick(progress.memories(), progress.clock())
        yield Upcoming(_unseen_code(pick.item, progress), NOTES[pick.reason])


def _seeded(items: Sequence[str], named: Sequence[str], seed: int) -> Iterator[Upcoming]:
    """A type's first question has the seed itself, its second the next number, and so on."""
    only_types = named and set(named) <= set(catalogue.type_names())
    planner = Planner(topics_of(named if only_types else Draws(f"drill/{seed}").shuffled(list(items))))
    asked: Counter[str] = Counter()
    while True:
        item = planner.pick({}, 0).item
        yield Upcoming(item if is_card(item) else f"{item}:{seed + asked[item]}")
        asked[item] += 1


def _unseen_code(item: str, progress: Progress) -> str:
    if is_card(item):
        return item
    while progress.has_seen(code := fresh_code(item)):
        pass
    return code
