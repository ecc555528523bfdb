"""Marking answers that are given on the command line."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from solutions.blocks import Items, literal
from solutions.errors import InputError
from tutor.marking.grading import Marker, grade
from tutor.marking.mark import Mark
from tutor.marking.marked_script import verdict_line
from tutor.questions import Part, Question
from tutor.questions.marks import out_of
from tutor.rendering.plain import plain_text
from tutor.terminal.feedback import show_reading, show_unreadable, style_of
from tutor.terminal.screen import Screen

FORMAT = 1


@dataclass(frozen=True)
class Checked:
    part: Part
    label: str | None
    """None for a step of the working that the question does not ask for."""
    answer: str
    mark: Mark | None
    """None for a written answer."""


def checked(q: Question, arguments: Sequence[str]) -> list[Checked]:
    """Mark each PART=ANSWER, with follow-through among them."""
    given: dict[str, tuple[Part, str]] = {}
    for argument in arguments:
        name, equals, answer = argument.replace("＝", "=").partition("=")
        if not equals:
            raise InputError(
                f"{argument[:40]!r} is not PART=ANSWER. Write a=1.87, with quotes round an answer that has spaces."
            )
        part = q.part(name.strip())
        if part.id in given:
            raise InputError(f"Part {name} is answered twice. Give each part once.")
        given[part.id] = part, answer
    marks = grade(q, {name: answer for name, (_, answer) in given.items()})
    labels = {part.id: part.label for part in q.parts}
    order = [name for name in (*labels, *(name for name in given if name not in labels)) if name in given]
    return [Checked(given[name][0], labels.get(name), given[name][1], marks.get(name)) for name in order]


def checked_json(q: Question, results: Sequence[Checked]) -> dict[str, Any]:
    score, marks = _total(results)
    return {"format": FORMAT, "code": q.code, "score": score, "out_of": marks, "parts": list(map(_json, results))}


def _json(result: Checked) -> dict[str, Any]:
    mark = result.mark
    return {
        "id": result.part.id,
        "label": result.label,
        "answer": result.answer,
        "verdict": mark.verdict if mark else "unmarked",
        "score": mark.score if mark else None,
        "out_of": result.part.marks,
        "mistake": mark.mistake if mark else None,
        "feedback": plain_text(mark.feedback) if mark else "",
        "read_as": mark.read_as if mark else "",
        "position": mark.position if mark else None,
    }


def show_checked(screen: Screen, q: Question, results: Sequence[Checked]) -> None:
    marker, answers = Marker(q), {result.part.id: result.answer for result in results}
    for result in results:
        part, mark, name = result.part, result.mark, f"({result.label or literal(result.part.id)})"
        if mark is None:
            screen.say(f"{name} Mark a {part.takes.thing} yourself, against these points:", "note")
            screen.show([Items(marker.points(part, answers))])
        elif mark.verdict == "unreadable":
            screen.say(f"{name} Could not be read.", "note")
            show_unreadable(screen, result.answer, mark.feedback, mark.position, part.takes.example)
        else:
            screen.say(f"{name} {verdict_line(part, result.answer, mark)}", style_of(mark))
            show_reading(screen, mark.read_as)
    screen.say(f"Total: {out_of(*_total(results))}.", "title")
    screen.say(f"For the working: tutor show {q.code} --solution", "dim")


def _total(results: Sequence[Checked]) -> tuple[float, float]:
    marks = [result.mark for result in results if result.mark]
    return sum(mark.score for mark in marks), sum(mark.out_of for mark in marks)
