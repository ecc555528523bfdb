"""Exam practice for medical statistics. docs/python.md describes these names, which are the whole public API."""

from solutions.errors import DataError, InputError
from tutor.library import Part, Question, question
from tutor.marking.check import check_answer
from tutor.marking.grading import grade
from tutor.marking.mark import Mark
from tutor.questions import Solution, cards, question_types, solve

__all__ = [
    "DataError", "InputError", "Mark", "Part", "Question", "Solution", "cards", "check_answer", "grade", "question",
    "question_types", "solve",
]  # fmt: skip
