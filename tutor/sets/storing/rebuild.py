"""Questions made again from what set.json holds, and checked against its model answers."""

from collections.abc import Mapping
from dataclasses import dataclass

from solutions.errors import InputError
from tutor.questions import Part, Question
from tutor.questions.kinds import unlabelled
from tutor.sets.storing.record import Paper, QuestionRecord


@dataclass(frozen=True)
class Rebuilt:
    number: int
    record: QuestionRecord
    question: Question
    disputes: Mapping[str, str]
    """By part id, a plain sentence wherever the stored answer is not the one that is worked out now."""


def rebuilt(paper: Paper) -> list[Rebuilt]:
    return [_rebuilt(record, number, paper.id) for number, record in enumerate(paper.questions, 1)]


def dispute_notes(paper: Paper, questions: list[Rebuilt]) -> list[str]:
    return [
        f"Paper {paper.id}, {q.number}({q.question.part(part_id).label}): {dispute}"
        for q in questions
        for part_id, dispute in q.disputes.items()
    ]


def _rebuilt(record: QuestionRecord, number: int, paper_id: str) -> Rebuilt:
    try:
        q = record.whole().select({part.id: part.marks for part in record.parts})
    except InputError as error:
        raise InputError(
            f"set.json, paper {paper_id}, question {number} cannot be rebuilt: {str(error).splitlines()[0]}\n"
            "Restore set.json from a copy, or use the release that wrote it."
        ) from None
    disputes = {
        stored.id: f"set.json has the answer {stored.answer}, but its data now gives {part.answer}."
        for stored in record.parts
        if _differs(part := q.part(stored.id), stored.answer)
    }
    return Rebuilt(number, record, q, disputes)


def _differs(part: Part, stored: str) -> bool:
    """Wording may change between releases: that of a scheme, and the names of a task's results."""
    if part.ask.results[1:]:
        return unlabelled(stored) != unlabelled(part.answer)
    return not part.takes.by_hand and stored != part.answer
