"""The summary of progress, as a student reads it."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from solutions.blocks import Block, Heading, Items, Output, Text, literal
from solutions.working.display import counted, listed
from tutor.progress.memory import is_card
from tutor.progress.planner import WHY
from tutor.progress.stats import mistakes_in_course
from tutor.progress.syllabus import title_of
from tutor.questions.marks import out_of
from tutor.terminal.course_view import course_blocks

MOST_LISTED = 5


def stats_blocks(stats: Mapping[str, Any], width: int, bar: str) -> list[Block]:
    """`bar` holds the characters of a bar's filled and empty parts."""
    course = course_blocks(stats["course"]) if stats["course"] else []
    if not stats["answers"]:
        return [*course, Text("No answers yet. Run tutor to start practising, and your progress will show here.")]
    marks = out_of(stats["score"], stats["out_of"])
    blocks: list[Block] = [
        *course,
        Heading("Mastery by topic"),
        Output(_bars(stats["topics"], width, bar)),
        Text(f"{counted(stats['questions'], 'question')} so far, earning {marks}. What is untried counts as 0%."),
    ]
    if exams := stats["exams"][-MOST_LISTED:]:
        shares = ", ".join(f"{exam['score'] / exam['out_of']:.0%}" for exam in exams)
        blocks.append(Text(f"Mock exams, the latest last: {shares}."))
    studied = [item["item"] for item in stats["items"] if item["in_course"]]
    if styles := _styles({name: style for name, style in stats["styles"].items() if name in studied}):
        blocks += [Heading("From steps to exam"), *styles]
    blocks += [Heading("Due for revision"), Text(_due(stats["due"], stats["next_due"]))]
    if mistakes := mistakes_in_course(stats):
        blocks += [Heading("Your most frequent mistakes"), Items(list(map(_mistake, mistakes[:MOST_LISTED])))]
    return [*blocks, Heading("What to do next"), Items(_advice(stats, mistakes))]


def _styles(tried: Mapping[str, str]) -> list[Block]:
    headings = {"exam": "Mastered, and now asked in the exam style", "steps": "Still in steps"}
    groups = {heading: [name for name in tried if tried[name] == style] for style, heading in headings.items()}
    return [Text(f"{heading}: {listed(names)}.") for heading, names in groups.items() if names]


def _bars(topics: Sequence[Mapping[str, Any]], width: int, bar: str) -> str:
    name_width = max(len(topic["topic"]) for topic in topics)
    length = max(5, min(25, width - name_width - 38))
    lines = []
    for topic in topics:
        filled = round(topic["mastery"] * length)
        tried = (
            f"{topic['types_tried']:>2}/{topic['types']:<2} types {topic['cards_tried']:>2}/{topic['cards']:<2} cards"
        )
        drawn = bar[0] * filled + bar[1] * (length - filled)
        lines.append(f"{topic['topic']:<{name_width}}  {drawn} {topic['mastery']:>4.0%}  {tried}")
    return "\n".join(lines)


def _due(items: Sequence[str], upcoming: str | None) -> str:
    if not items:
        day = datetime.fromisoformat(upcoming).astimezone() if upcoming else None
        return "Nothing just now." + (f" The next is due on {day:%A} {day.day} {day:%B}." if day else "")
    types = [item for item in items if not is_card(item)]
    names = types[:MOST_LISTED]
    if len(types) > MOST_LISTED:
        names.append(counted(len(types) - MOST_LISTED, "more type"))
    if cards := len(items) - len(types):
        names.append(counted(cards, "card"))
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]])) + "."


def _mistake(mistake: Mapping[str, Any]) -> str:
    times = {1: "once", 2: "twice"}.get(mistake["times"], f"{mistake['times']} times")
    since = ", since put right" if mistake["put_right"] else ""
    return f"{literal(mistake['item'])} ({times}{since}): {mistake['remedy']}"


def _advice(stats: Mapping[str, Any], mistakes: Sequence[Mapping[str, Any]]) -> list[str]:
    advice = [f"Run tutor. It will start with “{title_of(stats['next']['item'])}”, {WHY[stats['next']['reason']]}."]
    if any(not mistake["put_right"] for mistake in mistakes):
        advice.append("Run tutor drill --mistakes to put those mistakes right.")
    if weak := [item for item in stats["weak"] if not is_card(item)]:
        advice.append(f"Run tutor drill {weak[0]} --guided to take your weakest type step by step.")
    if 2 * sum(topic["types_tried"] for topic in stats["topics"]) >= sum(topic["types"] for topic in stats["topics"]):
        advice.append("Run tutor exam to try a timed paper.")
    if not stats["course"]:
        advice.append("Run tutor course to keep to your own course and exam date.")
    return advice
