"""Where a student stands, as plain JSON data. docs/students.md gives the shape."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from datetime import UTC, date, datetime, timedelta
from typing import Any

from problem_bank import catalogue
from problem_bank.catalogue import Style
from tutor.progress.course import Course, stored_course
from tutor.progress.memory import Memory, is_card
from tutor.progress.planner import Planner
from tutor.progress.record import ANSWER_COLUMNS, Progress
from tutor.progress.syllabus import whole_syllabus

FORMAT = 1
CARD_WEIGHT = 0.25
"""The share of a topic's mastery that comes from its cards."""


def summary(progress: Progress, syllabus: Mapping[str, str], topics: Mapping[str, str]) -> dict[str, Any]:
    """`syllabus` gives each item's topic, and `topics` each topic's title. Remedies are marked-up text.

    Mastery, and what is due, weak and next, keep to the student's course. The rest is the whole record.
    """
    now, memories, course = progress.clock(), progress.memories(), stored_course(progress)
    if course.names:
        syllabus = {item: topic for item, topic in syllabus.items() if item in course.items}
    pick = Planner(syllabus, course.deadline).pick(memories, now)
    memories = course.deadline.capped(memories, now) if course.deadline else memories
    styles = {item: standing.style for item, standing in progress.standings().items()}
    current = [memory for memory in memories.values() if memory.item in syllabus]
    upcoming = min((memory.due for memory in current if memory.due > now), default=None)
    exams = progress.database.read("SELECT started, score, out_of FROM exams WHERE state = 'marked' ORDER BY started")
    return {
        "format": FORMAT,
        **_totals(list(memories.values())),
        "topics": [
            {"topic": topic, "title": title, **_topic([i for i in syllabus if syllabus[i] == topic], memories, now)}
            for topic, title in topics.items()
            if topic in syllabus.values()
        ],
        "items": [_item(memory, styles, memory.item in syllabus) for memory in memories.values()],
        "due": [memory.item for memory in sorted(current, key=lambda m: m.due) if memory.due <= now],
        "next_due": None if upcoming is None else timestamp(upcoming),
        "weak": [memory.item for memory in sorted(current, key=lambda m: m.mastery) if memory.weak],
        "mistakes": [
            {"item": m.item, "name": m.name, "times": m.times, "put_right": not m.outstanding, "remedy": m.remedy}
            for m in progress.mistakes()
        ],
        "exams": [{"started": timestamp(when), "score": round(score, 2), "out_of": of} for when, score, of in exams],
        "next": {"item": pick.item, "reason": pick.reason},
        "styles": {item: styles.get(item, "steps") for item in syllabus if not is_card(item)},
        "course": course_summary(course, memories, now),
    }


def whole_summary(progress: Progress) -> dict[str, Any]:
    """`summary`, over the built-in syllabus."""
    return summary(progress, whole_syllabus(), {topic: catalogue.topic_title(topic) for topic in catalogue.topics()})


def mistakes_in_course(stats: Mapping[str, Any]) -> list[dict[str, Any]]:
    studied = {item["item"] for item in stats["items"] if item["in_course"]}
    return [mistake for mistake in stats["mistakes"] if mistake["item"] in studied]


def course_summary(course: Course, memories: Mapping[str, Memory], now: float) -> dict[str, Any] | None:
    """None if neither a course nor a date has been set."""
    if not (course.names or course.exam_date):
        return None
    pace = course.deadline and course.deadline.pace(memories, now)
    return {
        "names": list(course.names),
        "title": course.title,
        "types": sum(not is_card(item) for item in course.items),
        "cards": sum(map(is_card, course.items)),
        "exam_date": course.exam_date and course.exam_date.isoformat(),
        "pace": asdict(pace) if pace else None,
    }


def daily_parts(progress: Progress, days: int) -> dict[date, tuple[int, int]]:
    """For each of the last days, how many parts were tried, and how many of them were right at the first try."""
    today = date.fromtimestamp(progress.clock())
    counts = {today - timedelta(back): (0, 0) for back in reversed(range(days))}
    query = "SELECT time, score >= out_of FROM answers WHERE try = 1 AND time > ?"
    for when, was_right in progress.database.read(query, progress.clock() - 86_400 * (days + 1)):
        if (day := date.fromtimestamp(when)) in counts:
            counts[day] = counts[day][0] + 1, counts[day][1] + was_right
    return counts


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


def _item(memory: Memory, styles: Mapping[str, Style], in_course: bool) -> dict[str, Any]:
    return {
        "item": memory.item,
        "topic": memory.topic,
        "mastery": round(memory.mastery, 3),
        **_totals([memory]),
        "last_seen": timestamp(memory.last_seen),
        "due": timestamp(memory.due),
        "style": None if is_card(memory.item) else styles.get(memory.item, "steps"),
        "in_course": in_course,
    }
