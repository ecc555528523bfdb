"""What to practise next: what is due, then what is weak, then what is new."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from tutor.progress.memory import Memory, is_card

Reason = Literal["due", "weak", "new", "revision"]
_URGENCY: tuple[Reason, ...] = ("due", "weak", "new", "revision")

REST = 8
"""How many questions pass before a sitting returns to an item, if there is anything else to ask."""
REVISITS_BEFORE_NEW = 2
"""After this many revisits in a row something new goes first, so that a backlog cannot hide the syllabus."""


@dataclass(frozen=True)
class Pick:
    item: str
    reason: Reason


class Planner:
    """Chooses the items of one sitting. Calculations and cards take turns, and so do topics.

    `topics` gives the topic of each item on offer, in teaching order.
    """

    def __init__(self, topics: Mapping[str, str]) -> None:
        self._topics = topics
        self._picks: list[Pick] = []
        self._calculations = [item for item in topics if not is_card(item)]
        self._cards = [item for item in topics if is_card(item)]

    def pick(self, memories: Mapping[str, Memory], now: float) -> Pick:
        """The next item. `memories` has the latest last."""
        lanes = [lane for lane in (self._calculations, self._cards) if lane]
        if self._picks and len(lanes) == 2:
            lanes = [self._calculations if is_card(self._picks[-1].item) else self._cards]
        picks = [self._best(lane, memories, now) for lane in lanes]
        self._picks.append(min(picks, key=lambda pick: _URGENCY.index(pick.reason)))
        return self._picks[-1]

    def _best(self, lane: Sequence[str], memories: Mapping[str, Memory], now: float) -> Pick:
        asked = [pick.item for pick in self._picks]
        members = set(lane)
        history = [item for item in (*(m for m in memories if m not in asked), *asked) if item in members]
        rested = [memories[item] for item in lane if item in memories and item not in asked[-REST:]]
        queues: dict[Reason, list[str]] = {
            "due": [m.item for m in sorted(rested, key=_weakest) if m.due <= now and m.item not in asked],
            "weak": [m.item for m in sorted(rested, key=lambda m: m.last_seen) if m.weak],
            "new": self._new(members.difference(history), memories),
            "revision": [m.item for m in sorted(rested, key=lambda m: m.due) if m.item not in asked],
        }
        latest = history[-REVISITS_BEFORE_NEW:]
        revisits = sum(self._was_revisit(item, memories) for item in latest)
        last_topic = self._topics[history[-1]] if history else None
        order: Sequence[Reason] = ("new", *_URGENCY) if revisits == REVISITS_BEFORE_NEW else _URGENCY
        for reason in order:
            if queue := queues[reason]:
                return Pick(next((item for item in queue if self._topics[item] != last_topic), queue[0]), reason)
        last_asked = {item: position for position, item in enumerate(history)}
        return Pick(min(lane, key=last_asked.__getitem__), "revision")

    def _was_revisit(self, item: str, memories: Mapping[str, Memory]) -> bool:
        reasons = [pick.reason for pick in self._picks if pick.item == item]
        return reasons[-1] != "new" if reasons else memories[item].questions > 1

    def _new(self, unseen: set[str], memories: Mapping[str, Memory]) -> list[str]:
        """Calculations in teaching order. Cards keep pace with them, spread evenly over the topics begun."""
        items = [item for item in self._topics if item in unseen]
        if not items or not is_card(items[0]):
            return items
        tried = {*memories, *(pick.item for pick in self._picks)}
        begun = {self._topics[item] for item in self._calculations if item in tried}
        cards_tried = Counter(self._topics[item] for item in self._cards if item in tried)
        return sorted(items, key=lambda item: (self._topics[item] not in begun, cards_tried[self._topics[item]]))


def _weakest(memory: Memory) -> tuple[bool, float]:
    """Weak items first, and within each kind the longest overdue."""
    return not memory.weak, memory.due
