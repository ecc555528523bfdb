"""Marking a whole class, and writing what comes of it into the set's folder."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from hashlib import sha256
from pathlib import Path

from solutions.blocks import Block, Text, literal
from tutor.classes.answers import AnswerSheets, Script
from tutor.classes.gradebook import Results, gradebook, review_rows
from tutor.classes.marking import Result, mark_script
from tutor.classes.matching import Place
from tutor.classes.report import class_report
from tutor.classes.review import HEADINGS, Decision, Reviews
from tutor.files.safe import file_name, on_disk, write_files
from tutor.files.spreadsheet import csv_bytes
from tutor.marking.marked_script import marked_script
from tutor.rendering.document import build
from tutor.sets.front import Front
from tutor.sets.printing.binding import forget_layouts
from tutor.sets.storing import folder as layout
from tutor.sets.storing.rebuild import rebuilt
from tutor.sets.storing.record import PaperSet
from tutor.sets.storing.set_file import read_set
from tutor.sets.workers import Workers

_NAMED = 20


@dataclass(frozen=True)
class Marked:
    totals: Sequence[float]
    out_of: float
    waiting: Mapping[str, int]
    """How many answers await review in each file."""
    notes: Sequence[str]
    """Plain sentences on how the files were read."""
    problems: Sequence[str]
    kept: Path | None
    """Where the earlier marks.csv now is, if it had been edited."""


def mark_class(folder: Path, answers: Sequence[Path], reviews: Sequence[Path], format: str) -> Marked:
    """Write marks.csv, a feedback page for each script, the report and any review file: all of them, or none."""
    paper_set = read_set(folder)
    sheets = AnswerSheets(paper_set.papers, answers)
    scripts = sheets.scripts
    review = Reviews(folder, reviews, scripts)
    pages = dict(zip((script.key for script in scripts), _page_names(scripts, format), strict=True))
    tasks = [(s, review.decisions.get(s.key, {}), pages[s.key]) for s in scripts if s.answers]
    absent = [script for script in scripts if not script.answers]
    with layout.staging(folder) as stage, Workers(len(tasks)) as workers:
        marked = list(
            workers.map(partial(_mark, replace(paper_set, papers=()), stage / layout.FEEDBACK), tasks, "Marking")
        )
        results = {script.key: result for (script, _, _), result in zip(tasks, marked, strict=True)}
        problems = [*sheets.problems, *_missing(absent), *review.problems, *(n for r in marked for n in r.notes)]
        edited = _write_marks(csv_bytes(gradebook(scripts, results)), stage, folder)
        report = class_report(rebuilt(paper_set.papers[0]), marked, problems)
        write_files(_document(paper_set.front, "class report", report, f"report.{format}"), stage)
        waiting, outdated = _write_review(review, scripts, results, stage)
        stale = [folder / layout.FEEDBACK / on_disk(pages[script.key]) for script in absent]
        aside = layout.publish(stage, folder, [*outdated, *stale, *[folder / layout.MARKS] * edited])
    kept = aside / layout.MARKS if aside and edited else None
    return Marked([result.total for result in marked], paper_set.papers[0].marks, waiting, sheets.notes, problems, kept)


def _write_marks(content: bytes, stage: Path, folder: Path) -> bool:
    """Returns whether the file that this replaces holds anything that the program did not write."""
    write_files({layout.MARKS: content, layout.MARKS_DIGEST: sha256(content).hexdigest().encode()}, stage)
    old, digest = (
        path.read_bytes() if (path := folder / name).is_file() else b"" for name in (layout.MARKS, layout.MARKS_DIGEST)
    )
    return old not in (b"", content) and sha256(old).hexdigest().encode() != digest


def _mark(paper_set: PaperSet, folder: Path, task: tuple[Script, Mapping[Place, Decision], str]) -> Result:
    script, decisions, page = task
    result, marked = mark_script(script, decisions, paper_set.method_marks)
    whose = f"feedback for {str(script.student) or f'paper {script.paper.id}'}"
    blocks = marked_script(marked)
    if any(outcome.reason for outcome in result.outcomes.values()):
        blocks.insert(0, Text("Some answers have still to be marked, so this total may rise."))
    write_files(_document(paper_set.front, whose, blocks, page), folder)
    if page.endswith(".pdf"):
        forget_layouts()
    return result


def _document(front: Front, subject: str, blocks: Sequence[Block], name: str) -> dict[str, bytes]:
    context = {"title": literal(f"{front.title}: {subject}"), "blocks": blocks, "paper": front.paper}
    return build("base/document", name, context, front.fonts)


def _page_names(scripts: Sequence[Script], format: str) -> list[str]:
    taken: set[str] = set()
    names = []
    for number, script in enumerate(scripts, 1):
        stem = file_name(f"{script.paper.file} {script.student}") if script.key[1] else script.paper.file
        while stem.casefold() in taken:
            stem += f"-{number}"
        taken.add(stem.casefold())
        names.append(f"{stem}.{format}")
    return names


def _missing(absent: Sequence[Script]) -> list[str]:
    named = ", ".join(script.called for script in absent[:_NAMED]) + ", and others" * (len(absent) > _NAMED)
    return [f"Papers missing, with no answers and so no mark ({len(absent)}): {named}."] if absent else []


def _write_review(
    review: Reviews, scripts: Sequence[Script], results: Results, stage: Path
) -> tuple[dict[str, int], list[Path]]:
    """Returns how many answers wait in each file, and the untouched files that are now out of date."""
    write_files(review.copies, stage)
    waiting: dict[str, int] = {}
    rows = review_rows(scripts, results)
    for row in rows:
        name = review.listed.get(str(row[-1]), review.next_file)
        waiting[name] = waiting.get(name, 0) + 1
    unlisted = [row for row in rows if row[-1] not in review.listed]
    content = csv_bytes([HEADINGS, *unlisted])
    if unlisted:
        (stage / review.next_file).write_bytes(content)
    return waiting, [path for path in review.untouched if path.read_bytes() != content]
