"""Tables as HTML, Typst and LaTeX set them: folded to the page, with numbers centred on their decimal points."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from math import ceil

from solutions.blocks import Table
from tutor.rendering.console.lines import plain_text
from tutor.rendering.metrics import markup_width
from tutor.rendering.table_layout import Align, alignments, folded, natural_widths, shared_out
from tutor.rendering.text import decimal_tail

_ROOM, _GAP, _BLANK = 78, 2.4, 9  # in digits, which are half an em
LONG = 24
"""A table of more rows than this may run over a page."""


@dataclass(frozen=True)
class Cell:
    """`text` is None for a blank. The padding, in digits, brings its decimal point into line."""

    text: str | None
    before: float = 0
    after: float = 0


@dataclass(frozen=True)
class SetTable:
    table: Table
    aligns: Sequence[Align]
    widths: Sequence[float | None]
    """In ems, for the columns that must wrap."""
    body: Sequence[Sequence[Cell]]
    """The table's rows, then its footer."""
    crowded: bool
    """Whether it is so near the width of the page that it may have to shrink."""


def set_tables(table: Table, share: float = 1) -> list[SetTable]:
    """On a narrow screen, with this share of a page's width, only a series is folded further. Any other is scrolled."""
    share = share if len(table.rows) <= 2 and not table.spans else 1
    return [_set(part, _ROOM * share) for part in folded(table, partial(_fits, room=_ROOM * share))]


def _widths(table: Table) -> list[tuple[int, int]]:
    return natural_widths(table, measure=lambda cell: _BLANK if cell is None else ceil(2 * markup_width(cell)))


def _fits(table: Table, room: float) -> bool:
    return sum(least + _GAP for least, _ in _widths(table)) <= room


def _set(table: Table, room: float) -> SetTable:
    natural, aligns = _widths(table), alignments(table)
    shared = shared_out(natural, int(room - _GAP * len(natural)))
    columns = [
        _on_the_point(column) if align == "right" else [Cell(text) for text in column]
        for column, align in zip(zip(*table.rows, *table.footer, strict=True), aligns, strict=False)
    ]
    return SetTable(
        table,
        ["left" if align == "left" else "center" for align in aligns],
        [width / 2 if width < most else None for width, (_, most) in zip(shared, natural, strict=True)],
        list(zip(*columns, strict=True)),
        sum(shared) + _GAP * len(shared) > 0.9 * room,
    )


def _on_the_point(column: Sequence[str | None]) -> list[Cell]:
    halves = {}
    for cell in column:
        if cell and (tail := decimal_tail(plain_text(cell))) is not None:
            halves[cell] = (2 * (markup_width(cell) - markup_width(tail)), 2 * markup_width(tail))
    head, tail_width = (max((half[side] for half in halves.values()), default=0) for side in (0, 1))
    return [
        Cell(cell, round(head - halves[cell][0], 2), round(tail_width - halves[cell][1], 2))
        if cell and cell in halves
        else Cell(cell)
        for cell in column
    ]
