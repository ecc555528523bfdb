"""The run of questions that a drill asks."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import cycle, islice
from typing import Any

from problem_bank import catalogue
from problem_bank.catalogue import Style
from problem_bank.draws import Draws
from tutor.progress.course import Course, stored_course
from tutor.progress.memory import is_card, item_of
from tutor.progress.planner import Pick, Planner
from tutor.progress.record import Progress
from tutor.progress.styles import Standing
from tutor.progress.syllabus import fresh_code, topics_of
from tutor.questions import Question, expand, in_style, question

NOTES = {"due": "due for revision", "weak": "worth another go", "new": "new to you", "revision": ""}
MOVES = {"exam": "exam style now that you have mastered the steps", "steps": "back to steps to rebuild the method"}


@dataclass
class Upcoming:
    """A question that has been chosen, and is drawn when first needed. `source` is a code, or a type with `data`."""

    source: str
    note: str = ""
    data: dict[str, Any] | None = None
    style: Style | None = None
    _drawn: dict[Style | None, Question] = field(default_factory=dict)

    def draw(self) -> Question:
        if self.style not in self._drawn:
            self._drawn[self.style] = question(self.source, self.data, style=self.style)
        return self._drawn[self.style]


class _InStyleReached(Upcoming):
    """Its style and note are settled when it is drawn, since the question before it may yet move its type."""

    def __init__(self, item: str, code: str, reason: str, progress: Progress) -> None:
        super().__init__(code, reason)
        self._item, self._reason, self._progress = item, reason, progress

    def draw(self) -> Question:
        standing = self._progress.standings().get(self._item, Standing(self._item))
        remark = MOVES[standing.style] if standing.moved else "exam style" * (standing.style == "exam")
        self.style, self.note = standing.style, ", ".join(filter(None, [self._reason, remark]))
        return super().draw()


@dataclass(frozen=True)
class Playlist:
    questions: Iterator[Upcoming]
    length: int | None
    """None if it goes on until the student leaves."""


def playlist(
    what: Sequence[str],
    progress: Progress,
    count: int | None = None,
    seed: int | None = None,
    style: Style | None = None,
    *,
    guided: bool = False,
    among: Collection[str] = (),
) -> Playlist:
    """Codes are asked once each, first. Topics and types then give questions without end, unless there is a count.

    With a seed the run is the same for everyone, whatever their course and progress. With neither a seed nor a
    style, each type comes in the style that the student has reached, or if `guided` in steps. If the topics and types
    hold any of the items `among`, they keep to those.
    """
    codes = list(dict.fromkeys(in_style(code, style) for name in what if ":" in name for code in expand([name])))
    groups = [name for name in what if ":" not in name]
    course = stored_course(progress) if seed is None else Course()
    offered = set(course.within(groups)) if groups or not what else set()
    offered = offered.intersection(among) or offered
    items = [item for item in expand([]) if item in offered and item not in codes]
    if not items:
        return Playlist(map(Upcoming, codes), min(count or len(codes), len(codes)))

    def questions() -> Iterator[Upcoming]:
        yield from map(Upcoming, codes)
        if seed is None:
            planner = Planner(topics_of(items), course.deadline)
            yield from _planned(planner, progress, style or ("steps" if guided else None))
        else:
            yield from _seeded(items, groups, seed, style)

    return Playlist(questions(), count)


def mistakes_playlist(
    what: Sequence[str],
    progress: Progress,
    count: int | None = None,
    style: Style | None = None,
    *,
    guided: bool = False,
) -> Playlist:
    """A question of each item that has mistakes still to put right, the most frequent first.

    With no style it comes in that of its commonest mistake, so that it has the part at which that was made.
    """
    offered = set(map(item_of, stored_course(progress).within(what)))
    mistakes = [mistake for mistake in progress.mistakes() if mistake.outstanding and mistake.item in offered]
    times: Counter[str] = Counter()
    for mistake in mistakes:
        times[mistake.item] += mistake.times
    commonest = [next(mistake for mistake in mistakes if mistake.item == item) for item, _ in times.most_common()]

    def questions() -> Iterator[Upcoming]:
        for mistake in cycle(commonest):
            chosen = style or ("steps" if guided else progress.style_of_mistake(mistake))
            yield Upcoming(_unseen_code(mistake.item, progress), "one that has tripped you up", style=chosen)

    length = (count or len(commonest)) if commonest else 0
    return Playlist(islice(questions(), length), length)


def _planned(planner: Planner, progress: Progress, style: Style | None) -> Iterator[Upcoming]:
    while True:
        pick = planner.pick(progress.memories(), progress.clock())
        code, note = _unseen_code(pick.item, progress), _note(pick)
        if style or is_card(pick.item):
            yield Upcoming(code, note, style=style)
        else:
            yield _InStyleReached(pick.item, code, note, progress)


def _note(pick: Pick) -> str:
    return NOTES[pick.reason] or "revision for your exam" * pick.keeps_pace


def _seeded(items: Sequence[str], named: Sequence[str], seed: int, style: Style | None) -> Iterator[Upcoming]:
    """A type's first question has the seed itself, its second the next number, and so on."""
    only_types = named and set(named) <= set(catalogue.type_names())
    planner = Planner(topics_of(named if only_types else Draws(f"drill/{seed}").shuffled(list(items))))
    asked: Counter[str] = Counter()
    while True:
        item = planner.pick({}, 0).item
        yield Upcoming(item if is_card(item) else f"{item}:{seed + asked[item]}", style=style)
        asked[item] += 1


def _unseen_code(item: str, progress: Progress) -> str:
    if is_card(item):
        return item
    while progress.has_seen(code := fresh_code(item)):
        pass
    return code
