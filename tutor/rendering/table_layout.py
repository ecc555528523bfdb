"""What every format does with a table: align its columns, and fold it if it is too wide."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Literal

from solutions.blocks import Table
from tutor.rendering.console.lines import plain_text
from tutor.rendering.text import columns, is_number

Align = Literal["left", "center", "right"]
Cells = Sequence[str | None]
BLANK_WIDTH = 7
"""Characters of room for an answer in a blank cell."""


def squared(table: Table) -> Table:
    """The table with short rows filled out, so that all are of one length. An empty header stays empty."""
    count = max(map(len, (table.header, *table.rows, *table.footer)))
    uncovered = count - sum(span for _, span in table.spans)
    return replace(
        table,
        header=[*table.header, *[""] * (count - len(table.header))] if any(table.header) else [],
        rows=[[*row, *[""] * (count - len(row))] for row in table.rows],
        footer=[[*row, *[""] * (count - len(row))] for row in table.footer],
        spans=[*table.spans, *[("", 1)] * uncovered] if table.spans else [],
    )


def column_count(table: Table) -> int:
    return max(map(len, (table.header, *table.rows, *table.footer)))


def alignments(table: Table) -> list[Align]:
    """Numbers to the right, words to the left, and short entries in the middle."""
    result: list[Align] = []
    for place in range(column_count(table)):
        cells = [plain_text(cell) for row in (*table.rows, *table.footer) if (cell := row[place])]
        cells = [cell for cell in cells if cell not in ("–", "—", "-", "−", "…", "⋮", "⋯", "Total")]
        if cells and 3 * sum(map(is_number, cells)) >= 2 * len(cells):
            result.append("right")
        else:
            wordy = any(columns(cell) > 8 and cell[0].isalpha() for cell in cells)
            result.append("left" if wordy or (place == 0 and cells) else "center")
    return result


def folded(table: Table, fits: Callable[[Table], bool]) -> list[Table]:
    """A table as the fewest that each fit, of about equal width. Each repeats the first column, if that labels rows."""
    table = squared(table)
    count = column_count(table)
    if not count or fits(table):
        return [table] * bool(count)
    stub = [0] if len(table.rows) > 1 or alignments(table)[0] != "right" else []
    free = range(len(stub), count)
    units = [[place] for place in free]
    if table.spans:
        owner = _owners(table)
        spanned = [list(group) for _, group in groupby(free, owner.__getitem__)]
        units = spanned if all(fits(_columns(table, stub + unit)) for unit in spanned) else units
    parts = _fill(table, stub, units, fits, len(units))
    even = _fill(table, stub, units, fits, -(-len(units) // max(1, len(parts))))
    tables = [_columns(table, stub + part) for part in (even if len(even) == len(parts) else parts)]
    return [replace(part, caption="" if index else table.caption) for index, part in enumerate(tables)] or [table]


def _fill(
    table: Table, stub: list[int], units: list[list[int]], fits: Callable[[Table], bool], most: int
) -> list[list[int]]:
    parts: list[list[int]] = []
    held = most
    for unit in units:
        if held < most and fits(_columns(table, stub + parts[-1] + unit)):
            parts[-1], held = parts[-1] + unit, held + 1
        else:
            parts, held = [*parts, unit], 1
    return parts


def _owners(table: Table) -> list[int]:
    """For each column, which of the spans covers it."""
    return [index for index, (_, count) in enumerate(table.spans) for _ in range(count)]


def _columns(table: Table, chosen: list[int]) -> Table:
    owner = _owners(table)
    spans = [(table.spans[i][0], len(list(group))) for i, group in groupby(chosen, owner.__getitem__)] if owner else []
    return Table(
        header=[table.header[place] for place in chosen] if table.header else [],
        rows=[[row[place] for place in chosen] for row in table.rows],
        footer=[[row[place] for place in chosen] for row in table.footer],
        spans=spans if any(text for text, _ in spans) else [],
    )


def natural_widths(
    table: Table, encoding: str = "utf-8", measure: Callable[[str | None], int] | None = None
) -> list[tuple[int, int]]:
    """For each column, in characters: the least width that keeps words and formulas whole, and the width unwrapped."""
    widths = []
    for place in range(column_count(table)):
        least = most = 1
        for index, row in enumerate([table.header, *table.rows, *table.footer]):
            cell = row[place] if row else ""
            text = "_" * BLANK_WIDTH if cell is None else plain_text(cell, encoding)
            whole = measure(cell) if measure else max(map(columns, text.split("\n")))
            word = min(whole, max(map(columns, text.split()), default=0) + bool(measure))
            wraps = whole > 24 or (index == 0 and not (cell or "").startswith("$"))
            least, most = max(least, max(word, min(whole // 3, 18)) if wraps else whole), max(most, whole)
        widths.append((least, most))
    return widths


def shared_out(widths: list[tuple[int, int]], room: int) -> list[int]:
    """Column widths that sum to at most `room`, taking first from the column with most to spare."""
    result = [most for _, most in widths]
    for _ in range(sum(result) - room):
        spare = [width - least for width, (least, _) in zip(result, widths, strict=True)]
        result[spare.index(max(spare)) if max(spare) > 0 else result.index(max(result))] -= 1
    return result
