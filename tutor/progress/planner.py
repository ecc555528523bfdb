"""What to practise next: what is due, then what is weak, then what is new.

With an exam date, the day's share of what is left to reach and revise goes before all of those.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from tutor.progress.memory import Memory, is_card
from tutor.progress.pace import Deadline

Reason = Literal["due", "weak", "new", "revision"]
_URGENCY: tuple[Reason, ...] = ("due", "weak", "new", "revision")

REST = 8
"""How many questions pass before a sitting returns to an item, if there is anything else to ask."""
REVISITS_BEFORE_NEW = 2
"""After this many revisits in a row something new goes first, so that a backlog cannot hide the syllabus."""


WHY = {"due": "which is due", "weak": "which needs more work", "new": "which is new", "revision": "to keep it fresh"}
"""Each reason, to follow an item's title."""


@dataclass(frozen=True)
class Pick:
    item: str
    reason: Reason
    keeps_pace: bool = False


class Planner:
    """Chooses the items of one sitting. Calculations and cards take turns, and so do topics.

    `topics` gives the topic of each item on offer, in teaching order.
    """

    def __init__(self, topics: Mapping[str, str], deadline: Deadline | None = None) -> None:
        self._topics, self._deadline = topics, deadline
        self._when_picked: Memory | None = None
        self._picks: list[Pick] = []
        self._calculations = [item for item in topics if not is_card(item)]
        self._cards = [item for item in topics if is_card(item)]

    def pick(self, memories: Mapping[str, Memory], now: float) -> Pick:
        """The next item. `memories` has the latest last."""
        pick = self._to_keep_pace(self._deadline, memories, now) if self._deadline else None
        pick = pick or self._as_usual(self._deadline.capped(memories, now) if self._deadline else memories, now)
        self._picks.append(pick)
        self._when_picked = memories.get(pick.item)
        return pick

    def _to_keep_pace(self, deadline: Deadline, memories: Mapping[str, Memory], now: float) -> Pick | None:
        """What is new and then what is stalest, from whichever of calculations and cards is the further behind."""
        if not deadline.pace(memories, now).today:
            return None
        asked = Counter(pick.item for pick in self._picks)
        last = self._picks[-1].item if self._picks else None
        owed = {item: count for item, count in deadline.owed_today(memories, now).items() if item in self._topics}
        if last in owed and memories.get(last) == self._when_picked:  # a drill chooses one question ahead
            owed[last] -= 1
        unreached = {item for item in owed if item not in memories or memories[item].last_review is None}
        new = {item for item in unreached if not asked[item]}
        stale = [item for item in owed if owed[item] and asked[item] < 2 and (item not in unreached or item == last)]
        stale.sort(key=lambda item: (asked[item], memories[item].last_seen if item in memories else now))
        if not (wanted := new or set(stale)):
            return None
        lanes = ([item for item in lane if item in deadline.items] for lane in (self._calculations, self._cards))
        lane = max(lanes, key=lambda lane: len(wanted.intersection(lane)) / (len(lane) or 1))
        queue = self._new(new.intersection(lane), memories) or [item for item in stale if item in lane]
        item = self._on_another_topic([item for item in queue if asked[item] == asked[queue[0]]], last)
        return Pick(item, "revision" if not new else "due" if item in memories else "new", keeps_pace=True)

    def _as_usual(self, memories: Mapping[str, Memory], now: float) -> Pick:
        lanes = [lane for lane in (self._calculations, self._cards) if lane]
        if self._picks and len(lanes) == 2:
            lanes = [self._calculations if is_card(self._picks[-1].item) else self._cards]
        picks = [self._best(lane, memories, now) for lane in lanes]
        return min(picks, key=lambda pick: _URGENCY.index(pick.reason))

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
        order: Sequence[Reason] = ("new", *_URGENCY) if revisits == REVISITS_BEFORE_NEW else _URGENCY
        for reason in order:
            if queue := queues[reason]:
                return Pick(self._on_another_topic(queue, history[-1] if history else None), reason)
        last_asked = {item: position for position, item in enumerate(history)}
        return Pick(min(lane, key=last_asked.__getitem__), "revision")

    def _on_another_topic(self, queue: Sequence[str], last: str | None) -> str:
        return next((item for item in queue if not last or self._topics[item] != self._topics[last]), queue[0])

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
