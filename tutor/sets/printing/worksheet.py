"""What a worksheet's template is given: the questions, with room to work and a note of what to keep on one page."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import ceil

from solutions.blocks import Block, Equation, Heading, Items, Output, Table, Text, literal
from solutions.working.display import listed
from tutor.questions import Part
from tutor.questions.marks import figure, in_marks
from tutor.sets.printing.appendices import formula_sheet, statistical_tables, table_values
from tutor.sets.storing.rebuild import Rebuilt
from tutor.sets.storing.record import Paper, PaperSet

MOST_ROOM, RULING = 112, 8
"""In millimetres."""
_TALLEST_KEPT = 200
"""Millimetres. It is well short of a page, because heights are only estimated."""
_LINE, _ROW, _BLANK_ROW, _FIGURE, _CHARACTERS_A_LINE = 5, 6, 9, 85, 80


@dataclass(frozen=True)
class SetPart:
    part: Part
    marks: str
    lead: Sequence[Block]
    """What is said before the part is asked."""
    room: int
    rulings: int
    height: float

    @property
    def kept(self) -> bool:
        return self.height < _TALLEST_KEPT

    @property
    def answer_line(self) -> bool:
        return bool(self.part.takes.answer_line)


@dataclass(frozen=True)
class SetQuestion:
    number: int
    title: str
    """Mark-up, and empty where it would give something away."""
    code: str
    marks: str
    stem: Sequence[Block]
    parts: Sequence[SetPart]

    @property
    def kept(self) -> int:
        """How many parts can stay on one page with the stem, or -1 if it cannot stay whole itself."""
        stem = height(self.stem) + 3 * _LINE
        return -1 if stem > _TALLEST_KEPT else int(stem + self.parts[0].height < _TALLEST_KEPT)

    @property
    def apart(self) -> bool:
        """Whether it starts a page, as it must if its first task would otherwise be overleaf from its data."""
        return self.kept < 0 or (not self.kept and bool(self.parts[0].part.ask.results))


@dataclass(frozen=True)
class Appendix:
    blocks: Sequence[Block]
    """A heading, then the content."""
    narrow: bool = False
    """Whether it can be set in two columns."""

    @property
    def apart(self) -> bool:
        """Whether it needs a page of its own."""
        return height(self.blocks) > _TALLEST_KEPT * (2 if self.narrow else 1)

    @property
    def columns(self) -> tuple[Sequence[Block], Sequence[Block]]:
        """The content in halves, with no caption left at the foot of the first."""
        middle = len(self.blocks) // 2 + 1
        middle -= isinstance(self.blocks[middle - 1], Text)
        return self.blocks[1:middle], self.blocks[middle:]


def worksheet_context(paper_set: PaperSet, paper: Paper, questions: Sequence[Rebuilt]) -> dict[str, object]:
    front = paper_set.front
    asked = [q.question for q in questions]
    sections = [
        Appendix(table_values(asked)),
        Appendix(formula_sheet(asked) if front.formula_sheet else [], narrow=True),
        Appendix(statistical_tables() if front.statistical_tables else []),
    ]
    appendix = [section for section in sections if section.blocks]
    notes = [*(front.instructions or ["Answer all the questions, and show your working."])]
    if headings := [
        block.text.lower() for section in appendix for block in section.blocks if isinstance(block, Heading)
    ]:
        notes.append(f"After the last question you will find {listed(headings)}.")
    facts = [front.date, front.duration and f"Time allowed: {front.duration}", f"Total: {in_marks(paper.marks)}"]
    return {
        **cover_context(paper_set, paper),
        "facts": list(filter(None, facts)),
        "instructions": notes,
        "questions": [set_question(q, secret=paper_set.assessed) for q in questions],
        "appendix": appendix,
    }


def cover_context(paper_set: PaperSet, paper: Paper) -> dict[str, object]:
    """What worksheets and keys share. `label` says whose paper a loose page belongs to."""
    number = f"Paper {paper.id}" if paper_set.is_class else ""
    label = ", ".join(filter(None, (number, paper.student.name)))
    return {"front": paper_set.front, "student": paper.student, "number": number, "label": label}


def set_question(q: Rebuilt, *, secret: bool) -> SetQuestion:
    record = q.record
    title = literal(record.title) or ("" if secret else q.question.title)
    stem = [Text(record.intro), *q.question.stem] if record.intro else q.question.stem
    parts = list(map(_set_part, q.question.parts))
    return SetQuestion(q.number, title, record.code, in_marks(record.marks), stem, parts)


def _set_part(part: Part) -> SetPart:
    room = min(MOST_ROOM, round(part.marks * part.takes.room))
    asked = [*part.blocks, Items(part.choices), *part.blanks]
    rulings = max(2, room // RULING) if part.takes.ruled else 0
    tall = height(asked) + room + 3 * _LINE
    return SetPart(part, figure(part.marks), part.blocks[:-1], 0 if rulings else room, rulings, tall)


def height(blocks: Iterable[Block]) -> float:
    """Roughly, in millimetres, and erring on the tall side."""
    return sum(_height(block) + _LINE / 2 for block in blocks)


def _height(block: Block) -> float:
    match block:
        case Text(text) | Heading(text):
            return _LINE * ceil(len(text) / _CHARACTERS_A_LINE)
        case Items(items):
            return height(map(Text, items))
        case Equation():
            return 3 * _LINE * max(1, len(block.right))
        case Table():
            rows = (*block.rows, *block.footer)
            longest = (max(len(cell or "") for cell in row) for row in rows)
            wrapped = sum(length // (_CHARACTERS_A_LINE // 2) for length in longest)
            return 4 * _ROW + sum(_BLANK_ROW if None in row else _ROW for row in rows) + _LINE * wrapped
        case Output(text):
            return 0.8 * _LINE * (text.count("\n") + 3)
        case _:
            return _FIGURE
