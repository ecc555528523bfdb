"""The 2×2 tables that questions print."""

from collections.abc import Sequence

from solutions.blocks import Table

Margin = tuple[str, Sequence[str]]
"""A variable's heading and the names of its two categories."""


def two_by_two(down: Margin, across: Margin, cells: Sequence[int], *, turned: bool = False) -> Table:
    """The cells, given row by row, with their totals. A `turned` table has its rows and columns exchanged."""
    a, b, c, d = cells
    if turned:
        down, across, b, c = across, down, c, b
    first, second, totals = ([f"{x:,}" for x in (*pair, sum(pair))] for pair in ((a, b), (c, d), (a + c, b + d)))
    spans = [("", 1), (across[0], 2), ("", 1)] if across[0] else []
    rows = [[down[1][0], *first], [down[1][1], *second]]
    return Table([down[0], *across[1], "Total"], rows, [["Total", *totals]], spans)
