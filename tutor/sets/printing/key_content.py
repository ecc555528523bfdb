"""What a key's template is given, and the same key as rows of a table."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from solutions.blocks import literal
from solutions.formula.values import cells
from solutions.working.display import typed
from tutor.marking.scheme import scheme_of
from tutor.questions import Part
from tutor.questions.marks import figure
from tutor.rendering.plain import plain_text
from tutor.sets.printing.worksheet import cover_context, set_question
from tutor.sets.storing.rebuild import Rebuilt
from tutor.sets.storing.record import Paper, PaperSet

COLUMNS = (
    "paper",
    "name",
    "question",
    "part",
    "answer",
    "marks",
    "kind",
    "accept",
    "mistakes",
    "type",
    "step",
    "note",
    "stages",
)
_DECIMAL = re.compile(r"\d+(?:\.(\d+))?(?:e([-+]?\d+))?")


@dataclass(frozen=True)
class FinalAnswer:
    label: str
    text: str
    marks: str
    notes: Sequence[str]
    """Mark-up, as `text` is, set small beneath it."""


def key_context(paper_set: PaperSet, paper: Paper, questions: Sequence[Rebuilt], *, compact: bool) -> dict[str, object]:
    """A compact key, the marker's sheet, has ranges and the values of mistakes in place of the working."""
    return {
        **cover_context(paper_set, paper),
        "kind": "Marker's sheet" if compact else "Answer key",
        "compact": compact,
        "warning": "For examiners only. Do not hand out before marking is over." * paper_set.assessed,
        "questions": [set_question(q, secret=False) for q in questions],
        "answers": {
            q.number: [_final(q, part, compact, paper_set.method_marks) for part in q.question.parts] for q in questions
        },
        "full_size": full_size,
        "division": lambda part: division(part, paper_set.method_marks),
        "common_mistakes": lambda part: scheme_of(part).common_mistakes,
    }


def full_size(markup: str) -> str:
    """The outermost fractions set as in a display: at the size of a line, their subscripts cannot be read."""
    depth = 0

    def enlarged(token: re.Match[str]) -> str:
        nonlocal depth
        depth += {"{": 1, "}": -1}.get(token[0], 0)
        return r"\dfrac" if token[0] == r"\frac" and not depth else token[0]

    return re.sub(r"\\[a-zA-Z]+|\\.|[{}]", enlarged, markup)


def _final(q: Rebuilt, part: Part, compact: bool, method_marks: bool) -> FinalAnswer:
    notes = [f"Check this: {literal(q.disputes[part.id])}"] if part.id in q.disputes else []
    if part.takes.by_hand:
        text = f"A {part.takes.thing}, marked against " + (
            "these points." if compact else "the points in the solution."
        )
        notes += [f"({number}) {point}" for number, point in enumerate(part.points, 1) if compact]
    else:
        text = part.answer if part.options and (compact or part.takes.several) else full_size(part.shown)
        if compact and " to " in (accept := accepted(part)):
            notes.append(f"Accept {accept}.")
        notes += filter(None, [division(part, method_marks) * compact])
        if compact and not part.options and scheme_of(part).mistakes:
            notes.append(literal(f"Mistakes: {_mistakes(part)}."))
    return FinalAnswer(f"{q.number}({part.label})", text, figure(part.marks), notes)


def division(part: Part, method_marks: bool) -> str:
    """The part's method marks as mark-up, if it has any."""
    text = "; ".join(f"{stage} [{figure(marks)}]" for stage, marks in scheme_of(part).stages(method_marks))
    return text and ("Shared among the cells, or if it gives more: " if part.cells else "Marks: ") + f"{text}."


def accepted(part: Part) -> str:
    """The lowest and highest of each number that earn full marks, at the precision of the model answer."""
    if part.ask.results:
        return "; ".join(map(accepted, part.results))
    if not (step := part.numeric):
        return ""
    answers = (typed(step, cell) for cell in cells(step.value))
    return "; ".join(
        _range(*limits, max(0, len(digits[1] or "") - int(digits[2] or 0)))
        if (digits := _DECIMAL.search(text))
        else text
        for text, limits in zip(answers, scheme_of(part).accepted, strict=True)
    )


def _range(low: float, high: float, places: int) -> str:
    if not (math.isfinite(low) and math.isfinite(high)):
        return "undefined"
    scale = 10**places
    first, last = math.ceil(low * scale - 1e-6), math.floor(high * scale + 1e-6)
    if first > last:
        return _range(low, high, places + 1)
    return " to ".join(f"{units / scale:.{places}f}" for units in dict.fromkeys((first, last)))


def _mistakes(part: Part) -> str:
    if part.ask.results:
        return "; ".join(filter(None, map(_mistakes, part.results)))
    return "; ".join(f"{each.typed} ({name.replace('_', ' ')})" for name, each in scheme_of(part).mistakes.items())


def key_rows(paper: Paper, questions: Sequence[Rebuilt], method_marks: bool = True) -> list[list[str | float]]:
    """Under COLUMNS. The answer is the stored one, and the note says if it is in dispute."""
    return [
        [
            *(paper.id, paper.student.name, q.number, part.label),
            " ".join(map(plain_text, part.points)) or stored.answer,
            *(part.marks, part.kind, accepted(part), _mistakes(part), q.record.type, part.id),
            q.disputes.get(part.id, ""),
            plain_text(division(part, method_marks)),
        ]
        for q in questions
        for stored in q.record.parts
        if (part := q.question.part(stored.id))
    ]


def key_data(paper: Paper, questions: Sequence[Rebuilt], method_marks: bool = True) -> dict[str, object]:
    """A paper's key as plain JSON."""
    listed = [
        {
            "question": q.number,
            "type": q.record.type,
            "style": q.record.style,
            "code": q.record.code or None,
            "marks": q.record.marks,
            "data": q.record.data,
            "parts": [
                {**vars(stored), **_part_data(q, q.question.part(stored.id), method_marks)} for stored in q.record.parts
            ],
        }
        for q in questions
    ]
    return {"paper": paper.id, **vars(paper.student), "marks": paper.marks, "questions": listed}


def _part_data(q: Rebuilt, part: Part, method_marks: bool) -> dict[str, object]:
    scheme = scheme_of(part)
    return {
        "prompt": plain_text(part.prompt),
        "points": list(part.points),
        "accepted": [pair if all(map(math.isfinite, pair)) else None for pair in scheme.accepted],
        "mistakes": {name: mistake.typed for name, mistake in scheme.mistakes.items()},
        "stages": [{"for": plain_text(stage), "marks": marks} for stage, marks in scheme.stages(method_marks)],
        "note": q.disputes.get(part.id, ""),
    }
