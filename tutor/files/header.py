"""Finding the row of headings below whatever titles a table has."""

from collections import Counter
from collections.abc import Collection, Sequence

from tutor.files.cells import Row, heading_key, looks_numeric

SEARCHED_ROWS = 60


def width(cells: Sequence[str]) -> int:
    """The number of cells up to the last that is filled."""
    return next((i for i in range(len(cells), 0, -1) if cells[i - 1]), 0)


def recognised(cells: Sequence[str], expected: Collection[str]) -> int:
    """How many of the expected headings a row holds. A row with a number in it holds none."""
    if not expected or any(map(looks_numeric, cells)):
        return 0
    return len({key for cell in cells if (key := heading_key(cell)) in expected})


def header_position(rows: Sequence[Row], expected: Collection[str]) -> int:
    """The row with most expected headings or, failing that, the first that is about as wide as the table."""
    top = [cells for _, cells in rows[:SEARCHED_ROWS]]
    filled = [sum(map(bool, cells)) for cells in top]
    counts = Counter(filled)
    usual = max(counts, key=lambda count: (counts[count], count))
    first_wide = next(i for i, count in enumerate(filled) if count >= max(usual - 1, min(usual, 2)))
    hits = [recognised(cells, expected) for cells in top]
    best = max(range(len(top)), key=lambda i: (hits[i], filled[i], -i))
    if hits[best] and (best < len(top) - 1 or best <= first_wide):
        return next(i for i in range(best + 1) if hits[i] == hits[best] and filled[i] >= min(filled[best], usual))
    return first_wide


def first_of_data(rows: Sequence[Row]) -> int | None:
    """If the table has no headings, the place of its first row, which has numbers and words where the rest do."""
    start = header_position(rows, ())
    first, below = rows[start][1], [cells for _, cells in rows[start + 1 : start + 500]]
    columns = [[cells[i] for cells in below if cells[i : i + 1] not in ([], [""])] for i in range(len(first))]
    numeric = [i for i, column in enumerate(columns) if 2 * sum(map(looks_numeric, column)) > len(column)]
    if not below or not numeric:
        is_data = (
            all(cell in column for cell, column in zip(first, columns, strict=True))
            if below
            else any(map(looks_numeric, first))
        )
        return start if is_data else None
    if not all(looks_numeric(first[i]) or first[i] in ("NA", ".") or (i and not first[i]) for i in numeric):
        return None
    levels = [first[i] for i in numeric]
    counts_up = levels == [str(n) for n in range(len(levels))] and len(levels) > 1
    is_title = not looks_numeric(first[0]) and first[0] not in columns[0]
    return None if (counts_up and (is_title or len(levels) > 2)) else start
