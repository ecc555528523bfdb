"""Help while an answer is being typed. None of it changes anything, or says whether the answer is right."""

from tutor.marking import preview as previews
from tutor.practice.cells import split_cells
from tutor.questions import Part
from tutor.rendering.maths.mathml import mathml
from tutor.rendering.maths.parse import MathsError, parse
from tutor.web.protocol.drills import kept_drill
from tutor.web.protocol.request import Json, Request, Student


def preview(student: Student, request: Request) -> Json:
    """How the last line of the text would be read."""
    read = previews.preview(_part(student, request), request.text("text"))
    try:
        formulas = [{"html": mathml(parse(formula), display=True)} for formula in read.formulas]
    except MathsError:
        formulas = []
    return {"formulas": formulas, "doubt": read.doubt}


def cells(student: Student, request: Request) -> list[str]:
    """The values in some text that was typed or pasted into one cell of a table."""
    text = request.text("text").strip()
    if "\n" in text or "\t" in text:
        return [value for line in text.replace("\t", "\n").splitlines() if (value := line.strip())]
    return split_cells(text, request.get("size", int, 0))


def _part(student: Student, request: Request) -> Part:
    if "journal" in request.fields:
        return kept_drill(student, request).drill.part
    from tutor.web.protocol.mocks import sitting_of

    return sitting_of(student, request).exam.parts[request.get("at", int, 0)][1]


HANDLERS = (preview, cells)
