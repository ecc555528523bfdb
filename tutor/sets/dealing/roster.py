"""Class lists, and the id and file name that each student's paper gets."""

from collections import Counter
from collections.abc import Sequence
from itertools import count
from pathlib import Path

from solutions.errors import InputError
from tutor.files.cells import quoted
from tutor.files.safe import file_name
from tutor.files.table_reader import FileTable, read_table
from tutor.rendering.text import printable
from tutor.sets.storing.record import Paper, Student

MOST_PAPERS = 10_000
LONGEST_NAME = 200
NAME_HEADINGS = ("name", "full name", "student name", "student", "candidate", "姓名")
ID_HEADINGS = (
    "id", "student id", "id number", "student number", "student no", "candidate number", "sis user id", "学号",
)  # fmt: skip
_GIVEN = ("first name", "given name", "given names", "forename", "forenames")
_FAMILY = ("last name", "surname", "family name")
_NOT_STUDENTS = ("total", "totals", "points possible")
STUDENT_HEADINGS = (*NAME_HEADINGS, *ID_HEADINGS, *_GIVEN, *_FAMILY)


def read_roster(path: Path | str) -> tuple[list[Student], Sequence[str]]:
    """The students in order, and notes on how the file was read."""
    table = read_table(path, expect=STUDENT_HEADINGS)
    if table.find(*STUDENT_HEADINGS) is None:
        found = ", ".join(quoted(heading) for heading in table.header[:6])
        raise InputError(f"{table.name} needs a column headed name or id. Its first row has {found}.")
    rows_of: dict[str, int] = {}
    students, notes = [], list(table.notes)
    for row, student in enumerate(students_in(table)):
        if not str(student):
            raise InputError(f"{table.place(row)} has neither a name nor an id. Give it one, or delete the row.")
        if str(student).casefold() in _NOT_STUDENTS:
            notes.append(f"Skipped row {table.row_numbers[row]} ({student}), which is not a student.")
            continue
        if len(str(student)) > LONGEST_NAME:
            raise InputError(f"{table.place(row)} is longer than {LONGEST_NAME} characters. Shorten the name or id.")
        if student.id and (first := rows_of.setdefault(student.id.casefold(), row)) != row:
            raise InputError(
                f"{table.place(row)} repeats the id {quoted(student.id)} of row {table.row_numbers[first]}. "
                "Give each student one row and an id of their own."
            )
        students.append(student)
    if not students:
        raise InputError(f"{table.name} lists no students. Put one on each row under the headings.")
    return students, notes


def students_in(table: FileTable) -> list[Student]:
    """Whom each row names, from whichever of the usual columns the table has."""
    given, family, whole = table.find(*_GIVEN), table.find(*_FAMILY), table.find(*NAME_HEADINGS)
    names = [whole] if whole is not None and (given is None) == (family is None) else [given, whole, family]
    id_column = table.find(*ID_HEADINGS)

    def joined(row: Sequence[str], columns: Sequence[int | None]) -> str:
        return " ".join(printable(" ".join(row[c] for c in columns if c is not None)).split())

    return [Student(joined(row, names), joined(row, [id_column])) for row in table.rows]


def newcomers(students: Sequence[Student], papers: Sequence[Paper]) -> list[Student]:
    """Those who have no paper yet. Without ids, a name is new once it is listed more often than it has papers."""
    ids = {paper.student.id.casefold().lstrip("0") for paper in papers if paper.student.id}
    names = Counter(paper.student.name for paper in papers if not paper.student.id)
    new = []
    for student in students:
        if student.id and student.id.casefold().lstrip("0") in ids:
            continue
        if names[student.name] > 0:
            names[student.name] -= 1
        else:
            new.append(student)
    return new


def blank_papers(students: Sequence[Student], earlier: Sequence[Paper] = ()) -> list[Paper]:
    """A paper for each student, still without questions, whose id and file name no other paper has."""
    if len(students) + len(earlier) > MOST_PAPERS:
        raise InputError(f"A set holds at most {MOST_PAPERS:,} papers. Split the class.")
    held = {paper.id.casefold() for paper in earlier}
    ids = {name.lstrip("0") for name in (*held, *(student.id.casefold() for student in students))}
    numbers = (str(number) for number in count(1) if str(number) not in ids)
    files = {paper.file.casefold() for paper in earlier}
    papers = []
    for student in students:
        paper_id = student.id if student.id and student.id.casefold() not in held else next(numbers)
        stem = file_name(f"{student.id or paper_id.zfill(3)} {student.name}")
        stems = (stem if n == 1 else file_name(f"{n} {stem}") for n in count(1))
        file = next(name for name in stems if name.casefold() not in files)
        files.add(file.casefold())
        papers.append(Paper(paper_id, file, student))
    return papers
