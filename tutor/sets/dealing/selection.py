"""Choosing a balanced run of questions from a list of topics, types and codes."""

from collections.abc import Iterator, Sequence
from itertools import cycle, islice

from problem_bank import catalogue
from problem_bank.cards import card_topics
from problem_bank.catalogue import Style
from problem_bank.draws import Draws
from solutions.errors import InputError
from tutor.questions import Question, expand, in_style, question
from tutor.sets.dealing.specs import Item

MINUTES_A_MARK = 1.2
USUAL_COUNT = 5
CARD_SHARE = 0.15
"""Of a paper's marks, where both calculations and cards are on offer."""
QUESTIONS_A_CARD = 5
MISFITS = 6
"""How many questions may prove too long for the marks left before the search for one that fits is given up."""


def balanced(
    what: Sequence[str], *, count: int | None = None, marks: float | None = None, seed: int | str
) -> list[Question]:
    """`count` questions, or as many as make up `marks`: mostly calculations, with the topics spread evenly.

    Codes are always kept. What is named comes first and in the order given, then what topics supply, then cards.
    With neither limit, each thing named gives one question, and topics make the number up to five.
    """
    return [item.question for item in balanced_items(what, count=count, marks=marks, seed=seed)]


def balanced_items(
    what: Sequence[str],
    *,
    count: int | None = None,
    marks: float | None = None,
    seed: int | str,
    style: Style | None = None,
) -> list[Item]:
    """`balanced`, with a note of which questions may be drawn again for each student: all but codes and cards."""
    pool = _Pool(what, Draws(f"selection/{seed}"), style)
    if count is not None and count < len(pool.codes):
        raise InputError(f"{len(pool.codes)} codes were given, but only {count} asked for. Leave out -n, or a code.")
    if marks is not None and count is None:
        chosen = _by_marks(pool, marks)
    else:
        chosen = _by_count(pool, count or pool.usual_count)
    return [Item(q, q.type != "concept" and q not in pool.codes) for q in sorted(chosen, key=pool.position)]


def topic_of(name: str) -> str:
    """The topic of a type or of a card's code."""
    kind, _, card = name.partition(":")
    return card_topics()[card] if kind == "concept" else catalogue.entry(kind).topic


class _Pool:
    """What a WHAT list offers: its codes, and a stream each of calculations and of cards."""

    def __init__(self, what: Sequence[str], draws: Draws, style: Style | None) -> None:
        self._draws, self._style = draws, style
        self._named: list[str] = []
        self._used: set[str] = set()
        supplied: list[str] = []
        for item in what:
            names = [in_style(name, style) if ":" in name else name for name in expand([item])]
            is_group = item.strip().lower() in (*catalogue.topics(), "concepts") or len(names) != 1
            (supplied if is_group else self._named).extend(names)
        supplied = [name for name in dict.fromkeys(supplied if what else expand([])) if name not in self._named]
        self.codes = [question(name) for name in dict.fromkeys(self._named) if ":" in name]
        self._used.update(in_style(str(q.code), "steps") for q in self.codes)
        self.named_types = [name for name in self._named if ":" not in name]
        self._types = self._spread([name for name in supplied if ":" not in name])
        self._cards = self._spread([name for name in supplied if ":" in name])
        topics = len({topic_of(name) for name in supplied})
        named = len(self.codes) + len(self.named_types)
        self.usual_count = max(USUAL_COUNT, named + topics) if topics else named
        self.has_types = bool(self.named_types or self._types)
        self.has_cards = bool(self._cards)

    def _spread(self, names: list[str]) -> list[str]:
        """The names in a drawn order that visits every topic before it returns to any."""
        by_topic: dict[str, list[str]] = {}
        for name in self._draws.shuffled(names):
            by_topic.setdefault(topic_of(name), []).append(name)
        groups = list(self._draws.shuffled(sorted(by_topic)))
        longest = max(map(len, by_topic.values()), default=0)
        return [by_topic[topic][turn] for turn in range(longest) for topic in groups if turn < len(by_topic[topic])]

    def calculations(self) -> Iterator[Question]:
        """Endless, unless only codes and cards were asked for."""
        for name in cycle(self.named_types + self._types):
            while (code := f"{name}:{self._draws.integer(1, 99_999)}") in self._used:
                pass
            self._used.add(code)
            yield question(code, style=self._style)

    def cards(self) -> Iterator[Question]:
        return map(question, self._cards)

    def position(self, q: Question) -> tuple[int, int]:
        for name in (q.code, q.type):
            if name in self._named:
                return 0, self._named.index(name)
        return (2, 0) if q.type == "concept" else (1, catalogue.type_names().index(q.type))


def _by_count(pool: _Pool, count: int) -> list[Question]:
    room = count - len(pool.codes)
    spare = max(0, room - len(pool.named_types))
    cards = list(islice(pool.cards(), min(spare, count // QUESTIONS_A_CARD) if pool.has_types else room))
    chosen = [*pool.codes, *islice(pool.calculations(), room - len(cards)), *cards]
    if len(chosen) < count:
        raise InputError(
            f"That gives only {len(chosen)} of the {count} questions asked for. Add a type or a topic, or lower -n."
        )
    return chosen


def _by_marks(pool: _Pool, marks: float) -> list[Question]:
    chosen = list(pool.codes)
    for_calculations = marks * (1 - CARD_SHARE / 2) if pool.has_cards else marks
    too_long = _fill(chosen, pool.calculations(), for_calculations, enough=marks * CARD_SHARE / 2 * pool.has_cards)
    if too_long and not chosen:
        chosen.append(min(too_long, key=lambda q: q.marks))
    too_long = _fill(chosen, pool.cards(), marks, enough=0, misfits=4 * MISFITS)
    return chosen or [min(too_long, key=lambda q: q.marks)]


def _fill(
    chosen: list[Question], offered: Iterator[Question], marks: float, enough: float, misfits: int = MISFITS
) -> list[Question]:
    """Add questions until `chosen` is within `enough` of `marks`. Returns those passed over as too long."""
    too_long: list[Question] = []
    left = marks - sum(q.marks for q in chosen)
    while (left > enough or not chosen) and len(too_long) < misfits and (q := next(offered, None)):
        if q.marks <= left:
            chosen.append(q)
            left -= q.marks
        else:
            too_long.append(q)
    return too_long
