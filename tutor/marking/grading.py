"""Marking a question's answers together, so that each can follow through from those before it."""

from collections.abc import Callable, Mapping

from solutions.blocks import literal
from solutions.formula.reading.unreadable import Unreadable
from solutions.working.replay import Route
from tutor.marking.history import Answered, History, Marked
from tutor.marking.mark import Mark
from tutor.questions import Part, Question, kinds


def grade(question: Question, answers: Mapping[str, object], *, method_marks: bool = True) -> dict[str, Mark]:
    """A mark for each answer, by part id. Any step of the working may be answered. Written parts are left out."""
    return Marker(question, method_marks=method_marks).grade(answers)


class Marker:
    """Marks one question again and again, as a drill does, without repeating the work on answers that stand."""

    def __init__(self, question: Question, *, method_marks: bool = True) -> None:
        self._question, self._method_marks = question, method_marks
        self._last: dict[str, tuple[object, Mark, dict[str, Answered]]] = {}

    def grade(self, answers: Mapping[str, object]) -> dict[str, Mark]:
        return self._graded(answers)[0]

    def mark(self, part: Part, text: str, earlier: Mapping[str, str]) -> Mark:
        """The mark for one answer, which may work from either the student's earlier answers or the right ones."""
        return self.grade({**earlier, part.id: text})[part.id]

    def points(self, part: Part, answers: Mapping[str, object]) -> list[str]:
        """A written part's scheme. A point that the student's own figures would change is given for those too."""
        if not part.points:
            return []
        departures = {
            name: each.value for name, each in self._graded(answers)[1].items() if each.rules or not each.right
        }
        own = self._question.points_along(part, Route(departures)) if departures else part.points
        return [
            point + f" Or, from your own figures: {theirs}" * (theirs != point)
            for point, theirs in zip(part.points, own, strict=True)
        ]

    def _graded(self, answers: Mapping[str, object]) -> tuple[dict[str, Mark], dict[str, Answered]]:
        q = self._question
        parts = {part.id: (part, as_text(text)) for name, text in answers.items() for part in [q.part(name)]}
        order = list(q.working.steps) if q.style == "steps" else [part.id for part in q.parts]
        marks: dict[str, Mark] = {}
        earlier: dict[str, Answered] = {}
        for name in sorted(parts, key=lambda name: order.index(name) if name in order else len(order)):
            part, text = parts[name]
            if part.takes.by_hand:
                continue
            key = (text, *((other, parts[other][1]) for other in marks if self._last[other][2]))
            if name not in self._last or self._last[name][0] != key:
                self._last[name] = key, *mark_part(part, text, earlier, self._method_marks)
            _, marks[name], carried = self._last[name]
            earlier.update(carried)
        return {name: marks[name] for name in parts if name in marks}, earlier


def mark_part(
    part: Part, text: str, earlier: Mapping[str, Answered], method_marks: bool = True
) -> tuple[Mark, dict[str, Answered]]:
    """The mark, and by step what later parts may carry forward."""
    try:
        if isinstance(part.takes, kinds.Task):
            from tutor.marking.numbers.tasks import mark_task

            return mark_task(part, text, earlier, method_marks)
        marker = next(_MARKERS[kind] for kind in type(part.takes).__mro__ if kind in _MARKERS)
        mark, answered = marker(part, text, History(part.working, part.id, earlier), method_marks)
    except Unreadable as fault:
        return unreadable(fault, part.marks), {}
    return mark, {part.id: answered} if answered else {}


# Each marker is loaded when it is first needed, so that a drill shows its first question sooner.
def _numbers(part: Part, text: str, history: History, method_marks: bool) -> Marked:
    from tutor.marking.numbers.scripts import mark_numbers

    return mark_numbers(part, text, history, method_marks)


def _choice(part: Part, text: str, history: History, method_marks: bool) -> Marked:
    from tutor.marking.choices import mark_choice

    return mark_choice(part, text, history), None


def _formula(part: Part, text: str, history: History, method_marks: bool) -> Marked:
    from tutor.marking.algebra.derivations import mark_formula

    return mark_formula(part, text, history, method_marks)


def _derivation(part: Part, text: str, history: History, method_marks: bool) -> Marked:
    from tutor.marking.algebra.derivations import mark_derivation

    return mark_derivation(part, text, history)


_MARKERS: dict[type, Callable[[Part, str, History, bool], Marked]] = {
    kinds.Number: _numbers,
    kinds.Formula: _formula,
    kinds.Derivation: _derivation,
    kinds.Choice: _choice,
}


def unreadable(fault: Unreadable, marks: float) -> Mark:
    return Mark("unreadable", 0, marks, literal(fault.reason), position=fault.position)


def as_text(answer: object) -> str:
    """Programs may pass a number or a list where a student would type one."""
    if isinstance(answer, list | tuple):
        return "; ".join(map(as_text, answer))
    return "" if answer is None else str(answer)
