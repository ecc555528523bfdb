"""Marking a question's answers together, so that each can follow through from those before it."""

from collections.abc import Callable, Mapping

from solutions.blocks import literal
from solutions.formula.reading.unreadable import Unreadable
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
        self._last: dict[str, tuple[object, Marked]] = {}

    def grade(self, answers: Mapping[str, object]) -> dict[str, Mark]:
        parts = {
            part.id: (part, as_text(text)) for name, text in answers.items() for part in [self._question.part(name)]
        }
        order = {name: position for position, name in enumerate(self._question.working.steps)}
        marks: dict[str, Mark] = {}
        earlier: dict[str, Answered] = {}
        for name in sorted(parts, key=lambda name: order.get(name, len(order))):
            part, text = parts[name]
            if part.takes.by_hand:
                continue
            key = (text, *((other, parts[other][1]) for other in earlier))
            if name not in self._last or self._last[name][0] != key:
                self._last[name] = key, mark_part(part, text, earlier, self._method_marks)
            marks[name], answered = self._last[name][1]
            earlier.update({name: answered} if answered else {})
        return {name: marks[name] for name in parts if name in marks}

    def mark(self, part: Part, text: str, earlier: Mapping[str, str]) -> Mark:
        """The mark for one answer, which may work from either the student's earlier answers or the right ones."""
        return self.grade({**earlier, part.id: text})[part.id]


def mark_part(part: Part, text: str, earlier: Mapping[str, Answered], method_marks: bool = True) -> Marked:
    if part.ask.results:
        from tutor.marking.numbers.tasks import mark_task

        return mark_task(part, text, earlier, method_marks)
    marker = next(_MARKERS[kind] for kind in type(part.takes).__mro__ if kind in _MARKERS)
    try:
        return marker(part, text, History(part.working, part.id, earlier), method_marks)
    except Unreadable as fault:
        return unreadable(fault, part.marks), None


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
