"""The questions of a mock exam that the program is free to choose: from the student's course, and to fit the time."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from problem_bank import catalogue
from problem_bank.catalogue import Style
from problem_bank.draws import Draws
from tutor.progress.course import Course
from tutor.progress.memory import is_card
from tutor.questions import question
from tutor.sets.dealing.selection import CARD_SHARE, balanced_items, topic_of
from tutor.sets.dealing.specs import Item

WORTH_ADDING = 0.15
"""The share of a paper's marks that may go unused before the start of one more question is added."""


def mock_items(what: Sequence[str], course: Course, marks: float, seed: int, style: Style | None) -> list[Item]:
    """Whole questions while they fit, then the first parts of another, then cards. With no style, the exam style."""
    draws, offered = Draws(f"mock/{seed}"), course.within(what)
    named = [name for name in offered if name in what and not is_card(name)]
    types = [*named, *_spread([name for name in offered if not is_card(name) and name not in named], draws)]
    cards = _spread(list(filter(is_card, offered)), draws)
    chosen: list[Item] = []
    if types:
        room = marks * (1 - CARD_SHARE / 2) if cards else marks
        chosen = _calculations(types, room, seed, style or "exam")
        if not chosen and not style:
            chosen = _calculations(types, room, seed, "steps")
        order = [*named, *catalogue.type_names()]
        chosen.sort(key=lambda item: order.index(item.question.type))
    for card in cards:
        if (left := marks - _marks(chosen)) < 1:
            break
        if (q := question(card)).marks <= left:
            chosen.append(Item(q, varies=False))
    return chosen or [_shortest(types, cards, seed, style)]


def _calculations(types: Sequence[str], marks: float, seed: int, style: Style) -> list[Item]:
    chosen = balanced_items(types, marks=marks, seed=seed, style=style)
    if _marks(chosen) > marks:
        chosen = []
    if (left := marks - _marks(chosen)) > WORTH_ADDING * marks:
        used = Counter(item.question.type for item in chosen)
        others = sorted(types, key=used.__getitem__)[:3]
        openings = [_opening(item, left) for item in balanced_items(others, seed=f"{seed}/more", style=style)]
        if fitting := [item for item in openings if item.question.marks <= left]:
            chosen.append(fitting[0])
    return chosen


def _opening(item: Item, marks: float) -> Item:
    """As many of the question's first parts as fit, but at least one."""
    q = item.question
    count = max(1, sum(total <= marks for total in accumulate(part.marks for part in q.parts)))
    return replace(item, question=q.select(dict.fromkeys(part.id for part in q.parts[:count])))


def _shortest(types: Sequence[str], cards: Sequence[str], seed: int, style: Style | None) -> Item:
    """For a time in which nothing fits."""
    if cards:
        return Item(min(map(question, cards[:10]), key=lambda q: q.marks), varies=False)
    openings = [_opening(item, 0) for item in balanced_items(types[:3], seed=seed, style=style)]
    return min(openings, key=lambda item: item.question.marks)


def _spread(names: Sequence[str], draws: Draws) -> list[str]:
    """In a drawn order that visits every topic before it returns to any."""
    turns: dict[str, int] = {}
    visits: Counter[str] = Counter()
    for name in draws.shuffled(list(names)):
        turns[name] = visits[topic_of(name)]
        visits[topic_of(name)] += 1
    return sorted(turns, key=turns.__getitem__)


def _marks(items: Sequence[Item]) -> float:
    return sum(item.question.marks for item in items)
