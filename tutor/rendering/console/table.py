"""Tables in fixed-width characters, ruled as a journal's are."""

from itertools import zip_longest

from solutions.blocks import Table
from tutor.rendering.console.lines import pad, paragraph, plain_text, wrap
from tutor.rendering.console.spelling import redraw
from tutor.rendering.table_layout import BLANK_WIDTH, Align, Cells, alignments, folded, natural_widths, shared_out
from tutor.rendering.text import columns, decimal_tail

_MARGIN, _GAP = 2, 2


def table_lines(table: Table, width: int, encoding: str) -> list[str]:
    room = width - _MARGIN

    def fits(part: Table) -> bool:
        return sum(least + _GAP for least, _ in _widths(part, encoding)) - _GAP <= room

    lines = paragraph(table.caption, room, encoding) if table.caption else []
    for index, part in enumerate(folded(table, fits)):
        lines += [""] * bool(index) + _lines(part, room, encoding)
    return [(" " * _MARGIN + line).rstrip() for line in lines]


def _widths(table: Table, encoding: str) -> list[tuple[int, int]]:
    """The columns' widths, stretched to hold the headings that span them."""
    widths, start = natural_widths(table, encoding), 0
    for heading, count in table.spans:
        text, covered = plain_text(heading, encoding), widths[start : start + count]
        needs = (max(map(columns, text.split()), default=0), columns(text))
        extra = [max(0, -((sum(w[i] + _GAP for w in covered) - _GAP - needs[i]) // count)) for i in (0, 1)]
        widths[start : start + count] = [(a + extra[0], max(a + extra[0], b + extra[1])) for a, b in covered]
        start += count
    return widths


def _lines(table: Table, room: int, encoding: str) -> list[str]:
    natural = _widths(table, encoding)
    gaps = len(natural) - 1
    widths = shared_out(natural, room - _GAP * gaps)
    gap = _GAP + (sum(widths) + (_GAP + 1) * gaps <= room)
    aligns = alignments(table)
    rule = redraw("─", encoding) * (sum(widths) + gap * gaps)
    body = _on_the_point([*table.rows, *table.footer], widths, aligns, encoding)
    rows = [_row(cells, widths, aligns, gap) for cells in body]
    lines = [rule, *_spans(table, widths, gap, encoding)]
    if table.header:
        headings = [paragraph(cell, width, encoding) for cell, width in zip(table.header, widths, strict=True)]
        height = max(map(len, headings))
        lines += [*_row([[""] * (height - len(cell)) + cell for cell in headings], widths, aligns, gap), rule]
    for index, row in enumerate(rows):
        lines += [rule] * (index == len(table.rows)) + row
    return [*lines, rule]


def _on_the_point(rows: list[Cells], widths: list[int], aligns: list[Align], encoding: str) -> list[list[list[str]]]:
    """Each cell as lines, with decimal points and the last digits of censored times in a column where there is room."""
    table = [["_" * BLANK_WIDTH if cell is None else plain_text(cell, encoding) for cell in row] for row in rows]
    for place in (place for place, align in enumerate(aligns) if align == "right"):
        numbers = [row for row in table if decimal_tail(row[place]) is not None]
        tails = [len(decimal_tail(row[place]) or "") for row in numbers]
        padded = [row[place] + " " * (max(tails) - tail) for row, tail in zip(numbers, tails, strict=True)]
        if all(len(text) <= widths[place] for text in padded):
            for row, text in zip(numbers, padded, strict=True):
                row[place] = text
    return [[_cell(text, width) for text, width in zip(row, widths, strict=True)] for row in table]


def _cell(text: str, width: int) -> list[str]:
    return [text] if columns(text) <= width and "\n" not in text else wrap(text, width)


def _row(cells: list[list[str]], widths: list[int], aligns: list[Align], gap: int) -> list[str]:
    return [(" " * gap).join(map(pad, line, widths, aligns)) for line in zip_longest(*cells, fillvalue="")]


def _spans(table: Table, widths: list[int], gap: int, encoding: str) -> list[str]:
    cells, spanned, start = [], [], 0
    for heading, count in table.spans:
        spanned.append(sum(widths[start : start + count]) + gap * (count - 1))
        underline = [redraw("─", encoding) * spanned[-1]] if heading else []
        cells.append(paragraph(heading, spanned[-1], encoding) + underline)
        start += count
    height = max(map(len, cells), default=0)
    return _row([[""] * (height - len(cell)) + cell for cell in cells], spanned, ["center"] * len(cells), gap)
