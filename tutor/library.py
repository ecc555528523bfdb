"""Questions as a program gets them: with what marking knows of each part, which `tutor.questions` does not."""

from collections.abc import Mapping
from typing import Any

from problem_bank.catalogue import Style
from tutor import questions
from tutor.marking.scheme import scheme_of


class Part(questions.Part):
    @property
    def mistakes(self) -> dict[str, str]:
        """Each mistake that marking would report here, with the answer that it gives."""
        return {name: mistake.typed for name, mistake in scheme_of(self).mistakes.items()}


class Question(questions.Question):
    part_class = Part
    parts: list[Part]  # type: ignore[assignment]


def question(code: str, data: Mapping[str, Any] | None = None, *, style: Style | None = None) -> Question:
    """The question with a code such as `log-rank:42` or `log-rank:42:exam`, or that of a type on the given data."""
    q = questions.question(code, data, style=style)
    return Question(q.code, q.type_label, q.sheet)
