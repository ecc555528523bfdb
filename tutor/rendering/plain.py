"""Blocks as lines of plain text, with maths in Unicode."""

from collections.abc import Iterable

from solutions.blocks import Block, Equation, Heading, Items, Output, Table, Text
from solutions.figures import Figure, Forest, Plot
from tutor.rendering.console.equations import equation_lines
from tutor.rendering.console.lines import cut, paragraph, plain_text
from tutor.rendering.console.spelling import redraw, spell
from tutor.rendering.console.table import table_lines
from tutor.rendering.text import columns, printable

__all__ = ["block_lines", "plain_lines", "plain_text"]


def plain_lines(blocks: Iterable[Block], width: int = 80, encoding: str = "utf-8") -> list[str]:
    """Lines of at most `width` columns, with an empty one between blocks, in characters that the encoding has."""
    return [line for block in blocks for line in ("", *block_lines(block, width, encoding))][1:]


def block_lines(block: Block, width: int, encoding: str = "utf-8") -> list[str]:
    match block:
        case Heading(text) | Text(text):
            return paragraph(text, width, encoding)
        case Items(items):
            bullet = f"  {spell('•', encoding)} "
            wrapped = (paragraph(item, width - len(bullet), encoding) for item in items)
            return [("    " if index else bullet) + line for lines in wrapped for index, line in enumerate(lines)]
        case Equation():
            return equation_lines(block, width, encoding)
        case Table():
            return table_lines(block, width, encoding)
        case Output(text):
            return _output_lines(spell(printable(text.expandtabs()), encoding).strip("\n").split("\n"), width)
        case _:
            return _figure_lines(block, width, encoding)


def _figure_lines(figure: Figure, width: int, encoding: str) -> list[str]:
    if isinstance(figure, Plot):
        from tutor.rendering.console.plot import plot_lines

        lines = plot_lines(figure, width, encoding)
    elif isinstance(figure, Forest):
        from tutor.rendering.console.forest import forest_lines

        lines = forest_lines(figure, width, encoding)
    else:
        from tutor.rendering.console.diagram import diagram_lines

        lines = diagram_lines(figure, width, encoding)
    caption = ["", *(f"  {line}" for line in paragraph(figure.description, width - 2, encoding))]
    return [redraw(line, encoding).rstrip() for line in lines] + caption * bool(figure.description)


def _output_lines(lines: list[str], width: int) -> list[str]:
    """Software output, indented if there is room. A rule that is too long is cut, and any other line continued."""
    lines = [line.rstrip() for line in lines]
    if max(map(columns, lines)) + 2 <= width:
        return [f"  {line}".rstrip() for line in lines]
    result = []
    for line in lines:
        if columns(line) <= width or not line.strip("-+=_ "):
            result.append(line if columns(line) <= width else line[:width])
            continue
        head = cut(line, width + 1)[0].rpartition(" ")[0].rstrip() or cut(line, width)[0]
        result += [head, *("    " + part for part in cut(line[len(head) :].lstrip(), width - 4))]
    return result
