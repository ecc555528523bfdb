"""Moodle XML: a cloze question for each question, in a category for each type."""

import math
import re
from base64 import b64encode
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from markupsafe import Markup

from solutions.blocks import Table
from tutor.exports.boxes import NO_VALUE, Boxes, alone, boxes_of
from tutor.exports.cloze import choice_gap, number_gap, without_gaps
from tutor.exports.limits import Limits
from tutor.exports.pages import Page, document, page
from tutor.exports.shelves import Shelf
from tutor.questions import Part, Question
from tutor.questions.marks import figure, in_marks
from tutor.rendering.plain import plain_text

_IMAGES = "@@PLUGINFILE@@/"
_PLACE = re.compile("\ue000([0-9]+)\ue001")
_LEFT_OUT = "Moodle cannot mark these parts. They are shown, with their solutions, but carry no marks"
_ESSAYS = "Moodle cannot mark these. They are essay questions, for you to mark"


@dataclass(frozen=True)
class _Asked:
    """A part, with a token in the place of each of its gaps."""

    part: Part
    places: Sequence[str] = ()
    table: Table | None = None
    no_value: str = ""


def convert(shelf: Shelf, questions: Sequence[Question], limits: Limits) -> str:
    category = "/".join(["$course$/top", *(plain_text(title).replace("/", "//") for title in shelf.path)])
    questions = [q.itemised() for q in questions]
    entries = [_cloze(q, limits) if any(map(_is_markable, q.parts)) else _essay(q, limits) for q in questions]
    return document("moodle-category.xml", category=category, questions=entries, base64=_base64)


def pack(pieces: Sequence[str]) -> bytes:
    return document("moodle.xml", categories=map(Markup, pieces)).encode()


def _is_markable(part: Part) -> bool:
    return bool(part.options or part.numeric)


def _cloze(q: Question, limits: Limits) -> dict[str, object]:
    numbers = {part.id: boxes_of(alone(q, part).parts[0]) for part in q.parts if part.numeric and not part.options}
    weights = _weights(q, numbers)
    gaps: list[str] = []
    asked = []
    for part in q.parts:
        start, found = len(gaps), numbers.get(part.id)
        if found:
            gaps += [number_gap(box, weights[part.id]) for box in found.boxes]
            limits.let_in(q, part, found.let_in)
        elif part.options:
            gaps.append(choice_gap(part, weights[part.id]))
        else:
            limits.unmarked(_LEFT_OUT, q, part)
        places = [f"\ue000{index}\ue001" for index in range(start, len(gaps))]
        asked.append(_Asked(part, places, _table(part, places), found.no_value if found else ""))
    text = _page("question", q=q, asked=asked, essay=False, numbers=bool(numbers), no_value=str(NO_VALUE))
    text = replace(text, html=_PLACE.sub(lambda place: gaps[int(place[1])], without_gaps(text.html)))
    return _entry(q, "cloze", text, sum(part.marks for part in q.parts if _is_markable(part)))


def _essay(q: Question, limits: Limits) -> dict[str, object]:
    for part in q.parts:
        limits.unmarked(_ESSAYS, q, part)
    text = _page("question", q=q, asked=list(map(_Asked, q.parts)), essay=True, numbers=False, no_value="")
    return _entry(q, "essay", text, q.marks)


def _entry(q: Question, kind: str, text: Page, marks: float) -> dict[str, object]:
    name = f"{plain_text(q.title)} ({q.code}, {in_marks(marks)})"
    return {"type": kind, "name": name, "marks": figure(marks), "text": text, "solution": _page("solution", q=q)}


def _weights(q: Question, numbers: dict[str, Boxes]) -> dict[str, int]:
    """The weight of each of a part's gaps: the least whole numbers that keep the parts' marks in proportion."""
    shares = {
        part.id: Fraction(str(part.marks)) / (len(numbers[part.id].boxes) if part.id in numbers else 1)
        for part in q.parts
        if _is_markable(part)
    }
    scale = math.lcm(*(share.denominator for share in shares.values()))
    return {name: int(share * scale) for name, share in shares.items()}


def _table(part: Part, places: Sequence[str]) -> Table | None:
    """The table to fill in. A plain column runs down the page, where a row of boxes would be too wide."""
    if (table := part.table) is None:
        return None
    remaining = iter(places)
    rows = [[next(remaining) if cell is None else cell for cell in row] for row in table.rows]
    if len(rows) > 1 or len(places) < 3:
        return replace(table, rows=rows)
    header, *body = zip(table.header, *rows, strict=True)
    return Table(header, body)


def _page(macro: str, **values: object) -> Page:
    return page("moodle.html", macro, _IMAGES, **values)


def _base64(content: bytes) -> str:
    return b64encode(content).decode()
