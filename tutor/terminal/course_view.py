"""A student's course and pace, as they read them."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from problem_bank import catalogue
from solutions.blocks import Block, Heading, Items, Text
from solutions.working.display import counted, listed
from tutor.progress.course import Course, built_in
from tutor.progress.memory import is_card
from tutor.progress.pace import Pace
from tutor.progress.pace_in_words import Remedies, pace_in_words, today_in_words
from tutor.progress.syllabus import whole_syllabus

_REMEDIES = Remedies(
    "Set the next with tutor course --exam-date DATE, or give none as the date.",
    "Run tutor course with the topics that matter most.",
    ": tutor drill -n {}",
)


def course_blocks(course: Mapping[str, Any]) -> list[Block]:
    """From `course_summary`."""
    blocks: list[Block] = [
        Heading("Your course"),
        Text(f"{course['title']}: {_size(course['types'], course['cards'])}."),
    ]
    if not course["pace"]:
        return [*blocks, Text("No exam date is set. To be paced for one, run tutor course --exam-date DATE.")]
    return [
        *blocks,
        *map(Text, pace_in_words(Pace(**course["pace"]), date.fromisoformat(course["exam_date"]), _REMEDIES)),
    ]


def contents_blocks(course: Course) -> list[Block]:
    """What it holds of each topic."""
    syllabus, lines = whole_syllabus(), []
    for topic in catalogue.topics():
        types = [name for name in catalogue.type_names(topic) if name in course.items]
        cards = sum(is_card(item) and syllabus[item] == topic for item in course.items)
        held = ["every type"] if types == catalogue.type_names(topic) else types
        if held or cards:
            lines.append(f"{topic}: {listed([*held, *[counted(cards, 'card')] * bool(cards)])}")
    return [Heading("What it holds"), Items(lines)]


def choices_blocks() -> list[Block]:
    """For a student who has no course."""
    return [
        Text("You have not chosen a course, so you are asked about the whole syllabus. These are built in:"),
        Items([f"{name}: {course['about']}." for name, course in built_in().items()]),
        Text("Run tutor course NAME, or name your own topics and types from tutor list."),
        Text("Add --exam-date DATE to have everything reached and revised in time."),
    ]


def after_a_drill(pace: Pace) -> str:
    return today_in_words(pace, _REMEDIES) if pace.status in ("on-pace", "behind", "too-much") else ""


def _size(types: int, cards: int) -> str:
    return listed([counted(count, noun) for count, noun in ((types, "type"), (cards, "card")) if count])
