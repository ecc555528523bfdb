"""A numeric part as boxes that each take one number, which is all that a platform can mark."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from itertools import combinations

from solutions.formula.values import cells
from solutions.working.band import Range, band
from solutions.working.display import as_asked, typed
from solutions.working.replay import Route, alternatives, replay
from solutions.working.steps import Step
from tutor.marking.grading import mark_part
from tutor.marking.numbers.cells import TypedCells
from tutor.marking.numbers.tolerance import half_unit, widened
from tutor.marking.scheme import scheme_of
from tutor.questions import Part, Question

NO_VALUE = Decimal(-999)
"""What is typed for an answer such as "not reached"."""
_FIGURES = 8


@dataclass(frozen=True)
class Span:
    """The numbers from `low` to `high`, both included, and what they earn."""

    low: Decimal
    high: Decimal
    share: float = 1
    feedback: str = ""

    def __contains__(self, number: Decimal) -> bool:
        return self.low <= number <= self.high


@dataclass(frozen=True)
class Slip:
    """What a known mistake puts in a box."""

    name: str
    value: Decimal
    span: Span


@dataclass(frozen=True)
class Box:
    label: str
    """Mark-up that tells it from the part's other boxes."""
    answer: Decimal
    accepted: Sequence[Span]
    """The rounding band, then the band of each other convention."""
    slips: Sequence[Slip]
    """Those that lie outside every span that earns full marks."""


@dataclass(frozen=True)
class Boxes:
    boxes: Sequence[Box]
    no_value: str
    """The words that NO_VALUE stands for, if the part allows it."""
    let_in: Sequence[str]
    """The known mistakes that earn full marks in every box."""


def alone(q: Question, part: Part) -> Question:
    """The part as a question of its own, whose solution and mistakes begin from the data."""
    return q.select({part.id: None})


def boxes_of(part: Part) -> Boxes:
    step = part.numeric
    assert step is not None
    exact = cells(step.value)
    no_value = step.undefined or "undefined" * (not all(map(math.isfinite, exact)))
    labels = part.cells or part.takes.limits or [""]
    conventions = list(_conventions(part, step))
    mistaken = {name: TypedCells(step, each.typed).values for name, each in scheme_of(part).mistakes.items()}
    boxes = []
    for index, label in enumerate(labels):
        accepted = [_span(step, scheme_of(part).accepted[index], exact[index])]
        for spans in conventions:
            span = spans[index]
            if (no_value or span.low != NO_VALUE) and not any(span.low in s and span.high in s for s in accepted):
                accepted.append(span)
        slips = [_slip(part, step, name, values[index]) for name, values in mistaken.items()]
        outside = [slip for slip in slips if not any(slip.value in span for span in accepted if span.share == 1)]
        boxes.append(Box(label, _decimal(step, exact[index]), accepted, outside))
    caught = {slip.name for box in boxes for slip in box.slips}
    return Boxes(boxes, no_value, [*scheme_of(part).excused, *(name for name in mistaken if name not in caught)])


def plain(number: Decimal) -> str:
    """With no exponent and no needless zeros."""
    return f"{number.normalize() + 0:f}"


def _conventions(part: Part, step: Step) -> Iterator[list[Span]]:
    """The bands of the other conventions, singly and in pairs, to which the tutor's own marking gives credit."""
    known = alternatives(part.working, part.id, "conventions")
    found = []
    for names in (*combinations(known, 1), *combinations(known, 2)):
        route = Route(rules={name: rule for each in names for name, rule in known[each].items()})
        value = replay(part.working, part.id, route)
        mark = mark_part(part, typed(step, value), {})[0]
        if mark.score and len(cells(value)) == len(cells(step.value)):
            share = 0.5 if set(names) & set(part.ask.rules_out) else 1
            note = " ".join(part.working.steps[next(iter(known[n]))].conventions[n].explanation for n in names)
            note += " The question names another method." * (share < 1)
            ranges = band(part.working, part.id, route)
            found.append([_span(step, widened(step, ranges, i), x, share, note) for i, x in enumerate(cells(value))])
    yield from sorted(found, key=lambda spans: -spans[0].share)


def _slip(part: Part, step: Step, name: str, number: float | None) -> Slip:
    number = math.nan if number is None else number
    spare = half_unit(step, number)
    span = _span(step, (number - spare, number + spare), number, 0, scheme_of(part).explanation(name))
    return Slip(name, _decimal(step, number), span)


def _decimal(step: Step, number: float) -> Decimal:
    return Decimal(as_asked(number, step.quantity)) if math.isfinite(number) else NO_VALUE


def _span(step: Step, limits: Range, number: float, share: float = 1, feedback: str = "") -> Span:
    """The range in short decimals, rounded outwards. One that allows only for floating-point error is a point."""
    value, (low, high) = _decimal(step, number), limits
    if not all(map(math.isfinite, (number, low, high))) or high - low < 1e-8 * (abs(high) + 1e-3):
        return Span(value, value, share, feedback)
    unit = Decimal(1).scaleb(Decimal(max(abs(low), abs(high))).adjusted() + 1 - _FIGURES)
    outer = Decimal(low).quantize(unit, ROUND_FLOOR), Decimal(high).quantize(unit, ROUND_CEILING)
    return Span(min(outer[0], value), max(outer[1], value), share, feedback)
