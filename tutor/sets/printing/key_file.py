"""Writing a set's key, in any format, from set.json alone."""

import json
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TypeVar

from tutor.files.spreadsheet import csv_bytes, xlsx_bytes
from tutor.sets.front import KEY_TABLES
from tutor.sets.printing.binding import Printing, print_set
from tutor.sets.printing.key_content import COLUMNS, key_context, key_data, key_rows
from tutor.sets.storing import folder as layout
from tutor.sets.storing.rebuild import Rebuilt, dispute_notes, rebuilt
from tutor.sets.storing.record import Paper, PaperSet
from tutor.sets.workers import Workers

Keyed = TypeVar("Keyed")
_DOING = "Writing keys"


def write_key(paper_set: PaperSet, path: Path, format: str, *, compact: bool, apart: str = "") -> list[str]:
    """Write the whole key to `path` and, if `apart` names a folder beside it, each paper's key there.

    Returns a sentence on each stored answer that is in dispute.
    """
    with layout.staging(path.parent) as stage, Workers(len(paper_set.papers)) as workers:
        if format in KEY_TABLES:
            content, disputes = _as_data(paper_set, format, workers)
            (stage / path.name).write_bytes(content)
        else:
            printing = Printing("key/key", partial(key_context, compact=compact), format, _DOING)
            disputes = print_set(paper_set, printing, workers, stage / path.name, stage / apart if apart else None)
        layout.publish(stage, path.parent)
    return disputes


def _as_data(paper_set: PaperSet, format: str, workers: Workers) -> tuple[bytes, list[str]]:
    if format == "json":
        papers, disputes = zip(
            *workers.map(partial(_keyed, key_data, paper_set.method_marks), paper_set.papers, _DOING), strict=True
        )
        content = json.dumps({"title": paper_set.front.title, "papers": papers}, indent=1).encode() + b"\n"
    else:
        tables, disputes = zip(
            *workers.map(partial(_keyed, key_rows, paper_set.method_marks), paper_set.papers, _DOING), strict=True
        )
        rows = [COLUMNS, *(row for table in tables for row in table)]
        content = csv_bytes(rows) if format == "csv" else xlsx_bytes({"Key": rows})
    return content, [note for notes in disputes for note in notes]


def _keyed(
    make: Callable[[Paper, Sequence[Rebuilt], bool], Keyed], method_marks: bool, paper: Paper
) -> tuple[Keyed, list[str]]:
    questions = rebuilt(paper)
    return make(paper, questions, method_marks), dispute_notes(paper, questions)
