"""Marking one script, with follow-through. Whatever cannot be marked fairly is left for a person."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from solutions.blocks import literal
from tutor.classes.answers import Script
from tutor.classes.matching import Place
from tutor.classes.repairs import repair
from tutor.classes.review import Decision
from tutor.marking.grading import Marker, grade
from tutor.marking.mark import Mark
from tutor.marking.marked_script import MarkedQuestion
from tutor.questions import Part, Question
from tutor.rendering.plain import plain_text
from tutor.sets.storing.rebuild import Rebuilt, dispute_notes, rebuilt

ON_PAPER = "(on your script)"


@dataclass(frozen=True)
class PartResult:
    """What became of one part. It has a mark, or a reason for review, or else was not answered."""

    mark: Mark | None = None
    reason: str = ""
    model_answer: str = ""

    @property
    def score(self) -> float:
        return self.mark.score if self.mark else 0


@dataclass(frozen=True)
class Result:
    outcomes: Mapping[Place, PartResult]
    notes: Sequence[str]
    """Plain sentences on answers that were repaired, and on stored answers that are in dispute."""

    @property
    def total(self) -> float:
        return sum(outcome.score for outcome in self.outcomes.values())


def mark_script(
    script: Script, decisions: Mapping[Place, Decision], method_marks: bool
) -> tuple[Result, list[MarkedQuestion]]:
    questions = rebuilt(script.paper)
    outcomes: dict[Place, PartResult] = {}
    notes, marked = dispute_notes(script.paper, questions), []
    for q in questions:
        entered = {part: answers for (number, part), answers in script.answers.items() if number == q.number}
        decided = {part: decision for (number, part), decision in decisions.items() if number == q.number}
        marker = _Marker(q, entered, decided, method_marks)
        outcomes |= {(q.number, part.id): marker.outcome(part) for part in q.question.parts}
        notes += [f"Paper {script.called}, {q.number}({label}): {note}" for label, note in marker.repaired.items()]
        marks = {part.id: mark for part in q.question.parts if (mark := outcomes[q.number, part.id].mark)}
        marked.append(MarkedQuestion(q.question, marker.shown, marks))
    return Result(outcomes, notes), marked


class _Marker:
    """One question of one script."""

    def __init__(
        self, q: Rebuilt, entered: Mapping[str, list[str]], decided: Mapping[str, Decision], method_marks: bool
    ) -> None:
        self._question, self._decided = q.question, decided
        self.shown = {part: " | ".join(answers) for part, answers in entered.items()}
        self.repaired: dict[str, str] = {}
        self._reasons: dict[str, str] = {}
        self._texts: dict[str, str] = {}
        for part in q.question.parts:
            corrected = decided.get(part.id, Decision()).corrected
            self._admit(part, [corrected] if corrected else entered.get(part.id, []))
        self._marker = Marker(q.question, method_marks=method_marks)
        self._marks = self._marker.grade(self._texts)
        if self._repair():
            self._marks = self._marker.grade(self._texts)
        for stored in q.record.parts:
            disputed = stored.id in q.disputes and stored.id in self._texts
            if disputed and not _is_right(q.question, stored.id, {}, stored.answer):
                self._reasons[stored.id] = q.disputes[stored.id]

    def _admit(self, part: Part, answers: list[str]) -> None:
        if part.takes.by_hand:
            self._reasons[part.id] = f"A {part.takes.thing}."
            self.shown.setdefault(part.id, ON_PAPER)
        elif len(answers) > 1:
            self._reasons[part.id] = "Entered more than once, with different answers."
        elif answers:
            self._texts[part.id] = self.shown[part.id] = answers[0]

    def _repair(self) -> bool:
        """Undo what a spreadsheet did, in the order of the parts. Did any answer change?"""
        changed = False
        earlier: dict[str, str] = {}
        for part in self._question.parts:
            if part.id in self._texts and not self._marks[part.id].full:
                found = repair(self._texts[part.id], part, partial(_is_right, self._question, part.id, earlier))
                changed |= found is not None
                if found and found.text:
                    self._texts[part.id] = self.shown[part.id] = found.text
                    self.repaired[part.label] = found.note
                elif found:
                    self._reasons[part.id] = found.note
                    del self._texts[part.id]
            if part.id in self._texts:
                earlier[part.id] = self._texts[part.id]
        return changed

    def outcome(self, part: Part) -> PartResult:
        decision = self._decided.get(part.id, Decision())
        if decision.awarded is not None:
            return PartResult(Mark.awarded(decision.awarded, part.marks, literal(decision.comment)))
        mark, reason = self._marks.get(part.id), self._reasons.get(part.id, "")
        if mark and mark.verdict == "unreadable" and not reason:
            reason = f"Could not be read. {plain_text(mark.feedback)}"
        if reason:
            scheme = " | ".join(map(plain_text, self._marker.points(part, self._texts))) or part.answer
            return PartResult(None, reason, scheme)
        if mark and decision.comment:
            mark = replace(mark, feedback=f"{mark.feedback} {literal(decision.comment)}".strip())
        return PartResult(mark)


def _is_right(q: Question, part_id: str, earlier: Mapping[str, str], text: str) -> bool:
    return grade(q, {**earlier, part_id: text})[part_id].full
