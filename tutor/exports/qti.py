"""QTI 1.2 as Canvas reads it: a quiz for each type, whose items each ask one thing and carry their own data."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from statistics import fmean

from tutor.exports.archive import zipped
from tutor.exports.boxes import NO_VALUE, Boxes, alone, boxes_of, plain
from tutor.exports.limits import Limits
from tutor.exports.pages import Page, document, page
from tutor.exports.shelves import Shelf
from tutor.questions import Part, Question
from tutor.rendering.html import inline_for_lms
from tutor.rendering.plain import plain_text

MOST_PLACES = 4
"""Classic Quizzes rounds what a student types to this many decimal places."""
_IMAGES = "images/"
_ESSAYS = "Canvas cannot mark these parts. They are essay questions, for you to mark"


@dataclass(frozen=True)
class Quiz:
    ident: str
    xml: str
    images: dict[str, bytes]


@dataclass(frozen=True)
class _Choice:
    ident: str
    html: str
    feedback: str
    correct: bool


@dataclass(frozen=True)
class _Item:
    title: str
    type: str
    points: float
    text: Page
    solution: Page
    ranges: Sequence[tuple[str, str]] = ()
    choices: Sequence[_Choice] = ()
    mistakes: str = ""

    @property
    def ident(self) -> str:
        return _ident(self.title)


@dataclass
class _Group:
    """Items of which a student is given one. They are worth the same."""

    title: str
    items: list[_Item] = field(default_factory=list)
    positions: list[int] = field(default_factory=list)


def convert(shelf: Shelf, questions: Sequence[Question], limits: Limits) -> Quiz:
    drawn = len(questions) > 1 and not shelf.has_cards
    groups: dict[object, _Group] = {}
    for q in (whole.itemised() for whole in questions):
        for position, part in enumerate(q.parts):
            for index, item in enumerate(_items(q, part, drawn, limits)):
                limit = index if part.takes.limits else 0
                key = (part.id, limit, item.points) if drawn else item.title
                group = groups.setdefault(key, _Group(part.id + f" {index + 1}" * bool(part.takes.limits)))
                group.items.append(item)
                group.positions.append(position)
    ordered = sorted(groups.values(), key=lambda group: fmean(group.positions))
    ident = _ident(" ".join(str(q.code) for q in questions))
    title = plain_text(": ".join(shelf.path[1:]))
    xml = document("qti.xml", ident=ident, title=title, groups=ordered, drawn=drawn)
    pages = [shown for group in ordered for item in group.items for shown in (item.text, item.solution)]
    return Quiz(f"{shelf.name}-{ident}", xml, {name: png for shown in pages for name, png in shown.images.items()})


def pack(pieces: Sequence[Quiz]) -> bytes:
    images = {_IMAGES + name: content for quiz in pieces for name, content in quiz.images.items()}
    ident = _ident(" ".join(quiz.ident for quiz in pieces))
    manifest = document("qti-manifest.xml", ident=ident, quizzes=pieces, images=images)
    quizzes = {f"{quiz.ident}.xml": quiz.xml.encode() for quiz in pieces}
    return zipped({"imsmanifest.xml": manifest.encode(), **quizzes, **images})


def _items(q: Question, part: Part, drawn: bool, limits: Limits) -> Iterator[_Item]:
    """Where items are drawn, a student is asked one cell of a table, for the whole table's marks."""
    single = alone(q, part)
    title, solution = f"{q.code} ({part.label})", _page("solution", part=single.parts[0])

    def text(**box: object) -> Page:
        return _page("question", q=q, part=part, tables=single.quantiles, box=box)

    if part.options:
        kind = "multiple_answers_question" if part.takes.several else "multiple_choice_question"
        yield _Item(title, kind, part.marks, text(), solution, choices=_choices(part, title))
    elif not part.numeric:
        limits.unmarked(_ESSAYS, q, part)
        yield _Item(title, "essay_question", part.marks, text(), solution)
    else:
        found = boxes_of(single.parts[0])
        limits.let_in(q, part, found.let_in)
        power = _power(found)
        points = part.marks if drawn and part.cells else round(part.marks / len(found.boxes), 4)
        for number, box in enumerate(found.boxes, 1):
            spans = [span for span in box.accepted if span.share == 1]
            slips = [slip for slip in box.slips if found.no_value or slip.value != NO_VALUE]
            explained = [(_scaled(slip.value, power), slip.span.feedback) for slip in slips]
            yield _Item(
                title + f" {number} of {len(found.boxes)}" * (len(found.boxes) > 1),
                "numerical_question",
                points,
                text(label=box.label, factor=f"{10**power:,}" * bool(power), words=found.no_value, code=str(NO_VALUE)),
                solution,
                ranges=[(_scaled(span.low, power), _scaled(span.high, power)) for span in spans],
                mistakes=_page("mistakes", slips=explained).html if explained else "",
            )


def _choices(part: Part, title: str) -> list[_Choice]:
    first = int(_ident(title)[1:7], 16) * 100
    return [
        _Choice(
            str(first + index),
            inline_for_lms(f"{option.letter}. {option.text}"),
            "" if option.correct and option.outcome is not None else inline_for_lms(option.reason),
            option.correct,
        )
        for index, option in enumerate(part.options, 1)
    ]


def _power(found: Boxes) -> int:
    """The power of a thousand, as one of ten, that brings every answer within the places that Canvas keeps."""
    places = max(-int(box.answer.as_tuple().exponent) for box in found.boxes)
    return max(0, -3 * ((MOST_PLACES - places) // 3))


def _scaled(number: Decimal, power: int) -> str:
    return plain(number if number == NO_VALUE else number.scaleb(power))


def _ident(text: str) -> str:
    return "i" + hashlib.sha256(text.encode()).hexdigest()[:24]


def _page(macro: str, **values: object) -> Page:
    return page("qti.html", macro, _IMAGES, **values)
