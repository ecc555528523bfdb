"""Printing a worksheet or key for each paper of a set, and binding them into one file."""

import io
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from markupsafe import Markup

from solutions.blocks import literal
from tutor.files.safe import write_files
from tutor.rendering.markdown import figure_files
from tutor.rendering.templates import environment
from tutor.sets.front import Front
from tutor.sets.storing.rebuild import Rebuilt, dispute_notes, rebuilt
from tutor.sets.storing.record import Paper, PaperSet
from tutor.sets.workers import Workers

Context = Callable[[PaperSet, Paper, Sequence[Rebuilt]], Mapping[str, object]]
_BODY = "@@body@@"
_BETWEEN = {"md": b'\n<div style="break-after: page"></div>\n\n'}


@dataclass(frozen=True)
class Printing:
    """`template` is named without its suffix, and `context` fills it."""

    template: str
    context: Context
    format: str
    doing: str


@dataclass(frozen=True)
class _Printed:
    body: bytes
    """A whole PDF, or what goes inside the frame of a text format."""
    figures: Mapping[str, bytes]
    disputes: Sequence[str]


def print_set(
    paper_set: PaperSet,
    printing: Printing,
    workers: Workers,
    whole: Path,
    apart: Path | None = None,
    only: Collection[str] | None = None,
) -> list[str]:
    """Write every paper to the file `whole`, and each (or those with the ids in `only`) to the folder `apart`.

    Returns a sentence on each stored answer that is in dispute.
    """
    papers, disputes = paper_set.papers, list[str]()
    head, tail = (b"", b"") if printing.format == "pdf" else map(str.encode, _frame(printing.format, paper_set.front))
    results = workers.map(partial(_printed, replace(paper_set, papers=()), printing), papers, printing.doing)

    def bodies() -> Iterable[bytes]:
        for paper, printed in zip(papers, results, strict=True):
            disputes.extend(printed.disputes)
            write_files(printed.figures, whole.parent)
            if apart and (only is None or paper.id in only):
                write_files({**printed.figures, f"{paper.file}.{printing.format}": head + printed.body + tail}, apart)
            yield printed.body

    with whole.open("wb") as file:
        if printing.format == "pdf" and len(papers) > 1:
            _bind_pdf(bodies(), paper_set, file)
        else:
            for number, body in enumerate(bodies()):
                file.write((_BETWEEN.get(printing.format, b"") if number else head) + body)
            file.write(tail)
    return disputes


def _printed(paper_set: PaperSet, printing: Printing, paper: Paper) -> _Printed:
    questions = rebuilt(paper)
    with figure_files("figures") as figures:
        body = _rendered(printing.format, printing.template, printing.context(paper_set, paper, questions))
    if printing.format == "pdf":
        from tutor.rendering.pdf import compile_pdf

        content = compile_pdf(body.join(_frame("pdf", paper_set.front)), fonts=paper_set.front.fonts)
        forget_layouts()
    else:
        content = body.encode()
    return _Printed(content, figures, dispute_notes(paper, questions))


def forget_layouts() -> None:
    """Typst keeps each layout, some 50 MB for a key, until it has made ten more. Empty ones push it out."""
    from tutor.rendering.pdf import compile_pdf

    for _ in range(10):
        compile_pdf("")


def _rendered(format: str, template: str, context: Mapping[str, object]) -> str:
    return environment(format).get_template(f"{template}.{'typ' if format == 'pdf' else format}").render(context)


def _frame(format: str, front: Front) -> tuple[str, str]:
    """What comes before and after the papers in a file."""
    context = {"title": literal(front.title), "paper": front.paper, "body": Markup(_BODY)}
    head, _, tail = _rendered(format, "worksheet/frame", context).rpartition(_BODY)
    return head, tail


def _bind_pdf(documents: Iterable[bytes], paper_set: PaperSet, file: io.BufferedWriter) -> None:
    """Each paper starts on a new sheet, and has a bookmark. Typesetting a whole class at once would take gigabytes."""
    from pypdf import PdfReader, PdfWriter

    writer = PdfWriter()
    for paper, document in zip(paper_set.papers, documents, strict=True):
        with io.BytesIO(document) as stream, PdfReader(stream) as reader:  # the writer keeps each reader, so empty it
            pages = [writer.add_page(page) for page in reader.pages]
            writer.reset_translation(reader)
        writer.add_outline_item(title=f"{paper.id} {paper.student.name}".strip(), page_number=pages[0])
        if len(pages) % 2:
            writer.add_blank_page()
    writer.add_metadata({"/Title": paper_set.front.title})
    writer.write(file)
