"""Whole documents, as PDF, HTML, LaTeX or Markdown.

Figures travel inside a PDF, an HTML page (SVG) or a LaTeX file (TikZ). Only Markdown keeps them in files, in a
folder beside it, and `build` returns those along with the document.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path

from solutions.blocks import Block
from solutions.errors import InputError

FORMATS = ("pdf", "html", "tex", "md")


def format_of(path: str | Path) -> str:
    """The format that a file's suffix asks for."""
    format = Path(path).suffix.lower().removeprefix(".")
    if format not in FORMATS:
        raise InputError(
            f"Cannot tell what to write from the name {Path(path).name}. End it in .pdf, .html, .tex or .md."
        )
    return format


def build(
    template: str, name: str, context: Mapping[str, object], fonts: Sequence[str | Path] = ()
) -> dict[str, bytes]:
    """Fill a template, named without its suffix, and return {path relative to the document's folder: content}.

    The suffix of `name` picks the format and the template: "key/key" and "key.pdf" use templates/key/key.typ.
    """
    from tutor.rendering.markdown import figure_files
    from tutor.rendering.templates import environment

    format = format_of(name)
    with figure_files("figures") as files:
        text = environment(format).get_template(f"{template}.{'typ' if format == 'pdf' else format}").render(context)
    if format == "pdf":
        from tutor.rendering.pdf import compile_pdf

        return {name: compile_pdf(text, fonts=fonts)}
    return {**files, name: text.encode()}


def document(title: str, blocks: Sequence[Block], name: str, fonts: Sequence[str | Path] = ()) -> dict[str, bytes]:
    """The files of a plain document: a marked-up title, and blocks."""
    return build("base/document", name, {"title": title, "blocks": blocks}, fonts)
