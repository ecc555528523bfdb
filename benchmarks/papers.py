"""A class's papers and keys, and marking its scripts."""

import csv
import random
from collections.abc import Iterator
from pathlib import Path

from benchmarks.report import Figure
from benchmarks.students import a_students_answer
from benchmarks.timing import TUTOR, seconds, seconds_and_megabytes
from tutor.sets.storing.rebuild import rebuilt
from tutor.sets.storing.set_file import read_set

PAPER = ("kaplan-meier", "mantel-haenszel", "screening", "cohort-risk", "life-table")


def measure_printing(folder: Path, unit: float) -> Iterator[Figure]:
    for format, target in (("html", 20), ("pdf", 40)):
        taken, _ = _papers_and_keys(folder / format, 100, format)
        yield Figure(f"100 papers of 5 questions with worked keys, {format.upper()}", taken / unit, target)


def measure_growth(folder: Path, unit: float) -> Iterator[Figure]:
    for format in ("html", "pdf"):
        few, _ = _papers_and_keys(folder / f"few-{format}", 100, format)
        many, megabytes = _papers_and_keys(folder / f"many-{format}", 1000, format)
        yield Figure(f"1,000 papers and keys over 100, {format.upper()}", many / few, 11)
        yield Figure("  peak memory of all processes, in MB", megabytes, 1000)


def measure_scripts(folder: Path, unit: float) -> Iterator[Figure]:
    seconds(*_worksheet(folder, 200, "html"))
    rng = random.Random(1)
    with (folder / "scripts.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["paper", "question", "part", "answer"])
        for paper in read_set(folder).papers:
            for q in rebuilt(paper):
                writer.writerows([paper.id, q.number, p.label, a_students_answer(p, rng)] for p in q.question.parts)
    taken = seconds(*TUTOR, "mark", folder, folder / "scripts.csv")
    yield Figure("Marking 200 scripts, with feedback pages and the report", taken / unit, 20)


def _worksheet(folder: Path, papers: int, format: str) -> list[str | Path]:
    return [*TUTOR, "worksheet", *PAPER, "--seed", "1", "--variants", str(papers), "--format", format, "-o", folder]


def _papers_and_keys(folder: Path, papers: int, format: str) -> tuple[float, float]:
    commands: list[list[str | Path]] = [_worksheet(folder, papers, format), [*TUTOR, "key", folder, "--format", format]]
    times, memories = zip(*(seconds_and_megabytes(*command) for command in commands), strict=True)
    return sum(times), max(memories)
