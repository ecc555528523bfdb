"""A student's course and pace, as they read them."""

from collections.abc import Mapping
from datetime import date, timedelta
from typing import Any

from problem_bank import catalogue
from solutions.blocks import Block, Heading, Items, Text
from solutions.working.display import counted, listed
from tutor.progress.course import Course, built_in
from tutor.progress.exam_date import written
from tutor.progress.memory import is_card
from tutor.progress.pace import REVISION_DAYS, Pace
from tutor.progress.syllabus import whole_syllabus


def course_blocks(course: Mapping[str, Any]) -> list[Block]:
    """From `course_summary`."""
    blocks: list[Block] = [
        Heading("Your course"),
        Text(f"{course['title']}: {_size(course['types'], course['cards'])}."),
    ]
    if not course["pace"]:
        return [*blocks, Text("No exam date is set. To be paced for one, run tutor course --exam-date DATE.")]
    return [*blocks, *map(Text, _pace(Pace(**course["pace"]), date.fromisoformat(course["exam_date"])))]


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
    return _today(pace) if pace.status in ("on-pace", "behind", "too-much") else ""


def _pace(pace: Pace, day: date) -> list[str]:
    when = f"{day:%A} {written(day)}"
    if pace.status == "past":
        return [f"Your exam was on {when}. Set the next with tutor course --exam-date DATE, or give none as the date."]
    if pace.status == "exam-day":
        return ["Your exam is today. Good luck! If you have a few minutes, look over your mistakes, not new work."]
    exam = f"Your exam is on {when}, {'tomorrow' if pace.days_left == 1 else 'in ' + counted(pace.days_left, 'day')}."
    if pace.status == "ready":
        return [f"{exam} You are on pace: everything is reached and revised. Keep to what is due, and sit a mock."]
    verdict = "You are on pace."
    if pace.status == "too-much":
        verdict = "You are not on pace: there is too much left. Run tutor course with the topics that matter most."
    elif pace.behind:
        verdict = f"You are behind pace by {counted(pace.behind, 'question')}."
    left = f"Types and cards left: {pace.to_reach} to reach and {pace.to_revise} to revise."
    return [f"{exam} {verdict}", " ".join([left, *_load(pace, day)]), _today(pace)]


def _load(pace: Pace, day: date) -> list[str]:
    sentences = []
    if pace.per_day:
        sentences.append(f"That takes {counted(pace.per_day, 'question')} a day, {_about(pace.minutes_per_day)}.")
    if pace.days_left > REVISION_DAYS:
        begins, rate = written(day - timedelta(REVISION_DAYS)), counted(pace.per_day_in_revision, "question")
        sentences.append(f"Revision begins on {begins}, at {rate} a day.")
    return sentences


def _today(pace: Pace) -> str:
    if not pace.today:
        return "Today needs no more to keep pace. Any further practice goes to what is due or weak."
    return f"Today needs {counted(pace.today, 'more question')} to keep pace: tutor drill -n {pace.today}"


def _about(minutes: int) -> str:
    if minutes < 90:
        return f"about {counted(minutes if minutes < 10 else 5 * round(minutes / 5), 'minute')}"
    return f"about {counted(round(minutes / 30) / 2, 'hour')}"


def _size(types: int, cards: int) -> str:
    return listed([counted(count, noun) for count, noun in ((types, "type"), (cards, "card")) if count])
