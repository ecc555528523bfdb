"""Making a set, or adding papers to one: the numbers, set.json, the worksheets and a blank answer sheet."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from solutions.errors import InputError
from tutor.files.spreadsheet import Value, csv_bytes, xlsx_bytes
from tutor.files.table_reader import read_table
from tutor.sets.dealing.roster import blank_papers, newcomers
from tutor.sets.dealing.specs import Item
from tutor.sets.dealing.variants import drawn_papers, repeated_questions
from tutor.sets.front import Front
from tutor.sets.printing.binding import Printing, print_set
from tutor.sets.printing.worksheet import worksheet_context
from tutor.sets.storing import folder as layout
from tutor.sets.storing.record import Paper, PaperSet, QuestionRecord, Student
from tutor.sets.storing.set_file import SET_FILE, read_set, set_bytes
from tutor.sets.workers import Workers

_WHO = ("paper", "name")


@dataclass(frozen=True)
class Made:
    paper_set: PaperSet
    new: Sequence[Paper]
    notes: Sequence[str]
    """Plain sentences for the lecturer."""


def make_set(
    folder: Path,
    front: Front,
    items: Sequence[Item],
    students: Sequence[Student] | None,
    *,
    format: str,
    seed: int,
    assessed: bool,
    method_marks: bool = True,
) -> Made:
    """One paper, or one for each of `students`. A set already in the folder is moved aside."""
    source = secrets.token_hex(32) if assessed else str(seed)
    pattern = [QuestionRecord.of(item, assessed=assessed) for item in items]
    blanks = blank_papers(students or [Student()])
    paper_set = PaperSet(front, format, students is not None, assessed, source, blanks, method_marks)
    notes = _check_characters(paper_set)
    with layout.staging(folder) as stage, Workers(len(blanks)) as workers:
        if paper_set.is_class or assessed:
            papers = drawn_papers(blanks, pattern, (), seed=source, assessed=assessed, workers=workers)
        else:
            papers = [replace(blanks[0], questions=pattern)]
        paper_set = replace(paper_set, papers=papers)
        _write(paper_set, papers, stage, workers)
        in_the_way = [folder / name for name in layout.staged_files(stage) if name.parts[-2:-1] != ("figures",)]
        aside = layout.publish(stage, folder, [*layout.files_of_set(folder), *filter(Path.is_file, in_the_way)])
    if assessed:
        notes += [
            f"Question {number} is {item.question.code}, whose solution anyone with this program can find."
            for number, item in enumerate(items, 1)
            if item.question.code and not item.varies
        ]
    notes += repeated_questions(papers)
    return Made(paper_set, papers, notes + [f"The files that were replaced are now in {aside}."] * bool(aside))


def add_papers(folder: Path, students: Sequence[Student], fonts: Sequence[str]) -> Made:
    """Give a paper to each student who has none. Every other paper, and its own file, stays as it is."""
    old = read_set(folder)
    if not old.is_class:
        raise InputError(f"{folder} holds one paper for everyone. Make a class set with --variants or --roster.")
    unnamed = [student for student in students if not str(student)]
    blanks = blank_papers(unnamed or newcomers(students, old.papers), old.papers)
    if not blanks:
        return Made(old, (), ())
    front = replace(old.front, fonts=list(fonts) or old.front.fonts)
    notes = _check_characters(replace(old, front=front, papers=[*old.papers, *blanks]))
    with layout.staging(folder) as stage, Workers(len(old.papers) + len(blanks)) as workers:
        pattern = old.papers[0].questions
        new = drawn_papers(blanks, pattern, old.papers, seed=old.seed, assessed=old.assessed, workers=workers)
        paper_set = replace(old, front=front, papers=[*old.papers, *new])
        notes += _write(paper_set, new, stage, workers)
        for name in layout.ANSWER_SHEETS:
            if (folder / name).exists() and not _is_blank(folder / name, old):
                (stage / name).unlink()
                notes.append(f"{folder / name} has been filled in, and is unchanged: add a row for each new paper.")
        aside = layout.publish(stage, folder, [folder / f"worksheet.{old.format}"])
    notes += [f"The earlier worksheet.{old.format} is now in {aside}."] * bool(aside)
    return Made(paper_set, new, [*notes, "Any key that you have already made lacks the new papers."])


def _write(paper_set: PaperSet, new: Sequence[Paper], stage: Path, workers: Workers) -> list[str]:
    for name, content in zip(layout.ANSWER_SHEETS, (csv_bytes, xlsx_bytes), strict=True):
        (stage / name).write_bytes(content(_answer_sheet(paper_set)))
    printing = Printing("worksheet/paper", worksheet_context, paper_set.format, "Writing papers")
    apart = stage / layout.PAPERS if paper_set.is_class else None
    whole = stage / f"worksheet.{paper_set.format}"
    disputes = print_set(paper_set, printing, workers, whole, apart, {paper.id for paper in new})
    (stage / SET_FILE).write_bytes(set_bytes(paper_set))
    return disputes


def _answer_sheet(paper_set: PaperSet) -> list[Sequence[Value]]:
    questions = enumerate(paper_set.papers[0].questions, 1)
    parts = [f"{number}{part.label}" for number, question in questions for part in question.parts]
    return [[*_WHO, *parts], *([paper.id, paper.student.name, *[""] * len(parts)] for paper in paper_set.papers)]


def _is_blank(path: Path, paper_set: PaperSet) -> bool:
    try:
        table = read_table(path, expect=_WHO)
    except InputError:
        return False
    return [list(row) for row in (table.header, *table.rows)] == _answer_sheet(paper_set)


def _check_characters(paper_set: PaperSet) -> list[str]:
    """Refuse a PDF that would have a box in a name, before any work is done, and warn of what pdflatex lacks."""
    front = paper_set.front
    texts = [front.title, front.course, *front.instructions, *(str(paper.student) for paper in paper_set.papers)]
    if paper_set.format == "pdf":
        from tutor.rendering.pdf import check_fonts

        check_fonts("\n".join(texts), front.fonts)
    elif paper_set.format == "tex":
        from tutor.rendering.latex import escape

        if beyond := [text for text in texts if r"\tutorchar{" in escape(text)]:
            others = f" and {len(beyond) - 1} more" * (len(beyond) > 1)
            return [
                f"pdflatex has no font for {beyond[0]}{others}, and will print character codes. PDF can print them."
            ]
    return []
