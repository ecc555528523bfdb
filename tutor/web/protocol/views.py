"""Events as JSON. A string is text, and only `{"html": ...}` is mark-up, so the page cannot confuse the two."""

from collections.abc import Iterable
from itertools import count

from solutions.blocks import Block, Table
from solutions.formula.reading.unreadable import Unreadable
from tutor.marking.mark import Mark
from tutor.practice import events
from tutor.practice.cells import unreadable_cell
from tutor.progress.memory import item_of
from tutor.progress.syllabus import title_of
from tutor.questions.marks import figure, in_marks, out_of
from tutor.rendering import html
from tutor.rendering.plain import plain_text
from tutor.web.protocol.request import Json


def inline(markup: str) -> Json | None:
    return {"html": html.inline(markup)} if markup else None


def blocks(content: Iterable[Block], share: float) -> Json | None:
    return {"html": rendered} if (rendered := html.render(content, 3, share)) else None


def tone(mark: Mark | None) -> str:
    return "none" if mark is None else "good" if mark.full else "some" if mark.score else "bad"


def view(event: events.Event, share: float, typed: str = "") -> Json:
    """`typed` is the answer that caused the event."""
    return {"event": type(event).__name__, **_fields(event, share, typed)}


def _fields(event: events.Event, share: float, typed: str) -> Json:
    match event:
        case events.QuestionBegun(number, of, title, marks, content, code, note):
            named = {"number": number, "of": of, "title": inline(title), "code": code, "note": note}
            return {**named, "marks": in_marks(marks), "body": blocks(content, share)}
        case events.PartAsked():
            return _part(event, share)
        case events.Shown(content, worked):
            return {"body": blocks(content, share), "worked": worked}
        case events.SentBack(text, mark):
            return {"text": inline(text), **_located(typed, mark)}
        case events.Notice(text) | events.LineTaken(text):
            return {"text": inline(text)}
        case events.Hint(number, of, content):
            return {"number": number, "of": of, "body": blocks(content, share)}
        case events.ReadAs(text):
            return {"text": text}
        case events.NotRead(text, reason, position):
            cell = unreadable_cell(text, position)
            before = None if position is None else text[:position]
            return {"text": inline(reason), "before": before, "cell": cell and cell[0] + 1}
        case events.Marked():
            return _marked(event, typed)
        case events.SchemeShown(points, model, answer, label, prompt):
            asked = {"label": label, "prompt": inline(prompt), "answer": answer}
            return {**asked, "points": list(map(inline, points)), "model": blocks(model, share)}
        case events.SelfMarked(score, marks):
            return {"earned": f"{figure(score)} of {in_marks(marks)}", "tone": tone(Mark.awarded(score, marks, ""))}
        case events.QuestionEnded(score, marks):
            return {"score": out_of(score, marks)}
        case events.DrillEnded():
            return _ended(event)
    return {}


def _part(part: events.PartAsked, share: float) -> Json:
    return {
        "label": part.label,
        "lead": blocks(part.lead, share),
        "prompt": inline(part.prompt),
        "marks": in_marks(part.marks),
        "entry": "options" if part.options else part.entry,
        "options": [{"letter": letter, "text": inline(text)} for letter, text in part.options],
        "several": part.several,
        "table": next((_form(blank, part) for blank in part.blanks if isinstance(blank, Table)), None),
        "axes": blocks([blank for blank in part.blanks if not isinstance(blank, Table)], share),
        "symbols": list(part.symbols),
        "example": part.example,
        "selfMarked": part.by_hand,
        "answer": part.answer,
    }


def _form(table: Table, part: events.PartAsked) -> Json:
    """A row that runs across a page runs down a screen. Each blank has the name of its cell."""
    header, *rows = [table.header, *table.rows]
    if len(rows) == 1 and len(header) > 2:
        header, rows = [header[0], rows[0][0] or ""], list(zip(header[1:], rows[0][1:], strict=True))
    names = map(plain_text, part.cells)
    return {
        "header": [inline(heading or "") for heading in header],
        "rows": [[{"blank": next(names)} if cell is None else inline(cell) for cell in row] for row in rows],
    }


def _marked(marked: events.Marked, typed: str) -> Json:
    return {
        "verdict": marked.verdict,
        "tone": tone(marked.mark),
        "earned": f"{figure(marked.score)} of {in_marks(marked.mark.out_of)}",
        "final": marked.final,
        "feedback": inline(marked.mark.feedback),
        "answer": inline(marked.answer),
        **_located(typed, marked.mark),
    }


def _located(typed: str, mark: Mark) -> Json:
    return {"lines": script_lines(typed, mark), "cell": mark.bad_cell}


def script_lines(typed: str, mark: Mark | None) -> list[Json]:
    """The lines as the marker numbers them, where it names one, and otherwise as they were typed."""
    from tutor.marking.reading.script import lines_of

    lines = [line for line in typed.splitlines() if line.strip()]
    if mark and mark.bad_line:
        try:
            lines = [typed[line.start : line.start + len(line.text)] for line in lines_of(typed)]
        except Unreadable:
            mark = None
    return [{"text": line.strip(), "bad": bool(mark and n == mark.bad_line)} for n, line in zip(count(1), lines)]


def _ended(end: events.DrillEnded) -> Json:
    def title(code: str | None) -> Json | None:
        return inline(title_of(item_of(code)) if code else "Your own data")

    score, marks = sum(q.score for q in end.questions), sum(q.marks for q in end.questions)
    questions = [
        {"code": q.code, "title": title(q.code), "score": out_of(q.score, q.marks) if q.begun else "not begun"}
        for q in end.questions
    ]
    return {"score": out_of(score, marks) + (f" ({score / marks:.0%})" if marks else ""), "questions": questions}
