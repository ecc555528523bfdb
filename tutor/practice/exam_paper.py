"""A mock exam and the student's answers so far, saved at every change so that it can be resumed."""

import json
import os
import sqlite3
from collections.abc import Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple

from problem_bank.catalogue import Style
from solutions.blocks import Text, literal
from solutions.errors import InputError
from tutor.marking.grading import grade
from tutor.marking.mark import Mark
from tutor.marking.marked_script import MarkedQuestion
from tutor.practice.mock_items import mock_items
from tutor.progress.attempts import answer_of, attempt_at
from tutor.progress.course import stored_course
from tutor.progress.database import Change
from tutor.progress.record import Answer, Progress
from tutor.questions import Part, Question, question
from tutor.sets.dealing.selection import MINUTES_A_MARK, balanced_items
from tutor.sets.dealing.specs import Item

USUAL_MINUTES, MOST_MINUTES = 60, 600

Place = tuple[int, str]
"""A question's number, from 1, and a part's id."""
State = Literal["sitting", "handed-in", "marked", "abandoned"]
_UNFINISHED = "state IN ('sitting', 'handed-in')"
_RESUMABLE = f"{_UNFINISHED} AND request = coalesce(?, request)"


class Outline(NamedTuple):
    id: str
    state: State
    title: str
    minutes_left: float


@dataclass
class Exam:
    progress: Progress
    title: str
    minutes: float
    items: Sequence[Item]
    id: str = field(default_factory=lambda: os.urandom(8).hex())
    state: State = "sitting"
    seconds_used: float = 0
    position: int = 0
    """Which of `parts` the student is at."""
    answers: dict[Place, str] = field(default_factory=dict)
    self_marks: dict[Place, float] = field(default_factory=dict)

    @cached_property
    def questions(self) -> list[Question]:
        return [_as_set(item) for item in self.items]

    @property
    def parts(self) -> list[tuple[int, Part]]:
        return [(number, part) for number, q in enumerate(self.questions, 1) for part in q.parts]

    def begin(self, request: str | None) -> None:
        """Store the paper, in place of those that `unfinished_exam` would have resumed for this request."""
        paper = {"title": self.title, "minutes": self.minutes, "questions": list(map(_stored, self.items))}
        row = (self.id, self.progress.clock(), request or "", json.dumps(paper))

        def change(connection: sqlite3.Connection) -> None:
            connection.execute(f"UPDATE exams SET state = 'abandoned' WHERE {_RESUMABLE}", (request,))
            connection.execute("INSERT INTO exams VALUES (?, ?, ?, ?, 'sitting', 0, 0, NULL, NULL)", row)

        self.progress.database.write(change)

    def save(self, place: Place | None = None) -> None:
        """Commit the clock and the position, with the answer at `place`."""
        status = (self.state, self.seconds_used, self.position, self.id)
        answer = place and (self.id, *place, self.answers.get(place, ""), self.self_marks.get(place))

        def change(connection: sqlite3.Connection) -> None:
            connection.execute(
                f"UPDATE exams SET state = ?, seconds_used = ?, position = ? WHERE id = ? AND {_UNFINISHED}", status
            )
            if answer:
                connection.execute("INSERT OR REPLACE INTO exam_answers VALUES (?, ?, ?, ?, ?)", answer)

        self.progress.database.write(change)

    def refresh(self) -> None:
        """Take in what has been stored, since the same paper may be open elsewhere."""
        database = self.progress.database
        if not database.saved:
            return
        for (state,) in database.read("SELECT state FROM exams WHERE id = ?", self.id):
            self.state = state
        answers = "SELECT question, part, answer, self_mark FROM exam_answers WHERE exam = ?"
        for number, part, answer, self_mark in database.read(answers, self.id):
            self.answers[number, part] = answer
            if self_mark is not None:
                self.self_marks[number, part] = self_mark

    def answers_to(self, number: int) -> dict[str, str]:
        return {part: text for (of, part), text in self.answers.items() if of == number and text}

    def script(self) -> list[MarkedQuestion]:
        """The answers, marked with follow-through."""
        return [self._marked(number, q) for number, q in enumerate(self.questions, 1)]

    def close(self, script: Sequence[MarkedQuestion]) -> None:
        """Add the marked script to the student's progress, once and all together."""
        changes = [change for marked in script for change in self._recordings(marked)]
        totals = (sum(marked.score for marked in script), sum(q.marks for q in self.questions), self.id)

        def change(connection: sqlite3.Connection) -> None:
            closing = "UPDATE exams SET state = 'marked', score = ?, out_of = ? WHERE id = ? AND state != 'marked'"
            if connection.execute(closing, totals).rowcount:
                for each in changes:
                    each(connection)

        self.state = "marked"
        self.progress.database.write(change)

    def _marked(self, number: int, q: Question) -> MarkedQuestion:
        answers = self.answers_to(number)
        marks = dict(grade(q, answers))
        for part in q.parts:
            if (score := self.self_marks.get((number, part.id))) is not None:
                marks[part.id] = Mark.awarded(score, part.marks, "Self-marked.")
        return MarkedQuestion(q, answers, marks)

    def _recordings(self, marked: MarkedQuestion) -> list[Change]:
        """A question that was never begun says nothing of what the student knows, so it is left out."""
        if not marked.answers:
            return []
        attempt, changes = attempt_at(marked.question, "exam"), []
        attempt.whole = len(marked.question.parts) == len(marked.question.sheet.asks)
        for part in marked.question.parts:
            answer = Answer(part.id, "", "skipped", 0, part.marks)
            if part.id in marked.answers and (mark := marked.marks.get(part.id)):
                answer = answer_of(part, marked.answers[part.id], mark, mark.score)
            changes.append(self.progress.recording(attempt, answer))
        return [*changes, self.progress.finishing(attempt)]


def set_exam(
    progress: Progress,
    what: Sequence[str],
    minutes: float | None,
    paper: str | None,
    seed: int | None,
    style: Style | None = None,
) -> Exam:
    """From a paper file, or else from topics, types and codes.

    With no seed, code or paper the choice is free: it keeps to the student's course, and prefers the exam style.
    """
    drawn = int.from_bytes(os.urandom(4)) if seed is None else seed
    if paper is not None:
        from tutor.sets.paper_files.reader import read_paper

        described = read_paper(paper)
        return Exam(progress, described.title, minutes or described.minutes, described.items(drawn, style))
    marks = (minutes or USUAL_MINUTES) / MINUTES_A_MARK
    if seed is None and not any(":" in name for name in what):
        items = mock_items(what, stored_course(progress), marks, drawn, style)
    else:
        items = balanced_items(what, marks=marks, seed=drawn, style=style)
    # Codes or a few cards may make a paper far from the usual length, and then the time follows the marks.
    fitting = MINUTES_A_MARK * sum(item.question.marks for item in items)
    usual = USUAL_MINUTES if 0.8 <= fitting / USUAL_MINUTES <= 1 else max(1, round(fitting))
    return Exam(progress, "Mock exam", minutes or usual, items)


def unfinished_exam(progress: Progress, request: str | None) -> Exam | None:
    """The latest unfinished exam that was asked for in these words, or with None the latest of any."""
    return _latest(progress, _RESUMABLE, request)


def last_marked_exam(progress: Progress) -> Exam | None:
    return _latest(progress, "state = ?", "marked")


def stored_exam(progress: Progress, name: str) -> Exam | None:
    return _latest(progress, "id = ?", name)


def exam_outlines(progress: Progress) -> list[Outline]:
    """The latest unfinished exam and the latest marked one, of those that there are. No question is drawn."""
    query = "SELECT id, state, seconds_used, paper FROM exams WHERE {} ORDER BY rowid DESC LIMIT 1"
    rows = [row for where in (_UNFINISHED, "state = 'marked'") for row in progress.database.read(query.format(where))]
    outlines = []
    for name, state, seconds_used, stored in rows:
        with suppress(ValueError, KeyError):
            paper = json.loads(stored)
            outlines.append(Outline(name, state, paper["title"], max(0, paper["minutes"] - seconds_used / 60)))
    return outlines


def _latest(progress: Progress, condition: str, value: str | None) -> Exam | None:
    query = f"SELECT id, paper, state, seconds_used, position FROM exams WHERE {condition} ORDER BY rowid DESC LIMIT 1"
    for name, stored, state, seconds_used, position in progress.database.read(query, value):
        try:
            paper = json.loads(stored)
            items = [_restored(entry) for entry in paper["questions"]]
        except (ValueError, KeyError):
            raise InputError("Your stored mock exam cannot be set again. Start another: tutor exam --new") from None
        exam = Exam(progress, paper["title"], paper["minutes"], items, name, state, seconds_used, position)
        exam.refresh()
        return exam
    return None


def _as_set(item: Item) -> Question:
    """The question under the lecturer's own heading and opening, if the paper has them."""
    q = copy(item.question)
    q.title = literal(item.title) or q.title
    q.stem = [Text(item.intro), *q.stem] if item.intro else q.stem
    return q


def _stored(item: Item) -> dict[str, Any]:
    q = item.question
    parts = {part.id: part.marks for part in q.parts}
    asked = {"code": q.code, "type": q.type, "style": q.style, "data": q.data, "parts": parts}
    return {**asked, "title": item.title, "intro": item.intro}


def _restored(entry: dict[str, Any]) -> Item:
    """From the data, so that the paper stays the same even if a later release rewords a card."""
    q = question(entry["type"], data=entry["data"], style=entry.get("style"))
    q.code = entry["code"]
    if [(part.id, part.marks) for part in q.parts] != list(entry["parts"].items()):
        q = q.select(entry["parts"])
    return Item(q, varies=False, title=entry["title"], intro=entry["intro"])
