"""A past paper's data, pasted or typed: its worked solution, or a drill on it."""

from dataclasses import replace

from problem_bank import catalogue
from solutions.errors import InputError
from tutor import questions
from tutor.files import example
from tutor.files.data import OwnData
from tutor.files.options import typed_options
from tutor.files.reading.names import Names
from tutor.files.source import Source
from tutor.files.spreadsheet import csv_text
from tutor.practice.kept_drill import Wish
from tutor.web.protocol.drills import begun
from tutor.web.protocol.request import Json, Request, Student
from tutor.web.protocol.views import blocks

LONGEST_PASTE = 200_000


def form(student: Student, request: Request) -> list[Json]:
    """The type's fields."""
    fields = catalogue.load(request.text("type")).method.fields
    names = Names(fields)
    return [
        {
            "name": field.name,
            "about": example.describe(field),
            "how": example.how_to_type(field, names),
            "required": field.required,
            "default": None if field.default is None else str(field.default),
        }
        for field in fields
    ]


def sample(student: Student, request: Request) -> str:
    fields = catalogue.load(name := request.text("type")).method.fields
    return csv_text(example.as_rows(fields, example.example_data(name, fields))).replace("\r\n", "\n")


def solve(student: Student, request: Request) -> Json:
    own = _read(request)
    with own.located():
        solution = questions.solve(request.text("type"), own.data)
    account = blocks(own.account(solution.summary), request.share)
    return {"title": solution.title, "account": account, "body": blocks(solution.blocks, request.share)}


def drill(student: Student, request: Request) -> Json:
    own = _read(request)
    with own.located():
        return begun(student, request, Wish([request.text("type")], style=request.style, data=own.data))


def _read(request: Request) -> OwnData:
    name, pasted = request.text("type"), request.text("table", LONGEST_PASTE)
    options, boxes = typed_options(request.text("options")), Request(request.get("fields", dict, {}))
    typed = {field: text for field in boxes.fields if (text := boxes.text(field, LONGEST_PASTE).strip())}
    if not (pasted.strip() or typed or options) and catalogue.load(name).method.needs_data:
        raise InputError("Paste a table, or type the values in.")
    source = Source("your table", pasted.encode()) if pasted.strip() else None
    return replace(options, settings={**typed, **options.settings}).read(name, source)


HANDLERS = (form, sample, solve, drill)
