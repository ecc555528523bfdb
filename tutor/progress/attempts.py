"""Questions and marks, in the terms in which progress stores them."""

from tutor.marking.mark import Mark
from tutor.marking.scheme import scheme_of
from tutor.progress.memory import CARD_PREFIX
from tutor.progress.record import Answer, Attempt
from tutor.questions import Part, Question


def attempt_at(q: Question, mode: str) -> Attempt:
    item = CARD_PREFIX + q.data["name"] if q.type == "concept" else q.type
    return Attempt(item, q.topic, q.code, q.marks, mode)


def answer_of(part: Part, text: str, mark: Mark, score: float, hints: int = 0) -> Answer:
    verdict = "self-marked" if part.takes.by_hand else mark.verdict
    remedy = (scheme_of(part).explanation(mark.mistake) or mark.feedback) if mark.mistake else ""
    return Answer(part.id, text, verdict, score, part.marks, hints, mark.mistake, remedy)
