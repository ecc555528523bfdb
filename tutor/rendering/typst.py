"""Blocks as Typst mark-up, which calls the functions of templates/base/blocks.typ. All text goes in as strings."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise

from markupsafe import Markup

from solutions.blocks import Block, Equation, Heading, Items, Output, Table, Text, pieces
from tutor.rendering import figures
from tutor.rendering.equations import displayed
from tutor.rendering.maths import typst as maths
from tutor.rendering.maths.parse import parse
from tutor.rendering.metrics import maths_width
from tutor.rendering.paper_tables import LONG, Cell, SetTable, set_tables
from tutor.rendering.text import curled, printable

_HALF_PAGE = 17  # ems: the narrowest column in which equations are set


def string(text: str) -> Markup:
    """Plain text as a string literal, for Typst's code mode."""
    return Markup(maths.string(printable(text)))


def escape(text: str) -> Markup:
    """Plain text, for Typst's mark-up mode: wherever content goes, as between [ and ]."""
    return Markup(f"#{string(text)};" if text else "")


@lru_cache(maxsize=8192)
def inline(markup: str) -> Markup:
    """Marked-up text, for Typst's mark-up mode."""
    parts = (f"${maths.typst(parse(part))}$" if is_maths else escape(curled(part)) for is_maths, part in pieces(markup))
    return Markup("".join(parts))


def render(blocks: Iterable[Block], level: int = 3) -> Markup:
    """Blocks, for Typst's mark-up mode. Headings are at the given level."""
    pairs = pairwise([*blocks, None])
    return Markup("\n\n".join(_leading(block, after, level) for block, after in pairs if block is not None))


def _leading(block: Block, after: Block | None, level: int) -> str:
    """A sentence stays on the page of the equation or list that it introduces, or of whatever follows its colon."""
    if isinstance(block, Text) and (isinstance(after, Equation | Items) or (after and block.text.endswith(":"))):
        return f"#block(sticky: true)[{_block(block, level)}]"
    return _block(block, level)


def _block(block: Block, level: int) -> str:
    match block:
        case Heading(text):
            return f"#heading(level: {level}, outlined: false)[{inline(text)}]"
        case Text(text, strong):
            return f"#strong[{inline(text)}]" if strong else inline(text)
        case Items(items):
            return f"#list({', '.join(f'[{inline(item)}]' for item in items)})"
        case Equation():
            row = displayed(block)
            return f"#tutor-equation($ {maths.typst(row)} ${', wide: true' * (maths_width(row) > _HALF_PAGE)})"
        case Table():
            return "\n".join(map(_table, set_tables(block)))
        case Output(text):
            return "#tutor-output(" + str(string(text.expandtabs().strip("\n"))) + ")"
        case _:
            return f"#tutor-figure({figures.typst(block, inline)})"


def _table(part: SetTable) -> str:
    table = part.table
    head = [
        f"tutor-span({count})[{inline(text)}]" if text else f"table.cell(colspan: {count})[]"
        for text, count in table.spans
    ]
    head += [f"[{inline(text)}]" for text in table.header]
    rows = [", ".join(map(_cell, row)) for row in part.body]
    arguments = [
        f"columns: ({''.join(f'{width + 1.2}em, ' if width else 'auto, ' for width in part.widths)})",
        f"aligns: ({''.join(f'{align}, ' for align in part.aligns)})",
        f"head: ({''.join(f'{cell}, ' for cell in head)})",
        f"head-rows: {bool(table.spans) + bool(table.header)}",
        f"totals: {len(table.footer)}",
        f"long: {str(len(rows) > LONG).lower()}",
        f"wide: {str(part.crowded).lower()}",
        *[f"caption: [{inline(table.caption)}]"] * bool(table.caption),
    ]
    return "#tutor-table(" + ",\n  ".join(arguments + rows) + ")"


def _cell(cell: Cell) -> str:
    if cell.text is None:
        return "tutor-blank"
    before, after = (f"#h({digits / 2:g}em);" * bool(digits) for digits in (cell.before, cell.after))
    return f"[{before}{inline(cell.text)}{after}]"
