"""Tables that are laid out for the eye: headings in two rows, blocks side by side, and figures named down the side."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from solutions.errors import InputError
from tutor.files.cells import heading_key, looks_numeric
from tutor.files.header import width
from tutor.files.layouts import words
from tutor.files.reading.field_cells import some
from tutor.files.reading.names import Names
from tutor.files.table_reader import FileTable

_REPEAT = re.compile(r"\.{1,3}[0-9]+$")
"""What R and pandas add to a heading that they have met before."""
_FIGURES = words.EVENTS | words.NON_EVENTS | words.TOTAL | words.MEAN | words.SD | words.PERSON_TIME


def with_one_row_of_headings(table: FileTable) -> FileTable:
    """Take the lower of two rows as the headings, and keep what spans them as `spans`."""
    upper: Sequence[str] = ()
    if flat := _flat_table(table):
        return flat
    if _has_subheadings(table):
        upper, lower = table.header, table.rows[0]
        header = [below or above for above, below in zip(upper, lower, strict=True)]
        upper = [above * bool(below) for above, below in zip(upper, lower, strict=True)]
        table = replace(table, header=header, rows=table.rows[1:], row_numbers=table.row_numbers[1:])
    elif table.above and table.above[-1][0] == table.header_number - 1 and any(table.above[-1][1][1:]):
        upper = table.above[-1][1]
        header = [below or above for above, below in zip(upper, table.header, strict=True)]
        table, upper = replace(table, header=header), [a * bool(b) for a, b in zip(upper, table.header, strict=True)]
    keys = [heading_key(heading) for heading in table.header]
    repeated = [i for i, key in enumerate(keys) if key and keys.count(key) > 1]
    spans = [""] * len(keys)
    if repeated:  # a title may be centred over its block, so titles and blocks are paired by their order
        titles = [title for title in dict.fromkeys(upper[repeated[0] :]) if title]
        turns = {i: keys[:i].count(keys[i]) for i in repeated}
        for i, turn in turns.items():
            spans[i] = titles[turn] if len(titles) > max(turns.values()) else str(turn + 1)
    else:
        for i, title in enumerate(upper):
            spans[i] = title or (spans[i - 1] if i > 1 else "")
    is_used = any(span and not span.isdecimal() for span in spans) and len(table.above) == 1
    return replace(table, spans=spans, notes=[n for n in table.notes if not (is_used and n.startswith("The headings"))])


def _flat_table(table: FileTable) -> FileTable | None:
    """R's ftable names one factor and its levels in its first line, and the other factors in its second."""
    if table.separator != " " or len(table.rows) > 1000:
        return None
    rows = [*table.above, (table.header_number, table.header), *zip(table.row_numbers, table.rows, strict=True)]
    if len(rows) < 4 or not 0 < (size := width(rows[1][1])) < len(table.header) - 1:
        return None
    (_, first), (_, second), *body = rows
    factor, _, level = first[size].partition(" ")
    if any(first[:size]) or not all([level, *first[size:], *second[:size]]):
        return None
    long, labels = [], [""] * size
    for number, cells in body:
        labels = [cell or above for cell, above in zip(cells, labels, strict=False)]
        long += [(number, [*labels, *pair]) for pair in zip([level, *first[size + 1 :]], cells[size:], strict=True)]
    header = [*second[:size], factor, "Freq"]
    return replace(table, header=header, rows=[row for _, row in long], row_numbers=[n for n, _ in long], above=())


def _has_subheadings(table: FileTable) -> bool:
    if len(table.rows) < 2 or any(map(looks_numeric, table.rows[0])):
        return False
    over_numbers = [i for i, cell in enumerate(table.rows[1]) if cell[:1].isdigit() and table.rows[0][i] and i]
    spanning = [table.header[i] for i in over_numbers]
    is_units = all(table.rows[0][i][0] in "([" or table.rows[0][i] in ("NA", ".", "-") for i in over_numbers)
    return len(spanning) > 1 and not is_units and ("" in spanning or len(set(spanning)) < len(spanning))


def without_columns(table: FileTable, ignored: Collection[int]) -> FileTable:
    """They are emptied, so that the others keep their numbers."""
    if not ignored:
        return table

    def emptied(cells: Sequence[str]) -> list[str]:
        return ["" if i in ignored else cell for i, cell in enumerate(cells)]

    kept = [(number, row) for number, row in zip(table.row_numbers, map(emptied, table.rows), strict=True) if any(row)]
    rows, numbers = [row for _, row in kept], [number for number, _ in kept]
    return replace(table, header=emptied(table.header), rows=rows, row_numbers=numbers)


def blocks_stacked(names: Names, table: FileTable, named: Collection[int], notes: list[str]) -> FileTable:
    """A list that carries on in a second block, under the same headings. Titles over the blocks are groups."""
    if not any(table.header):
        _refuse_unheaded_blocks(table, named)
        return table
    used = [i for i, heading in enumerate(table.header) if heading or any(row[i] for row in table.rows)]
    keys = [heading_key(_REPEAT.sub("", table.header[i])) for i in used]
    size = next((n for n in range(1, len(keys)) if keys == keys[:n] * (len(keys) // n)), 0)
    if not size or (not names.event and all(words.is_one_of(key, _FIGURES) for key in keys)):
        return table
    blocks = [used[start : start + size] for start in range(0, len(used), size)]
    if all(table.column(i) == table.column(j) for i, j in zip(blocks[0], blocks[1], strict=True)):
        return table
    titles = [table.spans[block[0]] if table.spans else "" for block in blocks]
    grouped = all(titles) and not titles[0].isdecimal()
    stacked = [
        (number, cells + [title] * grouped)
        for block, title in zip(blocks, titles, strict=True)
        for number, row in zip(table.row_numbers, table.rows, strict=True)
        if any(cells := [row[i] for i in block])
    ]
    as_groups = f", with {some(titles)} as their groups" * grouped
    notes.append(f"Read the {len(blocks)} blocks that stand side by side as one list{as_groups}.")
    header = [table.header[i] for i in blocks[0]] + ["group"] * grouped
    rows, numbers = [row for _, row in stacked], [number for number, _ in stacked]
    return replace(table, header=header, rows=rows, row_numbers=numbers, spans=())


def _refuse_unheaded_blocks(table: FileTable, named: Collection[int]) -> None:
    """With no headings, a second block shows only by having the same codes in the same places."""
    width, top = len(table.header), table.rows[:500]
    values = [{row[i] for row in top} - {""} for i in range(width)]
    kinds = ["code" if len(each) <= 3 and all(len(cell) == 1 for cell in each) else "other" for each in values]
    for size in range(max(max(named, default=0) + 1, 2), width // 2 + 1):
        repeats = kinds == kinds[:size] * (width // size) and len(set(kinds)) > 1
        if (
            repeats
            and all(values)
            and all(values[i] & values[i - size] for i in range(size, width) if kinds[i] == "code")
        ):
            rest = ",".join(str(i + 1) for i in range(size, width))
            raise InputError(
                f"{table.name}: columns {size + 1} to {width} look like more subjects, set beside the first.\n"
                f"If so, add a row of headings that repeats for each block. If not, use --ignore {rest}."
            )


def transposed(names: Names, table: FileTable, notes: list[str]) -> FileTable:
    """A column for each group, and rows such as Cases and Person-years, or Events and Total."""
    side = table.column(0)
    if not ((names.cells or names.samples) and 1 < len(side) < 6 and all(len(c) > 1 or c in "nN" for c in side)):
        return table
    if not all(words.is_one_of(cell, _FIGURES) for cell in side):
        return table
    if not any(words.is_one_of(cell, words.TOTAL | words.PERSON_TIME) for cell in side):
        return table
    notes.append(f"Read the rows {some(side)} as figures for each column.")
    rows = [[heading, *table.column(i)] for i, heading in enumerate(table.header) if i and any(table.column(i))]
    return replace(table, header=["group", *side], rows=rows, row_numbers=[table.row_numbers[0]] * len(rows), spans=())
