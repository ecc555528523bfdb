"""Where a student stands, as plain JSON data. docs/students.md gives the shape."""

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from typing import Any

from tutor.progress.memory import Memory, is_card
from tutor.progress.planner import Planner
from tutor.progress.record import ANSWER_COLUMNS, Progress

FORMAT = 1
CARD_WEIGHT = 0.25
"""The share of a topic's mastery that comes from its cards."""


def summary(progress: Progress, syllabus: Mapping[str, str], topics: Mapping[str, str]) -> dict[str, Any]:
    """`syllabus` gives each item's topic, and `topics` each topic's title. Remedies are marked-up text."""
    now, memories = progress.clock(), progress.memories()
    current = [memory for memory in memories.values() if memory.item in syllabus]
    upcoming = min((memory.due for memory in current if memory.due > now), default=None)
    pick = Planner(syllabus).pick(memories, now)
    exams = progress.database.read("SELECT started, score, out_of FROM exams WHERE state = 'marked' ORDER BY started")
    return {
        "format": FORMAT,
        **_totals(list(memories.values())),
        "topics": [
            {"topic": topic, "title": title, **_topic([i for i in syllabus if syllabus[i] == topic], memories, now)}
            for topic, title in topics.items()
        ],
        "items": [_item(memory) for memory in memories.values()],
        "due": [memory.item for memory in sorted(current, key=lambda m: m.due) if memory.due <= now],
        "next_due": None if upcoming is None else timestamp(upcoming),
        "weak": [memory.item for memory in sorted(current, key=lambda m: m.mastery) if memory.weak],
        "mistakes": [
            {"item": m.item, "name": m.name, "times": m.times, "put_right": not m.outstanding, "remedy": m.remedy}
            for m in progress.mistakes()
        ],
        "exams": [{"started": timestamp(when), "score": round(score, 2), "out_of": of} for when, score, of in exams],
        "next": {"item": pick.item, "reason": pick.reason},
    }


def answer_rows(progress: Progress) -> list[Sequence[Any]]:
    """Every try as a row of a spreadsheet, under a header."""
    rows: list[Any] = progress.answers()
    return [ANSWER_COLUMNS, *((timestamp(when), *rest) for when, *rest in rows)]


def timestamp(seconds: float) -> str:
    return datetime.fromtimestamp(seconds, UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def _totals(memories: Sequence[Memory]) -> dict[str, float]:
    names = ("questions", "answers", "score", "out_of")
    return {name: round(sum(getattr(memory, name) for memory in memories), 2) for name in names}


def _topic(items: Sequence[str], memories: Mapping[str, Memory], now: float) -> dict[str, Any]:
    """Mastery is over the whole topic, so what has not been tried counts as nothing."""
    types, cards = [i for i in items if not is_card(i)], [i for i in items if is_card(i)]
    shares = [(weight, group) for weight, group in ((1 - CARD_WEIGHT, types), (CARD_WEIGHT, cards)) if group]
    earned = sum(
        weight * memories[item].mastery / len(group) for weight, group in shares for item in group if item in memories
    )
    tried = [memories[item] for item in items if item in memories]
    return {
        "mastery": round(earned / (sum(weight for weight, _ in shares) or 1), 3),
        "types": len(types),
        "types_tried": sum(item in memories for item in types),
        "cards": len(cards),
        "cards_tried": sum(item in memories for item in cards),
        "due": sum(memory.due <= now for memory in tried),
        **_totals(tried),
    }


def _item(memory: Memory) -> dict[str, Any]:
    return {
        "item": memory.item,
        "topic": memory.topic,
        "mastery": round(memory.mastery, 3),
        **_totals([memory]),
        "last_seen": timestamp(memory.last_seen),
        "due": timestamp(memory.due),
    }
