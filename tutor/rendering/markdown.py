"""Blocks as Markdown for GitHub, Pandoc or Quarto: pipe tables, maths between dollars, and figures as SVG files."""

import base64
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from urllib.parse import quote

from markupsafe import Markup

from solutions.blocks import Block, Equation, Heading, Items, Output, Table, Text, literal, pieces
from solutions.figures import Figure
from tutor.rendering import figures
from tutor.rendering.console.lines import pad, plain_text
from tutor.rendering.equations import displayed
from tutor.rendering.maths.latex import latex
from tutor.rendering.maths.parse import parse
from tutor.rendering.paper_tables import set_tables
from tutor.rendering.table_layout import alignments
from tutor.rendering.text import columns, printable

_SPECIAL = re.compile(r"[\\`*_\[\]<>#|$&~^]|^[-+=:](?![\d.])|(?:(?<=^\d)|(?<=^\d\d)|(?<=^\d{3})|(?<=^\d{4}))[.)](?!\S)")
_FIGURE_FILES: ContextVar[tuple[str, dict[str, bytes]] | None] = ContextVar("figure_files", default=None)


@contextmanager
def figure_files(folder: str) -> Iterator[dict[str, bytes]]:
    """Gather the figures rendered meanwhile, as {path relative to the document: SVG}. Elsewhere they are data URIs."""
    files: dict[str, bytes] = {}
    token = _FIGURE_FILES.set((folder, files))
    try:
        yield files
    finally:
        _FIGURE_FILES.reset(token)


def escape(text: str) -> Markup:
    """Plain text, safe in a paragraph, a heading or a table's cell."""
    return Markup(_SPECIAL.sub(r"\\\g<0>", re.sub("^ +", " ", printable(text))).replace("\n", "<br>"))


def inline(markup: str) -> Markup:
    return Markup("".join(_maths(part) if is_maths else escape(part) for is_maths, part in pieces(markup)))


def _maths(source: str) -> str:
    """A bar is spelt out, since it would end a table's cell."""
    return "$" + latex(parse(source)).replace(r"\|", r"\Vert ").replace("|", r"\vert ").rstrip() + "$"


def render(blocks: Iterable[Block], level: int = 3) -> Markup:
    """Blocks, with headings at the given level."""
    return Markup("\n\n".join(_block(block, level) for block in blocks))


def _block(block: Block, level: int) -> str:
    match block:
        case Heading(text):
            return f"{'#' * level} {inline(text)}"
        case Text(text, strong):
            return f"**{inline(text.strip())}**" if strong else inline(text.lstrip(" "))
        case Items(items):
            return "\n".join(f"- {inline(item.lstrip(' '))}" for item in items)
        case Equation():
            return f"$$\n{latex(displayed(block))}\n$$"
        case Table():
            return "\n\n".join(_table(part.table) for part in set_tables(block))
        case Output(text):
            fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
            return "\n".join([fence + "text", printable(text.expandtabs()).strip("\n"), fence])
        case _:
            return f"![{inline(literal(plain_text(block.description)))}]({_source(block)})"


def _source(figure: Figure) -> str:
    image = figures.svg(figure).encode()
    if (gathering := _FIGURE_FILES.get()) is None:
        return "data:image/svg+xml;base64," + base64.b64encode(image).decode()
    folder, files = gathering
    path = f"{folder}/{figures.file_name(figure, 'svg')}"
    files[path] = image
    return quote(path)


def _table(table: Table) -> str:
    """Markdown has one line of headings, so a spanning heading goes before each of those under it."""
    aligns = alignments(table)
    over = [text for text, count in table.spans for _ in range(count)] or [""] * len(aligns)
    header = [": ".join(filter(None, pair)) for pair in zip(over, table.header or [""] * len(aligns), strict=True)]
    rows = [_cells(header), *map(_cells, table.rows), *([c and f"**{c}**" for c in _cells(r)] for r in table.footer)]
    widths = [max(3, *map(columns, column)) for column in zip(*rows, strict=True)]
    rules = [
        ":" * (a != "right") + "-" * (w - 1 - (a == "center")) + ":" * (a != "left")
        for a, w in zip(aligns, widths, strict=True)
    ]
    lines = [f"| {' | '.join(map(pad, row, widths, aligns))} |" for row in (rows[0], rules, *rows[1:])]
    return "\n".join([f"{inline(table.caption)}\n"] * bool(table.caption) + lines)


def _cells(row: Sequence[str | None]) -> list[str]:
    return ["……" if cell is None else str(inline(cell.strip())) for cell in row]
