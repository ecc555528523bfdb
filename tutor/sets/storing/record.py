"""What set.json holds: everything needed to key and mark a set, with no appeal to its seeds."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from tutor.questions import Question, question
from tutor.sets.dealing.specs import Item
from tutor.sets.front import Front


@dataclass(frozen=True)
class PartRecord:
    id: str
    label: str
    kind: str
    marks: float
    answer: str
    choices: Sequence[str] = ()
    """The options in the order printed, which gives a letter its meaning."""


@dataclass(frozen=True)
class QuestionRecord:
    type: str
    data: dict[str, Any]
    parts: Sequence[PartRecord]
    varies: bool = False
    code: str = ""
    title: str = ""
    intro: str = ""
    style: str = field(default="steps", metadata={"since": 3})

    @classmethod
    def of(cls, item: Item, *, assessed: bool) -> "QuestionRecord":
        q = item.question
        parts = [PartRecord(p.id, p.label, p.kind, p.marks, p.answer, list(p.choices)) for p in q.parts]
        code = "" if assessed else q.code or ""
        return cls(q.type, q.data, parts, item.varies, code, item.title, item.intro, q.style)

    def whole(self) -> Question:
        """The question with all its parts, made again from the data."""
        return question(self.type, data=self.data, style="exam" if self.style == "exam" else "steps")

    @property
    def marks(self) -> float:
        return sum(part.marks for part in self.parts)


@dataclass(frozen=True)
class Student:
    name: str = ""
    id: str = ""

    def __str__(self) -> str:
        return f"{self.name} ({self.id})" if self.name and self.id else self.name or self.id


@dataclass(frozen=True)
class Paper:
    id: str
    """What is printed on it and typed in the answers file: the student's id, or else a number."""
    file: str
    """The stem of its files' names."""
    student: Student
    questions: Sequence[QuestionRecord] = ()

    @property
    def marks(self) -> float:
        return sum(question.marks for question in self.questions)


@dataclass(frozen=True)
class PaperSet:
    front: Front
    format: str
    is_class: bool
    assessed: bool
    seed: str
    """An assessed set's secret. It serves only to draw papers, a late student's among them."""
    papers: Sequence[Paper]
    method_marks: bool = True
